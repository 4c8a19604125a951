"""xlsx, xls and ods workbooks."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from awarenet.errors import InputError
from awarenet.reading.files.sheet import MAX_CELLS, TOP_ROWS, Sheet, as_text, categorical

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')


def read_workbook(name: str, content: bytes, skip: Callable[[str, str], None]) -> Iterator[Sheet]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for tab in book.sheets_metadata:
            if tab.typ != SheetTypeEnum.WorkSheet or tab.visible != SheetVisibleEnum.Visible:
                skip(f"{name} [{tab.name}]", "a hidden sheet or a chart")
                continue
            source = book.get_sheet_by_name(tab.name)
            if source.end:
                _check_cells(f"{name} [{tab.name}]", source.end[0] + 1, source.end[1] + 1)
            rows = source.to_python(skip_empty_area=False) if source.end else []
            for (first, column), (last, _) in source.merged_cell_ranges or []:
                # A cell merged downwards, such as a village's name, holds for each of its rows.
                for row in rows[first + 1 : last + 1]:
                    if column < len(row):
                        row[column] = rows[first][column]
            yield _sheet(name, tab.name if len(book.sheet_names) > 1 else "", rows)
    except CalamineError as failure:
        mend = "Open it in a spreadsheet, remove any password, and save it again as xlsx."
        raise InputError(name, f"the workbook cannot be opened ({failure}).", mend) from None


def check_extent(name: str, archive: zipfile.ZipFile) -> None:
    """One cell far from the rest makes the reader fill all the space between, so look before opening."""
    for member in archive.namelist():
        if not (member.startswith("xl/worksheets/") and member.endswith(".xml")):
            continue
        rows = columns = 0
        with archive.open(member) as stream:
            tail = b""
            while chunk := stream.read(1 << 22):
                cells = _FILLED_CELL.findall(tail + chunk)
                tail = chunk[-200:]
                rows = max([rows, *map(int, {row for _, row in cells})])
                columns = max([columns, *map(_column_number, {letters for letters, _ in cells})])
        _check_cells(name, rows, columns)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _check_cells(place: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        cause = f"a sheet spans {rows:,} rows and {columns:,} columns, and the limit is {MAX_CELLS:,} cells."
        raise InputError(place, cause, "Clear any stray cell far from the table, or export the table as CSV.")


def _sheet(name: str, tab: str, rows: list[list[Any]]) -> Sheet:
    def load(columns: Sequence[int]) -> pd.DataFrame:
        cells = {i: categorical([as_text(row[i]) for row in rows]) for i in columns}
        return pd.DataFrame(cells, index=pd.RangeIndex(1, len(rows) + 1))

    return Sheet(name, [[as_text(cell) for cell in row] for row in rows[:TOP_ROWS]], load, tab)
