"""Link each member or net to a row of the households' table. If a household is set aside, they go with it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural, some
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.vocabulary import BLANK, UNREADABLE
from awarenet.reading.decisions import FaultyCells, UndecidedError
from awarenet.reading.files.sheet import recode
from awarenet.reading.households.copies import (
    warn_of_lists_entered_twice,
    without_repeated_members,
    without_those_listed,
)
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.duplicates import A_DUPLICATE, newest_first
from awarenet.reading.roles import LINK, TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import spelling

_DID_NOT_STAY = "not known to have stayed last night"
# Any large survey has this share of unknown answers to `stayed`. They cause no warning, but issues.csv lists each.
_FEW_UNKNOWN = 0.01
_NAME_THE_KEY = "If the key has several columns, name them in survey.yaml: columns: {household: [village, number]}."


@dataclass(frozen=True)
class Roster:
    """A list of members or of nets.

    `household` gives the position of each member's household among the rows of all the households' tables together.
    It is negative for a member without a household.
    """

    table: Table
    household: Array

    def following(self, households: Sequence[Table]) -> "Roster":
        """Set aside the members whose household has been set aside."""
        reasons = _reasons(households)[self.household]
        gone = (self.household >= 0) & (reasons != "")
        return replace(self, table=self.table.setting_aside(gone, "its household: " + reasons))


def _reasons(households: Sequence[Table]) -> Array:
    return np.concatenate([table.reason for table in households])


def linked(members: Sequence[Table], households: Sequence[Table], issue_log: IssueLog) -> list[Roster]:
    """Link each list to its households, and set aside the members or nets that must not be counted."""
    parents = [_parent_of(table, households) for table in members]
    rosters: dict[Table, Roster] = {}
    for table in newest_first(members):
        parent = parents[members.index(table)]
        if table.layout.is_derived:
            position = _starts(households)[households.index(parent)] + np.searchsorted(parent.rows, table.rows)
            rosters[table] = Roster(table, position).following(households)
            continue
        without_a_list = [each for each in households if table.layout.parent_key in each.raw and each not in parents]
        household = _households_of(table, [parent, *without_a_list], households)
        _warn_of_orphans(table, household, parent, issue_log)
        placed = table.setting_aside(household < 0, f"a {_noun(table)} with no household")
        placed = without_repeated_members(Roster(placed, household).following(households).table, household)
        # A household may have one list of campaign nets and another of bought nets, each with its own questions.
        versions = [each for each in rosters.values() if not table.lists_nets or _ask_the_same(each.table, table)]
        for newer in versions:
            placed = without_those_listed(placed, household, newer.table, newer.household, issue_log)
        if not table.lists_nets:
            warn_of_lists_entered_twice(placed, parent, issue_log)
        rosters[table] = Roster(only_those_who_stayed(placed, issue_log), household)
    return [rosters[table] for table in members]


def _noun(table: Table) -> str:
    return "net" if table.lists_nets else "member"


def _ask_the_same(one: Table, other: Table) -> bool:
    own, theirs = ({texts[0] for texts in table.layout.headers} for table in (one, other))
    return len(own & theirs) > 0.75 * len(own | theirs)


def _starts(households: Sequence[Table]) -> Array:
    return np.cumsum([0, *(len(table.rows) for table in households)])


def _parent_of(members: Table, households: Sequence[Table]) -> Table:
    parent = next((table for table in households if table.layout.sheet is members.layout.parent_sheet), None)
    if parent is None:
        cause = f"it lists {_noun(members)}s, and the table of their households has no rows."
        raise InputError(members.name, cause, "Download the whole survey again.")
    return parent


def _households_of(members: Table, candidates: Sequence[Table], households: Sequence[Table]) -> Array:
    """Find each member's household, searching the candidate tables in order.

    Households may be spread over several files. If the row found is a duplicate, the search goes on to later tables.
    """
    starts = _starts(households)
    found, is_open = np.full(len(members.rows), -1), np.ones(len(members.rows), bool)
    for table in candidates:
        positions = _positions(members, table)
        placed = is_open & (positions >= 0)
        found[placed] = starts[households.index(table)] + positions[placed]
        is_copy = np.array([reason.startswith(A_DUPLICATE) for reason in table.reason])
        is_open &= ~placed | is_copy[positions]
    return found


def _warn_of_orphans(members: Table, household: Array, parent: Table, issue_log: IssueLog) -> None:
    orphans = members.rows[members.counted & (household < 0)]
    if len(orphans) and len(orphans) == len(members.kept):
        own, theirs = members.header(LINK), parent.header(members.layout.parent_key)
        cause = f"no {_noun(members)}'s key in '{own}' is among the households' keys in '{theirs}' of {parent.name}."
        raise InputError(members.name, cause, f"Check that both tables come from the same download. {_NAME_THE_KEY}")
    if len(orphans):
        problem = (
            f"{plural(len(orphans), _noun(members))} with no household in {parent.name} (rows {some(orphans, 6)})."
        )
        hint = "They count in no estimate. Check their household's key."
        issue_log.warn(problem, hint, members.name, caveat=Caveat.LEFT_OUT)


def _positions(members: Table, households: Table) -> Array:
    """Find the household row with each member's key, or -1. If a household was entered twice, take the counted row."""
    keys = recode(households.raw[members.layout.parent_key], spelling).to_numpy(object)
    rows = pd.DataFrame({"key": keys, "counted": households.counted}).query("key != ''")
    twice = rows[rows["counted"] & rows.duplicated(keep=False)]
    if len(twice):
        places = some(households.rows[twice.index[twice["key"] == twice["key"].iloc[0]]])
        cause = "these households have the same key and different answers, "
        cause += f"so their {_noun(members)}s cannot be told apart."
        hint = f"If one was entered by mistake, drop it in corrections.csv. {_NAME_THE_KEY}"
        cells = FaultyCells(households, members.layout.parent_key, twice.index.tolist())
        raise UndecidedError(f"{households.name}, rows {places}", cause, hint, cells=cells)
    rows = rows.sort_values("counted").drop_duplicates("key", keep="last")
    own = recode(members.raw[LINK], spelling)
    found = pd.Index(rows["key"]).get_indexer(own.cat.categories)
    return np.append(rows.index.to_numpy(), -1)[found][own.cat.codes.to_numpy()]


