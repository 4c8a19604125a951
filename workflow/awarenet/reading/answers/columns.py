"""Load the columns that a layout names into a table, with its answers decoded and validated."""

from collections.abc import Mapping, Sequence
from functools import partial, reduce

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, some
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import BLANK, NO_ANSWER
from awarenet.reading.answers.among import apply_among
from awarenet.reading.answers.counted_columns import Counted, count_columns, is_counted
from awarenet.reading.answers.decoding import DecodedAnswers, decode_select_all, decode_single_answers, value_labels
from awarenet.reading.answers.standard_codes import drop_unknown_labels
from awarenet.reading.decisions import Decision, UndecidedError, columns_for
from awarenet.reading.files.sheet import categorical, distinct, recode, where, without_unused
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.layout.tools import fits
from awarenet.reading.privacy import PERSONAL_HEADER, in_message, shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import KEYS_IN_PARTS, LINK, TO_FILL_IN, VERDICT
from awarenet.reading.table import Table
from awarenet.text import is_error, key, spelling, words

NO_CONSENT = "no consent"


def read_table(layout: Layout, config: ReaderConfig, issue_log: IssueLog) -> Table:
    found, own = layout.matches.columns, config.settings.for_file(*layout.sheet.names)
    questions = {column: question for column, question in config.questions.items() if column in found}
    personal, verdicts, margin = _personal_columns(layout, questions), _verdict_columns(layout), _margin_columns(layout)
    used = {i for columns in found.values() for i in columns}
    cells = _filled_rows(layout, sorted(used | personal | margin | verdicts.keys()))

    drop_unknown_labels(layout, config, issue_log)
    raw, labels, decoded = _decoded(layout, questions, cells, config, issue_log)
    answers, among = decoded.validated(), {}
    for column, question in questions.items():
        answers[column], applied = apply_among(question, answers[column], raw, labels, config.questionnaire.shipped)
        if question.among:
            among[column] = applied
    if verdicts:
        raw[VERDICT] = reduce(_first_of, [recode(cells[i], partial(_verdict, why)) for i, why in verdicts.items()])
    nothing = np.zeros(len(cells), bool)
    return Table(
        layout,
        own,
        rows=cells.index.to_numpy(),
        raw=raw,
        labels=labels,
        answers={column: answers[column] for column in questions},
        assumed={column: decoded.assumed.get(column, nothing) for column in questions},
        disputed=frozenset(decoded.disputed),
        margin=[cells[i] for i in margin],
        names=_name_words(cells, personal),
        reason=np.full(len(cells), "", object),
        among=among,
    )


def _decoded(
    layout: Layout, questions: Mapping[str, Question], cells: pd.DataFrame, config: ReaderConfig, issue_log: IssueLog
) -> tuple[dict[str, pd.Series], dict[str, dict[str, str]], DecodedAnswers]:
    """The text and the value labels of every field, role and question, and the answers before they are validated."""
    own = config.settings.for_file(*layout.sheet.names)
    given = {column: config.given(own, question) for column, question in questions.items()}
    counted = {
        column: _counted(layout, question, cells, given[column], issue_log)
        for column, question in questions.items()
        if is_counted(question, layout)
    }
    raw, labels = _single_columns(layout, cells, counted, config, issue_log)
    # The meanings in survey.yaml were for the numbered columns' cells. Only that of a blank is for the count.
    given |= {column: {cell: meaning for cell, meaning in given[column].items() if not cell} for column in counted}
    decoded = decode_single_answers(layout, questions, raw, labels, given, config.questionnaire.shipped)
    raw |= {column: each.cells for column, each in counted.items()}
    decoded.disputed.update(column for column, each in counted.items() if each.has_unknown_labels)
    for column, question in questions.items():
        if question.kind is Kind.SEVERAL:
            decoded.columns[column] = select_all = decode_select_all(layout, question, cells, given[column], issue_log)
            raw[column] = select_all.raw
    return raw, labels, decoded


def _counted(
    layout: Layout, question: Question, cells: pd.DataFrame, given: Mapping[str, int], issue_log: IssueLog
) -> Counted:
    places = layout.matches.columns[question.column]
    counted = count_columns(
        question, [cells[i] for i in places], [value_labels(layout, i, None) for i in places], given
    )
    if counted.passed_over:
        issue_log.warn(
            f"these values were not counted in {question.name}: {some(map(in_message, counted.passed_over), 6)}.",
            "In the questionnaire, list each one under `count` or under `not_counted`.",
            layout.sheet.name,
        )
    return counted


def _single_columns(
    layout: Layout, cells: pd.DataFrame, counted: Mapping[str, Counted], config: ReaderConfig, issue_log: IssueLog
) -> tuple[dict[str, pd.Series], dict[str, dict[str, str]]]:
    """The text and the value labels of every field, role and question, apart from select-all questions."""
    raw, labels = {}, {}
    for name, places in layout.matches.columns.items():
        question = config.questions.get(name)
        if question and question.kind is Kind.SEVERAL:
            continue
        raw[name] = counted[name].totals if name in counted else _one_column(layout, name, cells, config, issue_log)
        if question:
            raw[name] = without_unused(raw[name])  # The header is still among the categories.
        labels[name] = {} if name in counted else value_labels(layout, places[0], question)
    return raw, labels


