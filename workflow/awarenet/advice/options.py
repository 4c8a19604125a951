"""What each option does to net use, and what it costs. Arrays hold the central value, and then the draws."""

from dataclasses import dataclass, replace

import numpy as np

from awarenet.advice.net_types import LIST_PRICES
from awarenet.advice.situation import NetsToday
from awarenet.analysis.sampling import latin_hypercube
from awarenet.arrays import Array
from awarenet.results.advice import AccessSource, OptionSettings
from awarenet.settings import NetType, Options

# Nets per person at an access of 0, 10%, 20% and so on (mrc-ide/netz, after Bertozzi-Villa and others, 2021).
# The last continues the line from 80% to 90%.
_NETS_PER_PERSON = (0, 0.06, 0.12, 0.18, 0.237, 0.309, 0.394, 0.508, 0.648, 0.816, 0.984)
_BEST_CAMPAIGN = 14 / 5  # trials of home visits span from no effect to this many times the central one
_USUAL_TARGET, _HIGHEST_TARGET = 0.8, 0.95
_TEN_POINTS = 0.1
_ROUNDING = 1e-9
_NOBODY_USES = "The survey found nobody who uses a net."
_EVERYONE_USES = "Everyone surveyed already uses a net."


@dataclass(frozen=True)
class Option:
    """`no_room` says why the option can change nothing here, if it cannot. `net_type` is None for today's type."""

    name: str
    label: str
    use: Array
    access: Array
    cost_per_1000: Array
    no_room: str = ""
    net_type: NetType | None = None

    def cost_per_user(self, today: NetsToday) -> Array:
        """Dollars for each extra user. It is infinite in a draw that adds none."""
        users_per_1000 = 1000 * (self.use - today.use)
        no_limit = np.full(len(users_per_1000), np.inf)
        return np.divide(self.cost_per_1000, users_per_1000, out=no_limit, where=users_per_1000 > _ROUNDING)


@dataclass(frozen=True)
class Choices:
    """`nets_to_compare` is `more_nets`, but a draw that is already at the target buys the next ten points."""

    no_nets: Option
    more_nets: Option
    awareness: Option
    both: Option
    better_nets: Option
    ten_more_points: Option
    nets_to_compare: Option
    is_target_reached: bool


def settings_as_used(given: Options, today: NetsToday) -> OptionSettings:
    """Fill in the settings that follow from the others, or from the survey."""
    net_type = given.net_type or NetType.PYRETHROID
    price = LIST_PRICES[net_type] if given.net_price is None else given.net_price
    by_the_list = max(price + LIST_PRICES[given.better_net] - LIST_PRICES[net_type], 0)
    return OptionSettings(
        target_access=float(_target(today.access, given.target_access)[0]),
        is_target_given=given.target_access is not None,
        net_type=net_type,
        is_net_type_given=given.net_type is not None,
        better_net=given.better_net,
        net_price=price,
        better_net_price=round(by_the_list, 10) if given.better_net_price is None else given.better_net_price,
        net_delivery=given.net_delivery,
        campaign_effect=given.campaign_effect,
        campaign_range=given.campaign_range or (0, min(_BEST_CAMPAIGN * given.campaign_effect, 1)),
        visits=given.visits,
        visit_cost=given.visit_cost,
        household_size=given.household_size,
    )


def choices_at(today: NetsToday, settings: OptionSettings, seed: int) -> Choices:
    """An option with no room at the central values has none in any draw."""
    nothing = np.zeros(len(today.use))
    no_use = _NOBODY_USES if today.use[0] == 0 else ""
    target = _target(today.access, settings.target_access if settings.is_target_given else None)
    is_reached = today.access >= target - _ROUNDING
    next_step = np.where(is_reached | is_reached[0], np.minimum(today.access + _TEN_POINTS, 1), target)
    more_nets = _more_nets(today, next_step if is_reached[0] else np.maximum(today.access, target), settings)

    drawn = latin_hypercube({"campaign": settings.campaign_range}, len(nothing) - 1, seed)["campaign"]
    effect = np.append(settings.campaign_effect, drawn)
    awareness = _campaign(today, effect, settings)
    return Choices(
        no_nets=Option("no_nets", "No nets", nothing, nothing, nothing, no_use),
        more_nets=more_nets,
        awareness=awareness,
        both=_both(today, more_nets, effect, settings),
        better_nets=_better_nets(today, settings),
        ten_more_points=Option("more_use", "More use", np.minimum(today.use + _TEN_POINTS, 1), today.access, nothing),
        nets_to_compare=_more_nets(today, next_step, settings),
        is_target_reached=bool(is_reached[0]),
    )


