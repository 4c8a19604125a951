"""The conditions that rows had to meet in order to count, so that each denominator can state them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.file import Condition
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.reading.answers.labelled_codes import without_code
from awarenet.reading.answers.validation import log_cells
from awarenet.reading.as_written import header_in_words
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.keep import tables_to_narrow
from awarenet.reading.roles import AMONG, KEEP
from awarenet.reading.table import Table
from awarenet.results.import_summary import RowFilter
from awarenet.text import key, readable

_MOST_VALUES_NAMED = 3


@dataclass(frozen=True)
class _Selection:
    """What is true of all the rows that answer one question, in every table.

    `has_ages` says whether the conditions that select the ages were applied. `ages` then gives those ages in words.
    """

    conditions: list[Condition]
    has_ages: bool
    ages: str


def applied_filters(tables: Sequence[Table], config: ReaderConfig) -> list[RowFilter]:
    """A condition is listed only if it was applied to every table that it concerns."""
    return [*_from_keep(tables, config), *_from_among(tables, config.questionnaire)]


def with_ages_as_filtered(questionnaire: Questionnaire, tables: Sequence[Table]) -> Questionnaire:
    """A question's `ages` and `under_five` hold only as far as its `among` has selected those ages."""
    entries = dict(questionnaire.file.questions)
    for question, selection in _selections(tables, questionnaire):
        entry = entries[question.name]
        true = {"ages": selection.ages, "under_five": entry.under_five and selection.has_ages}
        entries[question.name] = entry.model_copy(update={k: v for k, v in true.items() if v != getattr(entry, k)})
    return replace(questionnaire, file=questionnaire.file.model_copy(update={"questions": entries}))


def _from_keep(tables: Sequence[Table], config: ReaderConfig) -> Iterator[RowFilter]:
    for header, values in config.settings.keep.items():
        narrowed = tables_to_narrow(tables, KEEP + header)
        of_members = all(table.is_roster for table in narrowed)
        if narrowed and all(table in narrowed for table in tables if table.is_roster == of_members):
            kept = some((_value_label(narrowed[0], KEEP + header, value) for value in values), _MOST_VALUES_NAMED)
            yield RowFilter(f"{_column_label(narrowed[0], KEEP + header, header)} = {kept}", of_members=of_members)


def _from_among(tables: Sequence[Table], questionnaire: Questionnaire) -> Iterator[RowFilter]:
    for question, selection in _selections(tables, questionnaire):
        label, table = questionnaire.file.questions[question.name].among_label, _asking(tables, question)[0]
        if label and selection.conditions == [wanted for wanted, *_ in question.among.values()]:
            words = label
        elif selection.ages:
            words = f"ages {selection.ages}"
        else:
            words = "; ".join(_in_plain_words(table, condition) for condition in selection.conditions)
        if words:
            yield RowFilter(words, question=question.column)


def _column_label(table: Table, role: str, header: str) -> str:
    return readable(header_in_words(table, role) or header)


def _value_label(table: Table, role: str, value: str) -> str:
    label = table.labels.get(role, {}).get(key(value))
    return without_code(label) if label else value


def _in_plain_words(table: Table, condition: Condition) -> str:
    """With the labels that the file has for the column and its code."""
    role, (low, high) = AMONG + condition.header, condition.range
    column = _column_label(table, role, condition.header)
    return (
        f"{column} = {_value_label(table, role, f'{low:g}')}" if low == high else f"{column} from {low:g} to {high:g}"
    )


def _asking(tables: Sequence[Table], question: Question) -> list[Table]:
    """A table in which nobody answered adds no row to the question's denominator."""
    return [
        table
        for table in tables
        if question.column in table.among and (table.answers[question.column][table.counted] >= 0).any()
    ]


def _selections(tables: Sequence[Table], questionnaire: Questionnaire) -> Iterator[tuple[Question, _Selection]]:
    for question in questionnaire.questions.values():
        if not (applied := [table.among[question.column].used for table in _asking(tables, question)]):
            continue
        everywhere = [header for header in question.among if all(header in used for used in applied)]
        # Substitutes are listed from the most exact, so the last one that any table used is true of them all.
        used = [max((each[header] for each in applied), key=question.among[header].index) for header in everywhere]
        has_ages = set(_headers_of_ages(question)) <= set(everywhere)
        ages = next((each.ages for each in used if each.ages), questionnaire.file.questions[question.name].ages)
        yield question, _Selection(used, has_ages, ages if has_ages else "")


def _headers_of_ages(question: Question) -> list[str]:
    """A condition of one value, such as whether the household was selected, sets no ages beside one with a range."""
    ranged = [header for header, (first, *_) in question.among.items() if first.range[0] < first.range[1]]
    return ranged or list(question.among)


def _in_words(condition: Condition) -> str:
    header, (low, high) = condition.header, condition.range
    return f"{header} = {low:g}" if low == high else f"{header} from {low:g} to {high:g}"


def report_filters(tables: Sequence[Table], questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    """Say which conditions of `among` were replaced or left out, and which of their cells cannot be read."""
    for table in tables:
        outcomes: dict[tuple[Condition, Condition | None], list[Question]] = {}
        for column, applied in table.among.items():
            question = questionnaire.questions[column]
            for header, (wanted, *_) in question.among.items():
                if applied.used.get(header) != wanted and _asking([table], question):
                    outcomes.setdefault((wanted, applied.used.get(header)), []).append(question)
                if header in applied.used:
                    _report_unread(table, question, header, issue_log)
        for (wanted, used), questions in outcomes.items():
            _report_change(table, questions, wanted, used, questionnaire, issue_log)


def _report_unread(table: Table, question: Question, header: str, issue_log: IssueLog) -> None:
    applied = table.among[question.column]
    role, positions = AMONG + applied.used[header].header, np.flatnonzero(applied.unread[header] & table.counted)
    if len(positions):
        log_cells(table, role, positions, "unreadable value in a filter", f"left out of {question.name}", issue_log)
        issue_log.warn(
            f"{question.name} leaves out {plural(len(positions), 'answer')} whose value in '{table.header(role)}' "
            "is not a number.",
            "That column decides who counts for this question. issues.csv lists the rows.",
            table.name,
            caveat=Caveat.LEFT_OUT,
        )


def _report_change(
    table: Table,
    questions: Sequence[Question],
    wanted: Condition,
    used: Condition | None,
    questionnaire: Questionnaire,
    issue_log: IssueLog,
) -> None:
    names, entry = (
        " and ".join(question.name for question in questions),
        questionnaire.file.questions[questions[0].name],
    )
    lack = f"the column '{wanted.header}' {'holds no number' if AMONG + wanted.header in table.raw else 'is absent'}"
    if used and not used.ages:
        issue_log.note(f"{lack}.", f"The rows for {names} were chosen by {_in_words(used)} instead.", table.name)
    elif used:
        action = f"The figures are for ages {used.ages}, and may not compare with those for {entry.ages or 'others'}."
        issue_log.warn(f"{lack}, so the rows for {names} were chosen by '{used.header}'.", action, table.name)
    else:
        sets_ages = wanted.header in _headers_of_ages(questions[0])
        action = "Rows that it would leave out are counted. If there are such rows, export the file with that column."
        if sets_ages and (entry.ages or entry.under_five):
            action = f"{action} A figure for children is given only where `age` shows who is under five."
        problem = f"{lack}, so the condition {_in_words(wanted)} was not applied to {names}."
        issue_log.warn(problem, action, table.name, caveat=Caveat.COUNTED_TWICE if sets_ages else None)
