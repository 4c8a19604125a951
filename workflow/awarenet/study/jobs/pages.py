"""The stages that draw the figures and write the reports."""

import shutil
from collections.abc import Sequence

from awarenet.errors import InputError
from awarenet.paths import EVIDENCE, PAIRS, RAW, RESULTS
from awarenet.report.index import write_index
from awarenet.report.survey_report import draw_model_figures, draw_survey_figures, write_report
from awarenet.results.control import CONTROL_FILES
from awarenet.results.model_records import MODEL_DESCRIPTION
from awarenet.results.provenance import ReportInputs
from awarenet.results.study_tables import COMPARISONS
from awarenet.study.fingerprints import digest, versions
from awarenet.study.jobs.rounds import pairs_of, unknown_surveys, write_comparison
from awarenet.study.request import Job


def survey_figures(job: Job) -> None:
    draw_survey_figures(job.results)


def model_figures(job: Job) -> None:
    if not job.survey.control:  # These would be of a problem that the settings no longer have.
        for file in CONTROL_FILES:
            (job.results / file).unlink(missing_ok=True)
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
    errors = []
    for rounds, pair in pairs:
        try:
            write_comparison(rounds, pair)
        except InputError as error:  # A mistake in one comparison costs neither the others nor the index.
            errors.append(error)
    errors += unknown_surveys(job.study.compare, job.surveys)
    write_index(RESULTS, done, failed, [pair for _, pair in pairs], job.study.papers)
    if errors:
        # Without this output, the next run tries again and repeats the error.
        (RESULTS / COMPARISONS.file).unlink()
        raise errors[0]
