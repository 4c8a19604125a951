"""The change in each indicator between two rounds, overall and by group. The two samples count as independent."""

import math
from collections import defaultdict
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
from awarenet.results.survey_tables import AnswerEstimate, Role, SubgroupEstimate, group_flag
from awarenet.text import words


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
    def title(self) -> str:
        """If only one round says that its nets are treated, the title does not."""
        return min(self.after.title, self.before.title, key=len)

    @property
    def denominator(self) -> str:
        old, new = self.before.population, self.after.population
        return old if old == new else f"{old} before, but {new} after"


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
            is_alike = new and _is_the_same(old, new) and name not in self._unlike_answers
            if new and is_alike and (comparison := self._compared(old, new)):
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
    def by_group(self) -> list[GroupChange]:
        """For the key indicators, in each group that both rounds have."""
        earlier = {(row.by, row.group, row.indicator): row for row in self.before.subgroups}
        pairs = ((earlier.get((new.by, new.group, new.indicator)), new) for new in self.after.subgroups)
        return [_in_a_group(old, new) for old, new in pairs if old and old.n and new.n and self._applies(new)]

    def _applies(self, row: SubgroupEstimate) -> bool:
        """The sex and age of a household's respondent are not those of its members."""
        change = self.changes.get(row.indicator)
        if change is None or change not in self.key_changes:
            return False
        return row.by not in ("sex", "age") or change.before.n_counts is change.after.n_counts

    @cached_property
    def _unlike_answers(self) -> set[str]:
        """The indicators of the questions that the two rounds worded or scored differently."""
        earlier = {row.indicator: row for row in self.before.answers}
        differently_scored = self._differently_scored()
        return {
            new.indicator
            for new in self.after.answers
            if (old := earlier.get(new.indicator))
            and (self.is_worded_differently(old, new) or (new.question, bool(new.answer)) in differently_scored)
        }

    def is_worded_differently(self, old: AnswerEstimate, new: AnswerEstimate) -> bool:
        """For a built-in field, whose label is the same whatever was asked."""
        earlier, later = self.before.statistics, self.after.statistics
        if new.role is not Role.FIELD:
            return False
        both_are_worded = new.question in earlier.own_wording and new.question in later.own_wording
        is_another_measure = new.question == "net_use" and earlier.use_measure != later.use_measure
        return is_another_measure or (both_are_worded and words(old.wording) != words(new.wording))

    def _differently_scored(self) -> set[tuple[str, bool]]:
        """Questions, each with True if its answers do not compare, as for bands, or with False if its mean does not."""
        old, new = self.before.statistics.scores, self.after.statistics.scores
        shared = old.keys() & new.keys()
        found = {
            (name, True)
            for name in shared
            if (old[name].bands, old[name].scoring) != (new[name].bands, new[name].scoring)
        }
        earlier, later = (_scoring_of(each) for each in (self.before, self.after))
        return found | {(name, False) for name in earlier.keys() & later.keys() if earlier[name] != later[name]}


def _scoring_of(survey: Round) -> dict[str, list[tuple[str, bool]]]:
    """For each question, the answers that earn its score, and whether it is reversed."""
    scoring = defaultdict(list)
    for row in survey.answers:
        if row.right or (row.kind is Kind.SCALE and row.answer):
            scoring[row.question].append((row.answer, row.reversed))
    return scoring


def _is_the_same(old: IndicatorEstimate, new: IndicatorEstimate) -> bool:
    """One name can stand for different questions in two questionnaires, or for the results of different tests."""
    if old.topic is new.topic is Topic.NETS and old.theme is not Theme.UNUSED_REASONS:
        return old.theme is not Theme.TESTS or old.title == new.title
    return old.label == new.label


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
