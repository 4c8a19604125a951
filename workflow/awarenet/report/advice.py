"""The advice in sentences, for the brief and for the report's section on options.

Each sentence is built from the table of options, and is left out if the survey cannot support it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from awarenet.report.numbers import dollars, fixed, percent, points, price, span
from awarenet.report.sentences import listed
from awarenet.results.advice import AccessSource, MoreUse, OptionResult, OptionsBasis, Verdict

_CLAIMS = {
    Verdict.NETS: "more nets are the better buy",
    Verdict.CAMPAIGN: "a campaign is the better buy",
    Verdict.UNCLEAR: "neither is clearly the better buy",
}
_NO_VERDICT = "This survey cannot choose between nets and a campaign: it does not show how many people have a net."
_FEW_CHILDREN = 50
_SMALL_GAP = 0.02


@dataclass(frozen=True)
class Choice:
    """A row of the brief's table."""

    label: str
    use: str
    fewer_cases: str
    range: str | None
    cost: str
    averted: str | None


@dataclass(frozen=True)
class Advice:
    """`headline` is printed in bold. `reasons` say what it rests on."""

    effects: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    headline: str = ""
    reasons: list[str] = field(default_factory=list)
    better_nets: str = ""


def advice_of(options: Mapping[str, OptionResult], basis: OptionsBasis | None) -> Advice:
    if basis is None:
        return Advice()
    if basis.why_not or options["no_nets"].cases_change is None:
        return Advice(headline=f"There is no advice here. {basis.why_not or 'The model could not be fitted.'}")
    effects = [*_cases_prevented(options["no_nets"]), *_more_use(basis.ten_more_points, basis.use)]
    better_nets = _better_nets(options["better_nets"], basis)
    if basis.verdict is None:
        return Advice(effects, headline=_NO_VERDICT, better_nets=better_nets)
    nets, campaign = options["more_nets"], options["awareness"]
    reasons = [*_what_more_nets_means(nets, basis), *_what_a_campaign_must_add(campaign, basis)]
    return Advice(
        effects=effects,
        choices=[_choice(option) for option in (nets, campaign, options["both"])],
        headline=_headline(basis.verdict, nets, campaign),
        reasons=list(dict.fromkeys(reasons)),  # Both options may lack room for the same reason.
        better_nets=better_nets,
    )


def _cases_prevented(no_nets: OptionResult) -> list[str]:
    """Without nets there would be 1 + change times today's cases. Today's nets prevent the difference."""
    if no_nets.no_room:
        return []

    def prevented(change: float | None) -> float | None:
        return None if change is None else 1 - 1 / (1 + change)

    share = prevented(no_nets.cases_change)
    if share is None or share <= 0:
        return ["With so much malaria, the model cannot say how many cases today's nets prevent."]
    interval = span(prevented(no_nets.cases_change_lower), prevented(no_nets.cases_change_upper), percent)
    without = "the malaria cases that there would be without them"
    return [f"Today's nets prevent {_about(share)} of {without} ({interval})."]


def _about(share: float) -> str:
    return "less than 1%" if percent(share) == "<1%" else f"about {percent(share)}"


def _fall(change: float | None) -> str:
    return percent(None if change is None else 0.0 - change)


def _cut(change: float | None, lower: float | None, upper: float | None) -> str:
    if change is None or change >= 0:
        return "would not cut cases"
    return f"would cut cases by {_about(-change)} ({span(upper, lower, _fall)})"


def _more_use(more: MoreUse | None, use_today: float) -> list[str]:
    if more is None or more.use <= use_today:
        return []
    rise = "Ten more points of use" if more.use < 1 else "Use by everyone"
    return [f"{rise} {_cut(more.cases_change, *more.interval)}."]


def _choice(option: OptionResult) -> Choice:
    averted, does_nothing = option.cases_averted_per_1000, option.cases_change_lower == option.cases_change_upper == 0
    return Choice(
        label=option.label,
        use=percent(option.use),
        fewer_cases="none" if does_nothing else _fall(option.cases_change),
        range=None if does_nothing else span(option.cases_change_upper, option.cases_change_lower, _fall),
        cost=dollars(option.cost_per_1000),
        averted=None if averted is None else fixed(averted, 0),
    )


def _headline(verdict: Verdict, nets: OptionResult, campaign: OptionResult) -> str:
    by_means = {"nets": nets.cost_per_user, "a campaign": campaign.cost_per_user}
    costs = {means: cost for means, cost in by_means.items() if cost is not None}
    if not costs:
        return "Neither more nets nor a campaign would add users here."
    # Two costs that differ are given enough digits to show it.
    digits = next((n for n in (2, 3, 4) if len({dollars(cost, n) for cost in costs.values()}) == len(costs)), 2)
    stated = listed([f"{dollars(cost, digits)} by {means}" for means, cost in costs.items()])
    doubt = ", but the ranges of these costs overlap" if verdict is Verdict.UNCLEAR and len(costs) > 1 else ""
    return f"At these prices, {_CLAIMS[verdict]}. Each extra user costs {stated}{doubt}."


