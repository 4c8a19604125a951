"""Fill in the words of a denominator that depend on the survey.

A denominator may use these placeholders:

    {rows}     whose rows inform the estimate: respondents, households, or the people in households
    {who}      the word that joins a clause to {rows}, as in "{rows} {who} answered"
    {people}   the people in households, whether each has a row or they were only counted
    {tested}   who was tested for malaria
"""

from functools import cached_property

from awarenet.estimation.design.families import Family, Indicator
from awarenet.estimation.indicators.malaria_tests import tested_under_five
from awarenet.reading.survey import IS_MEMBER, Survey
from awarenet.results.indicators import HOUSEHOLDS
from awarenet.results.survey_tables import Level

_STAYED = "people who stayed last night"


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

    def of(self, indicator: Indicator, family: Family) -> str:
        levels = self.levels(family, indicator.estimator.base)
        members = _STAYED if self._only_those_who_stayed else "people listed in the households"
        if levels == {Level.HOUSEHOLDS}:
            rows, who, people = HOUSEHOLDS, "that", _STAYED
        elif levels == {Level.RESPONDENTS} and not self._only_those_who_stayed:
            rows, who, people = "respondents", "who", _STAYED
        else:
            rows = f"{HOUSEHOLDS} and {members}" if Level.HOUSEHOLDS in levels else members
            who, people = "and" if self._only_those_who_stayed else "who", members
        return indicator.meaning.denominator.format(rows=rows, who=who, people=people, tested=self._tested)

    @cached_property
    def _only_those_who_stayed(self) -> bool:
        """Whether the reader has set aside everyone who did not stay last night."""
        survey = self._survey
        return "stayed" in survey.asked and "stayed" in survey.people and bool((survey.answers("stayed") >= 0).any())

    @cached_property
    def _tested(self) -> str:
        survey = self._survey
        if "test_result" not in survey.people:
            return "people"
        has_result = survey.answers("test_result") >= 0
        are_children = tested_under_five(survey, "test_result")[has_result].all()
        if ages := survey.questionnaire.file.questions["test_result"].ages:
            return f"children aged {ages}" if are_children else f"people aged {ages}"
        return "children under five" if are_children else "people"
