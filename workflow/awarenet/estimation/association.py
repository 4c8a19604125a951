"""Whether awareness goes with net use: a logistic regression with the design's own errors."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, stdtr, stdtrit

from awarenet.arrays import Array
from awarenet.estimation.design import Design


@dataclass(frozen=True)
class Association:
    log_odds: float
    se: float
    odds_ratio: float
    lower: float
    upper: float
    p_value: float
    n: int


def association(score: Array, uses: Array, use_known: Array, design: Design) -> Association | str:
    """The odds ratio of any use per point of a respondent's mean score, or a sentence on why there is none."""
    rows = np.flatnonzero(use_known & np.isfinite(score))
    score, uses = score[rows], uses[rows]
    if uses.all() or not uses.any():
        return f"{'Everyone' if uses.any() else 'Nobody'} uses a net, so there is nothing to compare."
    if score.min() == score.max():
        return "Everyone has the same awareness score, so there is nothing to compare."
    if score[uses].min() >= score[~uses].max() or score[uses].max() <= score[~uses].min():
        return "The score separates users from non-users completely, so the odds ratio has no finite value."
    design = design.subset(rows)
    if design.df < 2:
        return "There are too few clusters or respondents to give the odds ratio an interval."
    coefficients = _fit(score, uses, design.weight)
    terms = np.column_stack([np.ones(len(rows)), score])
    chance = expit(terms @ coefficients)
    information = terms.T @ (terms * (design.weight * chance * (1 - chance))[:, None])
    influence = (terms * (uses - chance)[:, None]) @ np.linalg.inv(information)[:, 1]
    slope, se, df = coefficients[1], design.variance(influence) ** 0.5, design.df - 1
    if not se > 0:
        return "The clusters do not differ, so the odds ratio has no interval."
    margin = stdtrit(df, 0.975) * se
    odds_ratio, lower, upper = np.exp(np.clip([slope, slope - margin, slope + margin], -700, 700))
    return Association(slope, se, odds_ratio, lower, upper, 2 * stdtr(df, -abs(slope / se)), len(rows))


def _fit(score: Array, uses: Array, weight: Array) -> Array:
    # Imported late: statsmodels takes over a second, and many surveys have no scores.
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    # Scores take few values, so the fit costs the same for any number of respondents.
    cells, cell = np.unique(np.where(uses, score, -score), return_inverse=True)
    terms = np.column_stack([np.ones(len(cells)), np.abs(cells)])
    model = GLM((cells > 0).astype(float), terms, Binomial(), var_weights=np.bincount(cell, weight))
    return np.asarray(model.fit(tol=1e-12).params)
