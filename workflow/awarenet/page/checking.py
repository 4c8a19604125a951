"""What `awarenet check` finds in a survey, cut down to what the page shows."""

from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path

from awarenet.check import Check
from awarenet.errors import InputError
from awarenet.estimation.families import Topic
from awarenet.estimation.households import INDICATORS as HOUSEHOLD_INDICATORS
from awarenet.estimation.summary import PARAMETERS, Statistics
from awarenet.questionnaire.building import default_questionnaire
from awarenet.reading.account import Account
from awarenet.reading.answers.guessing import UnsureOfStatementsError
from awarenet.reading.decisions import Decision, UndecidedError
from awarenet.report.numbers import span, style_of


@dataclass(frozen=True)
class Figure:
    label: str
    estimate: str
    interval: str
    respondents: int


@dataclass(frozen=True)
class Stop:
    """An error without its traceback, which would keep all the survey's tables in memory."""

    place: str
    cause: str
    mend: str
    decisions: tuple[Decision, ...] = ()
    needs_corrections: bool = False
    doubts_the_questionnaire: bool = False

    @classmethod
    def of(cls, error: InputError) -> "Stop":
        if isinstance(error, UndecidedError):
            return cls(error.place, error.cause, error.mend, error.decisions, error.cells is not None)
        return cls(error.place, error.cause, error.mend, (), False, isinstance(error, UnsureOfStatementsError))


@dataclass(frozen=True)
class Checked:
    stop: Stop | None = None
    respondents: int = 0
    account: Account = field(default_factory=lambda: Account([]))
    figures: tuple[Figure, ...] = ()
    warnings: tuple[str, ...] = ()
    is_plainly_shipped: bool = False  # and not read by a column or two that happen to be worded as ours

    @property
    def unreadable(self) -> int:
        return sum(count.unreadable for count in self.account.answers)


def check(path: Path) -> Checked:
    try:
        found = Check(path)
    except InputError as error:
        return Checked(Stop.of(error))
    survey = found.survey
    account, questionnaire = survey.account, survey.questionnaire
    is_shipped = questionnaire.shipped and bool(
        account.tally or questionnaire.file.recognised_by or has_most_statements(account.fields)
    )
    return Checked(None, survey.respondents, account, _figures(found.statistics), tuple(found.warnings), is_shipped)


def has_most_statements(found: Container[str]) -> bool:
    statements = default_questionnaire().statements
    return sum(name in found for name in statements) > len(statements) / 2


def _figures(statistics: Statistics) -> tuple[Figure, ...]:
    scores = [name for name in statistics.estimates if statistics.families[name].topic is Topic.SCORE]
    wanted = dict.fromkeys([*PARAMETERS, "ownership", *HOUSEHOLD_INDICATORS, "prevalence", *scores])

    def figure(name: str) -> Figure:
        found, indicator = statistics.estimates[name], statistics.indicators[name]
        style = style_of(indicator.unit)
        return Figure(indicator.label, style(found.estimate), span(found.lower, found.upper, style), found.n)

    return tuple(figure(name) for name in wanted if name in statistics.estimates)
