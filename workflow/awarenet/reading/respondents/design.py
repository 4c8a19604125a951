"""The weights, strata and clusters of those who count, within the design of the whole sample."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.answers.labels import from_distinct, numbers_or_text
from awarenet.reading.answers.numbers import parse_numbers
from awarenet.reading.answers.schema import IN_RANGE, FailureCases, invalid_values
from awarenet.reading.decisions import FaultyCells, UndecidedError
from awarenet.reading.files.sheet import recode, without_unused
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.usual_design import offer_of_substitute
from awarenet.reading.privacy import shown
from awarenet.reading.respondents.attributes import as_written, one_spelling, pooled, without_names
from awarenet.reading.roles import AREA, HOUSEHOLD, IGNORE, LINK, PLACE, TO_FILL_IN
from awarenet.reading.survey import HOUSEHOLD_SIZE
from awarenet.reading.table import Table
from awarenet.text import is_error, key, tidy

_UNITS = ("stratum", "cluster")


@dataclass(frozen=True)
class SampleDesign:
    columns: pd.DataFrame  # A row for each respondent who counts.
    strata: pd.DataFrame  # The number of sampling units in each stratum of the whole sample.


def with_valid_design(table: Table, issue_log: IssueLog) -> Table:
    """Raise a validation error for a design column that fails the schema, and set aside rows of zero weight."""
    columns = {name: _units(table, name) for name in _UNITS if name in table.raw}
    if "weight" in table.raw:
        columns["weight"] = _weights(table)
    if not columns:
        return table
    failures = invalid_values(columns, {})
    for name in _UNITS:
        if len(failed := failures.rows(name)):
            raise _missing_unit_error(table, name, table.kept[failed])
    if len(failures.rows("weight")):
        raise _weight_error(table, failures)
    if "weight" not in columns:
        return table
    zeros = table.kept[(columns["weight"] == 0).to_numpy()]
    if len(zeros):
        issue_log.warn(f"{plural(len(zeros), 'row')} with a weight of zero.", "They count in no estimate.", table.name)
    return table.setting_aside_at(zeros, "a weight of zero")


def read_design(
    sampled: Sequence[Table], kept: Sequence[Table], stayed: Sequence[Table], issue_log: IssueLog
) -> SampleDesign:
    """`sampled` holds the tables before `keep`, since those whom it leaves out still belong to the design."""
    rows = [table.kept for table in sampled]
    is_kept = np.concatenate([table.counted[each] for table, each in zip(kept, rows, strict=True)])
    units = pd.DataFrame(index=pd.RangeIndex(len(is_kept)))
    for name in (name for name in _UNITS if name in kept[0].raw):
        column = one_spelling(pooled(sampled, rows, partial(_known, name=name)))
        units[name] = without_names(column, name[0].upper(), _holds_names(kept[0], name))
    households = _households(sampled, units, issue_log)
    columns = (units if households is None else units.assign(**{HOUSEHOLD: households}))[is_kept].reset_index(drop=True)
    if households is not None:
        did_stay = np.concatenate([table.counted[each] for table, each in zip(stayed, rows, strict=True)])
        columns[HOUSEHOLD_SIZE] = np.bincount(households, did_stay)[households][is_kept]
        units = units if "cluster" in units else units.assign(cluster=households)
    if "weight" in kept[0].raw:
        columns["weight"] = np.concatenate([_weights(table).to_numpy() for table in kept])
    return SampleDesign(columns, count_units(units[(units != "").all(axis=1)] if len(units.columns) else units))


def _households(tables: Sequence[Table], units: pd.DataFrame, issue_log: IssueLog) -> Array | None:
    """A number for each row's household, where the rows are people and their household's column is named."""
    if not all(HOUSEHOLD in table.raw and LINK not in table.raw for table in tables):
        return None
    keys = one_spelling(pooled(tables, [table.kept for table in tables], partial(_known, name=HOUSEHOLD)))
    # A household's number may restart in each cluster, and a row without one is a household by itself.
    numbers = (
        units.assign(key=keys, alone=np.where(keys == "", np.arange(len(keys)), -1))
        .groupby([*units, "key", "alone"], observed=True, sort=False)
        .ngroup()
    )
    if tables[0].layout.matches.how[HOUSEHOLD] != BY_NAME:
        return numbers.to_numpy() + 1
    if numbers.duplicated().mean() > 0.1:
        _warn_of_shared_households(tables[0], "cluster" in units, issue_log)
    return None


def _warn_of_shared_households(table: Table, has_clusters: bool, issue_log: IssueLog) -> None:
    if table.is_a_row_a_household and "sleepers" in table.answers:
        return  # Each row is a household, so a repeated number means that the numbers restart.
    header = json.dumps(table.header(HOUSEHOLD), ensure_ascii=False)
    harms = []
    if not has_clusters:
        harms.append("the intervals are too narrow")
    if "nets" in table.answers:
        harms.append("a household's nets count once for each of its members")
    if harms:
        issue_log.warn(
            f"Several respondents share each value of {header}, and were treated as independent.",
            f"If it is their household, {' and '.join(harms)}: add columns: {{household: {header}}} to survey.yaml.",
            caveat=Caveat.TOO_SURE,
        )


def count_units(design: pd.DataFrame) -> pd.DataFrame:
    """Count the clusters in each stratum, or the respondents where there are no clusters."""
    strata = design["stratum"] if "stratum" in design else pd.Series("", design.index, "category")
    grouped = design.groupby(strata, observed=True)
    units = grouped["cluster"].nunique() if "cluster" in design else grouped.size()
    table = pd.DataFrame({"stratum": units.index.astype(str), "units": units.to_numpy()})
    return table.sort_values("stratum", ignore_index=True)


def _known(table: Table, name: str) -> pd.Series:
    """The column, empty where its value is a spreadsheet's error, or is declared or labelled as missing."""
    missing = {code for code, label in table.labels.get(name, {}).items() if key(label) in NO_ANSWER}

    def is_missing(cell: str) -> bool:
        return cell.strip() in missing or is_error(cell) or cell.strip().lower() in ("", "nan", ".", "#n/a", "#null!")

    return recode(table.raw[name], lambda cell: "" if is_missing(cell) else cell)


