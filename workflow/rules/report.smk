rule survey_figures:
    """Draw the survey's figures."""
    input:
        outputs_before("survey_figures"),
        request=request("survey_figures"),
    output:
        directory("results/surveys/{survey}/figures"),
    log:
        "logs/surveys/{survey}/survey_figures.log",
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job survey_figures {input.request:q}"


rule model_figures:
    """Draw a model's figures."""
    input:
        outputs_before("model_figures"),
        request=request("model_figures"),
    output:
        directory("results/surveys/{survey}/{model}/figures"),
    log:
        "logs/surveys/{survey}/{model}/model_figures.log",
    priority: 1
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job model_figures {input.request:q}"


rule report:
    """Write a survey's report, for the browser and for Word, and its workbook."""
    input:
        outputs_before("report"),
        request=request("report"),
    output:
        report("results/surveys/{survey}/report.html", category="Reports", labels={"survey": "{survey}"}),
        multiext("results/surveys/{survey}/", "report.docx", "tables.xlsx", "provenance.json"),
    log:
        "logs/surveys/{survey}/report.log",
    group:
        "survey"
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job report {input.request:q}"


rule index:
    """Put every survey side by side, and compare the rounds that the settings pair."""
    input:
        outputs_before("index"),
        request=request("index"),
    output:
        multiext("results/", "index.html", "surveys.csv", "comparisons.csv"),
        [directory("results/comparisons")] if STUDY.settings.compare else [],
    log:
        "logs/index.log",
    localrule: True
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job index {input.request:q}"
