"""A survey once it is read: what the reader hands to the estimators."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.roles import HOUSEHOLD
from awarenet.results.import_summary import Exemptions, ImportSummary

IS_MEMBER = "is_member"
# These two columns are filled on a household's row, and on the row of each of its members.
HOUSEHOLD_SIZE, HOUSEHOLD_NETS = "household_size_used", "household_nets"


NO_EXEMPTIONS = Exemptions()


@dataclass(frozen=True)
class Survey:
    """`people` has a row for each respondent, with each answer held as `Question` describes.

    `strata` counts the sampling units of the whole design, including those that `keep` left out.
    Where members are listed, there is a row for each household too, and members' rows repeat its answers.
    For a tally, `people` are pseudo-records whose answers on nets add up to `tally`.
    Where nets are listed, `nets` has a row for each, with the number of its household and its answers.
    """

    questionnaire: Questionnaire
    people: pd.DataFrame
    strata: pd.DataFrame
    issues: pd.DataFrame
    import_summary: ImportSummary
    tally: pd.DataFrame | None = None
    exemptions: Exemptions = NO_EXEMPTIONS
    nets: pd.DataFrame | None = None

    @property
    def asked(self) -> dict[str, Question]:
        """The questions that the files have."""
        return {column: q for column, q in self.questionnaire.questions.items() if column in self.import_summary.fields}

    @property
    def asked_of_nets(self) -> dict[str, Question]:
        return {column: self.questionnaire.questions[column] for column in self.import_summary.of_nets}

    @cached_property
    def owners_of_nets(self) -> Array:
        """For each net, the position of its household's row in `people`. Households come before their members."""
        if self.nets is None:
            return np.arange(0)
        numbers = pd.Series(self.people[HOUSEHOLD].to_numpy()).drop_duplicates()
        return np.asarray(numbers.index.to_numpy()[pd.Index(numbers).get_indexer(pd.Index(self.nets[HOUSEHOLD]))])

    @property
    def counts_nets(self) -> bool:
        """Whether the households' nets were counted, by a question or from a list."""
        return HOUSEHOLD_NETS in self.people and (
            "nets" in self.asked or bool(self.people[HOUSEHOLD_NETS].notna().any())
        )

    @property
    def respondents(self) -> int:
        """The number of respondents. Where members are listed, it is the number of members."""
        return int(self.people[IS_MEMBER].sum()) if IS_MEMBER in self.people else len(self.people)

    def holds(self, column: str) -> Array:
        """Which rows belong to the table that has this question: the households', or their members'."""
        if IS_MEMBER not in self.people:
            return np.ones(len(self.people), bool)
        return np.asarray(self.people[IS_MEMBER].to_numpy() == (column in self.import_summary.of_members))

    def answers(self, column: str) -> Array:
        """The answers to a question. The copies that members have of their household's answer are blank."""
        answers = self.people[column].to_numpy()
        if IS_MEMBER not in self.people:
            return answers
        return np.where(self.holds(column), answers, BLANK).astype(answers.dtype)


def chose(people: pd.DataFrame, field: str, *names: str) -> Array:
    """Who gave one of these answers to one of our fields. Without `names`, any answer counts."""
    if field not in people:
        return np.zeros(len(people), bool)
    question, answers = default_questionnaire().questions[field], people[field].to_numpy()
    return question.chose(answers, [question.choices.names.index(name) for name in names]) if names else answers >= 0


def said_yes(question: Question, answers: Array) -> Array:
    """Who said yes. A user's own question may list its answers in any order and language."""
    yes = YES_NO.names.index("yes")
    return np.isin(answers, [i for i, label in enumerate(question.choices.labels) if YES_NO.find(label) == yes])
