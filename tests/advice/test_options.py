"""The options, against sums done by hand. All surveys are invented."""

import numpy as np
import pytest
from scipy.stats import norm

from awarenet import InputError
from awarenet.advice.net_types import ratios_to_pyrethroid
from awarenet.advice.outputs import Assumptions, save_options
from awarenet.advice.situation import child_prevalence
from awarenet.settings import ChildPrevalence, NetType, Options, read_survey_settings
from awarenet.tables import read_json, read_table
from records import measured
from support import folder_of, indicators

SLIDES = ChildPrevalence(microscopy=0.25)


@pytest.fixture
def options(model, tmp_path):
    def run(survey, **assumed):
        save_options(model("programme"), survey, Assumptions(**assumed), tmp_path, 1)
        return read_table(tmp_path / "options.csv").set_index("option"), read_json(tmp_path / "options.json")

    return run


def test_use_costs_and_cases(options):
    table, about = options(measured(b=0.5, access=0.6), child_prevalence=SLIDES, incidence=300, population=20_000)
    assert table["use"].tolist() == pytest.approx([0, 2 / 3, 0.55, 2 / 3 + 0.05, 0.5])
    nets = (0.648 - 0.394) * 3520
    assert table["cost_per_1000"].tolist() == pytest.approx([0, nets, 920, nets + 920, 394 * 0.68])
    per_user = [np.nan, nets / (1000 / 6), 920 / 50, (nets + 920) / (1000 / 6 + 50), np.nan]
    assert table["cost_per_user"].tolist() == pytest.approx(per_user, nan_ok=True)
    # The reference points at these values.
    assert table.loc[["no_nets", "awareness"], "cases_change"].tolist() == pytest.approx([0.5107, -0.046892], rel=1e-3)
    campaign = table.loc["awareness"]
    assert campaign["prevalence_change"] == pytest.approx(-0.031295, rel=1e-3)
    averted = 900 * 0.046892
    found = campaign[["cases_averted_per_1000", "cases_averted", "cost_per_case"]].tolist()
    assert found == pytest.approx([averted, 20 * averted, 920 / averted], rel=1e-3)
    assert (table["cases_change_lower"] < table["cases_change"]).all()
    assert (table["cases_change"] < table["cases_change_upper"]).all()
    assert (about["verdict"], about["break_even_points"]) == ("nets", pytest.approx(100 * 0.92 / per_user[1]))


def test_cases_are_counted_only_from_a_local_incidence(options):
    table, _ = options(measured(b=0.5), population=20_000)
    assert table[["cases_averted", "cases_averted_per_1000", "cost_per_case"]].isna().all(axis=None)


def test_a_campaign_does_nothing_where_all_owners_are_users(options):
    table, about = options(measured(b=0.5, ownership=0.5, use_gap=0))
    assert table.loc["awareness", ["cases_change", "cases_change_lower", "cases_change_upper"]].tolist() == [0, 0, 0]
    assert table.loc["awareness", "no_room"] == "The survey found nobody who could use a net and does not."
    assert table.loc["both", "cases_change"] == table.loc["more_nets", "cases_change"] < 0
    assert about["nets_buy_more"] == 1


@pytest.mark.parametrize(
    ("access", "target", "raised_to", "is_reached"),
    [
        (0.5, None, 0.8, False),
        (0.79, None, 0.89, False),
        (0.9, None, 0.95, False),
        (0.96, None, 1, True),
        (0.79, 0.8, 0.8, False),
        (0.85, 0.8, 0.95, True),
    ],
)
def test_the_target(options, access, target, raised_to, is_reached):
    table, about = options(measured(b=0.8 * access, access=access), options=Options(target_access=target))
    assert (table.loc["more_nets", "access"], about["is_target_reached"]) == (pytest.approx(raised_to), is_reached)
    assert table.loc["more_nets", "cases_change"] < 0


