usage:
  mandatory-flags:
    desc: The rules run in the Python environment that holds Snakemake, so install awarenet there.
    flags: --keep-going
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
