"""Solutions over time, and whether malaria can persist, for many draws at once."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.model import ode
from awarenet.model.model import Model

INTRODUCED = 0.01


def introduction(model: Model, values: Array, share: float = INTRODUCED) -> Array:
    """The disease-free state with a share of its people moved to the first infected state."""
    system, states = model.system, model.threshold.disease_free(values)
    moved = share * states[system.people].sum(axis=0)
    states[system.people] *= 1 - share
    states[system.infected_people[0]] += moved
    return states


def course(model: Model, values: Array, start: Array, days: Array) -> tuple[Array, Array]:
    """Infected per 1,000 people, and new infections so far per 1,000 people at the start, as (draws, days)."""
    system = model.system
    found = ode.integrate(*system.counting, values, np.vstack([start, np.zeros(start.shape[1])]), days)
    states = found.transpose(2, 0, 1)
    with np.errstate(all="ignore"):
        return 1000 * system.prevalence(states), 1000 * states[-1] / start[system.people].sum(axis=0)[:, None]


def persists(model: Model, values: Array) -> Array:
    """1 where malaria invades or has an endemic state, 0 where neither, NaN where that could not be told."""
    r0 = model.threshold.r0(values)
    verdict = np.where(r0 >= 1, 1.0, np.nan)
    below = np.flatnonzero(r0 < 1)
    if len(below):
        branch = model.branch(values[:, below])
        verdict[below] = np.where(branch.complete, branch.critical_r0 <= r0[below], np.nan)
    return verdict


def band(days: Array, draws: Array, central: Array) -> pd.DataFrame:
    """The course at the central values, with the 95% band of the draws that were solved."""
    solved = draws[np.isfinite(draws).all(axis=1)]
    lower, upper = np.quantile(solved, [0.025, 0.975], axis=0) if len(solved) else (np.nan, np.nan)
    return pd.DataFrame({"day": days, "estimate": central, "lower": lower, "upper": upper})


def bifurcation_table(model: Model, values: Array) -> pd.DataFrame:
    curve = model.branch(values, stride=0.1).diagram()
    return pd.DataFrame({name: curve[name] for name in ("r0", "prevalence", "stable")})


def starts_of(model: Model, parameters: Mapping[str, float]) -> list[dict[str, float]]:
    """The model's own initial states, or else 1% and 10% of people infected."""
    values = model.values(parameters)
    seeded = (introduction(model, values, share)[:, 0].tolist() for share in (INTRODUCED, 0.1))
    return model.spec.starts or [dict(zip(model.states, state, strict=True)) for state in seeded]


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
