"""The endemic equilibria at one set of values, and any cycles around them."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from awarenet.arrays import Array
from awarenet.model.equilibria.balance import points_at, states_at
from awarenet.model.equilibria.continuation import Branch
from awarenet.model.equilibria.long_run import Cycle, is_same_cycle, long_run

_NUDGE = 1.02
_SEED = 1e-4  # the size of an otherwise empty state in an outbreak, as a share of the smallest that is filled


class Stability(StrEnum):
    """A neutral state is one that a small disturbance neither leaves nor returns to, as when immunity is permanent."""

    STABLE = "stable"
    NEUTRAL = "neutral"
    UNSTABLE = "unstable"

    @classmethod
    def of(cls, eigenvalues: Array) -> "Stability":
        growth = eigenvalues.real.max()
        if growth == 0:
            return cls.NEUTRAL
        return cls.STABLE if growth < 0 else cls.UNSTABLE


@dataclass
class EndemicStates:
    """`states` has a column for each equilibrium. `is_undecided` says that some solution never settled."""

    states: Array
    cycles: list[Cycle] = field(default_factory=list)
    is_undecided: bool = False


def endemic_states(branch: Branch) -> EndemicStates:
    """Take the equilibria on the first draw's branch. Solutions over time find what else attracts."""
    solver, values = branch.solver, branch.values
    found, system = EndemicStates(branch.equilibria[1]), solver.system
    if not branch.complete[0]:
        _add_state(found, branch.stable_state())
    growing = [(solver.steady_state.spectrum(state[:, None], values).real > 0).sum() for state in found.states.T]
    # A cycle grows out of a state that repels in two directions. One direction only makes a threshold.
    for state in found.states.T[np.array(growing) > 1]:
        nudged = state[:, None].copy()
        nudged[system.infected_people] *= _NUDGE
        _follow(found, branch, nudged)
    if solver.structure.burns_out(values)[0]:
        return found
    may_persist = not branch.r0[0] < 1 or not branch.complete[0]
    starts = solver.threshold.other_disease_free(values)
    # Infection may invade another disease-free state, whose endemic states lie on a branch of their own.
    starts = starts[:, solver.threshold.spectral_radius(starts, np.repeat(values, starts.shape[1], axis=1)) > 1]
    if may_persist and all(growing) and not found.cycles:
        starts = np.hstack([solver.threshold.disease_free(values), starts])
    for healthy in starts.T[..., None]:
        outbreak = branch.branch_point.outbreak(healthy)
        outbreak[solver.structure.shares] *= 1 - _SEED
        _follow(found, branch, np.where(outbreak > 0, outbreak, _SEED * min(outbreak[outbreak > 0].min(), 1)))
    return found


def _follow(found: EndemicStates, branch: Branch, start: Array) -> None:
    solver, values = branch.solver, branch.values
    for total in solver.structure.totals:
        total.resize(start, values)
    end = long_run(solver.system, start, values)
    found.is_undecided |= not end.has_settled
    if end.cycle and not any(is_same_cycle(end.cycle, other, tolerance=0.02) for other in found.cycles):
        found.cycles.append(end.cycle)
    if end.has_settled and not end.cycle:
        _add_state(found, np.where(end.mean > 1e-20, end.mean, 0), solver.system.infected_people)
    elif not branch.complete[0]:  # The mean of a cycle is near the equilibrium inside it.
        at_these_values = np.eye(len(start) + 1, 1, k=-len(start))
        inside = solver.on_plane(points_at(end.mean, np.zeros(1)), values, at_these_values, rounds=60)
        _add_state(found, states_at(inside), solver.system.infected_people)


def _add_state(found: EndemicStates, state: Array, infected: list[int] | slice = slice(None)) -> None:
    is_known = np.isclose(found.states, state, rtol=1e-4, atol=1e-12).all(axis=0).any()
    if np.isfinite(state).all() and state[infected].any() and not is_known:
        found.states = np.hstack([found.states, state])
