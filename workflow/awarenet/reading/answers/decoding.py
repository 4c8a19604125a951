"""Decode one sheet's answers into labels, and mark those that fail the schema."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import BLANK, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.cells import Column, read_column
from awarenet.reading.answers.labels import as_labels, as_list, with_unrecognised
from awarenet.reading.answers.numbers import NumberColumn
from awarenet.reading.answers.schema import invalid_values
from awarenet.reading.answers.select_all import Cells, ListReader, SelectAll, read_select_all
from awarenet.reading.files.sheet import categorical, where, without_unused
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.table import DECLARED_MISSING
from awarenet.text import key


@dataclass(frozen=True)
class ChoiceColumn:
    """A question with listed answers, after its cells were translated."""

    question: Question
    raw: pd.Series
    meanings: Array  # For each row. UNREADABLE marks a cell that was not recognised.

    def labelled(self) -> pd.Series:
        labels, unrecognised = as_labels(self.question, self.meanings), np.flatnonzero(self.meanings == UNREADABLE)
        return with_unrecognised(self.question, labels, unrecognised, self.raw) if len(unrecognised) else labels

    def answers(self, failed: Array) -> Array:
        """The answer of each row, given the rows that failed the schema."""
        answers = np.where(self.meanings == UNREADABLE, BLANK, self.meanings)
        answers[failed] = UNREADABLE
        return answers


@dataclass
class DecodedAnswers:
    columns: dict[str, ChoiceColumn | NumberColumn] = field(default_factory=dict)
    assumed: dict[str, Array] = field(default_factory=dict)  # The rows whose bare codes were read in the usual way.
    disputed: set[str] = field(default_factory=set)  # The questions whose codes are explained in two ways.

    def validated(self) -> dict[str, Array]:
        """The answers as `Question` describes them, with UNREADABLE for each failure case of the schema."""
        questions = {name: column.question for name, column in self.columns.items()}
        failures = invalid_values({name: column.labelled() for name, column in self.columns.items()}, questions)
        return {name: column.answers(failures.rows(name)) for name, column in self.columns.items()}


def value_labels(layout: Layout, column: int, question: Question | None) -> dict[str, str]:
    """A value that the file declares missing is no answer, unless the questionnaire lists it as one."""
    labels = layout.sheet.labels.get(column, {})
    missing = layout.sheet.declared_missing.get(column, set())
    if question:
        listed_words = question.choices.by_word.keys() & NO_ANSWER
        missing = {
            code
            for code in missing
            if key(code) not in question.choices.written and key(labels.get(code, "")) not in listed_words
        }
    return labels | dict.fromkeys(missing, DECLARED_MISSING)


def decode_single_answers(
    layout: Layout,
    questions: Mapping[str, Question],
    raw: Mapping[str, pd.Series],
    labels: Mapping[str, Mapping[str, str]],
    given: Mapping[str, Mapping[str, int]],
    shipped: bool,
) -> DecodedAnswers:
    """Decode every question that is not select-all. The Likert statements share what is known of their codes."""
    decoded, coded = DecodedAnswers(), {}
    for name, question in questions.items():
        if question.kind is Kind.NUMBER:
            decoded.columns[name] = NumberColumn(question, raw[name], labels[name], given[name])
        elif question.kind is not Kind.SEVERAL:
            header = layout.header(layout.matches.columns[name][0])
            cells, labels_first = raw[name].cat.categories.tolist(), shipped and bool(question.choices.written)
            coded[name] = Column(question.choices, cells, header, labels[name], given[name], labels_first)
    statements = [column for name, column in coded.items() if questions[name].is_statement]
    for name, column in coded.items():
        question, codes = questions[name], raw[name].cat.codes.to_numpy()
        reading = read_column(column, statements if question.is_statement else ())
        decoded.columns[name] = ChoiceColumn(question, raw[name], np.array(reading.meanings, question.dtype)[codes])
        decoded.assumed[name] = np.array(reading.assumed, bool)[codes]
        if reading.disputed:
            decoded.disputed.add(name)
    return decoded


def decode_select_all(
    layout: Layout, question: Question, cells: pd.DataFrame, given: Mapping[str, int], issue_log: IssueLog
) -> ChoiceColumn:
    places, ticks = layout.matches.columns[question.column], layout.matches.ticks.get(question.column, {})
    names = {i: layout.headers[i][0] for i in places}
    columns = {i: Cells(without_unused(cells[i]), value_labels(layout, i, question), names[i]) for i in places}
    boxes = [(columns[i], position) for i, position in ticks.items() if position is not None]
    reader = ListReader(question.choices, given)
    lists = [columns[i] for i in places if ticks.get(i) is None and not (boxes and reader.is_filter(columns[i]))]
    read = read_select_all(reader, lists, boxes, bool(layout.tool.ticks_everyone))

    file = layout.sheet.name
    if not lists:
        _warn_of_answers_without_a_column(question, {position for _, position in boxes}, file, issue_log)
    _report_ticks(question, read, file, issue_log)
    if question.is_field:
        _warn_of_typed_answers(question, reader, lists, file, issue_log)
    is_one_list = len(places) == 1 and bool(lists)
    raw = lists[0].column if is_one_list else _as_one_column(question, read.answers, [cells[i] for i in places])
    return ChoiceColumn(question, raw, read.answers)


def _warn_of_answers_without_a_column(question: Question, ticked: set[int], file: str, issue_log: IssueLog) -> None:
    choices = question.choices
    if lacking := [label for i, label in enumerate(choices.labels) if i not in {*ticked, choices.unlisted}]:
        issue_log.warn(
            f"{question.name} has a column for each answer, but none for {some(lacking, 4)}.",
            "Its share counts as zero. If it has a column, spell the answer as that header does.",
            file,
            caveat=Caveat.MISREAD,
        )


def _report_ticks(question: Question, read: SelectAll, file: str, issue_log: IssueLog) -> None:
    if read.disagreeing:
        problem = (
            f"in {plural(read.disagreeing, 'row')}, the list of answers to {question.name} differs from its ticks."
        )
        issue_log.warn(problem, "The ticks were counted.", file, caveat=Caveat.MISREAD)
    if read.none_ticked:
        problem = f"{plural(read.none_ticked, 'row')} of {question.name} with every box marked as not ticked."
        issue_log.note(problem, "Such a row counts as having answered.", file)


def _warn_of_typed_answers(
    question: Question, reader: ListReader, lists: list[Cells], file: str, issue_log: IssueLog
) -> None:
    unlisted = question.choices.unlisted
    if unlisted is not None and any(map(reader.has_typed_answers, lists)):
        issue_log.warn(
            f"some answers to {question.name} are in words of the respondent's own.",
            f"They count as {question.choices.names[unlisted]}, unless 'answers' in survey.yaml says what they mean.",
            file,
            caveat=Caveat.MISREAD,
        )


def _as_one_column(question: Question, meanings: Array, columns: list[pd.Series]) -> pd.Series:
    """The text of a question with several columns. A row that was not recognised shows its first unusual cell."""
    codes, patterns = pd.factorize(meanings)
    text = np.array([as_list(question.choices, answer) for answer in patterns.tolist()], object)[codes]
    unrecognised = meanings == UNREADABLE
    if unrecognised.any():
        for column in reversed(columns):
            is_unusual = where(column, lambda cell: key(cell) not in ("", "0", "1"))
            text = np.where(unrecognised & is_unusual, column.to_numpy(object), text)
    return pd.Series(categorical(text), index=columns[0].index)
