"""A survey's estimates, each with its meaning: `indicators.csv`, `parameters.csv` and the joint draws."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from pathlib import Path

import numpy as np
import pandas as pd
import pandera.pandas as pa

from awarenet.arrays import Array
from awarenet.errors import REBUILD_HINT, InputError
from awarenet.results.checked_csv import read_checked, write_checked
from awarenet.results.statistics import STATISTICS
from awarenet.results.table import ROUNDING, ColumnType, Count, Limits, NonNegative, Table

PARAMETERS = ("b", "M", "omega_u", "omega_a")  # What the transmission models take from a survey.
OF_ANSWERS = "answers from {}"  # the denominator of a score, which pools its questions


class Unit(StrEnum):
    SHARE = "share"
    POINTS = "points"  # on the range of a score
    PER_DAY = "per day"
    NUMBER = "number"


class Source(StrEnum):
    """Where a value comes from. Only the first was measured by the survey."""

    SURVEY = "survey"
    SETTINGS = "settings"
    LITERATURE = "literature"
    ASSUMED = "assumed"


class Topic(StrEnum):
    NETS = "nets"  # every indicator of the registry, including those of malaria tests
    SCORE = "score"
    QUESTION = "question"
    GROUP = "group"


class Theme(StrEnum):
    """Indicators of one theme share a figure."""

    USE = "use"
    HOUSEHOLDS = "households"
    TRANSITIONS = "transitions"
    STOP_REASONS = "stop reasons"
    UNUSED_REASONS = "unused reasons"
    TESTS = "tests"
    AWARENESS = "awareness"
    SCORES = "scores"
    ANSWERS = "answers"


class UnitOfAnalysis(StrEnum):
    """What an estimate's denominator counts."""

    PEOPLE = "people"
    HOUSEHOLDS = "households"
    NETS = "nets"
    BOTH = "households and people"  # The same question is in the households' table and in the members'.


class Base(Enum):
    """Whom a denominator starts from. The words for each depend on the survey."""

    ROWS = auto()  # those whose rows inform the estimate: respondents, households or members
    HOUSEHOLDS = auto()
    PEOPLE = auto()  # the people in households, whether each has a row or they were only counted
    TESTED = auto()  # those who were tested for malaria
    TREATED_NETS = auto()  # all listed nets, if the list does not say which are treated


@dataclass(frozen=True)
class Denominator:
    """`Denominator(Base.ROWS, who="use a net")` becomes "respondents who use a net" or "households that use a net".

    `wording` puts other words around that phrase, which takes the place of the braces.
    """

    base: Base
    who: str = ""
    wording: str = "{}"


@dataclass(frozen=True)
class Meaning:
    """What an indicator measures. It is saved beside the estimate, so no later stage has to know the indicator.

    Attributes:
        label: Its full name. Two rounds' questions are compared only where their labels agree.
        denominator: Whom it is among. A group of people may be given in plain words, such as "pregnant women".
        theme: Which figure shows it.
        unit: How its numbers are written.
        title: What reports call it, if that is not the label. In both, `{net}` becomes "treated net" or "net",
            and `{test}` the malaria test, as is true of the survey.
        source: Whether the survey measured it.
        is_key: A key indicator is stated in the report, shown by group, and shown for all surveys together.
            The others are in the CSV files and the workbook, and in their theme's bar chart if it has one.
    """

    label: str
    denominator: Denominator | str
    theme: Theme
    unit: Unit = Unit.SHARE
    title: str | None = None
    source: Source = Source.SURVEY
    is_key: bool = True


@dataclass(frozen=True, kw_only=True)
class IndicatorEstimate:
    """A row of `indicators.csv`: an estimate, its 95% confidence interval and its `Meaning`."""

    indicator: str
    label: str
    estimate: float
    se: NonNegative
    lower: float | None
    upper: float | None
    n: Count
    df: Count
    design_effect: NonNegative | None
    effective_n: NonNegative | None
    unit: Unit
    topic: Topic
    denominator: str
    unit_of_analysis: UnitOfAnalysis
    source: Source
    title: str
    theme: Theme
    is_key: bool
    n_counts: UnitOfAnalysis = UnitOfAnalysis.PEOPLE  # A share of people may come from the households' counts.

    @property
    def population(self) -> str:
        return self.denominator.removeprefix(OF_ANSWERS.format(""))

    @property
    def among(self) -> str:
        """The denominator for a sentence, as in "471 respondents". It has no number if `n` counts something else."""
        is_a_ratio = self.topic is Topic.NETS and self.unit is Unit.NUMBER
        is_counted = self.n_counts is self.unit_of_analysis and not is_a_ratio
        return f"{self.n:,} {self.population}" if is_counted else self.population


def _shares_lie_between_0_and_1(table: pd.DataFrame) -> pd.Series:
    estimates = pd.to_numeric(table["estimate"], errors="coerce")
    return (table["unit"] != Unit.SHARE) | estimates.between(-ROUNDING, 1 + ROUNDING)


