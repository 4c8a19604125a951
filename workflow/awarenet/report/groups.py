"""Which key indicators the figures and tables by group show together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from awarenet.report.questions import batched
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Theme
from awarenet.results.survey_tables import SubgroupEstimate

MOST_GROUPS_DRAWN = 30
_MOST_SIDE_BY_SIDE = 4
# Each figure's file name and title, and the themes whose key indicators it shows.
_FIGURES = (
    ("subgroups", "The main estimates", (Theme.USE, Theme.AWARENESS)),
    ("subgroup_rates", None, (Theme.TRANSITIONS, Theme.TESTS, Theme.STOP_REASONS)),
    ("subgroup_households", "Ownership, access and use", (Theme.HOUSEHOLDS,)),
    ("subgroup_scores", "Scores", (Theme.SCORES,)),
)
_TITLES = {Theme.TRANSITIONS: "awareness-transition rates", Theme.TESTS: "test results", Theme.STOP_REASONS: "reasons"}


@dataclass(frozen=True)
class GroupRow:
    by: str
    group: str
    estimates: dict[str, SubgroupEstimate]  # by indicator

    @property
    def name(self) -> str:
        return self.by.replace("_", " ").capitalize()

    @property
    def n(self) -> int:
        return max(estimate.n for estimate in self.estimates.values())

    @property
    def has_estimate(self) -> bool:
        return any(estimate.estimate is not None for estimate in self.estimates.values())


@dataclass(frozen=True)
class Panels:
    """A few indicators side by side, in every group."""

    name: str
    title: str
    indicators: Sequence[IndicatorEstimate]
    rows: list[GroupRow]


def panels_of(survey: SurveyResults) -> list[Panels]:
    estimated = {row.indicator for row in survey.subgroups if row.estimate is not None}
    found = []
    for name, title, themes in _FIGURES:
        key_indicators = survey.indicators.key_indicators().of_theme(*themes).values()
        shown = [indicator for indicator in key_indicators if indicator.indicator in estimated]
        for number, batch in enumerate(batched(shown, _MOST_SIDE_BY_SIDE), 1):
            file = name if number == 1 else f"{name}_{number}"
            found.append(Panels(file, title or _title_from_themes(batch), batch, _rows(survey.subgroups, batch)))
    return found


def _title_from_themes(indicators: Sequence[IndicatorEstimate]) -> str:
    return " and ".join(dict.fromkeys(_TITLES[indicator.theme] for indicator in indicators)).capitalize()


def _rows(subgroups: Sequence[SubgroupEstimate], indicators: Sequence[IndicatorEstimate]) -> list[GroupRow]:
    names = {indicator.indicator for indicator in indicators}
    by_group: dict[tuple[str, str], dict[str, SubgroupEstimate]] = defaultdict(dict)
    for row in subgroups:
        if row.indicator in names:
            by_group[row.by, row.group][row.indicator] = row
    rows = (GroupRow(by, group, estimates) for (by, group), estimates in by_group.items())
    return [row for row in rows if row.n]
