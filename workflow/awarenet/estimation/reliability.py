"""How well the statements hang together. Unweighted and on complete answers, as R's psych package has it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import fdtri

from awarenet.arrays import Array

_LEAST_COMPLETE = 3


def _alpha(covariance: Array) -> float:
    count, total = len(covariance), covariance.sum()
    return count / (count - 1) * (1 - np.trace(covariance) / total) if count > 1 and total > 1e-12 else np.nan


def reliability(scores: Mapping[str, Array]) -> dict[str, Any]:
    """Cronbach's alpha with Feldt's interval, or under `why_not` the reason that there is none."""
    if len(scores) < 2:
        return {"why_not": "Alpha needs at least two statements."}
    table = np.array(list(scores.values()))
    table = table[:, (table > 0).all(axis=0)]
    n = table.shape[1]
    if n < _LEAST_COMPLETE:
        return {"why_not": f"Alpha needs {_LEAST_COMPLETE} people who answered every statement, and there are {n}."}
    varies = table.min(axis=1) < table.max(axis=1)
    names = [name for name, flag in zip(scores, varies, strict=True) if flag]
    constant = [name for name in scores if name not in names]
    if constant:
        cause = f"everyone with complete answers gave the same answer to {', '.join(constant)}"
        return {"why_not": f"There is no alpha, because {cause}."}
    covariance = np.cov(table)
    alpha = _alpha(covariance)
    if np.isnan(alpha):
        return {"why_not": "There is no alpha, because everyone has the same total score."}
    upper_f, lower_f = fdtri(n - 1, (n - 1) * (len(names) - 1), [0.975, 0.025])
    items = {}
    for i, name in enumerate(names):
        rest = np.delete(np.delete(covariance, i, 0), i, 1)
        spread = covariance[i, i] * rest.sum()
        together = (covariance[i].sum() - covariance[i, i]) / np.sqrt(spread) if spread > 1e-12 else np.nan
        items[name] = {"alpha_without": _alpha(rest), "item_rest": together}
    return {
        "alpha": alpha,
        "lower": 1 - (1 - alpha) * upper_f,
        "upper": 1 - (1 - alpha) * lower_f,
        "n": n,
        "items": items,
        "against": [name for name, item in items.items() if item["item_rest"] < 0],
    }
