"""Handle a person who has several rows, as with REDCap's events and repeating instruments, or survey rounds."""

import json
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.decisions import Decision, UndecidedError, option
from awarenet.reading.files.sheet import categorical, recode, where
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.privacy import in_message
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.attributes import pooled
from awarenet.reading.roles import AREA, EVENT, INSTANCE, INSTRUMENT, KEEP, TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import spelling

_PART_OF_ANOTHER = "a repeating instrument that belongs to another row"
_MOSTLY = 0.9
_LEAST_PAIRS = 10


def with_instruments_joined(table: Table) -> Table:
    """If the questions are in a repeating instrument, its rows count, each filled in from its record's main row."""
    if INSTRUMENT not in table.raw:
        return table
    repeats = where(table.raw[INSTRUMENT], str.strip)
    given = [answers != BLANK for answers in table.answers.values()]
    only_there = [each for each in given if not each[~repeats].any()]
    asking = np.any(only_there, axis=0) if only_there else np.zeros(len(repeats), bool)
    table = table.setting_aside(repeats & ~asking, _PART_OF_ANOTHER)
    if not asking.any() or "id" not in table.raw:
        return table
    rows = pd.Series(np.arange(len(repeats)))
    record = [table.raw[name].cat.codes.to_numpy() for name in ("id", EVENT) if name in table.raw]
    main = rows.where(~repeats).groupby(record).transform("first")
    source = np.where(asking, main.fillna(rows), rows).astype(int)

    def filled_in(cells: pd.Series) -> pd.Series:
        texts = cells.to_numpy(object)
        return pd.Series(categorical(np.where(where(cells, str.strip), texts, texts[source])), cells.index)

    answers = {name: np.where(each == BLANK, each[source], each) for name, each in table.answers.items()}
    assumed = {name: np.where(table.answers[name] == BLANK, each[source], each) for name, each in table.assumed.items()}
    table = replace(
        table, raw={name: filled_in(cells) for name, cells in table.raw.items()}, answers=answers, assumed=assumed
    )
    return table.setting_aside_at(source[source != rows], "joined to the rows of its repeating instrument")


def check_rounds(tables: Sequence[Table], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Raise a validation error if the same people answered in several rounds, and the settings do not say so."""
    tables = [table for table in tables if "id" in table.raw]
    roles = [role for role in (EVENT, INSTANCE, INSTRUMENT) if any(role in table.raw for table in tables)]
    if not roles and not any("age" in table.raw for table in tables):
        return
    rows = _identities(tables, roles)
    if rows is None:
        return
    for role in roles:
        repeated = _rows_in_several_rounds(rows, role, tables)
        if len(repeated):
            table = next(table for table in tables if role in table.raw)
            _say_how_to_part_them(table, role, repeated, config, issue_log)
            return
    _warn_of_look_alikes(rows, issue_log)


def _identities(tables: Sequence[Table], roles: Sequence[str]) -> pd.DataFrame | None:
    """The columns that identify each person and round, or None if no id occurs twice."""
    kept = [table.kept for table in tables]
    codes = pooled(tables, kept, lambda table: table.raw["id"]).cat.codes.to_numpy()
    if not (np.bincount(codes) > 1).any():
        return None

    def column(name: str) -> pd.Series:
        return recode(pooled(tables, kept, lambda table: table.raw.get(name)), spelling).astype(object)

    rows = pd.DataFrame({name: column(name) for name in ("id", "site", "cluster", "sex", "age", *roles)})
    return rows[rows["id"] != ""]


def _rows_in_several_rounds(rows: pd.DataFrame, role: str, tables: Sequence[Table]) -> pd.DataFrame:
    person = rows.groupby(["id", "site", "cluster"])
    repeated = person[role].transform("nunique") > 1
    is_the_tools = any(table.layout.matches.how.get(role, BY_NAME) != BY_NAME for table in tables)
    # Serial numbers may also restart in each round, and then sex tells different people apart.
    if repeated.any() and (is_the_tools or (person["sex"].transform("nunique")[repeated] == 1).mean() > _MOSTLY):
        return rows[repeated]
    return rows.iloc[:0]


def _say_how_to_part_them(
    table: Table, role: str, rows: pd.DataFrame, config: ReaderConfig, issue_log: IssueLog
) -> None:
    header, columns = table.short_header(role), table.layout.matches.columns
    cause = f"{plural(rows['id'].nunique(), 'person')} answered in more than one round, by the column '{header}'."
    if any(name.startswith((KEEP, AREA)) and columns[name] == columns[role] for name in columns):
        hint = "Figures that pool the rounds count them each time, so those intervals are too narrow."
        issue_log.warn(cause, hint, table.name, caveat=Caveat.COUNTED_TWICE)
        return
    found = sorted(set(rows[role]) - {""})
    name, rounds = json.dumps(header, ensure_ascii=False), some(map(in_message, found))
    options = (
        option("Each round in a report of its own", ("split", "by"), header),
        *(option(f"Only {each}", ("keep", header), each) for each in found),
        option("All of them, pooled", ("keep", header), found),
    )
    raise UndecidedError(
        table.name,
        f"{cause} Pooled, they would count as different people.",
        f"For a report on each round, add to survey.yaml: split: {{by: {name}}}\n"
        "Or name the round to keep. If you do mean to pool them, list them all:\n\n"
        f"keep:\n  {name}: {TO_FILL_IN}  # {rounds}",
        [Decision(f"Which rounds of “{header}” should count?", options)],
    )


def _warn_of_look_alikes(rows: pd.DataFrame, issue_log: IssueLog) -> None:
    """Warn if no column names the rounds, but ids recur with the same sex and about the same age."""
    earlier = rows.groupby(["id", "site", "cluster"])[["sex", "age"]].shift()
    age, earlier_age = pd.to_numeric(rows["age"], errors="coerce"), pd.to_numeric(earlier["age"], errors="coerce")
    comparable = age.notna() & earlier_age.notna()
    alike = ((age - earlier_age).abs() <= 1) & (rows["sex"] == earlier["sex"])
    if comparable.sum() >= _LEAST_PAIRS and alike[comparable].mean() > _MOSTLY and age.std() > 3:
        issue_log.warn(
            f"{plural(int(alike.sum()), 'id')} come back with the same sex and age and other answers, "
            "and were counted again.",
            "If they are the same people in another round, give each round a folder of its own.",
            caveat=Caveat.COUNTED_TWICE,
        )
