"""The ODE, the SDE and Sobol indices, each beside its peers. The peers get Hong's equations written by hand."""

import json
import re
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

import awarenet
from awarenet.analysis.sampling import latin_hypercube, usual_range
from awarenet.analysis.sobol import sobol
from awarenet.model.catalog import published_models
from timing import fastest, run, say

HONG = awarenet.load_model("hong")
RANGES = {name: usual_range(p.value, p.bounds) for name, p in HONG.spec.parameters.items()}
START, COUNT = HONG.spec.starts[0], 2000
Y0 = np.array(list(START.values()))


def slopes(y: Any, p: Any) -> list[Any]:
    unaware, aware, sick, immune, clean, infected = y
    people, births, omega_a, omega_u, q1, q2, mu, mu_v, sigma, eta, gamma, tau, delta, high, low, m, b = p
    netted, death, size = high - b * (high - low), mu_v + tau * m, unaware + aware + sick + immune
    learn = omega_u * m / (1 + m) * unaware - omega_a / (1 + m) * aware
    from_unaware, from_aware = q1 * high * infected / size * unaware, q1 * netted * infected / size * aware
    bitten = q2 * (netted + high) * sick / size * clean
    return [
        people - learn - from_unaware + eta * sigma * immune - mu * unaware,
        learn - from_aware + (1 - eta) * sigma * immune - mu * aware,
        from_unaware + from_aware - (gamma + mu + delta) * sick,
        gamma * sick - (sigma + mu) * immune,
        births - bitten - death * clean,
        bitten - death * infected,
    ]


def ode() -> None:
    draws, days = latin_hypercube(RANGES, COUNT, 1), np.linspace(0, 1825, 61)
    values = HONG.values(draws).T

    def lsoda(rtol: float, sets: Any) -> Any:
        solved = (
            solve_ivp(lambda _, y, p=p: slopes(y, p), (0, 1825), Y0, "LSODA", days, rtol=rtol, atol=1e-9)
            for p in sets.tolist()
        )
        return np.array([each.y.T for each in solved])

    exact = lsoda(1e-12, values[:100])

    def error(found: Any) -> float:
        return float(np.abs(np.asarray(found)[:100] / exact - 1).max())

    ours = error(HONG.solve(days, START, draws))
    rtol = next(
        tolerance for tolerance in 1e-5 / 10 ** np.arange(0, 5, 0.25) if error(lsoda(tolerance, values[:100])) <= ours
    )
    mine, theirs = fastest(lambda: HONG.solve(days, START, draws), lambda: lsoda(rtol, values), rounds=3)
    measured = (
        f"{mine:.2f} s against {theirs:.1f} s, {theirs / mine:.0f}×; worst error {ours:.0e}, LSODA at rtol {rtol:.0e}"
    )
    say("2,000 five-year ODE solutions, monthly", measured, "50× LSODA", theirs / mine >= 50)
    if find_spec("diffrax"):
        import diffrax
        import jax

        jax.config.update("jax_enable_x64", True)

        def one(p: Any) -> Any:
            term = diffrax.ODETerm(lambda _, y, p: jax.numpy.stack(slopes(y, p)))
            control, saved = diffrax.PIDController(2e-6, 1e-9), diffrax.SaveAt(ts=days)
            return diffrax.diffeqsolve(
                term, diffrax.Tsit5(), 0, 1825, 0.01, Y0, p, saveat=saved, stepsize_controller=control
            ).ys

        solve = jax.jit(jax.vmap(one))
        first, later = (fastest(lambda: solve(values).block_until_ready(), rounds=n)[0] for n in (1, 3))
        say(
            "the same in diffrax",
            f"{later:.2f} s after {first - later:.1f} s of compiling; worst error {error(solve(values)):.0e}",
        )


def sde() -> None:
    def normals() -> None:
        rng, out = np.random.default_rng(1), np.empty((6, COUNT))
        for _ in range(3650):
            rng.standard_normal(out=out)

    mine, floor = fastest(lambda: HONG.sample_paths([365], START, noise=0.02, paths=COUNT), normals, rounds=9)
    say(
        "2,000 SDE paths of 3,650 steps",
        f"{mine:.2f} s against {floor:.2f} s, {mine / floor:.2f}×",
        "1.8× the normals",
        mine <= 1.8 * floor,
    )
    if find_spec("sdeint"):
        import sdeint

        p, times = list(HONG.baseline.values()), np.linspace(0, 365, 3651)
        (path,) = fastest(
            lambda: sdeint.itoEuler(lambda y, _: np.array(slopes(y, p)), lambda y, _: np.diag(0.02 * y), Y0, times)
        )
        say("the same in sdeint", f"{path * COUNT:.0f} s, scaled up from one path")


def sobol_indices() -> None:
    names = HONG.structure.parameters_behind_r0()
    low, high = np.array([RANGES[name] for name in names]).T[:, :, None]

    def r0(rows: Any) -> Any:
        return HONG.r0(dict(zip(names, rows, strict=True)))

    def ours() -> Any:
        return sobol(lambda uniform: r0(low + (high - low) * uniform), names, 4096, 1).table["total"]

    work = "Sobol indices of R0, 4,096 base samples"
    if not find_spec("SALib"):
        say(work, f"{fastest(ours)[0]:.3f} s; SALib is not installed")
        return
    from SALib.analyze.sobol import analyze
    from SALib.sample.sobol import sample

    def salib() -> Any:
        problem = {"num_vars": len(names), "names": names, "bounds": [RANGES[name] for name in names]}
        points = sample(problem, 4096, calc_second_order=False, seed=1)
        return analyze(problem, r0(points.T), calc_second_order=False, seed=1)["ST"]

    mine, theirs = fastest(ours, salib)
    measured = f"{mine:.3f} s against {theirs:.2f} s, {theirs / mine:.0f}×; "
    measured += f"indices within {np.abs(ours() - salib()).max():.3f}"
    say(work, measured, "5× SALib", theirs / mine >= 5)


def large_model() -> None:
    """The programme model with nine ages, which makes 66 states."""
    text = published_models()["programme"].read_text(encoding="utf-8")
    text = text.replace("[child, older]", f"[child, {', '.join(f'age{i}' for i in range(8))}]")
    text = re.sub(r"(\[age\]: \{value: )\[[\d.]+, ([\d.]+)\]", r"\1\2", text)
    with TemporaryDirectory() as scratch:
        file = Path(scratch, "large.yaml")
        file.write_text(text, encoding="utf-8")
        load = "import sys, awarenet; assert len(awarenet.load_model(sys.argv[1]).states) == 66"
        (time,) = fastest(lambda: run([sys.executable, "-c", load, file]), rounds=3)
    say("Starting Python and loading a model of 66 states", f"{time:.1f} s", "3 s", time < 3)


def optimal_control() -> None:
    problem = json.loads((Path(__file__).parents[1] / "tests/reference/control.json").read_text())
    model, times = awarenet.load_model(problem["model"]), []
    for strategy in problem["strategies"].keys() - {"none"}:
        controls = {name: problem["controls"][name] for name in strategy.split("+")}
        values = problem["parameters"] | dict.fromkeys(problem["controls"], 0)
        arguments = problem["days"], problem["start"], controls, problem["burden"], values
        times += fastest(lambda arguments=arguments: model.optimal_control(*arguments), rounds=1)
    say(
        "Optimal control of the Ojo model, the slowest of seven strategies",
        f"{max(times):.1f} s",
        "5 s",
        max(times) < 5,
    )
