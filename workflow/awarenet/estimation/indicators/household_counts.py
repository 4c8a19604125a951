"""What is known of each row's household and use of a net, once the questions that were skipped count as zeros."""

from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE, IS_MEMBER, Survey, chose

_NEARLY_EVERYONE = 0.9  # A list of members may differ a little from the households' own counts and still be whole.


@dataclass(frozen=True)
class Amount:
    """A number for each row, or NaN. With `was_skipped`, those without a net were not asked, and have a zero."""

    values: Array
    was_skipped: bool = False

    def at_least(self, least: Array | float) -> "Amount":
        """1 or 0 for each row, and NaN where either number is not known."""
        return replace(self, values=np.where(np.isnan(self.values + least), np.nan, self.values >= least))


@dataclass(frozen=True)
class HouseholdCounts:
    is_household: Array
    size: Array
    owns: Array  # 1, 0 or NaN
    nets: Amount
    sleepers: Amount
    use: Amount  # of the row's own person


def household_counts(survey: Survey) -> HouseholdCounts:
    people, asked = survey.people, survey.asked
    unknown = np.full(len(people), np.nan)
    is_household = ~people[IS_MEMBER].to_numpy() if IS_MEMBER in people else np.ones(len(people), bool)
    size, stated_nets = (
        people[name].to_numpy(float) if name in people else unknown for name in (HOUSEHOLD_SIZE, HOUSEHOLD_NETS)
    )
    said_no = chose(people, "has_net", "no")
    said_to_own = np.where(chose(people, "has_net"), ~said_no, np.nan)
    nets = _with_zeros(stated_nets, said_no, np.ones(len(people), bool)) if survey.counts_nets else Amount(unknown)
    # Where everyone was asked for the household's nets, has_net may be about the respondent's own.
    may_stand_in = nets.was_skipped or "nets" not in asked
    owns = np.where(np.isnan(nets.values), said_to_own if may_stand_in else np.nan, nets.values > 0)

    sleepers = use = Amount(unknown)
    if "sleepers" in asked:
        sleepers = _with_zeros(unpack_numbers(survey.answers("sleepers")), owns == 0, is_household)
    if "net_use" in asked:
        rows = survey.holds("net_use")
        worth = chose(people, "net_use", "always") + chose(people, "net_use", "sometimes") / 2
        use = _with_zeros(np.where(rows & chose(people, "net_use"), worth, np.nan), said_no | (owns == 0), rows)
    return HouseholdCounts(is_household, size, owns, nets, sleepers, use)


def _with_zeros(values: Array, has_no_net: Array, rows: Array) -> Amount:
    """A question that most of those without a net left blank was not put to them."""
    without = has_no_net & rows
    blank = without & np.isnan(values)
    was_skipped = bool(blank.any() and blank.sum() >= without.sum() / 2)
    return Amount(np.where(blank & was_skipped, 0, values), was_skipped)


def lists_whole_households(survey: Survey) -> bool:
    """It is false if `keep` selects among the members, or the households count many more people than have a row."""
    return not any(each.of_members for each in survey.import_summary.filters) and lists_nearly_everyone(survey)


def lists_nearly_everyone(survey: Survey) -> bool:
    people = survey.people
    if IS_MEMBER not in people or HOUSEHOLD_SIZE not in people:
        return True
    is_member = people[IS_MEMBER].to_numpy()
    counted = np.nansum(people[HOUSEHOLD_SIZE].to_numpy(float)[~is_member])
    return bool(is_member.sum() >= _NEARLY_EVERYONE * counted)
