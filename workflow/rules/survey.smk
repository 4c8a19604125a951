rule read:
    """Read the raw files, match their columns and validate the answers."""
    input:
        request=request("read"),
    output:
        multiext("data/processed/{survey}/", "responses.csv", "issues.csv", "strata.csv", "reading.json"),
    log:
        "logs/surveys/{survey}/read.log",
    conda:
        environment
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"


rule estimate:
    """Estimate the scores, net use and the four parameters, and draw them jointly."""
    input:
        rules.read.output,
        request=request("estimate"),
    output:
        report("results/surveys/{survey}/parameters.csv", category="Estimates", labels={"survey": "{survey}"}),
        multiext(
            "results/surveys/{survey}/",
            "indicators.csv",
            "questions.csv",
            "histograms.csv",
            "reliability.csv",
            "associations.csv",
            "items.csv",
            "likert.csv",
            "subgroups.csv",
            "bootstrap.csv",
            "draws.csv",
            "statistics.json",
        ),
        "data/processed/{survey}/scores.csv",
    log:
        "logs/surveys/{survey}/estimate.log",
    conda:
        environment
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"
