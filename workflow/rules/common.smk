import atexit
import sys
from pathlib import Path

# Beside a checkout's rules lies its own library, which goes before any that is installed.
if Path(str(workflow.current_basedir), "..", "awarenet", "study").is_dir():
    sys.path.insert(0, str(Path(str(workflow.current_basedir), "..").resolve()))

from awarenet.errors import InputError
from awarenet.study.entries import MODEL_NAME
from awarenet.study.host import Host
from awarenet.study.names import files_to_ask_for, output_files, raw_inputs, survey_with
from awarenet.study.request import JobName
from awarenet.study.run import Run
from awarenet.study.stage import Scope
from awarenet.study.stages import stage_named
from awarenet.study.study import Study

HOST = Host(workflow)
try:
    STUDY = Study(config, HOST.is_touching)
except InputError as error:
    sys.exit(str(error))
RUN = Run(STUDY, HOST)
atexit.register(RUN.close)


wildcard_constraints:
    survey=r"[^/]+",
    model=MODEL_NAME,


def job_name(stage, wildcards):
    return JobName(stage, wildcards.get("survey", ""), wildcards.get("model", ""))


def request(stage):
    """A small file of all that the job depends on, named by its digest. So a job reruns by content, and not by date."""
    stage_named(stage)  # An unknown stage is an error before any job runs.
    return lambda wildcards: STUDY.request(*job_name(stage, wildcards))


def outputs_before(stage):
    """The outputs of the stages that this one comes after, by the table in awarenet/study/stages.py."""
    list_files = files_to_ask_for if stage_named(stage).scope is Scope.STUDY else output_files
    return lambda wildcards: list_files(STUDY.jobs_before(job_name(stage, wildcards)), outputs_of)


def all_outputs(wildcards):
    return files_to_ask_for(STUDY.all_jobs(), outputs_of)


def outputs_of(stage):
    if not rules.has(stage):
        sys.exit(f"The stage '{stage}' has no rule. Add one of that name under workflow/rules/.")
    return getattr(rules, stage).output


def raw_files(wildcards):
    # Their dates do not count, since the request holds their content.
    return [ancient(file) for file in raw_inputs(STUDY, wildcards.survey)]


def study_outputs_for_whole_survey(wildcards):
    jobs = STUDY.jobs_of_survey(survey_with(STUDY, wildcards.digest))
    return output_files([each for job in jobs for each in STUDY.jobs_before(job) if not each.survey], outputs_of)


def request_for_whole_survey(wildcards):
    return STUDY.request_for_whole_survey(survey_with(STUDY, wildcards.digest))


def environment(wildcards):
    # Asked for only when needed, because Snakemake reads braces in this path as wildcards too.
    return "../envs/awarenet.yaml" if HOST.uses_conda else None


def python(wildcards):
    return "python" if HOST.uses_conda else sys.executable
