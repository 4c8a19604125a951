"""Find the key that two tables share, and whether it links one row to one row, or one row to many."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.vocabulary import DESIGN, OF_A_PERSON, USUAL_GROUPS
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.roles import HOUSEHOLD, IDENTIFIERS
from awarenet.reading.structure.profile import Pair, Profile
from awarenet.text import words

MOSTLY = 0.8  # A key must be unique in this share of its own table's rows, and must link this share of the other's.
LARGEST_HOUSEHOLD = 15  # A key with more rows than this on average is more likely a village's.
_SINGLE_COLUMNS, _PARTS = 30, 5  # So many of the first shared columns are tried as a key, and as its parts.
_LEAST_ROWS = 20  # In a smaller table, a column such as age may be unique by chance.
_ID_WORD = re.compile(r"\w*id|\w*key|code|no|num|number|numero|serial|index|hh\w*|household\w*|menage|ln|line")


@dataclass(frozen=True, eq=False)
class Link:
    """A table, the table that it belongs to, and the columns of each that hold the key."""

    table: Profile
    parent: Profile
    columns: list[int]
    parent_columns: list[int]

    @cached_property
    def keys(self) -> pd.Series:
        return _keys(self.table, self.columns)

    @cached_property
    def parent_keys(self) -> pd.Series:
        return _keys(self.parent, self.parent_columns)

    @cached_property
    def share_linked(self) -> float:
        return float(self.keys.isin(self.parent_keys).mean()) if len(self.keys) else 0

    @cached_property
    def matching_rows(self) -> tuple[Array, Array]:
        """The positions of the table's rows that have a row in the parent, and the positions of those rows."""
        parents = self.parent_keys.drop_duplicates()
        found = pd.Index(parents).get_indexer(pd.Index(self.keys))
        return self.keys.index.to_numpy()[found >= 0], parents.index.to_numpy()[found[found >= 0]]

    @property
    def header(self) -> str:
        headers = (self.table.layout.short_header(i) for i in self.columns)
        return " and ".join(f"'{header}'" if header else "the first column" for header in headers)

    @property
    def reversed(self) -> "Link":
        return Link(self.parent, self.table, self.parent_columns, self.columns)

    @property
    def is_named_as_a_key(self) -> bool:
        """Whether the settings or the headers say that it is a key."""
        table = self.table
        if table.stated_key or self.parent.stated_key or table.columns_of([HOUSEHOLD, *IDENTIFIERS]) & {*self.columns}:
            return True
        last_words = words(table.layout.short_header(self.columns[-1]))
        return not last_words or (len(last_words) <= 3 and any(map(_ID_WORD.fullmatch, last_words)))

    @property
    def parent_is_a_roster(self) -> bool:
        """Whether the parent has a row for each member, and so repeats the key."""
        return not self.table.is_repeat_group and _share_repeated(self.parent_keys) >= 1 - MOSTLY

    @property
    def is_one_to_many(self) -> bool:
        if len(self.parent_keys) < 2 or not len(self.keys) or _share_repeated(self.parent_keys) >= 1 - MOSTLY:
            return False
        # The parent may be one of several files of households, and then links only some of the rows.
        is_linked = self.share_linked >= MOSTLY or (self.is_named_as_a_key and self.reversed.share_linked >= MOSTLY)
        return _share_repeated(self.keys) > 0.1 and is_linked

    @property
    def is_one_to_one(self) -> bool:
        if min(len(self.keys), len(self.parent_keys)) < (2 if self.is_named_as_a_key else _LEAST_ROWS):
            return False
        if max(_share_repeated(self.keys), _share_repeated(self.parent_keys)) > 0.1:
            return False
        return max(self.share_linked, self.reversed.share_linked) >= MOSTLY


def _keys(profile: Profile, columns: Sequence[int]) -> pd.Series:
    """The key of each row that has a whole one, by the row's position."""
    profile.load(columns)
    parts = [profile.values(i).texts for i in columns]
    is_whole = np.all([part != "" for part in parts], axis=0)
    return pd.Series(reduce(lambda left, right: left + " / " + right, parts), dtype=object)[is_whole]


def _share_repeated(keys: pd.Series) -> float:
    return float(keys.duplicated().mean()) if len(keys) else 0


def by_the_tools_key(table: Profile, parent: Profile) -> Link | None:
    """Link a repeat group to its main table."""
    for own_header, their_header in table.layout.tool.parent_keys.items():
        own, theirs = table.layout.rows.column_of(own_header), parent.layout.rows.column_of(their_header)
        if own is not None and theirs is not None and any(row[own].strip() for row in table.layout.first_rows):
            return Link(table, parent, [own], [theirs])
    return None