def _what_more_nets_means(nets: OptionResult, basis: OptionsBasis) -> list[str]:
    if nets.no_room:
        return [nets.no_room]
    what = "access" if basis.access_source is AccessSource.ACCESS else "ownership"
    places = 0 if percent(basis.access) != percent(nets.access) else 1
    rise = f"from {percent(basis.access, places)} to {percent(nets.access, places)}"
    each = price(basis.settings.delivered_net_price)
    meaning = f"“More nets” means raising {what} {rise}, at {each} a net delivered."
    if basis.access == 0:
        return [meaning, f"We assume {percent(basis.use_of_access)} of new owners would use them, as in Nigeria."]
    if basis.is_target_reached:
        return [f"The target of {percent(basis.settings.target_access)} is already met.", meaning]
    return [meaning]


def _what_a_campaign_must_add(campaign: OptionResult, basis: OptionsBasis) -> list[str]:
    if campaign.no_room:
        return [campaign.no_room]
    said, subject = [], "a campaign"
    if basis.use_gap is not None:
        gap = percent(basis.use_gap, places=1 if basis.use_gap < _SMALL_GAP else 0)
        said, subject = [f"A campaign can reach only the {gap} who could use a net and do not."], "it"
    if (break_even := basis.break_even_points) is not None:
        needs = f"must add {points(break_even / 100)} of use to" if break_even <= 100 else "cannot"
        a_head = price(basis.settings.campaign_cost_a_head)
        said.append(f"At {a_head} a person, {subject} {needs} break even with nets.")
    assumed = points(campaign.use - basis.use)
    return [*said, f"We assume {'it' if said else subject} adds {assumed}; trials of home visits found 0 to 14."]


def _better_nets(option: OptionResult, basis: OptionsBasis) -> str:
    settings = basis.settings
    if option.no_room:
        return option.no_room if settings.is_net_type_given and basis.use > 0 else ""
    old, new = settings.net_type.label, settings.better_net.label
    start = f"In place of today's {old} nets" if settings.is_net_type_given else f"If today's nets are {old}"
    extra = settings.better_net_price - settings.net_price
    if extra <= 0:
        cost = "at no extra cost"
    elif basis.is_access_assumed:  # The number of nets in place is not known.
        cost = f"for {price(extra)} more a net"
    else:
        cost = f"for {dollars(option.cost_per_1000)} more per 1,000 people"
    effect = _cut(option.cases_change, option.cases_change_lower, option.cases_change_upper)
    return f"{start}, {new} nets at the next mass distribution {effect}, {cost}."


def to_measure_next(options: Mapping[str, OptionResult], basis: OptionsBasis | None) -> list[str]:
    """First comes what could change the verdict, and then what would narrow the ranges. Each follows a colon."""
    if basis is None:
        return ["who slept under a net last night."]
    said = [_could_change_the_verdict(options, basis)]
    prevalence = basis.child_prevalence
    if not basis.why_not and (prevalence.is_assumed or (prevalence.children or _FEW_CHILDREN) < _FEW_CHILDREN):
        said.append("Testing children under five would narrow the ranges.")
    return said


def _could_change_the_verdict(options: Mapping[str, OptionResult], basis: OptionsBasis) -> str:
    count_them = "each household's nets, people and net users"
    if basis.verdict is None:
        is_only_too_high = basis.child_prevalence.by_microscopy > basis.prevalence_used and not basis.is_access_assumed
        return "malaria in children under five, to confirm this level." if is_only_too_high else f"{count_them}."
    by_nets, by_campaign = options["more_nets"].cost_per_user, options["awareness"].cost_per_user
    # Access is lower than ownership, so counting nets can only move the verdict towards more nets.
    if basis.access_source is AccessSource.OWNERSHIP and basis.verdict is not Verdict.NETS:
        return f"{count_them}, which could change the verdict."
    if options["more_nets"].no_room or options["awareness"].no_room:
        return "access and use again, after the next distribution of nets."
    if basis.verdict is Verdict.NETS and by_nets and by_campaign:
        matching_price = basis.settings.campaign_cost_a_head * by_nets / by_campaign
        return f"local prices. This campaign would beat nets only below {price(max(matching_price, 0.01))} a person."
    return "how much use a campaign really adds here. That decides which is the better buy."
