"""Steady states: the Jacobian, local stability, and the search for the state that attracts."""

from collections.abc import Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import eigenvalues, in_blocks, solve_each
from awarenet.model.definition.structure import Structure

_PULL = 0.1  # per day: how fast a constant total is drawn back to its size
_FLOOR = 1e-18  # No state falls below this during the search, so that it can still invade.
_MOST_STEPS, _MOST_STEPS_ON_AVERAGE = 300, 100
_PHASES = 16
_ROUNDING = 1e-14  # of the fastest rate


class SteadyState:
    """Finds and tests steady states. In every method, `boost` multiplies the flows that infect people.

    If the rates depend on time, the search uses their mean over the first `span` days, or else their values at day 0.
    """

    def __init__(self, structure: Structure, span: float | None = None) -> None:
        self.structure, self.system, self.span = structure, structure.system, span
        self.everything = list(range(len(self.system.x)))

    def linearised(
        self, states: Array, values: Array, rows: Sequence[int], boost: Array | float = 1.0, day: Array | float = 0.0
    ) -> tuple[Array, Array]:
        """Return the drift of `rows`, and its Jacobian as (draws, rows, rows). Flows into other states are left out.

        A constant total would leave the Jacobian singular. So a pull towards its size is added, which is zero at
        that size and changes no other eigenvalue.
        """
        system, rows = self.system, list(rows)
        inside = np.flatnonzero(system.enters[rows].sum(axis=0) == system.enters.sum(axis=0))
        weights = system.change[rows][:, inside]
        now, constants = system.clocked(states, day), system.flows.constants(values)
        with np.errstate(all="ignore"):
            factors = np.where(system.infects_people[inside, None], boost, 1.0)
            drift = weights @ (system.flows.evaluate(now, constants)[inside] * factors)
            slopes = system.flows.slopes(now, constants, rows)[inside] * factors[:, None]
            jacobian = np.tensordot(weights, slopes, axes=1)
            for i in np.flatnonzero(np.isin(rows, system.counters)):
                drift[i], jacobian[i, i] = -states[rows[i]], -1
            for total in self.structure.totals:
                members, size = np.isin(rows, total.rows), total.size(values)
                held, shortfall = states[rows] * members[:, None], 1 - states[total.rows].sum(axis=0) / size
                drift += _PULL * held * shortfall
                jacobian += _PULL * (np.diag(members)[..., None] * shortfall - held[:, None] * members[:, None] / size)
        return drift, jacobian.transpose(2, 0, 1)

    def growth_rate(self, states: Array, values: Array, boost: Array | float = 1.0) -> Array:
        """Return the largest real part of the Jacobian's eigenvalues. The state is stable if it is below zero."""

        def of_block(states: Array, values: Array, boost: Array) -> Array:
            return eigenvalues(self.linearised(states, values, self.everything, boost)[1]).real.max(axis=1)

        return in_blocks(of_block, self.system.block, states, values, np.broadcast_to(boost, states.shape[1]))

    def spectrum(self, state: Array, values: Array) -> Array:
        """Return the Jacobian's eigenvalues at one state. A real part that is only rounding error is set to zero."""
        [rates] = eigenvalues(self.linearised(state, values, self.everything)[1])
        rates.real[np.abs(rates.real) <= _ROUNDING * np.abs(rates).max()] = 0
        return np.asarray(rates)

    def keeps_its_totals(self, states: Array, values: Array) -> Array:
        """Whether each total has its declared size. If not, births and deaths differ and only the pull holds it."""
        kept = np.ones(states.shape[1], bool)
        for total in self.structure.totals:
            kept &= np.isclose(states[total.rows].sum(axis=0), total.size(values), rtol=1e-9, atol=0)
        return kept

    def attractor(
        self, guess: Array, values: Array, rows: Sequence[int], boost: Array | float = 1.0, near: bool = False
    ) -> Array:
        """Find the attracting steady state of `rows`, with the others empty. Return NaN if there is no isolated one.

        This is pseudo-transient continuation: implicit Euler steps grow until they are Newton steps. If the guess is
        `near` the answer, they are Newton steps from the start.
        """

        def of_block(guess: Array, values: Array, boost: Array) -> Array:
            if not near:
                guess = self._stepped(guess, values, list(rows), boost, first_damping=1.0)
            return self._stepped(guess, values, list(rows), boost, first_damping=0.0)

        with np.errstate(all="ignore"):
            found = in_blocks(of_block, self.system.block, guess, values, np.broadcast_to(boost, guess.shape[1]))
        return np.where(found <= 100 * _FLOOR, 0, found)

    def _stepped(self, guess: Array, values: Array, rows: list[int], boost: Array, first_damping: float) -> Array:
        states, converged = np.zeros(guess.shape), np.zeros(guess.shape[1], bool)
        states[rows] = np.maximum(guess[rows], _FLOOR)
        draws = np.flatnonzero(np.isfinite(guess).all(axis=0))
        for count in range(_MOST_STEPS_ON_AVERAGE if self.span else _MOST_STEPS):
            if not len(draws):
                break
            drift, jacobian = self._on_average(states[:, draws], values[:, draws], rows, boost[draws])
            rates = eigenvalues(jacobian)
            growth = rates.real.max(axis=1)
            # Damping beyond the fastest growth stops a growing population from being stepped to zero.
            damping = np.maximum(2 * growth, first_damping * 0.7**count)
            change = solve_each(np.multiply.outer(damping, np.eye(len(rows))) - jacobian, drift.T[..., None])[..., 0].T
            cells = np.ix_(np.array(rows), draws)
            before = states[cells]
            lowest = np.maximum(before * (0.1 if first_damping else 1e-3), _FLOOR)
            after = np.maximum(before + change, lowest)
            states[cells] = after
            gone = after <= 100 * _FLOOR
            still = ((np.abs(change) <= 1e-8 * before) | gone).all(axis=0)
            # A state that is exactly at its threshold dies out with a growth rate of zero, which the margin allows.
            margin = np.where(gone.any(axis=0), 1e-13, -1e-13) * np.abs(rates).max(axis=1)
            done = still & (growth <= margin)
            converged[draws[done]] = True
            not_isolated = still & (growth <= np.abs(margin))
            draws = draws[~done & np.isfinite(change).all(axis=0) & ~not_isolated]
        return np.where(converged, states, np.nan)

    def _on_average(self, states: Array, values: Array, rows: list[int], boost: Array) -> tuple[Array, Array]:
        if not self.span:
            return self.linearised(states, values, rows, boost)
        days = np.repeat((np.arange(_PHASES) + 0.5) * self.span / _PHASES, len(boost))
        states, values, boost = (np.tile(each, _PHASES) for each in (states, values, boost))
        drift, jacobian = self.linearised(states, values, rows, boost, days)
        mean_drift = drift.reshape(len(rows), _PHASES, -1).mean(axis=1)
        return mean_drift, jacobian.reshape(_PHASES, -1, len(rows), len(rows)).mean(axis=0)
