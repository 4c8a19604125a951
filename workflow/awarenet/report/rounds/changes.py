"""The change in each indicator between two rounds, overall and by group. The two samples count as independent."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from awarenet.arrays import Ranged, margins_of_difference
from awarenet.questionnaire.questions import Kind
from awarenet.report.indicators import reported_with_scores
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Theme, Topic
from awarenet.results.provenance import PROVENANCE, Provenance
from awarenet.results.study_tables import Comparison, GroupChange
from awarenet.results.survey_tables import Role, SubgroupEstimate, group_flag

_MAY_NOT_BE_REAL = "That change may not be real."


class Round(SurveyResults):
    @cached_property
    def provenance(self) -> Provenance:
        return PROVENANCE.read(self.path)

    @property
    def name(self) -> str:
        return self.path.name


@dataclass(frozen=True)
class Change:
    comparison: Comparison
    before: IndicatorEstimate
    after: IndicatorEstimate

    @property
    def denominator(self) -> str:
        old, new = self.before.population, self.after.population
        return old if old == new else f"{old} before, but {new} after"


@dataclass(frozen=True)
class QuestionChanges:
    """The change in each answer to one question, by the answer's label."""

    wording: str
    is_group: bool
    changes: dict[str, Change]


@dataclass(frozen=True)
class Pair:
    """`folder` is where the pair's own page is written."""

    before: Round
    after: Round
    folder: Path

    @cached_property
    def changes(self) -> dict[str, Change]:
        found = {}
        for name, old in self.before.indicators.items():
            new = self.after.indicators.get(name)
            if new and _is_the_same(old, new) and (comparison := self._compared(old, new)):
                found[name] = Change(comparison, old, new)
        return found

    def _compared(self, old: IndicatorEstimate, new: IndicatorEstimate) -> Comparison | None:
        if (change := difference_of(old, new)) is None:
            return None
        return Comparison(
            before=self.before.name,
            after=self.after.name,
            indicator=old.indicator,
            label=old.label,
            estimate_before=old.estimate,
            estimate_after=new.estimate,
            difference=change.central,
            se=math.hypot(old.se, new.se),
            lower=change.lower,
            upper=change.upper,
        )

    @cached_property
    def key_changes(self) -> list[Change]:
        """Those in the indicators and scores that either round's report states."""
        stated = {**reported_with_scores(self.before), **reported_with_scores(self.after)}
        return [self.changes[name] for name in stated if name in self.changes]

    @cached_property
    def questions(self) -> list[QuestionChanges]:
        found: dict[tuple[str, Role, Kind], QuestionChanges] = {}
        for row in self.after.answers:
            change = self.changes.get(row.indicator)
            is_a_mean = not row.answer and row.kind is not Kind.ONE  # That would repeat the share of its right answer.
            is_given = change is not None and bool(change.before.estimate or change.after.estimate)
            if change and (is_a_mean or (row.answer and is_given)):
                empty = QuestionChanges(row.wording, row.role is Role.GROUP, {})
                label = row.answer_as_asked or ("Mean" if row.kind is Kind.NUMBER else "Mean score, from 0 to 100%")
                found.setdefault((row.question, row.role, row.kind), empty).changes[label] = change
        return list(found.values())

    @cached_property
    def by_group(self) -> list[GroupChange]:
        """For the key indicators, in each group that both rounds have."""
        names = {change.before.indicator for change in self.key_changes}
        earlier = {(row.by, row.group, row.indicator): row for row in self.before.subgroups}
        pairs = ((earlier.get((new.by, new.group, new.indicator)), new) for new in self.after.subgroups)
        return [_in_a_group(old, new) for old, new in pairs if old and old.n and new.n and new.indicator in names]

    @property
    def not_compared(self) -> list[str]:
        """The key indicators and the questions that have no counterpart in the other round."""
        names = []
        for each in (self.before, self.after):
            names += [found.title for name, found in reported_with_scores(each).items() if name not in self.changes]
            compared = {row.question for row in each.answers if row.indicator in self.changes}
            names += [row.wording for row in each.answers if row.n and row.question not in compared]
        return list(dict.fromkeys(names))

    @property
    def warnings(self) -> list[str]:
        return [*self._measured_differently(), *self._designed_differently()]

    def _measured_differently(self) -> Iterator[str]:
        old, new = self.before.statistics, self.after.statistics
        for change in self.key_changes:
            name, title = change.after.indicator, change.after.title
            if change.after.topic is Topic.SCORE and old.scores[name].scoring != new.scores[name].scoring:
                yield f"The two do not score the same questions in the same way for “{title}”. {_MAY_NOT_BE_REAL}"
            elif change.before.title != title:
                yield f"The first round has “{change.before.title}” and the second “{title}”. {_MAY_NOT_BE_REAL}"
        if "b" in self.changes and old.use_measure != new.use_measure:
            yield f"The two rounds did not ask about net use in the same way. {_MAY_NOT_BE_REAL}"
        if old.prevalence and new.prevalence and old.prevalence.only_children != new.prevalence.only_children:
            yield f"The ages of those tested were {old.prevalence.ages} before, but {new.prevalence.ages} after."
        if any(change.before.denominator != change.after.denominator for change in self.key_changes):
            yield "Some indicators have different denominators in the two rounds, as the table shows."

    def _designed_differently(self) -> Iterator[str]:
        if self.before.statistics.design.weighted != self.after.statistics.design.weighted:
            yield "Only one of the two rounds is weighted, which by itself can make a difference."
        old, new = self.before.statistics.dates, self.after.statistics.dates
        if old and new and new.last < old.first:
            yield "The second round's records are dated before the first's. Check the order under “compare”."


def _is_the_same(old: IndicatorEstimate, new: IndicatorEstimate) -> bool:
    """One name can stand for different questions in two questionnaires, but not for different built-in indicators."""
    are_built_in = old.topic is new.topic is Topic.NETS and old.theme is not Theme.UNUSED_REASONS
    return are_built_in or old.label == new.label


def difference_of(
    old: IndicatorEstimate | SubgroupEstimate, new: IndicatorEstimate | SubgroupEstimate
) -> Ranged | None:
    """Returns None if either has no confidence interval."""
    earlier, later = _ranged(old), _ranged(new)
    if earlier is None or later is None:
        return None
    difference, (down, up) = later.central - earlier.central, margins_of_difference(later, earlier)
    return Ranged(difference, difference - down, difference + up)


def _ranged(found: IndicatorEstimate | SubgroupEstimate) -> Ranged | None:
    if found.estimate is None or found.lower is None or found.upper is None:
        return None
    return Ranged(found.estimate, found.lower, found.upper)


def _in_a_group(old: SubgroupEstimate, new: SubgroupEstimate) -> GroupChange:
    flag = group_flag(min(old.n, new.n), old.is_one_cluster or new.is_one_cluster)
    row = GroupChange(by=new.by, group=new.group, indicator=new.indicator, n_before=old.n, n_after=new.n, flag=flag)
    if (change := difference_of(old, new)) is None:
        return row
    return replace(
        row,
        estimate_before=old.estimate,
        estimate_after=new.estimate,
        difference=change.central,
        lower=change.lower,
        upper=change.upper,
    )
