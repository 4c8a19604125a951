"""The DHS Program's formulas for nets in households. People are those who stayed last night, and a net is treated."""

from dataclasses import replace

import numpy as np

from awarenet.estimation.indicators.row_shares import RatioOfShares, Share, SurveyRows

PEOPLE_PER_NET = 2


def enough_nets(rows: SurveyRows) -> Share:
    is_occupied = rows.is_household & (rows.household_size > 0)
    return Share(rows.nets.at_least(rows.household_size / PEOPLE_PER_NET), among=is_occupied)


def access(rows: SurveyRows) -> Share:
    size = rows.household_size
    people_with_access = np.minimum(PEOPLE_PER_NET * rows.nets.values, size)
    if not rows.lists_everyone:
        return Share(replace(rows.nets, values=people_with_access), among=size * rows.is_household)
    # A listed member has the household's share of access, so that access can be given by sex and age too.
    share_with_access = people_with_access / np.where(size > 0, size, np.nan)
    return Share(replace(rows.nets, values=share_with_access), among=~rows.is_household & (size > 0))


def use_by_count(rows: SurveyRows) -> Share:
    return Share(rows.sleepers, among=rows.household_size * rows.is_household)


def use_to_access(rows: SurveyRows) -> RatioOfShares:
    use = use_by_count(rows)
    if rows.lists_everyone and not use.known_rows.any():
        use = Share(rows.net_use, among=~rows.is_household)
    return RatioOfShares(use, access(rows))
