rule whole_survey:
    """Take a survey through all its stages, if its name holds signs that Snakemake would misread in a path."""
    input:
        study_outputs_for_whole_survey,
        request=request_for_whole_survey,
    output:
        touch(".snakemake/awarenet/awkward/{digest}"),
    log:
        ".snakemake/awarenet/awkward/{digest}.log",
    wildcard_constraints:
        digest="[0-9a-f]+",
    conda:
        environment
    params:
        python=python,
    shell:
        "{params.python:q} -m awarenet.study.job whole_survey {input.request:q}"
