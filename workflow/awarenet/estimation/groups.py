"""The ways in which respondents are grouped: site, zone, sex, age band, and the questionnaire's own groups."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.families import Family, Topic
from awarenet.estimation.questions import question_family
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.questions import Kind, Question, pack_numbers, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK, USUAL_GROUPS
from awarenet.reading.survey import Survey
from awarenet.text import number

AGE_BANDS = {"under 5": 5, "5–14": 15, "15–24": 25, "25–34": 35, "35–49": 50, "50 and over": np.inf}
MOST_WITH_SHARES = 500  # groups in one grouping


@dataclass(frozen=True)
class Grouping:
    name: str
    labels: tuple[str, ...]
    positions: Array  # each respondent's, and negative for none
    is_question: bool = False  # so that its shares are among the questions' already


def groupings(survey: Survey) -> list[Grouping]:
    people = survey.people
    found = [_attribute(name, people[name]) for name in USUAL_GROUPS if name in people]
    for question in (survey.asked[column] for column in survey.questionnaire.groups if column in people):
        answers = people[question.column].to_numpy()
        if question.kind is Kind.NUMBER:
            bands = np.where(answers >= 0, np.digitize(unpack_numbers(answers), list(AGE_BANDS.values())), BLANK)
            found.append(Grouping(question.name, tuple(AGE_BANDS), bands))
        else:
            found.append(Grouping(question.name, question.choices.labels, answers, is_question=True))
    return found if survey.tally is None else []


def _attribute(name: str, column: pd.Series) -> Grouping:
    column = column.cat.remove_unused_categories()
    texts = [_age_band(cell) if name == "age" else cell for cell in column.cat.categories]
    bands = list(AGE_BANDS) if name == "age" else []
    labels = sorted(set(texts) - {""}, key=lambda text: (bands.index(text) if text in bands else 0, text))
    return Grouping(name, tuple(labels), pd.Index(labels).get_indexer(texts)[column.cat.codes.to_numpy()])


def _age_band(age: str) -> str:
    years = number(age)
    return age if years is None else next(band for band, end in AGE_BANDS.items() if years < end)


def group_questions(survey: Survey, found: list[Grouping]) -> Iterator[tuple[Question, Family]]:
    """The shares of each group that is no question, and the mean age, as if they had been asked."""
    asked = [
        (_as_question(grouping.name, Kind.ONE, grouping.labels), grouping.positions)
        for grouping in found
        if not grouping.is_question and len(grouping.labels) <= MOST_WITH_SHARES
    ]
    if "age" in survey.people:
        ages = survey.people["age"].cat.remove_unused_categories()
        years = np.array([number(cell) for cell in ages.cat.categories], float)
        if np.isfinite(years[ages.cat.categories != ""]).all():  # bands have no mean
            packed = np.where(np.isfinite(years), pack_numbers(years), BLANK)[ages.cat.codes.to_numpy()]
            asked.append((replace(_as_question("age", Kind.NUMBER, ()), limits=(0, np.inf)), packed))
    for question, answers in asked:
        yield question, replace(question_family(question, answers), topic=Topic.GROUP)


def _as_question(name: str, kind: Kind, labels: tuple[str, ...]) -> Question:
    return Question(name, name, kind, name.capitalize(), Choices(labels, labels))
