rule options:
    """Find what more nets, an awareness campaign and both would do, and cost."""
    input:
        multiext("results/surveys/{survey}/", "indicators.csv", "draws.csv"),
        request=request("options"),
    output:
        multiext("results/surveys/{survey}/", "options.csv", "options.json", "what_if.csv"),
    log:
        "logs/surveys/{survey}/options.log",
    # So that it joins the survey's Slurm job under a profile that does not name it.
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job options {input.request:q}"


rule evidence:
    """Hold the models against five trials of nets, and against MINTe."""
    input:
        request=request("evidence"),
    output:
        report("results/evidence/report.html", category="Evidence", labels={"page": "report"}),
        multiext("results/evidence/", "predictions.csv", "errors.csv"),
        directory("results/evidence/figures"),
    log:
        "logs/evidence.log",
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job evidence {input.request:q}"
