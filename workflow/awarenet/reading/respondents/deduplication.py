"""Count each respondent once. Of several copies, that of the newest file is kept."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from awarenet.caveats import Caveat
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.duplicates import (
    ENOUGH_ANSWERS,
    NEARLY_ALL,
    Copies,
    agreement,
    comparable_texts,
    copy_of,
    export_time,
    identifier,
    newest_first,
    say_what_has_gone,
    say_which_won,
)
from awarenet.reading.respondents.overlaps import FileRows, copies_between
from awarenet.reading.roles import EDITS, EVENT, INSTANCE, KEYS, VERDICT
from awarenet.reading.table import Table


def without_duplicates(tables: Sequence[Table], issue_log: IssueLog) -> list[Table]:
    """Find copies by a collection tool's keys, then by ids within each file, and then between files."""
    current = {table.name: table for table in newest_first(tables)}

    def set_aside(found: Iterable[Copies]) -> None:
        for copies in found:
            name = copies.table.name
            current[name] = current[name].setting_aside_at(copies.positions, copies.reasons)

    for tool in dict.fromkeys(table.layout.tool.name for table in tables if table.layout.tool.keys):
        set_aside(_by_tool_key([t for t in current.values() if t.layout.tool.name == tool and _has_key(t)], issue_log))
    for table in list(current.values()):
        if "id" in table.raw and not _has_key(table):
            set_aside(_within(table, issue_log))
    for newer, older in _pairs_without_shared_keys(list(current.values())):
        set_aside(copies_between(newer, older, current[older.table.name].counted, issue_log))
    return [current[table.name] for table in tables]


def _has_key(table: Table) -> bool:
    keys = (table.raw[name].iloc[:50] for name in KEYS if name in table.raw)
    return any(identifier(cell) for cells in keys for cell in cells)


def _pairs_without_shared_keys(tables: list[Table]) -> Iterator[tuple[FileRows, FileRows]]:
    if len(tables) < 2:
        return
    for newer, older in combinations(map(FileRows, tables), 2):
        same_tool = newer.table.layout.tool is older.table.layout.tool
        if not (same_tool and _has_key(newer.table) and _has_key(older.table)):
            yield newer, older


def _by_tool_key(tables: list[Table], issue_log: IssueLog) -> Iterator[Copies]:
    if not tables:
        return
    pool = _rows_with_repeated_keys(tables)
    kept = pool.groupby("key")[["table", "row", "position", "edits"]].transform("first")
    unrelated = set()
    for _, copies in pool[pool["key"].duplicated()].groupby(["table", kept["table"]]):
        newest = kept.loc[copies.index]
        newer, older = tables[newest["table"].iloc[0]], tables[copies["table"].iloc[0]]
        these, those = newest["position"].to_numpy(), copies["position"].to_numpy()
        agree, compared = agreement(newer, older, these, those)
        # Two servers can each count from 1, and edits do not rewrite most of a file.
        if copies["key"].str.isdigit().all() and len(those) >= 5 and (agree >= NEARLY_ALL * compared).mean() < 0.25:
            problem = f"{len(those):,} of its ids recur in {newer.name} with quite other answers."
            issue_log.warn(problem, "They were counted as different people.", older.name, caveat=Caveat.COUNTED_TWICE)
            unrelated.add((newer, older))
            continue
        yield Copies(older, those, copy_of(newer.name, newest["row"].to_numpy()))
        tied = (copies["edits"] == newest["edits"]).to_numpy()
        say_which_won(newer, older, these[tied], those[tied], issue_log)
    _warn_of_deleted_submissions(tables, pool, unrelated, issue_log)


def _rows_with_repeated_keys(tables: list[Table]) -> pd.DataFrame:
    """The rows of all the tables whose key occurs more than once. Of each key, the row to keep comes first."""
    # Without dates to say which copy is the newer, a rejected copy is taken to be. No submission starts as rejected.
    is_dated = np.bool_(len(set(map(export_time, tables)) - {()}) == len(tables))

    def rows_of(number: int, table: Table) -> pd.DataFrame:
        roles = {"lasting": KEYS[0], "other": KEYS[1], "edits": EDITS}
        texts = pd.DataFrame({name: comparable_texts(table, role) for name, role in roles.items()}, dtype=object)
        is_rejected = (comparable_texts(table, VERDICT) != "") & ~is_dated
        return texts.assign(table=number, row=table.rows, rejected=is_rejected).loc[table.counted]

    pool = pd.concat(rows_of(number, table) for number, table in enumerate(tables)).reset_index(names="position")
    lasting, other = pool["lasting"].replace("", None), pool["other"].replace("", None)
    # One download may lack the lasting key, which another then supplies.
    supplied = lasting.groupby(other).transform("first") if other.notna().any() else lasting
    pool["key"] = lasting.fillna(supplied).fillna(other)
    pool = pool[pool["key"].notna() & pool["key"].duplicated(keep=False)]
    pool = pool.assign(edits=pd.to_numeric(pool["edits"], errors="coerce").fillna(0))
    return pool.sort_values(["edits", "rejected", "table", "row"], ascending=[False, False, True, False])


def _warn_of_deleted_submissions(
    tables: list[Table], pool: pd.DataFrame, unrelated: set[tuple[Table, Table]], issue_log: IssueLog
) -> None:
    for (j, newer), (i, older) in combinations(enumerate(tables), 2):
        if (newer, older) not in unrelated:
            these, those = pool[pool["table"] == j], pool[pool["table"] == i]
            in_newer = these["position"][these["key"].isin(those["key"])].to_numpy()
            in_older = those["position"][those["key"].isin(these["key"])].to_numpy()
            say_what_has_gone(newer, older, in_newer, in_older, issue_log)


def _within(table: Table, issue_log: IssueLog) -> Iterator[Copies]:
    """An id that occurs twice in one file is one person only if the rows agree as well."""
    ids = table.raw["id"].cat.codes.to_numpy()
    suspects = np.flatnonzero((np.bincount(ids)[ids] > 1) & table.counted)
    if len(suspects):
        suspects = suspects[comparable_texts(table, "id")[suspects] != ""]
    if not len(suspects):
        return
    who = ("id", "site", "sex", "age", "enumerator", "cluster", EVENT, INSTANCE)
    person = pd.DataFrame({name: table.raw[name].cat.codes.to_numpy()[suspects] for name in who if name in table.raw})
    previous = pd.Series(suspects).groupby([person[name] for name in person]).shift().dropna()
    later, earlier = suspects[previous.index], previous.to_numpy(int)
    agree, compared = agreement(table, table, later, earlier)
    is_convincing = (compared >= ENOUGH_ANSWERS) & (agree >= 0.9 * compared)
    mostly_unique = len(suspects) <= 0.4 * len(ids)
    # A few answers prove nothing, unless repeated ids are rare and their rows always agree.
    same = is_convincing | (mostly_unique and bool((agree == compared).all()))
    yield Copies(table, earlier[same], copy_of(table.name, table.rows[later[same]]))
    if mostly_unique:
        problem = "the same id as row " + table.rows[earlier[~same]].astype(str).astype(object) + ", with other answers"
        issue_log.rows(table.name, table.rows[later[~same]], problem, "flagged and kept", table.header("id"))
