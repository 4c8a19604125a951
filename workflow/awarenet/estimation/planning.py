"""Compare two surveys, and size the next."""

import math
from collections.abc import Mapping

Z = 1.96


def sample_size(share: float, margin: float, design_effect: float = 1.0) -> int:
    """Cochran's formula, as the paper uses it."""
    return math.ceil(round(design_effect * Z**2 * share * (1 - share) / margin**2, 9))


def difference(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, float]:
    """After minus before, for independent samples.

    The interval is built from the two intervals (Zou and Donner's MOVER), so it keeps its width at 0% and 100%.
    """
    change = after["estimate"] - before["estimate"]
    down = math.hypot(after["estimate"] - after["lower"], before["upper"] - before["estimate"])
    up = math.hypot(after["upper"] - after["estimate"], before["estimate"] - before["lower"])
    se = math.hypot(before["se"], after["se"])
    return {"difference": change, "se": se, "lower": change - down, "upper": change + up}
