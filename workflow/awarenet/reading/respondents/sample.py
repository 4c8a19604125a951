"""Who is in the sample: the design of the whole, and the part that `keep` leaves."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, plural, some
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.questions import SCALES, SEXES
from awarenet.reading.account import kind_of
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.answers.table import Table
from awarenet.reading.files.sheet import distinct, where
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import GROUPS, KEEP, Plan
from awarenet.reading.privacy import in_message
from awarenet.reading.respondents import attributes
from awarenet.text import key


def select(path: Path, tables: Sequence[Table], plan: Plan, findings: Findings) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The sampling units of everyone, and the design columns of those who are kept."""
    sampled = [np.flatnonzero(table.counted) for table in tables]
    _apply_keep(tables, plan, findings)
    units = [name for name in ("stratum", "cluster") if name in tables[0].raw]
    weights = []
    for table in tables:
        for name in units:
            _refuse_blank(table, name)
        if "weight" in table.raw:
            weight = np.full(len(table.rows), np.nan)
            weight[table.counted] = attributes.weights(table, np.flatnonzero(table.counted))
            table.set_aside(weight == 0, "a weight of zero")
            weights.append(weight[table.counted])
            if zeros := int((weight == 0).sum()):
                findings.warn(
                    f"{plural(zeros, 'row')} with a weight of zero.", "They count in no estimate.", table.name
                )
    kept = np.concatenate([table.counted[rows] for table, rows in zip(tables, sampled, strict=True)])
    if not kept.any():
        reasons = some(dict.fromkeys(kind_of(reason) for table in tables for reason in set(table.reason)))
        raise InputError(path, f"every row was set aside ({reasons}).", "Check that this is the right export.")
    design = pd.DataFrame(index=pd.RangeIndex(len(kept)))
    for name in units:
        column = attributes.one_spelling(attributes.pooled(tables, sampled, partial(attributes.as_written, name=name)))
        design[name] = attributes.without_names(column, name[0].upper(), _holds_names(tables[0], name))
    strata = count_units(design[(design != "").all(axis=1)] if units else design)
    columns: dict[str, Any] = {name: design[name].array[kept] for name in units}
    return strata, columns | ({"weight": np.concatenate(weights)} if weights else {})


def _holds_names(table: Table, name: str) -> bool:
    columns = table.layout.matches.columns
    return (name in columns and columns[name] == columns.get("enumerator")) or bool(
        table.names & {cell.casefold() for value in table.raw[name].cat.categories[:2000] for cell in value.split()}
    )


def _apply_keep(tables: Sequence[Table], plan: Plan, findings: Findings) -> None:
    for header, wanted in plan.settings.keep.items():
        fitting = np.array([np.concatenate([_fitting(t, header, value, plan) for t in tables]) for value in wanted])
        if absent := [value for value, fits in zip(wanted, fitting, strict=True) if not fits.any()]:
            found = dict.fromkeys(in_message(cell) for t in tables for cell in distinct(t.text(KEEP + header)))
            cause, holds = f"nobody has {header} = {' or '.join(absent)}.", f"The column holds: {some(found)}."
            if len(absent) == len(wanted):
                raise plan.document.error(("keep", header), cause, holds)
            findings.warn(cause, "Check its spelling under 'keep'.", SURVEY_FILE)
        ends = np.cumsum([len(table.rows) for table in tables])
        for fits, table in zip(np.split(fitting.any(axis=0), ends[:-1]), tables, strict=True):
            table.set_aside(~fits, f"outside 'keep' ({header})")


def _fitting(table: Table, header: str, wanted: str, plan: Plan) -> Array:
    """By the cell, its label, or what either means: yes is also Y, and 1 in a column of ones and zeros."""
    role, yes_no = KEEP + header, SCALES["yes_no"]
    binary = not table.labels(role) and {key(cell) for cell in distinct(table.raw[role])} <= {"", *yes_no.by_code}
    known = {**SEXES, **yes_no.by_word, **(yes_no.by_code if binary else {})}

    def fits(cell: str) -> bool:
        return known.get(key(cell), key(cell)) == known.get(key(wanted), key(wanted))

    forms = [table.raw[role], table.text(role), attributes.group(table, header) if header in GROUPS else None]
    found = np.any([where(form, fits) for form in forms if form is not None], axis=0)
    if header in table.answers and (position := given_meaning(plan.questions[header].scale, wanted)) is not None:
        found |= (table.answers[header] == position) & (position >= 0)
    return np.asarray(found)


def count_units(design: pd.DataFrame) -> pd.DataFrame:
    """Clusters in each stratum, or respondents where there are no clusters."""
    strata = design["stratum"] if "stratum" in design else pd.Series("", design.index, "category")
    grouped = design.groupby(strata, observed=True)
    units = grouped["cluster"].nunique() if "cluster" in design else grouped.size()
    table = pd.DataFrame({"stratum": units.index.astype(str), "units": units.to_numpy()})
    return table.sort_values("stratum", ignore_index=True)


def _refuse_blank(table: Table, name: str) -> None:
    blank = table.counted & where(table.raw[name], lambda cell: key(cell) in ("", "nan", "."))
    if blank.any():
        place = f"{table.name}, row {table.rows[blank.argmax()]}, column '{table.header(name)}'"
        cause = f"the {name} is missing ({plural(blank.sum(), 'such row')} in all)."
        raise InputError(place, cause, "Fill it in, or drop the row, in corrections.csv.")
