"""What would lower R0 from today's state: one parameter changes, and the mosquitoes are not fitted again."""

from collections.abc import Iterator

import numpy as np

from awarenet.analysis.calibration import SiteCalibration
from awarenet.arrays import Array, Ranged
from awarenet.results.model_tables import LEVER_STEP, Lever

_NO_EFFECT = 1e-9


def levers(site: SiteCalibration, drawn: Array) -> list[Lever]:
    """The strongest comes first. `drawn` has a column for each draw of the parameters, after any fit."""
    model, values = site.model, np.hstack([site.values, drawn])
    today = model.r0_at(site.values)
    if not today[0] > 0 or not (changes := list(_helpful_changes(site, today[0]))):
        return []
    # All are solved at once, which is much faster for a periodic model.
    changed = [_scaled(values, row, factor, model.spec.parameters[name].bounds) for name, row, factor in changes]
    r0_today, *r0_changed = model.r0_at(np.hstack([values, *changed])).reshape(-1, values.shape[1])
    with np.errstate(all="ignore"):
        found = [
            Lever(name, values[row, 0], new[row, 0], *Ranged.of(1 - r0 / r0_today))
            for (name, row, _), new, r0 in zip(changes, changed, r0_changed, strict=True)
        ]
    return sorted(found, key=lambda lever: -round(lever.r0_fall, 9))


def _helpful_changes(site: SiteCalibration, today: float) -> Iterator[tuple[str, int, float]]:
    """Yield the name and the row of each parameter that can lower R0, with the factor on it that does."""
    model, left_out = site.model, _births_and_deaths_of_people(site) | set(site.model.timing)
    factors, parameters = (1 - LEVER_STEP, 1 + LEVER_STEP), model.spec.parameters
    tried = [
        _scaled(site.values, row, by, each.bounds) for row, each in enumerate(parameters.values()) for by in factors
    ]
    both_ways = model.r0_at(np.hstack(tried)).reshape(-1, len(factors))
    for row, (name, r0) in enumerate(zip(parameters, both_ways, strict=True)):
        if name not in left_out and not parameters[name].fixed and (r0 < today * (1 - _NO_EFFECT)).any():
            yield name, row, factors[int(np.nanargmin(r0))]


def _scaled(values: Array, row: int, factor: float, bounds: tuple[float, float]) -> Array:
    changed = values.copy()
    changed[row] = np.clip(values[row] * factor, *bounds)
    return changed


def _births_and_deaths_of_people(site: SiteCalibration) -> set[str]:
    """These change R0 through the size of the population, and no programme would act on them for that."""
    spec, system = site.model.spec, site.model.system
    rates = [
        rate
        for flow, rate in zip(spec.flows, system.rates, strict=True)
        if None in (flow.origin, flow.to) and (flow.origin or flow.to) in spec.people and not flow.infection
    ]
    in_those_rates = {symbol.name for rate in rates for symbol in rate.free_symbols}
    return (in_those_rates | set(spec.recruitment.people)) - system.feeds.keys()
