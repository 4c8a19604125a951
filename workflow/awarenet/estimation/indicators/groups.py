"""The ways in which respondents are grouped: site, zone, sex, age band, and the questionnaire's own groups."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.as_asked import sexes_as_asked
from awarenet.estimation.design.families import Family
from awarenet.estimation.indicators.ages import Ages
from awarenet.estimation.indicators.questions import question_family
from awarenet.estimation.indicators.scores import score_of_each
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.questions import Kind, Question, Score, pack_numbers, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK, USUAL_GROUPS
from awarenet.reading.answers.age_texts import age_span
from awarenet.reading.survey import IS_MEMBER, Survey
from awarenet.results.indicators import Topic
from awarenet.text import capitalised, number, readable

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
    found = [_attribute(name, survey) for name in USUAL_GROUPS if name in people]
    for question in (survey.asked[column] for column in survey.questionnaire.groups if column in people):
        answers = people[question.column].to_numpy()
        if question.kind is Kind.NUMBER:
            bands = np.where(answers >= 0, np.digitize(unpack_numbers(answers), list(AGE_BANDS.values())), BLANK)
            found.append(Grouping(question.name, tuple(AGE_BANDS), bands))
        else:
            found.append(Grouping(question.name, question.choices.labels, answers, is_question=True))
    return found if survey.tally is None else []


def _attribute(name: str, survey: Survey) -> Grouping:
    column = survey.people[name].cat.remove_unused_categories()
    texts = column.cat.categories.tolist()
    if name == "age":
        are_in_years = Ages(survey).are_in_years
        texts = [_age_band(cell, are_in_years) for cell in texts]
    bands = list(AGE_BANDS) if name == "age" else []
    labels = sorted(set(texts) - {""}, key=lambda text: (bands.index(text) if text in bands else 0, text))
    return Grouping(name, tuple(labels), pd.Index(labels).get_indexer(pd.Index(texts))[column.cat.codes.to_numpy()])


def _age_band(age: str, are_in_years: bool) -> str:
    """Among ages in years, a band such as 60+ joins the group that holds all of it. Other bands are groups too."""
    years, span = number(age), age_span(age) if are_in_years else None
    if years is not None:
        return next(band for band, end in AGE_BANDS.items() if years < end)
    if span is None:
        return age
    band = next(band for band, end in AGE_BANDS.items() if span.start < end)
    return band if span.end <= AGE_BANDS[band] else age


def ages_in_years(survey: Survey) -> Array | None:
    """Each row's age, or NaN for a band. Returns None if the survey has no ages, or if half or more are bands."""
    ages = Ages(survey)
    return ages.exact if ages.are_in_years else None


def band_groupings(survey: Survey, scores: Mapping[str, Score], shared: bool = False) -> Iterator[Grouping]:
    """Each respondent's band of each score that has bands."""
    for name, score in scores.items():
        starts = survey.questionnaire.bands.get(name.removesuffix(f" ({Topic.SCORE})"))
        if starts and survey.tally is None:
            share = (score_of_each(survey, score, shared) - score.low) / (score.high - score.low)
            bands = np.digitize(share + 1e-9, list(starts.values())) - 1  # four of five is 80%, whatever the rounding
            yield Grouping(name, tuple(starts), np.where(np.isnan(share), BLANK, bands))


def band_questions(survey: Survey, scores: Mapping[str, Score]) -> Iterator[tuple[Question, Family]]:
    for grouping in band_groupings(survey, scores):
        label = scores[grouping.name].label
        question = _as_question(grouping.name, Kind.ONE, grouping.labels)
        question = replace(question, wording=label.removesuffix(" (M)"), listed_wording=label)
        yield question, question_family(question, grouping.positions)


def _in_one_table(survey: Survey, grouping: Grouping) -> Array:
    """Each row's group, in only one of the two tables where a survey lists both households and their members."""
    if IS_MEMBER not in survey.people:
        return grouping.positions
    is_member, has_group = survey.people[IS_MEMBER].to_numpy(), grouping.positions >= 0
    describes_members = grouping.name in ("sex", "age") and has_group[is_member].any()
    is_among_members = describes_members or not has_group[~is_member].any()
    return np.where(is_member == is_among_members, grouping.positions, BLANK)


def group_questions(survey: Survey, found: list[Grouping]) -> Iterator[tuple[Question, Family]]:
    """The shares of each group that is no question, and the mean age, as if they had been asked."""
    asked = [
        (_attribute_as_question(grouping, survey), _in_one_table(survey, grouping))
        for grouping in found
        if not grouping.is_question and len(grouping.labels) <= MOST_WITH_SHARES
    ]
    if (years := ages_in_years(survey)) is not None:
        has_age = _in_one_table(survey, Grouping("age", (), np.where(np.isfinite(years), 0, BLANK))) >= 0
        packed = np.where(has_age, pack_numbers(years), BLANK)
        wording = "Age, of those who gave it in years" if Ages(survey).is_band.any() else "Age"
        question = replace(_as_question("age", Kind.NUMBER, ()), limits=(0, np.inf), listed_wording=wording)
        asked.append((replace(question, wording="Age in years" if wording == "Age" else wording), packed))
    for question, answers in asked:
        yield question, replace(question_family(question, answers), topic=Topic.GROUP)


def _attribute_as_question(grouping: Grouping, survey: Survey) -> Question:
    question = _as_question(grouping.name, Kind.ONE, grouping.labels)
    entry = survey.questionnaire.file.questions.get(grouping.name)
    own_wording = entry.wording if entry and grouping.name != "age" else ""
    usual_wording = "Age group" if grouping.name == "age" else grouping.name
    return replace(
        question,
        wording=capitalised(readable(own_wording or usual_wording)),
        listed_wording=question.wording,
        own_answers=sexes_as_asked(grouping.labels) if grouping.name == "sex" else (),
    )


def _as_question(name: str, kind: Kind, labels: tuple[str, ...]) -> Question:
    return Question(name, name, kind, name.capitalize(), Choices(labels, labels))
