"""Odds ratios and tests, against closed forms and statsmodels, and the notes where there are none."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats

from awarenet.check import Check
from awarenet.estimation.tables.associations import associations
from awarenet.estimation.tables.regression_spec import what_to_explain
from awarenet.results.survey_tables import ASSOCIATIONS
from awarenet.settings import Explain
from awarenet.yamlfile import Document
from support import SHARED, folder_of, indicators, needs_shared, respondents, validation_error

QUESTIONNAIRE = """
questions:
  net_use: {}
  school: {kind: one, answers: [None, Primary, Higher]}
  k: {kind: scale, answers: [1, 2, 3, 4, 5, 6]}
scores: {knowledge: [k]}
groups: [school]
"""
rng = np.random.default_rng(0)
PEOPLE = pd.DataFrame(
    {
        "school": rng.choice(["None", "Primary", "Higher"], 600),
        "sex": rng.choice(["female", "male"], 600),
        "k": rng.integers(1, 7, 600),
    }
)
PEOPLE["net_use"] = 1 * (rng.logistic(size=600) < 0.2 * PEOPLE["k"] - (PEOPLE["school"] == "None"))


def explained(folder, **explain):
    statistics = Check(folder).statistics
    (spec,) = what_to_explain(statistics, [Explain(**explain)] if explain else [], Document("", {}, {}))
    return ASSOCIATIONS.frame(associations(spec, statistics.design).rows).set_index(["factor", "level"]).sort_index()


def test_by_default_any_use_is_set_against_every_group_and_score(tmp_path):
    table = explained(folder_of(tmp_path, PEOPLE, "", QUESTIONNAIRE))
    (a, b), (c, d) = pd.crosstab(PEOPLE["sex"], PEOPLE["net_use"]).to_numpy()
    male, woolf = table.loc["sex", "male"], np.sqrt((1 / a + 1 / b + 1 / c + 1 / d) * 600 / 599)
    assert (male["odds_ratio"], male["share"]) == pytest.approx((a * d / (b * c), d / (c + d)))
    assert male["odds_ratio_upper"] == pytest.approx(male["odds_ratio"] * np.exp(stats.t(598).ppf(0.975) * woolf))
    fit = smf.logit("net_use ~ sex + C(school, Treatment('None')) + I(2 * (k - 1))", PEOPLE).fit(disp=0)
    adjusted = table.loc[
        [("sex", "male"), ("school", "Higher"), ("school", "Primary"), ("knowledge", "per 10 points in 100")],
        "adjusted",
    ]
    assert adjusted.tolist() == pytest.approx(np.exp(fit.params[1:]).tolist())
    assert table.loc[("school", "None"), ["odds_ratio", "adjusted"]].tolist() == [1, 1]


def test_the_test_is_pearsons_in_a_simple_sample_and_gains_nothing_from_copies_in_clusters(tmp_path):
    simple = explained(folder_of(tmp_path, PEOPLE, "", QUESTIONNAIRE)).loc["sex", "male"]["p_value"]
    assert simple == pytest.approx(
        stats.chi2_contingency(pd.crosstab(PEOPLE["sex"], PEOPLE["net_use"]), False).pvalue, rel=0.01
    )
    copies = pd.concat([PEOPLE.assign(c=range(600))] * 3)
    assert explained(folder_of(tmp_path, copies, "columns: {cluster: c}", QUESTIONNAIRE)).loc["sex", "male"][
        "p_value"
    ] == pytest.approx(simple)


def test_bands_give_shares_and_serve_as_levels(tmp_path):
    folder_of(tmp_path, PEOPLE, "bands: {knowledge: {fair: 0.4, good: 80%}}", QUESTIONNAIRE)
    found = indicators(tmp_path)
    assert [found[f"knowledge={band}"] for band in ("below fair", "good")] == pytest.approx(
        [(PEOPLE["k"] < 3).mean(), (PEOPLE["k"] >= 5).mean()]
    )
    assert set(explained(tmp_path).loc["knowledge"].index) == {"below fair", "fair", "good"}
    assert explained(tmp_path, outcome="knowledge=good", by=["sex"]).loc["sex", "male"]["share"] == pytest.approx(
        (PEOPLE.query("sex == 'male'")["k"] >= 5).mean()
    )


@pytest.mark.parametrize(
    ("table", "settings", "row", "column", "note"),
    [
        (
            PEOPLE.assign(net_use=PEOPLE["net_use"] | (PEOPLE["school"] == "Higher")),
            "",
            ("school", "Higher"),
            "odds_ratio",
            "same outcome",
        ),
        (PEOPLE.replace("Higher", "None"), "", ("school", "Higher"), "odds_ratio", "Nobody"),
        (
            PEOPLE.assign(net_use=1 * (PEOPLE["k"] > 3)),
            "",
            ("knowledge", "per 10 points in 100"),
            "odds_ratio",
            "no finite value",
        ),
        (
            PEOPLE.assign(zone=PEOPLE["school"] == "None"),
            "",
            ("school", "Primary"),
            "adjusted",
            "repeats what other factors say",
        ),
        (PEOPLE.assign(c=[1, 2] * 300), "columns: {cluster: c}", ("sex", "male"), "odds_ratio", "too few clusters"),
        (PEOPLE.assign(site=["a"] * 590 + ["b"] * 10), "", ("site", "b"), "share", "Withheld"),
    ],
)
def test_a_note_stands_in_place_of_a_senseless_figure(tmp_path, table, settings, row, column, note):
    found = explained(folder_of(tmp_path, table.astype({"net_use": int}), settings, QUESTIONNAIRE))
    assert np.isnan(found.loc[row, column])
    assert note in found.loc[row, "note"]
    assert not (found.filter(regex="odds|adjusted") > 100).any(axis=None)


def test_m_is_not_adjusted_for_the_subscales_that_make_it(tmp_path):
    table = explained(folder_of(tmp_path, respondents(300)))
    assert table["adjusted"].isna().to_dict() == {
        (name, "per point"): name == "M" for name in ("M", "knowledge", "outreach", "attitude")
    }


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ("explain:\n  outcome: knowledge", "line 2: 'knowledge' is not an indicator that is yes or no"),
        ("explain:\n  by: [scool]", "Did you mean 'school'"),
        ("bands:\n  knowledge: {good: 80}", "line 2: the band 'good' cannot start at 80"),
    ],
)
def test_wrong_settings(tmp_path, settings, says):
    assert says in validation_error(folder_of(tmp_path, PEOPLE, settings, QUESTIONNAIRE))


@needs_shared
def test_rs_figures_for_the_dhs_model_data():
    folder = SHARED / "public-data/dhs-recodes"
    found = Check(folder).as_data()["indicators"]
    for name, expected in json.loads((SHARED / "reference/dhs-recodes.json").read_text()).items():
        assert {key: found[name][key] for key in expected} == pytest.approx(expected, rel=1e-6)
    expected = pd.read_csv(SHARED / "reference/dhs-associations.csv").set_index(["factor", "level"]).sort_index()
    table = explained(folder, by=["wealth", "residence"]).drop(columns=["note", "outcome", "with_outcome"])
    pd.testing.assert_frame_equal(table, expected, rtol=1e-5, atol=0)


def test_a_group_that_lies_in_one_cluster_gets_no_test(tmp_path):
    clusters = np.arange(600) // 30
    table = PEOPLE.assign(c=clusters, zone=np.where(clusters == 3, "town", "country"))
    found = explained(folder_of(tmp_path, table, "columns: {cluster: c}", QUESTIONNAIRE)).loc["zone", "town"]
    assert np.isnan(found["p_value"])
    assert "one cluster" in found["note"]


def test_a_large_number_is_taken_in_steps_that_can_be_read(tmp_path):
    questionnaire = "questions: {net_use: {}, income: {kind: number}}"
    found = explained(folder_of(tmp_path, PEOPLE.assign(income=1000 * PEOPLE["k"]), "", questionnaire), by=["income"])
    slope = smf.logit("net_use ~ k", PEOPLE).fit(disp=0).params["k"]
    assert found.loc["income", "per 1,000 units"]["odds_ratio"] == pytest.approx(np.exp(slope))


def test_an_outcome_that_everyone_has_leaves_nothing_to_explain(tmp_path):
    found = explained(folder_of(tmp_path, PEOPLE.assign(net_use="yes"), "", QUESTIONNAIRE))
    assert found["note"].str.contains("nothing to explain").all()


def test_a_first_group_that_is_too_small_does_not_cost_the_others_their_odds_ratios(tmp_path):
    people = PEOPLE.drop(PEOPLE.index[PEOPLE["school"] == "None"][10:])
    table = explained(folder_of(tmp_path, people, "", QUESTIONNAIRE), by=["school"]).loc["school"]
    users = people.groupby("school")["net_use"].agg(["sum", "mean"])
    odds = users["mean"] / (1 - users["mean"])
    assert table["odds_ratio"].dropna().to_dict() == pytest.approx({"Primary": 1, "Higher": odds.Higher / odds.Primary})
    assert table["with_outcome"].dropna().to_dict() == users["sum"].drop("None").to_dict()


def test_a_band_of_a_score_is_not_explained_by_a_score_with_the_same_questions(tmp_path):
    questionnaire = QUESTIONNAIRE + "awareness: [knowledge]\nbands: {knowledge: {poor: 0, good: 50%}}"
    table = explained(folder_of(tmp_path, PEOPLE, "", questionnaire), outcome="knowledge=good")
    assert set(table.index.get_level_values("factor")) == {"school", "sex"}


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("explain:\n- b\n- {outcome: any_use, by: [shcool]}", "line 3.*Did you mean 'school'"),
        ("explain: {outcome: [b, any_us]}", "line 1.*Did you mean 'any_use'"),
        ("explain:\n  outcome: b\n  bye: [sex]", "line 3.*Did you mean 'by'"),
        ("explain:\n- b\n- b", "line 3.*listed twice"),
    ],
)
def test_a_mistake_in_a_list_of_outcomes_names_its_line(tmp_path, settings, expected):
    assert re.search(expected, validation_error(folder_of(tmp_path, PEOPLE, settings, QUESTIONNAIRE)), re.DOTALL)
