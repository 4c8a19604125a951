rule read:
    """Read the raw files, match their columns and validate the answers with pandera."""
    input:
        raw_files,
        request=request("read"),
    output:
        multiext("data/processed/{survey}/", "responses.csv", "issues.csv", "strata.csv", "reading.json"),
    log:
        "logs/surveys/{survey}/read.log",
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job read {input.request:q}"


rule estimate:
    """Estimate the scores, net use and the four parameters, and draw them jointly."""
    input:
        outputs_before("estimate"),
        request=request("estimate"),
    output:
        report("results/surveys/{survey}/parameters.csv", category="Estimates", labels={"survey": "{survey}"}),
        multiext("results/surveys/{survey}/", "indicators.csv", "subgroups.csv", "associations.csv", "statistics.json"),
        multiext("results/surveys/{survey}/", "questions.csv", "histograms.csv", "reliability.csv"),
        multiext("results/surveys/{survey}/", "items.csv", "likert.csv", "bootstrap.csv", "draws.csv"),
        multiext("results/surveys/{survey}/", "non_user_reasons.csv", "non_user_beliefs.csv"),
        "data/processed/{survey}/scores.csv",
    log:
        "logs/surveys/{survey}/estimate.log",
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job estimate {input.request:q}"