INDICATORS = Table(
    "indicators.csv",
    IndicatorEstimate,
    key="indicator",
    checks=[pa.Check(_shares_lie_between_0_and_1, title="estimate", description="A share must be from 0 to 1.")],
)


class Indicators(Mapping[str, IndicatorEstimate]):
    """A survey's estimates by name, in the order of `indicators.csv`."""

    def __init__(self, estimates: Iterable[IndicatorEstimate]) -> None:
        self._by_name = {estimate.indicator: estimate for estimate in estimates}

    def __getitem__(self, name: str) -> IndicatorEstimate:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def named(self, names: Iterable[str]) -> "Indicators":
        return Indicators(self[name] for name in names)

    def of_topic(self, *topics: Topic) -> "Indicators":
        return Indicators(estimate for estimate in self.values() if estimate.topic in topics)

    def of_theme(self, *themes: Theme) -> "Indicators":
        return Indicators(estimate for estimate in self.values() if estimate.theme in themes)

    def key_indicators(self) -> "Indicators":
        return Indicators(estimate for estimate in self.values() if estimate.is_key)

    def _registered(self, name: str) -> IndicatorEstimate | None:
        """A team's own question may have the name of one of our indicators, and must not be taken for it."""
        found = self.get(name)
        return found if found and found.topic is Topic.NETS else None

    @property
    def use(self) -> IndicatorEstimate | None:
        return self._registered("b")

    def _first_among_people(self, *names: str) -> IndicatorEstimate | None:
        """A share of households never stands for a share of people."""
        found = filter(None, map(self._registered, names))
        return next((each for each in found if each.unit_of_analysis is UnitOfAnalysis.PEOPLE), None)

    @property
    def use_by_people(self) -> IndicatorEstimate | None:
        return self._first_among_people("b", "household_use")

    @property
    def access_or_ownership(self) -> IndicatorEstimate | None:
        """The best measure of the share of people who have a net to use. Its `indicator` says which one it is."""
        return self._first_among_people("access", "ownership", "lives_with_net")

    @property
    def child_prevalence(self) -> IndicatorEstimate | None:
        """By the survey's main test, or by microscopy if that is its only one."""
        return self._registered("child_prevalence") or self._registered("child_microscopy")

    @property
    def use_gap(self) -> IndicatorEstimate | None:
        return self._first_among_people("use_gap")


@dataclass(frozen=True, kw_only=True)
class ParameterEstimate:
    """A row of `parameters.csv`. A parameter that the survey cannot give has the model file's value, if any."""

    parameter: str
    estimate: float | None
    se: NonNegative | None = None
    lower: float | None = None
    upper: float | None = None
    n: Count = 0
    source: Source


SURVEY_PARAMETERS = Table("parameters.csv", ParameterEstimate, key="parameter")


_LIMITS_OF_DRAWS = {Unit.SHARE: Limits(0, 1), Unit.PER_DAY: Limits(0, 1)}


@dataclass(frozen=True)
class DrawsTable:
    """Joint draws: a column `draw`, and then a column for each indicator that is drawn."""

    file: str

    def schema(self, drawn: Indicators) -> pa.DataFrameSchema:
        columns = {"draw": ColumnType(int, limits=Limits(0)).as_pandera(unique=True)}
        for name, estimate in drawn.items():
            limits = Limits(1, 5) if name == "M" else _LIMITS_OF_DRAWS.get(estimate.unit)
            columns[name] = ColumnType(float, limits=limits).as_pandera()
        return pa.DataFrameSchema(columns, name=self.file)

    def write(self, folder: Path, draws: pd.DataFrame, indicators: Indicators) -> None:
        schema = self.schema(indicators.named(draws.columns))
        write_checked(folder / self.file, draws.rename_axis("draw").reset_index(), schema)

    def read(self, folder: Path, drawn: Indicators) -> pd.DataFrame:
        return read_checked(folder / self.file, self.schema(drawn))[list(drawn)]


BOOTSTRAP, DRAWS = DrawsTable("bootstrap.csv"), DrawsTable("draws.csv")


@dataclass(frozen=True)
class SurveyEstimates:
    """What advice and the models take from a survey: the indicators that were drawn, and their joint draws."""

    indicators: Indicators
    draws: pd.DataFrame

    @classmethod
    def read(cls, folder: Path) -> "SurveyEstimates":
        indicators, names = Indicators(INDICATORS.read(folder)), STATISTICS.read(folder).drawn
        if missing := [name for name in names if name not in indicators]:
            raise InputError(folder / INDICATORS.file, f"the row of '{missing[0]}' is missing.", REBUILD_HINT)
        drawn = indicators.named(names)
        return cls(drawn, DRAWS.read(folder, drawn))

    @classmethod
    def without_draws(cls, indicators: Indicators) -> "SurveyEstimates":
        """For work that needs only the central values."""
        return cls(indicators, pd.DataFrame(columns=list(indicators), dtype=float))

    def with_draws(self, estimate: IndicatorEstimate) -> Array:
        """The point estimate, followed by its draws."""
        return np.append(estimate.estimate, self.draws[estimate.indicator])
