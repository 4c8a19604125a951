"""Latin hypercube sampling."""

import numpy as np

from awarenet.arrays import Array, stream


def latin_hypercube(ranges: dict[str, tuple[float, float]], count: int, seed: int) -> dict[str, Array]:
    """One value from each of `count` equal slices of every range. Adding a parameter changes no other's."""
    samples = {}
    for name, (low, high) in ranges.items():
        rng = stream(seed, f"hypercube {name}")
        samples[name] = low + (high - low) * (rng.permutation(count) + rng.random(count)) / count
    return samples


def usual_range(value: float, bounds: tuple[float, float]) -> tuple[float, float]:
    """Half the value to either side, within its natural bounds."""
    low, high = np.clip(sorted([0.5 * value, 1.5 * value]), *bounds)
    return float(low), float(high)
