"""The weighted standard deviation and quartiles of a number."""

import numpy as np

from awarenet.arrays import Array
from awarenet.results.statistics import Spread

_ROUNDING = 1e-12


def spread_of(values: Array, weights: Array, n: int) -> Spread | None:
    """`n` is the number of answers, of which each value may stand for several. Returns None if there are none.

    The variance is that of `svyvar` in R's survey package. The quartiles follow Hyndman and Fan's second rule, so
    that without weights the median is the usual one.
    """
    if not n or not weights.sum():
        return None
    mean = np.average(values, weights=weights)
    sd = float(np.average((values - mean) ** 2, weights=weights) * n / (n - 1)) ** 0.5 if n > 1 else None
    distinct, position = np.unique(values[weights > 0], return_inverse=True)
    at_or_below = np.cumsum(np.bincount(position, weights[weights > 0])) / weights.sum()

    def quantile(share: float) -> float:
        reaches, passes = np.searchsorted(at_or_below, [share - _ROUNDING, share + _ROUNDING])
        # A stored number lacks its last bit, which would show 0.1 as 0.09999999999999999.
        return float(f"{(distinct[reaches] + distinct[passes]) / 2:.15g}")

    return Spread(sd, quantile(0.5), quantile(0.25), quantile(0.75))
