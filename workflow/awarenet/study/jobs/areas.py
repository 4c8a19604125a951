"""The stage that sets a survey's areas side by side, with their advice and their map."""

from pathlib import Path

from awarenet.advice.areas import advise_areas
from awarenet.advice.priorities import with_priorities
from awarenet.estimation.area_names import area_of_each, doubts_about_names, respondents_in
from awarenet.estimation.areas import AreaEstimator
from awarenet.maps.area_map import area_map, map_warnings
from awarenet.model.catalog import ADVISER
from awarenet.reading.area_table import AreaFigures, AreaTable, read_area_table
from awarenet.reading.areas import MOST_AREAS
from awarenet.reading.processed import load_processed
from awarenet.results.areas import AREAS, BY_AREA, AreasRecord
from awarenet.results.import_summary import READING
from awarenet.results.json_file import NotAvailable
from awarenet.settings import Areas, read_survey_settings
from awarenet.study.jobs.loading import check_parameters, compiled_model
from awarenet.study.jobs.options import assumptions_of
from awarenet.study.request import Job


def areas(job: Job) -> None:
    reason = _write_areas(job)
    if reason:
        BY_AREA.write(job.results, [])
        AREAS.write(job.results, NotAvailable(reason))


def _write_areas(job: Job) -> str | None:
    """Returns why the survey has no table of areas, if it has none."""
    is_asked_for, reading = job.survey.areas != Areas(), READING.read(job.processed)
    has_regions = any(column.field in ("region", "region (question)") for column in reading.columns)
    if not (is_asked_for or job.survey.split or has_regions):
        return "The survey names no areas."
    # An area of a split has its own figures in place of the nation's, so the file gives the settings as written.
    settings, document = read_survey_settings(job.settings_file)
    survey = load_processed(job.processed)
    of_rows = area_of_each(survey)
    if of_rows is None:
        return "The survey names no areas."
    names = sorted(set(of_rows) - {""})
    if len(names) > MOST_AREAS and not is_asked_for:
        return f"The survey has more than {MOST_AREAS:,} regions."
    if len(names) > MOST_AREAS:
        cause = f"there are {len(names):,} areas, and the limit is {MOST_AREAS:,}."
        raise document.error(("areas", "by"), cause, "Name the column that holds the area.")
    if len(names) < 2 and (reading.part_of_larger or not is_asked_for):
        return "The survey has only one area."
    if not names:
        raise document.error(("areas", "by"), "no respondent has an area.", "Name the column that holds the area.")

    folder, is_part, by = Path(job.raw_path or ""), reading.part_of_larger, settings.areas_by
    figures, found_map = AreaFigures({}, []), None
    if file := settings.table_of_areas:
        figures = read_area_table(AreaTable(folder, file, by, "areas: table"), settings, names, not is_part)
    warnings = [*doubts_about_names(survey, of_rows, by), *figures.warnings]
    if file := settings.areas.map:
        found_map = area_map(folder / file, names, len(by), settings.areas, document, is_part)
        warnings += map_warnings(found_map, file, by)

    adviser, estimator = compiled_model(ADVISER), AreaEstimator(survey, job.study.draws, job.study.seed)
    check_parameters(adviser, job)
    estimates, overall, test = list(estimator.by_area(of_rows)), estimator.overall, settings.test_in_areas
    rows = advise_areas(adviser, estimates, overall, figures.by_area, test, assumptions_of(job), job.study.seed)
    BY_AREA.write(job.results, with_priorities(rows, overall, job.survey, test))
    without_area = respondents_in(survey, (of_rows == "").to_numpy().nonzero()[0])
    AREAS.write(job.results, AreasRecord(by, without_area, test, warnings, found_map))
    return None
