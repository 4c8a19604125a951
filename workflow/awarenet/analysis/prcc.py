"""Partial rank correlation coefficients (Marino and others, 2008)."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtr

from awarenet.arrays import Array

COLUMNS = ["parameter", "prcc", "lower", "upper", "p_value", "n", "failed"]
_COLLINEAR = 1e8  # variance inflation past which an input has no effect of its own


def prcc(inputs: Mapping[str, Array], output: Array) -> pd.DataFrame:
    """A row for each input that varies. Draws whose output is not finite are counted under `failed`."""
    solved = np.isfinite(output)
    n = int(solved.sum())
    varying = {name: values[solved] for name, values in inputs.items() if n and np.ptp(values[solved]) > 0}
    df = n - 2 - (len(varying) - 1)
    if not varying or df < 2 or np.ptp(output[solved]) <= 1e-12 * np.abs(output[solved]).max():
        return pd.DataFrame(columns=COLUMNS)
    ranks = pd.DataFrame(np.column_stack([*varying.values(), output[solved]])).rank().to_numpy()
    correlation = np.corrcoef(ranks, rowvar=False)
    # The small ridge lets inputs that move as one show up as such, where a plain inverse would fail.
    precision = np.linalg.inv(correlation[:-1, :-1] + 1e-12 * np.eye(len(varying)))
    slopes = precision @ correlation[:-1, -1]
    unexplained = max(1 - slopes @ correlation[:-1, -1], 1e-15)
    inflation = np.diag(precision)
    partial = np.where(inflation < _COLLINEAR, slopes / np.sqrt(slopes**2 + unexplained * inflation), np.nan)
    bounded = np.clip(partial, -1 + 1e-15, 1 - 1e-15)
    margin = ndtri(0.975) / np.sqrt(df - 1)
    return pd.DataFrame(
        {
            "parameter": list(varying),
            "prcc": partial,
            "lower": np.tanh(np.arctanh(bounded) - margin),
            "upper": np.tanh(np.arctanh(bounded) + margin),
            "p_value": 2 * stdtr(df, -np.abs(bounded) * np.sqrt(df / (1 - bounded**2))),
            "n": n,
            "failed": len(output) - n,
        }
    )
