"""Where a curve of endemic states begins: at the scale that makes R0 one, or far below it if infection is imported."""

from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import STEP
from awarenet.model.equilibria.balance import TINY_INFLOW, EndemicSolver, points_at

_FAR_BELOW = 12.0  # log of how far below the threshold a curve with imported infection begins
_OUTBREAK = 0.05
# The share of people infected at a curve's first point. It is larger for rates that would lose so few in rounding.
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
            misfit = np.log(self.solver.r0(self.values, scale))
            for _ in range(40):
                if not len(draws := np.flatnonzero((np.abs(misfit) > 1e-13) & np.isfinite(misfit))):
                    break
                step = -misfit[draws] / slope[draws]
                scale[draws] += step
                new = np.log(self.solver.r0(self.values[:, draws], scale[draws]))
                slope[draws], misfit[draws] = np.clip((new - misfit[draws]) / step, 0.02, 2), new
        return np.where(np.abs(misfit) < 1e-9, scale, np.nan)

    def seeded(self, share: float | Array) -> Array:
        """Points at the threshold with this share of people infected, spread over the states as an invasion is."""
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
            healthy[populated] = np.where(healthy[populated] > 0, healthy[populated], few)
            return points_at(healthy + invasion, self.scale)

    def first_points(self) -> tuple[Array, Array]:
        """Two neighbouring equilibria at the start of each draw's curve."""
        infected, along_scale = np.zeros((2, len(self.system.x) + 1, self.values.shape[1]))
        guess = self.seeded(FIRST_SHARE)
        if (rounded := self._lost_in_rounding(guess)).any():
            guess = self.seeded(np.where(rounded, _FIRST_SHARE_IF_ROUNDED, FIRST_SHARE))
        rows = np.array(self.system.infected_people)
        infected[rows[np.nan_to_num(guess[rows]).argmax(axis=0)], range(infected.shape[1])], along_scale[-1] = 1, 1
        imported = self.threshold.imported(self.values)
        if len(draws := np.flatnonzero(imported)):
            low = np.fmin(self.scale[draws], 0) - _FAR_BELOW
            guess[:, draws] = points_at(self.after_an_outbreak(draws, low), low)
        normal = np.where(imported, along_scale, infected)
        first = self.solver.on_plane(guess, self.values, normal, rounds=80)
        return first, self.solver.on_plane(first + np.log(2) * normal, self.values, normal, rounds=40)

    def _lost_in_rounding(self, points: Array) -> Array:
        """Whether a little more infection moves any flow by other than its slope says, as it does log(1 + x)."""
        flows, states = self.system.flows, np.exp(points[:-1])
        values, more = self.solver.scaled(self.values, points[-1])[0], np.zeros(states.shape)
        absent = self.threshold.structure.absent
        more[absent] = 1e-5 * states[absent]
        before, expected = flows(states, values), flows(states + STEP * 1j * more, values + 0j).imag / STEP
        surprise = flows(states + more, values) - before - expected
        return np.asarray((np.abs(surprise) > 1e-9 * np.abs(before) + TINY_INFLOW).any(axis=0))

    def after_an_outbreak(self, draws: Array, scale: Array) -> Array:
        """The state that attracts once every infected state is seeded."""
        values, boost = self.solver.scaled(self.values[:, draws], scale)
        states = self.threshold.disease_free(values)
        for group in (self.system.people, self.system.mosquitoes):
            states[group] += _OUTBREAK * (states[group].mean(axis=0) - states[group])
        return self.solver.steady_state.attractor(states, values, self.solver.steady_state.everything, boost)


def _leading_direction(matrices: Array) -> Array:
    """The eigenvector of fastest growth, a column a draw. A strain that it leaves out keeps only a trickle."""
    usable = np.isfinite(matrices).all(axis=(1, 2))
    rates, vectors = np.linalg.eig(matrices[usable])
    found = np.full(matrices.shape[:2], np.nan)
    found[usable] = np.abs(vectors[range(len(vectors)), :, rates.real.argmax(axis=1)])
    return np.where(found < 1e-12, TINY_INFLOW, found).T
