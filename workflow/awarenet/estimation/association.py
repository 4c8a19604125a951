"""Whether awareness goes with net use: a logistic regression with the design's own errors."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import expit, stdtr, stdtrit

from awarenet.arrays import Array
from awarenet.estimation.design import Design


def association(columns: Mapping[str, Array], design: Design) -> dict[str, Any]:
    """The odds ratio of any use per point of a respondent's mean score, or under `why_not` a sentence."""
    rows = np.flatnonzero(columns["use_known"] & (columns["M_known"] > 0))
    score, uses = columns["M"][rows] / columns["M_known"][rows], columns["user"][rows]
    if uses.all() or not uses.any():
        return {"why_not": f"{'Everyone' if uses.any() else 'Nobody'} uses a net, so there is nothing to compare."}
    if score.min() == score.max():
        return {"why_not": "Everyone has the same awareness score, so there is nothing to compare."}
    if score[uses].min() >= score[~uses].max() or score[uses].max() <= score[~uses].min():
        return {
            "why_not": "The score separates users from non-users completely, so the odds ratio has no finite value."
        }
    design = design.subset(rows)
    if design.df < 2:
        return {"why_not": "There are too few clusters or respondents to give the odds ratio an interval."}
    coefficients = _fit(score, uses, design.weight)
    terms = np.column_stack([np.ones(len(rows)), score])
    chance = expit(terms @ coefficients)
    information = terms.T @ (terms * (design.weight * chance * (1 - chance))[:, None])
    influence = (terms * (uses - chance)[:, None]) @ np.linalg.inv(information)[:, 1]
    slope, se, df = coefficients[1], design.variance(influence) ** 0.5, design.df - 1
    if not se > 0:
        return {"why_not": "The clusters do not differ, so the odds ratio has no interval."}
    margin = stdtrit(df, 0.975) * se
    odds_ratio, lower, upper = np.exp(np.clip([slope, slope - margin, slope + margin], -700, 700))
    return {
        "log_odds": slope,
        "se": se,
        "odds_ratio": odds_ratio,
        "lower": lower,
        "upper": upper,
        "p_value": 2 * stdtr(df, -abs(slope / se)),
        "n": len(rows),
    }


def _fit(score: Array, uses: Array, weight: Array) -> Array:
    # Imported late: statsmodels takes over a second, and many surveys have no scores.
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    # Scores take few values, so the fit costs the same for any number of respondents.
    cells, cell = np.unique(np.where(uses, score, -score), return_inverse=True)
    terms = np.column_stack([np.ones(len(cells)), np.abs(cells)])
    model = GLM((cells > 0).astype(float), terms, Binomial(), var_weights=np.bincount(cell, weight))
    return np.asarray(model.fit(tol=1e-12).params)
