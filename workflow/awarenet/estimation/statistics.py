"""All the estimates of one survey."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from awarenet.estimation.design.bootstrap import joint_draws
from awarenet.estimation.design.families import Family, Topic
from awarenet.estimation.design.linearisation import Estimate, Indicator, estimate
from awarenet.estimation.design.sample_design import Cells, Design
from awarenet.estimation.indicators.groups import band_questions, group_questions, groupings
from awarenet.estimation.indicators.households import household_family
from awarenet.estimation.indicators.malaria_tests import OF_CHILDREN, children_family
from awarenet.estimation.indicators.nets import net_family
from awarenet.estimation.indicators.questions import question_family
from awarenet.estimation.indicators.scores import AWARENESS, score_family, score_indicator, scores_of
from awarenet.estimation.indicators.tallies import counted_answers, tally_score
from awarenet.questionnaire.questions import Question, Score
from awarenet.reading.reader_config import EVERY_STATEMENT
from awarenet.reading.survey import Survey
from awarenet.reading.tallies.counts import JOINT_COUNTS

PARAMETERS = ("b", "M", "omega_u", "omega_a")
DRAWN = (*PARAMETERS, "ownership", "prevalence")
_DRAWN_FOR_ADVICE = ("access", *OF_CHILDREN)


@dataclass(frozen=True)
class Described:
    """A question or a group, with its indicators and the cells that they were estimated from."""

    question: Question
    family: Family
    cells: Cells


class Statistics:
    """`estimates` holds only what the survey can give. With `parameters_only`, single questions are left out."""

    def __init__(self, survey: Survey, parameters_only: bool = False) -> None:
        self.survey, self.design = survey, Design.of(survey.people, survey.strata)
        self.indicators: dict[str, Indicator] = {}
        self.estimates: dict[str, Estimate] = {}
        self.families: dict[str, Family] = {}  # by indicator
        self.scores: dict[str, Score] = {}
        self.described: list[Described] = []
        self.nets, self.groupings = net_family(survey), groupings(survey)
        households, children = household_family(survey), children_family(survey)
        awareness, others = scores_of(survey)
        # The models read these names, so a question or score of the user's that has one is given another.
        self._ours = {*DRAWN, *self.nets.indicators, *households.indicators, *(score.name for score in awareness)}
        self._ours |= children.indicators.keys()
        if self.is_pooled:
            self._add_score(AWARENESS)
        for score in awareness:
            self._add_score(score)
        for score in [] if parameters_only else others:
            self._add_score(replace(score, name=self._free(score.name, Topic.SCORE)))
        self._add(self.nets)
        for family in (households, children):
            if family.indicators:
                self._add(family)
        for question, family in [] if parameters_only else self._questions():
            renamed = {self._free(name, family.topic): each for name, each in family.indicators.items()}
            family = replace(family, indicators=renamed)
            self.described.append(Described(question, family, self._add(family)))

    @property
    def is_pooled(self) -> bool:
        """Whether a tally counts all the statements together."""
        tally, questions = self.survey.tally, self.survey.questionnaire.questions
        return tally is not None and EVERY_STATEMENT not in questions and EVERY_STATEMENT in set(tally["question"])

    def draws(self, count: int, seed: int) -> tuple[pd.DataFrame, dict[str, int]]:
        drawn = {
            name: self.estimates[name]
            for name in (*DRAWN, *_DRAWN_FOR_ADVICE)
            if name in self._ours & self.estimates.keys()
        }
        return joint_draws(self.indicators, drawn, self.families, self.design, count, seed)

    def _free(self, name: str, topic: Topic) -> str:
        return f"{name} ({topic})" if name in self._ours or name in self.indicators else name

    def _add(self, family: Family) -> Cells:
        cells = family.cells(self.design)
        for name, indicator in family.indicators.items():
            self.indicators[name], self.families[name] = indicator, family
            if found := estimate(indicator, family.columns, cells):
                self.estimates[name] = found
        return cells

    def _add_score(self, score: Score) -> None:
        survey, self.scores[score.name] = self.survey, score
        if survey.tally is None:
            self._add(score_family(survey, score))
            return
        questions = [survey.asked[column] for column in score.questions] or [JOINT_COUNTS[EVERY_STATEMENT]]
        self.indicators[score.name] = replace(score_indicator(score), uses=())  # there is nobody to resample
        self.families[score.name] = Family(Topic.SCORE, {}, {}, np.arange(0))
        per_person = len(score.questions or survey.questionnaire.statements) or 1
        if found := tally_score(survey, score, questions, per_person):
            self.estimates[score.name] = found

    def _questions(self) -> Iterator[tuple[Question, Family]]:
        survey = self.survey
        for column, question in survey.asked.items():
            if survey.tally is None or (column in survey.people and column != "had_net"):
                yield question, question_family(question, survey.answers(column))
            elif column != "had_net":  # a tally counts those who stopped, which is not this question
                yield question, question_family(question, *counted_answers(survey, question))
        yield from band_questions(survey, self.scores)
        yield from group_questions(survey, self.groupings)
