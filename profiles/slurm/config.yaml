# Use with: snakemake --profile profiles/slurm
executor: slurm
jobs: 50
latency-wait: 30
# A step takes seconds, so all the steps of a survey go in one Slurm job.
groups:
  - read=survey
  - estimate=survey
  - options=survey
  - model=survey
  - sensitivity=survey
  - scenarios=survey
  - survey_figures=survey
  - model_figures=survey
  - report=survey
default-resources:
  mem_mb: 2000
  runtime: 10
  # slurm_account: yours
  # slurm_partition: short
