"""The weights, strata and clusters of those who count, within the design of the whole sample."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, plural
from awarenet.reading.answers.numbers import parse_numbers
from awarenet.reading.files.sheet import where, without_unused
from awarenet.reading.findings import Findings
from awarenet.reading.privacy import shown
from awarenet.reading.respondents.attributes import as_written, one_spelling, pooled, without_names
from awarenet.reading.table import Table
from awarenet.text import key

_UNITS = ("stratum", "cluster")


@dataclass(frozen=True)
class SampleDesign:
    columns: pd.DataFrame  # a row for each respondent who counts
    strata: pd.DataFrame  # the sampling units of the whole sample


def without_zero_weights(table: Table, findings: Findings) -> Table:
    for name in _UNITS:
        _refuse_blank(table, name)
    if "weight" not in table.raw:
        return table
    zeros = table.kept[_weights(table) == 0]
    if len(zeros):
        findings.warn(f"{plural(len(zeros), 'row')} with a weight of zero.", "They count in no estimate.", table.name)
    return table.setting_aside_at(zeros, "a weight of zero")


def read_design(sampled: Sequence[Table], kept: Sequence[Table]) -> SampleDesign:
    """`sampled` holds the tables before `keep`, since those whom it leaves out still belong to the design."""
    rows = [table.kept for table in sampled]
    is_kept = np.concatenate([table.counted[each] for table, each in zip(kept, rows, strict=True)])
    units = pd.DataFrame(index=pd.RangeIndex(len(is_kept)))
    for name in (name for name in _UNITS if name in kept[0].raw):
        column = one_spelling(pooled(sampled, rows, partial(as_written, name=name)))
        units[name] = without_names(column, name[0].upper(), _holds_names(kept[0], name))
    columns = units[is_kept].reset_index(drop=True)
    if "weight" in kept[0].raw:
        columns["weight"] = np.concatenate([_weights(table) for table in kept])
    return SampleDesign(columns, count_units(units[(units != "").all(axis=1)] if len(units.columns) else units))


def count_units(design: pd.DataFrame) -> pd.DataFrame:
    """Clusters in each stratum, or respondents where there are no clusters."""
    strata = design["stratum"] if "stratum" in design else pd.Series("", design.index, "category")
    grouped = design.groupby(strata, observed=True)
    units = grouped["cluster"].nunique() if "cluster" in design else grouped.size()
    table = pd.DataFrame({"stratum": units.index.astype(str), "units": units.to_numpy()})
    return table.sort_values("stratum", ignore_index=True)


def _holds_names(table: Table, name: str) -> bool:
    columns = table.layout.matches.columns
    is_enumerator = name in columns and columns[name] == columns.get("enumerator")
    said = {word.casefold() for cell in table.raw[name].cat.categories[:2000] for word in cell.split()}
    return is_enumerator or not table.names.isdisjoint(said)


def _place(table: Table, name: str, position: int) -> str:
    return f"{table.name}, row {table.rows[position]}, column '{table.header(name)}'"


def _refuse_blank(table: Table, name: str) -> None:
    if name not in table.raw:
        return
    blank = table.counted & where(table.raw[name], lambda cell: key(cell) in ("", "nan", "."))
    if blank.any():
        cause = f"the {name} is missing ({plural(blank.sum(), 'such row')} in all)."
        raise InputError(
            _place(table, name, int(blank.argmax())), cause, "Fill it in, or drop the row, in corrections.csv."
        )


def _weights(table: Table) -> Array:
    column = without_unused(table.raw["weight"].iloc[table.kept])
    found = parse_numbers(column.cat.categories.tolist())[0][column.cat.codes.to_numpy()]
    wrong = ~(np.isfinite(found) & (found >= 0))
    if wrong.any():
        first = wrong.argmax()
        kind = "negative" if found[first] < 0 else "missing or not a number"
        raise InputError(
            _place(table, "weight", table.kept[first]),
            f"the weight '{shown(column.iloc[first])}' is {kind} ({plural(wrong.sum(), 'such row')} in all).",
            "Give every respondent a weight above zero, or mend or drop the row in corrections.csv.",
        )
    return found
