"""What a report concludes, against answers worked out here from the raw data and the published formulas."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from golden_files import brief_of

pytestmark = pytest.mark.xdist_group("golden")
HONG, DISTRICT = "examples/results/surveys/hong-2025", "stored/results/surveys/district"
# Nets per person at each level of access, from mrc-ide/netz.
ACCESS, NETS_PER_PERSON = [0.6, 0.7, 0.8, 0.9], [0.394, 0.508, 0.648, 0.816]


@pytest.fixture
def interviews(studies):
    table = pd.read_csv(studies / "stored/data/raw/district/interviews.csv").query("form != 'F100'")
    return table.assign(use=table["net_use"].map({"every night": 1, "sometimes": 0.5}).fillna(0))


def cost_per_user_of_nets(use, access, target, price):
    nets = np.interp(target, ACCESS, NETS_PER_PERSON) - np.interp(access, ACCESS, NETS_PER_PERSON)
    return nets * price / ((target - access) * use / access)


def test_the_brief_names_nets_where_they_gain_a_user_for_less(studies):
    by_nets = cost_per_user_of_nets(use=181.5 / 357, access=234 / 357, target=0.8, price=2.02 + 1.5)
    by_campaign = 2 * 2.3 / 5 / 0.05
    assert by_nets < by_campaign / 2
    brief = brief_of(studies / HONG / "report.html")
    costs = f"${by_nets:.0f} by nets and ${by_campaign:.0f} by a campaign"
    assert f"more nets are the better buy. Each extra user costs {costs}" in brief


def test_the_brief_names_the_campaign_where_it_gains_a_user_for_less(studies, interviews):
    with_access = np.minimum(2 * interviews["nets"], interviews["members"])
    access = (interviews["wt"] @ with_access) / (interviews["wt"] @ interviews["members"])
    use = np.average(interviews["use"], weights=interviews["wt"])
    by_campaign = 3 * 0.1 / 6 / 0.06
    assert by_campaign < cost_per_user_of_nets(use, access, target=0.85, price=2.4 + 1.2) / 2
    brief = brief_of(studies / DISTRICT / "report.html")
    assert "a campaign is the better buy" in brief


def test_cases_prevented_are_a_share_of_the_cases_without_nets(studies, model):
    programme, use, days = model("programme"), 181.5 / 357, np.arange(1096.0)
    fit = programme.fit(0.25, {"use": use})
    daily_cases = programme.outputs(days, fit.state, {**fit.parameters, "use": [use, 0]})["cases"]
    with_nets, without_nets = np.trapezoid(daily_cases)
    prevented = (without_nets - with_nets) / without_nets
    assert f"nets prevent about {prevented:.0%} of the malaria cases" in brief_of(studies / HONG / "report.html")


def test_a_surveys_rapid_tests_are_converted_to_microscopy(studies, interviews):
    tested = interviews.dropna(subset="rdt")
    by_rapid_test = np.average(tested["rdt"] == "positive", weights=tested["wt"])
    advice = json.loads((studies / DISTRICT / "options.json").read_text())
    assert advice["child_prevalence"]["as_tested"] == pytest.approx(by_rapid_test)
    assert advice["prevalence_used"] == pytest.approx(norm.cdf(-0.52 + 0.8 * norm.ppf(by_rapid_test)))


def test_the_next_surveys_size_allows_for_the_design_effect(studies, interviews):
    weight = interviews["wt"] / interviews["wt"].sum()
    deviation = interviews["use"] - weight @ interviews["use"]
    cluster_totals = (weight * deviation).groupby([interviews["area"], interviews["village"]]).sum()
    by_stratum = cluster_totals.groupby("area")
    variance = (by_stratum.size() * by_stratum.var()).sum()
    design_effect = variance / (weight @ deviation**2 / (len(interviews) - 1))
    needed = math.ceil(design_effect * 1.96**2 * 0.6 * 0.4 / 0.04**2)

    plan = json.loads((studies / DISTRICT / "statistics.json").read_text())["next_survey"]
    assert (plan["simple"], plan["with_design"]) == (577, needed)
    assert f"it needs {needed:,}" in (studies / DISTRICT / "report.html").read_text(encoding="utf-8")