def warn_if_clusters_restart(tables: Sequence[Table], design: SampleDesign, issue_log: IssueLog) -> None:
    """Warn if cluster numbers restart in each district, since all clusters numbered 1 are then taken for one."""
    if "cluster" not in design.columns:
        return
    units = design.columns.groupby([name for name in _UNITS if name in design.columns], observed=True).ngroup()
    kept = [table.kept for table in tables]
    for role in (role for role in tables[0].raw if role in ("site", "zone", PLACE) or role.startswith(AREA)):
        places = one_spelling(pooled(tables, kept, partial(as_written, name=role)))
        pairs = pd.DataFrame({"unit": units, "place": places})[(places != "").to_numpy()].drop_duplicates()
        spread, sizes = pairs["unit"].value_counts(), pairs["place"].astype(object).value_counts()
        # One cluster may hold several villages. Then each village lies in one cluster.
        is_crossed = pairs["unit"].map(spread).gt(1) & pairs["place"].astype(object).map(sizes).gt(1)
        if is_crossed.mean() >= 0.4:
            place, cluster = _quoted_header(tables[0], role), _quoted_header(tables[0], "cluster")
            issue_log.warn(
                f"The same cluster number is used in more than one site ({place}), "
                "and each number was taken for one cluster.",
                f"If the numbers restart, the intervals are wrong: write cluster: [{place}, "
                f"{cluster}] under 'columns' in survey.yaml.",
                caveat=Caveat.TOO_SURE,
            )
            return


def _quoted_header(table: Table, name: str) -> str:
    return json.dumps(table.short_header(name), ensure_ascii=False)


def _holds_names(table: Table, name: str) -> bool:
    columns = table.layout.matches.columns
    is_enumerator = name in columns and columns[name] == columns.get("enumerator")
    said = {word.casefold() for cell in table.raw[name].cat.categories[:2000] for word in cell.split()}
    return is_enumerator or not table.names.isdisjoint(said)


def _weights(table: Table) -> pd.Series:
    """The weight of each row that counts. A cell that is not a number keeps its text, for the schema to find."""
    column = without_unused(table.raw["weight"].iloc[table.kept])
    labels, cells = table.labels.get("weight", {}), column.cat.categories.tolist()
    is_missing = np.array([cell in labels and key(labels[cell]) in NO_ANSWER for cell in cells], bool)
    numbers = np.where(is_missing, np.nan, parse_numbers(cells)[0])
    texts = [None if missing else cell for cell, missing in zip(cells, is_missing, strict=True)]
    return numbers_or_text(numbers, texts, column.cat.codes.to_numpy())


def _units(table: Table, name: str) -> pd.Series:
    """The stratum or cluster of each row that counts."""
    column = _known(table, name)
    names = [cell if tidy(cell) else None for cell in column.cat.categories.tolist()]
    return from_distinct(names, column.cat.codes.to_numpy()[table.kept])


def _place(table: Table, name: str, position: int) -> str:
    return f"{table.name}, row {table.rows[position]}, column '{table.header(name)}'"


def _missing_unit_error(table: Table, name: str, positions: Array) -> InputError:
    if len(positions) == len(table.kept):
        hint = f"Name another in survey.yaml, as in columns: {{{name}: {TO_FILL_IN}}}, or write {IGNORE} for none."
        hint = offer_of_substitute(table.layout, name, table.short_header(name)) or hint
        return InputError(f"{table.name}, column '{table.header(name)}'", f"the {name} is missing in every row.", hint)
    return UndecidedError(
        _place(table, name, positions[0]),
        f"the {name} is missing ({plural(len(positions), 'such row')} in all).",
        "Fill it in, or drop the row, in corrections.csv.",
        cells=FaultyCells(table, name, positions.tolist()),
    )


def _weight_error(table: Table, failures: FailureCases) -> InputError:
    failed = failures.rows("weight")
    kind = "negative" if failed[0] in failures.rows("weight", IN_RANGE) else "missing or not a number"
    positions = table.kept[failed]
    cell = shown(table.raw["weight"].iloc[positions[0]])
    return UndecidedError(
        _place(table, "weight", positions[0]),
        f"the weight '{cell}' is {kind} ({plural(len(positions), 'such row')} in all).",
        "Give every respondent a weight above zero, or correct or drop the row in corrections.csv.",
        cells=FaultyCells(table, "weight", positions.tolist()),
    )
