"""Units of time, and rates that depend on it."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from awarenet import InputError
from awarenet.analysis.calibration import SiteCalibration
from awarenet.model.solvers.pulses import step_that_meets_pulses
from model_files import PAGE, SEASONS, TUTORIAL, ross, written

START = {"S": 9000, "I": 1000, "U": 20_000}
RATES = {"births": 0.5, "emergence": 2000, "mu": "0.00005", "g": 0.1, "gamma": 0.01, "bites": 0.3}
PERIOD = ("\nflows:", "\nperiod: 365\nflows:")


def per(unit, days):
    changes = [
        (f"{name}: {{value: {value},", f"{name}: {{value: {float(value) * days},") for name, value in RATES.items()
    ]
    return [*changes, ("per day", f"per {unit}")]


@pytest.mark.parametrize(("unit", "days"), [("week", 7), ("month", 365 / 12), ("year", 365)])
def test_any_unit_of_time_gives_the_same_days(tmp_path, unit, days):
    own_cases = ("\nflows:", "\noutputs: {cases: 0.5*a*beta*Z*S/N^2}\nflows:")
    daily = ross(tmp_path, own_cases, ("rate: emergence", "rate: emergence*exp(-t/500)"))
    other = ross(
        tmp_path,
        own_cases,
        ("rate: emergence", f"rate: emergence*exp(-t/{500 / days})"),
        *per(unit, days),
        ("\nflows:", f"\ntime_unit: {unit}\nflows:"),
    )
    assert other.warnings == []
    expected, found = (model.outputs([30, 700], START) for model in (daily, other))
    for name in ("prevalence", "cases"):
        np.testing.assert_allclose(found[name], expected[name], rtol=1e-5)
    np.testing.assert_allclose(*(model.sample_paths([30], START, paths=3) for model in (daily, other)), rtol=1e-9)


def test_a_unit_that_contradicts_the_model_is_warned_of_unless_the_rates_convert_it(tmp_path):
    assert "write 'time_unit: year'" in ross(tmp_path, *per("year", 365)).summary()["warnings"][0]
    yearly = ("gamma: {value: 0.01, unit: per day", "gamma: {value: 3.65, unit: 1/yr")
    assert "gamma is in years" in ross(tmp_path, yearly).warnings[0]
    converted = ross(tmp_path, yearly, ("gamma*I", "gamma*I/365"))
    assert (converted.warnings, converted.r0()) == ([], pytest.approx(ross(tmp_path).r0()))


@pytest.mark.parametrize("feed", ["omega_u", "365*omega_u"])
def test_the_surveys_daily_rates_are_fed_in_the_models_unit(tmp_path, feed):
    fed = ("meaning: Recovery rate", f"survey: {feed}")
    model = ross(tmp_path, *per("year", 365), fed, ("\nflows:", "\ntime_unit: year\nflows:"))
    place = SiteCalibration(model, {"omega_u": 0.002}, pd.DataFrame())
    assert place.point["gamma"] == pytest.approx(0.73)
    assert place.quantities(place.values, {})["omega_u"] == pytest.approx(0.002)


def floquet_r0(emerging):
    """Return the periodic R0 of the tutorial's model with this emergence, by adaptive integration."""
    options = {"rtol": 1e-10, "atol": 1e-12, "max_step": 2}
    mosquitoes = solve_ivp(lambda t, u: emerging(t) - 0.1 * u, (0, 730), [2e4], dense_output=True, **options).sol

    def growth(r0):
        def slope(t, y):
            matrix = [[-0.01005, 0.21 * 0.3 / r0], [0.21 * 0.5 * mosquitoes(t + 365)[0] / 1e4 / r0, -0.1]]
            return (matrix @ y.reshape(2, 2)).ravel()

        around = solve_ivp(slope, (0, 365), np.eye(2).ravel(), **options).y[:, -1].reshape(2, 2)
        return np.log(np.abs(np.linalg.eigvals(around)).max())

    return brentq(growth, 1.5, 4, xtol=1e-8)


def test_the_seasons_of_the_docs_have_the_periodic_r0(tmp_path):
    period, _, seasonal = SEASONS.splitlines()
    model = written(tmp_path, f"{period}\n{TUTORIAL}", ("  - {to: U, rate: emergence}", seasonal))
    summary = model.summary()
    assert summary["r0"] == pytest.approx(
        floquet_r0(lambda t: 2000 * (1 + 0.8 * np.cos(2 * np.pi * t / 365))), rel=1e-5
    )
    assert f"periodic system, {summary['r0']:.6g}." in PAGE
    assert summary["elasticities"]["emergence"] == pytest.approx(0.5, abs=1e-5)
    assert summary["endemic"] is None
    assert "no steady state" in summary["reasons"]["endemic"]
    with pytest.raises(InputError, match="no steady state"):
        model.fit(0.3)


