"""Pool the answers of the rows that count, and act on the schema's failure cases: log each, and make it missing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, MISSING_CODE, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.labels import as_labels
from awarenet.reading.answers.numbers import invalid_numbers
from awarenet.reading.answers.schema import skip_violations
from awarenet.reading.answers.skip_logic import SkipLogic, skip_condition
from awarenet.reading.files.sheet import recode, where, without_unused
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.table import Table
from awarenet.results.import_summary import AnswerCount, Exemptions
from awarenet.text import key

SET_TO_MISSING = "set to missing"
A_MISSING_CODE = "a usual code for no answer"
A_LABELLED_CODE = "a labelled code, and not an amount"


@dataclass(frozen=True)
class CheckedAnswers:
    answers: dict[str, Array]
    counts: list[AnswerCount]


def checked_answers(tables: Sequence[Table], questionnaire: Questionnaire, issue_log: IssueLog) -> CheckedAnswers:
    """Each table already marks its invalid values. The skip logic is validated here, on the corrected answers."""
    questions = questionnaire.questions
    asked = [question for column, question in questions.items() if any(column in table.answers for table in tables)]
    answers = {question.column: np.concatenate([_kept(table, question) for table in tables]) for question in asked}
    skip_logic = SkipLogic.of_answers(questions, answers, _asked_anyway(tables))
    violations = skip_violations(skip_logic.table, questions)

    log = partial(_log_pooled, tables, issue_log)
    for question in asked:
        column = question.column
        invalid = np.flatnonzero(answers[column] == UNREADABLE)
        log(column, invalid, f"unreadable answer to {question.name}", SET_TO_MISSING)
        problem = (
            f"contradiction: {question.name} should have been skipped, since {skip_condition(question, questions)}"
        )
        log(column, violations.rows(column), problem, "not counted")
    counts = []
    for question in asked:
        given, violating = answers[question.column], violations.rows(question.column)
        _log_codes(tables, question.column, issue_log)
        given[violating] = BLANK
        was_skipped = skip_logic.should_skip(question.column) & (given < 0)
        counts.append(_count(question, given[_could_be_asked(tables, question) & ~was_skipped], len(violating)))
    return CheckedAnswers({column: np.maximum(given, BLANK) for column, given in answers.items()}, counts)


def exemptions_in(tables: Sequence[Table], config: ReaderConfig) -> Exemptions:
    """The rules of the questionnaire that the settings or the files have lifted."""
    from_range = set()
    for table in tables:
        for question in (config.questions[column] for column in table.answers):
            if question.kind is Kind.NUMBER and (given := config.given(table.settings, question)):
                numbers = as_labels(question, np.array(list(given.values())))
                if len(invalid_numbers(question, numbers)):
                    from_range.add(question.column)
    from_skip_logic = {column for table in tables for column in table.asked_anyway}
    return Exemptions(tuple(sorted(from_range)), tuple(sorted(from_skip_logic)))


def _kept(table: Table, question: Question) -> Array:
    answers = table.answers.get(question.column)
    return question.blanks(len(table.kept)) if answers is None else answers[table.kept]


def _asked_anyway(tables: Sequence[Table]) -> dict[str, Array]:
    def of_table(table: Table, column: str) -> Array:
        return table.asked_anyway.get(column, np.zeros(len(table.rows), bool))[table.kept]

    columns = {column for table in tables for column in table.asked_anyway}
    return {column: np.concatenate([of_table(table, column) for table in tables]) for column in columns}


def _could_be_asked(tables: Sequence[Table], question: Question) -> Array:
    """Members are not asked a question that only households have, and the reverse. Nor is anyone outside `among`."""
    levels = {table.is_roster for table in tables if question.column in table.answers}

    def in_table(table: Table) -> Array:
        asked = np.full(len(table.kept), table.is_roster in levels)
        if applied := table.among.get(question.column):
            for is_outside in applied.outside.values():
                asked &= ~is_outside[table.kept]
        return asked

    return np.concatenate([in_table(table) for table in tables])


def _count(question: Question, answers: Array, skip_violation_count: int) -> AnswerCount:
    by_status = np.bincount(-np.minimum(answers, 0), minlength=1 - UNREADABLE).tolist()
    return AnswerCount(
        question=question.name,
        answered=by_status[0],
        blank=by_status[-BLANK],
        declined=by_status[-DECLINED] + by_status[-MISSING_CODE],
        unreadable=by_status[-UNREADABLE],
        out_of_turn=skip_violation_count,
    )


def _log_codes(tables: Sequence[Table], column: str, issue_log: IssueLog) -> None:
    for table in (table for table in tables if column in table.answers):
        if (is_code := table.counted & (table.answers[column] == MISSING_CODE)).any():
            is_labelled = where(table.raw[column], partial(_has_unusual_label, table.labels.get(column, {})))
            for rows, problem in ((is_code & ~is_labelled, A_MISSING_CODE), (is_code & is_labelled, A_LABELLED_CODE)):
                log_cells(table, column, np.flatnonzero(rows), problem, SET_TO_MISSING, issue_log)


def _has_unusual_label(labels: Mapping[str, str], cell: str) -> bool:
    return cell.strip() in labels and key(cell) not in NO_ANSWER


def _log_pooled(
    tables: Sequence[Table], issue_log: IssueLog, column: str, found: Array, problem: str, action: str
) -> None:
    """`found` holds positions among the rows that count in all the tables."""
    start = 0
    for table in tables:
        end = start + len(table.kept)
        log_cells(
            table, column, table.kept[found[(start <= found) & (found < end)] - start], problem, action, issue_log
        )
        start = end


def log_cells(table: Table, column: str, positions: Array, problem: str, action: str, issue_log: IssueLog) -> None:
    """Add a row to issues.csv for each of these cells, with its value unless that could be personal."""
    if len(positions):
        cells = recode(without_unused(table.text(column).iloc[positions]), partial(shown, names=table.names))
        file, rows = table.source_of(column, positions)
        issue_log.rows(file, rows, problem, action, table.header(column), cells.to_numpy(object))
