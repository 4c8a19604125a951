"""Which is the better buy, and at what cost for each extra user. All surveys are invented."""

import numpy as np
import pytest

from awarenet.advice.options import choices_at, settings_as_used
from awarenet.advice.situation import nets_today
from awarenet.advice.verdict import compared
from awarenet.settings import Options
from records import measured


def choices_and_today(survey, **settings):
    today = nets_today(survey, survey.indicators.use)
    return choices_at(today, settings_as_used(Options(**settings), today), 1), today


def comparison(survey, **settings):
    choices, today = choices_and_today(survey, **settings)
    return compared(today, choices)


def cost_by_nets(access, use_of_access, **settings):
    choices, today = choices_and_today(measured(1, b=access * use_of_access, access=access), **settings)
    return choices.nets_to_compare.cost_per_user(today)[0]


@pytest.mark.parametrize(
    ("survey", "settings", "verdict", "share"),
    [
        ({"b": 0.5, "access": 0.6, "use_gap": 0.1}, {}, "nets", 1),
        ({"b": 0.3, "access": 0.6, "use_gap": 0.3}, {"visit_cost": 0.001}, "campaign", 0),
        ({"b": 0.5, "access": 0.5, "use_gap": 0}, {"visit_cost": 0.001}, "nets", 1),
        ({"b": 0.5, "ownership": 1, "use_gap": 0.5}, {}, "campaign", 0),
        ({"b": 0, "access": 0.5, "use_gap": 0.5}, {}, "campaign", 0),
        ({"b": 0, "access": 0, "use_gap": 0}, {}, "nets", 1),
        ({"b": 1, "access": 1, "use_gap": 0}, {}, "unclear", None),
    ],
)
def test_each_branch(survey, settings, verdict, share):
    found = comparison(measured(100, **survey), **settings)
    assert (found.verdict, found.nets_buy_more) == (verdict, share)


@pytest.mark.parametrize(("share", "verdict"), [(0.8, "nets"), (0.79, "unclear"), (0.21, "unclear"), (0.2, "campaign")])
def test_a_verdict_needs_four_draws_in_five(share, verdict):
    """Nets win where the campaign's effect, uniform from 0 to 10 points, is below the break-even."""
    survey = measured(100, b=0.3, access=0.6)
    survey.draws[:] = [0.3, 0.6]
    by_nets = (0.648 - 0.394) * 3.52 / 0.1
    found = comparison(survey, visits=1, household_size=1, visit_cost=by_nets * share / 10, campaign_range=(0, 0.1))
    assert (found.verdict, found.nets_buy_more) == (verdict, pytest.approx(share))
    assert found.break_even_points == pytest.approx(10 * share)


def test_a_winner_of_the_draws_that_loses_at_the_central_values_is_no_winner():
    found = comparison(measured(100, b=0.3, access=0.6), visit_cost=0.3, campaign_effect=0.01, campaign_range=(0, 0.2))
    assert (found.verdict, found.nets_buy_more < 0.2) == ("unclear", True)


@pytest.mark.parametrize("target", [None, 0.8])
@pytest.mark.parametrize("access", [0.79, 0.8, 0.81, 0.9])
def test_draws_at_the_target_are_no_wins_for_the_campaign(access, target):
    survey = measured(400, b=0.9 * access, access=access, use_gap=0.1)
    found = comparison(survey, target_access=target)
    assert (found.verdict, found.nets_buy_more) == ("nets", 1)


@pytest.mark.parametrize("seed", range(10))
def test_the_cost_of_a_user_has_no_jump_as_access_passes_the_target(seed):
    rng = np.random.default_rng(seed)
    ratio, prices = rng.uniform(0.3, 1), {"net_price": rng.uniform(1, 5), "net_delivery": rng.uniform(0, 3)}
    costs = np.array([cost_by_nets(access, ratio, **prices) for access in np.arange(0.6, 0.999, 0.005)])
    # The nets needed grow by at most 23% from one tenth of access to the next, which is about 1% a step.
    assert np.diff(np.log(costs)) == pytest.approx(0.007, abs=0.0071)

    # A user's own target is kept, so the comparison moves on to the next ten points, which need a few more nets.
    target = rng.uniform(0.6, 0.95)
    below, above = (cost_by_nets(target + step, ratio, target_access=target, **prices) for step in (-1e-4, 1e-4))
    assert 1 - 1e-6 < above / below < 1.23


def test_where_nobody_has_a_net_no_draw_divides_by_its_own_tiny_access():
    survey = measured(2, b=0, access=0)
    survey.draws[:] = [[0.00001, 0.004], [0.002, 0.001]]
    assert nets_today(survey, survey.indicators.use).use_of_access.tolist() == [0.88] * 3
