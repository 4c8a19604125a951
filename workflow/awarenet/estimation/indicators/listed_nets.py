"""Indicators whose denominator is nets. Each net has the weight and the sampling unit of its household."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from awarenet.arrays import Array
from awarenet.estimation.design.families import Family, Indicator
from awarenet.estimation.indicators.questions import ANSWERED, question_family
from awarenet.estimation.indicators.row_shares import SurveyRows
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.survey import Survey, said_yes
from awarenet.results.indicators import Base, Denominator, Meaning, Theme, Topic

_REASON = "unused_reason"


@dataclass(frozen=True)
class ShareOfNets:
    """Each array is True or False for each net in the list."""

    numerator: Array
    among: Array


def nets_used(rows: SurveyRows) -> ShareOfNets:
    survey = rows.survey
    is_known = _is_treated(survey) & (_answers(survey, "net_slept_under") >= 0)
    return ShareOfNets(is_known & _said_yes(survey, "net_slept_under"), among=is_known)


def _answers(survey: Survey, column: str) -> Array:
    assert survey.nets is not None
    return survey.nets[column].to_numpy()


def _said_yes(survey: Survey, column: str) -> Array:
    return said_yes(survey.asked_of_nets[column], _answers(survey, column))


def _is_treated(survey: Survey) -> Array:
    if "net_treated" not in survey.asked_of_nets:
        return np.ones(len(survey.owners_of_nets), bool)
    return _said_yes(survey, "net_treated")


def net_questions(survey: Survey) -> Iterator[tuple[Question, Family]]:
    for column, question in survey.asked_of_nets.items():
        answers = _answers(survey, column)
        family = _reasons(survey, question, answers) if column == _REASON else question_family(question, answers)
        yield question, replace(family, owners=survey.owners_of_nets)


def _reasons(survey: Survey, question: Question, answers: Array) -> Family:
    """Each reason's share of the treated nets that were not used, whether or not a reason was given for them."""
    was_unused, denominator = answers >= 0, Denominator(Base.TREATED_NETS, who="have a reason for not being used")
    if "net_slept_under" in survey.asked_of_nets and was_unused.any():
        was_unused = (_answers(survey, "net_slept_under") >= 0) & ~_said_yes(survey, "net_slept_under")
        denominator = Denominator(Base.TREATED_NETS, who="were not used last night")
    among = was_unused & _is_treated(survey)
    family = question_family(question, np.where(among, answers, BLANK).astype(answers.dtype))

    # A second pattern for "no answer" marks the unused nets without a reason, so that the denominator has them.
    without_a_reason = len(family.columns[ANSWERED])
    columns = {name: np.append(column, name == ANSWERED) for name, column in family.columns.items()}
    pattern = np.where(among & (answers < 0), without_a_reason, family.pattern)
    indicators = {
        name: Indicator(Meaning(label, denominator, Theme.UNUSED_REASONS, title=title, is_key=False), each.estimator)
        for (name, each), label, title in zip(
            family.indicators.items(), question.choices.labels, question.answers_as_asked, strict=True
        )
    }
    return replace(family, topic=Topic.NETS, indicators=indicators, columns=columns, pattern=pattern)
