"""All the estimates of one survey."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.estimation.as_asked import as_asked, counts_only_treated_nets, mentions_malaria
from awarenet.estimation.design.bootstrap import joint_draws
from awarenet.estimation.design.families import Family, Indicator
from awarenet.estimation.design.linearisation import Estimate, estimate
from awarenet.estimation.design.sample_design import Cells, Design
from awarenet.estimation.indicators.definition import registered_families
from awarenet.estimation.indicators.denominators import Denominators
from awarenet.estimation.indicators.groups import band_questions, group_questions, groupings
from awarenet.estimation.indicators.listed_nets import net_questions
from awarenet.estimation.indicators.questions import question_family
from awarenet.estimation.indicators.registry import REGISTRY
from awarenet.estimation.indicators.restated import restating_questions
from awarenet.estimation.indicators.scores import AWARENESS, score_family, score_indicator, scores_of
from awarenet.estimation.indicators.tallies import counted_answers, tally_score
from awarenet.questionnaire.questions import Question, Score
from awarenet.reading.reader_config import EVERY_STATEMENT
from awarenet.reading.survey import Survey
from awarenet.reading.tallies.counts import JOINT_COUNTS
from awarenet.results.indicators import PARAMETERS, IndicatorEstimate, Indicators, Theme, Topic
from awarenet.results.statistics import name_of_test

# Model files and scenarios use these names even where the survey cannot give them.
_ALWAYS_RESERVED = (*PARAMETERS, "ownership", "prevalence")


@dataclass(frozen=True)
class Described:
    """A question or a group, with its indicators and the cells that they were estimated from."""

    question: Question
    family: Family
    cells: Cells


class Statistics:
    """`estimates` holds only what the survey can give. With `parameters_only`, single questions are left out."""

    def __init__(self, survey: Survey, parameters_only: bool = False) -> None:
        survey = as_asked(survey)
        self.survey, self.design = survey, Design.of(survey.people, survey.strata)
        self.groupings, self.denominators = groupings(survey), Denominators(survey)
        self.indicators: dict[str, Indicator] = {}
        self.estimates: dict[str, Estimate] = {}
        self.families: dict[str, Family] = {}  # by indicator
        self.scores: dict[str, Score] = {}
        self.described: list[Described] = []

        registered = registered_families(REGISTRY, survey)
        self.nets = registered[0]
        awareness, other_scores = scores_of(survey)
        self._reserved = {*_ALWAYS_RESERVED, *(name for family in registered for name in family.indicators)}
        self._reserved.update(score.name for score in awareness)
        if self.is_pooled:
            self._add_score(AWARENESS)
        for score in awareness:
            self._add_score(score)
        if not parameters_only:
            for score in other_scores:
                self._add_score(replace(score, name=self._unused_name(score.name, Topic.SCORE)))
        for family in registered:
            if family.indicators:
                self._add(family)
        if not parameters_only:
            for question, family in self._questions():
                self._add_question(question, family)

    @property
    def is_pooled(self) -> bool:
        """Whether a tally counts all the statements together."""
        tally, questions = self.survey.tally, self.survey.questionnaire.questions
        return tally is not None and EVERY_STATEMENT not in questions and EVERY_STATEMENT in set(tally["question"])

    def records(self) -> Indicators:
        """Every estimate with its meaning, as `indicators.csv` holds them."""
        return Indicators(self._record(name, found) for name, found in self.estimates.items())

    def draws(self, count: int, seed: int) -> tuple[pd.DataFrame, dict[str, int]]:
        """The joint draws, and for each indicator how many of them the bootstrap could not supply."""
        names = [*PARAMETERS, *(definition.name for definition in REGISTRY if definition.is_drawn)]
        drawn = {name: self.estimates[name] for name in names if name in self._reserved and name in self.estimates}
        return joint_draws(drawn, self.families, self.design, count, seed)

    def _record(self, name: str, found: Estimate) -> IndicatorEstimate:
        indicator, family = self.indicators[name], self.families[name]
        meaning, population = indicator.meaning, self.denominators.of(indicator, family)
        label, title = self._label_and_title(name)
        return IndicatorEstimate(
            indicator=name,
            label=label,
            estimate=found.estimate,
            se=found.se,
            lower=found.lower,
            upper=found.upper,
            n=found.n,
            df=found.df,
            design_effect=found.design_effect,
            effective_n=found.effective_n,
            unit=meaning.unit,
            topic=family.topic,
            denominator=population.words,
            unit_of_analysis=population.unit,
            source=meaning.source,
            title=title,
            theme=meaning.theme,
            is_key=meaning.is_key,
            n_counts=self.denominators.unit_counted(indicator, family),
        )

    def _label_and_title(self, name: str) -> tuple[str, str]:
        meaning, topic = self.indicators[name].meaning, self.families[name].topic
        label, title = meaning.label, meaning.title or meaning.label
        if meaning.theme is Theme.STOP_REASONS:
            question = self.survey.questionnaire.questions["stop_reason"]
            return label, question.answers_as_asked[question.choices.names.index(name)]
        if name == AWARENESS.name and not self.awareness_is_of_malaria and self._has_undeclared_statements:
            return label, "Score of the statements"
        if topic is Topic.NETS and meaning.theme is not Theme.UNUSED_REASONS:
            return label.format_map(self._words_in_titles), title.format_map(self._words_in_titles)
        return label, title

    @cached_property
    def _words_in_titles(self) -> dict[str, str]:
        return {
            "net": "treated net" if counts_only_treated_nets(self.survey) else "net",
            "test": name_of_test(self.survey.import_summary.test),
        }

    @cached_property
    def awareness_is_of_malaria(self) -> bool:
        """The models take M for awareness of malaria, but a questionnaire may be about anything."""
        questionnaire = self.survey.questionnaire
        questions = [questionnaire.questions[column] for column in questionnaire.awareness]
        return (questionnaire.shipped and not self._has_undeclared_statements) or mentions_malaria(questions)

    @property
    def _has_undeclared_statements(self) -> bool:
        """Whether M is made of the statements under `likert` in survey.yaml, which nobody has called awareness."""
        questionnaire = self.survey.questionnaire
        return questionnaire.shipped and any(not questionnaire.questions[q].number for q in questionnaire.awareness)

    def _unused_name(self, name: str, topic: Topic) -> str:
        """A team's question or score gets another name if one of our indicators has its own."""
        return f"{name} ({topic})" if name in self._reserved or name in self.indicators else name

    def _add(self, family: Family) -> Cells:
        cells = family.cells(self.design)
        for name, indicator in family.indicators.items():
            self.indicators[name], self.families[name] = indicator, family
            if found := estimate(indicator.estimator, family.columns, cells):
                self.estimates[name] = found
        return cells

    def _add_question(self, question: Question, family: Family) -> None:
        renamed = {self._unused_name(name, family.topic): each for name, each in family.indicators.items()}
        family = replace(family, indicators=renamed)
        self.described.append(Described(question, family, self._add(family)))

    def _add_score(self, score: Score) -> None:
        survey = self.survey
        self.scores[score.name] = score
        if survey.tally is None:
            self._add(score_family(survey, score))
            return
        # A tally does not say who gave which answer, so the score has no columns that the bootstrap could resample.
        indicator = score_indicator(score)
        indicator = replace(indicator, estimator=replace(indicator.estimator, uses=()))
        self.indicators[score.name] = indicator
        self.families[score.name] = Family(Topic.SCORE, {score.name: indicator}, {}, np.arange(0))
        questions = [survey.asked[column] for column in score.questions] or [JOINT_COUNTS[EVERY_STATEMENT]]
        per_person = len(score.questions or survey.questionnaire.statements) or 1
        if found := tally_score(survey, score, questions, per_person):
            self.estimates[score.name] = found

    def _questions(self) -> Iterator[tuple[Question, Family]]:
        survey, restating = self.survey, restating_questions(self.survey)
        for column, question in survey.asked.items():
            if column in restating:
                continue
            if survey.tally is not None and column == "had_net":
                continue  # A tally counts those who stopped using a net, which is not this question.
            if survey.tally is None or column in survey.people:
                yield question, question_family(question, survey.answers(column))
            else:
                yield question, question_family(question, *counted_answers(survey, question))
        yield from net_questions(survey)
        yield from band_questions(survey, self.scores)
        yield from group_questions(survey, self.groupings)
