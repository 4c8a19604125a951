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
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"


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
    conda:
        environment
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"


rule report:
    """Write a survey's report and its workbook."""
    input:
        rules.read.output,
        rules.estimate.output,
        rules.survey_figures.output,
        results_of_models,
        request=request("report"),
    output:
        report("results/surveys/{survey}/report.html", category="Reports", labels={"survey": "{survey}"}),
        multiext("results/surveys/{survey}/", "tables.xlsx", "provenance.json"),
    log:
        "logs/surveys/{survey}/report.log",
    conda:
        environment
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"


rule every_report:
    """Stand for all the reports; see ALL_REPORTS."""
    input:
        every_report,
    output:
        touch(".snakemake/awarenet/reports{brace}"),
    localrule: True


rule index:
    """Put every survey side by side."""
    input:
        ALL_REPORTS,
        request=request("index"),
    output:
        "results/index.html",
        "results/surveys.csv",
        "results/comparisons.csv",
    log:
        "logs/index.log",
    localrule: True
    conda:
        environment
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job {input.request:q}"
