"""No sentence of the advice contradicts the table that it stands beside. All surveys are invented."""

import re

import numpy as np
import pytest

from awarenet.advice.outputs import Assumptions, save_options
from awarenet.report.advice import advice_of, to_measure_next
from awarenet.report.results import SurveyResults
from awarenet.settings import ChildPrevalence, Options
from records import measured

NUMBER = r"([\d,.]*\d)"


@pytest.fixture
def advised(model, tmp_path):
    def run(survey, **settings):
        assumed = Assumptions(Options(**settings), ChildPrevalence(microscopy=0.25))
        save_options(model("programme"), survey, assumed, tmp_path, 1)
        results = SurveyResults(tmp_path)
        advice = advice_of(results.options, results.options_basis)
        next_step = to_measure_next(results.options, results.options_basis)
        text = " ".join([*advice.effects, advice.headline, *advice.reasons, advice.better_nets, *next_step])
        return text, advice, results

    return run


def number(pattern, text):
    found = re.search(pattern.format(NUMBER), text)
    return float(found[1].replace(",", "")) if found else None


def to_two_digits(value):
    return None if value is None else pytest.approx(value, rel=0.05, abs=0.005)


@pytest.mark.parametrize("seed", range(24))
def test_every_sentence_agrees_with_the_table(advised, seed):
    rng = np.random.default_rng(seed)
    access = [0, 1, 0.8, 0.79, 0.95][seed] if seed < 5 else rng.uniform(0.05, 1)
    use = min(access * rng.choice([0, 1, 1.2, *rng.uniform(0.3, 1, 6)]), 1)
    gap = min(max(access - use, 0) + rng.choice([0, 0.03]), access, 1 - use)
    prices = {"net_price": rng.uniform(1, 4), "visit_cost": 10 ** rng.uniform(-1.3, 0.7)}
    target = rng.choice([None, 0.7])
    text, advice, results = advised(measured(10, b=use, access=access, use_gap=gap), target_access=target, **prices)
    nets, campaign = results.options["more_nets"], results.options["awareness"]

    def cost_of_a_user(row):
        return row.cost_per_1000 / (1000 * (row.use - use)) if row.use > use + 1e-9 else None

    by_nets, by_campaign = cost_of_a_user(nets), cost_of_a_user(campaign)
    assert number(r"\${} by nets", text) == to_two_digits(by_nets)
    assert number(r"\${} by a campaign", text) == to_two_digits(by_campaign)
    if "more nets are the better buy" in text:
        assert by_nets < (by_campaign or np.inf)
    if "a campaign is the better buy" in text:
        assert by_campaign < (by_nets or np.inf)
    if by_nets and by_campaign:
        break_even = campaign.cost_per_1000 / 10 / by_nets
        assert number("must add {} point", text) == (to_two_digits(break_even) if break_even <= 100 else None)
        assert number("reach only the <?{}%", text) == pytest.approx(100 * gap, abs=1)
    if by_nets:
        assert number("% to >?{}%, at", text) == pytest.approx(100 * nets.access, abs=1)
        assert ("is already met" in text) == (access >= (target or 0.95))
    assert gap == 0 or "nobody who could use a net" not in text
    assert campaign.use - use <= gap + 1e-9
    for shown, cost in zip(advice.choices, (by_nets, by_campaign), strict=False):
        assert (shown.fewer_cases == "none") == (cost is None)


def test_the_advice_for_hong(advised):
    """Separate code gives $6 and $18 a user, 15 points to break even, and 27% fewer cases for $311."""
    text, _, _ = advised(measured(b=181.5 / 357, ownership=234 / 357, use_gap=52.5 / 357))
    assert "At these prices, more nets are the better buy. Each extra user costs $6 by nets and $18 by a" in text
    assert "it must add 15 points of use to break even" in text
    assert re.search(r"If today's nets are pyrethroid-only, chlorfenapyr .* about 27% .* \$310 more per 1,000", text)
    assert "This campaign would beat nets only below $0.30 a person." in text


def test_a_given_type_of_net_is_no_assumption(advised):
    _, advice, _ = advised(measured(b=0.5, access=0.6), net_type="pbo")
    assert advice.better_nets.startswith("In place of today's PBO nets, chlorfenapyr nets")


def test_nothing_is_said_of_access_that_was_not_measured(advised):
    text, advice, _ = advised(measured(b=0.78))
    assert advice.choices == []
    assert "Ten more points of use would cut cases" in text
    assert not re.search("access|better buy|extra user|per 1,000", text)
