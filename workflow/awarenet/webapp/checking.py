"""What `awarenet check` finds in a survey, cut down to what the web app shows."""

from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path

from awarenet.check import Check
from awarenet.errors import InputError
from awarenet.paths import QUESTIONNAIRE_FILE, SURVEY_FILE
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN
from awarenet.reading.answers.guessing import UnsureOfStatementsError
from awarenet.reading.decisions import Decision, UnconfirmedError, UndecidedError
from awarenet.reading.layout.sheet_layout import NOT_RECOGNISED
from awarenet.reading.survey import Survey
from awarenet.report.numbers import span, style_of
from awarenet.results.import_summary import ImportSummary
from awarenet.results.indicators import PARAMETERS, IndicatorEstimate, Indicators, Topic, Unit
from awarenet.settings import SurveySettings, read_survey_settings
from awarenet.webapp.sources import read_sources


@dataclass(frozen=True)
class Figure:
    label: str
    estimate: str
    interval: str
    respondents: int
    denominator: str


@dataclass(frozen=True)
class ErrorSummary:
    """An error without its traceback, which would keep all the survey's tables in memory."""

    place: str
    cause: str
    hint: str
    decisions: tuple[Decision, ...] = ()
    needs_corrections: bool = False

    @classmethod
    def of(cls, error: InputError) -> "ErrorSummary":
        if isinstance(error, UndecidedError):
            return cls(error.place, error.cause, error.hint, error.decisions, error.cells is not None)
        return cls(error.place, error.cause, error.hint)


@dataclass(frozen=True)
class Checked:
    validation_error: ErrorSummary | None = None
    respondents: int = 0
    import_summary: ImportSummary = field(default_factory=lambda: ImportSummary([]))
    figures: tuple[Figure, ...] = ()
    warnings: tuple[str, ...] = ()
    awaits_a_questionnaire: bool = False  # its questions seem to be the user's own, and nothing describes them yet

    @property
    def unreadable(self) -> int:
        return sum(count.unreadable for count in self.import_summary.answers)


def check(path: Path) -> Checked:
    try:
        return _check(path)
    except InputError as error:  # A draft may have to ask what a table holds, before any question can be described.
        return Checked(ErrorSummary.of(error))


def _check(path: Path) -> Checked:
    try:
        found = Check(path)
    except InputError as error:
        is_unknown = isinstance(error, UnsureOfStatementsError | UnconfirmedError) or NOT_RECOGNISED in error.cause
        awaits = is_unknown and _may_be_described(path)
        if awaits:
            read_sources(path)
        return Checked(ErrorSummary.of(error), awaits_a_questionnaire=awaits)
    survey, figures = found.survey, _figures(found.indicators)
    awaits = _may_be_described(path) and _has_unread_questions(path, survey)
    return Checked(None, survey.respondents, survey.import_summary, figures, tuple(found.warnings), awaits)


def names_questions(settings: SurveySettings) -> bool:
    return bool(settings.likert.items or settings.columns.keys() - {*ATTRIBUTES, *DESIGN})


def _may_be_described(path: Path) -> bool:
    """Whether the survey has a folder, and nothing in it says what the questions are."""
    if not path.is_dir() or (path / QUESTIONNAIRE_FILE).is_file():
        return False
    settings, _ = read_survey_settings(path / SURVEY_FILE)
    return not (settings.questionnaire or names_questions(settings))


def _has_unread_questions(path: Path, survey: Survey) -> bool:
    """A column or two that happen to be worded as ours give figures, and those may be among the wrong people."""
    import_summary = survey.import_summary
    if import_summary.tally or survey.questionnaire.file.recognised_by or has_most_statements(import_summary.fields):
        return False
    read = {text for column in import_summary.columns for text in column.header.split(" · ")}
    return any(
        entry.kind and read.isdisjoint([entry.header, entry.wording]) for entry in read_sources(path).draft.entries
    )


def has_most_statements(found: Container[str]) -> bool:
    statements = default_questionnaire().statements
    return sum(name in found for name in statements) > len(statements) / 2


def _figures(indicators: Indicators) -> tuple[Figure, ...]:
    """The key indicators and scores, with the models' parameters first."""
    shown = indicators.of_topic(Topic.NETS, Topic.SCORE).key_indicators()
    return tuple(_figure(shown[name]) for name in dict.fromkeys([*PARAMETERS, *shown]) if name in shown)


def _figure(found: IndicatorEstimate) -> Figure:
    style = style_of(found.unit)
    label = f"{found.title}, {found.unit}" if found.unit is Unit.PER_DAY else found.title
    return Figure(label, style(found.estimate), span(found.lower, found.upper, style), found.n, found.denominator)
