"""A survey once it is read: what the reader hands to the estimators."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.results.import_summary import ImportSummary

IS_MEMBER = "is_member"
HOUSEHOLD_SIZE, HOUSEHOLD_NETS = "household_size_used", "household_nets"  # on the household's row, and on each member's


@dataclass(frozen=True)
class Survey:
    """`people` has a row a respondent, with each answer held as `Question` describes.

    `strata` counts the sampling units of the whole design, including those that `keep` left out.
    Where members are listed, there is a row for each household too, and members' rows repeat its answers.
    For a tally, `people` are stand-ins whose answers on nets add up to `tally`.
    """

    questionnaire: Questionnaire
    people: pd.DataFrame
    strata: pd.DataFrame
    issues: pd.DataFrame
    import_summary: ImportSummary
    tally: pd.DataFrame | None = None

    @property
    def asked(self) -> dict[str, Question]:
        """The questions that the files have."""
        return {column: q for column, q in self.questionnaire.questions.items() if column in self.import_summary.fields}

    @property
    def respondents(self) -> int:
        """The members, where they are listed."""
        return int(self.people[IS_MEMBER].sum()) if IS_MEMBER in self.people else len(self.people)

    def holds(self, column: str) -> Array:
        """Which rows belong to the table that has this question: the households', or their members'."""
        if IS_MEMBER not in self.people:
            return np.ones(len(self.people), bool)
        return np.asarray(self.people[IS_MEMBER].to_numpy() == (column in self.import_summary.of_members))

    def answers(self, column: str) -> Array:
        """Each answer once, so without the copies that members have of their household's."""
        answers = self.people[column].to_numpy()
        return (
            np.where(self.holds(column), answers, BLANK).astype(answers.dtype) if IS_MEMBER in self.people else answers
        )


def chose(people: pd.DataFrame, field: str, *names: str) -> Array:
    """Who gave one of these answers to a field of ours, or with no names any answer. Nobody, if it was not asked."""
    if field not in people:
        return np.zeros(len(people), bool)
    question, answers = default_questionnaire().questions[field], people[field].to_numpy()
    return question.chose(answers, [question.choices.names.index(name) for name in names]) if names else answers >= 0
