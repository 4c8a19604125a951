"""Whether net use was measured only among children or only among women."""

import re
from collections.abc import Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.indicators.ages import Ages
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.questions import Kind, Question, unpack_numbers
from awarenet.questionnaire.vocabulary import SEXES
from awarenet.reading.answers.age_texts import AgeSpan, age_span
from awarenet.reading.survey import Survey, chose
from awarenet.results.statistics import OnlyAmong
from awarenet.results.survey_tables import Level
from awarenet.text import key

_ADULT, _YOUNGEST_WOMAN = 18, 15  # Surveys of women start at 15.
_MOST_EXCEPTIONS, _MOST_UNKNOWN = 0.02, 0.1
_NAMED = re.compile(
    r"(?:(?:all|adult|young|pregnant|married|ever-married|rural|urban|primary|school|school-aged?) )*"
    r"(?:(?P<women>women|mothers)|children|schoolchildren|infants)"
    r"(?: (?:aged?|under|below|over|of|in|at|from|attending|who|\(?\d+)\b.*)?"
)
_OTHERS_TOO = re.compile(r"[,;/&+]|\b(?:and|or|plus|with|their|men|households?|famil\w+)\b")
_RANGE = re.compile(r"(?<=\d) (?:years )?(?:and|or) (?=\d|over|older|under|younger)")


def use_only_among(statistics: Statistics) -> OnlyAmong | None:
    """The rows decide where they can. `target_population` decides where they are silent and do not contradict it."""
    if "b" not in statistics.estimates or statistics.families["b"] is not statistics.nets:
        return None  # A household's count of sleepers is about everyone in it, whoever gave it.
    survey, base = statistics.survey, statistics.indicators["b"].estimator.base
    if statistics.denominators.levels(statistics.nets, base) == {Level.HOUSEHOLDS}:
        return None
    rows = statistics.nets.of_each(base) > 0
    start, end = _ages(survey)
    is_female, is_male = _sexes(survey)
    is_child, is_adult = end <= _ADULT, start >= _ADULT
    found = {
        OnlyAmong.CHILDREN: _nearly_all(is_child[rows], is_adult[rows]),
        OnlyAmong.WOMEN: _nearly_all(is_female[rows], is_male[rows]),
    }
    named = _named(survey.import_summary.target_population)
    only = next((group for group, holds in found.items() if holds or (holds is None and group is named)), None)
    if only is OnlyAmong.WOMEN and (end <= _YOUNGEST_WOMAN)[rows].mean() > _MOST_EXCEPTIONS:
        return OnlyAmong.WOMEN_AND_GIRLS
    return only


def _own(survey: Survey, name: str) -> Question | None:
    """A team's own question of this name takes the place of the built-in column."""
    return next((question for question in survey.asked.values() if question.name == name), None)


def _of_label(values: Sequence[object], missing: object, answers: Array) -> Array:
    return np.array([*values, missing])[np.maximum(answers, -1)]


def _ages(survey: Survey) -> tuple[Array, Array]:
    """The lowest age that each row may have, and an age that it is below."""
    own = _own(survey, "age")
    if own and own.kind is Kind.NUMBER:
        years = unpack_numbers(survey.answers(own.column))
        return years, np.floor(years) + 1
    if own and own.kind is not Kind.SEVERAL:
        spans = [age_span(label) or AgeSpan(np.nan, np.nan) for label in own.choices.labels]
        start, end = _of_label(spans, (np.nan, np.nan), survey.answers(own.column)).T
        return start, end
    ages = Ages(survey)
    return ages.start, ages.end


def _sexes(survey: Survey) -> tuple[Array, Array]:
    people, own = survey.people, _own(survey, "sex")
    female = male = np.zeros(len(people), bool)
    if own and own.kind is Kind.ONE:
        sexes = _of_label([SEXES.get(key(label), "") for label in own.choices.labels], "", survey.answers(own.column))
        female, male = sexes == "female", sexes == "male"
    elif "sex" in people:
        female, male = (people["sex"] == "female").to_numpy(), (people["sex"] == "male").to_numpy()
    if "pregnant" in survey.asked and survey.asked["pregnant"].is_field:
        female = female | (chose(people, "pregnant", "yes") & ~male)
    return female, male


def _nearly_all(inside: Array, outside: Array) -> bool | None:
    """None if too many rows are not known to be either."""
    known = inside | outside
    if outside.sum() > _MOST_EXCEPTIONS * known.sum():
        return False
    return True if (~known).mean() <= _MOST_UNKNOWN else None


def _named(target_population: str) -> OnlyAmong | None:
    text = _RANGE.sub(" to ", " ".join(target_population.lower().split()))
    match = _NAMED.fullmatch(text)
    if match is None or _OTHERS_TOO.search(text):
        return None
    return OnlyAmong.WOMEN if match["women"] else OnlyAmong.CHILDREN
