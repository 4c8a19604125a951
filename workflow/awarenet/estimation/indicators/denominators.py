"""Put an indicator's `Denominator` into the words that are true of one survey."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Indicator
from awarenet.estimation.indicators.malaria_tests import tested_under_five
from awarenet.reading.survey import HOUSEHOLD_SIZE, IS_MEMBER, Survey
from awarenet.results.import_summary import RowFilter
from awarenet.results.indicators import Base, Denominator, UnitOfAnalysis
from awarenet.results.survey_tables import Level

_NEARLY_EVERYONE = 0.9  # A list of members may differ a little from the households' own counts and still be whole.


@dataclass(frozen=True)
class Population:
    """Whom an estimate is among. `joiner` is the word that leads on to a further clause."""

    words: str
    unit: UnitOfAnalysis = UnitOfAnalysis.PEOPLE
    joiner: str = "who"


_RESPONDENTS = Population("respondents")
_HOUSEHOLDS = Population("households", UnitOfAnalysis.HOUSEHOLDS, "that")
_LISTED = Population("people listed in the households")
_STAYED = Population("people who stayed last night", joiner="and")
_LISTED_AND_STAYED = Population("listed people who stayed last night", joiner="and")


class Denominators:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey

    def levels(self, family: Family, column: str) -> set[Level]:
        """The tables whose rows have a value in this column of the family."""
        people = self._survey.people
        if IS_MEMBER not in people:
            return {Level.HOUSEHOLDS if self._survey.import_summary.rows_are_households else Level.RESPONDENTS}
        is_member = people[IS_MEMBER].to_numpy()[family.of_each(column) > 0]
        found = {Level.MEMBERS: is_member.any(), Level.HOUSEHOLDS: not is_member.all()}
        return {level for level, has_rows in found.items() if has_rows}

    def of(self, indicator: Indicator, family: Family) -> Population:
        denominator, column = indicator.meaning.denominator, indicator.estimator.base
        levels = self.levels(family, column)
        if isinstance(denominator, Denominator):
            base = self._base(denominator.base, levels)
            narrowed = f"{base.words} {base.joiner} {denominator.who}" if denominator.who else base.words
            population = replace(base, words=denominator.wording.format(narrowed))
        else:
            population = Population(denominator)
        filters = [each for each in self._survey.import_summary.filters if self._holds(each, family, column, levels)]
        if conditions := dict.fromkeys(each.condition for each in filters):
            return replace(population, words=f"{population.words} (only {'; '.join(conditions)})")
        return population

    def _base(self, base: Base, levels: set[Level]) -> Population:
        if base is Base.HOUSEHOLDS:
            return _HOUSEHOLDS
        if base is Base.TESTED:
            return self._tested
        if levels == {Level.HOUSEHOLDS}:
            return _HOUSEHOLDS if base is Base.ROWS else _STAYED
        if levels == {Level.RESPONDENTS} and not self._only_those_who_stayed:
            return _RESPONDENTS if base is Base.ROWS else _STAYED
        if Level.HOUSEHOLDS in levels and base is Base.ROWS:
            return replace(self._members, words=f"households and {self._members.words}", unit=UnitOfAnalysis.BOTH)
        return self._members

    def _holds(self, row_filter: RowFilter, family: Family, column: str, levels: set[Level]) -> bool:
        """Whether every row that informs the estimate is known to meet the condition."""
        if row_filter.question is None:
            return not row_filter.of_members or levels == {Level.MEMBERS}
        has_answer: Array = self._survey.people[row_filter.question].to_numpy() >= 0
        return bool(has_answer[family.of_each(column) > 0].all())

    @cached_property
    def _members(self) -> Population:
        if not self._only_those_who_stayed:
            return _LISTED
        return _STAYED if self._lists_nearly_everyone else _LISTED_AND_STAYED

    @cached_property
    def _only_those_who_stayed(self) -> bool:
        """Whether the reader has set aside everyone who did not stay last night."""
        survey = self._survey
        return "stayed" in survey.asked and "stayed" in survey.people and bool((survey.answers("stayed") >= 0).any())

    @property
    def _lists_nearly_everyone(self) -> bool:
        """It is false if the households count many more people than have a row, as when only children are listed."""
        people = self._survey.people
        is_filtered = any(each.of_members for each in self._survey.import_summary.filters)
        if is_filtered or IS_MEMBER not in people or HOUSEHOLD_SIZE not in people:
            return True
        is_member = people[IS_MEMBER].to_numpy()
        counted = np.nansum(people[HOUSEHOLD_SIZE].to_numpy(float)[~is_member])
        return bool(is_member.sum() >= _NEARLY_EVERYONE * counted)

    @cached_property
    def _tested(self) -> Population:
        survey = self._survey
        # The questionnaire may declare that those tested are children only because its `among` selects them.
        is_filtered = any(each.question == "test_result" for each in survey.import_summary.filters)
        if survey.asked["test_result"].among and not is_filtered:
            return Population("people")
        has_result = survey.answers("test_result") >= 0
        are_children = tested_under_five(survey, "test_result")[has_result].all()
        return Population("children under five" if are_children else "people")
