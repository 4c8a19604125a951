rule papers:
    """Redraw the four papers' figures, and check their printed numbers."""
    input:
        request=request("papers"),
    output:
        report("results/papers/report.html", category="Papers", labels={"page": "report"}),
        "results/papers/ledger.csv",
        directory("results/papers/figures"),
    log:
        "logs/papers.log",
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
