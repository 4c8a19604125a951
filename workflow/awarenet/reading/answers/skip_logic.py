"""Who should have skipped a question, judged by the labels of its filter questions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Kind, Question, SkipRule
from awarenet.reading.answers.labels import as_labels, by_category, split_list

# This prefix and a question's column name a boolean column, which marks the rows where its skip logic does not apply.
# No question can have such a name, since it contains "=".
ASKED_ANYWAY = "asked_anyway="


class SkipLogic:
    """The skip logic of some questions, applied to one table of labelled answers."""

    def __init__(self, questions: Mapping[str, Question], table: pd.DataFrame) -> None:
        self.questions, self.table = questions, table
        self._known: dict[str, Array] = {}

    @classmethod
    def of_answers(
        cls, questions: Mapping[str, Question], answers: Mapping[str, Array], asked_anyway: Mapping[str, Array]
    ) -> "SkipLogic":
        """Label only the answers that the skip logic involves."""
        filters = {rule.filter_question for column in answers for rule in questions[column].skip_rules}
        involved = [column for column in answers if column in filters or questions[column].skip_rules]
        columns = {column: as_labels(questions[column], answers[column]) for column in involved}
        columns |= {ASKED_ANYWAY + column: pd.Series(rows) for column, rows in asked_anyway.items()}
        count = max(map(len, answers.values()), default=0)
        return cls(questions, pd.DataFrame(columns, pd.RangeIndex(count), copy=False))

    def should_skip(self, column: str) -> Array:
        """Which rows should have skipped the question. A rule is ignored if the table lacks its filter question."""
        if column not in self._known:
            skips = np.zeros(len(self.table), bool)
            for rule in self.questions[column].skip_rules:
                if rule.filter_question in self.table:
                    skips |= self._excluded_by(rule)
            if ASKED_ANYWAY + column in self.table:
                skips &= ~self.table[ASKED_ANYWAY + column].to_numpy()
            self._known[column] = skips
        return self._known[column]

    def _excluded_by(self, rule: SkipRule) -> Array:
        """An answer to the filter question counts only if that question should itself have been asked."""
        question, cells = self.questions[rule.filter_question], self.table[rule.filter_question]
        filter_skipped = self.should_skip(question.column)
        chose = _chose_any(question, cells, _labels_of(rule, question)) & ~filter_skipped
        if not rule.asks:
            return chose
        # Where the filter question was asked and not answered, nobody can tell.
        return ~chose & (cells.notna().to_numpy() | filter_skipped)


def _labels_of(rule: SkipRule, filter_question: Question) -> list[str]:
    return [filter_question.choices.names[position] for position in rule.positions]


def _chose_any(question: Question, cells: pd.Series, labels: list[str]) -> Array:
    if question.kind is Kind.SEVERAL:
        return by_category(cells, lambda text: not set(labels).isdisjoint(split_list(question.choices, text)), False)
    return by_category(cells, lambda label: label in labels, False)


def skip_condition(question: Question, questions: Mapping[str, Question]) -> str:
    """When the question should be skipped, in words, such as "has_net is no"."""
    conditions = []
    for rule in question.skip_rules:
        if filter_question := questions.get(rule.filter_question):
            verb = "is not" if rule.asks else "is"
            conditions.append(f"{filter_question.name} {verb} {' or '.join(_labels_of(rule, filter_question))}")
    return " or ".join(conditions)
