"""Run the model for every option and draw, and over the grid that the report's sliders read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from awarenet.advice.effects import CYCLE_DAYS, PREVALENCE_DAY, fitted, ratios, use_row, with_use
from awarenet.advice.net_types import with_nets
from awarenet.advice.options import Option
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array
from awarenet.results.advice import WhatIfPoint
from awarenet.settings import NetType

_GRID_PREVALENCE = np.array([0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.675, 0.75])
_GRID_USE = np.linspace(0, 1, 11)


@dataclass(frozen=True)
class Effects:
    """Relative changes by the option's name. Each array holds the central value, and then the draws."""

    cases: dict[str, Array]
    prevalence: dict[str, Array]
    grid: list[WhatIfPoint]

    @classmethod
    def unknown(cls, options: Sequence[Option]) -> "Effects":
        nothing_known = {option.name: np.full(len(option.use), np.nan) for option in options}
        return cls(nothing_known, nothing_known, grid=[])

    @property
    def draws_failed(self) -> int:
        return int(np.isnan(list(self.cases.values()))[:, 1:].any(axis=0).sum())


def effects_of(
    options: Sequence[Option], site: SiteCalibration, use: Array, prevalence: Array, net_type: NetType, seed: int
) -> Effects:
    """The draws and the grid are fitted and solved together, which costs little more than the draws alone."""
    model, count = site.model, len(use)
    levels = _axis_through(_GRID_PREVALENCE, [prevalence[0]])
    uses = _axis_through(_GRID_USE, [use[0], *(option.use[0] for option in options)])
    with_pyrethroid = np.repeat(site.values, count + len(levels), axis=1)
    with_pyrethroid[use_row(model)] = np.append(use, np.full(len(levels), use[0]))
    for name, drawn in latin_hypercube(site.ranges, count - 1, seed).items():
        with_pyrethroid[model.system.parameters.index(name), 1:count] = drawn
    today = fitted(model, with_nets(model, with_pyrethroid, {net_type: 1}), np.append(prevalence, levels))

    def values_under(option: Option) -> Array:
        values = today.values[:, :count]
        if option.net_type:
            values = with_nets(model, values, {option.net_type: 1}, old={net_type: 1})
        return with_use(model, values, option.use)

    grid_draws, grid_use = count + np.repeat(np.arange(len(levels)), len(uses)), np.tile(uses, len(levels))
    draws = np.append(np.tile(np.arange(count), len(options)), grid_draws)
    after = np.hstack([*map(values_under, options), with_use(model, today.values[:, grid_draws], grid_use)])
    found = ratios(model, today, draws, after, np.array([PREVALENCE_DAY, CYCLE_DAYS]))

    names, split = [option.name for option in options], count * len(options)
    grid = zip(np.repeat(levels, len(uses)), grid_use, found.cases[split:] - 1, strict=True)
    return Effects(
        cases=dict(zip(names, found.cases[:split].reshape(-1, count) - 1, strict=True)),
        prevalence=dict(zip(names, found.prevalence[:split, 0].reshape(-1, count) - 1, strict=True)),
        grid=[WhatIfPoint(*point) for point in grid],
    )


def _axis_through(regular: Array, named: Sequence[float]) -> Array:
    """The sliders then give exactly the table's figures at today's values and at each option."""
    return np.union1d(regular[~np.isclose(regular[:, None], named).any(axis=1)], named)


def central_cases_changes(
    options: Sequence[Sequence[Option]], site: SiteCalibration, use: Array, prevalence: Array, net_type: NetType
) -> Array:
    """The relative change in cases, with a row for each place and a column for each of its options.

    `use` and `prevalence` hold each place's central value. All the places are fitted and solved as one batch.
    """
    model = site.model
    with_pyrethroid = with_use(model, np.repeat(site.values, len(use), axis=1), use)
    today = fitted(model, with_nets(model, with_pyrethroid, {net_type: 1}), prevalence)
    every_option = [option for of_place in options for option in of_place]
    places = np.repeat(np.arange(len(use)), len(options[0]))
    after = with_use(model, today.values[:, places], np.array([option.use[0] for option in every_option]))
    for better in {option.net_type for option in every_option if option.net_type}:
        has_it = np.array([option.net_type is better for option in every_option])
        after[:, has_it] = with_nets(model, after[:, has_it], {better: 1}, old={net_type: 1})
    found = ratios(model, today, places, after, np.array([PREVALENCE_DAY, CYCLE_DAYS]))
    return found.cases.reshape(len(use), -1) - 1
