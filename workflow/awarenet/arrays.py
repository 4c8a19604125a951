"""Array types, intervals and random streams that every stage shares."""

import hashlib
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def stream(seed: int, name: str) -> np.random.Generator:
    """A random stream seeded from its name, so that adding one changes no other."""
    return np.random.default_rng([seed, int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "big")])


def interval(draws: Array) -> tuple[float, float]:
    """The central 95% of the finite draws. Callers count and report the others."""
    finite = draws[np.isfinite(draws)]
    if finite.size == 0:
        return np.nan, np.nan
    lower, upper = np.quantile(finite, [0.025, 0.975])
    return float(lower), float(upper)


class Ranged(NamedTuple):
    """A central value with its 95% confidence or uncertainty interval."""

    central: float
    lower: float
    upper: float

    @classmethod
    def of(cls, values: Array) -> "Ranged":
        """`values` holds the central value, followed by the draws."""
        return cls(float(values[0]), *interval(values[1:]))


def margins_of_difference(first: Ranged, second: Ranged) -> tuple[float, float]:
    """How far the interval of first minus second reaches down and up, by Zou and Donner's MOVER.

    It is built from the two intervals, so it keeps its width at 0% and 100%. For two shares it is Newcombe's method.
    """
    down = math.hypot(first.central - first.lower, second.upper - second.central)
    up = math.hypot(first.upper - first.central, second.central - second.lower)
    return down, up
