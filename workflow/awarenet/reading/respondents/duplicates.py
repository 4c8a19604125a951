"""Count each respondent once. Of several copies, that of the newest file is kept."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.roles import EDITS, EVENT, INSTANCE, KEYS, STAMP, VERDICT
from awarenet.reading.table import Table
from awarenet.text import key, number

A_DUPLICATE = "a duplicate of "
_STAMP = re.compile(r"(20\d\d)[-_.]?([01]\d)[-_.]?([0-3]\d)(?:\D{1,2}([0-2]\d)\D?([0-5]\d)(?:\D?([0-5]\d))?)?")
_COPY_NUMBER = re.compile(r"\((\d+)\)\.[\w.]+(?:/|$)")
_CUT_SHORT = re.compile(r"\d([.,]\d{1,7})?E\+?\d\d", re.IGNORECASE)
_TELLING = 10  # answers enough that two people seldom share them all
_NEARLY_ALL = 0.75
_CHANCE = 1e-4


def newest_first(tables: Sequence[Table]) -> list[Table]:
    """By the time in the files' names if all have one, then a browser's (2), then edits and size.

    Dates on disk are not used, since they do not survive copying.
    """
    dated = all(map(_exported, tables))

    def age(table: Table) -> tuple[tuple[str, ...], int, float, int, tuple[str, ...]]:
        copy = _COPY_NUMBER.search(table.layout.sheet.file)
        edits = pd.to_numeric(table.raw[EDITS].astype(object), errors="coerce").sum() if EDITS in table.raw else 0
        return _exported(table) if dated else (), int(copy[1]) if copy else 0, edits, len(table.rows), _exported(table)

    return sorted(tables, key=age, reverse=True)


def _exported(table: Table) -> tuple[str, ...]:
    return [(), *_STAMP.findall(table.layout.sheet.file)][-1]


@dataclass(frozen=True)
class _Copies:
    table: Table
    positions: Array
    reasons: Array


def without_duplicates(tables: Sequence[Table], issue_log: IssueLog) -> list[Table]:
    current = {table.name: table for table in newest_first(tables)}

    def set_aside(found: Iterable[_Copies]) -> None:
        for copies in found:
            name = copies.table.name
            current[name] = current[name].setting_aside_at(copies.positions, copies.reasons)

    for tool in dict.fromkeys(table.layout.tool.name for table in tables if table.layout.tool.keys):
        set_aside(_by_tool_key([t for t in current.values() if t.layout.tool.name == tool and _has_key(t)], issue_log))
    for table in list(current.values()):
        if "id" in table.raw and not _has_key(table):
            set_aside(_within(table, issue_log))
    for newer, older in combinations(map(_Rows, current.values()) if len(tables) > 1 else [], 2):
        same_tool = newer.table.layout.tool is older.table.layout.tool
        if not (same_tool and _has_key(newer.table) and _has_key(older.table)):
            set_aside(_between(newer, older, current[older.table.name].counted, issue_log))
    return [current[table.name] for table in tables]


def _has_key(table: Table) -> bool:
    keys = (table.raw[name].iloc[:50] for name in KEYS if name in table.raw)
    return any(_identifier(cell) for cells in keys for cell in cells)


def _texts(table: Table, name: str) -> Array:
    if name not in table.raw:
        return np.full(len(table.rows), "", object)
    column, same_form = table.raw[name], _moment if name == STAMP else _identifier
    return np.array(list(map(same_form, column.cat.categories.tolist())), object)[column.cat.codes.to_numpy()]


def _identifier(cell: str) -> str:
    """007 and 7.0 are 7. A long number that a spreadsheet has cut to 1.14E+11 identifies nobody."""
    cell = cell.strip().removeprefix("uuid:")
    if not cell[:1].isdigit() or (cell.isdigit() and cell[0] != "0"):
        return cell
    return "" if _CUT_SHORT.fullmatch(cell) else key(cell) if len(cell) < 15 and number(cell) is not None else cell


def _moment(cell: str) -> str:
    """The date's numbers in any order, and the minute, which every way of writing a time keeps."""
    parts = [int(part) % 100 for part in re.findall(r"[0-9]+", cell)[:5]]
    return str((sorted(parts[:3]), parts[3] % 12, parts[4])) if len(parts) == 5 else ""


def copy_of(name: str | Array, rows: Array) -> Array:
    return A_DUPLICATE + name + ", row " + rows.astype(str).astype(object)


