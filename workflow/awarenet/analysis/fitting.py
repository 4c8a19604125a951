"""Derive recruitment from a population, or fit it to a population and a prevalence."""

from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array
from awarenet.model.balance import states_at
from awarenet.model.model import Model

_MOST_ROUNDS = 60
_CLOSE = 1e-9


def with_population(model: Model, values: Array, population: float) -> Array:
    """Scale the recruitment of people until the disease-free state holds `population`; NaN if it never does."""
    values, system = values.copy(), model.system
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            factor = population / model.threshold.disease_free(values)[system.people].sum(axis=0)
            if not (np.abs(factor - 1) > _CLOSE).any():
                break
            values[system.recruit_people] *= factor
    values[system.recruit_people] *= np.where(np.abs(factor - 1) <= _CLOSE, 1, np.nan)
    return values


@dataclass(frozen=True)
class Fit:
    """One column a draw. A draw with no stable state of that prevalence is NaN in `states` and in recruitment."""

    values: Array
    states: Array


def fit(model: Model, values: Array, prevalence: Array, population: float | None, near: Fit) -> Fit:
    """Start from `near`, a fit at similar values. Without a population, recruitment of people stays as it is."""
    system, balance, count = model.system, model.balance, values.shape[1]
    values = values.copy()
    fitted = system.recruit_mosquitoes + (system.recruit_people if population else [])
    values[fitted] = near.values[fitted]
    with np.errstate(all="ignore"):
        points = np.vstack([np.log(np.maximum(near.states, 1e-35)) + np.zeros(count), np.zeros(count)])
        points[:, ~((prevalence > 0) & (prevalence < 1))] = np.nan
        for _ in range(_MOST_ROUNDS):
            points = balance.at_prevalence(points, values, prevalence)
            lack = np.log(population / np.exp(points[system.people]).sum(axis=0)) if population else np.zeros(count)
            if not (np.abs(lack) > _CLOSE).any():
                break
            # Where only proportions matter, as in most models, this lands on the answer at once.
            values[system.recruit_people] *= np.exp(lack)
            points += lack
        values, states = balance.scaled(values, points[-1]), states_at(points)
        good = (system.growth_rate(states, values) < 0) & (np.abs(lack) <= _CLOSE)
    values[fitted] *= np.where(good, 1, np.nan)
    return Fit(values, np.where(good, states, np.nan))


def first_fit(model: Model, values: Array, prevalence: float, population: float | None) -> Fit | str:
    """Fit one set of values from its own curve of equilibria, or say why that cannot be done."""
    curve = model.branch(values, stride=0.25).diagram()
    stable = np.flatnonzero(curve["stable"])
    if not len(stable):
        return "it has no stable endemic state at any number of mosquitoes"
    reached = curve["prevalence"][stable]
    nearest = curve["points"][:, [stable[np.abs(reached - prevalence).argmin()]]]
    near = Fit(model.balance.scaled(values, nearest[-1]), states_at(nearest))
    found = fit(model, values, np.array([prevalence]), population, near)
    if np.isfinite(found.states).all():
        return found
    lowest = f"{100 * reached.min():.3g}%" if reached.min() > 1e-5 else "just above 0%"
    return f"its stable states reach only from {lowest} to {100 * reached.max():.3g}% infected"
