"""Compare rows that may be copies of one respondent, and tell which file is the newer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.roles import EDITS, STAMP, VERDICT
from awarenet.reading.table import Table
from awarenet.text import key, number

A_DUPLICATE = "a duplicate of "
_STAMP = re.compile(r"(20\d\d)[-_.]?([01]\d)[-_.]?([0-3]\d)(?:\D{1,2}([0-2]\d)\D?([0-5]\d)(?:\D?([0-5]\d))?)?")
_COPY_NUMBER = re.compile(r"\((\d+)\)\.[\w.]+(?:/|$)")
_CUT_SHORT = re.compile(r"\d([.,]\d{1,7})?E\+?\d\d", re.IGNORECASE)
ENOUGH_ANSWERS = 10  # Two people seldom give the same answers to this many questions.
NEARLY_ALL = 0.75


def newest_first(tables: Sequence[Table]) -> list[Table]:
    """Sort by the time in the files' names if all have one, then by a browser's "(2)", then by edits and size.

    Dates on disk are not used, since they do not survive copying.
    """
    dated = all(map(export_time, tables))

    def age(table: Table) -> tuple[tuple[str, ...], int, float, int, tuple[str, ...]]:
        copy = _COPY_NUMBER.search(table.layout.sheet.file)
        edits = pd.to_numeric(table.raw[EDITS].astype(object), errors="coerce").sum() if EDITS in table.raw else 0
        return (
            export_time(table) if dated else (),
            int(copy[1]) if copy else 0,
            edits,
            len(table.rows),
            export_time(table),
        )

    return sorted(tables, key=age, reverse=True)


def export_time(table: Table) -> tuple[str, ...]:
    """The parts of the last date and time in the file's name. Without one, the tuple is empty."""
    stamps = _STAMP.findall(table.layout.sheet.file)
    return stamps[-1] if stamps else ()


@dataclass(frozen=True)
class Copies:
    """Rows of one table that repeat other rows, each with a reason that names the row that is kept."""

    table: Table
    positions: Array
    reasons: Array


def comparable_texts(table: Table, name: str) -> Array:
    if name not in table.raw:
        return np.full(len(table.rows), "", object)
    column, same_form = table.raw[name], _moment if name == STAMP else identifier
    return np.array(list(map(same_form, column.cat.categories.tolist())), object)[column.cat.codes.to_numpy()]


def identifier(cell: str) -> str:
    """An id in a standard form, so that 007 and 7.0 are 7. One that a spreadsheet has cut to 1.14E+11 is empty."""
    cell = cell.strip().removeprefix("uuid:")
    if not cell[:1].isdigit() or (cell.isdigit() and cell[0] != "0"):
        return cell
    if _CUT_SHORT.fullmatch(cell):
        return ""
    return key(cell) if len(cell) < 15 and number(cell) is not None else cell


def _moment(cell: str) -> str:
    """A time in a form that does not depend on its format: the date's numbers sorted, the hour and the minute."""
    parts = [int(part) % 100 for part in re.findall(r"[0-9]+", cell)[:5]]
    return str((sorted(parts[:3]), parts[3] % 12, parts[4])) if len(parts) == 5 else ""


def copy_of(name: str | Array, rows: Array) -> Array:
    return A_DUPLICATE + name + ", row " + rows.astype(str).astype(object)


def say_what_has_gone(newer: Table, older: Table, in_newer: Array, in_older: Array, issue_log: IssueLog) -> None:
    """Warn of submissions that the newer file lacks, which may have been deleted. The positions are the shared ones."""
    if len(in_older) < max(len(older.kept) / 3, 2):
        return
    if len(in_older) == len(older.kept):
        # An earlier download is one stretch of a later one. A file that lacks rows here and there may be the later.
        stretch = np.count_nonzero((in_newer.min() <= newer.kept) & (newer.kept <= in_newer.max()))
        if stretch == len(in_newer) or export_time(newer) > export_time(older) > ():
            return
        newer, older, in_older = older, newer, in_newer
    issue_log.warn(
        f"{plural(len(older.kept) - len(in_older), 'submission')} here cannot be found in {newer.name}, "
        "which repeats the rest.",
        "They were counted. If they have since been deleted or rejected, remove this file.",
        older.name,
        caveat=Caveat.COUNTED_TWICE,
    )


def say_which_won(newer: Table, older: Table, kept: Array, dropped: Array, issue_log: IssueLog) -> None:
    agree, compared = agreement(newer, older, kept, dropped)
    differ = (agree < compared) | (comparable_texts(newer, VERDICT)[kept] != comparable_texts(older, VERDICT)[dropped])
    if newer is not older and differ.any() and not export_time(newer) > export_time(older) > ():
        issue_log.warn(
            f"this file and {older.name} differ about {plural(int(differ.sum()), 'respondent')}, "
            "and this one was taken as the newer.",
            "If it is not, put the export date (2026-03-06) in each file's name.",
            newer.name,
        )


def agreement(one: Table, other: Table, these: Array, those: Array) -> tuple[Array, Array]:
    """For each pair of rows, count the answers that agree, and the questions that either row answered."""
    agree, compared = np.zeros((2, len(these)), int)
    for name in one.answers.keys() & other.answers.keys():
        mine, theirs = one.answers[name][these], other.answers[name][those]
        compared += (mine >= 0) | (theirs >= 0)
        agree += (mine == theirs) & (mine >= 0)
    return agree, compared
