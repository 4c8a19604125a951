rule options:
    """Find what more nets, an awareness campaign and both would do, and cost."""
    input:
        outputs_before("options"),
        request=request("options"),
    output:
        multiext("results/surveys/{survey}/", "options.csv", "options.json", "what_if.csv"),
    log:
        "logs/surveys/{survey}/options.log",
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job options {input.request:q}"


rule areas:
    """Estimate and advise area by area, and pair the areas with their map."""
    input:
        outputs_before("areas"),
        request=request("areas"),
    output:
        multiext("results/surveys/{survey}/", "by_area.csv", "areas.json"),
    log:
        "logs/surveys/{survey}/areas.log",
    priority: 1
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job areas {input.request:q}"


rule evidence:
    """Compare the models with trials of nets, and with MINTe."""
    input:
        request=request("evidence"),
    output:
        report("results/evidence/report.html", category="Evidence", labels={"page": "report"}),
        multiext("results/evidence/", "predictions.csv", "errors.csv", "modern_trials.csv"),
        directory("results/evidence/figures"),
    log:
        "logs/evidence.log",
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job evidence {input.request:q}"
