"""What `explain` in survey.yaml asks for: a yes-or-no outcome, and the factors to set against it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.estimation.indicators.groups import band_groupings
from awarenet.estimation.indicators.scores import REVERSED, score_of_each
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.questions import Kind, unpack_numbers
from awarenet.settings import Explain
from awarenet.yamlfile import Document, Location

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


def what_to_explain(statistics: Statistics, asked: Sequence[Explain], settings: Document) -> list[RegressionSpec] | str:
    """Returns a sentence that says why, if the settings ask for nothing and the survey cannot give the default."""
    if statistics.survey.tally is not None:
        reason = "Counts do not say which answers went together."
        if asked:
            raise settings.error(("explain",), reason, "Remove 'explain', or supply a row for each respondent.")
        return reason
    if not asked and _outcome(statistics, Explain().outcome) is None:
        return "The survey does not say who uses a net. Name another outcome under 'explain' in survey.yaml."
    specs: dict[str, RegressionSpec] = {}
    for i, explain in enumerate(asked or [Explain()]):
        location: Location = ("explain", i) if ("explain", i) in settings.lines else ("explain",)
        if explain.outcome in specs:
            cause = f"the outcome '{explain.outcome}' is listed twice."
            raise settings.error(location, cause, "List it once, with all its factors under 'by'.")
        specs[explain.outcome] = _spec(statistics, explain, settings, location)
    return list(specs.values())


def _spec(statistics: Statistics, explain: Explain, settings: Document, location: Location) -> RegressionSpec:
    outcome = _outcome(statistics, explain.outcome)
    if outcome is None:
        raise _not_an_outcome(statistics, explain.outcome, settings, location)
    happened, known = outcome
    if explain.by:
        factors = _named_factors(statistics, explain.by, settings, location)
    else:
        factors = _default_factors(statistics, explain.outcome, known)
    return RegressionSpec(explain.outcome, happened, known, factors)


def _not_an_outcome(statistics: Statistics, name: str, settings: Document, location: Location) -> InputError:
    cause = f"'{name}' is not an indicator that is yes or no for each person."
    if name not in statistics.estimates:
        cause = f"this survey does not give '{name}', so it cannot be the outcome."
    possible = [other for other in statistics.indicators if _outcome(statistics, other)]
    return settings.error((*location, "outcome"), cause, suggest(name, possible))


def _named_factors(statistics: Statistics, names: list[str], settings: Document, location: Location) -> list[Factor]:
    known = _question_factors(statistics) | _group_and_score_factors(statistics)
    for i, name in enumerate(names):
        if name not in known:
            cause = f"'{name}' is no group, score or question."
            raise settings.error((*location, "by", i), cause, suggest(name, known))
    return [replace(known[name], is_adjusted=True) for name in dict.fromkeys(names)]


def _default_factors(statistics: Statistics, outcome: str, outcome_is_known: Array) -> list[Factor]:
    """Every group and score, except those that the outcome is part of and so goes with by construction."""
    questions, source = statistics.survey.questionnaire.questions, statistics.families[outcome].name
    score_of_outcome = statistics.scores.get(source)  # The outcome may be a band of a score.
    made_of = {source, *(questions[column].name for column in (score_of_outcome.questions if score_of_outcome else ()))}
    circular = {source}
    for name, score in statistics.scores.items():
        if any(questions[column].name in made_of for column in score.questions):
            circular.add(name)
    factors = _group_and_score_factors(statistics).values()
    return [factor for factor in factors if factor.name not in circular and (factor.known & outcome_is_known).any()]


def _in_readable_steps(name: str, values: Array) -> Factor:
    """Per shilling of income, any odds ratio would be printed as 1.00."""
    spread = np.nanstd(values) if np.isfinite(values).any() else 0
    step = 10 ** int(np.log10(spread)) if spread >= _WIDE_SPREAD else 1
    return Factor(name, values / step, step=f"{step:,} units" if step > 1 else "unit")


def _outcome(statistics: Statistics, name: str) -> tuple[Array, Array] | None:
    """Each row's outcome and whether it is known. Returns None unless the indicator is yes or no for each row."""
    if name not in statistics.estimates or not (each := statistics.indicators[name].estimator.of_each):
        return None
    family = statistics.families[name]
    if family.owners is not None:
        return None  # Its rows are nets.
    value, known = (family.columns[column] for column in each)
    if not (np.isin(known, [0, 1]).all() and np.isin(value[known > 0], [0, 1]).all()):
        return None
    return family.of_each(each[0]) > 0, family.of_each(each[1]) > 0


def _group_and_score_factors(statistics: Statistics) -> dict[str, Factor]:
    survey, scores = statistics.survey, statistics.scores
    factors = {each.name: Factor(each.name, each.positions, each.labels) for each in statistics.groupings}
    bands = {grouping.name: grouping for grouping in band_groupings(survey, scores, shared=True)}
    subscales = [score for name, score in scores.items() if name not in ("M", REVERSED)]
    in_subscales = {column for score in subscales for column in score.questions}
    for name, score in scores.items():
        # M would repeat the scores that it is made of, so it is adjusted only if it shares no question with them.
        is_adjusted = name != "M" or in_subscales.isdisjoint(score.questions)
        if name in bands:
            factors[name] = Factor(name, bands[name].positions, bands[name].labels, is_adjusted=is_adjusted)
        elif name != REVERSED:
            scale, step = (10, "10 points in 100") if (score.low, score.high) == (0, 1) else (1, "point")
            values = scale * score_of_each(survey, score, shared=True)
            factors[name] = Factor(name, values, step=step, is_adjusted=is_adjusted)
    return factors


def _question_factors(statistics: Statistics) -> dict[str, Factor]:
    factors = {}
    for column, question in statistics.survey.asked.items():
        answers = statistics.survey.people[column].to_numpy()
        if question.kind is Kind.NUMBER:
            factors[question.name] = _in_readable_steps(question.name, unpack_numbers(answers))
        elif question.kind is not Kind.SEVERAL:
            factors[question.name] = Factor(question.name, answers, question.choices.labels)
    return factors
