"""A logistic regression and a test of independence that allow for the design, as R's svyglm and svychisq do."""

import warnings

import numpy as np
import pandas as pd
from scipy.special import expit, fdtrc, stdtr, stdtrit

from awarenet.arrays import Array
from awarenet.estimation.design.sample_design import Design
from awarenet.results.statistics import OddsRatio

SEPARATED = "The factors tell yes from no completely for some people, so the odds ratio has no finite value."
TOO_FEW = "There are too few clusters or respondents to give the odds ratio an interval."
COLLINEAR = "It repeats what other factors say, so its own odds ratio cannot be told."
_CERTAIN = 15  # log odds that no finite fit reaches


def is_collinear(terms: Array) -> bool:
    """Whether the terms are collinear with each other or with the intercept."""
    centred = terms - terms.mean(axis=0)
    spread = np.linalg.norm(centred, axis=0)
    return bool((spread < 1e-9).any() or np.linalg.eigvalsh(centred.T @ centred / np.outer(spread, spread))[0] < 1e-8)


def odds_ratios(terms: Array, outcome: Array, design: Design) -> list[OddsRatio] | str:
    """Returns an odds ratio for each column of `terms`, or a sentence that says why there are none."""
    df = design.df - terms.shape[1]
    if df < 1:
        return TOO_FEW
    if is_collinear(terms):
        return COLLINEAR
    terms = np.column_stack([np.ones(len(terms)), terms])
    coefficients = _fit(terms, outcome, design.weight)
    if not np.abs(terms @ coefficients).max() < _CERTAIN:
        return SEPARATED
    chance = expit(terms @ coefficients)
    information = terms.T @ (terms * (design.weight * chance * (1 - chance))[:, None])
    influence = (terms * (outcome - chance)[:, None]) @ np.linalg.inv(information)
    found = []
    for slope, each in zip(coefficients[1:], influence.T[1:], strict=True):
        # No spread between clusters, as when a level is one cluster, is a lack of evidence and not certainty.
        se = design.variance(each) ** 0.5
        se = se if se > 1e-7 else np.nan
        margin = stdtrit(df, 0.975) * se
        lower, upper = np.exp(np.clip([slope - margin, slope + margin], -700, 700))
        p_value = 2 * stdtr(df, -abs(slope / se))
        found.append(OddsRatio(slope, se, np.exp(slope), lower, upper, p_value, len(outcome)))
    return found


def _fit(terms: Array, outcome: Array, weight: Array) -> Array:
    # Imported late: statsmodels takes over a second, and many surveys have nothing to explain.
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    # Alike respondents are merged, so the fit costs little more for a million of them.
    table = pd.DataFrame(np.column_stack([outcome, terms]))
    cells = pd.Series(weight).groupby([table[column] for column in table], sort=False).sum()
    rows = cells.index.to_frame().to_numpy()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of separation, which the caller sees in the coefficients
        return np.asarray(GLM(rows[:, 0], rows[:, 1:], Binomial(), var_weights=cells.to_numpy()).fit(tol=1e-12).params)


def rao_scott(level: Array, outcome: Array, design: Design) -> float:
    """The p-value of Rao and Scott's second-order F test. `level` counts from 0, and each level has someone."""
    levels, n = int(level.max()) + 1, len(level)
    if levels < 2 or outcome.all() or not outcome.any() or design.df < levels - 1:
        return np.nan
    cell = 2 * level.astype(int) + outcome
    shares = np.bincount(cell, design.weight, 2 * levels) / design.weight.sum()
    table = shares.reshape(levels, 2)
    expected = np.outer(table.sum(axis=1), table.sum(axis=0))
    pearson = n * ((table - expected) ** 2 / expected).sum()
    # Contrasts of the cells that no main effect can explain.
    contrasts = np.kron(np.vstack([np.eye(levels - 1), -np.ones(levels - 1)]), [[1], [-1]])
    scaled = contrasts * np.divide(1, shares, out=np.zeros_like(shares), where=shares > 0)[:, None]
    influence = (scaled[cell] - shares @ scaled) / design.weight.sum()
    effects = np.linalg.lstsq(contrasts.T @ scaled / n, design.covariance(influence), rcond=None)[0]
    if not np.trace(effects) > 1e-12:
        return np.nan
    df = np.trace(effects) ** 2 / np.trace(effects @ effects)
    return float(fdtrc(df, df * design.df, pearson / np.trace(effects)))