def _margin_columns(layout: Layout) -> set[int]:
    """The first column with a header and the one before it, where a totals row has its label."""
    first = next(i for i in range(len(layout.headers)) if layout.header(i))
    return {max(first - 1, 0), first}


def _name_words(cells: pd.DataFrame, personal: set[int]) -> set[str]:
    every_word = (word for i in personal for word in words(" ".join(distinct(cells[i]))))
    return {word for word in every_word if word.isalpha() and len(word) > 2}


def _personal_columns(layout: Layout, questions: Mapping[str, Question]) -> set[int]:
    found = layout.matches.columns
    named = {i for i in range(len(layout.headers)) if PERSONAL_HEADER.search(" ".join(words(layout.header(i))))}
    impersonal = {i for name in ["site", *questions] for i in found.get(name, [])}
    return (named | set(found.get("enumerator", []))) - impersonal


def _verdict_columns(layout: Layout) -> dict[int, dict[str, str]]:
    """The columns that can exclude a row. Each maps a pattern of cells to the reason for setting the row aside."""
    statuses = ((layout.rows.column_of(header), reasons) for header, reasons in layout.tool.set_aside.items())
    noes = "|".join(word for word, meaning in YES_NO.by_word.items() if YES_NO.names[meaning] == "no")
    columns = [*statuses, (layout.matches.consent, {noes: NO_CONSENT})]
    return {i: reasons for i, reasons in columns if i is not None}


def _verdict(reasons: dict[str, str], status: str) -> str:
    return next((reason for pattern, reason in reasons.items() if fits(status, pattern)), "")


def _filled_rows(layout: Layout, columns: list[int]) -> pd.DataFrame:
    cells = layout.sheet.load(columns).iloc[layout.rows.first_data :]
    filled = np.zeros(len(cells), bool)
    for i in sorted(columns, key=lambda i: len(cells[i].cat.categories)):
        if not filled.all():
            filled |= where(cells[i], str.strip)
    return cells if filled.all() else cells[filled]


def _first_of(one: pd.Series, other: pd.Series) -> pd.Series:
    cells = np.where(where(one, _is_given), one.to_numpy(object), other.to_numpy(object))
    return pd.Series(categorical(cells), index=one.index)


def _is_given(cell: str) -> bool:
    return NO_ANSWER.get(key(cell)) != BLANK


def _one_column(layout: Layout, name: str, cells: pd.DataFrame, config: ReaderConfig, issue_log: IssueLog) -> pd.Series:
    places, question = layout.matches.columns[name], config.questions.get(name)
    columns = [cells[i] for i in places]
    if (joined := _joined(columns)) is not None:
        return joined
    if _is_key_in_parts(layout, name):
        return _combined(layout, places, cells)
    error = _two_columns(layout, name, columns)
    if name in config.vital or question is None:
        raise error
    issue_log.warn(
        error.cause,
        "Neither was read. Name the right one under 'columns' in survey.yaml.",
        layout.sheet.name,
        caveat=Caveat.LEFT_OUT,
    )
    return recode(columns[0], lambda _: "")


def _is_key_in_parts(layout: Layout, name: str) -> bool:
    if name not in KEYS_IN_PARTS or (name != LINK and layout.matches.how[name] == BY_NAME):
        return False
    return len(set(map(layout.header, layout.matches.columns[name]))) > 1


def _combined(layout: Layout, places: Sequence[int], cells: pd.DataFrame) -> pd.Series:
    """A key made of several columns, such as a district and a cluster's number. It is empty if any part is."""

    def part(i: int) -> Array:
        missing = layout.sheet.declared_missing.get(i, set())
        known = recode(cells[i], lambda cell: "" if cell in missing or is_error(cell) else spelling(cell))
        return known.to_numpy(object)

    parts = list(map(part, places))
    joined = reduce(lambda left, right: left + " / " + right, parts)
    is_incomplete = np.any([each == "" for each in parts], axis=0)
    return pd.Series(categorical(np.where(is_incomplete, "", joined)), cells.index)


def _joined(columns: list[pd.Series]) -> pd.Series | None:
    """Versions of a form may give a question several columns, of which each respondent fills one."""
    joined = columns[0]
    for column in columns[1:]:
        if (where(joined, _is_given) & where(column, _is_given)).any():
            return None
        joined = _first_of(joined, column)
    return joined


def _two_columns(layout: Layout, name: str, columns: list[pd.Series]) -> InputError:
    places = layout.matches.columns[name]
    described = [
        f"'{layout.header(i)}' (column {i + 1}, with {some((shown(v) for v in distinct(cells) if v.strip()), 6)})"
        for i, cells in zip(places, columns, strict=True)
    ]
    options = " or ".join(f'"#{i + 1}"' for i in places)
    hint = f"Name the right one in survey.yaml:\n\ncolumns:\n  {name}: {TO_FILL_IN}  # {options}"
    which = Decision(f"Which column of {layout.sheet.name} is {name}?", tuple(columns_for(name, layout, places)))
    return UndecidedError(layout.sheet.name, f"{' and '.join(described)} could each be {name}.", hint, [which])
