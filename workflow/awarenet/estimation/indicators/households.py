"""The DHS Program's formulas for nets in households. People are those who stayed last night, and a net is treated."""

from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.design.linearisation import ratio
from awarenet.estimation.indicators.household_counts import Amount, lists_whole_households
from awarenet.estimation.indicators.row_shares import RatioOfShares, Share, SurveyRows
from awarenet.reading.roles import HOUSEHOLD

PEOPLE_PER_NET = 2


def has_enough_nets(rows: SurveyRows) -> Amount:
    """Whether each row's household has a net for every two people. It is not known where nobody stayed."""
    size = rows.household_size
    return rows.nets.at_least(np.where(size > 0, size, np.nan) / PEOPLE_PER_NET)


def enough_nets(rows: SurveyRows) -> Share:
    is_occupied = rows.is_household & (rows.household_size > 0)
    return Share(has_enough_nets(rows), among=is_occupied)


def access(rows: SurveyRows) -> Share:
    size = rows.household_size
    people_with_access = np.minimum(PEOPLE_PER_NET * rows.nets.values, size)
    if not rows.lists_everyone:
        return Share(replace(rows.nets, values=people_with_access), among=size * rows.is_household)
    # A listed member has the household's share of access, so that access can be given by sex and age too.
    share_with_access = people_with_access / np.where(size > 0, size, np.nan)
    return Share(replace(rows.nets, values=share_with_access), among=~rows.is_household & (size > 0))


def living_with_a_net(rows: SurveyRows) -> Share:
    """Ownership as a share of people. It is given only where households were asked and their nets were not counted."""
    summary = rows.survey.import_summary
    asked_of_households = "has_net" not in summary.of_members and (summary.of_members or summary.rows_are_households)
    is_needed = bool(asked_of_households) and not access(rows).known_rows.any()
    if rows.lists_everyone:
        return Share(rows.owns_net, among=~rows.is_household & is_needed)
    size = rows.household_size
    return Share(Amount(rows.owns_net.values * size), among=size * rows.is_household * is_needed)


def use_by_count(rows: SurveyRows) -> Share:
    return Share(rows.sleepers, among=rows.household_size * rows.is_household)


def use_to_access(rows: SurveyRows) -> RatioOfShares:
    use = use_by_count(rows)
    if rows.lists_everyone and not use.known_rows.any():
        use = Share(rows.net_use, among=~rows.is_household)
    return RatioOfShares(use, access(rows))


def use_gap(rows: SurveyRows) -> Share:
    """The people in each household who could have slept under one of its nets, and did not."""
    size, users = rows.household_size, _users_in_each_household(rows)
    people_with_access = np.minimum(PEOPLE_PER_NET * rows.nets.values, size)
    if np.isnan(rows.nets.values).all() and use_by_count(rows).known_rows.any():
        people_with_access = rows.owns_net.values * size  # Ownership stands in for access.
    # A household without a net has no gap, whether or not it was asked who slept under one.
    gap = np.where(people_with_access == 0, 0, np.maximum(people_with_access - users, 0))
    is_measured = (np.isfinite(users) & np.isfinite(people_with_access) & rows.is_household).any()
    return Share(Amount(gap if is_measured else gap * np.nan, was_skipped=True), among=size * rows.is_household)


def _users_in_each_household(rows: SurveyRows) -> Array:
    """The households' own counts, or else the sum over their members. A member with no answer is like the others."""
    if use_by_count(rows).known_rows.any() or not rows.lists_everyone or not lists_whole_households(rows.survey):
        return rows.sleepers.values
    household = pd.factorize(rows.survey.people[HOUSEHOLD])[0]
    use, is_member = rows.net_use.values, ~rows.is_household
    is_known = is_member & np.isfinite(use)
    users, known, listed = (np.bincount(household, each) for each in (np.where(is_known, use, 0), is_known, is_member))
    return np.asarray(ratio(users * listed, known)[household])


def owners_not_using(rows: SurveyRows) -> Share:
    """The use gap of a survey without counts: those who have a net and do not use it, with "sometimes" as half."""
    owns, use = rows.owns_net.values, rows.net_use.values
    gap = np.where(owns == 0, 0, owns * (1 - use))
    is_needed = np.isfinite(gap[owns == 1]).any() and not use_gap(rows).known_rows.any()
    return Share(Amount(gap, was_skipped=True), among=rows.survey.holds("net_use") & is_needed)
