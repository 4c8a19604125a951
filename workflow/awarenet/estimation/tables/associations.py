"""The table of what goes with an outcome: shares by group, tests, and crude and adjusted odds ratios."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.design.regression import COLLINEAR, TOO_FEW, OddsRatio, odds_ratios, rao_scott
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.tables.regression_spec import Factor, RegressionSpec
from awarenet.estimation.tables.subgroups import SUPPRESSED_BELOW

_RATIOS = [f"{kind}{end}" for kind in ("odds_ratio", "adjusted") for end in ("", "_lower", "_upper")]
COLUMNS = ["factor", "level", "n", "share", "p_value", *_RATIOS, "note"]
_MOST_LEVELS = 40
_SMALL = f"Withheld, since fewer than {SUPPRESSED_BELOW} people are in this group or in the reference."
_ALL_ALIKE = "Everyone in this group or in the reference has the same outcome, so there is no finite odds ratio."
_NO_DIFFERENCE = "Everyone has the same outcome, so there is nothing to explain."
_NOBODY = "Nobody is in this group."
_ONE_CLUSTER = "This group or the reference lies in one cluster, which gives no interval or test."
_ONE_LEVEL = "There is nothing to compare it with."
Key = tuple[str, int]  # a factor, and a level's position or 0 for a number


@dataclass
class _Fit:
    ratios: dict[Key, OddsRatio] = field(default_factory=dict)
    notes: dict[Key, str] = field(default_factory=dict)
    references: set[Key] = field(default_factory=set)
    failure: str = ""
    n: int = 0


@dataclass(frozen=True)
class Associations:
    table: pd.DataFrame
    adjusted_for: list[str]
    adjusted_n: int


def associations(spec: RegressionSpec, design: Design) -> Associations:
    crude = {factor.name: _fit([factor], spec, design) for factor in spec.factors}
    # Factors join the adjusted model from the coarsest, so that of a site and its zone it is the site that is left out.
    joined: list[Factor] = []
    adjusted, left_out = _Fit(), {}
    for factor in sorted(spec.factors, key=lambda factor: len(factor.levels)):
        attempt = _fit([*joined, factor], spec, design) if factor.is_adjusted and crude[factor.name].ratios else None
        if attempt and not attempt.failure:
            joined, adjusted = [*joined, factor], attempt
        elif crude[factor.name].ratios:
            left_out[factor.name] = f"Not in the adjusted model. {attempt.failure if attempt else COLLINEAR}"
    lines = [
        line
        for f in spec.factors
        for line in _lines(f, spec, design, crude[f.name], adjusted, left_out.get(f.name, ""))
    ]
    names = {factor.name for factor in joined}
    return Associations(
        pd.DataFrame(lines, columns=COLUMNS), [f.name for f in spec.factors if f.name in names], adjusted.n
    )


def _fit(factors: Sequence[Factor], spec: RegressionSpec, design: Design) -> _Fit:
    """A level whose odds ratio cannot be had is left out with its people, so that the others can still be given."""
    fit, rows = _Fit(), np.flatnonzero(np.all([spec.known, *(factor.known for factor in factors)], axis=0))
    if any(len(factor.levels) > _MOST_LEVELS for factor in factors):
        return _Fit(failure=f"It has over {_MOST_LEVELS} groups, which is too many to compare.")
    if len(rows) and not np.ptp(spec.happened[rows].astype(np.int8)):
        return _Fit(failure=_NO_DIFFERENCE)
    terms: dict[Key, Array] = {}
    for factor in (factor for factor in factors if factor.levels):
        present = np.unique(factor.values[rows]).tolist()
        faults = {level: _fault(rows[factor.values[rows] == level], spec, design) for level in present}
        if len(present) < 2 or faults[present[0]]:
            return _Fit(failure=faults[present[0]] if len(present) > 1 else _ONE_LEVEL)
        fit.references.add((factor.name, present[0]))
        fit.notes |= {(factor.name, level): fault for level, fault in faults.items() if fault}
        rows = rows[np.isin(factor.values[rows], [level for level in present if not faults[level]])]
        terms |= {(factor.name, level): factor.values == level for level in present[1:] if not faults[level]}
    terms |= {(factor.name, 0): factor.values for factor in factors if not factor.levels}
    if not terms or not len(rows):
        return _Fit(notes=fit.notes, failure=_ONE_LEVEL)
    found = odds_ratios(
        np.column_stack([each[rows] for each in terms.values()]).astype(float),
        spec.happened[rows],
        design.subset(rows),
    )
    if isinstance(found, str):
        return _Fit(notes=fit.notes, failure=found)
    fit.ratios = {key: ratio for key, ratio in zip(terms, found, strict=True) if np.isfinite(ratio.se)}
    fit.notes |= dict.fromkeys(terms.keys() - fit.ratios.keys(), TOO_FEW)
    fit.n = len(rows)
    return fit


def _fault(rows: Array, spec: RegressionSpec, design: Design) -> str:
    if spec.happened[rows].all() or not spec.happened[rows].any():
        return _ALL_ALIKE
    return _ONE_CLUSTER if np.ptp(design.unit[rows]) == 0 else ""


def _lines(
    factor: Factor, spec: RegressionSpec, design: Design, crude: _Fit, adjusted: _Fit, left_out: str
) -> Iterator[dict[str, object]]:
    rows = np.flatnonzero(spec.known & factor.known)
    happened, weight = spec.happened[rows], design.weight[rows]
    if len(factor.levels) > _MOST_LEVELS or not len(rows):
        yield {"factor": factor.name, "n": len(rows), "note": crude.failure}
        return
    level = factor.values[rows] if factor.levels else np.zeros(len(rows), int)
    counts = np.bincount(level, minlength=len(factor.levels))
    if not factor.levels:
        p_value = crude.ratios[factor.name, 0].p_value if crude.ratios else np.nan
    elif _ONE_CLUSTER in (crude.failure, *crude.notes.values()):
        p_value = np.nan  # that group would seem to have no sampling error, and any difference would be significant
    else:
        p_value = rao_scott(np.unique(level, return_inverse=True)[1], happened, design.subset(rows))
    reference_is_small = bool(factor.levels) and counts[counts > 0][0] < SUPPRESSED_BELOW
    for position, label in enumerate(factor.levels or [f"per {factor.step}"]):
        key, n = (factor.name, position), int(counts[position])
        line: dict[str, object] = {"factor": factor.name, "level": label, "n": n, "p_value": p_value}
        if factor.levels and n >= SUPPRESSED_BELOW:
            line["share"] = np.average(happened[level == position], weights=weight[level == position])
        if not n or reference_is_small or (factor.levels and n < SUPPRESSED_BELOW):
            yield line | {"note": _SMALL if n else _NOBODY}
            continue
        for kind, fit in (("odds_ratio", crude), ("adjusted", adjusted)):
            if ratio := fit.ratios.get(key):
                line |= {kind: ratio.odds_ratio, f"{kind}_lower": ratio.lower, f"{kind}_upper": ratio.upper}
            elif key in fit.references:
                line[kind] = 1.0
        yield line | {"note": crude.notes.get(key) or crude.failure or adjusted.notes.get(key) or left_out}
