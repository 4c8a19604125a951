"""The change in an intervention group minus the change in a control group, between two independent rounds.

Within a round, the gap between the two groups is one formula in weighted totals. Its standard error therefore allows
for the design, and for clusters that hold people of both groups.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtr, stdtrit

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.estimation.design.families import Family
from awarenet.estimation.design.linearisation import Estimator, Totals, estimate
from awarenet.estimation.indicators.groups import Grouping
from awarenet.estimation.statistics import Statistics
from awarenet.results.study_tables import Arms, DifferenceInDifferences
from awarenet.results.survey_tables import SUPPRESSED_BELOW
from awarenet.text import spelling

_CONTROL, _INTERVENTION, _NEITHER = range(3)
_ARMS = (_CONTROL, _INTERVENTION)
_TOO_FEW = f"Withheld, because a group has n under {SUPPRESSED_BELOW} in one round."
_ONE_CLUSTER = "There is no interval, because a group lies in one cluster."
_NO_VARIATION = "There is no interval, because the answers do not vary within the groups."


@dataclass(frozen=True)
class _Gap:
    """One round. `n` and `clusters` are the fewest that either group has."""

    control: float
    intervention: float
    se: float
    df: int
    n: int
    clusters: int


def arms_of(rounds: dict[str, Statistics], by: str, control: Sequence[str], place: str) -> Arms:
    """`rounds` is keyed by the surveys' names, and `place` is where the settings name the control group."""
    wanted, found, others = set(map(spelling, control)), dict[str, str](), dict[str, str]()
    of_each_round = []
    for name, statistics in rounds.items():
        grouping = _grouping(statistics, by)
        if grouping is None:
            known = [each.name for each in statistics.groupings]
            hint = f"{suggest(by, known)} A question needs" if known else "Each respondent's group needs"
            hint += " to be listed under `groups` in the questionnaire."
            raise InputError(place, f"the survey '{name}' has no grouping '{by}'.", hint)
        labels = [grouping.labels[i] for i in np.unique(grouping.positions) if i >= 0]
        controls = {spelling(label): label for label in labels if spelling(label) in wanted}
        if not controls:
            raise InputError(place, f"nobody in '{name}' is in the group '{control[0]}'.", suggest(control[0], labels))
        if len(controls) == len(labels):
            cause = f"everyone in '{name}' is in the control group."
            raise InputError(place, cause, "Name only the groups that had no intervention.")
        of_each_round.append(set(map(spelling, labels)))
        found |= controls
        others |= {spelling(label): label for label in labels if spelling(label) not in wanted}
    if unknown := [label for label in control if spelling(label) not in found]:
        cause = f"neither survey has the group '{unknown[0]}'."
        raise InputError(place, cause, suggest(unknown[0], [*found.values(), *others.values()]))
    in_both = set.intersection(*of_each_round)
    in_one_round = [label for spelt, label in (found | others).items() if spelt not in in_both]
    return Arms(by, list(found.values()), list(others.values()), in_one_round)


def _grouping(statistics: Statistics, by: str) -> Grouping | None:
    return next((grouping for grouping in statistics.groupings if grouping.name == by), None)


def differences_in_differences(
    before: Statistics, after: Statistics, arms: Arms, indicators: Sequence[str]
) -> Iterator[DifferenceInDifferences]:
    """Each indicator must be in both rounds. One that does not apply to both groups has no row."""
    earlier, later = _Round(before, arms), _Round(after, arms)
    for name in indicators:
        old, new = earlier.gap(name), later.gap(name)
        if old and new:
            yield _difference(name, old, new)


def _difference(name: str, old: _Gap, new: _Gap) -> DifferenceInDifferences:
    row = DifferenceInDifferences(indicator=name, n=min(old.n, new.n), clusters=min(old.clusters, new.clusters))
    if row.n < SUPPRESSED_BELOW:
        return replace(row, note=_TOO_FEW)
    value = (new.intervention - old.intervention) - (new.control - old.control)
    row = replace(
        row,
        control_before=old.control,
        control_after=new.control,
        intervention_before=old.intervention,
        intervention_after=new.intervention,
        estimate=value,
    )
    se, df = math.hypot(old.se, new.se), old.df + new.df
    if row.clusters < 2 or not se:
        return replace(row, note=_ONE_CLUSTER if row.clusters < 2 else _NO_VARIATION)
    margin, p_value = stdtrit(df, 0.975) * se, 2 * stdtr(df, -abs(value) / se)
    return replace(row, se=se, lower=value - margin, upper=value + margin, p_value=p_value, df=df)


class _Round:
    def __init__(self, statistics: Statistics, arms: Arms) -> None:
        grouping = _grouping(statistics, arms.by)
        assert grouping is not None
        control = set(map(spelling, arms.control))
        of_label = [_CONTROL if spelling(label) in control else _INTERVENTION for label in grouping.labels]
        self._statistics, self._by = statistics, arms.by
        self._arm = np.array([*of_label, _NEITHER])[np.maximum(grouping.positions, -1)]

    def gap(self, name: str) -> _Gap | None:
        family, design = self._statistics.families[name], self._statistics.design
        if family.name == self._by:
            return None
        estimator = self._statistics.indicators[name].estimator
        by_arm = self._by_arm(family, estimator)
        cells = by_arm.cells(design)
        each = [estimate(_in_arm(estimator, arm), by_arm.columns, cells) for arm in _ARMS]
        gap = estimate(_gap_between_arms(estimator), by_arm.columns, cells)
        if gap is None or each[_CONTROL] is None or each[_INTERVENTION] is None:
            return None
        control, intervention = filter(None, each)
        clusters = min(cells.units(by_arm.columns[_column(estimator.base, arm)][cells.pattern] > 0) for arm in _ARMS)
        # A group in few clusters has an uncertain variance, however many clusters the other group has.
        df = max(min(gap.df, clusters - 1), 1)
        return _Gap(control.estimate, intervention.estimate, gap.se, df, min(control.n, intervention.n), clusters)

    def _by_arm(self, family: Family, estimator: Estimator) -> Family:
        """The family with each pattern split by arm, and with a copy of each column for each arm."""
        arm_of_row = self._arm if family.owners is None else self._arm[family.owners]
        sides = _NEITHER + 1
        columns = {
            _column(name, arm): np.kron(family.columns[name].astype(float), np.arange(sides) == arm)
            for name in {*estimator.uses, estimator.base}
            for arm in _ARMS
        }
        columns[estimator.base] = np.sum([columns[_column(estimator.base, arm)] for arm in _ARMS], axis=0)
        return replace(family, columns=columns, pattern=family.pattern.astype(np.int64) * sides + arm_of_row)


def _column(name: str, arm: int) -> str:
    return f"{arm}: {name}"


def _in_arm(estimator: Estimator, arm: int) -> Estimator:
    def formula(totals: Totals) -> Array:
        return estimator.formula({name: totals[_column(name, arm)] for name in estimator.uses})

    uses = tuple(_column(name, arm) for name in estimator.uses)
    return Estimator(formula, uses, _column(estimator.base, arm), -np.inf, np.inf, is_proportion=False)


def _gap_between_arms(estimator: Estimator) -> Estimator:
    control, intervention = (_in_arm(estimator, arm) for arm in _ARMS)
    return replace(
        control,
        formula=lambda totals: intervention.formula(totals) - control.formula(totals),
        uses=(*control.uses, *intervention.uses),
        base=estimator.base,
    )
