"""A table whose role is still to be decided, with the few columns that are loaded to decide it."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.reading.files.sheet import recode, where
from awarenet.reading.layout.footers import footer_rows
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.settings import FileSettings, Holds
from awarenet.text import header_key, spelling

_LEADING_COLUMNS = 12  # A row that is blank in all of these is not a row of data.
_SAME_FORM = 0.75  # Two tables are of one form if each has this share of the other's columns.
_ROW_LABELS = "(row labels)"  # This names a first column without a header, which often numbers the rows.


class Profile:
    """One table's headers and settings, and its cells on request.

    Attributes:
        questions: The questions that were found in it, by their columns in the questionnaire.
        is_wanted: Whether it must be read or accounted for. Any other table is read only if it belongs to one that is.
    """

    def __init__(self, layout: Layout, settings: FileSettings, questions: Collection[str], is_wanted: bool) -> None:
        self.layout, self.settings, self.is_wanted = layout, settings, is_wanted
        self.questions = frozenset(name for name in layout.matches.columns if name in questions)
        self._loaded: dict[int, pd.Series] = {}
        self._columns: dict[int, ColumnValues] = {}

    @property
    def name(self) -> str:
        return self.layout.sheet.name

    @property
    def stated(self) -> Holds | None:
        return self.settings.holds

    @property
    def is_repeat_group(self) -> bool:
        return bool(self.layout.tool.parent_keys)

    def has(self, *fields: str) -> bool:
        """Whether a column was found for any of these fields."""
        return not self.layout.matches.columns.keys().isdisjoint(fields)

    def columns_of(self, fields: Iterable[str]) -> set[int]:
        return {i for name in fields for i in self.layout.matches.columns.get(name, [])}

    @cached_property
    def by_header(self) -> dict[str, int]:
        """Each column by its header. One whose top cell is blank or repeated goes by all its header rows."""
        tops = [header_key(texts[0]) for texts in self.layout.headers]
        times_used = Counter(tops)
        found: dict[str, int] = {}
        for i, top in enumerate(tops):
            name = top if top and times_used[top] == 1 else header_key(self.layout.header(i))
            if name or (i == 0 and any(row[0].strip() for row in self.layout.first_rows)):
                found.setdefault(name or _ROW_LABELS, i)
        return found

    @cached_property
    def stated_key(self) -> list[int]:
        """The columns that the setting `key` names."""
        index, columns = HeaderIndex(self.layout.headers), []
        for header in self.settings.key or []:
            if not (found := index.find([header])):
                cause = f"there is no column '{header}', which survey.yaml names as its key."
                raise InputError(self.name, cause, suggest(header, [texts[0] for texts in self.layout.headers]))
            columns.append(found[0])
        return columns

    def load(self, columns: Iterable[int]) -> None:
        """Load these columns in one pass over the file."""
        if missing := sorted({*columns, *self._leading} - self._loaded.keys()):
            cells = self.layout.sheet.load(missing).iloc[self.layout.rows.first_data :]
            self._loaded |= {i: cells[i] for i in missing}

    @cached_property
    def _leading(self) -> list[int]:
        return list(self.by_header.values())[:_LEADING_COLUMNS]

    @cached_property
    def _is_filled(self) -> Array:
        self.load([])
        columns = [self._loaded[i] for i in self._leading]
        return np.asarray(np.any([where(column, str.strip) for column in columns], axis=0) & ~footer_rows(columns))

    @cached_property
    def rows(self) -> Array:
        """The numbers of the rows of data, as a spreadsheet shows them."""
        return self.cells(self._leading[0]).index.to_numpy() if self._leading else np.arange(0)

    def cells(self, column: int) -> pd.Series:
        self.load([column])
        return self._loaded[column][self._is_filled]

    def values(self, column: int) -> "ColumnValues":
        if column not in self._columns:
            self._columns[column] = ColumnValues(recode(self.cells(column), _comparable))
        return self._columns[column]


def _comparable(cell: str) -> str:
    """Programs write an empty cell in several ways, and a copy may have passed through any of them."""
    text = spelling(cell)
    return "" if text in ("na", "nan", "n/a", "#n/a", ".") else text


@dataclass(frozen=True, eq=False)
class ColumnValues:
    """A column's cells in one spelling, so that they can be compared with another table's."""

    cells: pd.Series

    @cached_property
    def codes(self) -> Array:
        return self.cells.cat.codes.to_numpy().astype(np.int64)

    @cached_property
    def texts(self) -> Array:
        return self.cells.to_numpy(object)

    @cached_property
    def hashes(self) -> Array:
        return pd.util.hash_array(self.cells.cat.categories.to_numpy(object), categorize=False)[self.codes]

    @cached_property
    def counts(self) -> dict[str, int]:
        """How often each value occurs. Blanks are left out."""
        values = self.cells.cat.categories.tolist()
        counts = np.bincount(self.codes, minlength=len(values)).tolist()
        return {value: count for value, count in zip(values, counts, strict=True) if value and count}

    def share_found_in(self, other: "ColumnValues") -> float:
        """The share of the filled cells whose value the other column has too."""
        found = sum(count for value, count in self.counts.items() if value in other.counts)
        return found / max(sum(self.counts.values()), 1)

    @cached_property
    def is_serial(self) -> bool:
        """Whether it numbers the rows, as 1, 2, 3 or R01, R02 do. Every team may use the same such numbers."""
        if len(self.counts) < 3:
            return False
        endings = pd.Series(self.cells.cat.categories, dtype=object).str.extract(r"(\d{1,15})$")[0].astype(float)
        numbers = endings.to_numpy()[self.codes]
        is_unique = len(self.counts) > 0.9 * len(numbers)
        steps = np.diff(np.sort(numbers) if is_unique else numbers)
        return bool((steps == 1).mean() > 0.5)


@dataclass(frozen=True)
class Pair:
    """Two tables, and the columns that both have: by their headers, or by the field that they were matched to."""

    first: Profile
    second: Profile
    shared: dict[int, int]  # This maps a column of the first table to its column in the second.

    @classmethod
    def of(cls, first: Profile, second: Profile) -> "Pair":
        shared = {i: second.by_header[name] for name, i in first.by_header.items() if name in second.by_header}
        theirs = second.layout.matches.columns
        for name, own in first.layout.matches.columns.items():
            if len(own) == len(theirs.get(name, [])) == 1 and theirs[name][0] not in shared.values():
                shared.setdefault(own[0], theirs[name][0])
        return cls(first, second, dict(sorted(shared.items())))

    @property
    def reversed(self) -> "Pair":
        return Pair(self.second, self.first, {j: i for i, j in sorted(self.shared.items(), key=lambda each: each[1])})

    @property
    def is_same_form(self) -> bool:
        return len(self.shared) >= _SAME_FORM * max(len(self.first.by_header), len(self.second.by_header))

    @property
    def is_same_workbook(self) -> bool:
        return self.first.layout.sheet.file == self.second.layout.sheet.file

    @property
    def only_in_second(self) -> list[int]:
        shared = set(self.shared.values())
        return [j for name, j in self.second.by_header.items() if j not in shared and name != _ROW_LABELS]

    def load(self, columns: Collection[int]) -> None:
        """Load these shared columns of both tables. They are numbered as in the first."""
        self.first.load(columns)
        self.second.load(self.shared[i] for i in columns)
