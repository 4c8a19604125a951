"""A survey once it is read: what the reader hands to the estimators."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.reading.account import Account


@dataclass(frozen=True)
class Survey:
    """`people` has a row a respondent, with each answer held as `Question` describes.

    `strata` counts the sampling units of the whole design, including those that `keep` left out.
    For a tally, `people` are stand-ins whose answers on nets add up to `tally`.
    """

    questionnaire: Questionnaire
    people: pd.DataFrame
    strata: pd.DataFrame
    issues: pd.DataFrame
    account: Account
    tally: pd.DataFrame | None = None

    @property
    def asked(self) -> dict[str, Question]:
        """The questions that the files have."""
        return {column: q for column, q in self.questionnaire.questions.items() if column in self.account.fields}


def chose(people: pd.DataFrame, field: str, *names: str) -> Array:
    """Who gave one of these answers to a field of ours, or with no names any answer. Nobody, if it was not asked."""
    if field not in people:
        return np.zeros(len(people), bool)
    question, answers = default_questionnaire().questions[field], people[field].to_numpy()
    return question.chose(answers, [question.choices.names.index(name) for name in names]) if names else answers >= 0
