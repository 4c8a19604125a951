"""Quantities that a model's state implies and that field studies measure, with a check of their plausibility."""

from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array
from awarenet.model.definition.structure import Structure


@dataclass(frozen=True)
class Implication:
    """One implied quantity. Its `value` is NaN if the model does not determine it.

    `lowest` and `highest` are wide limits that this project chose around the values that field studies report.
    """

    name: str
    wording: str
    value: float
    lowest: float
    highest: float

    @property
    def implausible(self) -> bool:
        return self.value < self.lowest or self.value > self.highest


def implications(structure: Structure, state: Array, values: Array) -> list[Implication]:
    system, adults = structure.system, _adults(structure)
    people, mosquitoes = state[system.people].sum(), state[adults].sum()
    in_shares = structure.mosquitoes_are_shares(state)
    infected = state[[i for i in adults if i in structure.absent]].sum()
    of_people, of_mosquitoes = life_spans(structure, state, values)[:, 0]
    healthy = [i for i in system.people if i in structure.populated]
    if of_people == np.inf or not system.leaves[healthy][:, _exits(structure, system.people)].any():
        of_people = np.nan  # The file leaves out ordinary deaths, or subtracts them from the births.
    deaths = 1000 * 365 * _malaria_deaths(structure, state, values) / people
    if not adults:
        mosquitoes = of_mosquitoes = np.nan
    found = [
        ("mosquitoes_a_person", "{} mosquitoes a person", np.nan if in_shares else mosquitoes / people, 0.1, 200),
        ("mosquito_life", "mosquitoes live {} days", of_mosquitoes, 3, 30),
        ("mosquitoes_infected", "{}% of mosquitoes are infected", 100 * infected / mosquitoes, 0, 30),
        ("malaria_deaths", "malaria kills {} in 1,000 people a year", deaths, 0, 5),
        ("human_life", "people live {} years", of_people / 365, 15, 120),
    ]
    return [Implication(name, wording, float(value), low, high) for name, wording, value, low, high in found]


def life_spans(structure: Structure, states: Array, values: Array) -> Array:
    """Return the life spans of people and of adult mosquitoes, in days: number divided by deaths, or else infinity."""
    system, adults = structure.system, _adults(structure)
    rates = system.flows(system.clocked(states), values)
    # If mosquitoes are shares, or their growth is written net of deaths, only infected ones have a visible death rate.
    dying = _exits(structure, adults)
    mortal = [i for i in adults if system.leaves[i, dying].any()] or [i for i in adults if i in structure.absent]
    spans = []
    for group in (system.people, mortal):
        deaths = _exits(structure, group) @ rates
        with np.errstate(all="ignore"):
            spans.append(np.where(deaths == 0, np.inf, states[group].sum(axis=0) / deaths))
    return np.array(spans)


def _exits(structure: Structure, group: list[int]) -> Array:
    return np.asarray(structure.system.change[group].sum(axis=0) < 0)


def _adults(structure: Structure) -> list[int]:
    """Return the mosquito states that can be infected, and those that follow them. That leaves out eggs and larvae."""
    system = structure.system
    infectable = [i for i in system.mosquitoes if system.leaves[i, system.infects].any()]
    biting = [i for i in system.mosquitoes if i in infectable or i in structure.carriers or not infectable]
    onward = system.reached_from(biting, among=system.mosquitoes)
    return [i for i in system.mosquitoes if i in onward and i in (*structure.populated, *structure.carriers)]


def _malaria_deaths(structure: Structure, state: Array, values: Array) -> float:
    """Return the daily deaths of infected people, minus those expected at the rate of the state that they came from."""
    system = structure.system
    heads = np.maximum(state, 1e-12 * state[system.people].sum())  # An empty state needs a death rate too.
    deaths = system.leaves @ (_exits(structure, system.people) * system.flows(heads, values)[:, 0])
    per_head = deaths / heads[:, 0]
    # If the deaths of healthy people are subtracted from the births, the immune states show the ordinary rate.
    uninfected = [i for i in system.people if i not in system.infected_people and per_head[i] > 0]
    ordinary = min(per_head[uninfected], default=0.0)
    excess = 0.0
    for i in set(system.people) & set(structure.absent):
        if sources := _nearest_healthy(structure, i):
            usual = np.average(per_head[sources], weights=heads[sources, 0]) or ordinary
            is_raised = per_head[i] > usual * (1 + 1e-9)
            excess += state[i, 0] * (per_head[i] - usual) * is_raised
    return excess


def _nearest_healthy(structure: Structure, state: int) -> list[int]:
    system, earlier = structure.system, [state]
    for _ in system.people:
        earlier = np.flatnonzero(system.leaves[:, system.enters[earlier].any(axis=0)].any(axis=1)).tolist()
        if healthy := [i for i in earlier if i in structure.populated and i in system.people]:
            return healthy
    return []
