"""The rows of `associations.csv` by outcome and by factor, under the words that a reader knows."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from awarenet.report.numbers import odds, span
from awarenet.report.results import SurveyResults
from awarenet.results.statistics import ExplainedOutcome
from awarenet.results.survey_tables import SUPPRESSED_BELOW, Association

_MOST_STATED = 6
_STEPS = {"per 10 points in 100": "per 10 percentage points"}


@dataclass(frozen=True)
class Factor:
    """`rows` lacks the groups that nobody is in."""

    name: str
    label: str
    rows: list[Association]
    levels: dict[str, str]
    p_value: float | None

    def level_of(self, row: Association) -> str:
        return self.levels[row.level]


@dataclass(frozen=True)
class Explained:
    outcome: ExplainedOutcome
    figure: str
    factors: list[Factor]
    adjusted_labels: list[str]
    left_out: list[str]  # a sentence for each factor that has no odds ratio

    @property
    def label(self) -> str:
        return self.outcome.label.replace(" · ", ": ")

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(row.note for factor in self.factors for row in factor.rows if row.note))

    @property
    def has_adjusted_ratios(self) -> bool:
        return any(row.adjusted_lower for factor in self.factors for row in factor.rows)

    @property
    def findings(self) -> list[str]:
        """A sentence for each adjusted odds ratio whose confidence interval excludes 1."""
        said = [sentence for factor in self.factors for sentence in _findings(factor)]
        if len(said) > _MOST_STATED:
            return [*said[:_MOST_STATED], f"The table has {len(said) - _MOST_STATED} more."]
        return said


def _findings(factor: Factor) -> Iterator[str]:
    reference = next((row for row in factor.rows if row.adjusted == 1 and row.adjusted_lower is None), None)
    for row in factor.rows:
        if row.adjusted_lower is None or row.adjusted_upper is None or row.adjusted_lower <= 1 <= row.adjusted_upper:
            continue
        level = f"“{factor.level_of(row)}” against “{factor.level_of(reference)}”" if reference else row.level
        interval = span(row.adjusted_lower, row.adjusted_upper, partial(odds, shows_side=True))
        yield f"{factor.label} ({level}): {odds(row.adjusted)} (95% CI {interval})."


def explained_outcomes(survey: SurveyResults) -> list[Explained]:
    found = []
    for number, outcome in enumerate(survey.statistics.outcomes, 1):
        rows = [row for row in survey.associations if row.outcome == outcome.outcome]
        factors = [_factor(name, list(own), survey) for name, own in groupby(rows, lambda row: row.factor)]
        found.append(
            Explained(
                outcome,
                figure="associations" if number == 1 else f"associations_{number}",
                factors=[factor for factor in factors if _has_odds_ratios(factor)],
                adjusted_labels=[f"“{survey.label_of(name)}”" for name in outcome.adjusted_for],
                left_out=[_why_left_out(factor) for factor in factors if factor.rows and not _has_odds_ratios(factor)],
            )
        )
    return found


def _factor(name: str, rows: list[Association], survey: SurveyResults) -> Factor:
    levels = {row.level: _STEPS.get(row.level) or survey.label_of_answer(name, row.level) for row in rows}
    return Factor(name, survey.label_of(name), [row for row in rows if row.n], levels, rows[0].p_value)


def _has_odds_ratios(factor: Factor) -> bool:
    return any(row.odds_ratio_lower is not None for row in factor.rows)


def _why_left_out(factor: Factor) -> str:
    is_of_groups = len(factor.rows) > 1
    if is_of_groups and sum(row.n >= SUPPRESSED_BELOW for row in factor.rows) < 2:
        return f"“{factor.label}” is left out, because it lacks two groups with n of {SUPPRESSED_BELOW} or more."
    reason = next((row.note for row in sorted(factor.rows, key=lambda row: -row.n) if row.note), "")
    return f"“{factor.label}” has no odds ratio. {reason}".strip()
