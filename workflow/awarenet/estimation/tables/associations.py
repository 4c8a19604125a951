"""The table of what goes with an outcome: shares by group, tests, and crude and adjusted odds ratios."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.regression import COLLINEAR, TOO_FEW, odds_ratios, rao_scott
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.tables.regression_spec import Factor, RegressionSpec
from awarenet.results.statistics import OddsRatio
from awarenet.results.survey_tables import SUPPRESSED_BELOW, Association

_MOST_LEVELS = 40
_SMALL = f"Withheld, since fewer than {SUPPRESSED_BELOW} are in this group."
_ALL_ALIKE = "Everyone in this group or in the reference has the same outcome, so there is no finite odds ratio."
_NO_DIFFERENCE = "Everyone has the same outcome, so there is nothing to explain."
_NOBODY = "Nobody is in this group."
_ONE_CLUSTER = "This group or the reference lies in one cluster, which gives no interval or test."
_ONE_LEVEL = "There is nothing to compare it with."

Term = tuple[str, int]  # a factor's name, and a level's position or 0 for a number


@dataclass
class _Fit:
    """One logistic regression. `notes` says why a term has no odds ratio, and `failure` why none has."""

    ratios: dict[Term, OddsRatio] = field(default_factory=dict)
    notes: dict[Term, str] = field(default_factory=dict)
    references: set[Term] = field(default_factory=set)
    failure: str | None = None
    n: int = 0

    def ratio_and_interval(self, term: Term) -> tuple[float | None, float | None, float | None]:
        if ratio := self.ratios.get(term):
            return ratio.odds_ratio, ratio.lower, ratio.upper
        return 1.0 if term in self.references else None, None, None


@dataclass(frozen=True)
class Associations:
    rows: list[Association]
    adjusted_for: list[str]
    adjusted_n: int


def associations(spec: RegressionSpec, design: Design) -> Associations:
    crude = {factor.name: _fit([factor], spec, design) for factor in spec.factors}
    joined: list[Factor] = []
    adjusted, left_out = _Fit(), {}
    # Factors join the adjusted model from the coarsest, so that of a site and its zone it is the site that is left out.
    for factor in sorted(spec.factors, key=lambda factor: len(factor.levels)):
        if not crude[factor.name].ratios:
            continue
        attempt = _fit([*joined, factor], spec, design) if factor.is_adjusted else _Fit(failure=COLLINEAR)
        if attempt.failure:
            left_out[factor.name] = f"Not in the adjusted model. {attempt.failure}"
        else:
            joined, adjusted = [*joined, factor], attempt
    rows: list[Association] = []
    for factor in spec.factors:
        rows += _rows_of(factor, spec, design, crude[factor.name], adjusted, left_out.get(factor.name))
    names = {factor.name for factor in joined}
    return Associations(rows, [factor.name for factor in spec.factors if factor.name in names], adjusted.n)


def _fit(factors: Sequence[Factor], spec: RegressionSpec, design: Design) -> _Fit:
    """A level that can have no odds ratio is left out with its people, so that the others can still be given."""
    if any(len(factor.levels) > _MOST_LEVELS for factor in factors):
        return _Fit(failure=f"It has over {_MOST_LEVELS} groups, which is too many to compare.")
    rows = np.flatnonzero(np.all([spec.known, *(factor.known for factor in factors)], axis=0))
    if len(rows) and _all_alike(spec.happened[rows]):
        return _Fit(failure=_NO_DIFFERENCE)

    fit = _Fit()
    terms: dict[Term, Array] = {}
    for factor in (factor for factor in factors if factor.levels):
        faults = _faults_by_level(factor, rows, spec, design)
        if len(faults) < 2:
            return _Fit(failure=_ONE_LEVEL)
        reference = _reference(factor, spec) if _reference(factor, spec) in faults else min(faults)
        if faults[reference]:
            return _Fit(failure=faults[reference])
        usable = [level for level, fault in faults.items() if fault is None]
        fit.references.add((factor.name, reference))
        fit.notes |= {(factor.name, level): fault for level, fault in faults.items() if fault}
        terms |= {(factor.name, level): factor.values == level for level in usable if level != reference}
        rows = rows[np.isin(factor.values[rows], usable)]
    terms |= {(factor.name, 0): factor.values for factor in factors if not factor.levels}
    return _with_odds_ratios(fit, terms, rows, spec, design)


def _reference(factor: Factor, spec: RegressionSpec) -> int:
    """The first group that is large enough to be shown, or else the first that anyone is in."""
    counts = np.bincount(factor.values[spec.known & factor.known], minlength=1)
    return int(np.argmax(counts >= SUPPRESSED_BELOW if counts.max() >= SUPPRESSED_BELOW else counts > 0))


def _with_odds_ratios(fit: _Fit, terms: dict[Term, Array], rows: Array, spec: RegressionSpec, design: Design) -> _Fit:
    if not terms or not len(rows):
        return _Fit(notes=fit.notes, failure=_ONE_LEVEL)
    columns = np.column_stack([values[rows] for values in terms.values()]).astype(float)
    found = odds_ratios(columns, spec.happened[rows], design.subset(rows))
    if isinstance(found, str):
        return _Fit(notes=fit.notes, failure=found)
    ratios = {term: ratio for term, ratio in zip(terms, found, strict=True) if np.isfinite(ratio.se)}
    notes = fit.notes | dict.fromkeys(terms.keys() - ratios.keys(), TOO_FEW)
    return _Fit(ratios, notes, fit.references, n=len(rows))


def _all_alike(outcomes: Array) -> bool:
    return bool(outcomes.all() or not outcomes.any())


def _faults_by_level(factor: Factor, rows: Array, spec: RegressionSpec, design: Design) -> dict[int, str | None]:
    """For each level that these rows have, in order, why it can have no odds ratio, or None if it can."""

    def fault(members: Array) -> str | None:
        if _all_alike(spec.happened[members]):
            return _ALL_ALIKE
        return _ONE_CLUSTER if np.ptp(design.unit[members]) == 0 else None

    levels = factor.values[rows]
    return {level: fault(rows[levels == level]) for level in np.unique(levels).tolist()}


def _p_value(factor: Factor, rows: Array, spec: RegressionSpec, design: Design, crude: _Fit) -> float | None:
    if not factor.levels:
        return crude.ratios[factor.name, 0].p_value if crude.ratios else None
    if _ONE_CLUSTER in (crude.failure, *crude.notes.values()):
        return None  # That group would seem to have no sampling error, and any difference would be significant.
    levels_from_zero = np.unique(factor.values[rows], return_inverse=True)[1]
    return rao_scott(levels_from_zero, spec.happened[rows], design.subset(rows))


def _rows_of(
    factor: Factor, spec: RegressionSpec, design: Design, crude: _Fit, adjusted: _Fit, left_out: str | None
) -> Iterator[Association]:
    rows = np.flatnonzero(spec.known & factor.known)
    if len(factor.levels) > _MOST_LEVELS or not len(rows):
        yield Association(factor=factor.name, n=len(rows), note=crude.failure or "")
        return
    p_value = _p_value(factor, rows, spec, design, crude)

    def row(position: int, level: str, n: int, share: float | None = None, withheld: str | None = None) -> Association:
        if withheld:
            return Association(factor=factor.name, level=level, n=n, share=share, p_value=p_value, note=withheld)
        term = factor.name, position
        crude_ratio, crude_lower, crude_upper = crude.ratio_and_interval(term)
        adjusted_ratio, adjusted_lower, adjusted_upper = adjusted.ratio_and_interval(term)
        return Association(
            factor=factor.name,
            level=level,
            n=n,
            share=share,
            p_value=p_value,
            odds_ratio=crude_ratio,
            odds_ratio_lower=crude_lower,
            odds_ratio_upper=crude_upper,
            adjusted=adjusted_ratio,
            adjusted_lower=adjusted_lower,
            adjusted_upper=adjusted_upper,
            note=crude.notes.get(term) or crude.failure or adjusted.notes.get(term) or left_out or "",
        )

    if not factor.levels:
        yield row(0, f"per {factor.step}", len(rows))
        return
    for position, level in enumerate(factor.levels):
        members = rows[factor.values[rows] == position]
        if len(members) < SUPPRESSED_BELOW:
            yield row(position, level, len(members), withheld=_SMALL if len(members) else _NOBODY)
        else:
            share = np.average(spec.happened[members], weights=design.weight[members])
            yield replace(row(position, level, len(members), share), with_outcome=int(spec.happened[members].sum()))
