"""Solutions over time, and whether malaria can persist, for many draws at once."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.model.model import Model

INTRODUCED = 0.01


def introduction(model: Model, values: Array, share: float = INTRODUCED) -> Array:
    """The disease-free state with a share of its people moved to the first infected state, in all its groups.

    Each patch that nobody leaves gets that share. A state that could never leave zero, such as the share who
    imitate net users, starts at that share too.
    """
    system, states = model.system, model.disease_free_at(values)
    for part in system.separate_parts(system.people):
        declared = {i: system.declared_as.get(model.states[i], i) for i in system.infected_people if i in part}
        first = [i for i, name in declared.items() if name == next(iter(declared.values()))]
        if first:
            moved = share * states[part].sum(axis=0)
            states[part] *= 1 - share
            states[first] += moved / len(first)
    rows = model.structure.grow_only_from_themselves
    states[rows] = np.where(states[rows] == 0, share, states[rows])
    return states


def trajectory(model: Model, values: Array, start: Array, days: Array) -> tuple[Array, Array]:
    """Infected per 1,000 people, and cases so far per 1,000 people at the start, as (draws, days)."""
    prevalence, cases = model.integrator.solve_and_count(values, start, days)
    return 1000 * prevalence, 1000 * cases


def persists(model: Model, values: Array) -> Array:
    """Returns 1 for a draw in which malaria invades, is imported or is endemic, 0 for another, and NaN if unknown."""
    r0 = model.r0_at(values)
    verdict = np.where((r0 >= 1) | model.threshold.imported(values), 1.0, np.nan)
    below = np.flatnonzero(r0 < 1)
    if len(below) and not model.system.timed:
        branch = model.branch(values[:, below])
        verdict[below] = np.where(branch.complete, branch.critical_r0 <= r0[below], np.nan)
    return verdict


def plotted_days(last: float) -> Array:
    """Every five days, or more often in less than a year, and with no more than 300 steps."""
    return np.linspace(0, last, int(np.clip(last // 5, 73, 300)) + 1)


def band(days: Array, draws: Array, central: Array) -> pd.DataFrame:
    """The trajectory at the central values, with the 95% band of the draws that were solved."""
    solved = draws[np.isfinite(draws).all(axis=1)]
    lower, upper = np.quantile(solved, [0.025, 0.975], axis=0) if len(solved) else (np.nan, np.nan)
    return pd.DataFrame({"day": days, "estimate": central, "lower": lower, "upper": upper})


def bifurcation_table(model: Model, values: Array) -> pd.DataFrame:
    """The endemic equilibria against R0. It is empty for a model with no R0 or no steady state."""
    if model.system.timed or np.isnan(model.r0_at(values)[0]):
        return pd.DataFrame(columns=["r0", "prevalence", "stable"])
    curve = model.branch(values, stride=0.1).diagram()
    return pd.DataFrame({"r0": curve.r0, "prevalence": curve.prevalence, "stable": curve.stable})


def starts_at(model: Model, values: Array, reference: Array) -> list[dict[str, float]]:
    """The model's own initial states at the size of the `reference` state, or else 1% and 10% of people infected."""
    if not model.spec.starts:
        return [model.named(introduction(model, values, share)) for share in (INTRODUCED, 0.1)]
    starts = np.array([[start.get(state, 0.0) for start in model.spec.starts] for state in model.states])
    for rows in (model.system.people, model.structure.mosquitoes_and_young):
        sizes = starts[rows].sum(axis=0)
        starts[rows] *= reference[rows].sum() / np.where(sizes > 0, sizes, 1)
    return [model.named(start[:, None]) for start in starts.T]


def ode_and_sde(
    model: Model,
    parameters: Mapping[str, float],
    starts: Sequence[Mapping[str, float]],
    days: Array,
    paths: int,
    seed: int,
) -> pd.DataFrame:
    """A row for each start, state and day. `mean_error` is the Monte Carlo error of the SDE's mean."""
    begin = {state: np.array([start.get(state, 0.0) for start in starts]) for state in model.states}
    exact = model.solve(days, begin, parameters)
    repeated = {state: np.repeat(values, paths) for state, values in begin.items()}
    noisy = model.sample_paths(days, repeated, parameters, paths=paths * len(starts), seed=seed)
    noisy = noisy.reshape(len(starts), paths, len(days), -1)
    lower, median, upper = np.quantile(noisy, [0.025, 0.5, 0.975], axis=1)
    columns = {"ode": exact, "median": median, "lower": lower, "upper": upper, "mean": noisy.mean(axis=1)}
    columns["mean_error"] = noisy.std(axis=1, ddof=1) / np.sqrt(paths)
    index = pd.MultiIndex.from_product([range(1, len(starts) + 1), days, model.states], names=["start", "day", "state"])
    return pd.DataFrame({name: table.ravel() for name, table in columns.items()}, index).reset_index()
