"""Newton's method for endemic equilibria, on the logarithms of the states.

A *point* is a column that holds the log of each state and, last, the *scale*: the log of a factor on transmission.
Each balance equation sets the log of a state's inflow equal to the log of its outflow. In that form the states stay
positive, their sizes do not matter, and the equations are close to linear.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import STEP, Kernel, in_blocks, solve_each
from awarenet.model.equilibria.next_generation import Threshold

# This inflow is added to every state, so that an empty state has a logarithm too.
TINY_INFLOW = 1e-40
# A condition is one more equation. It takes points, values and targets, and returns its residual and its gradient.
Condition = Callable[[Array, Array, Array], tuple[Array, Array]]


class ScaledQuantity(Enum):
    """What the factor on transmission multiplies."""

    RECRUITMENT = auto()  # the parameters that recruit mosquitoes
    INFECTION = auto()  # the flows that infect people


class EndemicSolver:
    """Solves the balance equations and one more condition, for the states and the scale together."""

    def __init__(self, threshold: Threshold, scaled_quantity: ScaledQuantity) -> None:
        self.threshold, self.scaled_quantity = threshold, scaled_quantity
        self.steady_state, self.structure, self.system = threshold.steady_state, threshold.structure, threshold.system
        self._groups = self._populations()
        self._sides = np.vstack(self._weights())

    def _populations(self) -> list[Array]:
        """Return the states of each constant total, and then the remaining people and the remaining mosquitoes."""
        held = [total.rows for total in self.structure.totals]
        wholes = self.system.people, self.system.mosquitoes
        remaining = [[i for i in whole if not any(i in rows for rows in held)] for whole in wholes]
        return [np.array(rows) for rows in held + remaining if rows]

    def _weights(self) -> tuple[Array, Array]:
        """Return the matrices of gains and losses. Rows are the states and then populations. Columns are `_terms`."""
        system, constant = self.system, len(self.structure.totals)
        net = np.array([system.change[group].sum(axis=0) for group in self._groups])
        # The equation of a constant total compares its actual and declared sizes, and not its births and deaths.
        net[:constant] = 0
        held = np.eye(len(system.x) + len(self._groups), constant, k=-len(system.x))
        gains, losses = np.vstack([system.enters, net > 0]), np.vstack([system.leaves, net < 0])
        reversible = self.structure.reversible
        padding = (gains + losses)[:, reversible]
        return np.hstack([gains, padding, held, 0 * held]), np.hstack([losses, padding, 0 * held, held])

    def scaled(self, values: Array, scale: Array) -> tuple[Array, Array | float]:
        """Apply a scale. Return the parameter values, and the factor (`boost`) on the flows that infect people."""
        if self.scaled_quantity is ScaledQuantity.INFECTION:
            return values, np.exp(scale)
        values = values.copy()
        values[self.system.recruit_mosquitoes] *= np.exp(scale)
        return values, 1.0

    def r0(self, values: Array, scale: Array) -> Array:
        return self.threshold.local_r0(*self.scaled(values, scale))

    def _with_slopes(self, kernel: Kernel, states: Array, values: Array) -> Array:
        """Return each expression's value, and its derivatives by the log of each state and of the recruitment."""
        found = np.empty((kernel.size, len(states) + 2, states.shape[1]))
        constants = kernel.constants(self._nudged(values))
        at_point = kernel.evaluate(states, constants)
        found[:, 0], found[:, -1] = at_point.real, at_point.imag / STEP
        kernel.slopes(states, constants.real.astype(complex), range(len(states)), states, out=found[:, 1:-1])
        return found

    def _nudged(self, values: Array) -> Array:
        if self.scaled_quantity is ScaledQuantity.INFECTION:
            return values
        values = values.astype(complex)
        values[self.system.recruit_mosquitoes] *= 1 + STEP * 1j
        return values

    def _terms(self, points: Array, given: Array) -> Array:
        """Stack the flows, the padding of reversible flows, and the declared and actual size of each constant total."""
        system, states = self.system, np.exp(points[:-1])
        values, boost = self.scaled(given, points[-1])
        flows = self._with_slopes(system.flows, states, values)
        if self.scaled_quantity is ScaledQuantity.INFECTION:
            flows[system.infects_people] *= boost
            flows[system.infects_people, -1] = flows[system.infects_people, 0]
        if not (len(self.structure.reversible) or self.structure.totals):
            return flows
        # A reversible flow can be negative. Equal padding on both sides keeps them positive, and changes no solution.
        padding = np.maximum(-flows[self.structure.reversible], 0)
        padding[:, 0], padding[:, -1] = np.maximum(padding[:, 1:-1].sum(axis=1), 1.01 * padding[:, 0]), 0
        wanted, held = np.zeros((2, len(self.structure.totals), *flows.shape[1:]))
        for i, total in enumerate(self.structure.totals):
            size = total.size(self._nudged(values))
            wanted[i, 0], wanted[i, -1] = size.real, size.imag / STEP
            held[i, 0], held[i, np.add(total.rows, 1)] = states[total.rows].sum(axis=0), states[total.rows]
        return np.concatenate([flows, padding, wanted, held])

    def _equations(self, terms: Array, points: Array) -> tuple[Array, Array, Array]:
        """Return each state's inflow, its outflow, and the log of their ratio with its derivatives.

        The last of these has one spare row, which the caller fills with the condition.
        """
        size, draws = len(points) - 1, np.arange(points.shape[1])
        sides = (self._sides @ terms.reshape(len(terms), -1)).reshape(2, -1, *terms.shape[1:])
        sides[0, :, 0] += TINY_INFLOW
        flowing = sides[:, :, 0].copy()
        sides *= 1 / flowing[:, :, None]
        rows = np.subtract(sides[0], sides[1], out=sides[0])
        rows[:, 0] = np.log(flowing[0] / flowing[1])
        for i in self.system.counters:  # Nothing flows through a counter, so it is fixed at a tiny size.
            rows[i] = 0
            rows[i, 0], rows[i, 1 + i] = points[i] - np.log(100 * TINY_INFLOW), 1
        for total, group in enumerate(self._groups, start=size):
            # Fast cycles inside a population hide its slow turnover, so its equation replaces its largest state's.
            rows[group[points[group].argmax(axis=0)], :, draws] = rows[total].T
        return flowing[0, :size], flowing[1, :size], rows[: size + 1]

    def _newton(self, condition: Condition, rounds: int, guess: Array, values: Array, target: Array) -> Array:
        points, found = guess.copy(), np.zeros(guess.shape[1], bool)
        draws = np.flatnonzero(np.isfinite(guess).all(axis=0))
        for _ in range(rounds):
            if not len(draws):
                break
            point = points[:, draws]
            terms = self._terms(point, values[:, draws])
            gain, loss, rows = self._equations(terms, point)
            rows[-1, 0], rows[-1, 1:] = condition(point, values[:, draws], target[..., draws])
            residual, slopes = rows[:, 0], rows[:, 1:]
            change = solve_each(slopes.transpose(2, 0, 1), -residual.T[..., None])[..., 0].T
            # The length of a step is limited, but states that are almost empty do not count towards it.
            empty = (gain < 1e6 * TINY_INFLOW) | (loss < 1e6 * TINY_INFLOW)
            length = np.maximum(np.abs(np.where(empty, 0, change[:-1])).max(axis=0), np.abs(change[-1]))
            points[:, draws] = point + change / np.maximum(length / 2, 1)
            converged = np.abs(change).max(axis=0) < 1e-6  # The remaining error is about the square of this.
            found[draws[converged]] = True
            draws = draws[~converged & np.isfinite(length)]
        return np.where(found, points, np.nan)

    def _solve(self, condition: Condition, rounds: int, guess: Array, values: Array, target: Array) -> Array:
        """Return a point for each draw that is an equilibrium and meets the condition, or NaN if none was found."""
        with np.errstate(all="ignore"):
            return in_blocks(partial(self._newton, condition, rounds), self.system.block, guess, values, target)

    def on_plane(self, guess: Array, values: Array, normal: Array, rounds: int = 12) -> Array:
        """Find the equilibrium in the plane that passes through each guess and has the given normal."""

        def condition(point: Array, _: Array, plane: Array) -> tuple[Array, Array]:
            through, normal = plane
            return ((point - through) * normal).sum(axis=0), normal

        return self._solve(condition, rounds, guess, values, np.array([guess, normal]))

    def at_prevalence(self, guess: Array, values: Array, prevalence: Array, rounds: int = 40) -> Array:
        """Find the equilibrium near each guess that has the given prevalence."""

        def condition(point: Array, given: Array, wanted: Array) -> tuple[Array, Array]:
            scaled = self.scaled(given, point[-1])[0]
            [found] = self._with_slopes(self.system.prevalence, np.exp(point[:-1]), scaled)
            return np.log(found[0] / wanted), found[1:] / found[0]

        return self._solve(condition, rounds, guess, values, prevalence)


def states_at(points: Array) -> Array:
    """Convert points to states. A state that only the tiny inflow fills becomes zero."""
    states = np.exp(points[:-1])
    return np.where(states < 1e10 * TINY_INFLOW, 0, states)


def points_at(states: Array, scale: Array) -> Array:
    """Convert states to points. A single column of states is repeated for every scale."""
    return np.vstack([np.log(np.maximum(states, 100 * TINY_INFLOW)) + np.zeros(len(scale)), scale])
