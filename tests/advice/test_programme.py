"""The model behind the advice, against separate code and against the evidence."""

import numpy as np
import pandas as pd
import pytest

from awarenet.advice.effects import CYCLE_DAYS, fitted, ratios_at_use
from awarenet.advice.evidence import save_evidence
from awarenet.advice.modern_trials import modern_trial_results
from awarenet.tables import read_table

# From separate code, good to 1e-3: prevalence, use today, new use and resistance; then mosquitoes a person,
# infectious bites and cases a year, and the ratios of prevalence at two years and of cases over three.
POINTS = [
    (0.1, 0.5, 0.8, 0.6, [3.05938, 2.09374, 0.292762, 0.686952, 0.644066]),
    (0.25, 0, 0.5, 0, [7.07409, 8.49187, 0.415598, 0.626195, 0.515449]),
    (0.25, 0.5, 0.55, 0.6, [9.53113, 8.49187, 0.415598, 0.968705, 0.953108]),
    (0.25, 0.5, 0, 0.6, [9.53113, 8.49187, 0.415598, 1.29503, 1.5107]),
    (0.6, 0, 0.7, 0, [49.4289, 65.3812, 0.367403, 0.753484, 0.583655]),
]


@pytest.mark.parametrize(("prevalence", "today", "use", "resistance", "expected"), POINTS)
def test_reference_points(model, prevalence, today, use, resistance, expected):
    programme = model("programme")
    fit = programme.fit(prevalence, {"use": today, "resistance": resistance})
    days = np.linspace(0, 1095, 1096)
    found = programme.outputs(days, fit.state, {**fit.parameters, "use": [today, use]})
    (cases_today, cases), yearly_bites = found["cases"], 365 * found["eir"][0, 0]
    changes = found["prevalence"][1, 730] / prevalence, np.trapezoid(cases) / np.trapezoid(cases_today)
    ours = [fit.implies["mosquitoes_a_person"], yearly_bites, 365 * cases_today[0], *changes]
    assert ours == pytest.approx(expected, rel=1e-3)


def test_up_to_75_per_cent_more_use_never_raises_cases(model):
    programme, rng, count = model("programme"), np.random.default_rng(2), 60
    drawn = {
        name: rng.uniform(*programme.spec.parameters[name].range, count) for name in ("field", "resistance", "treated")
    }
    prevalence = np.append(rng.uniform(0.01, 0.75, count - 20), [0.01, 0.75] * 10)
    use = np.append(rng.random(count - 4), [0, 0, 0.95, 0.95])
    today = fitted(programme, programme.values(drawn | {"use": use}), prevalence)
    from_today_to_all = np.linspace(use, 1, 9).T.ravel()
    found = ratios_at_use(programme, today, np.repeat(range(count), 9), from_today_to_all, np.array([CYCLE_DAYS]))
    assert (np.diff(found.cases.reshape(count, 9), axis=1) < 0).all()


def test_the_errors_against_the_evidence(model, tmp_path):
    save_evidence(model("programme"), model("hong"), tmp_path)
    errors = read_table(tmp_path / "errors.csv").set_index(["model", "against"])
    assert errors.loc["programme", "mean_error"].max() <= 0.07
    assert errors.loc["programme", "predicted"].tolist() == [5, 12, 12]
    trials = errors.xs("trials", level="against")
    assert trials.loc["programme", "mean_error"] < trials.loc["programme, trial left out", "mean_error"] <= 0.07
    # From separate code.
    others = trials.loc[["hong", "Imperial", "programme, field = 1"], "mean_error"]
    assert others.tolist() == pytest.approx([0.16, 0.09, 0.30], abs=0.005)
    assert trials.loc["hong", "predicted"] == 4


def test_the_trials_of_newer_nets_agree_with_separate_code(model):
    expected = {
        "observed": [0.67, 0.80, 0.77, 0.60, 0.64],
        "from_control_mean": [0.98, 0.80, 0.95, 0.87, 0.80],
        "from_baselines": [0.86, 0.81, 0.86, 0.79, 0.73],
        "imperial": [0.77, 0.69, 0.80, 0.74, 0.42],
    }
    found = pd.DataFrame(modern_trial_results(model("programme")))
    for column, ratios in expected.items():
        assert found[column].tolist() == pytest.approx(ratios, abs=0.01), column
    errors = found.loc[:, "from_control_mean":].sub(found["observed"], axis=0).abs().mean()
    assert errors.tolist() == pytest.approx([0.185, 0.311, 0.114, 0.228, 0.117], abs=0.001)
    # The evidence page says both of these in words.
    assert (found[["from_control_mean", "from_baselines"]].mean() > found["observed"].mean()).all()
    assert errors[["from_control_mean", "from_baselines"]].min() > 0.079
