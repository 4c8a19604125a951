rule survey_figures:
    """Draw the survey's figures."""
    input:
        rules.estimate.output,
        request=request("survey_figures"),
    output:
        directory("results/surveys/{survey}/figures"),
    log:
        "logs/surveys/{survey}/survey_figures.log",
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job survey_figures {input.request:q}"


rule model_figures:
    """Draw a model's figures."""
    input:
        rules.model.output,
        rules.sensitivity.output,
        rules.scenarios.output,
        request=request("model_figures"),
    output:
        directory("results/surveys/{survey}/{model}/figures"),
    log:
        "logs/surveys/{survey}/{model}/model_figures.log",
    priority: 1
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job model_figures {input.request:q}"


OF_A_SURVEY = [*rules.read.output, *rules.estimate.output, *rules.options.output, *rules.survey_figures.output]
OF_A_MODEL = [*rules.model.output, *rules.sensitivity.output, *rules.scenarios.output, *rules.model_figures.output]


rule report:
    """Write a survey's report, for the browser and for Word, and its workbook."""
    input:
        OF_A_SURVEY,
        for_each_model(*OF_A_MODEL),
        "results/evidence/errors.csv",
        request=request("report"),
    output:
        report("results/surveys/{survey}/report.html", category="Reports", labels={"survey": "{survey}"}),
        multiext("results/surveys/{survey}/", "report.docx", "tables.xlsx", "provenance.json"),
    log:
        "logs/surveys/{survey}/report.log",
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job report {input.request:q}"


rule index:
    """Put every survey side by side."""
    input:
        for_each_survey("results/surveys/{survey}/report.html"),
        request=request("index"),
    output:
        multiext("results/", "index.html", "surveys.csv", "comparisons.csv"),
    log:
        "logs/index.log",
    localrule: True
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job index {input.request:q}"
