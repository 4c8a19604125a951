"""What would lower R0 from today's state: one parameter changes, and the mosquitoes are not fitted again."""

from collections.abc import Iterator

import numpy as np

from awarenet.analysis.calibration import SiteCalibration
from awarenet.arrays import Array, Ranged
from awarenet.results.model_tables import LEVER_STEP, Lever

_NO_EFFECT = 1e-9


def levers(site: SiteCalibration, drawn: Array) -> list[Lever]:
    """The strongest comes first. `drawn` has a column for each draw of the parameters, after any fit."""
    values = np.hstack([site.values, drawn])
    today = site.model.r0_at(values)
    if not today[0] > 0:
        return []
    return sorted(_levers(site, values, today), key=lambda lever: -round(lever.r0_fall, 9))


def _levers(site: SiteCalibration, values: Array, today: Array) -> Iterator[Lever]:
    model, demographic = site.model, _births_and_deaths_of_people(site)
    factors = (1 - LEVER_STEP, 1 + LEVER_STEP)
    for row, (name, parameter) in enumerate(model.spec.parameters.items()):
        if name in demographic or parameter.fixed:
            continue
        central = model.r0_at(np.hstack([_scaled(site.values, row, factor, parameter.bounds) for factor in factors]))
        if not (central < today[0] * (1 - _NO_EFFECT)).any():
            continue
        changed = _scaled(values, row, factors[int(np.nanargmin(central))], parameter.bounds)
        with np.errstate(all="ignore"):
            fall = Ranged.of(1 - model.r0_at(changed) / today)
        yield Lever(name, values[row, 0], changed[row, 0], *fall)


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
