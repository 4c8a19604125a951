"""Which key indicators the figures and tables by group show together."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from awarenet.report.indicators import reported_with_scores
from awarenet.report.questions import batched
from awarenet.report.results import SurveyResults
from awarenet.report.sentences import denominators_in_words
from awarenet.results.indicators import IndicatorEstimate, Theme
from awarenet.results.survey_tables import SubgroupEstimate

MOST_GROUPS_DRAWN = 30
_MOST_SIDE_BY_SIDE = 3
# Each figure's file name and title, and the themes whose key indicators it shows.
_FIGURES = (
    ("subgroups", "Having and using nets", (Theme.USE,)),
    ("subgroup_rates", None, (Theme.TESTS, Theme.TRANSITIONS, Theme.STOP_REASONS)),
    ("subgroup_households", "Nets in households", (Theme.HOUSEHOLDS,)),
    ("subgroup_scores", "Scores", (Theme.AWARENESS, Theme.SCORES)),
)
_TITLES = {Theme.TRANSITIONS: "awareness-transition rates", Theme.TESTS: "test results", Theme.STOP_REASONS: "reasons"}


@dataclass(frozen=True)
class GroupRow:
    by: str
    group: str
    heading: str  # what a reader calls the grouping
    label: str  # and the group
    estimates: dict[str, SubgroupEstimate]  # by indicator


@dataclass(frozen=True)
class Panels:
    """A few indicators side by side, in every group."""

    name: str
    title: str
    indicators: Sequence[IndicatorEstimate]
    rows: list[GroupRow]

    @property
    def cells(self) -> list[SubgroupEstimate]:
        return [estimate for row in self.rows for estimate in row.estimates.values()]

    @property
    def rows_drawn(self) -> list[GroupRow]:
        sizes = Counter(row.by for row in self.rows)
        return [row for row in self.rows if sizes[row.by] <= MOST_GROUPS_DRAWN]

    @property
    def denominators(self) -> str:
        """A sentence for a caption."""
        return denominators_in_words({each.title: each.population for each in self.indicators}, "group")


def panels_of(survey: SurveyResults) -> list[Panels]:
    found, key_indicators = [], reported_with_scores(survey)
    estimated = {
        row.indicator
        for row in survey.subgroups
        if row.estimate is not None
        and row.indicator in key_indicators
        and not restates_denominator(row.by, key_indicators[row.indicator])
    }
    for name, title, themes in _FIGURES:
        shown = [each for each in key_indicators.of_theme(*themes).values() if each.indicator in estimated]
        for number, batch in enumerate(batched(shown, _MOST_SIDE_BY_SIDE), 1):
            file = name if number == 1 else f"{name}_{number}"
            if rows := group_rows(survey, batch):
                found.append(Panels(file, title or _title_from_themes(batch), batch, rows))
    return found


def _title_from_themes(indicators: Sequence[IndicatorEstimate]) -> str:
    return " and ".join(dict.fromkeys(_TITLES[indicator.theme] for indicator in indicators)).capitalize()


def group_rows(survey: SurveyResults, indicators: Sequence[IndicatorEstimate]) -> list[GroupRow]:
    """The groups that have an estimate of any of these indicators."""
    by_name = {indicator.indicator: indicator for indicator in indicators}
    by_group: dict[tuple[str, str], dict[str, SubgroupEstimate]] = defaultdict(dict)
    for row in survey.subgroups:
        if row.indicator in by_name and row.n and not restates_denominator(row.by, by_name[row.indicator]):
            by_group[row.by, row.group][row.indicator] = row
    return [
        GroupRow(by, group, survey.label_of(by), survey.label_of_answer(by, group), estimates)
        for (by, group), estimates in by_group.items()
        if any(each.estimate is not None for each in estimates.values())
    ]


def restates_denominator(by: str, indicator: IndicatorEstimate) -> bool:
    """Children under five are one age group, and pregnant women one sex."""
    return (by == "age" and indicator.denominator.startswith("children under five")) or (
        by == "sex" and indicator.indicator == "use_pregnant"
    )


def withheld_groups(survey: SurveyResults) -> int:
    """How many groups are too small for any estimate."""
    with_rows = {(row.by, row.group) for row in survey.subgroups if row.n}
    return len(with_rows - {(row.by, row.group) for row in survey.subgroups if row.estimate is not None})
