"""The start of a branch of endemic equilibria: at R0 = 1, or far below that if infection is imported."""

from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import STEP
from awarenet.model.equilibria.balance import TINY_INFLOW, EndemicSolver, points_at

_FAR_BELOW = 12.0  # how far below the threshold, in scale, a branch with imported infection begins
_OUTBREAK = 0.05
# The share of people infected at a branch's first point. The larger is for rates in which rounding hides the smaller.
FIRST_SHARE, _FIRST_SHARE_IF_ROUNDED = 1e-11, 1e-5


class BranchPoint:
    def __init__(self, solver: EndemicSolver, values: Array) -> None:
        self.solver, self.values = solver, values
        self.threshold, self.system = solver.threshold, solver.system

    @cached_property
    def scale(self) -> Array:
        """The log factor at which R0 is 1, by the secant method. Its first step is exact for most models."""
        scale, slope = np.zeros(self.values.shape[1]), np.full(self.values.shape[1], 0.5)
        with np.errstate(all="ignore"):
            residual = np.log(self.solver.r0(self.values, scale))
            for _ in range(40):
                if not len(draws := np.flatnonzero((np.abs(residual) > 1e-13) & np.isfinite(residual))):
                    break
                step = -residual[draws] / slope[draws]
                scale[draws] += step
                new = np.log(self.solver.r0(self.values[:, draws], scale[draws]))
                slope[draws], residual[draws] = np.clip((new - residual[draws]) / step, 0.02, 2), new
        return np.where(np.abs(residual) < 1e-9, scale, np.nan)

    def seeded(self, share: float | Array) -> Array:
        """Return points at the threshold with this share of people infected, spread along the leading eigenvector."""
        system, absent = self.system, self.threshold.structure.absent
        values, boost = self.solver.scaled(self.values, self.scale)
        healthy = self.threshold.disease_free(values)
        jacobian = self.solver.steady_state.linearised(healthy, values, self.solver.steady_state.everything, boost)[1]
        invasion = np.zeros(healthy.shape)
        invasion[absent] = _leading_direction(jacobian[:, absent][:, :, absent])
        few = share * healthy[system.people].sum(axis=0)
        with np.errstate(all="ignore"):
            invasion *= few / invasion[system.infected_people].sum(axis=0)
            populated = self.threshold.structure.populated
            # An empty state that infection feeds starts small. One that can only grow from itself stays empty.
            is_fed = system.drift(healthy + invasion, values)[populated] > 0
            healthy[populated] = np.where(healthy[populated] > 0, healthy[populated], few * is_fed)
            return points_at(healthy + invasion, self.scale)

    def first_points(self) -> tuple[Array, Array]:
        """Return two neighbouring equilibria at the start of each draw's branch."""
        infected, along_scale = np.zeros((2, len(self.system.x) + 1, self.values.shape[1]))
        guess = self.seeded(FIRST_SHARE)
        if (rounded := self._lost_in_rounding(guess)).any():
            guess = self.seeded(np.where(rounded, _FIRST_SHARE_IF_ROUNDED, FIRST_SHARE))
        rows = np.array(self.system.infected_people)
        largest = rows[np.nan_to_num(guess[rows]).argmax(axis=0)]
        infected[largest, range(infected.shape[1])] = 1
        along_scale[-1] = 1
        imported = self.threshold.imported(self.values)
        if len(draws := np.flatnonzero(imported)):
            low = np.fmin(self.scale[draws], 0) - _FAR_BELOW
            guess[:, draws] = points_at(self.after_an_outbreak(draws, low), low)
        normal = np.where(imported, along_scale, infected)
        first = self.solver.on_plane(guess, self.values, normal, rounds=80)
        return first, self.solver.on_plane(first + np.log(2) * normal, self.values, normal, rounds=40)

    def _lost_in_rounding(self, points: Array) -> Array:
        """Whether rounding makes a small change in any flow disagree with its derivative, as in log(1 + x)."""
        flows, states = self.system.flows, np.exp(points[:-1])
        values, more = self.solver.scaled(self.values, points[-1])[0], np.zeros(states.shape)
        absent = self.threshold.structure.absent
        more[absent] = 1e-5 * states[absent]
        before, expected = flows(states, values), flows(states + STEP * 1j * more, values + 0j).imag / STEP
        surprise = flows(states + more, values) - before - expected
        return np.asarray((np.abs(surprise) > 1e-9 * np.abs(before) + TINY_INFLOW).any(axis=0))

    def after_an_outbreak(self, draws: Array, scale: Array) -> Array:
        """Return the state to which the model converges after every infected state is seeded."""
        values, boost = self.solver.scaled(self.values[:, draws], scale)
        steady_state = self.solver.steady_state
        return steady_state.attractor(
            self.outbreak(self.threshold.disease_free(values)), values, steady_state.everything, boost
        )

    def outbreak(self, disease_free: Array) -> Array:
        """Return this state with a few of the people and of the mosquitoes spread over all their states."""
        states = disease_free.copy()
        for group in filter(None, (self.system.people, self.system.mosquitoes)):
            states[group] += _OUTBREAK * (states[group].mean(axis=0) - states[group])
        return states


def _leading_direction(matrices: Array) -> Array:
    """Return each draw's eigenvector of fastest growth as a column. A strain that it leaves out gets a tiny size."""
    usable = np.isfinite(matrices).all(axis=(1, 2))
    rates, vectors = np.linalg.eig(matrices[usable])
    found = np.full(matrices.shape[:2], np.nan)
    found[usable] = np.abs(vectors[range(len(vectors)), :, rates.real.argmax(axis=1)])
    return np.where(found < 1e-12, TINY_INFLOW, found).T
