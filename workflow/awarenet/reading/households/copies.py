"""Count each member once. Twins can have identical rows, so equal answers alone never make a row a duplicate."""

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural, some
from awarenet.reading.files.sheet import recode
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.duplicates import A_DUPLICATE, copy_of
from awarenet.reading.roles import KEYS, LINK
from awarenet.reading.table import Table
from awarenet.text import spelling

_DESCRIBING = ("sex", "age")


def without_repeated_members(members: Table, household: Array) -> Table:
    """Set aside all but the last row of each member.

    A tool's key identifies one member. A team's own id does so only within a household, and if the answers agree too.
    """
    role = next((role for role in (KEYS[0], "id") if role in members.raw), None)
    if role is None:
        return members
    rows = pd.DataFrame({"household": household, "id": _spelt(members, role)})[members.counted]
    rows = rows[rows["id"] != ""]
    if role == "id":
        if not (rows.groupby("household")["id"].nunique() > 1).any():
            return members  # The id never varies within a household, so it identifies households and not members.
        rows["answers"] = _fingerprints(members, members)[rows.index]
    last = rows.index.to_series().groupby([rows[name] for name in rows]).transform("last")
    earlier = last[last != last.index]
    return members.setting_aside_at(earlier.index.to_numpy(), copy_of(members.name, members.rows[earlier.to_numpy()]))


def without_those_listed(
    members: Table, household: Array, newer: Table, newers_household: Array, issue_log: IssueLog
) -> Table:
    """Set aside the members of households that a newer list also has, because this list is an older download.

    If most of those households differ between the lists, they may list different people. That is a validation error.
    """
    listed = members.counted & np.isin(household, newers_household)
    if not listed.any():
        return members
    mine = pd.Series(_fingerprints(members, newer)).groupby(household).sum()
    theirs = pd.Series(_fingerprints(newer, members)).groupby(newers_household).sum()
    in_both = np.unique(household[listed])
    differing = int((mine[in_both] != theirs[in_both]).sum())
    problem = (
        f"this file and {newer.name} list the {members.layout.holds} of {plural(differing, 'household')} differently"
    )
    if differing > len(in_both) / 2:
        hint = "If they are different ones, join the two into one table. If one is a copy or out of date, skip it."
        raise InputError(members.name, f"{problem}.", hint)
    if differing:
        hint = f"If {newer.name} is the older file, remove it."
        issue_log.warn(f"{problem}, and the list in {newer.name} was used.", hint, members.name)
    return members.setting_aside(listed, f"{A_DUPLICATE}the household's {members.layout.holds} in {newer.name}")


def warn_of_lists_entered_twice(members: Table, households: Table, issue_log: IssueLog) -> None:
    """If a household was entered twice and each of its members' rows repeats, those rows are probably duplicates."""
    keys = pd.Series(_spelt(households, LINK))
    twice = keys[keys.duplicated()]
    if twice.empty:
        return
    rows = pd.DataFrame({"key": _spelt(members, LINK), "answers": _fingerprints(members, members)})
    rows = rows[members.counted & rows["key"].isin(twice)]
    doubled = rows.index[rows.duplicated(keep=False).groupby(rows["key"]).transform("all").to_numpy(bool)]
    if len(doubled):
        issue_log.warn(
            f"every member of {plural(rows['key'][doubled].nunique(), 'household')} entered twice is listed twice too "
            f"(rows {some(members.rows[doubled], 6)}), and was counted each time.",
            "If these are copies, drop them in corrections.csv, or name the column of members' numbers as id.",
            members.name,
            caveat=Caveat.COUNTED_TWICE,
        )


def _spelt(table: Table, role: str) -> Array:
    return recode(table.text(role), spelling).to_numpy(object)


def _fingerprints(table: Table, other: Table) -> Array:
    """Hash each row of `table`, using only the answers and attributes that `other` has too."""
    said = {name: table.answers[name] for name in sorted(table.answers.keys() & other.answers.keys())}
    said |= {name: _spelt(table, name) for name in _DESCRIBING if name in table.raw and name in other.raw}
    return pd.util.hash_pandas_object(pd.DataFrame({"": np.zeros(len(table.rows)), **said}), index=False).to_numpy()
