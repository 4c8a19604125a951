"""Load the columns that a layout names, and read the answers in them."""

from collections.abc import Mapping
from functools import partial, reduce

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural, some
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import BLANK, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.cells import Column, read_column
from awarenet.reading.answers.numbers import read_numbers
from awarenet.reading.answers.select_all import Cells, ListReader, as_list, read_select_all
from awarenet.reading.decisions import Decision, UndecidedError, columns_for
from awarenet.reading.files.sheet import categorical, distinct, recode, where, without_unused
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.layout.tools import fits
from awarenet.reading.privacy import PERSONAL_HEADER, shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import AMONG, KEYS_IN_PARTS, LINK, TO_FILL_IN, VERDICT
from awarenet.reading.table import DECLARED_MISSING, Table
from awarenet.text import is_error, key, number, spelling, words

NO_CONSENT = "no consent"


def read_table(layout: Layout, config: ReaderConfig, issue_log: IssueLog) -> Table:
    found, own = layout.matches.columns, config.settings.for_file(layout.sheet.file, layout.sheet.name)
    questions = {column: question for column, question in config.questions.items() if column in found}
    personal, verdicts = _personal_columns(layout, questions), _verdict_columns(layout)
    first = next(i for i in range(len(layout.headers)) if layout.header(i))
    margin = {max(first - 1, 0), first}
    used = {i for columns in found.values() for i in columns}
    cells = _filled_rows(layout, sorted(used | personal | margin | verdicts.keys()))

    select_all = {column: question for column, question in questions.items() if question.kind is Kind.SEVERAL}
    single = [name for name in found if name not in select_all]
    raw = {name: _one_column(layout, name, cells, config, issue_log) for name in single}
    raw |= {column: without_unused(raw[column]) for column in questions if column in raw}  # headers are cells too
    labels = {name: _labels(layout, found[name][0], questions.get(name)) for name in single}
    labels |= {column: {} for column, question in questions.items() if question.counted_cells}
    given = {column: config.given(own, question) for column, question in questions.items()}
    answers, assumed, disputed = _read_single_answers(layout, questions, raw, labels, given)
    for column, question in select_all.items():
        raw[column], answers[column] = _read_select_all(layout, question, cells, given[column], issue_log)
    for column, question in questions.items():
        answers[column] = _among(question, answers[column], raw)
    for i, reasons in verdicts.items():
        verdict = recode(cells[i], partial(_verdict, reasons))
        raw[VERDICT] = _first_of(raw[VERDICT], verdict) if VERDICT in raw else verdict
    nothing = np.zeros(len(cells), bool)
    return Table(
        layout,
        own,
        rows=cells.index.to_numpy(),
        raw=raw,
        labels=labels,
        answers={column: answers[column].astype(question.dtype, copy=False) for column, question in questions.items()},
        assumed={column: assumed.get(column, nothing) for column in questions},
        disputed=frozenset(disputed),
        margin=[cells[i] for i in margin],
        names={w for i in personal for w in words(" ".join(distinct(cells[i]))) if w.isalpha() and len(w) > 2},
        reason=np.full(len(cells), "", object),
    )


def _among(question: Question, answers: Array, raw: Mapping[str, pd.Series]) -> Array:
    """Only some rows may belong to a question's denominator, as children of 6 to 59 months do to a test's."""
    for header, (low, high) in question.among.items():
        if (column := raw.get(AMONG + header)) is not None:
            values = np.array([number(cell) for cell in column.cat.categories], float)[column.cat.codes.to_numpy()]
            answers = (
                np.where((low <= values) & (values <= high), answers, BLANK) if np.isfinite(values).any() else answers
            )
    return answers


def _personal_columns(layout: Layout, questions: Mapping[str, Question]) -> set[int]:
    found = layout.matches.columns
    named = {i for i in range(len(layout.headers)) if PERSONAL_HEADER.search(" ".join(words(layout.header(i))))}
    impersonal = {i for name in ["site", *questions] for i in found.get(name, [])}
    return (named | set(found.get("enumerator", []))) - impersonal


def _verdict_columns(layout: Layout) -> dict[int, dict[str, str]]:
    """The columns that can say that a row does not count, each with the reason for each such cell."""
    statuses = ((layout.rows.column_of(header), reasons) for header, reasons in layout.tool.set_aside.items())
    refusals = "|".join(word for word, meaning in YES_NO.by_word.items() if YES_NO.names[meaning] == "no")
    columns = [*statuses, (layout.matches.consent, {refusals: NO_CONSENT})]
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


def _labels(layout: Layout, column: int, question: Question | None) -> dict[str, str]:
    """A value that the file declares missing is no answer, unless the questionnaire lists it as one."""
    labels = layout.sheet.labels.get(column, {})
    missing = layout.sheet.declared_missing.get(column, set())
    if question:
        listed = question.choices.written
        missing = {code for code in missing if key(code) not in listed}
        missing -= {
            code for code in missing if key(labels.get(code, "")) in question.choices.by_word.keys() & NO_ANSWER
        }
    return labels | dict.fromkeys(missing, DECLARED_MISSING)


def _first_of(one: pd.Series, other: pd.Series) -> pd.Series:
    cells = np.where(where(one, _is_given), one.to_numpy(object), other.to_numpy(object))
    return pd.Series(categorical(cells), index=one.index)


def _is_given(cell: str) -> bool:
    return NO_ANSWER.get(key(cell)) != BLANK


