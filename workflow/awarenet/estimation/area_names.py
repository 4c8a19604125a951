"""Which area each row is in, and doubts about the areas' names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import MISSING_CODE, NO_ANSWER
from awarenet.reading.roles import LISTED_AREA
from awarenet.reading.survey import IS_MEMBER, Survey
from awarenet.text import key


def area_of_each(survey: Survey) -> pd.Series | None:
    """Each row's area, which is empty if it has none. Returns None if the survey has no column of areas."""
    for name in (LISTED_AREA, "area", "region"):
        if (places := _places(survey, name)) is not None:
            return places
    return None


def _places(survey: Survey, name: str) -> pd.Series | None:
    """A team's questionnaire may ask for the region as a question with one answer."""
    if name in survey.people:
        return survey.people[name].astype(str)
    question = survey.questionnaire.by_name.get(name)
    if name != "region" or question is None or question.kind is not Kind.ONE or question.column not in survey.people:
        return None
    labels = np.array([*question.choices.labels, ""], object)
    return pd.Series(labels[np.maximum(survey.people[question.column].to_numpy(), -1)])


def doubts_about_names(survey: Survey, areas: pd.Series, by: Sequence[str]) -> Iterator[str]:
    """Signs that the areas' names do not stand for one place each."""
    names, spellings = sorted(set(areas) - {""}), defaultdict(list)
    for name in names:
        spellings[tuple(map(key, name.split(", ")))].append(f"“{name}”")
    recode = f"under 'answers: {by[-1]}' in survey.yaml"
    if alike := [" and ".join(own) for own in spellings.values() if len(own) > 1]:
        yield f"These count as different areas: {some(alike)}. If they are the same, recode one as the other {recode}."
    if no_places := [f"“{name}”" for name in names if NO_ANSWER.get(key(name), MISSING_CODE) != MISSING_CODE]:
        yield f'The areas include {some(no_places)}. If that means “not known”, recode it as "" {recode}.'
    for larger in ("area", "region"):
        if (places := _places(survey, larger)) is not None:
            pairs = pd.DataFrame({"area": areas.to_numpy(), "within": places.to_numpy()}).drop_duplicates()
            known = pairs["area"][(pairs != "").all(axis=1)]
            shared = sorted(set(known[known.duplicated()]))
            if 0 < len(shared) < known.nunique() / 2:  # If most are shared, the two columns are not nested.
                yield (
                    f"The respondents of {some(shared)} are in more than one larger area, and were counted together. "
                    "If different places have one name, list both columns under 'areas: by' in survey.yaml."
                )
                return


def respondents_in(survey: Survey, rows: Array) -> int:
    return int(survey.people[IS_MEMBER].to_numpy()[rows].sum()) if IS_MEMBER in survey.people else len(rows)
