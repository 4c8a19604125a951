"""The control stage: solve every combination of the controls from the site's state, and compare them."""

from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.cost_effectiveness import ranked
from awarenet.analysis.dynamics import introduction
from awarenet.arrays import Array
from awarenet.errors import InputError, some
from awarenet.model.control.adjoint import as_latex
from awarenet.model.control.problem import ControlProblem
from awarenet.model.control.solver import Solution, Solver
from awarenet.model.definition.inputs import value_table
from awarenet.results.control import (
    ADJOINT_FILE,
    CONTROL_CURVES,
    CONTROL_RUN,
    NO_CONTROL,
    STRATEGIES,
    ControlRange,
    ControlRun,
    Dominance,
    Start,
    Strategy,
)
from awarenet.settings import StrategiesSettings
from awarenet.tables import write_text

_IDLE = 1e-3  # A control is idle if it never rises by this share of its range.
Used = tuple[str, ...]


def save_control(site: SiteCalibration, folder: Path, settings: StrategiesSettings, place: Callable[..., str]) -> None:
    """`place` names an entry of the settings, given its keys, for an error."""
    model = site.exact_model
    start, starts_from = _start(site, settings, place("start"))
    problem = ControlProblem(model, settings, start, site.values, place)
    solver = Solver(problem)
    if not np.isfinite(solver.uncontrolled.objective):
        cause = "the model could not be solved with every control at its lowest value."
        raise InputError(place(), cause, "Check the ranges, and that the burden is defined on every day.")
    solutions = _every_combination(solver)
    converged = {used: solution for used, solution in solutions.items() if solver.has_converged(solution)}
    strategies = ranked([_strategy(solver, used, converged.get(used)) for used in solutions])
    curves = [_curves(problem, used, solution, site.values) for used, solution in converged.items()]
    run = ControlRun(
        days=settings.days,
        burden=settings.burden,
        controls=[ControlRange(**vars(control)) for control in problem.controls],
        starts_from=starts_from,
        start=model.named(start),
        people=float(start[model.system.people].sum()),
        warnings=list(_warnings(problem, strategies)),
    )
    write_text(folder / ADJOINT_FILE, as_latex(problem))
    STRATEGIES.write(folder, strategies)
    CONTROL_CURVES.write(folder, pd.concat(curves))
    CONTROL_RUN.write(folder, run)


def _start(site: SiteCalibration, settings: StrategiesSettings, place: str) -> tuple[Array, Start]:
    model = site.exact_model
    if settings.start:
        return value_table(place, settings.start, dict.fromkeys(model.states, 0.0), "state"), Start.GIVEN
    if site.fit:
        return site.fit.states, Start.FITTED
    if not model.system.timed and np.isfinite(endemic := model.branch(site.values).stable_state()).all():
        return endemic, Start.ENDEMIC
    return introduction(model, site.values), Start.INTRODUCTION


def _every_combination(solver: Solver) -> dict[Used, Solution]:
    """Each search also starts from the best of its parts, so that one more control never gives a worse objective."""
    names = [control.name for control in solver.problem.controls]
    solutions: dict[Used, Solution] = {(): solver.uncontrolled}
    for count in range(1, len(names) + 1):
        for used in combinations(names, count):
            solutions[used] = solver.solve(used, [solutions[part] for part in combinations(used, count - 1)])
    return solutions


def _name(used: Used) -> str:
    return "+".join(used) or NO_CONTROL


def _strategy(solver: Solver, used: Used, solution: Solution | None) -> Strategy:
    if solution is None:
        return Strategy(strategy=_name(used), converged=False)
    is_idle = (solution.efforts.max(axis=0) > _IDLE).sum() < len(used)
    return Strategy(
        strategy=_name(used),
        converged=True,
        objective=solution.objective,
        cost=solution.cost,
        infections=solution.infections,
        infections_averted=solver.uncontrolled.infections - solution.infections,
        dominated=bool(is_idle),
        dominance=Dominance.IDLE_CONTROL if is_idle else None,
    )


def _curves(problem: ControlProblem, used: Used, solution: Solution, values: Array) -> pd.DataFrame:
    system, names = problem.system, [control.name for control in problem.controls]
    each_day = np.repeat(values, len(solution.days), axis=1)
    each_day[[system.parameters.index(name) for name in names]] = solution.controls.T
    prevalence = system.prevalence(system.clocked(solution.states.T, solution.days), each_day)[0]
    common = {"strategy": _name(used), "day": solution.days}
    return pd.concat(
        pd.DataFrame(common | {"control": name, "value": curve, "prevalence": prevalence})
        for name, curve in zip(names, solution.controls.T, strict=True)
    )


def _warnings(problem: ControlProblem, strategies: list[Strategy]) -> Iterator[str]:
    prefix = f"In the control problem of the model {problem.model.name},"
    if failed := [row.strategy for row in strategies if not row.converged]:
        yield (
            f"{prefix} the search did not converge for {some(failed, 15)}. The comparison leaves that out. "
            "Try larger weights, narrower ranges or fewer days."
        )
    moved = [each for each in problem.controls if not np.isclose(each.lowest, each.today, rtol=1e-3, atol=0)]
    if moved:
        changes = ", ".join(f"{each.name} is {each.lowest:.3g} in place of {each.today:.3g}" for each in moved)
        yield (
            f"{prefix} “no control” is not today's situation: {changes}. "
            "To compare with today, write 'today' as the lowest value of each range."
        )
