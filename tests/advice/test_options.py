"""The options, against sums done by hand. All surveys are invented."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from awarenet import InputError
from awarenet.advice.outputs import Assumptions, save_options
from awarenet.advice.situation import child_prevalence
from awarenet.results.indicators import Indicators, SurveyEstimates
from awarenet.settings import ChildPrevalence, Options, read_survey_settings
from awarenet.tables import read_json, read_table
from records import estimate
from support import folder_of, indicators

SLIDES = ChildPrevalence(microscopy=0.25)


def measured(count=40, sizes=None, **estimates):
    rng = np.random.default_rng(0)
    draws = {name: np.clip(value * rng.normal(1, 0.04, count), 0, 1) for name, value in estimates.items()}
    records = [estimate(name, value, n=(sizes or {}).get(name, 400)) for name, value in estimates.items()]
    return SurveyEstimates(Indicators(records), pd.DataFrame(draws))


@pytest.fixture
def options(model, tmp_path):
    def run(survey, **assumed):
        save_options(model("programme"), survey, Assumptions(**assumed), tmp_path, 1)
        return read_table(tmp_path / "options.csv").set_index("option"), read_json(tmp_path / "options.json")

    return run


def test_use_costs_and_cases(options):
    table, about = options(measured(b=0.5, access=0.6), child_prevalence=SLIDES, incidence=300, population=20_000)
    assert table["use"].tolist() == pytest.approx([0, 2 / 3, 0.55, 2 / 3 + 0.05])
    nets = (0.648 - 0.394) * 3520
    assert table["cost_per_1000"].tolist() == pytest.approx([0, nets, 920, nets + 920])
    # The reference points at these values.
    assert table.loc[["no_nets", "awareness"], "cases_change"].tolist() == pytest.approx([0.5107, -0.046892], rel=1e-3)
    campaign = table.loc["awareness"]
    assert campaign["prevalence_change"] == pytest.approx(-0.031295, rel=1e-3)
    averted = 900 * 0.046892
    found = campaign[["cases_averted_per_1000", "cases_averted", "cost_per_case"]].tolist()
    assert found == pytest.approx([averted, 20 * averted, 920 / averted], rel=1e-3)
    assert (table["cases_change_lower"] < table["cases_change"]).all()
    assert (table["cases_change"] < table["cases_change_upper"]).all()
    assert about["nets_buy_more"] > 0.8


def test_cases_are_counted_only_from_a_local_incidence(options):
    table, _ = options(measured(b=0.5), population=20_000)
    assert table[["cases_averted", "cases_averted_per_1000", "cost_per_case"]].isna().all(axis=None)


def test_a_campaign_does_nothing_where_all_owners_are_users(options):
    table, about = options(measured(b=0.5, ownership=0.5))
    assert table.loc["awareness", ["cases_change", "cases_change_lower", "cases_change_upper"]].tolist() == [0, 0, 0]
    assert table.loc["awareness", "no_room"] == "Everyone with a net already uses it."
    assert table.loc["both", "cases_change"] == table.loc["more_nets", "cases_change"] < 0
    assert about["nets_buy_more"] == 1


def test_more_nets_do_nothing_past_the_target(options):
    table, about = options(measured(b=0.5, access=0.9))
    assert table.loc["more_nets", ["cases_change", "cost_per_1000"]].tolist() == [0, 0]
    assert about["nets_buy_more"] == 0
    assert options(measured(b=0.9, access=0.9))[1]["nets_buy_more"] is None


@pytest.mark.parametrize(
    ("survey", "source", "more_nets", "campaign"),
    [
        ({"b": 0.44}, "assumed", 0.704, 0.49),
        ({"b": 0, "ownership": 0}, "ownership", 0.704, 0),
        ({"b": 0.48, "ownership": 0.9, "access": 0.5}, "access", 0.768, 0.5),
        ({"b": 0.7, "access": 0.5}, "access", 1, 0.7),
    ],
)
def test_where_access_comes_from(options, survey, source, more_nets, campaign):
    table, about = options(measured(**survey))
    assert about["access_source"] == source
    assert table.loc[["more_nets", "awareness"], "use"].tolist() == pytest.approx([more_nets, campaign])


def test_settings_move_the_choice(options):
    cheap = Options(visit_cost=0.1, campaign_effect=0.1, target_access=0.7)
    table, about = options(measured(b=0.3, access=0.6), options=cheap, parameters={"resistance": 0.2})
    assert table.loc[["more_nets", "awareness"], "use"].tolist() == pytest.approx([0.35, 0.4])
    assert about["nets_buy_more"] < 0.1
    assert about["sampled"]["resistance"]["value"] == 0.2


@pytest.mark.parametrize(("share", "has_advice"), [(0, True), (0.75, True), (0.8, False)])
def test_the_ends_of_the_models_range(options, share, has_advice):
    table, about = options(measured(b=0.4, access=0.6), child_prevalence=ChildPrevalence(microscopy=share))
    assert table["cases_change"].notna().tolist() == [has_advice] * 4
    assert (about["why_not"] == "", about["draws_failed"]) == (has_advice, 0)


def test_a_rapid_test_is_converted_with_its_uncertainty():
    found = child_prevalence(ChildPrevalence(rapid=0.28), measured(4000, b=0.5), "microscopy", 1).by_microscopy
    centre = -0.52 + 0.8 * norm.ppf(0.28)
    assert found[0] == pytest.approx(norm.cdf(centre))
    assert np.std(norm.ppf(found[1:])) == pytest.approx(0.21, rel=0.01)


def test_settings_come_before_slides_before_rapid_tests_before_a_guess():
    both = measured(sizes={"child_prevalence": 99, "child_microscopy": 99}, child_prevalence=0.3, child_microscopy=0.2)
    assert child_prevalence(SLIDES, both, "rapid", 1).by_microscopy[0] == 0.25
    assert child_prevalence(None, both, "rapid", 1).by_microscopy[0] == 0.2
    few = child_prevalence(None, measured(400, {"child_prevalence": 3}, child_prevalence=0.3), "rapid", 1)
    assert (few.source, few.by_microscopy[0]) == ("assumed", 0.25)
    assert (few.by_microscopy.min(), few.by_microscopy.max()) == pytest.approx((0.1, 0.6), abs=0.002)


def test_only_children_under_five_make_the_child_prevalence(tmp_path):
    tested = [[2, "positive"], [4, "negative"], [3, "negative"], [5, "positive"], [30, "positive"], ["", "positive"]]
    found = indicators(folder_of(tmp_path, [["net_use", "age", "test_result"], *(["never", *row] for row in tested)]))
    assert (found["child_prevalence"], found["prevalence"]) == pytest.approx((1 / 3, 4 / 6))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("child_prevalence: 0.2", "Say by which test"),
        ("child_prevalence: {rapid: 28}", "less than or equal to 1"),
        ("options: {campaign_effect: 0.2, campaign_range: [0, 0.1]}", "holds the campaign_effect"),
    ],
)
def test_wrong_settings(tmp_path, text, message):
    (tmp_path / "survey.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_survey_settings(tmp_path / "survey.yaml")
