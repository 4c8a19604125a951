import atexit
import sys
from pathlib import Path

# Beside a checkout's rules lies its own library, which goes before any that is installed.
if Path(str(workflow.current_basedir), "..", "awarenet", "study").is_dir():
    sys.path.insert(0, str(Path(str(workflow.current_basedir), "..").resolve()))

from awarenet.errors import InputError
from awarenet.study.entries import MODEL_NAME
from awarenet.study.host import Host
from awarenet.study.names import files_to_ask_for, raw_inputs, survey_with
from awarenet.study.run import Run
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


def request(stage):
    """A small file of all that the job depends on, named by its digest. So a job reruns by content, and not by date."""
    return lambda wildcards: STUDY.request(stage, wildcards.get("survey", ""), wildcards.get("model", ""))


def raw_files(wildcards):
    # Their dates do not count, since the request holds their content.
    return [ancient(file) for file in raw_inputs(STUDY, wildcards.survey)]


def for_each_model(*patterns):
    return lambda wildcards: [
        file.replace("{model}", model) for model in STUDY.models(wildcards.survey) for file in patterns
    ]


def for_each_survey(*patterns):
    return lambda wildcards: [file for survey in STUDY.entries for file in files_to_ask_for(STUDY, survey, patterns)]


def request_by_digest(wildcards):
    return STUDY.request("whole_survey", survey_with(STUDY, wildcards.digest))


def environment(wildcards):
    # Asked for only when needed, because Snakemake reads braces in this path as wildcards too.
    return "../envs/awarenet.yaml" if HOST.uses_conda else None


def python(wildcards):
    return "python" if HOST.uses_conda else sys.executable
