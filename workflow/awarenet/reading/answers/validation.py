"""Pool the answers of those who count. Each that fails the schema is logged and made missing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, MISSING_CODE, UNREADABLE
from awarenet.reading.answers.schema import READABLE, failures
from awarenet.reading.files.sheet import recode, without_unused
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import shown
from awarenet.reading.table import Table
from awarenet.results.import_summary import AnswerCount


@dataclass(frozen=True)
class CheckedAnswers:
    answers: dict[str, Array]
    counts: list[AnswerCount]


def validate(tables: Sequence[Table], questionnaire: Questionnaire, issue_log: IssueLog) -> CheckedAnswers:
    asked = [q for column, q in questionnaire.questions.items() if any(column in table.answers for table in tables)]
    answers = {question.column: np.concatenate([_kept(table, question) for table in tables]) for question in asked}
    nobody = {table: np.zeros(len(table.rows), bool) for table in tables}
    asked_anyway = {
        column: np.concatenate([table.asked_anyway.get(column, nobody[table])[table.kept] for table in tables])
        for column in {column for table in tables for column in table.asked_anyway}
    }
    skipped, log = questionnaire.skipped(answers, asked_anyway), partial(_log, tables, issue_log)
    out_of_turn = {}
    for failure in failures(answers, questionnaire, skipped):
        question = questionnaire.questions[failure.column]
        if failure.check == READABLE:
            log(question, failure.rows, f"unreadable answer to {question.name}", "set to missing")
        else:
            reasons = _skip_reasons(question, questionnaire)
            problem = f"contradiction: {question.name} should have been skipped, since {reasons}"
            log(question, failure.rows, problem, "not counted")
            out_of_turn[question.column] = failure.rows
    counts = []
    for question in asked:
        column, wrongly_asked = answers[question.column], out_of_turn.get(question.column, np.arange(0))
        log(question, np.flatnonzero(column == MISSING_CODE), "a usual code for no answer", "set to missing")
        column[wrongly_asked] = BLANK
        levels = {table.is_roster for table in tables if question.column in table.answers}
        not_asked = np.repeat(
            [table.is_roster not in levels for table in tables], [len(table.kept) for table in tables]
        )
        in_turn = column[~(not_asked | skipped.get(question.column, np.False_))]
        by_status = np.bincount(-np.minimum(in_turn, 0), minlength=1 - UNREADABLE).tolist()
        counts.append(
            AnswerCount(
                question=question.name,
                answered=by_status[0],
                blank=by_status[-BLANK],
                declined=by_status[-DECLINED] + by_status[-MISSING_CODE],
                unreadable=by_status[-UNREADABLE],
                out_of_turn=len(wrongly_asked),
            )
        )
    return CheckedAnswers({name: np.maximum(column, BLANK) for name, column in answers.items()}, counts)


def _kept(table: Table, question: Question) -> Array:
    answers = table.answers.get(question.column)
    return question.blanks(len(table.kept)) if answers is None else answers[table.kept]


def _skip_reasons(question: Question, questionnaire: Questionnaire) -> str:
    reasons = []
    for rule in question.skip_rules:
        filter_question = questionnaire.questions[rule.filter_question]
        answers = " or ".join(filter_question.choices.names[position] for position in rule.positions)
        reasons.append(f"{filter_question.name} is {'not ' * rule.asks}{answers}")
    return " or ".join(reasons)


def _log(
    tables: Sequence[Table], issue_log: IssueLog, question: Question, found: Array, problem: str, action: str
) -> None:
    """`found` holds positions in the pool."""
    start = 0
    for table in tables:
        rows = table.kept[found[(start <= found) & (found < start + len(table.kept))] - start]
        start += len(table.kept)
        if len(rows):
            cells = recode(without_unused(table.text(question.column).iloc[rows]), partial(shown, names=table.names))
            header = table.header(question.column)
            issue_log.rows(table.name, table.rows[rows], problem, action, header, cells.to_numpy(object))
