"""A check on the paper's rates, from a stationary two-state Markov model of net use.

In that model a user's present spell began under t days ago with chance 1 − exp(−stop · t), and a
non-user was a user within the last t days with chance 1 − exp(−start · t).
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from awarenet.estimation.estimate import Estimate
from awarenet.estimation.nets import DAYS


def markov_rates(estimates: Mapping[str, Estimate]) -> list[dict[str, Any]]:
    """A row for starting and one for stopping. A share of 100% gives no finite rate."""
    if "any_use" not in estimates:
        return []
    awareness = estimates["M"].estimate if "M" in estimates else np.nan
    rows = []
    for change, share, days, parameter, factor in (
        ("starting", "stopped", 2 * DAYS, "omega_u", awareness / (1 + awareness)),
        ("stopping", "recent", DAYS, "omega_a", 1 / (1 + awareness)),
    ):
        if share in estimates:
            found = estimates[share]
            shares = np.array([found.estimate, found.lower, found.upper])
            rate, lower, upper = -np.log1p(-np.where(shares < 1, shares, np.nan)) / days
            by_paper = estimates[parameter].estimate if parameter in estimates else np.nan
            rows.append(
                {
                    "change": change,
                    "markov_rate": rate,
                    "lower": lower,
                    "upper": upper,
                    "paper_rate": by_paper * factor,
                    "parameter": parameter,
                    "paper_parameter": by_paper,
                    "markov_parameter": rate / factor,
                }
            )
    return rows
