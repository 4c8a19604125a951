"""Tie each member to a row of the households' table, and let members go where their household goes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, plural, some
from awarenet.questionnaire.choices import YES_NO
from awarenet.reading.files.sheet import recode
from awarenet.reading.findings import Findings
from awarenet.reading.roles import LINK
from awarenet.reading.table import Table
from awarenet.text import spelling

_NO_HOUSEHOLD = "a member with no household"
_DID_NOT_STAY = "not known to have stayed last night"


@dataclass(frozen=True)
class Roster:
    table: Table
    parent: int  # its households' table
    household: Array  # each member's position in that table, and negative for none

    def following(self, households: Sequence[Table]) -> "Roster":
        parent = households[self.parent]
        gone = (self.household >= 0) & ~parent.counted[self.household]
        reasons = "its household: " + parent.reason[self.household]
        return replace(self, table=self.table.setting_aside(gone, reasons))


def linked(members: Sequence[Table], households: Sequence[Table], findings: Findings) -> list[Roster]:
    rosters: list[Roster] = []
    for table in members:
        parent = next(
            i for i, each in enumerate(households) if each.layout.sheet is getattr(table.layout.parent, "sheet", None)
        )
        household = _positions(table, households[parent])
        if len(orphans := table.rows[table.counted & (household < 0)]):
            problem = (
                f"{plural(len(orphans), 'member')} with no household in {households[parent].name} (rows "
                f"{some(orphans, 6)})."
            )
            findings.warn(problem, "They count in no estimate. Check their household's key.", table.name)
        table = table.setting_aside(household < 0, _NO_HOUSEHOLD)
        for earlier in (roster for roster in rosters if roster.parent == parent):
            listed = np.isin(household, earlier.household)
            table = table.setting_aside(listed, f"a duplicate of the household's members in {earlier.table.name}")
        rosters.append(Roster(table, parent, household).following(households))
    return rosters


def _positions(members: Table, households: Table) -> Array:
    """Of the row with each member's key. Where a household was entered twice, that is the copy which counts."""
    keys = recode(households.raw[LINK], spelling).to_numpy(object)
    rows = pd.DataFrame({"key": keys, "counted": households.counted}).query("key != ''")
    twice = rows[rows["counted"] & rows.duplicated(keep=False)]
    if len(twice):
        places = some(households.rows[twice.index[twice["key"] == twice["key"].iloc[0]]])
        cause = "these households have the same key and other answers, so their members cannot be told apart."
        mend = (
            "Drop one in corrections.csv, or name all the key's columns, as in columns: {household: [village, number]}."
        )
        raise InputError(f"{households.name}, rows {places}", cause, mend)
    rows = rows.sort_values("counted").drop_duplicates("key", keep="last")
    own = recode(members.raw[LINK], spelling)
    found = pd.Index(rows["key"]).get_indexer(own.cat.categories)
    return np.append(rows.index.to_numpy(), -1)[found][own.cat.codes.to_numpy()]


def only_those_who_stayed(table: Table) -> Table:
    """The people of a household are those who stayed in it last night."""
    if "stayed" not in table.answers or not (table.answers["stayed"] >= 0).any():
        return table
    return table.setting_aside(table.answers["stayed"] != YES_NO.names.index("yes"), _DID_NOT_STAY)


def numbers_in_pool(rosters: Sequence[Roster], households: Sequence[Table]) -> Array:
    """For each member who counts, the place of their household among those that count."""
    starts = np.cumsum([0, *(len(table.kept) for table in households)])
    places = [start + np.cumsum(table.counted) - 1 for start, table in zip(starts, households, strict=False)]
    return np.concatenate([np.arange(0), *(places[r.parent][r.household[r.table.kept]] for r in rosters)])


def roster_sizes(rosters: Sequence[Roster], households: Sequence[Table]) -> list[Array]:
    """For each row of each households' table, how many members are listed."""
    sizes = [np.zeros(len(table.rows), int) for table in households]
    for roster in rosters:
        sizes[roster.parent] += np.bincount(roster.household[roster.table.kept], minlength=len(sizes[roster.parent]))
    return sizes
