"""Indicators that are a weighted sum over the survey's rows, divided by another such sum.

`SurveyRows` gives what is known of each row, and a `Share` says what each row adds to the two sums.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.linearisation import Estimator, Totals, mean_of, ratio
from awarenet.estimation.indicators.ages import Ages
from awarenet.estimation.indicators.groups import ages_in_years
from awarenet.estimation.indicators.household_counts import Amount, HouseholdCounts, household_counts
from awarenet.estimation.indicators.malaria_tests import tested_under_five
from awarenet.estimation.indicators.nets import among
from awarenet.questionnaire.vocabulary import OF_A_NET
from awarenet.reading.survey import HOUSEHOLD_NETS, IS_MEMBER, Survey, chose

Columns = dict[str, Array]
HOUSEHOLD_DATA = "(households)"  # The survey counts the people or nets in each household, or lists its members.


class SurveyRows:
    """Arrays with an entry for each row of a survey. NaN means that the value is not known.

    Where a survey lists members, it has a row for each household and a row for each member, and a member's row
    repeats the household's counts. In any other survey each row stands for one household.
    """

    def __init__(self, survey: Survey) -> None:
        self.survey = survey

    @cached_property
    def available(self) -> set[str]:
        """The questions that the files have, with "age" and `HOUSEHOLD_DATA` if the survey has those."""
        people, summary = self.survey.people, self.survey.import_summary
        found = (set(summary.fields) - OF_A_NET) | set(summary.of_nets)
        if "age" in people:
            found.add("age")
        if IS_MEMBER in people or HOUSEHOLD_NETS in people:
            found.add(HOUSEHOLD_DATA)
        return found

    @cached_property
    def _counts(self) -> HouseholdCounts:
        return household_counts(self.survey)

    @property
    def is_household(self) -> Array:
        return self._counts.is_household

    @property
    def lists_everyone(self) -> bool:
        """Whether each member of a household has a row, with that member's net use."""
        return "net_use" in self.survey.import_summary.of_members

    @property
    def household_size(self) -> Array:
        return self._counts.size

    @property
    def owns_net(self) -> Amount:
        """1 if the household has a treated net, and otherwise 0."""
        return Amount(self._counts.owns)

    @property
    def nets(self) -> Amount:
        return self._counts.nets

    @property
    def sleepers(self) -> Amount:
        """How many people in the household slept under a net."""
        return self._counts.sleepers

    @property
    def net_use(self) -> Amount:
        """The person's own use: 1 for always or last night, ½ for sometimes, and 0 for never or no net."""
        return self._counts.use

    @cached_property
    def age(self) -> Array:
        """In years. It is not known for a band, nor for anyone if half or more of the ages are bands."""
        years = ages_in_years(self.survey)
        return np.full(len(self.survey.people), np.nan) if years is None else years

    @property
    def is_under_five(self) -> Array:
        """By the age in years, or by a band such as 0-4."""
        return Ages(self.survey).under_five

    def answered(self, field: str, *answers: str) -> Array:
        """Who gave one of these answers to a question of `questionnaire/fields.yaml`."""
        return chose(self.survey.people, field, *answers)

    def tested_positive(self, field: str) -> Amount:
        """1 or 0 for the result of a malaria test. A tally does not say whose results it counts."""
        if self.survey.tally is not None:
            return Amount(np.full(len(self.survey.people), np.nan))
        results, positive = self.survey.answers(field), self.survey.asked[field].choices.names.index("positive")
        return Amount(np.where(results >= 0, results == positive, np.nan))

    def tested_under_five(self, field: str) -> Array:
        return tested_under_five(self.survey, field)


@dataclass(frozen=True)
class Share:
    """A row whose numerator is not known is left out of both sums.

    Attributes:
        numerator: What each row adds to the numerator.
        among: What each row adds to the denominator: True or False, or a number of people.
    """

    numerator: Amount
    among: Array

    @property
    def known_rows(self) -> Array:
        return (self.among > 0) & np.isfinite(self.numerator.values)

    def build(self, name: str, rows: SurveyRows) -> tuple[Estimator, Columns] | None:
        """The estimator and the columns that it sums. Returns None if no row has a value."""
        is_known = self.known_rows
        if not is_known.any():
            return None
        top, bottom = np.where(is_known, self.numerator.values, 0), np.where(is_known, self.among, 0)
        columns = {name: top, f"{name}_known": bottom}
        if not self.numerator.was_skipped:
            return mean_of(name), columns
        is_owner = rows.owns_net.values == 1
        silent_owners = (self.among > 0) & is_owner & ~is_known
        if not silent_owners.any():
            return mean_of(name), columns

        # Only owners were asked, so only they can be missing, and leaving them out would bias the share down.
        # They count as the other owners do.
        def formula(t: Totals) -> Array:
            silent = t[f"{name}_owners_silent"]
            expected = among(silent, t[f"{name}_of_owners"], t[f"{name}_owners_known"])
            return ratio(t[name] + expected, t[f"{name}_known"] + silent)

        columns[f"{name}_of_owners"] = top * is_owner
        columns[f"{name}_owners_known"] = bottom * is_owner
        columns[f"{name}_owners_silent"] = np.where(silent_owners, self.among, 0)
        return replace(mean_of(name), formula=formula, uses=tuple(columns)), columns


@dataclass(frozen=True)
class RatioOfShares:
    numerator: Share
    denominator: Share

    def build(self, name: str, rows: SurveyRows) -> tuple[Estimator, Columns] | None:
        above = self.numerator.build(f"{name}_numerator", rows)
        below = self.denominator.build(f"{name}_denominator", rows)
        if above is None or below is None:
            return None
        (top, top_columns), (bottom, bottom_columns) = above, below

        def formula(t: Totals) -> Array:
            return ratio(top.formula(t), bottom.formula(t))

        estimator = Estimator(formula, (*top.uses, *bottom.uses), top.base, high=np.inf, is_proportion=False)
        return estimator, top_columns | bottom_columns