def only_those_who_stayed(table: Table, issue_log: IssueLog) -> Table:
    """Keep the de facto population, which is the people who stayed in the household last night."""
    if "stayed" not in table.answers or not (table.answers["stayed"] >= 0).any():
        return table
    has_answers = np.any([answers != BLANK for answers in table.answers.values()], axis=0)
    unknown = table.rows[table.counted & has_answers & (table.answers["stayed"] < 0)]
    if len(unknown) > _FEW_UNKNOWN * len(table.kept):
        issue_log.warn(
            f"{plural(len(unknown), 'row')} with no yes or no in '{table.header('stayed')}' (rows {some(unknown, 6)}).",
            f'They count in no estimate. If a blank has a meaning, give it: answers: {{stayed: {{"": {TO_FILL_IN}}}}}.',
            table.name,
            caveat=Caveat.LEFT_OUT,
        )
    return table.setting_aside(table.answers["stayed"] != YES_NO.names.index("yes"), _DID_NOT_STAY)


def with_unreadable_stays(table: Table) -> Table:
    """Restore the rows that were set aside for an invalid value of `stayed`, so that validation sees those values."""
    if "stayed" not in table.answers:
        return table
    unreadable = (table.answers["stayed"] == UNREADABLE) & (table.reason == _DID_NOT_STAY)
    return replace(table, reason=np.where(unreadable, "", table.reason))


def numbers_in_pool(rosters: Sequence[Roster], households: Sequence[Table]) -> Array:
    """For each counted member, give the position of their household among the counted households."""
    places = np.cumsum(_reasons(households) == "") - 1
    return places[_households_counted(rosters)]


def roster_sizes(rosters: Sequence[Roster], households: Sequence[Table]) -> Array:
    """Count the listed members for each row of the households' tables."""
    return np.bincount(_households_counted(rosters), minlength=sum(len(table.rows) for table in households))


def _households_counted(rosters: Sequence[Roster]) -> Array:
    if not rosters:
        return np.empty(0, int)
    return np.concatenate([roster.household[roster.table.kept] for roster in rosters])
