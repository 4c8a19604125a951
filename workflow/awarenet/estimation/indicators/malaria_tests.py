"""Which malaria test a survey used, and at which ages."""

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.indicators.ages import Ages
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.reading.survey import Survey
from awarenet.results.statistics import TestsTaken


def tests_taken(survey: Survey) -> TestsTaken | None:
    if "test_result" not in survey.people or not (tested := survey.answers("test_result") >= 0).any():
        return None
    youngest, oldest = _range_of_ages(survey, tested)
    found = f"{youngest:g} to {oldest:g} years" if np.isfinite(oldest) else f"{youngest:g} years and over"
    stated = survey.questionnaire.file.questions["test_result"].ages
    return TestsTaken(
        survey.import_summary.test, stated or ("not recorded" if np.isnan(oldest) else found), oldest < 15
    )


def tested_under_five(survey: Survey, field: str) -> Array:
    """The rows in which a result of this test would be that of a child under five."""
    entry = survey.questionnaire.file.questions.get(field)
    if entry and entry.under_five:
        return np.ones(len(survey.people), bool)
    if "child_age" in survey.people:
        return unpack_numbers(survey.answers("child_age")) < 5
    return Ages(survey).under_five


def _range_of_ages(survey: Survey, tested: Array) -> tuple[float, float]:
    """The lowest and highest ages in years. Both are NaN if no age is known, or if a band is not understood."""
    if "child_age" in survey.people:
        low = high = unpack_numbers(survey.answers("child_age"))
        has_age = tested & np.isfinite(low)
    else:
        ages = Ages(survey)
        low = np.where(ages.is_band, np.floor(ages.start), ages.exact)
        high = np.where(ages.is_band, np.ceil(ages.end) - 1, ages.exact)
        has_age = tested & (ages.is_band | np.isfinite(low))
    return (float(low[has_age].min()), float(high[has_age].max())) if has_age.any() else (np.nan, np.nan)
