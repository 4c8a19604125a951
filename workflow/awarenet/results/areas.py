"""A survey's areas side by side, and their outlines on a map."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from awarenet.results.advice import AccessSource, Verdict
from awarenet.results.indicators import Source, SurveyEstimates
from awarenet.results.json_file import JsonFile, NotAvailable
from awarenet.results.table import Count, NonNegative, Proportion, Table

FEWEST_CLUSTERS = 5  # An area with fewer is imprecise.
PREVALENCES = ("child_prevalence", "prevalence")


class AreaFlag(StrEnum):
    SUPPRESSED = "suppressed"
    IMPRECISE = "imprecise"
    SMALL = "small"


@dataclass(frozen=True)
class AreaEstimates:
    """What estimation hands to advice. Only an area that can have a verdict has draws."""

    name: str
    n: int
    clusters: int
    flag: AreaFlag | None
    survey: SurveyEstimates


@dataclass(frozen=True, kw_only=True)
class AreaResult:
    """A row of `by_area.csv`. The options' figures are central values, in the units of `options.csv`."""

    area: str
    n: Count
    clusters: Count
    flag: AreaFlag | None = None
    b: Proportion | None = None
    b_lower: Proportion | None = None
    b_upper: Proportion | None = None
    access: Proportion | None = None
    access_lower: Proportion | None = None
    access_upper: Proportion | None = None
    access_source: AccessSource | None = None
    use_gap: Proportion | None = None
    use_gap_lower: Proportion | None = None
    use_gap_upper: Proportion | None = None
    child_prevalence: Proportion | None = None
    child_prevalence_lower: Proportion | None = None
    child_prevalence_upper: Proportion | None = None
    prevalence: Proportion | None = None
    prevalence_lower: Proportion | None = None
    prevalence_upper: Proportion | None = None
    prevalence_used: Proportion | None = None  # in children, by microscopy
    prevalence_source: Source | None = None
    population: NonNegative | None = None
    incidence: NonNegative | None = None
    more_nets_use: Proportion | None = None
    more_nets_cases_change: float | None = None
    awareness_cases_change: float | None = None
    better_nets_cases_change: float | None = None
    more_nets_cost_per_user: NonNegative | None = None
    awareness_cost_per_user: NonNegative | None = None
    more_nets_cost_per_case: NonNegative | None = None
    awareness_cost_per_case: NonNegative | None = None
    better_nets_cost_per_case: NonNegative | None = None
    more_nets_cases_averted: float | None = None
    better_nets_cases_averted: float | None = None
    verdict: Verdict | None = None
    is_priority: bool | None = None  # None if the area could not be tested
    note: str = ""


def main_prevalence_column(rows: Sequence[AreaResult]) -> str:
    """The column of prevalence that more areas have. That of children comes first."""
    counts = {name: sum(getattr(row, name) is not None for row in rows) for name in PREVALENCES}
    return max(counts, key=lambda name: counts[name])


Ring = list[tuple[float, float]]


@dataclass(frozen=True)
class Outline:
    """One shape of a map, projected and simplified. An outer ring runs anticlockwise, and a hole clockwise.

    Attributes:
        area: The survey's area that it was paired with, if any.
        name: Its own name in the map, if the property of names is known.
    """

    area: str | None
    name: str
    rings: list[Ring]


@dataclass(frozen=True)
class Unpaired:
    """An area of the survey that is not on the map. `why` can follow its name in a sentence."""

    area: str
    why: str
    nearest: list[str]


@dataclass(frozen=True)
class AreaMap:
    properties: list[str]  # those that hold the names
    outlines: list[Outline]
    unpaired: list[Unpaired]


@dataclass(frozen=True)
class AreasRecord:
    """`without_area` counts the respondents who are in no area."""

    by: list[str]
    without_area: int
    test_in_table: str
    warnings: list[str] = field(default_factory=list)
    map: AreaMap | None = None


BY_AREA = Table("by_area.csv", AreaResult, key="area")
AREAS: JsonFile[AreasRecord | NotAvailable] = JsonFile("areas.json", AreasRecord | NotAvailable)
