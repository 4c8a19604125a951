"""The stages that read a survey and estimate its indicators."""

import shutil
from pathlib import Path

from awarenet.errors import InputError
from awarenet.estimation.outputs import parameter_estimates, save_statistics
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.regression_spec import what_to_explain
from awarenet.model.catalog import default_estimates
from awarenet.paths import RAW
from awarenet.reading.processed import load_processed, save_survey
from awarenet.reading.steps import read_survey
from awarenet.results.indicators import SURVEY_PARAMETERS
from awarenet.settings import read_survey_settings
from awarenet.study.request import Job
from awarenet.tables import atomic_write


def read(job: Job) -> None:
    for outdated in (job.processed, job.results):
        shutil.rmtree(outdated, ignore_errors=True)
    if job.settings_error:
        raise InputError(*job.settings_error)
    if job.area_path:
        for file in Path(job.area_path).iterdir():
            with atomic_write(job.processed / file.name) as partial:
                shutil.copyfile(file, partial)
        return

    path = Path(job.raw_path or "")
    try:
        survey = read_survey(path)
    except InputError as error:
        if path.is_dir() or "survey.yaml" not in error.hint:
            raise
        first = f"First move the file into a folder of its own, {(RAW / path.stem).as_posix()}/."
        raise InputError(error.place, error.cause, f"{first} {error.hint}") from None
    save_survey(survey, job.processed)
    summary = survey.import_summary
    print(f"{summary.rows_kept:,} of {summary.rows_read:,} rows kept.")
    print(*summary.warnings, *summary.notes, sep="\n")


def estimate(job: Job) -> None:
    statistics, explain = Statistics(load_processed(job.processed)), job.survey.explain
    settings_document = read_survey_settings(job.settings_file if explain else None)[1]
    specs = what_to_explain(statistics, explain, settings_document)
    study = job.study
    save_statistics(
        statistics, specs, job.processed, job.results, draws=study.draws, seed=study.seed, margin=study.margin
    )
    defaults = default_estimates([Path(file) for file in job.model_files.values()])
    SURVEY_PARAMETERS.write(job.results, parameter_estimates(statistics, *defaults))
