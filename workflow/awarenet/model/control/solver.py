"""Solve an optimal control problem by descent along the gradient that its adjoint system gives.

Each control is linear between evenly spaced days. The states are solved forward and the adjoint variables backward, as
in a forward-backward sweep. L-BFGS-B then chooses the step, because a plain sweep fails when the weights are small.
"""

import math
import warnings
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import OptimizeResult, minimize

from awarenet.arrays import Array
from awarenet.model.control.problem import ControlProblem
from awarenet.model.definition.kernel import exponentials, in_blocks

_FEWEST_INTERVALS, _MOST_INTERVALS, _USUAL_INTERVAL_DAYS = 120, 400, 7
_LONGEST_STEP_DAYS, _MOST_STEPS = 0.8, 6000  # of the adjoint system
_RTOL = 1e-8
_MOST_EVALUATIONS = 200
# These limit what the controls could still gain, as a share of their cost and of what they have gained.
_CONVERGED, _SOUGHT, _SOUGHT_AT_FIRST = 1e-4, 1e-8, 1e-3


@dataclass(frozen=True)
class Solution:
    """`efforts` go from 0 at a control's lowest value to 1 at its highest. Arrays have a row for each of `days`.

    `gap` is the fall in the objective that Pontryagin's condition still promises. It is zero at an optimum.
    """

    days: Array
    efforts: Array
    controls: Array
    states: Array
    adjoints: Array
    objective: float
    cost: float
    infections: float
    gradient: Array
    gap: float


