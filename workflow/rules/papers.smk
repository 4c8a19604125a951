rule papers:
    """Redraw the four papers' figures, and check their printed numbers."""
    input:
        request=request("papers"),
    output:
        report("results/papers/report.html", category="Papers", labels={"page": "report"}),
        multiext("results/papers/", "ledger.csv", "findings.csv"),
        directory("results/papers/figures"),
    log:
        "logs/papers.log",
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job papers {input.request:q}"
