"""The DHS Program's indicators of nets in households. People are those who stayed last night, and a net is treated."""

from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Topic, patterns_of
from awarenet.estimation.design.linearisation import Indicator, Totals, Unit, mean_of, ratio
from awarenet.estimation.indicators.groups import ages_in_years
from awarenet.estimation.indicators.household_counts import HouseholdCounts, household_counts
from awarenet.estimation.indicators.nets import among
from awarenet.reading.survey import HOUSEHOLD_NETS, IS_MEMBER, Survey, chose

PEOPLE_PER_NET = 2
INDICATORS = (
    "household_ownership",
    "household_enough_nets",
    "access",
    "household_use",
    "use_to_access",
    "use_under_5",
    "use_pregnant",
)


@dataclass(frozen=True)
class _Share:
    """What each row adds to the top and to the bottom of a share. The top is NaN where it is not known."""

    label: str
    top: Array
    bottom: Array
    only_owners_were_asked: bool = False


def household_family(survey: Survey) -> Family:
    people = survey.people
    ages = ages_in_years(survey) if "net_use" in survey.asked else None
    is_child = np.zeros(len(people), bool) if ages is None else ages < 5
    is_of_households = IS_MEMBER in people or HOUSEHOLD_NETS in people
    if not (is_of_households or "pregnant" in people or is_child.any()):
        return Family(Topic.NETS, {}, {}, np.zeros(len(people), np.int8))
    counts = household_counts(survey)
    use, is_pregnant = counts.use, chose(people, "pregnant", "yes")
    lists_everyone = "net_use" in survey.import_summary.of_members
    shares = _of_households(counts, lists_everyone) if is_of_households else {}
    shares |= {
        "use_under_5": _Share("Net use of children under five", use.values, is_child, use.was_skipped),
        "use_pregnant": _Share("Net use of pregnant women", use.values, is_pregnant, use.was_skipped),
    }
    if lists_everyone:
        shares["listed_use"] = _Share("", use.values, ~counts.is_household, use.was_skipped)

    columns: dict[str, Array] = {}
    indicators: dict[str, Indicator] = {}
    for name, share in shares.items():
        own = _columns(name, share, counts.owns == 1)
        if own[f"{name}_known"].any():
            columns |= own
            indicators[name] = _indicator(name, share.label, tuple(own))
    listed_use = indicators.pop("listed_use", None)
    overall_use = indicators.get("household_use", listed_use)
    if "net_use" not in survey.asked and "household_use" in indicators:
        indicators["b"] = replace(indicators.pop("household_use"), label="Net use (b)")
    if "access" in indicators and overall_use:
        indicators["use_to_access"] = _use_to_access(overall_use, indicators["access"])
    pattern, examples = patterns_of(*columns.values(), counts.is_household)
    return Family(Topic.NETS, indicators, {name: column[examples] for name, column in columns.items()}, pattern)


def _of_households(counts: HouseholdCounts, lists_everyone: bool) -> dict[str, _Share]:
    size, nets, sleepers, is_household = counts.size, counts.nets, counts.sleepers, counts.is_household
    enough = np.where(np.isnan(nets.values + size), np.nan, PEOPLE_PER_NET * nets.values >= size)
    people = size * is_household
    access = _Share(
        "People with access to a net", np.minimum(PEOPLE_PER_NET * nets.values, size), people, nets.was_skipped
    )
    if lists_everyone:
        # A listed member has the household's share of access, so that access can be given by sex and age too.
        access = replace(access, top=access.top / np.where(size > 0, size, np.nan), bottom=~is_household & (size > 0))
    return {
        "household_ownership": _Share("Households with a treated net", counts.owns, is_household),
        "household_enough_nets": _Share(
            "Households with a net for every two people", enough, people > 0, nets.was_skipped
        ),
        "access": access,
        "household_use": _Share(
            "People who slept under a net, by the household's count", sleepers.values, people, sleepers.was_skipped
        ),
    }


def _columns(name: str, share: _Share, is_owner: Array) -> dict[str, Array]:
    belongs = share.bottom > 0
    known = belongs & np.isfinite(share.top)
    top, bottom = np.where(known, share.top, 0), np.where(known, share.bottom, 0)
    columns = {name: top, f"{name}_known": bottom}
    silent_owners = belongs & is_owner & ~known
    if share.only_owners_were_asked and silent_owners.any():
        columns[f"{name}_of_owners"] = top * is_owner
        columns[f"{name}_owners_known"] = bottom * is_owner
        columns[f"{name}_owners_silent"] = np.where(silent_owners, share.bottom, 0)
    return columns


def _indicator(name: str, label: str, columns: tuple[str, ...]) -> Indicator:
    """Where only owners can be missing, dropping them would bias a share down. They count as other owners do."""

    def formula(t: Totals) -> Array:
        silent = t[f"{name}_owners_silent"]
        expected = among(silent, t[f"{name}_of_owners"], t[f"{name}_owners_known"])
        return ratio(t[name] + expected, t[f"{name}_known"] + silent)

    plain = mean_of(name, label)
    return plain if columns == plain.uses else replace(plain, formula=formula, uses=columns)


def _use_to_access(use: Indicator, access: Indicator) -> Indicator:
    def formula(t: Totals) -> Array:
        return ratio(use.formula(t), access.formula(t))

    return Indicator("Use over access", formula, (*use.uses, *access.uses), use.base, high=np.inf, unit=Unit.NUMBER)
