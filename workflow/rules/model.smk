rule model:
    """Fit the model to the place, and find R0, the equilibria and the solutions over time."""
    input:
        rules.estimate.output,
        request=request("model"),
    output:
        multiext(
            "results/surveys/{survey}/{model}/",
            "summary.json",
            "model.json",
            "parameters.csv",
            "draws.csv",
            "equations.tex",
        ),
        multiext("results/surveys/{survey}/{model}/", "bifurcation.csv", "trajectories.csv", "bands.csv"),
    log:
        "logs/surveys/{survey}/{model}/model.log",
    conda:
        environment
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"


rule sensitivity:
    """Find which parameters drive R0 and infections."""
    input:
        rules.estimate.output,
        rules.model.output,
        request=request("sensitivity"),
    output:
        multiext(
            "results/surveys/{survey}/{model}/",
            "sensitivity.csv",
            "sensitivity_over_time.csv",
            "sobol.csv",
            "sensitivity.json",
        ),
    log:
        "logs/surveys/{survey}/{model}/sensitivity.log",
    conda:
        environment
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"


rule scenarios:
    """Compare each scenario with today."""
    input:
        rules.estimate.output,
        rules.model.output,
        request=request("scenarios"),
    output:
        multiext(
            "results/surveys/{survey}/{model}/",
            "scenarios.csv",
            "scenario_bands.csv",
            "r0_map.csv",
            "scenarios.json",
        ),
    log:
        "logs/surveys/{survey}/{model}/scenarios.log",
    conda:
        environment
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"
