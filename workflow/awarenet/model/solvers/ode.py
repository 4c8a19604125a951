"""Solve the ODE for all draws at once, each with a step size of its own.

Draws start with Dormand and Prince's explicit 5(4) pair. A draw that proves stiff finishes with
the Rosenbrock method RODAS. Both are from Hairer and Wanner, Solving Ordinary Differential Equations.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from awarenet.arrays import Array
from awarenet.model.definition.kernel import Kernel, solve_each

RTOL, ATOL = 2e-6, 1e-11
_MOST_EXPLICIT_STEPS, _MOST_STIFF_STEPS = 2000, 20_000
_CHECK_EVERY = 8  # After this many steps, draws that have ended or are stiff are taken out of the block.
_BLOCK = 2048  # draws that fit in the processor's cache together

# The Butcher tableau. Each row holds the weight of y, and then that of each stage's slope times the step.
_DP_STAGES = [
    np.array([1, *row])
    for row in (
        [1 / 5],
        [3 / 40, 9 / 40],
        [44 / 45, -56 / 15, 32 / 9],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    )
]
_DP_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DP_RISE, _FIRST, _LAST = np.append(_DP_STAGES[-1][1:], 0), np.eye(7)[0], np.eye(7)[6]
_DP_QUARTIC = np.divide(
    [-12715105075, 0, 87487479700, -10690763975, 701980252875, -1453857185, 69997945],
    [11282082432, 1, 32700410799, 1880347072, 199316789632, 822651844, 29380423],
)
_DP_DENSE = np.array([_DP_RISE, _FIRST - _DP_RISE, 2 * _DP_RISE - _FIRST - _LAST, _DP_QUARTIC])

_RODAS_LAST = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950]
_RODAS_STAGES = [
    ([1.544], [-5.6688]),
    ([0.9466785280815826, 0.2557011698983284], [-2.430093356833875, -0.2063599157091915]),
    (
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
    ),
    (_RODAS_LAST, [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160]),
    (
        [*_RODAS_LAST, 1.0],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ),
]
_RODAS_DENSE = np.array(
    [
        [*_RODAS_LAST, 1.0, 1.0],
        [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662, 0],
        [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872, 0],
    ]
)


@dataclass
class _Step:
    end: Array
    error: Array
    # Dense output for the given draws: the terms of y(s) = y + s (a + (1 - s) (b + s (c + (1 - s) d))), 0 <= s <= 1.
    terms: Callable[[Array], Array]
    # For each draw, whether stability and not accuracy limits the step. Only the explicit method has this test.
    looks_stiff: Callable[[], Array] | None = None


def _mix(weights: ArrayLike, stages: Array) -> Array:
    *rows, count = np.shape(weights)
    return np.dot(weights, stages[:count].reshape(count, -1)).reshape(*rows, *stages.shape[1:])


def _explicit_step(drift: Kernel, y: Array, h: Array, constants: Array) -> _Step:
    stack = np.empty((8, *y.shape))
    stack[0], stack[1:, drift.zeros] = y, 0
    drift.evaluate(y, constants, stack[1], h)
    point = before = y
    for i, weights in enumerate(_DP_STAGES, start=2):
        before, point = point, _mix(weights, stack)
        drift.evaluate(point, constants, stack[i], h)

    def looks_stiff() -> Array:
        # The last two stages share a time, so their difference measures the step times the fastest rate.
        return np.abs(stack[7] - stack[6]).max(axis=0) > 2.5 * np.abs(point - before).max(axis=0)

    error = _mix(_DP_ERROR, stack[1:])
    return _Step(point, error, lambda which: _mix(_DP_DENSE, stack[1:].take(which, 2)), looks_stiff)


def _stiff_step(drift: Kernel, y: Array, h: Array, constants: Array) -> _Step:
    identity = np.eye(len(y))
    jacobian = drift.slopes(y, constants, range(len(y))).transpose(2, 0, 1)
    matrix = np.multiply.outer(4 / h, identity) - jacobian
    inverse = solve_each(matrix, np.broadcast_to(identity, matrix.shape)).transpose(1, 2, 0).copy()
    stages = np.empty((6, *y.shape))
    stages[0] = np.einsum("ijk,jk->ik", inverse, drift.evaluate(y, constants))
    point = y
    for i, (reach, carry) in enumerate(_RODAS_STAGES, start=1):
        point = y + _mix(reach, stages)
        stages[i] = np.einsum("ijk,jk->ik", inverse, drift.evaluate(point, constants) + _mix(carry, stages) / h)
    end = point + stages[5]
    return _Step(end, stages[5], lambda which: _mix(_RODAS_DENSE, stages.take(which, 2)))


def integrate(
    drift: Kernel, values: Array, start: Array, days: Array, longest_step: float = np.inf, rtol: float = RTOL
) -> Array:
    """Return the states on the ascending `days`, as (draws, days, states). A draw that fails is NaN from then on."""
    out = np.full((start.shape[1], len(days), len(start)), np.nan)
    out[:, days == 0] = start.T[:, None]
    forced_steps = int(10 * days[-1] / longest_step)  # Rates that keep changing never let the steps grow.
    draws_to_solve = start.shape[1] if days[-1] > 0 else 0
    with np.errstate(all="ignore"):
        for first in range(0, draws_to_solve, _BLOCK):
            block = slice(first, first + _BLOCK)
            run = _Run(start[:, block], days, out[block], longest_step, rtol)
            constants = drift.constants(values[:, block])
            if run.advance(partial(_explicit_step, drift), constants, 5, _MOST_EXPLICIT_STEPS + forced_steps):
                run.advance(partial(_stiff_step, drift), constants, 4, _MOST_STIFF_STEPS + forced_steps)
    out[(out < 0) & (out > -1e3 * ATOL)] = 0  # Remove only rounding errors, so that truly negative states show.
    return out


class _Run:
    """The progress of a block of draws, which one method can hand on to the next."""

    def __init__(self, start: Array, days: Array, out: Array, longest_step: float, rtol: float) -> None:
        self.longest_step, self.rtol = longest_step, rtol
        self.days, self.days_then_never, self.out = days, np.append(days, np.inf), out
        self.y = np.array(start, order="C")
        self.t = np.zeros(start.shape[1])
        self.h = np.full(start.shape[1], 0.01)
        self.waiting = np.asarray(np.isfinite(start).all(axis=0))

    def advance(self, method: Callable[..., _Step], constants: Array, order: int, most: int) -> bool:
        """Integrate the waiting draws to the last day. Return whether any draw is left for another method."""
        draws = np.flatnonzero(self.waiting)
        y, t, h = self.y.take(draws, axis=1), self.t[draws], self.h[draws]
        constants = constants.take(draws, axis=1)
        end, stiffness = self.days[-1], np.zeros(len(draws))
        due = np.searchsorted(self.days, t, side="right")  # each draw's next day to report
        for count in range(1, most + 1):
            if not len(draws):
                break
            reach = np.minimum(t + h, end)
            h = reach - t
            step = method(y, h, constants)
            scale = np.maximum(np.abs(y), np.abs(step.end))
            scale += ATOL / self.rtol
            error = np.abs(np.divide(step.error, scale, out=scale), out=scale).max(axis=0) / self.rtol
            rejected = np.flatnonzero(~(error <= 1))
            reach[rejected], step.end[:, rejected] = t[rejected], y[:, rejected]
            self._report(draws, y, t, h, reach, due, step)
            y, t = step.end, reach
            h = np.minimum(h * np.fmin(np.fmax(0.87 * error ** (-1 / order), 0.2), 6), self.longest_step)
            if count % _CHECK_EVERY and count < most:
                continue
            if step.looks_stiff:
                stiffness = 0.6 * stiffness + step.looks_stiff()
            over = (t >= end) | (h < 1e-14 * (t + 1e-6))
            leaving = over | ((stiffness > 1.5) & (end - t > 300 * h)) | (count == most)
            if leaving.any():
                self.y[:, draws], self.t[draws], self.h[draws], self.waiting[draws] = y, t, h, ~over
                stay = np.flatnonzero(~leaving)
                draws, t, h, stiffness, due = draws[stay], t[stay], h[stay], stiffness[stay], due[stay]
                y, constants = y.take(stay, axis=1), constants.take(stay, axis=1)
        return bool(self.waiting.any())

    def _report(self, draws: Array, y: Array, t: Array, h: Array, reach: Array, due: Array, step: _Step) -> None:
        """Interpolate the days that this step has passed, and move `due` on."""
        passed = np.flatnonzero(self.days_then_never[due] <= reach)
        if not len(passed):
            return
        first = due[passed]
        due[passed] = np.searchsorted(self.days, reach[passed], side="right")
        counts = due[passed] - first
        which = np.repeat(passed, counts)
        day = np.arange(len(which)) + np.repeat(first + counts - np.cumsum(counts), counts)
        share = (self.days[day] - t[which]) / h[which]
        rest, value = 1 - share, np.zeros((len(y), len(which)))
        for i, term in reversed(list(enumerate(step.terms(passed)))):
            value += term if len(which) == len(passed) else np.repeat(term, counts, axis=1)
            value *= rest if i % 2 else share
        value += y.take(which, axis=1)
        self.out[draws[which], day] = value.T
