"""Whether awareness goes with net use."""

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.regression import odds_ratios
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.indicators.scores import score_of_each
from awarenet.estimation.statistics import Statistics
from awarenet.results.statistics import OddsRatio


def awareness_and_use(statistics: Statistics) -> OddsRatio | str:
    """Returns the odds ratio of any use per point of awareness, or a sentence that says why there is none."""
    if statistics.survey.tally is not None:
        return "Counts do not say whether the aware are the ones who use nets."
    if not {"M", "any_use"} <= statistics.estimates.keys():
        return "This needs both awareness scores and net use."
    score, nets = score_of_each(statistics.survey, statistics.scores["M"], shared=True), statistics.nets
    return _odds_ratio(score, nets.of_each("user"), nets.of_each("use_known"), statistics.design)


def _odds_ratio(score: Array, uses: Array, use_known: Array, design: Design) -> OddsRatio | str:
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
