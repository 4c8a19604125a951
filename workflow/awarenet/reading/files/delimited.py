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
    """`content` is UTF-8."""
    csv.field_size_limit(_LONGEST_CELL)
    if re.match(rb"\s*(<.{0,5000})?<(table|workbook)", content[:6000], re.IGNORECASE | re.DOTALL):
        raise InputError(
            name, "this is a web page or XML, not a table.", "Open it in a spreadsheet and save it as xlsx."
        )
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    declared = _DECLARED.match(content)
    if declared:  # a spreadsheet hides this line, so it takes no row number
        content = content[declared.end() :]
    first_line = content[: content.find(b"\n") if b"\n" in content else None]
    check_columns(name, max(first_line.count(separator.encode()) + 1 for separator in _SEPARATORS))
    try:
        separator = declared[1].decode() if declared else _separator(content)
        top = list(islice(_records(content, separator), TOP_ROWS))
    except csv.Error as failure:
        raise InputError(name, f"this is not a readable table ({failure}).", "Export it again.") from None

    if top and all(not "".join(row[1:]).strip() for row in top) and _is_folded(top):
        return read_delimited(name, "\n".join("".join(row[:1]) for row in _records(content, separator)).encode())

    def load(columns: Sequence[int]) -> pd.DataFrame:
        sheet.widths = _widths(name, content, separator)
        width = int(sheet.widths.max())
        check_columns(name, width)
        # Categories are quick to build for answers, and slow for identifiers.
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


def _is_folded(top: list[list[str]]) -> bool:
    """A spreadsheet that expects another separator opens each line as one cell, and may save it so."""
    return any(all(row[0].count(mark) >= 3 for row in top if row) for mark in _SEPARATORS) and any(top)


def _records(content: bytes, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(content: bytes) -> str:
    """The one that cuts most rows into the same, large, number of cells."""

    def widths(separator: str) -> Counter[int]:
        return Counter(len(row) for row in islice(_records(content, separator), TOP_ROWS) if row)

    def score(separator: str) -> float:
        return max((rows * (width - 1) ** 0.5 for width, rows in widths(separator).items()), default=0)

    def fits_every_row(separator: str) -> bool:
        """The header too, which has none of the separators that stand between a cell's several answers."""
        return len(found := widths(separator)) == 1 and max(found) > 1

    best = max(_SEPARATORS, key=lambda separator: (fits_every_row(separator), score(separator)))
    if score(best) == 0 and len(spaced := widths(" ")) == 1 and max(spaced) > 3:
        return " "
    return best


def _widths(name: str, content: bytes, separator: str) -> Array:
    """The cells in each row. An unclosed quote, which would swallow the rows after it, is refused."""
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
        if len(widths) != content.count(b"\n") + (not content.endswith(b"\n")) or content.count(b'"') % 2:
            cause = 'a quotation mark (") opens a cell and does not close it.'
            hint = "Export the file again, or remove the mark in a copy of it."
            raise InputError(f"{name}, row {row}", cause, hint) from None
    return np.array(widths, np.int32)
