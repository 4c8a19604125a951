"""Missing-data sensitivity: how far the invalid values could move an estimate, if they all meant the same."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.answers.proposals import InvalidValues
from awarenet.reading.answers.skip_logic import SkipLogic
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.table import Table

FEW_INVALID = 3  # Up to this many are treated as missing, unless they are most of the answers.


@dataclass(frozen=True)
class _Sensitivity:
    """`lost` counts the invalid values. The other fields are shares of the estimate's range."""

    lost: int
    shift: float
    se: float
    room: float  # The distance from the estimate to the nearer end of its range.

    def exceeds(self, errors: float) -> bool:
        """Whether the shift is above so many standard errors. A large survey has a tiny error, so that has a floor."""
        return self.shift > errors * max(self.se, self.room / 10)


def influential_invalid_values(
    tables: Sequence[Table], weight: pd.Series | None, config: ReaderConfig, issue_log: IssueLog
) -> Iterator[InvalidValues]:
    """Yield the invalid values that could move an estimate far. Those that could move it less get a warning."""
    for name, columns in _estimates_at_risk(config).items():
        affected = [(table, column) for table in tables for column in columns if _has_invalid(table, column)]
        sensitivity = _sensitivity(tables, weight, columns, config) if affected else None
        if sensitivity is None or not sensitivity.exceeds(1):
            continue
        cause = (
            f"{plural(sensitivity.lost, 'unreadable answer')} could move the estimate from {name} "
            f"by {sensitivity.shift:.1%} of its range."
        )
        if sensitivity.exceeds(2) and sensitivity.lost > FEW_INVALID:
            for table, column in affected:
                yield InvalidValues(table, config.questions[column].name, [config.questions[column]], cause)
        else:
            hint = "See issues.csv, and say what they mean under 'answers' in survey.yaml."
            issue_log.warn(cause, hint, caveat=Caveat.LEFT_OUT)


def _estimates_at_risk(config: ReaderConfig) -> dict[str, tuple[str, ...]]:
    """The questions behind each estimate that is judged: our fields with one answer, M, and the user's scores."""
    questionnaire = config.questionnaire
    estimates: dict[str, tuple[str, ...]] = {
        column: (column,)
        for column, question in questionnaire.questions.items()
        if question.is_field and question.kind is Kind.ONE and column in config.vital
    }
    estimates["M"] = questionnaire.awareness
    if not questionnaire.shipped:
        estimates |= {score.name: score.questions for score in questionnaire.scores}
    return estimates


def _has_invalid(table: Table, column: str) -> bool:
    return column in table.answers and bool((table.answers[column][table.counted] == UNREADABLE).any())


def _worth(question: Question, answers: Array) -> Array:
    """Each answer on a scale from 0 to 1. The answers of a field are listed from one extreme to the other."""
    return question.score(answers) if question.is_scored else answers / (len(question.choices.labels) - 1)


def _sensitivity(
    tables: Sequence[Table], weight: pd.Series | None, columns: Sequence[str], config: ReaderConfig
) -> _Sensitivity | None:
    ends = np.cumsum([len(table.kept) for table in tables])
    weights = np.split(np.ones(ends[-1]) if weight is None else weight.to_numpy(), ends[:-1])
    worths, known_weights, lost_weights = [], [], []
    for table, own in zip(tables, weights, strict=True):
        skip_logic = SkipLogic.of_answers(config.questions, table.answers, table.asked_anyway)
        for column in filter(table.answers.__contains__, columns):
            was_asked = ~skip_logic.should_skip(column)[table.kept]
            answers = table.answers[column][table.kept]
            known = was_asked & (answers >= 0)
            worths.append(_worth(config.questions[column], answers[known]))
            known_weights.append(own[known])
            lost_weights.append(own[was_asked & (answers == UNREADABLE)])
    worth, known, lost = np.concatenate(worths), np.concatenate(known_weights), np.concatenate(lost_weights)
    if not len(known) or not len(lost):
        return None
    mean, people = np.average(worth, weights=known), max(len(known) / len(columns), 1)
    # The added term gives a share of 0% or 100% a standard error above zero.
    variance = np.average((worth - mean) ** 2, weights=known) + 0.5 / people
    shift = lost.sum() / (lost.sum() + known.sum()) * max(mean, 1 - mean)
    return _Sensitivity(len(lost), shift, (variance / people) ** 0.5, min(mean, 1 - mean))
