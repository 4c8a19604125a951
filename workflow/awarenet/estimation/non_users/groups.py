"""Who could use a net and does not, and who uses one with the same access."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Indicator
from awarenet.estimation.design.linearisation import mean_of
from awarenet.estimation.design.sample_design import Design
from awarenet.estimation.indicators import households
from awarenet.estimation.indicators.denominators import Population
from awarenet.estimation.indicators.questions import ANSWERED
from awarenet.estimation.indicators.row_shares import SurveyRows
from awarenet.estimation.statistics import Described, Statistics
from awarenet.reading.roles import HOUSEHOLD
from awarenet.results.indicators import Base, Denominator, Meaning, Theme, Topic
from awarenet.results.non_users import NonUse

_ENOUGH_NETS = "a net for every two people"
_TALLY = "The data are counts, which do not show who gave which answer."
_NO_USE = "The survey does not show who uses a net."
_NO_ACCESS = "The survey does not show who has a net, so those who do not use one may have none to use."
_OF_HOUSEHOLDS = (
    "One person answered for each household, and the survey does not count both the household's nets and everyone who "
    "slept under them."
)
_OF_MEMBERS = "Members answered for themselves, and the survey does not show which of them used a net."


@dataclass(frozen=True, eq=False)
class Groups:
    """Non-users and users with the same access, as one domain of the design.

    Attributes:
        rows: The positions of both groups in the survey's rows.
        is_non_user: An entry for each of `rows`.
        design: That of `rows`.
        non_use: What the non-users do not do.
        base: Whether the rows are named as the survey names them, or as households.
        access: What both groups have, in words that follow "who" or "that".
    """

    rows: Array
    is_non_user: Array
    design: Design
    non_use: NonUse
    base: Base
    access: str


class NonUsers:
    """An answer is set beside the net use of the one who gave it: a person, or else a household."""

    def __init__(self, statistics: Statistics) -> None:
        self.statistics, self._survey, self._rows = statistics, statistics.survey, SurveyRows(statistics.survey)
        self._asked = statistics.survey.asked

    def own_questions(self) -> list[Described]:
        """The questions that people or households answered, without the groups and bands that are derived from them."""
        asked = set(self._asked.values())
        return [
            each for each in self.statistics.described if each.question in asked and each.family.topic is Topic.QUESTION
        ]

    def groups_for(self, column: str) -> Groups | str:
        """The groups among the rows that hold this question, or a sentence that says why there are none."""
        if self._survey.tally is not None:
            return _TALLY
        of_members = self._survey.import_summary.of_members
        if "net_use" in self._asked and (column in of_members) == ("net_use" in of_members):
            return self._by_own_use
        return _OF_MEMBERS if column in of_members else self._by_household

    def population(self, family: Family, base: Base, who: str) -> Population:
        """Those of a question's rows who meet a condition, in the words that are true of this survey."""
        meaning = Meaning("", Denominator(base, who=who), Theme.USE)
        return self.statistics.denominators.of(Indicator(meaning, mean_of(ANSWERED, ANSWERED)), family)

    def uses_sometimes(self, rows: Array) -> Array:
        return np.asarray(self._rows.net_use.values[rows] == 0.5)

    @cached_property
    def household_gaps(self) -> Array:
        """How many in each household could have slept under a net and did not. Other rows have NaN."""
        return np.where(self._rows.is_household, households.use_gap(self._rows).numerator.values, np.nan)

    @cached_property
    def _has_enough_nets(self) -> Array:
        """1, 0 or NaN. With fewer nets, nobody can tell which of a household's people had a place under one."""
        return households.has_enough_nets(self._rows).values

    @cached_property
    def _by_own_use(self) -> Groups | str:
        use, owns = self._rows.net_use.values, self._rows.owns_net.values
        is_known = np.isfinite(use)
        if not is_known.any():
            return _NO_USE
        if np.isfinite(self._has_enough_nets[is_known & (owns == 1)]).any():
            is_household = self._survey.import_summary.rows_are_households
            has_access = self._has_enough_nets == 1
            access = f"have {_ENOUGH_NETS}{'' if is_household else ' in their household'}"
        elif np.isfinite(owns[is_known]).any():
            has_access, access = owns == 1, "have a net"
        else:
            return _NO_ACCESS
        rows = np.flatnonzero(has_access & is_known)
        non_use = NonUse.NOT_ALWAYS if self.uses_sometimes(rows).any() else NonUse.NO_USE
        return Groups(rows, use[rows] < 1, self.statistics.design.subset(rows), non_use, Base.ROWS, access)

    @cached_property
    def _by_household(self) -> Groups | str:
        gaps = self.household_gaps
        if not np.isfinite(gaps).any():
            return _OF_HOUSEHOLDS if {"net_use", "sleepers"} & set(self._asked) else _NO_USE
        rows = np.flatnonzero(
            (self._has_enough_nets == 1) & np.isfinite(gaps) & ((gaps > 0) | ~self._lacks_an_answer())
        )
        design = self.statistics.design.subset(rows)
        return Groups(rows, gaps[rows] > 0, design, NonUse.SOMEONE, Base.HOUSEHOLDS, f"have {_ENOUGH_NETS}")

    def _lacks_an_answer(self) -> Array:
        """The households that are not known to be all under nets, because a member's use is blank."""
        rows = self._rows
        if not rows.lists_everyone or households.use_by_count(rows).known_rows.any():
            return np.zeros(len(self._survey.people), bool)
        household = pd.factorize(self._survey.people[HOUSEHOLD])[0]
        return np.asarray(np.bincount(household, ~rows.is_household & np.isnan(rows.net_use.values))[household] > 0)
