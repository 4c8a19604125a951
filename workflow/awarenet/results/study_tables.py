"""The tables that set a study's surveys side by side."""

from dataclasses import dataclass

from awarenet.results.table import Count, NonNegative, Proportion, Table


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


@dataclass(frozen=True, kw_only=True)
class GroupChange:
    """The change in one indicator within one group. It is empty if either round's estimate is withheld."""

    by: str
    group: str
    indicator: str
    n_before: Count
    n_after: Count
    estimate_before: float | None = None
    estimate_after: float | None = None
    difference: float | None = None
    lower: float | None = None
    upper: float | None = None
    flag: str = ""


@dataclass(frozen=True, kw_only=True)
class DifferenceInDifferences:
    """The change in the intervention group minus the change in the control group.

    `note` says why the estimate or its confidence interval is missing. `clusters` is the fewest sampling units, and `n`
    the fewest rows, that either group has in either round.
    """

    indicator: str
    control_before: float | None = None
    control_after: float | None = None
    intervention_before: float | None = None
    intervention_after: float | None = None
    estimate: float | None = None
    se: NonNegative | None = None
    lower: float | None = None
    upper: float | None = None
    p_value: Proportion | None = None
    df: Count | None = None
    n: Count
    clusters: Count
    note: str = ""


@dataclass(frozen=True)
class Arms:
    """The grouping that marks the control group, and which of its groups are on each side."""

    by: str
    control: list[str]
    intervention: list[str]
    in_one_round: list[str]


ALL_SURVEYS = Table("surveys.csv", SurveyIndicator)
COMPARISONS = Table("comparisons.csv", Comparison)
CHANGES = Table("changes.csv", Comparison)
CHANGES_BY_GROUP = Table("changes_by_group.csv", GroupChange)
DIFFERENCE_IN_DIFFERENCES = Table("difference_in_differences.csv", DifferenceInDifferences, key="indicator")