def _by_tool_key(tables: list[Table], issue_log: IssueLog) -> Iterator[_Copies]:
    if not tables:
        return
    # Where no date says which copy is the newer, a rejection is the later word: a submission starts with none.
    is_dated = np.bool_(len(set(map(_exported, tables)) - {()}) == len(tables))
    pool = pd.concat(
        pd.DataFrame(
            {"lasting": _texts(t, KEYS[0]), "other": _texts(t, KEYS[1]), "edits": _texts(t, EDITS)}, dtype=object
        )
        .assign(table=i, row=t.rows, rejected=(_texts(t, VERDICT) != "") & ~is_dated)
        .loc[t.counted]
        for i, t in enumerate(tables)
    ).reset_index(names="position")
    lasting, other = pool["lasting"].replace("", None), pool["other"].replace("", None)
    # One download may lack the lasting key, which another then supplies.
    supplied = lasting.groupby(other).transform("first") if other.notna().any() else lasting
    pool["key"] = lasting.fillna(supplied).fillna(other)
    pool = pool[pool["key"].notna() & pool["key"].duplicated(keep=False)]
    pool = pool.assign(edits=pd.to_numeric(pool["edits"], errors="coerce").fillna(0))
    pool = pool.sort_values(["edits", "rejected", "table", "row"], ascending=[False, False, True, False])
    kept = pool.groupby("key")[["table", "row", "position", "edits"]].transform("first")
    names = np.array([table.name for table in tables], object)
    unrelated = set()
    for (i, j), copies in pool[pool["key"].duplicated()].groupby(["table", kept["table"]]):
        newest = kept.loc[copies.index]
        these, those = newest["position"].to_numpy(), copies["position"].to_numpy()
        agree, compared = _agreement(tables[j], tables[i], these, those)
        # Two servers can each count from 1, and edits do not rewrite most of a file.
        if copies["key"].str.isdigit().all() and len(those) >= 5 and (agree >= _NEARLY_ALL * compared).mean() < 0.25:
            problem = f"{len(those):,} of its ids recur in {names[j]} with quite other answers."
            issue_log.warn(problem, "They were counted as different people.", names[i], caveat=Caveat.COUNTED_TWICE)
            unrelated.add((j, i))
            continue
        yield _Copies(tables[i], those, copy_of(names[j], newest["row"].to_numpy()))
        tied = (copies["edits"] == newest["edits"]).to_numpy()
        _say_which_won(tables[j], tables[i], these[tied], those[tied], issue_log)
    for (j, newer), (i, older) in combinations(enumerate(tables), 2):
        these, those = (pool[pool["table"] == each] for each in (j, i))
        if (j, i) not in unrelated:
            repeated = those["position"][those["key"].isin(these["key"])].to_numpy()
            _say_what_has_gone(
                newer, older, these["position"][these["key"].isin(those["key"])].to_numpy(), repeated, issue_log
            )


def _say_what_has_gone(newer: Table, older: Table, in_newer: Array, in_older: Array, issue_log: IssueLog) -> None:
    """The positions are those of the submissions that both files have. A tool leaves out what was deleted."""
    if len(in_older) < max(len(older.kept) / 3, 2):
        return
    if len(in_older) == len(older.kept):
        # An earlier download is one stretch of a later one. A file that lacks rows here and there may be the later.
        stretch = np.count_nonzero((in_newer.min() <= newer.kept) & (newer.kept <= in_newer.max()))
        if stretch == len(in_newer) or _exported(newer) > _exported(older) > ():
            return
        newer, older, in_older = older, newer, in_newer
    issue_log.warn(
        f"{plural(len(older.kept) - len(in_older), 'submission')} here cannot be found in {newer.name}, "
        "which repeats the rest.",
        "They were counted. If they have since been deleted or rejected, remove this file.",
        older.name,
        caveat=Caveat.COUNTED_TWICE,
    )


def _say_which_won(newer: Table, older: Table, kept: Array, dropped: Array, issue_log: IssueLog) -> None:
    agree, compared = _agreement(newer, older, kept, dropped)
    differ = (agree < compared) | (_texts(newer, VERDICT)[kept] != _texts(older, VERDICT)[dropped])
    if newer is not older and differ.any() and not _exported(newer) > _exported(older) > ():
        issue_log.warn(
            f"this file and {older.name} differ about {plural(int(differ.sum()), 'respondent')}, "
            "and this one was taken as the newer.",
            "If it is not, put the export date (2026-03-06) in each file's name.",
            newer.name,
        )


def _within(table: Table, issue_log: IssueLog) -> Iterator[_Copies]:
    """An id met twice in one file is one person only if the rows agree as well."""
    ids = table.raw["id"].cat.codes.to_numpy()
    suspects = np.flatnonzero((np.bincount(ids)[ids] > 1) & table.counted)
    suspects = suspects[_texts(table, "id")[suspects] != ""] if len(suspects) else suspects
    if not len(suspects):
        return
    who = ("id", "site", "sex", "age", "enumerator", "cluster", EVENT, INSTANCE)
    person = pd.DataFrame({name: table.raw[name].cat.codes.to_numpy()[suspects] for name in who if name in table.raw})
    earlier = pd.Series(suspects).groupby([person[name] for name in person]).shift().dropna()
    later, earlier = suspects[earlier.index], earlier.to_numpy(int)
    agree, compared = _agreement(table, table, later, earlier)
    telling = (compared >= _TELLING) & (agree >= 0.9 * compared)
    mostly_unique = len(suspects) <= 0.4 * len(ids)
    # A few answers prove nothing, unless repeated ids are rare and their rows always agree.
    same = telling | (mostly_unique and bool((agree == compared).all()))
    yield _Copies(table, earlier[same], copy_of(table.name, table.rows[later[same]]))
    if mostly_unique:
        problem = "the same id as row " + table.rows[earlier[~same]].astype(str).astype(object) + ", with other answers"
        issue_log.rows(table.name, table.rows[later[~same]], problem, "flagged and kept", table.header("id"))


