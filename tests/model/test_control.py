"""Optimal control, against separate code and closed forms. All weights are invented."""

import json

import numpy as np
import pytest
import sympy
from scipy.integrate import solve_ivp

from awarenet import InputError
from awarenet.model.control import solver
from awarenet.model.control.adjoint import AdjointSystem
from awarenet.model.control.problem import ControlProblem
from awarenet.settings import ControlProblemSettings
from model_files import ross, written
from support import ROOT

REFERENCE = json.loads((ROOT / "tests/reference/control.json").read_text())
START, USE = {"S": 9000, "I": 1000, "U": 20_000}, {"use": {"range": [0, 0.9], "weight": 2000}}

# Nobody is infected anew, so the logarithm of I falls at the rate u.
LINEAR = """
time_unit: {unit}
states: {{S: Susceptible, I: Infected, R: Cured}}
people: [S, I, R]
infected_people: I
totals: {{people: 1}}
parameters: {{beta: 0, u: 0, r: 1.0e-12}}
flows:
  - {{from: S, to: I, rate: beta*S*I, infection: true}}
  - {{from: I, to: R, rate: (u + r)*I}}
  - {{from: R, to: S, rate: r*R}}
"""


@pytest.mark.parametrize("strategy", sorted(REFERENCE["strategies"].keys() - {"none"}))
def test_the_reference_strategies(model, strategy):
    expected, controls = REFERENCE["strategies"][strategy], REFERENCE["controls"]
    used = {name: controls[name] for name in strategy.split("+")}
    values = REFERENCE["parameters"] | dict.fromkeys(controls, 0)
    best = model("ojo").optimal_control(365, REFERENCE["start"], used, REFERENCE["burden"], values)
    assert best.objective == pytest.approx(expected["objective"], rel=1e-6)
    assert (best.cost, best.infections) == pytest.approx((expected["cost"], expected["infections"]), rel=1e-3)
    for name, curve in best.controls.items():
        assert np.interp(expected["days"], best.days, curve) == pytest.approx(expected["controls"][name], abs=0.0045)


@pytest.mark.parametrize(("unit", "days"), [("day", 1), ("week", 7)])
def test_the_linear_quadratic_problem_has_its_closed_form_in_any_unit_of_time(tmp_path, unit, days):
    """With y = log(I/0.5) + 1, the problem is y' = -u/days, with a burden of y² and a cost of 50 (u/days)²."""
    model, rate = written(tmp_path, LINEAR.format(unit=unit)), 1 / np.sqrt(50)
    controls = {"u": {"range": [0, 5], "weight": 100 / days**2}}
    best = model.optimal_control(20, {"I": 0.5, "R": 0.5}, controls, "(log(I/0.5) + 1)^2")
    assert best.objective == pytest.approx(np.tanh(20 * rate) / rate, rel=1e-6)
    expected = rate * np.sinh(rate * (20 - best.days)) / np.cosh(20 * rate)
    assert best.controls["u"] / days == pytest.approx(expected, abs=2e-4)
    assert (r"J &= 7\int" in best.latex) == (unit == "week")  # The objective is an integral over days.


def test_the_objective_is_that_of_the_curve_and_an_adjoint_is_the_value_of_a_state(tmp_path):
    model = ross(tmp_path, ("rate: emergence", "rate: emergence*(1 + 0.5*sin(t/20))"))
    best = model.optimal_control(100, START, USE, "I")

    def objective(infected):
        def slope(t, y):
            s, i, u, z, _ = y
            use = np.interp(t, best.days, best.controls["use"])
            bites = 0.3 * (1 - 0.6 * use) / (s + i)
            people, mosquitoes = bites * 0.3 * z * s - 0.01 * i, bites * 0.5 * u * i
            born = 2000 * (1 + 0.5 * np.sin(t / 20))
            rates = 0.5 - people - 5e-5 * s, people - 5e-5 * i, born - mosquitoes - 0.1 * u, mosquitoes - 0.1 * z
            return [*rates, i + 1000 * use**2]

        return solve_ivp(slope, (0, 100), [9000, infected, 20_000, 0, 0], rtol=1e-10, max_step=0.4).y[-1, -1]

    assert best.objective == pytest.approx(objective(1000), rel=1e-6)
    assert best.adjoints[0, 1] == pytest.approx((objective(1010) - objective(990)) / 20, rel=2e-3)


