"""xlsx, xls and ods workbooks."""

import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from awarenet.errors import InputError
from awarenet.reading.files.cell_marks import Marks
from awarenet.reading.files.sheet import MAX_CELLS, TOP_ROWS, Sheet, as_text, categorical

_EMPTY_FROM_SPSS = "#NULL!"  # SPSS writes this error for a missing value.


def read_workbook(
    name: str, content: bytes, marks: Mapping[str, Marks], skip: Callable[[str, str], None]
) -> Iterator[Sheet]:
    for tab, found in marks.items():
        _check_extent(f"{name} [{tab}]", *found.extent, found.is_mostly_space)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for tab_info in book.sheets_metadata:
            tab = tab_info.name
            if tab_info.typ != SheetTypeEnum.WorkSheet or tab_info.visible != SheetVisibleEnum.Visible:
                skip(f"{name} [{tab}]", "a hidden sheet or a chart")
                continue
            found = marks.get(tab, Marks())
            rows = _read_rows(f"{name} [{tab}]", book.get_sheet_by_name(tab), found)
            yield _sheet(name, tab if len(book.sheet_names) > 1 else "", rows, found)
    except CalamineError as failure:
        hint = "Open it in a spreadsheet, remove any password, and save it again as xlsx."
        raise InputError(name, f"the workbook cannot be opened ({failure}).", hint) from None


def _read_rows(place: str, source: CalamineSheet, marks: Marks) -> list[list[Any]]:
    if not source.end:
        return []
    _check_extent(place, source.end[0] + 1, source.end[1] + 1)
    rows = source.to_python(skip_empty_area=False)
    _write_errors(rows, marks)
    for (first, column), (last, _) in source.merged_cell_ranges or []:
        _fill_down(rows, marks, first + 1, last + 1, column + 1)
    return rows


def _check_extent(place: str, rows: int, columns: int, is_mostly_space: bool = False) -> None:
    if rows * columns > MAX_CELLS or is_mostly_space:
        limit = "nearly all of them empty or repeated" if is_mostly_space else f"and the limit is {MAX_CELLS:,} cells"
        cause = f"a sheet spans {rows:,} rows and {columns:,} columns, {limit}."
        raise InputError(place, cause, "Clear any cell that lies far from the table, or export the table as CSV.")


def _position(number: int, in_copy: Mapping[int, int] | None) -> int:
    """Convert a row or column number to an index into the rows read. It is -1 for an empty one that was removed."""
    return (number if in_copy is None else in_copy.get(number, 0)) - 1


def _write_errors(rows: list[list[Any]], marks: Marks) -> None:
    for (row, column), error in marks.errors.items():
        i, j = _position(row, marks.row_in_copy), _position(column, marks.column_in_copy)
        if error != _EMPTY_FROM_SPSS and 0 <= i < len(rows) and 0 <= j < len(rows[i]):
            # The error #N/A gets a "!", because the same text typed by a person means "not applicable".
            rows[i][j] = "#N/A!" if error == "#N/A" else error


def _fill_down(rows: list[list[Any]], marks: Marks, first: int, last: int, column: int) -> None:
    """Copy the value of a vertically merged cell, such as a village's name, into each of its rows."""
    top, j = _position(first, marks.row_in_copy), _position(column, marks.column_in_copy)
    if 0 <= top < len(rows) and 0 <= j < len(rows[top]):
        for row in rows[top + 1 : top + 1 + last - first]:
            row[j] = rows[top][j]


def _sheet(name: str, tab: str, rows: list[list[Any]], marks: Marks) -> Sheet:
    numbers = np.arange(1, len(rows) + 1)
    for row, place in (marks.row_in_copy or {}).items():
        numbers[place - 1 : place] = row

    def load(columns: Sequence[int]) -> pd.DataFrame:
        cells = {i: categorical([as_text(row[i]) for row in rows]) for i in columns}
        return pd.DataFrame(cells, index=numbers)

    top = [[as_text(cell) for cell in row] for row in rows[:TOP_ROWS]]
    return Sheet(name, top, load, tab, hidden_rows=marks.hidden_rows)