def by_the_stated_key(pair: Pair) -> Link | None:
    """Link the first table to the second by the setting `key`, which either of them may have."""
    own, theirs = pair.first.stated_key, pair.second.stated_key
    if not own and not theirs:
        return None
    own = own or _counterpart(pair.reversed, theirs)
    theirs = theirs or _counterpart(pair, own)
    return Link(pair.first, pair.second, own, theirs) if len(own) == len(theirs) else None


def _counterpart(pair: Pair, columns: Sequence[int]) -> list[int]:
    if all(i in pair.shared for i in columns):
        return [pair.shared[i] for i in columns]
    matched = pair.second.layout.matches.columns
    return next((matched[role] for role in (HOUSEHOLD, *IDENTIFIERS) if role in matched), [])


def by_the_household_key(pair: Pair) -> Link | None:
    """Link the first table to the second by the columns that were matched as the household's key."""
    own = pair.first.layout.matches.columns.get(HOUSEHOLD)
    matched = pair.second.layout.matches.columns
    theirs = matched.get(HOUSEHOLD) or matched.get("id")
    if not own or not theirs:
        return None
    if len(own) != len(theirs):  # One of two DHS recodes may lack hhid, and still have the rest of the key.
        own = [i for i in own if pair.shared.get(i) in theirs]
        theirs = [pair.shared[i] for i in own]
    return Link(pair.first, pair.second, own, theirs) if own else None


def are_plainly_members(table: Profile, households: Profile) -> bool:
    """Whether the first table asks about a person, while the second counts nets and asks nothing about a person."""
    has_keys = table.has(HOUSEHOLD) and households.has(HOUSEHOLD)
    return has_keys and table.has(*OF_A_PERSON) and households.has("nets") and not households.has(*OF_A_PERSON)


def one_to_many(pair: Pair) -> Link | None:
    """Find a key by which each row of the second table has several rows in the first."""
    table, parent = pair.first, pair.second
    if are_plainly_members(parent, table):
        return None
    if are_plainly_members(table, parent) and (link := by_the_household_key(pair)):
        # A key that the user or the questionnaire gives is trusted, so a very large file need not be read for it.
        if parent.layout.matches.how[HOUSEHOLD] != BY_NAME or _share_repeated(link.parent_keys) < 1 - MOSTLY:
            return link
        return next((each for each in _possible_links(pair) if each.is_one_to_many), link)
    return next((link for link in _possible_links(pair) if link.is_one_to_many and _is_of_households(link)), None)


def one_to_one(pair: Pair) -> Link | None:
    """Find a key by which each row of the first table has one row in the second."""
    return next((link for link in _possible_links(pair) if link.is_one_to_one and not _is_an_answer(link)), None)


def _possible_links(pair: Pair) -> Iterator[Link]:
    """Try the stated key, the household's key, each early column that both tables have, and then several together."""
    if stated := by_the_stated_key(pair):
        yield stated
        return
    household = by_the_household_key(pair)
    early = list(dict.fromkeys([*sorted(pair.first.columns_of(IDENTIFIERS) & pair.shared.keys()), *pair.shared]))
    early = early[:_SINGLE_COLUMNS]
    pair.load(early)
    if household:
        yield household
    keys: list[Sequence[int]] = [[i] for i in early]
    if pair.only_in_second or pair.reversed.only_in_second:
        keys += [parts for count in (2, 3) for parts in combinations(early[:_PARTS], count)]
    for columns in keys:
        if _could_be_unique(pair.second, [pair.shared[i] for i in columns]):
            yield Link(pair.first, pair.second, list(columns), [pair.shared[i] for i in columns])


def _could_be_unique(profile: Profile, columns: Sequence[int]) -> bool:
    counts = [profile.values(i).counts for i in columns]
    combinations_possible = np.prod([float(len(each)) for each in counts])
    return bool(combinations_possible > MOSTLY * min(sum(each.values()) for each in counts))


def _is_an_answer(link: Link) -> bool:
    """Columns such as age and sex may happen to tell the rows apart, but they are no key."""
    if link.is_named_as_a_key:
        return False
    return len(link.columns) > 1 or link.columns[0] in link.table.columns_of([*FIELDS, *USUAL_GROUPS])


def _is_of_households(link: Link) -> bool:
    """A pivot table or a list of villages also has one row for many, and must not be taken for the households."""
    parent = link.parent
    if link.is_named_as_a_key or (parent.has(*DESIGN) and not link.table.has(*DESIGN)):
        return True
    if _is_an_answer(link) or len(link.keys) > LARGEST_HOUSEHOLD * link.keys.nunique():
        return False
    stay_together = (link.keys == link.keys.shift()).sum() > link.keys.duplicated().sum() / 2
    return bool(stay_together or parent.columns_of(parent.questions) - {*link.parent_columns})
