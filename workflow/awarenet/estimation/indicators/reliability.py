"""How well a score's questions hang together. Unweighted and on complete answers, as R's psych package has it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri

from awarenet.arrays import Array

_LEAST_COMPLETE = 3


@dataclass(frozen=True)
class Reliability:
    """Cronbach's alpha with Feldt's interval, and by question its correlation with the rest and alpha without it."""

    alpha: float
    lower: float
    upper: float
    n: int
    item_rest: dict[str, float]
    alpha_without: dict[str, float]

    @property
    def against(self) -> list[str]:
        return [name for name, correlation in self.item_rest.items() if correlation < 0]


def _alpha(covariance: Array) -> float:
    count, total = len(covariance), covariance.sum()
    return count / (count - 1) * (1 - np.trace(covariance) / total) if count > 1 and total > 1e-12 else np.nan


def reliability(scores: Mapping[str, Array]) -> Reliability | str:
    """A missing answer is NaN. Where there is no alpha, this returns the reason."""
    if len(scores) < 2:
        return "Alpha needs at least two questions."
    table = np.array(list(scores.values()))
    table = table[:, np.isfinite(table).all(axis=0)]
    n = table.shape[1]
    if n < _LEAST_COMPLETE:
        return f"Alpha needs {_LEAST_COMPLETE} people who answered every question, and there are {n}."
    if constant := [name for name, row in zip(scores, table, strict=True) if row.min() == row.max()]:
        return (
            f"There is no alpha, because everyone with complete answers gave the same answer to {', '.join(constant)}."
        )
    covariance = np.cov(table)
    alpha = _alpha(covariance)
    if np.isnan(alpha):
        return "There is no alpha, because everyone has the same total score."
    item_rest, alpha_without = {}, {}
    for i, name in enumerate(scores):
        rest = np.delete(np.delete(covariance, i, 0), i, 1)
        spread = covariance[i, i] * rest.sum()
        item_rest[name] = (covariance[i].sum() - covariance[i, i]) / np.sqrt(spread) if spread > 1e-12 else np.nan
        alpha_without[name] = _alpha(rest)
    lower, upper = 1 - (1 - alpha) * fdtri(n - 1, (n - 1) * (len(scores) - 1), [0.975, 0.025])
    return Reliability(alpha, lower, upper, n, item_rest, alpha_without)
