"""Model files, starting from the one that the docs teach."""

import re

import numpy as np
import pytest

from awarenet import InputError
from awarenet.model.description.describe import as_latex, describe
from awarenet.model.description.wording import as_text, persistence
from model_files import PAGE, ross


@pytest.fixture
def edited(tmp_path):
    return lambda *replacements: ross(tmp_path, *replacements)


def test_the_tutorial_gives_the_textbook_r0_and_prevalence(edited):
    model, m, a, r = edited(), 2, 0.3 * 0.7, 0.01005
    number = m * a**2 * 0.3 * 0.5 / (0.1 * r)
    summary = model.summary()
    assert summary["r0"] ** 2 == pytest.approx(number)
    assert summary["endemic"][0]["state"]["I"] / 10_000 == pytest.approx((number - 1) / (number + a * 0.5 / 0.1))
    assert f"`R0 = {summary['r0']:.6g}`" in PAGE
    assert f"R0 = {summary['r0']:.6g}" in as_text(model, None, summary, describe(model))


def test_logistic_mosquitoes_have_their_carrying_capacity_or_die_out(edited):
    model = edited(("rate: emergence}", "rate: 0.2*(U + Z)*(1 - (U + Z)/emergence)}"))
    assert model.summary()["disease_free"]["U"] == pytest.approx(1000)
    assert model.r0({"g": 0.3}) == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("gamma*I}", "gama*I}", r"line 31: unknown name 'gama'.*\nDid you mean 'gamma'"),
        ("  use: {", "  spare: 1\n  use: {", r"line 22: the parameter 'spare' is unused"),
        (", infection: true", "", "no flow into people is marked as infection"),
        ("I/N, infection: true", "I/N", r"line 35.*\n.*infection: true"),
        ("c: {value: 0.5", "c: {value: 1.5", r"line 21: c = 1.5 lies outside its bounds"),
        ("{from: S, rate: mu*S}", "{from: S, rate: 0*S}", "no unique disease-free state"),
        ("to: S, rate: gamma", "to: s, rate: gamma", r"line 31.*\nDid you mean 'S'"),
        ("flows:", "flow:", r"line 28: unknown key 'flow'.*\nDid you mean 'flows'"),
        ("gamma*I}", "gamma*sqrt(I)}", "line 31: this rate has no finite slope"),
        ("infected_people: [I]", "infected_people: [S]", "line 9: 'S' holds people"),
        ("gamma*I}", "gamma*I}\n  - {from: I, to: Z, rate: I, infection: true}", "line 32.*already infected"),
        ("mosquitoes: [U, Z]", "mosquitoes: [U, Z]\nnoise: {X: 1}", "'X' is not a state"),
        ("survey: b", "survey: bb", r"line 22: unknown name 'bb'"),
        ("gamma*I}", "\"__import__('os')\"}", "line 31"),
        ("  g: {", "  mu: 1\n  g: {", "'mu' appears twice"),
    ],
)
def test_an_invalid_file_gets_the_line_and_a_hint(edited, old, new, message):
    with pytest.raises(InputError, match=message):
        edited((old, new))


def test_a_state_that_people_pass_through_must_be_listed(edited):
    with pytest.raises(InputError, match="people pass through 'R'"):
        edited(
            ("  U: Sus", "  R: Immune\n  U: Sus"),
            ("to: S, rate: gamma*I}", "to: R, rate: gamma*I}\n  - {from: R, to: S, rate: R}"),
        )


def test_checks_find_a_state_that_goes_negative_and_a_total_that_grows(edited):
    def failed(model):
        return [check["name"] for check in describe(model)["checks"] if not check["passed"]]

    assert failed(edited()) == []
    assert "States stay non-negative" in failed(edited(("{from: S, rate: mu*S}", "{from: S, rate: mu*S + I}")))
    assert failed(edited(("{from: I, rate: mu*I}", "{to: I, rate: mu*I}"))) == ["The total of people is bounded"]


def test_next_generation_matrices(edited):
    about = describe(edited())
    np.testing.assert_allclose(about["F"], [[0, 0.21 * 0.3], [0.21 * 0.5 * 2, 0]])
    np.testing.assert_allclose(about["V"], np.diag([0.01005, 0.1]))


def test_latex_has_each_equation_and_escapes_text(edited):
    latex = as_latex(edited(("Recovery rate", "50% of r_0")))
    assert latex.count(r"\frac{d") == 4
    assert r"$\gamma$ & 50\% of r\_0 & 0.01" in latex


def test_dies_out_is_never_said_from_r0_alone(model):
    backward = model("hong").summary({"gamma": 0.0012, "delta": 0.0083})
    assert backward["r0"] < 1
    assert "can persist" in persistence(backward)
    assert "dies out" in persistence(model("hong").summary())


@pytest.mark.parametrize("name", ["hong", "ojo", "oluwafemi", "gambo"])
def test_every_name_in_a_printed_formula_is_defined_above_it(model, name):
    text = as_text(model(name), None, model(name).summary(), describe(model(name)))
    above, formulas = text.split("Next generation")
    used = set(re.findall(r"(?<![\d.])[A-Za-z]\w*", " ".join(re.findall(r" = (.*)", formulas)))) - {"sqrt"}
    assert len(used) > 5
    assert used <= set(re.findall(r"^  (\w+)", above, re.MULTILINE))
