"""The tables that set a study's surveys side by side."""

from dataclasses import dataclass

from awarenet.results.table import Count, NonNegative, Table


@dataclass(frozen=True)
class SurveyIndicator:
    survey: str
    indicator: str
    estimate: float
    se: NonNegative
    lower: float | None
    upper: float | None
    n: Count
    denominator: str


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The change in one indicator between two rounds, with its 95% confidence interval."""

    before: str
    after: str
    indicator: str
    label: str
    estimate_before: float
    estimate_after: float
    difference: float
    se: NonNegative
    lower: float
    upper: float


ALL_SURVEYS = Table("surveys.csv", SurveyIndicator)
COMPARISONS = Table("comparisons.csv", Comparison)
