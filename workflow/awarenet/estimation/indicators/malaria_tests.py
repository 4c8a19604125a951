"""Which test and which ages a prevalence came from, and the prevalence among children under five."""

from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Topic, patterns_of
from awarenet.estimation.design.linearisation import mean_of
from awarenet.estimation.indicators.groups import ages_in_years
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.reading.survey import Survey

# Each indicator's field and label.
OF_CHILDREN = {
    "child_prevalence": ("test_result", "Children under five who tested positive"),
    "child_microscopy": ("slide_result", "Children under five who were positive by microscopy"),
}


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
    ages = _ages_of_the_tested(survey)
    known = np.array([]) if ages is None else ages[tested & np.isfinite(ages)]
    found = f"{known.min():g} to {known.max():g} years" if len(known) else "not recorded"
    return TestsTaken(
        survey.import_summary.test,
        survey.questionnaire.file.questions["test_result"].ages or found,
        bool(len(known) and known.max() < 15),
    )


def children_family(survey: Survey) -> Family:
    columns: dict[str, Array] = {}
    for name, (field, _) in OF_CHILDREN.items():
        if field in survey.asked and survey.asked[field].is_field and survey.tally is None:
            results, positive = survey.answers(field), survey.asked[field].choices.names.index("positive")
            if (tested := _is_under_five(survey, field) & (results >= 0)).any():
                columns |= {name: tested & (results == positive), f"{name}_known": tested}
    indicators = {name: mean_of(name, label) for name, (_, label) in OF_CHILDREN.items() if name in columns}
    if not indicators:
        return Family(Topic.NETS, {}, {}, np.arange(0))
    pattern, examples = patterns_of(*columns.values())
    return Family(Topic.NETS, indicators, {name: column[examples] for name, column in columns.items()}, pattern)


def _is_under_five(survey: Survey, field: str) -> Array:
    entry, ages = survey.questionnaire.file.questions.get(field), _ages_of_the_tested(survey)
    if entry and entry.under_five:
        return np.ones(len(survey.people), bool)
    return np.zeros(len(survey.people), bool) if ages is None else ages < 5


def _ages_of_the_tested(survey: Survey) -> Array | None:
    return unpack_numbers(survey.answers("child_age")) if "child_age" in survey.people else ages_in_years(survey)
