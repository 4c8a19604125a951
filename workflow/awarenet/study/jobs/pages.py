"""The stages that draw the figures and write the reports."""

import shutil
from collections.abc import Sequence

from awarenet.errors import InputError, suggest
from awarenet.paths import EVIDENCE, RAW, RESULTS, STUDY_FILE
from awarenet.report.index import write_index
from awarenet.report.survey_report import draw_model_figures, draw_survey_figures, write_report
from awarenet.results.model_records import MODEL_DESCRIPTION
from awarenet.results.provenance import ReportInputs
from awarenet.study.fingerprints import digest, versions
from awarenet.study.request import Job


def survey_figures(job: Job) -> None:
    draw_survey_figures(job.results)


def model_figures(job: Job) -> None:
    draw_model_figures(job.results)


def report(job: Job) -> None:
    for folder in job.results.iterdir():
        is_of_a_dropped_model = (folder / MODEL_DESCRIPTION.file).exists() and folder.name not in job.model_files
        if is_of_a_dropped_model:
            shutil.rmtree(folder)
    inputs = ReportInputs(
        survey=job.survey_name,
        models=list(job.model_files),
        inputs=job.file_digests,
        settings=job.survey.model_dump(mode="json", exclude_defaults=True),
        study=job.study.model_dump(mode="json", include=set(job.study_settings)),
        versions=versions(),
        request=digest(job),
    )
    write_report(job.processed, job.results, EVIDENCE, inputs)


def index(job: Job, failed: Sequence[str] = ()) -> None:
    if not job.surveys:
        raise InputError(RAW.as_posix(), "there is no survey here.", "Put each survey's export in a folder there.")
    done = [name for name in job.surveys if name not in failed]
    write_index(RESULTS, done, failed, job.study.compare, job.study.papers)
    unknown = [name for pair in job.study.compare for name in pair if name not in job.surveys]
    if unknown and not failed:
        cause = f"'compare' names no survey '{unknown[0]}'."
        raise InputError(STUDY_FILE.as_posix(), cause, suggest(unknown[0], job.surveys))