def test_without_a_measure_of_access_there_is_no_verdict(options):
    table, about = options(measured(b=0.45), child_prevalence=SLIDES)
    assert [about[key] for key in ("verdict", "nets_buy_more", "break_even_points", "use_gap")] == [None] * 4
    assert table["cost_per_user"].isna().all()
    assert table["assumes"].str.contains("Access was not measured", na=False).tolist() == [False] + [True] * 4
    ten_points = Options(campaign_effect=0.1)
    by_campaign, _ = options(measured(b=0.45, access=0.9), child_prevalence=SLIDES, options=ten_points)
    assert about["ten_more_points"]["cases_change"] == pytest.approx(by_campaign.loc["awareness", "cases_change"], 1e-5)


# From separate code, good to 1e-3.
@pytest.mark.parametrize(
    ("prevalence", "use", "resistance", "today", "better", "kill_and_repel", "cases_ratio"),
    [
        (0.25, 0.5, 0.6, "pyrethroid", "chlorfenapyr", [1.85256, 0.76084], 0.73167),
        (0.25, 0.5, 0.6, "pyrethroid", "pbo", [1.47334, 0.82813], 0.84647),
        (0.45, 0.7, 0.9, "pbo", "chlorfenapyr", [2.3807, 0.81218], 0.7745),
    ],
)
def test_better_nets(options, prevalence, use, resistance, today, better, kill_and_repel, cases_ratio):
    assert ratios_to_pyrethroid(NetType(better), resistance) == pytest.approx(kill_and_repel, rel=1e-3)
    table, _ = options(
        measured(b=use, access=0.8),
        child_prevalence=ChildPrevalence(microscopy=prevalence),
        options=Options(net_type=today, better_net=better),
        parameters={"resistance": resistance},
    )
    prices = {"pyrethroid": 2.02, "pbo": 2.63, "chlorfenapyr": 2.70}
    assert 1 + table.loc["better_nets", "cases_change"] == pytest.approx(cases_ratio, rel=1e-3)
    assert table.loc["better_nets", "cost_per_1000"] == pytest.approx(648 * (prices[better] - prices[today]))
    assert table.loc["more_nets", "cost_per_1000"] == pytest.approx((816 - 648) * (prices[today] + 1.5))


def test_better_nets_still_kill_where_pyrethroids_kill_nothing(options):
    table, about = options(measured(b=0.5, access=0.6), parameters={"resistance": 1}, ranges={"resistance": (0.9, 1)})
    assert (table.loc["better_nets", "cases_change_upper"] < 0, about["draws_failed"]) == (True, 0)


@pytest.mark.parametrize("better", ["pbo", "chlorfenapyr"])
def test_no_net_is_better_than_the_best(options, better):
    table, _ = options(measured(b=0.5, access=0.6), options=Options(net_type="Chlorfenapyr", better_net=better))
    assert table.loc["better_nets", ["cases_change", "cost_per_1000"]].tolist() == [0, 0]
    assert "chlorfenapyr" in table.loc["better_nets", "no_room"]


@pytest.mark.parametrize(
    ("survey", "source", "more_nets", "campaign"),
    [
        ({"b": 0.44}, "assumed", 0.704, 0.49),
        ({"b": 0, "ownership": 0}, "ownership", 0.704, 0),
        ({"b": 0.48, "ownership": 0.9, "access": 0.5}, "access", 0.768, 0.5),
        ({"b": 0.6, "access": 0.5}, "access", 0.9, 0.6),
        ({"b": 0.6, "access": 0.5, "use_gap": 0.03}, "access", 0.9, 0.63),
        ({"b": 0.3, "lives_with_net": 0.6}, "ownership", 0.4, 0.35),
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
    assert table["cases_change"].notna().tolist() == [has_advice] * 5
    assert (about["why_not"] == "", about["draws_failed"]) == (has_advice, 0)
    assert (about["verdict"] is not None) == has_advice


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
        ("options: {net_type: dual}", "'pyrethroid', 'pbo' or 'chlorfenapyr'"),
    ],
)
def test_wrong_settings(tmp_path, text, message):
    (tmp_path / "survey.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_survey_settings(tmp_path / "survey.yaml")
