# These make a survey's longest chain of jobs, so they go first and the rest fill in beside them.
rule model:
    """Fit the model to the site, and find R0, the equilibria and the solutions over time."""
    input:
        outputs_before("model"),
        request=request("model"),
    output:
        multiext("results/surveys/{survey}/{model}/", "summary.json", "model.json", "equations.tex"),
        multiext("results/surveys/{survey}/{model}/", "parameters.csv", "draws.csv"),
        multiext("results/surveys/{survey}/{model}/", "bifurcation.csv", "trajectories.csv", "bands.csv"),
    log:
        "logs/surveys/{survey}/{model}/model.log",
    priority: 1
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job model {input.request:q}"


rule sensitivity:
    """Find which parameters drive R0 and infections."""
    input:
        outputs_before("sensitivity"),
        request=request("sensitivity"),
    output:
        multiext("results/surveys/{survey}/{model}/", "levers.csv", "sensitivity.csv", "sensitivity.json"),
        multiext("results/surveys/{survey}/{model}/", "sobol.csv", "sensitivity_over_time.csv"),
    log:
        "logs/surveys/{survey}/{model}/sensitivity.log",
    priority: 1
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job sensitivity {input.request:q}"


rule scenarios:
    """Compare each scenario with today."""
    input:
        outputs_before("scenarios"),
        request=request("scenarios"),
    output:
        multiext("results/surveys/{survey}/{model}/", "scenarios.csv", "scenarios.json"),
        multiext("results/surveys/{survey}/{model}/", "scenario_bands.csv", "r0_map.csv"),
    log:
        "logs/surveys/{survey}/{model}/scenarios.log",
    priority: 1
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job scenarios {input.request:q}"


rule control:
    """Find the optimal controls for each strategy, and compare the strategies."""
    input:
        outputs_before("control"),
        request=request("control"),
    output:
        multiext("results/surveys/{survey}/{model}/", "control.csv", "control_curves.csv"),
        multiext("results/surveys/{survey}/{model}/", "control.json", "adjoint.tex"),
    log:
        "logs/surveys/{survey}/{model}/control.log",
    priority: 1
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job control {input.request:q}"
