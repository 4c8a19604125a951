"""A study folder: its surveys, what each job depends on, and the jobs. Nothing here imports Snakemake."""