def _one_column(layout: Layout, name: str, cells: pd.DataFrame, config: ReaderConfig, issue_log: IssueLog) -> pd.Series:
    columns = [cells[i] for i in layout.matches.columns[name]]
    question = config.questions.get(name)
    if question and question.counted_cells and layout.matches.how[name] != BY_SETTINGS:
        counted = set(map(key, question.counted_cells))
        counts = np.sum([where(column, lambda cell: key(cell) in counted) for column in columns], axis=0)
        was_asked = any(where(column, _is_given).any() for column in columns)
        return pd.Series(categorical(np.where(was_asked, counts.astype(str), "")), cells.index)
    if (joined := _joined(columns)) is not None:
        return joined
    if (
        name in KEYS_IN_PARTS
        and (name == LINK or layout.matches.how[name] != BY_NAME)
        and len({layout.header(c.name) for c in columns}) > 1
    ):
        return _combined(layout, columns)
    error = _two_columns(layout, name, columns)
    if name in config.vital or name not in config.questions:
        raise error
    issue_log.warn(
        error.cause,
        "Neither was read. Name the right one under 'columns' in survey.yaml.",
        layout.sheet.name,
        caveat=Caveat.LEFT_OUT,
    )
    return recode(columns[0], lambda _: "")


def _combined(layout: Layout, columns: list[pd.Series]) -> pd.Series:
    """A key made of several columns, such as a district and a cluster's number in it. It lacks if any part does."""

    def part(column: pd.Series) -> Array:
        missing = layout.sheet.declared_missing.get(column.name, set())
        return recode(column, lambda cell: "" if cell in missing or is_error(cell) else spelling(cell)).to_numpy(object)

    parts = list(map(part, columns))
    joined = reduce(lambda left, right: left + " / " + right, parts)
    return pd.Series(
        categorical(np.where(np.any([each == "" for each in parts], axis=0), "", joined)), columns[0].index
    )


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


def _read_single_answers(
    layout: Layout,
    questions: Mapping[str, Question],
    raw: Mapping[str, pd.Series],
    labels: Mapping[str, Mapping[str, str]],
    given: Mapping[str, Mapping[str, int]],
) -> tuple[dict[str, Array], dict[str, Array], set[str]]:
    """The answers, which of them rest on the usual codes, and the questions whose codes are disputed."""
    cells = {name: raw[name].cat.categories.tolist() for name in questions if name in raw}
    columns = {
        name: Column(q.choices, cells[name], layout.header(layout.matches.columns[name][0]), labels[name], given[name])
        for name, q in questions.items()
        if q.kind in (Kind.ONE, Kind.SCALE)
    }
    statements = [column for name, column in columns.items() if questions[name].is_statement]
    answers, assumed, disputed = {}, {}, set()
    for name in cells:
        question, codes = questions[name], raw[name].cat.codes.to_numpy()
        if question.kind is Kind.NUMBER:
            answers[name] = read_numbers(question, cells[name], labels[name], given[name])[codes]
            continue
        reading = read_column(columns[name], statements if question.is_statement else ())
        answers[name] = np.array(reading.meanings, question.dtype)[codes]
        assumed[name] = np.array(reading.assumed, bool)[codes]
        disputed |= {name} if reading.disputed else set()
    return answers, assumed, disputed


def _read_select_all(
    layout: Layout, question: Question, cells: pd.DataFrame, given: Mapping[str, int], issue_log: IssueLog
) -> tuple[pd.Series, Array]:
    """The answers as one column of text, and as they are held."""
    places, ticks = layout.matches.columns[question.column], layout.matches.ticks.get(question.column, {})
    columns = {i: Cells(without_unused(cells[i]), _labels(layout, i, question)) for i in places}
    lists = [columns[i] for i in places if ticks.get(i) is None]
    boxes = [(columns[i], position) for i, position in ticks.items() if position is not None]
    reader = ListReader(question.choices, given)
    read = read_select_all(reader, lists, boxes, bool(layout.tool.ticks_everyone))
    file, labels = layout.sheet.name, question.choices.labels
    lacking = [label for i, label in enumerate(labels) if i not in {*ticks.values(), question.choices.unlisted}]
    if lacking and not lists:
        hint = "Its share counts as zero. If it has a column, spell the answer as that header does."
        issue_log.warn(
            f"{question.name} has a column for each answer, but none for {some(lacking, 4)}.",
            hint,
            file,
            caveat=Caveat.MISREAD,
        )
    if read.disagreeing:
        problem = (
            f"in {plural(read.disagreeing, 'row')}, the list of answers to {question.name} differs from its ticks."
        )
        issue_log.warn(problem, "The ticks were counted.", file, caveat=Caveat.MISREAD)
    if read.none_ticked:
        problem = f"{plural(read.none_ticked, 'row')} of {question.name} with every box marked as not ticked."
        issue_log.note(problem, "Such a row counts as having answered.", file)
    if question.is_field and question.choices.unlisted is not None and any(map(reader.has_typed_answers, lists)):
        problem = f"some answers to {question.name} are in words of the respondent's own."
        issue_log.warn(
            problem,
            f"They count as {question.choices.names[question.choices.unlisted]}, "
            "unless 'answers' in survey.yaml says what they mean.",
            file,
            caveat=Caveat.MISREAD,
        )
    if len(places) == 1 and lists:
        return lists[0].column, read.answers
    codes, patterns = pd.factorize(read.answers)
    text = np.array([as_list(question.choices, answer) for answer in patterns.tolist()], object)[codes]
    for i in reversed(places) if (read.answers == UNREADABLE).any() else ():
        invalid = (read.answers == UNREADABLE) & where(cells[i], lambda cell: key(cell) not in ("", "0", "1"))
        text = np.where(invalid, cells[i].to_numpy(object), text)
    return pd.Series(categorical(text), index=cells.index), read.answers
