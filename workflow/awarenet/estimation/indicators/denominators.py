"""Put an indicator's `Denominator` into the words that are true of one survey."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Indicator
from awarenet.estimation.indicators.household_counts import lists_nearly_everyone
from awarenet.estimation.indicators.malaria_tests import tested_under_five
from awarenet.estimation.indicators.questions import ANSWERED
from awarenet.reading.survey import IS_MEMBER, Survey
from awarenet.results.import_summary import RowFilter
from awarenet.results.indicators import Base, Denominator, UnitOfAnalysis
from awarenet.results.survey_tables import Level


@dataclass(frozen=True)
class Population:
    """Whom an estimate is among. `joiner` is the word that leads on to a further clause."""

    words: str
    unit: UnitOfAnalysis = UnitOfAnalysis.PEOPLE
    joiner: str = "who"


_RESPONDENTS = Population("respondents")
_HOUSEHOLDS = Population("households", UnitOfAnalysis.HOUSEHOLDS, "that")
_NETS = Population("nets", UnitOfAnalysis.NETS, "that")
_LISTED = Population("people listed in the households")
_STAYED = Population("people who stayed last night", joiner="and")
_LISTED_AND_STAYED = Population("listed people who stayed last night", joiner="and")
_UNITS = {
    Level.RESPONDENTS: UnitOfAnalysis.PEOPLE,
    Level.MEMBERS: UnitOfAnalysis.PEOPLE,
    Level.HOUSEHOLDS: UnitOfAnalysis.HOUSEHOLDS,
    Level.NETS: UnitOfAnalysis.NETS,
}


class Denominators:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey

    def levels(self, family: Family, column: str) -> set[Level]:
        """The tables whose rows have a value in this column of the family."""
        people = self._survey.people
        if family.owners is not None:
            return {Level.NETS}
        if IS_MEMBER not in people:
            return {Level.HOUSEHOLDS if self._survey.import_summary.rows_are_households else Level.RESPONDENTS}
        is_member = people[IS_MEMBER].to_numpy()[family.of_each(column) > 0]
        found = {Level.MEMBERS: is_member.any(), Level.HOUSEHOLDS: not is_member.all()}
        return {level for level, has_rows in found.items() if has_rows}

    def unit_counted(self, indicator: Indicator, family: Family) -> UnitOfAnalysis:
        """What the estimate's `n` counts."""
        units = {_UNITS[level] for level in self.levels(family, indicator.estimator.base)}
        return UnitOfAnalysis.BOTH if len(units) > 1 else next(iter(units), UnitOfAnalysis.PEOPLE)

    def of(self, indicator: Indicator, family: Family) -> Population:
        denominator, column = indicator.meaning.denominator, indicator.estimator.base
        levels = self.levels(family, column)
        if isinstance(denominator, Denominator):
            base = self._base(denominator.base, levels)
            who = "have an answer" if levels == {Level.NETS} and denominator.who == ANSWERED else denominator.who
            narrowed = f"{base.words} {base.joiner} {who}" if who else base.words
            population = replace(base, words=denominator.wording.format(narrowed))
        else:
            population = Population(denominator)
        filters = [each for each in self._survey.import_summary.filters if self._holds(each, family, column, levels)]
        if conditions := dict.fromkeys(each.condition for each in filters):
            return replace(population, words=f"{population.words} (only {'; '.join(conditions)})")
        return population

    def _base(self, base: Base, levels: set[Level]) -> Population:
        if base is Base.HOUSEHOLDS:
            return self._households
        if levels == {Level.NETS}:
            return self._treated_nets if base is Base.TREATED_NETS else _NETS
        if base is Base.TESTED:
            return self._tested
        if levels == {Level.HOUSEHOLDS}:
            return self._households if base is Base.ROWS else _STAYED
        if levels == {Level.RESPONDENTS} and not self._only_those_who_stayed:
            return self._of_target(_RESPONDENTS) if base is Base.ROWS else _STAYED
        if Level.HOUSEHOLDS in levels and base is Base.ROWS:
            return replace(self._members, words=f"households and {self._members.words}", unit=UnitOfAnalysis.BOTH)
        return self._of_target(self._members) if base is Base.ROWS else self._members

    def _of_target(self, population: Population) -> Population:
        """Name the target population in place of "respondents" or "people", if the user has said who the rows are."""
        target = self._survey.import_summary.target_population
        if not target:
            return population
        return replace(population, words=re.sub("respondents|people", lambda _: target, population.words, count=1))

    @property
    def _households(self) -> Population:
        summary = self._survey.import_summary
        is_named = summary.rows_are_households and "households" in summary.target_population.lower()
        return replace(_HOUSEHOLDS, words=summary.target_population) if is_named else _HOUSEHOLDS

    @property
    def _treated_nets(self) -> Population:
        return replace(_NETS, words="treated nets" if "net_treated" in self._survey.asked_of_nets else "listed nets")

    def _holds(self, row_filter: RowFilter, family: Family, column: str, levels: set[Level]) -> bool:
        """Whether every row that informs the estimate is known to meet the condition."""
        if row_filter.question is None:
            return not row_filter.of_members or levels == {Level.MEMBERS}
        if levels == {Level.NETS}:
            return False
        has_answer: Array = self._survey.people[row_filter.question].to_numpy() >= 0
        return bool(has_answer[family.of_each(column) > 0].all())

    @cached_property
    def _members(self) -> Population:
        if not self._only_those_who_stayed:
            return _LISTED
        is_filtered = any(each.of_members for each in self._survey.import_summary.filters)
        return _STAYED if is_filtered or lists_nearly_everyone(self._survey) else _LISTED_AND_STAYED

    @cached_property
    def _only_those_who_stayed(self) -> bool:
        """Whether the reader has set aside everyone who did not stay last night."""
        survey = self._survey
        return "stayed" in survey.asked and "stayed" in survey.people and bool((survey.answers("stayed") >= 0).any())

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
