"""Judge unreadable answers by how far they could move an estimate, were they all to mean the same."""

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

FEW_INVALID = 3


@dataclass(frozen=True)
class _Sensitivity:
    """All as shares of the estimate's range."""

    lost: int
    shift: float
    se: float
    room: float  # between the estimate and the nearer end of its range

    def exceeds(self, errors: float) -> bool:
        """Beside the sampling error, which a large survey makes tiny, and also beside the estimate itself."""
        return self.shift > errors * max(self.se, self.room / 10)


def influential_invalid_values(
    tables: Sequence[Table], weight: pd.Series | None, config: ReaderConfig, issue_log: IssueLog
) -> Iterator[InvalidValues]:
    """The problems that should stop the survey. Lesser ones get a warning."""
    questionnaire = config.questionnaire
    fields = {
        column: (column,)
        for column, q in questionnaire.questions.items()
        if q.is_field and q.kind is Kind.ONE and column in config.vital
    }
    scores = {score.name: score.questions for score in questionnaire.scores if not questionnaire.shipped}
    for name, columns in (fields | {"M": questionnaire.awareness} | scores).items():
        losses = [
            (t, c) for t in tables for c in columns if c in t.answers and (t.answers[c][t.counted] == UNREADABLE).any()
        ]
        sensitivity = _sensitivity(tables, weight, columns, config) if losses else None
        if sensitivity is None or not sensitivity.exceeds(1):
            continue
        cause = (
            f"{plural(sensitivity.lost, 'unreadable answer')} could move the estimate from {name} "
            f"by {sensitivity.shift:.1%} of its range."
        )
        if sensitivity.exceeds(2) and sensitivity.lost > FEW_INVALID:
            asked = ((table, questionnaire.questions[column]) for table, column in losses)
            yield from (InvalidValues(table, question.name, [question], cause) for table, question in asked)
        else:
            issue_log.warn(
                cause, "See issues.csv, and say what they mean under 'answers' in survey.yaml.", caveat=Caveat.LEFT_OUT
            )


def _worth(question: Question, answers: Array) -> Array:
    """The answers of a field run from one end of its estimate to the other."""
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
            in_turn = ~skip_logic.should_skip(column)[table.kept]
            answers = table.answers[column][table.kept]
            known = in_turn & (answers >= 0)
            worths.append(_worth(config.questions[column], answers[known]))
            known_weights.append(own[known])
            lost_weights.append(own[in_turn & (answers == UNREADABLE)])
    worth, known, lost = map(np.concatenate, (worths, known_weights, lost_weights))
    if not len(known) or not len(lost):
        return None
    mean, people = np.average(worth, weights=known), max(len(known) / len(columns), 1)
    variance = np.average((worth - mean) ** 2, weights=known) + 0.5 / people  # so that none of n still has an error
    shift = lost.sum() / (lost.sum() + known.sum()) * max(mean, 1 - mean)
    return _Sensitivity(len(lost), shift, (variance / people) ** 0.5, min(mean, 1 - mean))
