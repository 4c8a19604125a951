"""What each option does to net use, and what it costs. Arrays hold the central value, and then the draws."""

from dataclasses import dataclass

import numpy as np

from awarenet.advice.situation import USUAL_USE_OF_ACCESS
from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array
from awarenet.settings import Options

# Nets per person at an access of 0, 10%, 20% and so on (mrc-ide/netz, after Bertozzi-Villa and others, 2021).
# The last continues the line from 80% to 90%.
_NETS_PER_PERSON = (0, 0.06, 0.12, 0.18, 0.237, 0.309, 0.394, 0.508, 0.648, 0.816, 0.984)
_BEST_CAMPAIGN = 14 / 5  # trials of home visits span from no effect to this many times the central one
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Option:
    """`no_room` says why the option cannot change use here, if it cannot."""

    name: str
    label: str
    use: Array
    access: Array
    cost_per_1000: Array
    no_room: str | None = None


def use_of_access(use: Array, access: Array) -> Array:
    return np.divide(use, access, out=np.full(len(use), USUAL_USE_OF_ACCESS), where=access > 0)


def options_at(use: Array, access: Array, settings: Options, seed: int) -> list[Option]:
    """An option with no room at the central values has none in any draw."""
    nothing, effect = np.zeros(len(use)), _campaign_effect(settings, len(use) - 1, seed)
    no_use = "Nobody uses a net today." if use[0] == 0 else None
    more_nets = _more_nets(use, access, settings)
    visits = np.full(len(use), 1000 * settings.visits * settings.visit_cost / settings.household_size)
    alone, why_not = _after_campaign(use, access, effect)
    together, why_not_after = _after_campaign(more_nets.use, more_nets.access, effect)
    neither = "Neither more nets nor a campaign has room." if more_nets.no_room and why_not_after else None
    return [
        Option("no_nets", "No nets", nothing, nothing, nothing, no_use),
        more_nets,
        Option("awareness", "An awareness campaign", alone, access, visits, why_not),
        Option("both", "Both", together, more_nets.access, more_nets.cost_per_1000 + visits, neither),
    ]


def _more_nets(use: Array, access: Array, settings: Options) -> Option:
    target = settings.target_access
    if access[0] >= target - _ROUNDING:
        enough = f"Access has already reached the target of {target:.0%}."
        return Option("more_nets", "More nets", use, access, np.zeros(len(use)), enough)
    raised = np.maximum(access, target)
    levels = np.linspace(0, 1, len(_NETS_PER_PERSON))
    nets = 1000 * (np.interp(raised, levels, _NETS_PER_PERSON) - np.interp(access, levels, _NETS_PER_PERSON))
    cost = nets * (settings.net_price + settings.net_delivery)
    new_use = np.clip(use_of_access(use, access) * target, use, 1)
    if new_use[0] > use[0] + _ROUNDING:
        return Option("more_nets", "More nets", new_use, raised, cost)
    why = (
        "Nobody uses the nets that they have, so more would go unused." if use[0] == 0 else "Use is already that high."
    )
    return Option("more_nets", "More nets", use, raised, cost, why)


def _after_campaign(use: Array, access: Array, effect: Array) -> tuple[Array, str | None]:
    """Returns net use after a campaign, and the reason if a campaign has no room to raise it."""
    if access[0] == 0:
        return use, "Nobody has a net to use."
    if use[0] >= access[0] - _ROUNDING:
        return use, "Everyone with a net already uses it."
    return np.maximum(use, np.minimum(use + effect, access)), None


def campaign_span(settings: Options) -> tuple[float, float]:
    return settings.campaign_range or (0, _BEST_CAMPAIGN * settings.campaign_effect)


def _campaign_effect(settings: Options, count: int, seed: int) -> Array:
    drawn = latin_hypercube({"campaign": campaign_span(settings)}, count, seed)["campaign"]
    return np.append(settings.campaign_effect, drawn)
