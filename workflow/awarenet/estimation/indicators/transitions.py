"""A check on the paper's rates, from a stationary two-state Markov model of net use.

In that model a user's present spell began under t days ago with chance 1 − exp(−stop · t), and a
non-user was a user within the last t days with chance 1 − exp(−start · t).
"""

from collections.abc import Mapping

import numpy as np

from awarenet.estimation.design.linearisation import Estimate
from awarenet.estimation.indicators.nets import DAYS
from awarenet.results.statistics import Transition


def markov_rates(estimates: Mapping[str, Estimate]) -> list[Transition]:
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
            rows.append(Transition(change, rate, lower, upper, by_paper * factor, parameter, by_paper, rate / factor))
    return rows
