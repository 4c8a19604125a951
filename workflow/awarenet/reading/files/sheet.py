"""A table of text, whatever file it came from, and the limits on its size."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError

MAX_BYTES = 1_000_000_000  # This limits one file, and also the total unpacked size of one archive.
MAX_COLUMNS = 20_000
MAX_CELLS = 60_000_000  # This limits a workbook's sheet, because the whole sheet is held in memory.
MAX_MEMBERS = 20_000  # This limits the number of files in an archive.
TOP_ROWS = 100


@dataclass(frozen=True, eq=False)
class Origin:
    """The table that a joined column came from. `rows` gives its row numbers there, by those of the joined table."""

    file: str
    name: str
    rows: pd.Series


@dataclass(eq=False)
class Sheet:
    """A table in a file. `top` holds its first rows, which are searched for the header.

    `load` reads whole columns by position. It returns categorical text, indexed by the row numbers that a
    spreadsheet would show.
    """

    file: str
    top: list[list[str]]
    load: Callable[[Sequence[int]], pd.DataFrame]
    tab: str = ""
    digest: Callable[[], str] = str  # This returns the hash of the sheet's file, or "" by default.
    widths: Array | None = None  # For delimited text, this is the number of cells in each row.
    wordings: dict[int, str] = field(default_factory=dict)  # These are variable labels, by column.
    labels: dict[int, dict[str, str]] = field(default_factory=dict)  # These are value labels, by column.
    declared_missing: dict[int, set[str]] = field(default_factory=dict)  # `load` fills this in for each column.
    hidden_rows: set[int] = field(default_factory=set)
    from_dictionary: set[int] = field(default_factory=set)  # These columns' labels came from a data dictionary.
    origins: dict[int, Origin] = field(default_factory=dict)  # These columns were joined from other tables.

    def __post_init__(self) -> None:
        width = max(map(len, self.top), default=0)
        check_columns(self.name, width)
        self.top = [row + [""] * (width - len(row)) for row in self.top]

    @property
    def name(self) -> str:
        return f"{self.file} [{self.tab}]" if self.tab else self.file

    def rows_called(self, table: str, row: int) -> list[int]:
        """Its rows that are this row of the named table, which may be one that was joined to it."""
        if table == self.name:
            return [row]
        origin = next((origin for origin in self.origins.values() if origin.name == table), None)
        return origin.rows.index[origin.rows == row].tolist() if origin else []

    @property
    def names(self) -> list[str]:
        """The names under which the settings may refer to it, including those of the tables that were joined to it."""
        joined = (name for origin in self.origins.values() for name in (origin.file, origin.name))
        return list(dict.fromkeys([self.file, self.name, *joined]))


def check_columns(place: str, count: int) -> None:
    if count > MAX_COLUMNS:
        cause = f"there are {count:,} columns, and the limit is {MAX_COLUMNS:,}."
        raise InputError(place, cause, "Export only the columns that you need.")


def check_bytes(place: str, size: int, verb: str = "holds") -> None:
    if size > MAX_BYTES:
        cause = f"the file {verb} {size:,} bytes, and the limit is {MAX_BYTES:,}."
        raise InputError(place, cause, "Export only the columns that you need, or split it into several files.")


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        if math.isnan(cell):
            return ""
        return str(int(cell)) if cell.is_integer() else repr(float(cell))
    return "" if cell is None or cell is pd.NaT else str(cell)


def recode(column: pd.Series, change: Callable[[str], str]) -> pd.Series:
    """Apply `change` once to each distinct value of a categorical column."""
    changed = [change(value) for value in column.cat.categories.tolist()]
    positions, values = pd.factorize(pd.Index(changed, dtype=object))
    codes = positions[column.cat.codes.to_numpy()]
    return pd.Series(pd.Categorical.from_codes(codes, values), index=column.index)


def categorical(cells: Sequence[str] | Array) -> pd.Categorical:
    codes, values = pd.factorize(pd.Index(np.asarray(cells, dtype=object), dtype=object))
    return pd.Categorical.from_codes(codes, values)


def where(column: pd.Series, test: Callable[[str], object]) -> Array:
    """Apply `test` once to each distinct value of a categorical column."""
    passed = np.fromiter((bool(test(value)) for value in column.cat.categories.tolist()), bool)
    return passed[column.cat.codes.to_numpy()]


def without_unused(column: pd.Series) -> pd.Series:
    """Remove the categories that no cell holds."""
    codes, values = column.cat.codes.to_numpy(), column.cat.categories
    used = np.bincount(codes, minlength=len(values)) > 0
    kept = pd.Categorical.from_codes((np.cumsum(used) - 1).astype(codes.dtype)[codes], values[used], validate=False)
    return pd.Series(kept, index=column.index)


def distinct(column: pd.Series) -> list[str]:
    return without_unused(column).cat.categories.tolist()