class Solver:
    def __init__(self, problem: ControlProblem) -> None:
        self.problem, controls = problem, problem.controls
        intervals = int(np.clip(problem.days // _USUAL_INTERVAL_DAYS, _FEWEST_INTERVALS, _MOST_INTERVALS))
        self.days, self.interval = np.linspace(0, problem.days, intervals + 1), problem.days / intervals
        self.steps = int(np.clip(math.ceil(self.interval / _LONGEST_STEP_DAYS), 2, _MOST_STEPS // intervals))
        self.lowest = np.array([control.lowest for control in controls])
        self.widths = np.array([control.highest for control in controls]) - self.lowest
        self.weights = np.array([control.weight for control in controls]) * self.widths**2
        self._rates = problem.rates.at_one_point(problem.constant_values)
        self._no_effort = np.zeros((len(self.days), len(controls)))
        self.uncontrolled = self._evaluate(self._no_effort, np.zeros(len(controls), bool))

    def solve(self, used: Collection[str], guesses: Sequence[Solution] = ()) -> Solution:
        """Optimise the `used` controls, with the others at their lowest. Check the result with `has_converged`.

        A problem can have several local optima. So the search starts from full effort, and from the best guess or none.
        """
        is_used = np.array([control.name in used for control in self.problem.controls])
        best_guess = min([self.uncontrolled, *guesses], key=_objective)
        starts = (self._no_effort + is_used, best_guess.efforts)
        rough = [self._descend(self._evaluate(start, is_used), is_used, _SOUGHT_AT_FIRST) for start in starts]
        return self._descend(min(rough, key=_objective), is_used, _SOUGHT)

    def has_converged(self, solution: Solution) -> bool:
        too_small_to_resolve = solution.gap <= _RTOL * abs(solution.objective)
        return bool(too_small_to_resolve or self._is_within(solution, _CONVERGED))

    def _is_within(self, solution: Solution, tolerance: float) -> bool:
        at_stake = solution.cost + np.nan_to_num(abs(self.uncontrolled.objective - solution.objective))
        return bool(solution.gap <= tolerance * at_stake)

    def _descend(self, first: Solution, is_used: Array, tolerance: float) -> Solution:
        if self._is_within(first, tolerance) or not np.isfinite(first.gap):
            return first
        # In these units the cost is equally curved in every control.
        units = np.sqrt(np.maximum(self.weights / (self.weights.max() or 1), 1e-3))
        size, best = np.abs(first.gradient * is_used / units).max(), first

        def objective(point: Array) -> tuple[float, Array]:
            nonlocal best
            efforts = np.clip(point.reshape(first.efforts.shape) / units, 0, 1)
            found = first if np.allclose(efforts, first.efforts, 0, 1e-14) else self._evaluate(efforts, is_used)
            best = min(best, found, key=_objective)
            return _objective(found) / size, np.nan_to_num(found.gradient / units).ravel() / size

        def stop_if_converged(intermediate_result: OptimizeResult) -> None:
            if self._is_within(best, tolerance):
                raise StopIteration

        bounds = [(0, highest) for highest in ((self._no_effort + is_used) * units).ravel()]
        options = {"maxfun": _MOST_EVALUATIONS, "maxls": 8, "maxcor": 20, "ftol": _RTOL / 100, "gtol": 0}
        start = (first.efforts * units).ravel()
        minimize(objective, start, (), "L-BFGS-B", jac=True, bounds=bounds, options=options, callback=stop_if_converged)
        return best

    def _evaluate(self, efforts: Array, is_used: Array) -> Solution:
        controls, size = self.lowest + efforts * self.widths, len(self.problem.start)
        # Every second day of this grid is the middle of a step of the adjoint system.
        grid = np.linspace(0, self.problem.days, 2 * self.steps * (len(self.days) - 1) + 1)
        with np.errstate(all="ignore"):
            path = self._forward(controls, grid)
            adjoints, of_burden = self._backward(path[1::2, :size], controls, grid[1::2])
        early, late = efforts[:-1], efforts[1:]
        of_cost = _by_day(2 * early + late, early + 2 * late) * self.weights * self.interval / 6
        gradient = of_cost + self._around_each_day(of_burden) * self.widths
        cost, at_days = float((of_cost * efforts).sum() / 2), slice(None, None, 2 * self.steps)
        burden, infections = path[-1, size:].tolist()
        return Solution(
            days=self.days,
            efforts=efforts,
            controls=controls,
            states=np.maximum(path[at_days, :size], 0),
            adjoints=adjoints[:: self.steps],
            objective=burden + cost,
            cost=cost,
            infections=infections,
            gradient=gradient,
            gap=self._gap(efforts, gradient, is_used),
        )

    def _around_each_day(self, midpoints: Array) -> Array:
        """Integrate what is known in the middle of each step, with a weight that falls from a day to its neighbours."""
        by_interval = midpoints.reshape(len(self.days) - 1, self.steps, -1)
        share = (np.arange(self.steps)[:, None] + 0.5) / self.steps
        tilt_within_steps = np.asarray(np.gradient(by_interval, axis=1)) / (12 * self.steps)
        at_ends = (by_interval * share + tilt_within_steps).mean(axis=1)
        return _by_day(by_interval.mean(axis=1) - at_ends, at_ends) * self.interval

    def _forward(self, controls: Array, grid: Array) -> Array:
        """Return the states, the burden so far and the infections so far on each day of the grid, or NaN."""
        start, rises = self.problem.start, np.diff(controls, axis=0)

        def slope(point: Array, day: float) -> Array:
            position = day / self.interval
            before = min(int(position), len(rises) - 1)
            return self._rates(*point[:-2], *(controls[before] + (position - before) * rises[before]), day)

        limits = {"rtol": _RTOL, "atol": 1e-13 * start.max(), "hmax": min(self.interval, 5), "mxstep": 5000}
        with warnings.catch_warnings(action="ignore"):
            path, work = odeint(slope, [*start, 0, 0], grid, tcrit=grid[-1:], full_output=True, **limits)
        return np.asarray(path if work["message"] == "Integration successful." else path * np.nan)

    def _backward(self, states: Array, controls: Array, days: Array) -> tuple[Array, Array]:
        """Solve λ' = -∂H/∂x back from λ = 0, where H = burden + λ·f, given the states in the middle of each step.

        Return λ between the steps, and ∂H/∂u in the middle of each. A matrix exponential is stable at any stiffness.
        """
        rates, size = self.problem.rates, states.shape[1]
        points = np.vstack([states.T, [np.interp(days, self.days, each) for each in controls.T], days])
        constants, by = rates.constants(self.problem.constant_values), range(len(points) - 1)
        slopes = in_blocks(lambda block: rates.slopes(block, constants, by), 512, points)[: size + 1].transpose(2, 1, 0)
        matrices = np.zeros((len(days), size + 1, size + 1))  # They act on λ and a last entry of 1, for the burden.
        matrices[:, :size] = slopes[:, :size]
        half_steps = exponentials(matrices * self.interval / self.steps / 2)
        adjoints = np.zeros((2 * len(days) + 1, size + 1))
        adjoints[-1, -1] = 1
        for i in reversed(range(2 * len(days))):
            adjoints[i] = half_steps[i // 2] @ adjoints[i + 1]
        return adjoints[::2, :size], np.einsum("kuj,kj->ku", slopes[:, size:], adjoints[1::2])

    def _gap(self, efforts: Array, gradient: Array, is_used: Array) -> float:
        """What would be gained if each control took its best value on each day, with the burden's slope unchanged."""
        curvature = np.maximum(self.weights * self.interval, 1e-12 * np.abs(gradient).max() + 1e-300)
        change = np.clip(-gradient / curvature, -efforts, 1 - efforts)
        return float(-(gradient * change + curvature * change**2 / 2)[:, is_used].sum())


def _by_day(at_starts: Array, at_ends: Array) -> Array:
    """Add what each interval gives to the day that starts it, and to the day that ends it."""
    return np.pad(at_starts, ((0, 1), (0, 0))) + np.pad(at_ends, ((1, 0), (0, 0)))


def _objective(solution: Solution) -> float:
    return solution.objective if np.isfinite(solution.objective) else np.inf
