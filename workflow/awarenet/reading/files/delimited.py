"""CSV, TSV and other delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, repeat

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError
from awarenet.reading.files.sheet import TOP_ROWS, Sheet, check_columns

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(rb'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_LONGEST_CELL = 10_000_000


def read_delimited(name: str, content: bytes) -> Sheet:
    """Read delimited text, which must already be in UTF-8."""
    csv.field_size_limit(_LONGEST_CELL)
    if re.match(rb"\s*(<.{0,5000})?<(table|workbook)", content[:6000], re.IGNORECASE | re.DOTALL):
        hint = "Open it in a spreadsheet and save it as xlsx."
        raise InputError(name, "this is a web page or XML, not a table.", hint)
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    declared = _DECLARED.match(content)
    if declared:  # A spreadsheet hides a first line such as sep=; so that line must not get a row number.
        content = content[declared.end() :]
    first_line = content[: content.find(b"\n") if b"\n" in content else None]
    check_columns(name, max(first_line.count(separator.encode()) + 1 for separator in _SEPARATORS))
    try:
        separator = declared[1].decode() if declared else _separator(content)
        top = list(islice(_records(content, separator), TOP_ROWS))
    except csv.Error as failure:
        raise InputError(name, f"this is not a readable table ({failure}).", "Export it again.") from None

    if _has_whole_lines_in_cells(top):
        lines = [row[0] if row else "" for row in _records(content, separator)]
        return read_delimited(name, "\n".join(lines).encode())
    return _sheet(name, content, separator, top)


def _sheet(name: str, content: bytes, separator: str, top: list[list[str]]) -> Sheet:
    def load(columns: Sequence[int]) -> pd.DataFrame:
        sheet.widths = _widths(name, content, separator)
        width = int(sheet.widths.max())
        check_columns(name, width)
        # pandas parses a column as categories quickly if it has few values, but slowly if it holds identifiers.
        few = {i: len({row[i] for row in sheet.top}) < TOP_ROWS / 2 for i in columns}
        table = pd.read_csv(
            # The added header is as wide as the widest row, so pandas neither drops a cell nor makes it an index.
            io.BytesIO(separator.join(map(str, range(width))).encode() + b"\n" + content),
            sep=separator,
            usecols=list(columns),
            dtype={str(i): "category" if few[i] else object for i in columns},
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        ).rename(columns=int)
        for i in columns:
            if not few[i]:
                table[i] = pd.Categorical.from_codes(*pd.factorize(table[i]), validate=False)
        if len(table) != len(sheet.widths):
            raise InputError(name, "its rows cannot be told apart.", "Open it and save it as 'CSV UTF-8'.")
        return table.set_axis(pd.RangeIndex(1, len(table) + 1))

    sheet = Sheet(name, top, load)
    return sheet


def _has_whole_lines_in_cells(top: list[list[str]]) -> bool:
    """A spreadsheet that expects another separator opens each line as one cell, and may save the file that way."""
    if not any(top) or any("".join(row[1:]).strip() for row in top):
        return False
    first_cells = [row[0] for row in top if row]
    return any(all(cell.count(separator) >= 3 for cell in first_cells) for separator in _SEPARATORS)


def _records(content: bytes, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(content: bytes) -> str:
    """Choose the separator that splits the most rows into the same number of cells, and prefer many cells."""

    def widths(separator: str) -> Counter[int]:
        return Counter(len(row) for row in islice(_records(content, separator), TOP_ROWS) if row)

    def score(separator: str) -> float:
        return max((rows * (width - 1) ** 0.5 for width, rows in widths(separator).items()), default=0)

    def fits_every_row(separator: str) -> bool:
        """This includes the header, which rules out a character that only separates several answers in a cell."""
        return len(found := widths(separator)) == 1 and max(found) > 1

    best = max(_SEPARATORS, key=lambda separator: (fits_every_row(separator), score(separator)))
    if score(best) == 0 and len(spaced := widths(" ")) == 1 and max(spaced) > 3:
        return " "
    return best


def _widths(name: str, content: bytes, separator: str) -> Array:
    """Count the cells in each row. An unclosed quote is a validation error, because it would hide the later rows."""
    if b'"' not in content and separator != " ":
        return np.fromiter(map(bytes.count, io.BytesIO(content), repeat(separator.encode())), np.int32) + 1
    widths: list[int] = []
    try:
        widths.extend(map(len, _records(content, separator, strict=True)))
    except csv.Error:
        row = len(widths) + 1
        try:
            widths = list(map(len, _records(content, separator)))
        except csv.Error:
            widths = []
        line_count = content.count(b"\n")
        if not content.endswith(b"\n"):
            line_count += 1
        if len(widths) != line_count or content.count(b'"') % 2:
            cause = 'a quotation mark (") opens a cell and does not close it.'
            hint = "Export the file again, or remove the mark in a copy of it."
            raise InputError(f"{name}, row {row}", cause, hint) from None
    return np.array(widths, np.int32)
