"""Which test, and which ages, a prevalence came from."""

from dataclasses import dataclass

import numpy as np

from awarenet.estimation.groups import ages_in_years
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.reading.survey import Survey


@dataclass(frozen=True)
class TestsTaken:
    test: str
    ages: str
    only_children: bool

    def __str__(self) -> str:
        return f"by {'rapid test' if self.test == 'rapid' else self.test}, at ages {self.ages}"


def tests_taken(survey: Survey) -> TestsTaken | None:
    if "test_result" not in survey.people or not (tested := survey.answers("test_result") >= 0).any():
        return None
    ages = unpack_numbers(survey.answers("child_age")) if "child_age" in survey.people else ages_in_years(survey)
    known = np.array([]) if ages is None else ages[tested & np.isfinite(ages)]
    found = f"{known.min():g} to {known.max():g} years" if len(known) else "not recorded"
    return TestsTaken(
        survey.account.test,
        survey.questionnaire.file.questions["test_result"].ages or found,
        bool(len(known) and known.max() < 15),
    )
