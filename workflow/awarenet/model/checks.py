"""Checks of a model's own structure: a single disease-free state, non-negative states, bounded totals."""

from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array, stream
from awarenet.model.kernel import matrices
from awarenet.model.system import System
from awarenet.model.threshold import Threshold

_TRIALS = 400


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


def has_one_disease_free_state(threshold: Threshold, values: Array) -> bool:
    """The same state is reached from far below and far above, and it is isolated and attracting."""
    system = threshold.system
    low, high = (threshold.disease_free(values, guess) for guess in (1e-2, 1e9))
    if not (np.isfinite(low).all() and np.allclose(low, high, rtol=1e-6, atol=1e-9 * low.max())):
        return False
    jacobian = matrices(system.jacobian(low, values), len(low))[0]
    if not np.isfinite(jacobian).all():
        return False
    others = [i for i in range(len(low)) if i not in system.carriers]
    rates = np.linalg.eigvals(jacobian[np.ix_(others, others)]).real
    return bool(rates.max() < -1e-13 * np.abs(rates).max())


def structural_checks(system: System, values: Array) -> list[Check]:
    """Both properties are tried at seeded random states, whose sizes span nine orders of magnitude."""
    states = 10 ** stream(0, "model checks").uniform(-2, 7, (len(system.x), _TRIALS))
    values = np.repeat(values, _TRIALS, axis=1)
    return [
        _non_negative(system, states, values),
        _bounded(system, states, values, "people", system.people),
        _bounded(system, states, values, "mosquitoes", system.mosquitoes),
    ]


def _non_negative(system: System, states: Array, values: Array) -> Check:
    name = "States stay non-negative"
    for i, state in enumerate(system.states):
        emptied = states.copy()
        emptied[i] = 0
        rates = system.flows(emptied, values)
        draining = (system.leaves[i] - system.enters[i])[:, None] * rates
        if (draining.sum(axis=0) > 1e-9 * np.abs(draining).sum(axis=0)).any():
            place = system.document.place("flows", int(np.nan_to_num(draining).max(axis=1).argmax()))
            return Check(name, False, f"{place}: this flow drains {state} at zero. Multiply its rate by {state}.")
    return Check(name, True, "No empty state can lose anything.")


def _bounded(system: System, states: Array, values: Array, group: str, rows: list[int]) -> Check:
    name = f"The total of {group} is bounded"
    crowded = states.copy()
    crowded[rows] *= 1e20
    net = (system.enters - system.leaves)[rows].sum(axis=0)
    if (net @ system.flows(crowded, values) < 0).all():
        return Check(name, True, "A very large population always shrinks.")
    return Check(name, False, f"A very large number of {group} need not shrink. Give every state a way out.")