def test_a_dry_season_with_rates_that_are_not_smooth(tmp_path):
    model = ross(tmp_path, PERIOD, ("rate: emergence", 'rate: "3*emergence*max(0, sin(2*pi*t/365))"'))
    assert model.r0() == pytest.approx(floquet_r0(lambda t: 6000 * max(0, np.sin(2 * np.pi * t / 365))), rel=2e-5)


def test_seasons_of_no_strength_change_nothing(tmp_path):
    logistic = "rate: 0.3*(U + Z)*(1 - (U + Z)/(15*emergence*(1 + {}*sin(2*pi*t/365))))"
    weak, strong = (ross(tmp_path, PERIOD, ("rate: emergence", logistic.format(size))).r0() for size in (1e-9, 0.9))
    assert weak == pytest.approx(ross(tmp_path).r0(), rel=1e-7)
    assert 0.8 * weak < strong < weak


def test_decaying_nets_are_solved_and_have_no_r0(tmp_path):
    decay = ("0.6*use)", "0.6*use*exp(-t/200))")
    model = ross(tmp_path, decay)

    def slope(t, y):
        (s, i, u, z), a = y, 0.3 * (1 - 0.3 * np.exp(-t / 200))
        people, mosquitoes = a * 0.3 * z * s / (s + i) - 0.01 * i, a * 0.5 * u * i / (s + i)
        return [0.5 - people - 5e-5 * s, people - 5e-5 * i, 2000 - mosquitoes - 0.1 * u, mosquitoes - 0.1 * z]

    expected = solve_ivp(slope, (0, 400), [9000, 1000, 20_000, 0], t_eval=[50, 400], rtol=1e-10, atol=1e-9).y.T
    np.testing.assert_allclose(model.solve([50, 400], START)[0], expected, rtol=1e-5)
    np.testing.assert_allclose(model.sample_paths([50, 400], START, noise=0, paths=1)[0], expected, rtol=1e-3)
    assert "give the model its 'period'" in model.summary()["reasons"]["r0"]
    assert "do not repeat" in ross(tmp_path, decay, PERIOD).summary()["reasons"]["r0"]


def test_a_campaign_years_later_is_not_periodic(tmp_path):
    model = ross(tmp_path, PERIOD, ("0.6*use)", "0.6*use*min(1, max(0, t - 2000)))"))
    assert "do not repeat" in model.summary()["reasons"]["r0"]


def test_runs_that_begin_in_a_dry_season_begin_with_mosquitoes(tmp_path):
    breeding = 'rate: "0.9*max(0, sin(2*pi*t/365))*(U + Z)*(1 - (U + Z)/(20*emergence))"'
    model = ross(tmp_path, ("rate: emergence", breeding))
    start = model.named(model.disease_free_at(model.values()))
    assert start["U"] == pytest.approx(40_000 * (1 - 0.1 * np.pi / 0.9), rel=0.01)


def test_cases_reported_by_season_leave_the_steady_state(tmp_path):
    model = ross(tmp_path, ("\nflows:", "\noutputs: {cases: (1 + sin(t/50))*I/N}\nflows:"))
    fitted = model.fit(0.3)
    start = np.array([*fitted.state.values()])[:, None]
    cases = model.integrator.solve_and_count(model.values(fitted.parameters), start, np.array([100.0]))[1]
    assert cases[0, 0] == pytest.approx(0.3 * (100 + 50 * (1 - np.cos(2))), rel=1e-5)


def test_a_short_season_is_not_stepped_over(tmp_path):
    model = ross(tmp_path, ("rate: emergence", 'rate: "emergence*(1 + max(0, 1 - ((t - 3000)/10)^2))"'))
    assert model.solve([3005], {"S": 10_000, "U": 20_000})[0, 0, 2] > 30_000


def test_a_model_keeps_its_own_t_and_pi(tmp_path):
    assert ross(tmp_path, ("gamma", "t"), ("births", "pi")).r0() == pytest.approx(ross(tmp_path).r0())


@pytest.mark.parametrize("shape", ["1 + sin(2*pi*t/365)", "exp(-mod(t, 365)/200)", "max(0, sin(2*pi*t/365))"])
def test_seasons_and_jumps_are_not_taken_for_pulses(tmp_path, shape):
    model = ross(tmp_path, ("rate: emergence", f'rate: "emergence*({shape})"'))
    assert step_that_meets_pulses(model.system, model.values(), np.ones((4, 1)), 730, 5) == 5
