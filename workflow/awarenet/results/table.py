"""A table that passes between stages. One dataclass gives its rows, its columns and its pandera schema."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Annotated, Generic, TypeVar, Union, get_args, get_origin, get_type_hints

import pandas as pd
import pandera.pandas as pa

from awarenet.results.checked_csv import read_checked, write_checked
from awarenet.tables import cells_of, without_apostrophes

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Row = TypeVar("Row", bound="DataclassInstance")
ROUNDING = 1e-9
_BOOLEANS = {"True": True, "False": False}


@dataclass(frozen=True)
class Limits:
    """The range of a number, for use in `Annotated`."""

    lowest: float
    highest: float = math.inf

    def check(self) -> pa.Check:
        rule = f"at least {self.lowest:g}" if self.highest == math.inf else f"from {self.lowest:g} to {self.highest:g}"

        def is_within(cells: pd.Series) -> pd.Series:
            # A cell that is no number fails the column's type, and need not fail here as well.
            numbers = pd.to_numeric(cells, errors="coerce")
            return ~((numbers < self.lowest - ROUNDING) | (numbers > self.highest + ROUNDING))

        return pa.Check(is_within, description=f"The value must be {rule}.")


Count = Annotated[int, Limits(0)]
Proportion = Annotated[float, Limits(0, 1)]
NonNegative = Annotated[float, Limits(0)]


def _is_whole(cells: pd.Series) -> pd.Series:
    numbers = pd.to_numeric(cells, errors="coerce")
    return numbers.isna() | ((numbers == numbers.round()) & (numbers.abs() < 2**63))


@dataclass(frozen=True)
class ColumnType:
    """`kind` is `str`, `int`, `float`, `bool` or a `StrEnum`. Text may always be empty."""

    kind: type
    nullable: bool = False
    limits: Limits | None = None

    @classmethod
    def of(cls, annotation: object) -> ColumnType:
        is_union = get_origin(annotation) in (Union, UnionType)
        options = get_args(annotation) if is_union else (annotation,)
        (declared,) = (option for option in options if option is not NoneType)
        kind, limits = get_args(declared) if get_origin(declared) is Annotated else (declared, None)
        return cls(kind, NoneType in options or kind is str, limits)

    @property
    def is_number(self) -> bool:
        return self.kind in (int, float)

    def as_pandera(self, unique: bool = False) -> pa.Column:
        checks = [self.limits.check()] if self.limits else []
        if self.kind is int:
            # Coercion to an integer would pass 2.7 as 2, so these are checked as floats.
            checks.append(pa.Check(_is_whole, description="The value must be a whole number."))
        elif self.kind is bool:
            checks.append(pa.Check.isin([True, False, *_BOOLEANS], description="The value must be True or False."))
        elif issubclass(self.kind, StrEnum):
            allowed = [member.value for member in self.kind]
            checks.append(pa.Check.isin(allowed, description=f"The value must be one of: {', '.join(allowed)}."))
        dtype = float if self.is_number else None
        return pa.Column(dtype, checks, nullable=self.nullable, unique=unique, coerce=self.is_number)

    def restored(self, cells: pd.Series) -> pd.Series:
        """A column that has passed its checks, with the type that it was written from."""
        if self.kind is int:
            return cells.astype("Int64" if self.nullable else "int64")
        if self.kind is bool:
            return cells.map(_BOOLEANS).astype("boolean" if self.nullable else "bool")
        return cells if self.is_number else cells.fillna("").map(without_apostrophes).astype(str)


@dataclass(frozen=True, eq=False)
class Table(Generic[Row]):
    """A CSV file with a column for each field of `row`. It is validated when it is written and when it is read.

    Attributes:
        file: The file's name within its folder.
        row: A dataclass whose annotations `ColumnType` understands. `| None` allows an empty cell.
        key: A column whose values must be unique.
        checks: Rules across columns. Each names the column to blame in its `title`.
    """

    file: str
    row: type[Row]
    key: str | None = None
    checks: Sequence[pa.Check] = ()

    @cached_property
    def columns(self) -> dict[str, ColumnType]:
        annotations = get_type_hints(self.row, include_extras=True)
        return {field.name: ColumnType.of(annotations[field.name]) for field in fields(self.row)}

    @cached_property
    def schema(self) -> pa.DataFrameSchema:
        columns = {name: column.as_pandera(unique=name == self.key) for name, column in self.columns.items()}
        return pa.DataFrameSchema(columns, checks=list(self.checks), name=self.file)

    def frame(self, rows: Iterable[Row]) -> pd.DataFrame:
        table = pd.DataFrame([vars(row) for row in rows], columns=list(self.columns))
        for name, column in self.columns.items():
            if column.is_number:
                table[name] = column.restored(table[name].astype(float))
            elif issubclass(column.kind, StrEnum):
                table[name] = table[name].map(str, na_action="ignore")
        return table

    def write(self, folder: Path, rows: Iterable[Row] | pd.DataFrame) -> None:
        """A long table of numbers may be given as a DataFrame, which spares making a record of each row."""
        write_checked(folder / self.file, rows if isinstance(rows, pd.DataFrame) else self.frame(rows), self.schema)

    def read_frame(self, folder: Path) -> pd.DataFrame:
        text_columns = [name for name, column in self.columns.items() if not column.is_number]
        table = read_checked(folder / self.file, self.schema, text_columns)
        return pd.DataFrame({name: column.restored(table[name]) for name, column in self.columns.items()})

    def rows(self, table: pd.DataFrame) -> list[Row]:
        """The records of a table that `read_frame` returned. An empty number is None."""
        enums = {name: column.kind for name, column in self.columns.items() if issubclass(column.kind, StrEnum)}
        records = []
        for cells in cells_of(table):
            values = dict(zip(self.columns, cells, strict=True))
            values |= {name: kind(values[name]) if values[name] else None for name, kind in enums.items()}
            records.append(self.row(**values))
        return records

    def read(self, folder: Path) -> list[Row]:
        return self.rows(self.read_frame(folder))