def _target(access: Array, given: float | None) -> Array:
    if given is None:
        return np.clip(access + _TEN_POINTS, _USUAL_TARGET, _HIGHEST_TARGET)
    return np.full(len(access), given)


def _nets_per_1000(access: Array) -> Array:
    return 1000 * np.interp(access, np.linspace(0, 1, len(_NETS_PER_PERSON)), _NETS_PER_PERSON)


def _more_nets(today: NetsToday, new_access: Array, settings: OptionSettings) -> Option:
    unchanged = Option("more_nets", "More nets", today.use, today.access, np.zeros(len(today.use)))
    if today.access[0] >= 1 - _ROUNDING:
        return replace(unchanged, no_room=_FULL[today.access_source])
    cost = (_nets_per_1000(new_access) - _nets_per_1000(today.access)) * settings.delivered_net_price
    bought = replace(unchanged, access=new_access, cost_per_1000=cost)
    if today.use[0] >= 1 - _ROUNDING:
        return replace(bought, no_room=_EVERYONE_USES)
    if today.use_of_access[0] == 0:
        return replace(bought, no_room="Nobody surveyed uses the nets that they have.")
    # Use can pass access where three share a net, but that is no reason to expect it of the new nets.
    new_users = (new_access - today.access) * np.minimum(today.use_of_access, 1)
    return replace(bought, use=np.minimum(today.use + new_users, 1))


_FULL = {
    AccessSource.ACCESS: "Everyone surveyed already has access to a net.",
    AccessSource.OWNERSHIP: "Everyone surveyed has a net at home. If only owners were asked, others may need nets.",
    AccessSource.ASSUMED: "The assumed access leaves no room for more nets.",
}


def _campaign(today: NetsToday, effect: Array, settings: OptionSettings) -> Option:
    cost = np.full(len(effect), 1000 * settings.campaign_cost_a_head)
    no_room = _why_a_campaign_has_no_room(today)
    use = today.use if no_room else np.minimum(today.use + np.minimum(effect, today.gap), 1)
    return Option("awareness", "An awareness campaign", use, today.access, cost, no_room)


def _why_a_campaign_has_no_room(today: NetsToday) -> str:
    if today.use[0] >= 1 - _ROUNDING:
        return _EVERYONE_USES
    if today.gap[0] > _ROUNDING:
        return ""
    if today.access_source is AccessSource.ASSUMED:
        return "The assumed access leaves no room for a campaign."
    if today.access[0] == 0:
        return "Nobody surveyed has a net to use."
    if today.is_gap_measured:
        return "The survey found nobody who could use a net and does not."
    return "Net use is already as high as access."


def _both(today: NetsToday, more_nets: Option, effect: Array, settings: OptionSettings) -> Option:
    """The campaign follows the nets, so it can also reach those who get a net and would leave it unused."""
    new_non_users = (more_nets.access - today.access) - (more_nets.use - today.use)
    gap_today = 0 if _why_a_campaign_has_no_room(today) else today.gap
    later = replace(today, use=more_nets.use, access=more_nets.access, gap=gap_today + new_non_users)
    campaign = _campaign(later, effect, settings)
    neither = "Neither more nets nor a campaign has room." if more_nets.no_room and campaign.no_room else ""
    return Option("both", "Both", campaign.use, later.access, more_nets.cost_per_1000 + campaign.cost_per_1000, neither)


def _better_nets(today: NetsToday, settings: OptionSettings) -> Option:
    """Today's nets must be replaced anyway, so the cost is only the difference in price."""
    unchanged = Option("better_nets", "Better nets", today.use, today.access, np.zeros(len(today.use)))
    if not settings.better_net.is_better_than(settings.net_type):
        same = settings.better_net is settings.net_type
        relation = "already" if same else f"{settings.net_type.label} nets, which kill more mosquitoes than"
        return replace(unchanged, no_room=f"Today's nets are {relation} {settings.better_net.label} nets.")
    cost = _nets_per_1000(today.access) * max(settings.better_net_price - settings.net_price, 0)
    if today.use[0] == 0:
        return replace(unchanged, cost_per_1000=cost, no_room=_NOBODY_USES)
    return replace(unchanged, cost_per_1000=cost, net_type=settings.better_net)
