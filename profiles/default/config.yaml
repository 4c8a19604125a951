cores: all
# One survey that cannot be read stops no other.
keep-going: true
# After a kill, the next run carries on by itself. awarenet holds its own lock, which dies with its run.
rerun-incomplete: true
nolock: true
# The exact scheduler starts a solver for every job, and gains nothing where all jobs take one core.
scheduler: greedy
# Leave out each job's files. `--quiet host` brings them back.
quiet: [rules, host]
