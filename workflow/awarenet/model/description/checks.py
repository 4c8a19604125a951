"""Checks of a model's own structure: a single disease-free state, non-negative states, bounded totals."""

from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array, stream
from awarenet.model.definition.spec import POPULATIONS
from awarenet.model.definition.system import System
from awarenet.model.equilibria.next_generation import Threshold

_TRIALS = 400


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


def structural_checks(threshold: Threshold, values: Array) -> list[Check]:
    """Run the checks. Signs and bounds are tested at seeded random states that span nine orders of magnitude."""
    system, rng = threshold.system, stream(0, "model checks")
    states, days = 10 ** rng.uniform(-2, 7, (len(system.x), _TRIALS)), rng.uniform(0, 3650, _TRIALS)
    totals = threshold.structure.declared_totals
    for total in totals:
        total.resize(states, values)
    states, repeated = system.clocked(states, days), np.repeat(values, _TRIALS, axis=1)
    checks = [_non_negative(threshold, states, repeated)]
    for group in (group for group in POPULATIONS if getattr(system, group)):
        name = f"The total of {group} is bounded"
        free = [i for i in getattr(system, group) if not any(i in total.rows for total in totals)]
        if not free:
            checks.append(Check(name, True, "The flows keep it constant."))
        elif _shrinks_when_large(system, states, repeated, free):
            checks.append(Check(name, True, "A very large population always shrinks."))
        else:
            checks.append(
                Check(name, False, f"A very large number of {group} need not shrink. Give every state a way out.")
            )
    return checks + _one_disease_free_state(threshold, values)


def _one_disease_free_state(threshold: Threshold, values: Array) -> list[Check]:
    """Return a failed check if another disease-free state attracts, and otherwise no check."""
    system, usual, others = threshold.system, threshold.disease_free(values), threshold.other_disease_free(values)
    if not others.size:
        return []
    r0 = threshold.spectral_radius(others, np.repeat(values, others.shape[1], axis=1))
    start = int(np.nan_to_num(r0).argmax())
    row = int(np.abs(others[:, start] - usual[:, 0]).argmax())
    there = "" if system.timed or np.isnan(r0[start]) else f" and R0 would be {r0[start]:.3g}"
    detail = (
        f"From other starts the model converges to another disease-free state, in which {system.states[row]} is "
        f"{others[row, start]:.6g}{there}. The R0 given is that of the one in which it is {usual[row, 0]:.6g}."
    )
    return [Check("One disease-free state attracts", False, detail)]


def _non_negative(threshold: Threshold, states: Array, values: Array) -> Check:
    system, name = threshold.system, "States stay non-negative"
    constants = system.flows.constants(values)
    for i, state in enumerate(system.states):
        emptied = states.copy()
        emptied[i] = 0
        with np.errstate(all="ignore"):
            for total in threshold.structure.declared_totals:
                total.resize(emptied, values)
            draining = -system.change[i, :, None] * system.flows.evaluate(emptied, constants)
        # A logistic inflow turns negative past its capacity, but a solution that starts below that stays there.
        logistic = [k for k in threshold.structure.reversible if system.enters[i, k]]
        draining[logistic] = np.minimum(draining[logistic], 0)
        if (draining.sum(axis=0) > 1e-9 * np.abs(draining).sum(axis=0)).any():
            place = system.document.place("flows", int(np.nan_to_num(draining).max(axis=1).argmax()))
            return Check(name, False, f"{place}: this flow drains {state} at zero. Multiply its rate by {state}.")
    return Check(name, True, "No empty state can lose anything.")


def _shrinks_when_large(system: System, states: Array, values: Array, rows: list[int]) -> bool:
    crowded = states.copy()
    crowded[rows] *= 1e20
    return bool((system.change[rows].sum(axis=0) @ system.flows(crowded, values) < 0).all())
