"""What `explain` in survey.yaml asks for: a yes-or-no outcome, and the factors to set against it."""

from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import suggest
from awarenet.estimation.indicators.groups import band_groupings
from awarenet.estimation.indicators.scores import REVERSED, score_of_each
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.questions import Kind, unpack_numbers
from awarenet.settings import Explain
from awarenet.yamlfile import Document

_WIDE_SPREAD = 100


@dataclass(frozen=True)
class Factor:
    """With `levels`, `values` holds each row's position among them. Without, it holds numbers in units of `step`."""

    name: str
    values: Array
    levels: tuple[str, ...] = ()
    step: str = ""
    is_adjusted: bool = True

    @property
    def known(self) -> Array:
        return self.values >= 0 if self.levels else np.isfinite(self.values)


@dataclass(frozen=True)
class RegressionSpec:
    outcome: str
    happened: Array
    known: Array
    factors: list[Factor]


def what_to_explain(statistics: Statistics, explain: Explain | None, settings: Document) -> RegressionSpec | str:
    """Or, where nothing was asked for and the default cannot be given, a sentence on why."""
    asked = explain or Explain()
    if statistics.survey.tally is not None:
        reason = "Counts do not say which answers went together."
        if explain:
            raise settings.error(("explain",), reason, "Remove 'explain', or supply a row a respondent.")
        return reason
    outcome = _outcome(statistics, asked.outcome)
    if outcome is None and not explain:
        return "The survey does not say who uses a net. Name another outcome under 'explain' in survey.yaml."
    if outcome is None:
        possible = [name for name in statistics.indicators if _outcome(statistics, name)]
        cause = f"'{asked.outcome}' is not an indicator that is yes or no for each person."
        if asked.outcome not in statistics.estimates:
            cause = f"this survey does not give '{asked.outcome}', so it cannot be the outcome."
        raise settings.error(("explain", "outcome"), cause, suggest(asked.outcome, possible))
    usual, others = _factors(statistics)
    every, source = others | usual, statistics.families[asked.outcome].name
    for i, name in enumerate(asked.by or []):
        if name not in every:
            raise settings.error(
                ("explain", "by", i), f"'{name}' is no group, score or question.", suggest(name, every)
            )
    if asked.by:
        return RegressionSpec(
            asked.outcome, *outcome, [replace(every[name], is_adjusted=True) for name in dict.fromkeys(asked.by)]
        )
    # A score that the outcome is part of would go with it by construction.
    questions = statistics.survey.questionnaire.questions
    parts = {
        name for name, score in statistics.scores.items() if source in {questions[c].name for c in score.questions}
    }
    factors = [
        factor for name, factor in usual.items() if name not in {source, *parts} and (factor.known & outcome[1]).any()
    ]
    return RegressionSpec(asked.outcome, *outcome, factors)


def _in_readable_steps(name: str, values: Array) -> Factor:
    """Per shilling of income, any odds ratio would be printed as 1.00."""
    spread = np.nanstd(values) if np.isfinite(values).any() else 0
    step = 10 ** int(np.log10(spread)) if spread >= _WIDE_SPREAD else 1
    return Factor(name, values / step, step=f"{step:,} units" if step > 1 else "unit")


def _outcome(statistics: Statistics, name: str) -> tuple[Array, Array] | None:
    if name not in statistics.estimates or not (each := statistics.indicators[name].of_each):
        return None
    family = statistics.families[name]
    value, known = (family.columns[column] for column in each)
    if not (np.isin(known, [0, 1]).all() and np.isin(value[known > 0], [0, 1]).all()):
        return None
    return family.of_each(each[0]) > 0, family.of_each(each[1]) > 0


def _factors(statistics: Statistics) -> tuple[dict[str, Factor], dict[str, Factor]]:
    """Every group and score, and then the questions that may be named as well."""
    survey = statistics.survey
    usual = {
        grouping.name: Factor(grouping.name, grouping.positions, grouping.labels) for grouping in statistics.groupings
    }
    banded = {grouping.name: grouping for grouping in band_groupings(survey, statistics.scores, shared=True)}
    in_others = {
        column for name, score in statistics.scores.items() if name not in ("M", REVERSED) for column in score.questions
    }
    for name, score in statistics.scores.items():
        is_adjusted = name != "M" or in_others.isdisjoint(score.questions)  # or else it repeats the scores that make it
        if name in banded:
            usual[name] = Factor(name, banded[name].positions, banded[name].labels, is_adjusted=is_adjusted)
        elif name != REVERSED:
            factor, step = (10, "10 points in 100") if (score.low, score.high) == (0, 1) else (1, "point")
            usual[name] = Factor(
                name, factor * score_of_each(survey, score, shared=True), step=step, is_adjusted=is_adjusted
            )
    others = {}
    for column, question in survey.asked.items():
        answers = survey.people[column].to_numpy()
        if question.kind is Kind.NUMBER:
            others[question.name] = _in_readable_steps(question.name, unpack_numbers(answers))
        elif question.kind is not Kind.SEVERAL:
            others[question.name] = Factor(question.name, answers, question.choices.labels)
    return usual, others
