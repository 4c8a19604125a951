"""Write sheets of typed cells as an Excel file that opens on its contents."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from awarenet.tables import atomic_write

_LONGEST_NAME = 31  # Excel's limit
_CONTENTS = "Contents"
_WIDEST_PIXELS = 400
_FIRST_COLUMN, _OTHER_COLUMNS = 60, 14  # in characters
_ABOUT_FULL_TABLES = "The full tables have the names and columns of the result files. Shares run from 0 to 1 there."


class Formatted(NamedTuple):
    """A number with one of Excel's formats, such as 0.0%."""

    value: float | None
    pattern: str


class Heading(str):
    """A cell that stands in bold above the rows that belong to it."""


@dataclass(frozen=True)
class Sheet:
    """A table to read has its description and its note above it. A full table starts with its header."""

    name: str
    about: str
    headers: Sequence[Sequence[str]]
    rows: Iterable[Sequence[object]]
    note: str = ""
    is_full_table: bool = False


def write_workbook(path: Path, title: str, sheets: Sequence[Sheet]) -> None:
    with atomic_write(path) as partial, partial.open("wb") as file, xlsxwriter.Workbook(file) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})  # so that equal tables give equal bytes
        writer, named = _Writer(book), _with_distinct_names(sheets)
        writer.write_contents(title, named)
        for name, sheet in named.items():
            writer.write_sheet(name, sheet)


def _with_distinct_names(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """Excel ignores case in a sheet's name, and forbids some signs in it. The full tables choose first."""
    taken, names = {_CONTENTS.casefold()}, {}
    for position in sorted(range(len(sheets)), key=lambda i: not sheets[i].is_full_table):
        wanted = re.sub(r"[][:*?/\\'\x00-\x1f]", "", sheets[position].name)
        endings = (f" {number}" if number > 1 else "" for number in count(1))
        options = (wanted[: _LONGEST_NAME - len(ending)].rstrip() + ending for ending in endings)
        names[position] = next(name for name in options if name.casefold() not in taken)
        taken.add(names[position].casefold())
    return {names[position]: sheet for position, sheet in enumerate(sheets)}


class _Writer:
    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._book = book
        self._style = cache(lambda **properties: book.add_format(properties))

    def write_contents(self, title: str, sheets: dict[str, Sheet]) -> None:
        contents, row = self._book.add_worksheet(_CONTENTS), 0
        contents.set_column(0, 0, _LONGEST_NAME + 2)
        contents.set_column(1, 1, 100)
        contents.write_string(0, 0, title, self._style(bold=True, font_size=14))
        for heading, are_full, remark in (("Tables to read", False, ""), ("Full tables", True, _ABOUT_FULL_TABLES)):
            row += 2
            contents.write_string(row, 0, heading, self._style(bold=True, bottom=1))
            contents.write_string(row, 1, remark, self._style(bottom=1))
            for name, sheet in sheets.items():
                if sheet.is_full_table == are_full:
                    row += 1
                    contents.write_url(row, 0, f"internal:'{name}'!A1", string=name)
                    contents.write_string(row, 1, sheet.about)

    def write_sheet(self, name: str, sheet: Sheet) -> None:
        page, top = self._book.add_worksheet(name), 0
        header_style, text_style = self._style(bold=True), None
        if not sheet.is_full_table:
            page.write_string(0, 0, sheet.about, self._style(bold=True, font_size=12))
            page.write_string(1, 0, sheet.note, self._style(italic=True))
            top, text_style = 3, self._style(text_wrap=True, valign="top")
            header_style = self._style(bold=True, text_wrap=True, bg_color="#F2F6F9")
        for row, headers in enumerate(sheet.headers, top):
            for column, header in enumerate(headers):
                page.write_string(row, column, header, header_style)
        first_row = top + len(sheet.headers)
        for row, cells in enumerate(sheet.rows, first_row):
            for column, cell in enumerate(cells):
                self._write_cell(page, row, column, cell, text_style)
        page.freeze_panes(first_row, 0 if sheet.is_full_table else 1)
        if sheet.is_full_table:
            page.autofit(_WIDEST_PIXELS)
            return
        page.set_column(0, 0, _FIRST_COLUMN)
        for column, header in enumerate(sheet.headers[-1][1:], 1):
            page.set_column(column, column, _OTHER_COLUMNS * (3 if header in ("Denominator", "Note") else 1))

    def _write_cell(self, page: Any, row: int, column: int, cell: object, text_style: object) -> None:
        if isinstance(cell, Heading):
            page.write_string(row, column, cell, self._style(bold=True, text_wrap=True, valign="top"))
        elif isinstance(cell, str) and cell:
            page.write_string(row, column, cell, text_style)  # never a formula or a link, whatever it looks like
        elif isinstance(cell, bool):
            page.write_boolean(row, column, cell)
        elif isinstance(cell, Formatted) and cell.value is not None and math.isfinite(cell.value):
            page.write_number(row, column, cell.value, self._style(num_format=cell.pattern, valign="top"))
        elif isinstance(cell, int | float) and math.isfinite(cell):
            page.write_number(row, column, cell)
