"""Sample dX = f(X) dt + noise · X dW in Itô's sense, with states that stay non-negative.

Each step moves by the drift and then multiplies by the exact solution of the noise term, which
is positive. The drift takes a second-order Adams–Bashforth step where that is safe. On stiff paths, or
under strong noise, it takes a modified Patankar step (MPRK22 of Kopecz and Meister, 2018). That
keeps states non-negative and conserves what the flows conserve, at any step size.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.kernel import solve_each
from awarenet.model.definition.system import System

_BLOCK = 16  # steps between checks for stiffness
_SAFE_STEP = 0.35  # step times fastest rate; Adams–Bashforth is stable up to 1
_STRONG_NOISE = 0.25  # Noise is strong if its standard deviation in one step, on the log scale, is above this.
_FLOOR = 1e-100  # Noise cannot take a state below this, since an underflow would lead to 0/0.


def sample(
    system: System,
    values: Array,
    start: Array,
    days: Array,
    noise: Array,
    step: float,
    rng: np.random.Generator,
    constant: Sequence[list[int]] = (),
) -> Array:
    """Return the states on the ascending `days`, as (paths, days, states).

    Each entry of `constant` lists states whose sum the noise must not change.
    """
    out = np.empty((start.shape[1], len(days), len(start)))
    paths = _Paths(system, values, start, constant, strong_noise=noise.max() * math.sqrt(step) > _STRONG_NOISE)
    normals, factor = _normals(rng, start.shape), np.empty(start.shape)
    with np.errstate(all="ignore"):
        for i, span in enumerate(np.diff(days, prepend=0.0)):
            count = math.ceil(span / step * (1 - 1e-9))
            h = span / max(count, 1)
            spread, shift = noise[:, None] * math.sqrt(h), noise[:, None] ** 2 * h / 2
            for _ in range(count):
                np.multiply(next(normals), spread, out=factor)
                factor -= shift
                paths.advance(h, np.exp(factor, out=factor))
            out[:, i] = paths.x.T
    return out


def _normals(rng: np.random.Generator, shape: tuple[int, ...]) -> Iterator[Array]:
    """Yield standard normal arrays by Box and Muller's method, which takes half the time of NumPy's own.

    Only the angle is in single precision, so the tails are not cut off.
    """
    pairs = np.empty((2, (math.prod(shape) + 1) // 2))
    radius, angle = np.empty(pairs.shape[1]), np.empty(pairs.shape[1], np.float32)
    while True:
        np.log(np.subtract(1, rng.random(out=radius), out=radius), out=radius)
        np.sqrt(np.multiply(radius, -2, out=radius), out=radius)
        np.multiply(rng.random(out=angle, dtype=np.float32), np.float32(math.tau), out=angle)
        pairs[0], pairs[1] = np.cos(angle), np.sin(angle)
        pairs *= radius
        yield pairs.ravel()[: math.prod(shape)].reshape(shape)


class _Paths:
    def __init__(
        self, system: System, values: Array, start: Array, constant: Sequence[list[int]], strong_noise: bool
    ) -> None:
        self.system, self.constant, self.strong_noise = system, constant, strong_noise
        self.x = np.array(start, order="C")
        self.drift_constants = system.drift.constants(values)
        self.flow_constants = system.flows.constants(values)
        self.slope, self.last_slope, self.moved = np.zeros((3, *start.shape))
        self.day, self.last_h, self.taken = 0.0, 0.0, 0
        self.fastest = np.zeros(start.shape[1])
        self.fastest_of_all = 0.0
        self.origin = system.leaves.argmax(axis=0)
        self.has_origin = system.leaves.sum(axis=0) > 0
        # transfers[k] is what flow k adds to the Patankar matrix for each unit of its per-capita rate.
        change = system.leaves - system.fills
        self.transfers = np.einsum("ik,jk->kij", change, system.leaves).reshape(len(self.origin), -1)

    def advance(self, h: float, factor: Array) -> None:
        x, moved, now = self.x, self.moved, self.system.clocked(self.x, self.day)
        if self.strong_noise:
            moved = self._patankar(x, self.flow_constants, h)
            self._keep_totals(moved, factor)
            self.x, self.day = np.maximum(moved * factor, np.minimum(moved, _FLOOR)), self.day + h
            return
        if self.taken % _BLOCK == 0:
            per_head = self._per_head(self.system.flows.evaluate(now, self.flow_constants), x)
            self.fastest = np.nan_to_num((self.system.leaves @ per_head).max(axis=0))
            self.fastest_of_all = self.fastest.max()
        self.system.drift.evaluate(now, self.drift_constants, self.slope)
        if h > 2 * self.last_h:  # Adams–Bashforth needs an earlier step of a similar size.
            moved[:] = self._patankar(x, self.flow_constants, h)
        else:
            lean = h / (2 * self.last_h)
            np.multiply(self.slope, h * (1 + lean), out=moved)
            self.last_slope *= h * lean
            moved -= self.last_slope
            moved += x
            if h * self.fastest_of_all > _SAFE_STEP or not moved.min() >= 0:
                unsafe = np.flatnonzero((h * self.fastest > _SAFE_STEP) | ~(moved.min(axis=0) >= 0))
                moved[:, unsafe] = self._patankar(x.take(unsafe, 1), self.flow_constants.take(unsafe, 1), h)
        self._keep_totals(moved, factor)
        np.multiply(moved, factor, out=x)
        self.slope, self.last_slope = self.last_slope, self.slope
        self.day, self.last_h, self.taken = self.day + h, h, self.taken + 1

    def _keep_totals(self, states: Array, factor: Array) -> None:
        """Rescale the noise so that it leaves each constant total unchanged, because no flow would restore it."""
        for rows in self.constant:
            before, after = states[rows].sum(axis=0), (states[rows] * factor[rows]).sum(axis=0)
            factor[rows] *= np.where(after > 0, before / after, 1)

    def _per_head(self, rates: Array, x: Array) -> Array:
        heads = x[self.origin]
        return np.where(self.has_origin[:, None] & (heads > 0), rates / heads, 0)

    def _patankar(self, x: Array, constants: Array, h: float) -> Array:
        def implicit(rates: Array, weights: Array) -> Array:
            matrix = (h * self._per_head(rates, weights).T @ self.transfers).reshape(-1, len(x), len(x))
            supply = x + h * self.system.fills[:, ~self.has_origin] @ rates[~self.has_origin]
            return np.maximum(solve_each(matrix + np.eye(len(x)), supply.T[..., None])[..., 0].T, 0)

        flows, clocked = self.system.flows, self.system.clocked
        before = flows.evaluate(clocked(x, self.day), constants)
        first = implicit(before, x)
        after = flows.evaluate(clocked(first, self.day + h), constants)
        return implicit((before + after) / 2, first)
