"""Find the respondents that two files share, where no key of a collection tool links their rows."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.duplicates import (
    ENOUGH_ANSWERS,
    NEARLY_ALL,
    Copies,
    agreement,
    comparable_texts,
    copy_of,
    say_what_has_gone,
    say_which_won,
)
from awarenet.reading.roles import EVENT, INSTANCE, STAMP
from awarenet.reading.structure.repeats import divergence
from awarenet.reading.table import Table
from awarenet.text import key

_CHANCE = 1e-4


class FileRows:
    """What a table's rows are compared by. It is worked out once, however many other tables there are."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.live = table.kept
        self.who = {
            name: np.array([key(cell) for cell in text.cat.categories.tolist()], object)[text.cat.codes.to_numpy()]
            for name in ("site", "sex", "enumerator", "cluster", EVENT, INSTANCE, "age")
            if name in table.layout.matches.columns and len(text := table.text(name))
        }
        self.label = next((name for name in ("id", STAMP) if name in table.raw), None)
        ids = pd.Series(self.live, comparable_texts(table, self.label or "")[self.live]).drop("", errors="ignore")
        # A Google form has no id, so its time is used. Two people can share a time, so their answers must agree too.
        self.ids = ids[~ids.index.duplicated(keep="last")] if self.label == "id" else ids
        self.shares = {
            name: pd.Series(answers[self.live]).value_counts(normalize=True) for name, answers in table.answers.items()
        }


class _Pairs:
    """Each row of the newer file beside the row of the older file that could be its copy."""

    def __init__(self, newer: FileRows, older: FileRows) -> None:
        self.newer, self.older = newer, older
        self.paired_by = newer.label if newer.label == older.label else None  # None pairs them in order.
        if self.paired_by:
            joined = newer.ids.to_frame("new").join(older.ids.to_frame("old"), how="inner")
            self.these, self.those = joined["new"].to_numpy(), joined["old"].to_numpy()
        else:
            shorter = min(len(newer.live), len(older.live))
            self.these, self.those = newer.live[:shorter], older.live[:shorter]
        agree, compared = agreement(newer.table, older.table, self.these, self.those)
        self.has_enough_answers = compared >= ENOUGH_ANSWERS
        self.same_person = np.ones(len(self.these), bool)
        for name in newer.who.keys() & older.who.keys():
            self.same_person &= newer.who[name][self.these] == older.who[name][self.those]
        self.exact = self.same_person & (agree == compared)
        self.alike = self.exact | (self.same_person & self.has_enough_answers & (agree >= NEARLY_ALL * compared))

    def are_copies(self) -> Array:
        count, exact, alike = len(self.these), self.exact, self.alike
        if self.paired_by == STAMP:
            return np.asarray(exact)
        if self.paired_by == "id":
            files_overlap = self._agree_beyond_chance() and alike.mean() >= 0.5
            return np.asarray(np.full(count, files_overlap) & (self.same_person | (alike.mean() > 0.8)))
        return np.full(count, self._agree_beyond_chance() and exact.mean() >= 0.9 and alike.all() and count >= 5)

    def _agree_beyond_chance(self) -> bool:
        """Whether more rows agree than is likely if the two files were of different people."""
        if (self.alike & self.has_enough_answers).mean() >= 0.5:
            return True
        newer, older, seen = self.newer.shares, self.older.shares, self.exact.mean()
        by_chance = math.prod(min(float((newer[name] * older[name]).sum()), 1) for name in newer.keys() & older.keys())
        return bool(seen > by_chance and len(self.these) * divergence(seen, by_chance) > -math.log(_CHANCE))


def copies_between(newer: FileRows, older: FileRows, still_counted: Array, issue_log: IssueLog) -> Iterator[Copies]:
    one, other = newer.table, older.table
    if (one.layout.sheet.tab, one.layout.sheet.digest()) == (other.layout.sheet.tab, other.layout.sheet.digest()):
        yield Copies(other, older.live, copy_of(one.name, other.rows[older.live]))
        return
    pairs = _Pairs(newer, older)
    if not pairs.alike.any():
        return
    same = pairs.are_copies()
    if not pairs.paired_by and same.all() and len(newer.live) != len(older.live):
        issue_log.warn(
            f"its first {len(same):,} rows are those of {one.name}, but no id shows them to be the same people.",
            "Both were counted. If one file is an older download, remove it.",
            other.name,
            caveat=Caveat.COUNTED_TWICE,
        )
        return
    same = same & still_counted[pairs.those]
    kept, dropped = pairs.these[same], pairs.those[same]
    yield Copies(other, dropped, copy_of(one.name, one.rows[kept]))
    say_which_won(one, other, kept, dropped, issue_log)
    if pairs.paired_by:
        say_what_has_gone(one, other, kept, dropped, issue_log)