def _agreement(one: Table, other: Table, these: Array, those: Array) -> tuple[Array, Array]:
    agree, compared = np.zeros((2, len(these)), int)
    for name in one.answers.keys() & other.answers.keys():
        mine, theirs = one.answers[name][these], other.answers[name][those]
        compared += (mine >= 0) | (theirs >= 0)
        agree += (mine == theirs) & (mine >= 0)
    return agree, compared


class _Rows:
    """What a table's rows are compared by, worked out once however many other tables there are."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.live = table.kept
        self.who = {
            name: np.array([key(cell) for cell in text.cat.categories.tolist()], object)[text.cat.codes.to_numpy()]
            for name in ("site", "sex", "enumerator", "cluster", EVENT, INSTANCE, "age")
            if name in table.raw and len(text := table.text(name))
        }
        self.label = next((name for name in ("id", STAMP) if name in table.raw), None)
        ids = pd.Series(self.live, _texts(table, self.label or "")[self.live]).drop("", errors="ignore")
        # A Google form has no id. Its time, which two people can share, counts along with their answers.
        self.ids = ids[~ids.index.duplicated(keep="last")] if self.label == "id" else ids
        self.shares = {
            name: pd.Series(answers[self.live]).value_counts(normalize=True) for name, answers in table.answers.items()
        }


def _between(newer: _Rows, older: _Rows, still_counted: Array, issue_log: IssueLog) -> Iterator[_Copies]:
    one, other = newer.table, older.table
    if (one.layout.sheet.tab, one.layout.sheet.digest()) == (other.layout.sheet.tab, other.layout.sheet.digest()):
        yield _Copies(other, older.live, copy_of(one.name, other.rows[older.live]))
        return
    if newer.label and newer.label == older.label:
        pairs = newer.ids.to_frame("new").join(older.ids.to_frame("old"), how="inner")
        these, those = pairs["new"].to_numpy(), pairs["old"].to_numpy()
        if len(these) > len(older.live) / 2 and not one.answers.keys() & other.answers.keys():
            cause = f"it and {one.name} seem to hold different questions for the same people."
            raise InputError(other.name, cause, "Join them into one table, with one row a respondent.")
    else:
        shorter = min(len(newer.live), len(older.live))
        these, those = newer.live[:shorter], older.live[:shorter]
    agree, compared = _agreement(one, other, these, those)
    same_person = np.ones(len(these), bool)
    for name in newer.who.keys() & older.who.keys():
        same_person &= newer.who[name][these] == older.who[name][those]
    exact = same_person & (agree == compared)
    alike = exact | (same_person & (compared >= _TELLING) & (agree >= _NEARLY_ALL * compared))
    if not alike.any():
        return
    # How likely so many rows are to agree by chance, were the two files of different people.
    shared = newer.shares.keys() & older.shares.keys()
    by_chance = math.prod(min(float((newer.shares[name] * older.shares[name]).sum()), 1) for name in shared)
    beyond_chance = exact.mean() > by_chance and len(these) * _divergence(exact.mean(), by_chance) > -math.log(_CHANCE)
    beyond_chance |= bool((alike & (compared >= _TELLING)).mean() >= 0.5)
    if newer.label == older.label == STAMP:
        same = exact
    elif newer.label == older.label == "id":
        same = np.full(len(these), beyond_chance and alike.mean() >= 0.5) & (same_person | (alike.mean() > 0.8))
    else:
        same = np.full(len(these), beyond_chance and exact.mean() >= 0.9 and alike.all() and len(these) >= 5)
        if same.all() and len(newer.live) != len(older.live):
            problem = (
                f"its first {len(these):,} rows are those of {one.name}, but no id shows them to be the same people."
            )
            issue_log.warn(
                problem,
                "Both were counted. If one file is an older download, remove it.",
                other.name,
                caveat=Caveat.COUNTED_TWICE,
            )
            return
    same &= still_counted[those]
    yield _Copies(other, those[same], copy_of(one.name, one.rows[these[same]]))
    _say_which_won(one, other, these[same], those[same], issue_log)
    if newer.label and newer.label == older.label:
        _say_what_has_gone(one, other, these[same], those[same], issue_log)


def _divergence(seen: float, expected: float) -> float:
    """Chernoff's exponent: n trials reach the share `seen` with a chance below exp(-n times this)."""
    pairs = ((seen, expected), (1 - seen, 1 - expected))
    return sum(a * math.log(a / max(b, 1e-300)) for a, b in pairs if a > 0)
