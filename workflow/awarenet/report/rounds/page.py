"""Write the tables, figures, page and Word file of one compared pair."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from awarenet.arrays import Ranged
from awarenet.caveats import Caveat
from awarenet.report import sample
from awarenet.report.figures.rounds import draw_before_and_after, draw_differences
from awarenet.report.figures.rows import Row
from awarenet.report.groups import MOST_GROUPS_DRAWN, restates_denominator
from awarenet.report.html import filled
from awarenet.report.rounds import answers, wording
from awarenet.report.rounds.changes import Change, Pair
from awarenet.report.rounds.differences import differences_between
from awarenet.report.word.manuscript import write_document
from awarenet.results.import_summary import ReadingRecord
from awarenet.results.indicators import Theme, Unit
from awarenet.results.study_tables import (
    CHANGES,
    CHANGES_BY_GROUP,
    DIFFERENCE_IN_DIFFERENCES,
    Arms,
    DifferenceInDifferences,
    GroupChange,
)
from awarenet.tables import write_text

_HEADLINE = ("b", "access", "ownership", "lives_with_net", "prevalence", "child_prevalence")
_MOST_HEADLINES = 7
_FEW_CLUSTERS = 10


@dataclass(frozen=True)
class Controlled:
    """The results of a pair that has a control group."""

    arms: Arms
    rows: dict[str, DifferenceInDifferences]  # by indicator

    @property
    def few_clusters(self) -> int | None:
        """The most clusters that the smaller group has for any indicator, if those are few."""
        most = max((row.clusters for row in self.rows.values()), default=_FEW_CLUSTERS)
        return most if most < _FEW_CLUSTERS else None


def write_pair(pair: Pair, readings: Sequence[ReadingRecord], controlled: Controlled | None) -> None:
    """`readings` are those of the two rounds, in order."""
    folder, headlines = pair.folder, _headlines(pair)
    CHANGES.write(folder, [change.comparison for change in pair.changes.values()])
    CHANGES_BY_GROUP.write(folder, pair.by_group)
    if controlled:
        DIFFERENCE_IN_DIFFERENCES.write(folder, controlled.rows.values())
    by_group = [(change, rows) for change in headlines if (rows := _groups_of(change, pair))]
    _draw(pair, by_group, controlled)
    rounds = list(zip((pair.before, pair.after), readings, strict=True))
    raised = {name for each, reading in rounds for name in (*reading.doubts, *each.statistics.doubts)}
    page = filled(
        folder / "report.html",
        "rounds.html",
        title=f"Before and after: {pair.before.provenance.title} and {pair.after.provenance.title}",
        pair=pair,
        rounds=rounds,
        warnings=differences_between(pair),
        questions=answers.questions_of(pair),
        not_compared=answers.not_compared(pair),
        headlines=headlines,
        by_group=by_group,
        controlled=controlled,
        caveats=[caveat.value for caveat in Caveat if caveat.name in raised],
        wording=wording,
        sample=sample,
    )
    write_document(folder / "report.docx", page)
    write_text(folder / "report.html", page)


def _headlines(pair: Pair) -> list[Change]:
    """The changes that the page opens with, and gives by group. The tables have them all."""
    by_name = {change.after.indicator: change for change in pair.key_changes}
    scores = [change for change in pair.key_changes if change.after.theme in (Theme.AWARENESS, Theme.SCORES)]
    return ([by_name[name] for name in _HEADLINE if name in by_name] + scores or pair.key_changes)[:_MOST_HEADLINES]


def _groups_of(change: Change, pair: Pair) -> list[GroupChange]:
    rows = [row for row in pair.by_group if row.indicator == change.after.indicator and row.difference is not None]
    sizes = Counter(row.by for row in rows)
    return [
        row for row in rows if sizes[row.by] <= MOST_GROUPS_DRAWN and not restates_denominator(row.by, change.after)
    ]


def _draw(pair: Pair, by_group: Sequence[tuple[Change, Sequence[GroupChange]]], controlled: Controlled | None) -> None:
    figures, later = pair.folder / "figures", pair.after
    shares = [change for change in pair.key_changes if change.after.unit is Unit.SHARE]
    if shares:
        draw_before_and_after(figures / "changes", shares)
    for change, rows in by_group[:1]:
        labels = [Row(later.label_of_answer(row.by, row.group), later.label_of(row.by)) for row in rows]
        ranges = [_ranged(row.difference, row.lower, row.upper) for row in rows]
        draw_differences(figures / "by_group", labels, ranges, change.after.unit, f"{change.title}: change")
    if controlled:
        found = [(each, row) for each in shares if (row := controlled.rows.get(each.after.indicator)) and row.se]
        if found:
            labels = [Row(change.title) for change, _ in found]
            ranges = [_ranged(row.estimate, row.lower, row.upper) for _, row in found]
            draw_differences(figures / "controlled", labels, ranges, Unit.SHARE, "Difference in differences")


def _ranged(central: float | None, lower: float | None, upper: float | None) -> Ranged:
    assert central is not None and lower is not None and upper is not None
    return Ranged(central, lower, upper)
