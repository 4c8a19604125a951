import atexit
import sys
from pathlib import Path

# Beside a checkout's rules lies its own library, which goes before any that is installed.
if Path(str(workflow.current_basedir), "..", "awarenet", "study").is_dir():
    sys.path.insert(0, str(Path(str(workflow.current_basedir), "..").resolve()))

from awarenet.errors import InputError
from awarenet.study.entries import MODEL_NAME
from awarenet.study.run import Run
from awarenet.study.study import Study

try:
    STUDY = Study(config)
except InputError as error:
    sys.exit(str(error))
RUN = Run(STUDY)
# Snakemake takes "{x}" in a survey's name for a wildcard. So such names are asked for with "{brace}"
# in place of "{", by a job whose wildcard of that name has this value.
ALL_REPORTS = ".snakemake/awarenet/reports{"


wildcard_constraints:
    survey=r"[^/]+",
    model=MODEL_NAME,


def request(stage):
    return lambda wildcards: STUDY.request(stage, wildcards.get("survey", ""), wildcards.get("model", ""))


def results_of_models(wildcards):
    stages = (rules.model, rules.sensitivity, rules.scenarios, rules.model_figures)
    files = [file for stage in stages for file in stage.output]
    return [file.replace("{model}", model) for model in STUDY.models(wildcards.survey) for file in files]


def all_reports():
    # Snakemake remakes a deleted report only if what stands for it is missing too.
    if not all(Path("results/surveys", name, "report.html").exists() for name in STUDY.entries):
        Path(ALL_REPORTS).unlink(missing_ok=True)
    return ALL_REPORTS


def every_report(wildcards):
    return [f"results/surveys/{name.replace('{', '{brace}')}/report.html" for name in STUDY.entries]


def uses_conda():
    return any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)


def environment(wildcards):
    # Asked for only when needed, because Snakemake reads braces in this path as wildcards too.
    return "../envs/awarenet.yaml" if uses_conda() else None


def python(wildcards):
    return "python" if uses_conda() else sys.executable


def stop_polling_when_local():
    # Snakemake's limit on the rate of jobs adds a timer that repeats for ever each time a job ends, so its own
    # work grows with the square of the jobs. Only a cluster needs that limit, and no flag turns it off.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None


@atexit.register
def say_where_the_reports_are():
    # Snakemake's own handlers stay silent when there is nothing to do.
    if workflow.scheduler and workflow.is_main_process and not workflow.dryrun and not RUN.turned_away:
        print(RUN.closing_words(), file=sys.stderr)
