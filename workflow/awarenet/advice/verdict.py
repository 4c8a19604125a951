"""More nets or a campaign? Both act through net use, so the better buy is the one that adds a user for less."""

from dataclasses import dataclass

import numpy as np

from awarenet.advice.options import Choices
from awarenet.advice.situation import NetsToday
from awarenet.results.advice import Verdict

_CLEAR_MAJORITY = 0.8


@dataclass(frozen=True)
class Comparison:
    """The defaults are those of a survey that allows no comparison.

    Attributes:
        nets_buy_more: The share of the draws in which nets add a user for less, among those where either adds one.
        break_even_points: The points of use that a campaign must add, at its price, to match nets.
    """

    verdict: Verdict | None = None
    nets_buy_more: float | None = None
    break_even_points: float | None = None


def compared(today: NetsToday, choices: Choices) -> Comparison:
    by_nets, by_campaign = choices.nets_to_compare.cost_per_user(today), choices.awareness.cost_per_user(today)
    campaign_a_head = choices.awareness.cost_per_1000[0] / 1000
    break_even = float(100 * campaign_a_head / by_nets[0]) if np.isfinite(by_nets[0]) else None
    either_buys = np.isfinite(np.minimum(by_nets, by_campaign))[1:]
    if not either_buys.any():
        return Comparison(Verdict.UNCLEAR, None, break_even)
    nets_win, campaign_wins = by_nets < by_campaign, by_campaign < by_nets
    share_for_nets = float(nets_win[1:][either_buys].mean())
    # The brief prints the central costs beside the verdict, so a winner of the draws must also win there.
    for verdict, wins in ((Verdict.NETS, nets_win), (Verdict.CAMPAIGN, campaign_wins)):
        if wins[0] and wins[1:][either_buys].mean() >= _CLEAR_MAJORITY:
            return Comparison(verdict, share_for_nets, break_even)
    return Comparison(Verdict.UNCLEAR, share_for_nets, break_even)
