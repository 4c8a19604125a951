"""Whether awareness goes with net use."""

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.regression import OddsRatio, odds_ratios
from awarenet.estimation.design.sample_design import Design


def association(score: Array, uses: Array, use_known: Array, design: Design) -> OddsRatio | str:
    """The odds ratio of any use per point of a respondent's mean score, or a sentence on why there is none."""
    rows = np.flatnonzero(use_known & np.isfinite(score))
    score, uses = score[rows], uses[rows]
    if uses.all() or not uses.any():
        return f"{'Everyone' if uses.any() else 'Nobody'} uses a net, so there is nothing to compare."
    if score.min() == score.max():
        return "Everyone has the same awareness score, so there is nothing to compare."
    if score[uses].min() >= score[~uses].max() or score[uses].max() <= score[~uses].min():
        return "The score separates users from non-users completely, so the odds ratio has no finite value."
    found = odds_ratios(score[:, None], uses, design.subset(rows))
    if isinstance(found, str):
        return found
    return found[0] if np.isfinite(found[0].se) else "The clusters do not differ, so the odds ratio has no interval."
