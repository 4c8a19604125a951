"""The DHS Program's indicators of nets in households. People are those who stayed last night, and a net is treated."""

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.estimate import Indicator, Totals, Unit, mean_of, ratio
from awarenet.estimation.families import Family, Topic, patterns_of
from awarenet.estimation.groups import ages_in_years
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE, IS_MEMBER, Survey, chose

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


def household_family(survey: Survey) -> Family:
    people, asked = survey.people, survey.asked
    has_members = IS_MEMBER in people
    ages = ages_in_years(survey) if "net_use" in asked else None
    is_child = np.zeros(len(people), bool) if ages is None else ages < 5
    if not (has_members or HOUSEHOLD_NETS in people or "pregnant" in people or is_child.any()):
        return Family(Topic.NETS, {}, {}, np.zeros(len(people), np.int8))
    unknown = np.full(len(people), np.nan)
    size, nets = (
        people[name].to_numpy(float) if name in people else unknown for name in (HOUSEHOLD_SIZE, HOUSEHOLD_NETS)
    )
    is_household = ~people[IS_MEMBER].to_numpy() if has_members else np.ones(len(people), bool)
    use = _use_of_each(survey, nets)
    lists_everyone = has_members and "net_use" in survey.account.of_members

    # Each entry is what a row adds to the top and to the bottom of one share. The top is NaN where it is not known.
    owns = np.where(np.isnan(nets), np.nan, nets > 0)
    if has_members and "nets" not in asked and "has_net" not in survey.account.of_members:
        owns = np.where(chose(people, "has_net"), chose(people, "has_net", "yes"), np.nan)
    enough = np.where(np.isnan(nets + size), np.nan, PEOPLE_PER_NET * nets >= size)
    with_access = np.minimum(PEOPLE_PER_NET * nets, size)
    # A listed member has the household's share of access, so that access can be given by sex and age too.
    access = (
        (with_access / np.where(size > 0, size, np.nan), ~is_household)
        if lists_everyone
        else (with_access, size * is_household)
    )
    sleepers = unpack_numbers(survey.answers("sleepers")) if "sleepers" in asked else unknown
    sleepers = np.where(np.isnan(sleepers) & (nets == 0) & ("sleepers" in asked), 0, sleepers)  # they were not asked
    shares = {
        "household_ownership": ("Households with a treated net", owns, is_household),
        "household_enough_nets": ("Households with a net for every two people", enough, is_household & (size > 0)),
        "access": ("People with access to a net", *access),
        "household_use": ("People who slept under a net, by the household's count", sleepers, size * is_household),
        "use_under_5": ("Net use of children under five", use, is_child),
        "use_pregnant": ("Net use of pregnant women", use, chose(people, "pregnant", "yes")),
        "listed_use": ("", use, np.full(len(people), lists_everyone)),
    }
    columns: dict[str, Array] = {}
    for name, (_, top, bottom) in shares.items():
        counts = np.isfinite(top) & (bottom > 0)
        columns |= {name: np.where(counts, top, 0), f"{name}_known": np.where(counts, bottom, 0)}
    given = {name for name in shares if columns[f"{name}_known"].any()}
    indicators = {name: mean_of(name, label) for name, (label, *_) in shares.items() if name in given and label}
    if "net_use" not in asked and "household_use" in indicators:
        del indicators["household_use"]
        indicators["b"] = mean_of("household_use", "Net use (b)")
    if "access" in given and (uses := [name for name in ("household_use", "listed_use") if name in given]):
        indicators["use_to_access"] = _use_to_access(uses[0])
    pattern, examples = patterns_of(
        *(columns[part] for name in given for part in (name, f"{name}_known")), is_household
    )
    return Family(Topic.NETS, indicators, {name: column[examples] for name, column in columns.items()}, pattern)


def _use_of_each(survey: Survey, nets: Array) -> Array:
    """NaN where it is not known. One who has no net and was not asked used none."""
    people = survey.people
    if "net_use" not in people:
        return np.full(len(people), np.nan)
    answered, no_net = chose(people, "net_use"), chose(people, "has_net", "no") | (nets == 0)
    rows = survey.holds("net_use")
    were_skipped = (answered & no_net & rows).sum() <= (no_net & rows).sum() / 2
    use = chose(people, "net_use", "always") + chose(people, "net_use", "sometimes") / 2
    return np.where(rows & (answered | (no_net & were_skipped)), use, np.nan)


def _use_to_access(use: str) -> Indicator:
    def formula(t: Totals) -> Array:
        return ratio(ratio(t[use], t[f"{use}_known"]) * t["access_known"], t["access"])

    uses = (use, f"{use}_known", "access", "access_known")
    return Indicator("Use over access", formula, uses, f"{use}_known", high=np.inf, unit=Unit.NUMBER)
