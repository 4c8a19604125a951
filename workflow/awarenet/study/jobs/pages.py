"""The stages that draw the figures and write the reports."""

import shutil
from collections.abc import Sequence

from awarenet.errors import InputError
from awarenet.paths import EVIDENCE, PAIRS, RAW, RESULTS
from awarenet.report.index import write_index
from awarenet.report.survey_report import draw_model_figures, draw_survey_figures, write_report
from awarenet.results.model_records import MODEL_DESCRIPTION
from awarenet.results.provenance import ReportInputs
from awarenet.study.fingerprints import digest, versions
from awarenet.study.jobs.rounds import check_names, pairs_of, write_comparison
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
    pairs = pairs_of(job.study.compare, done)
    shutil.rmtree(PAIRS, ignore_errors=True)
    try:
        for rounds, pair in pairs:
            write_comparison(rounds, pair)
    finally:  # A mistake in one comparison does not cost the index.
        write_index(RESULTS, done, failed, [pair for _, pair in pairs], job.study.papers)
    if not failed:
        check_names(job.study.compare, job.surveys)
