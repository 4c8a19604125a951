"""Populations that the flows keep constant. All values are invented."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import fixed_point

from awarenet import InputError
from awarenet.analysis.calibration import SiteCalibration
from awarenet.model.description.describe import describe
from model_files import SHARES, ross, stable_prevalence, written

# People stay in their own patch, and are bitten in both.
PATCHES = """
groups: {patch: [hill, marsh], source: patch}
states: {"S[patch]": Uninfected, "I[patch]": Infected, "U[patch]": Harmless mosquitoes, "Z[patch]": Infectious ones}
people: [S, I]
infected_people: I
mosquitoes: [U, Z]
totals: {S: N, U: m*N}
recruitment: {people: N, mosquitoes: m}
parameters: {"N[patch]": [3000, 1000], "m[patch]": [0.5, 4], "time[patch, source]": [[0.9, 0.1], [0.2, 0.8]]}
flows:
  - {from: S, to: I, rate: "0.05*S*sum(time*Z[source]/N[source], source)", infection: true}
  - {from: I, to: S, rate: 0.02*I}
  - {from: U, to: Z, rate: 0.1*U*I/N, infection: true}
  - {from: Z, to: U, rate: 0.1*Z}
"""
BITING = 0.05 * np.array([[0.9, 0.1], [0.2, 0.8]]) * [0.5, 4]
BIRTHS = ("{from: Z, to: U, rate: g*Z}", "{from: Z, rate: g*Z}\n  - {from: U, rate: g*U}\n  - {to: U, rate: g}")


def infected_shares():
    def next_guess(shares):
        force = BITING @ (shares / (shares + 1))
        return force / (force + 0.02)

    return fixed_point(next_guess, np.ones(2), method="iteration", xtol=1e-12)


def test_patches_that_each_keep_their_size(tmp_path):
    model = written(tmp_path, PATCHES)
    summary = model.summary()
    assert summary["r0"] ** 2 == pytest.approx(np.linalg.eigvals(BITING / 0.02).max())
    assert stable_prevalence(summary) == pytest.approx(infected_shares() @ [0.75, 0.25])
    fitted = model.fit(0.3, population=8000)
    assert fitted.state["S_marsh"] + fitted.state["I_marsh"] == pytest.approx(2000)


def test_shares_in_patches_sum_to_one_in_each(tmp_path):
    model = written(
        tmp_path,
        PATCHES,
        ("{S: N, U: m*N}", "{people: 1, mosquitoes: 1}"),
        ("people: N, ", ""),
        ('"N[patch]": [3000, 1000], ', ""),
        ("Z[source]/N[source]", "Z[source]*m[source]"),
        ("I/N", "I"),
    )
    assert stable_prevalence(model.summary()) == pytest.approx(infected_shares().mean())
    assert "Each was taken to sum to 1" in model.warnings[0]


@pytest.mark.parametrize(
    ("totals", "message"),
    [
        ("{people: sum(N), U: m*N}", r"(?s)line 7: people fall into 2 parts.*totals: \{S_hill"),
        ("{S: N, I: N, U: m*N}", "holds I_hill is given twice"),
        ("{humans: 1}", "'humans' is not a population"),
    ],
)
def test_totals_that_do_not_give_each_size_once_are_validation_errors(tmp_path, totals, message):
    with pytest.raises(InputError, match=message):
        written(tmp_path, PATCHES, ("{S: N, U: m*N}", totals))


@pytest.mark.parametrize("changes", [[], [BIRTHS]])
def test_shares_stay_shares_under_noise_and_are_not_taken_for_counts(tmp_path, changes):
    model = written(tmp_path, SHARES, ("Z*S,", "Z*(1 - X),"), *changes)
    assert all(check["passed"] for check in describe(model)["checks"])
    fitted = model.fit(0.3)
    assert np.isnan(fitted.implies["mosquitoes_a_person"])
    paths = model.sample_paths([20], fitted.state, fitted.parameters, paths=20)[:, 0]
    np.testing.assert_allclose(paths.reshape(20, 2, 2).sum(axis=2), 1)
    assert paths[:, 3].std() > 0.01 * paths[:, 3].mean()


def test_births_and_deaths_that_must_be_equal_are_not_sampled(tmp_path):
    model = ross(tmp_path, ("rate: births", "rate: births*N/10000"), ("\nflows:", "\ntotals: {people: 10000}\nflows:"))
    place = SiteCalibration(model, {}, pd.DataFrame())
    assert model.baseline.keys() - place.ranges.keys() == {"births", "mu"}
    assert "births, mu, so these are not sampled" in model.warnings[0]


def test_an_unmarked_infection_among_shares_is_named(tmp_path):
    with pytest.raises(InputError, match="Mark it with 'infection: true'"):
        written(tmp_path, SHARES, ("- Z), infection: true", "- Z)"))
