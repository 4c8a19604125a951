"""Refuse to estimate net use from a column that was only guessed, if that would leave out rows with other answers."""

from collections.abc import Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.vocabulary import BLANK, MISSING_CODE
from awarenet.reading.answers.missing_data import FEW_INVALID
from awarenet.reading.decisions import UnconfirmedError
from awarenet.reading.files.sheet import where
from awarenet.reading.layout.survey_layouts import likeliest_first
from awarenet.reading.layout.tools import fits
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.counting import NO_ANSWERS
from awarenet.reading.table import Table
from awarenet.settings import column_setting

_MOST_BLANK = 0.05  # Any survey has a few unanswered questions.
_MOST_COLUMNS = 60
_MOST_NAMED = 8


def check_net_use_was_asked_of_all(tables: Sequence[Table], config: ReaderConfig) -> None:
    """Without a column that says who has a net, the blanks may be the people who have none."""
    if config.is_confirmed:
        return
    for table in (table for table in tables if "net_use" in table.answers and not _says_who_has_a_net(table)):
        answered = int((table.counted & _was_asked(table)).sum())
        left_out = _rows_with_other_answers(table)
        if len(left_out) > max(FEW_INVALID, _MOST_BLANK * (answered + len(left_out))):
            header = table.short_header("net_use")
            raise UnconfirmedError(
                f"{table.name}, column '{header}'",
                f"this column looks like net use, but it has no answer in {len(left_out):,} of "
                f"{answered + len(left_out):,} rows that hold other answers. If those people were not asked because "
                "they have no net, leaving them out would overstate net use.",
                f"Describe your questions, and say which one records who has a net. To start: {config.draft_command}\n"
                "If everyone was asked, and the blanks are only missing answers, confirm the column in survey.yaml:\n"
                f"{column_setting('net_use', header)}",
            )


def _says_who_has_a_net(table: Table) -> bool:
    layouts = [table.layout, table.layout.parent] if table.layout.parent else [table.layout]
    return any(name in layout.matches.columns for layout in layouts for name in ("has_net", "nets"))


def _was_asked(table: Table) -> Array:
    """A code such as 99 may stand for "not applicable"."""
    return ~np.isin(table.answers["net_use"], [BLANK, MISSING_CODE])


def _rows_with_other_answers(table: Table) -> Array:
    """The rows with no net use and some other answer. A row that is blank in every known column is not in the table."""
    layout = table.layout
    others = [answers != BLANK for name, answers in table.answers.items() if name != "net_use"]
    has_answer = np.any([np.zeros(len(table.rows), bool), *others], axis=0)
    is_accounted_for = _was_asked(table) | ~(table.counted | (table.reason == NO_ANSWERS))
    found = table.rows[has_answer & ~is_accounted_for]
    if unread := _unread_columns(table)[:_MOST_COLUMNS]:
        cells = layout.sheet.load(unread).iloc[layout.rows.first_data :]
        filled = cells.index[np.any([where(cells[i], str.strip) for i in unread], axis=0)]
        found = np.union1d(found, np.setdiff1d(filled, table.rows[is_accounted_for]))
    return found


def _unread_columns(table: Table) -> list[int]:
    layout, tool = table.layout, table.layout.tool
    of_the_tool = [*tool.marks, *tool.keys, *tool.set_aside, *tool.bookkeeping]
    return [i for i in layout.spare_columns() if not any(fits(layout.headers[i][0], each) for each in of_the_tool)]


def unread_headers(tables: Sequence[Table], config: ReaderConfig) -> list[str]:
    """The columns that were passed over, with those about nets and malaria first."""
    if not config.questionnaire.shipped:
        return []
    return likeliest_first(tables[0].layout, _unread_columns(tables[0])[:_MOST_COLUMNS])[:_MOST_NAMED]
