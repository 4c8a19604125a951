"""The tables of one survey, read back for its report."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from awarenet.tables import read_json, read_table, without_apostrophes

_TEXT = (
    *("group", "parameter", "scenario", "item", "wording", "state", "question", "answer", "indicator", "label"),
    *("by", "score", "factor", "level", "note", "flag", "no_room", "meaning"),
)
# Inputs that are no parameter of a model are written in brackets, so that no parameter can share their name.
_INPUTS = {"(survey)": "The survey's estimates", "(prevalence)": "Prevalence"}


def input_name(name: str) -> str:
    return _INPUTS.get(name, name)


def cells_of(table: pd.DataFrame) -> list[tuple[Any, ...]]:
    """Its rows as Python's own values, with None for what is missing."""
    columns = ([None if cell != cell else cell for cell in column.tolist()] for _, column in table.items())
    return list(zip(*columns, strict=True))


@dataclass
class Folder:
    """`folder.table("sobol")` and `folder.data("summary")`, each read once."""

    path: Path

    def __post_init__(self) -> None:
        self._read: dict[str, Any] = {}

    def table(self, name: str) -> pd.DataFrame:
        if f"{name}.csv" not in self._read:
            table = read_table(self.path / f"{name}.csv", _TEXT)
            for column in table.select_dtypes(include="str"):
                table[column] = table[column].fillna("").map(without_apostrophes)
            self._read[f"{name}.csv"] = table
        return self._read[f"{name}.csv"]

    def rows(self, name: str) -> list[dict[str, Any]]:
        if f"rows of {name}" not in self._read:
            columns = list(self.table(name))
            self._read[f"rows of {name}"] = [dict(zip(columns, row, strict=True)) for row in cells_of(self.table(name))]
        return self._read[f"rows of {name}"]

    def keyed(self, name: str) -> dict[str, dict[str, Any]]:
        """The rows by their first column."""
        return {next(iter(row.values())): row for row in self.rows(name)}

    def data(self, name: str) -> dict[str, Any]:
        if name not in self._read:
            self._read[name] = read_json(self.path / f"{name}.json")
        return self._read[name]
