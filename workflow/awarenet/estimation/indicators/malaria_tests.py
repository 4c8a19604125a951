"""Which malaria test a survey used, and at which ages."""

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.indicators.groups import ages_in_years
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.reading.survey import Survey
from awarenet.results.statistics import TestsTaken


def tests_taken(survey: Survey) -> TestsTaken | None:
    if "test_result" not in survey.people or not (tested := survey.answers("test_result") >= 0).any():
        return None
    ages = _ages_of_the_tested(survey)
    known = np.array([]) if ages is None else ages[tested & np.isfinite(ages)]
    found = f"{known.min():g} to {known.max():g} years" if len(known) else "not recorded"
    return TestsTaken(
        survey.import_summary.test,
        survey.questionnaire.file.questions["test_result"].ages or found,
        bool(len(known) and known.max() < 15),
    )


def tested_under_five(survey: Survey, field: str) -> Array:
    """The rows in which a result of this test would be that of a child under five."""
    entry, ages = survey.questionnaire.file.questions.get(field), _ages_of_the_tested(survey)
    if entry and entry.under_five:
        return np.ones(len(survey.people), bool)
    return np.zeros(len(survey.people), bool) if ages is None else ages < 5


def _ages_of_the_tested(survey: Survey) -> Array | None:
    return unpack_numbers(survey.answers("child_age")) if "child_age" in survey.people else ages_in_years(survey)
