"""Newton's method for endemic equilibria, on the logarithms of the states.

A point holds the log of each state and, last, the log of a factor on mosquito recruitment.
Each equation sets log inflow equal to log outflow. In that form states stay positive, their
sizes do not matter, and the equations are close to linear.
"""

from collections.abc import Callable

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.kernel import matrices, solve_each
from awarenet.model.system import System

# A trickle into every state gives a logarithm to those that are truly empty.
TRICKLE = 1e-40
# Given points and the draws they belong to, a condition returns its misfit and that misfit's gradient.
Condition = Callable[[Array, Array], tuple[Array, Array]]


class Balance:
    def __init__(self, system: System) -> None:
        self.system = system
        self.groups = [np.array(system.people), np.array(system.mosquitoes)]
        net = np.array([(system.enters - system.leaves)[group].sum(axis=0) for group in self.groups])
        weights = np.vstack([system.enters, net > 0, system.leaves, net < 0])
        totals = [system.total(row) for row in weights]
        by_state = system.slopes(weights)
        recruiters = [system.p[i] for i in system.recruit_mosquitoes]
        rows = [
            [
                total,
                *(by_state[i, j] * x for j, x in enumerate(system.x)),
                sympy.Add(*(p * total.diff(p) for p in recruiters if total.has(p))),
            ]
            for i, total in enumerate(totals)
        ]
        self._kernel = system.kernel(entry for row in rows for entry in row)

    def scaled(self, values: Array, log_factor: Array) -> Array:
        values = values.copy()
        values[self.system.recruit_mosquitoes] *= np.exp(log_factor)
        return values

    def solve(self, guess: Array, values: Array, condition: Condition, rounds: int = 12) -> Array:
        """Equilibria that also meet one condition, one column a draw; NaN where none was found."""
        points, size = guess.copy(), len(self.system.x)
        found = np.zeros(guess.shape[1], bool)
        draws = np.flatnonzero(np.isfinite(guess).all(axis=0))
        with np.errstate(all="ignore"):
            for _ in range(rounds):
                if not len(draws):
                    break
                point = points[:, draws]
                rows = self._kernel(np.exp(point[:-1]), self.scaled(values[:, draws], point[-1]))
                sides = matrices(rows, 2 * (size + 2)).reshape(len(draws), 2, size + 2, -1)
                for total, group in enumerate(self.groups, start=size):
                    # Fast cycles inside a population hide its slow turnover, so its total stands in for one state.
                    sides[np.arange(len(draws)), :, group[point[group].argmax(axis=0)]] = sides[:, :, total]
                inflow, outflow = sides[:, 0, :size], sides[:, 1, :size]
                gain, loss = inflow[..., :1] + TRICKLE, outflow[..., :1]
                misfit, gradient = condition(point, draws)
                slopes = np.concatenate([inflow[..., 1:] / gain - outflow[..., 1:] / loss, gradient.T[:, None]], 1)
                residual = np.concatenate([np.log(gain / loss), misfit[:, None, None]], axis=1)
                change = solve_each(slopes, -residual)[..., 0].T
                # Only a state that is all but empty may leap.
                empty = (gain[..., 0].T < 1e6 * TRICKLE) | (loss[..., 0].T < 1e6 * TRICKLE)
                length = np.maximum(np.abs(np.where(empty, 0, change[:-1])).max(axis=0), np.abs(change[-1]))
                points[:, draws] = point + change / np.maximum(length / 2, 1)
                settled = np.abs(change).max(axis=0) < 1e-6  # the error left is about its square
                found[draws[settled]] = True
                draws = draws[~settled & np.isfinite(length)]
        return np.where(found, points, np.nan)

    def on_plane(self, guess: Array, values: Array, normal: Array) -> Array:
        """Equilibria in the plane through each guess."""

        def condition(point: Array, draws: Array) -> tuple[Array, Array]:
            return ((point - guess[:, draws]) * normal[:, draws]).sum(axis=0), normal[:, draws]

        return self.solve(guess, values, condition)

    def at_prevalence(self, guess: Array, values: Array, prevalence: Array, rounds: int = 40) -> Array:
        infected, people = np.zeros((2, len(guess), 1))
        infected[self.system.infected_people], people[self.system.people] = 1, 1

        def condition(point: Array, draws: Array) -> tuple[Array, Array]:
            sick, everyone = infected * np.exp(point), people * np.exp(point)
            misfit = np.log(sick.sum(axis=0) / everyone.sum(axis=0) / prevalence[draws])
            return misfit, sick / sick.sum(axis=0) - everyone / everyone.sum(axis=0)

        return self.solve(guess, values, condition, rounds)


def states_at(points: Array) -> Array:
    states = np.exp(points[:-1])
    return np.where(states < 1e10 * TRICKLE, 0, states)