def test_the_written_adjoint_system_is_the_derivative_of_the_hamiltonian(tmp_path):
    corners = ("0.6*use)", "0.6*use^2)*min(1, 3*S/N)*(1 + mod(t + use, 7))/(1 + exp(I/N) + U/(U + Z))")
    model = ross(tmp_path, corners)
    settings = ControlProblemSettings.model_validate({"days": 10, "burden": "cases + a*I", "controls": USE})
    state, adjoints = np.array([200.0, 900, 3000, 500]), np.array([0.3, 2, -0.1, 0.7])
    problem = ControlProblem(model, settings, state[:, None], model.values(), lambda *_: "here")
    written_out, system = AdjointSystem(problem), model.system
    known = dict(zip([*system.x, *system.p, system.day], [*state, *model.baseline.values(), 3.2], strict=True))
    known |= dict(zip(written_out.variables.values(), adjoints, strict=True))
    for symbol, meaning in (system.definitions | written_out.partials).items():
        known[symbol] = meaning.subs(known)
    found = [float(sympy.Add(*terms).subs(known)) for terms in written_out.equations + written_out.gains]

    def hamiltonian(point):
        return problem.rates(np.append(point, 3.2)[:, None], problem.constant_values)[:5, 0] @ [*adjoints, 1]

    point = np.append(state, 0.5)
    expected = [
        (hamiltonian(point - step) - hamiltonian(point + step)) / (2 * step.sum()) for step in np.diag(1e-6 * point)
    ]
    assert written_out.partials
    assert found == pytest.approx(expected, rel=1e-5)


def test_the_latex_has_an_equation_for_each_state_and_a_letter_that_the_model_does_not_use(tmp_path):
    latex = ross(tmp_path, ("births", "lambda")).optimal_control(30, START, USE, "I").latex
    assert latex.count(r"\frac{d\psi_") == 4
    assert r"\frac{2000}{2} {use}^2" in latex
    assert latex.count("{") == latex.count("}")


def test_a_control_with_no_weight_is_used_in_full(tmp_path):
    best = ross(tmp_path).optimal_control(100, START, {"use": {"range": ["today", 0.9], "weight": 0}}, "prevalence")
    assert best.cost == 0
    assert best.controls["use"][:-1] == pytest.approx(0.9)


def test_a_search_that_is_cut_short_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(solver, "minimize", lambda *arguments, **options: None)
    with pytest.raises(InputError, match="did not converge"):
        ross(tmp_path).optimal_control(100, START, USE, "I")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"controls": {"usee": USE["use"]}}, "no parameter of mine.\nDid you mean 'use'"),
        ({"controls": {"use": {"range": [0, 2], "weight": 1}}}, "within 0 to 1"),
        ({"controls": {"use": {"range": ["today", 0.2], "weight": 1}}}, "0.5 to 0.2, must rise"),
        ({"controls": {"use": {"range": [0, 1], "weight": -1}}}, "weight"),
        ({"controls": {"use": {"range": [0, 1]}}}, "weight"),
        ({"burden": "J"}, "unknown name 'J'"),
        ({"burden": "use"}, "depends on no state"),
        ({"days": 0}, "days"),
        ({"start": {"U": 5}}, "undefined at the start"),
        ({"parameters": {"g": [0.1, 0.2]}}, "one value"),
    ],
)
def test_bad_input_is_named(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        ross(tmp_path).optimal_control(**{"days": 10, "start": START, "controls": USE, "burden": "I"} | change)
