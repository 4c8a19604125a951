# Use with: snakemake --profile profiles/slurm
executor: slurm
jobs: 50
latency-wait: 30
# A stage takes seconds, so the rules put all the stages of a survey in one Slurm job, with `group`.
default-resources:
  mem_mb: 2000
  runtime: 10
  # slurm_account: yours
  # slurm_partition: short
