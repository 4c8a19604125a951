"""Checks of a model's own structure: a single disease-free state, non-negative states, bounded totals."""

from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array, stream
from awarenet.model.system import System
from awarenet.model.threshold import Threshold

_TRIALS = 400


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


def structural_checks(threshold: Threshold, values: Array) -> list[Check]:
    """Signs and bounds are tried at seeded random states, whose sizes span nine orders of magnitude."""
    system, rng = threshold.system, stream(0, "model checks")
    states, days = 10 ** rng.uniform(-2, 7, (len(system.x), _TRIALS)), rng.uniform(0, 3650, _TRIALS)
    held = {total.group: total for total in threshold.structure.totals}
    for total in held.values():
        states[total.rows] *= total.size(values) / states[total.rows].sum(axis=0)
    states, repeated = system.clocked(states, days), np.repeat(values, _TRIALS, axis=1)
    checks = [_non_negative(threshold, states, repeated)]
    for group in ("people", "mosquitoes"):
        name = f"The total of {group} is bounded"
        constant = Check(name, True, "The flows keep it constant.")
        checks.append(constant if group in held else _bounded(system, states, repeated, group, name))
    return checks + _one_disease_free_state(threshold, values)


def _one_disease_free_state(threshold: Threshold, values: Array) -> list[Check]:
    """Said only when it fails."""
    usual, from_few = threshold.disease_free(values), threshold.settled_from(1e-2, values)
    if np.isnan(usual + from_few).any() or np.allclose(usual, from_few, rtol=1e-6, atol=1e-9 * usual.max()):
        return []
    detail = "From very small numbers the model settles to another disease-free state. R0 is that of the larger."
    return [Check("One disease-free state attracts", False, detail)]


def _non_negative(threshold: Threshold, states: Array, values: Array) -> Check:
    system, name = threshold.system, "States stay non-negative"
    constants = system.flows.constants(values)
    for i, state in enumerate(system.states):
        emptied = states.copy()
        emptied[i] = 0
        with np.errstate(all="ignore"):
            draining = -system.change[i, :, None] * system.flows.evaluate(emptied, constants)
        # A logistic inflow turns negative past its capacity, but a solution that starts below that stays there.
        logistic = [k for k in threshold.structure.reversible if system.enters[i, k]]
        draining[logistic] = np.minimum(draining[logistic], 0)
        if (draining.sum(axis=0) > 1e-9 * np.abs(draining).sum(axis=0)).any():
            place = system.document.place("flows", int(np.nan_to_num(draining).max(axis=1).argmax()))
            return Check(name, False, f"{place}: this flow drains {state} at zero. Multiply its rate by {state}.")
    return Check(name, True, "No empty state can lose anything.")


def _bounded(system: System, states: Array, values: Array, group: str, name: str) -> Check:
    crowded, rows = states.copy(), getattr(system, group)
    crowded[rows] *= 1e20
    if (system.change[rows].sum(axis=0) @ system.flows(crowded, values) < 0).all():
        return Check(name, True, "A very large population always shrinks.")
    return Check(name, False, f"A very large number of {group} need not shrink. Give every state a way out.")
