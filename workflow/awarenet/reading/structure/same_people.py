"""Decide whether two tables are about the same people, and if so whether one is a copy or adds questions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np
import pandas as pd

from awarenet.questionnaire.vocabulary import DESIGN, USUAL_GROUPS
from awarenet.reading.roles import AREA, EVENT, HOUSEHOLD, IDENTIFIERS, KEEP, PLACE, STAMP, TOOL
from awarenet.reading.structure.keys import Link, one_to_one
from awarenet.reading.structure.profile import Pair, Profile
from awarenet.reading.structure.repeats import Agreement, Overlap, agreement, overlap
from awarenet.text import number

_MOST_COLUMNS = 40  # No more of the shared columns are compared.
_LEAST_OVERLAP = 0.2  # Fewer repeated rows than this get a warning, and no validation error.
_OF_THE_INTERVIEW = ("date", "start", "end", "duration", "enumerator")
_TELLING_APART = (*IDENTIFIERS, HOUSEHOLD, "site", "zone", "region", "cluster", "stratum", PLACE, EVENT)


class Verdict(Enum):
    COPY = auto()  # The table adds nothing to the other.
    MORE_QUESTIONS = auto()
    UNDECIDED = auto()
    SUSPECT = auto()  # The table is read as more respondents, with a warning.


@dataclass(frozen=True)
class Finding:
    """What `table` is to `main`. Without a `link`, more questions are joined by the order of the rows."""

    verdict: Verdict
    table: Profile
    main: Profile
    evidence: str
    link: Link | None = None
    is_proven: bool = True  # It is false if only serial numbers pair the rows.

    @property
    def reversed(self) -> "Finding":
        evidence = self.evidence.replace(self.main.name, self.table.name)
        return replace(self, table=self.main, main=self.table, evidence=evidence, link=self.link and self.link.reversed)


def compare(first: Profile, second: Profile, are_lists: bool) -> Finding | None:
    """Return None for tables of different people, and for those whose copies are found row by row, by their ids.

    With `are_lists`, both tables list what belongs to households.
    """
    pair = Pair.of(first, second)
    if first.is_repeat_group and second.is_repeat_group:
        return _of_two_repeat_groups(pair)
    if not pair.shared or _are_downloads_of_one_form(pair):
        return None
    pair.load(list(pair.shared)[:_MOST_COLUMNS])
    if not len(first.rows) or not len(second.rows):
        return None
    pair = max(pair, pair.reversed, key=_extent)
    if _is_a_pivot_table(pair):
        header = pair.second.layout.header(0)
        return Finding(Verdict.COPY, pair.second, pair.first, f"it sums up {pair.first.name} by '{header}'")
    could_be_filtered = are_lists and pair.is_same_workbook and not pair.only_in_second
    if could_be_filtered and overlap(pair, list(pair.shared)[:_MOST_COLUMNS]).is_whole:
        return Finding(Verdict.COPY, pair.second, pair.first, f"its rows repeat those of {pair.first.name}")
    link = one_to_one(pair.reversed)
    columns = _answer_columns(pair, link)
    if link:
        in_second, in_first = link.matching_rows
        agreed = agreement(pair, columns, in_first, in_second)
        if agreed.is_beyond_chance or (agreed.is_close and not pair.is_same_form):
            return _by_key(pair, link, agreed)
        if not columns and not pair.is_same_form:
            return _by_key_alone(pair, link, agreed)
    return _without_key(pair, columns)


def _are_downloads_of_one_form(pair: Pair) -> bool:
    tool = pair.first.layout.tool
    if tool is not pair.second.layout.tool or not tool.keys:
        return False
    return len(pair.shared) >= max(len(pair.first.by_header), len(pair.second.by_header)) / 2


def _of_two_repeat_groups(pair: Pair) -> Finding | None:
    """A form may go through the members twice. Both groups then have as many rows as each other in every household."""
    parent_keys = (pair.first.layout.rows.column_of(header) for header in pair.first.layout.tool.parent_keys)
    key = next((i for i in parent_keys if i in pair.shared), None)
    if key is None or not pair.only_in_second or not pair.reversed.only_in_second:
        return None
    own, other = pair.first.values(key), pair.second.values(pair.shared[key])
    if not np.array_equal(own.texts, other.texts) or len(set(own.counts.values())) < 2:
        return None
    evidence = f"it has as many rows as {pair.first.name} in every household"
    return Finding(Verdict.MORE_QUESTIONS, pair.second, pair.first, evidence)


def _extent(pair: Pair) -> tuple[int, int]:
    """The main table is the longer of two of one form, and otherwise the wider."""
    rows, columns = len(pair.first.rows), len(pair.first.by_header)
    return (rows, columns) if pair.is_same_form else (columns, rows)


def _is_a_pivot_table(pair: Pair) -> bool:
    """Whether the second table has a row for each answer to a question or two of the first, and otherwise figures."""
    main, table = pair.first, pair.second
    # A column of figures may be headed "No", which is also a usual header for ids.
    labels = {i: j for i, j in pair.shared.items() if j < 2 and j not in table.columns_of([*IDENTIFIERS, HOUSEHOLD])}
    figures = [j for j in table.by_header.values() if j not in labels.values()][:_MOST_COLUMNS]
    if not labels or not figures or min(figures) < max(labels.values()) or len(table.rows) > len(main.rows) / 2:
        return False
    if table.columns_of([*table.questions, *DESIGN, *USUAL_GROUPS]).intersection(figures):
        return False
    table.load(figures)
    are_figures = all(number(cell.rstrip("% ")) is not None for j in figures for cell in table.values(j).counts)
    is_one_row_each = _share_unique(table, labels.values()) >= 0.9 and _share_unique(main, labels) < 0.5
    return are_figures and is_one_row_each and not pair.is_same_form


def _share_unique(table: Profile, columns: Iterable[int]) -> float:
    return 1 - float(pd.DataFrame({i: table.values(i).codes for i in columns}).duplicated().mean())


def _answer_columns(pair: Pair, link: Link | None) -> list[int]:
    """The shared columns that describe a person. Serial numbers and the details of an interview do not."""
    first = pair.first
    roles = [*IDENTIFIERS, HOUSEHOLD, *_OF_THE_INTERVIEW]
    roles += [role for role in first.layout.matches.columns if role.startswith(TOOL) and role != PLACE]
    others = first.columns_of(roles) | set(link.parent_columns if link else [])
    columns = [i for i in list(pair.shared)[:_MOST_COLUMNS] if i not in others]
    return [i for i in columns if not first.values(i).is_serial]


def _by_key(pair: Pair, link: Link, agreed: Agreement) -> Finding | None:
    if pair.is_same_form and _shared_id(pair) and (not pair.is_same_workbook or link.share_linked < 1):
        return None
    evidence = f"its rows are those of {pair.first.name}, by {link.header}"
    return _by_what_it_adds(pair, evidence, agreed.is_exact and link.share_linked == 1, link, can_be_joined=True)


def _by_key_alone(pair: Pair, link: Link, agreed: Agreement) -> Finding | None:
    """Serial numbers that run on to different ends may be those of two teams, each with its own form."""
    both = (link, link.reversed)
    are_serial = len(link.columns) == 1 and all(_counts_from_one(each) for each in both)
    if are_serial and (len(link.keys) != len(link.parent_keys) or _could_be_translated(pair)):
        evidence = f"it and {pair.first.name} have other questions, and only their serial numbers in common"
        return Finding(Verdict.UNDECIDED, pair.second, pair.first, evidence, link)
    finding = _by_key(pair, link, agreed)
    return finding and replace(finding, is_proven=not are_serial)


def _could_be_translated(pair: Pair) -> bool:
    """Whether the tables have as many columns as each other, most of them with as many different answers."""
    own, theirs = (list(table.by_header.values())[:_MOST_COLUMNS] for table in (pair.first, pair.second))
    if len(own) != len(theirs):
        return False
    pair.first.load(own)
    pair.second.load(theirs)
    counts = (
        (len(pair.first.values(i).counts), len(pair.second.values(j).counts)) for i, j in zip(own, theirs, strict=True)
    )
    return sum(abs(one - other) <= 0.2 * max(one, other) for one, other in counts) >= 0.8 * len(own)


def _counts_from_one(link: Link) -> bool:
    return set(link.keys) == {str(number) for number in range(1, len(link.keys) + 1)}


def _shared_id(pair: Pair) -> str | None:
    """The first role of an identifier that both tables have."""
    roles = (*IDENTIFIERS, HOUSEHOLD, STAMP)
    return next((role for role in roles if pair.first.has(role) and pair.second.has(role)), None)


def _without_key(pair: Pair, columns: list[int]) -> Finding | None:
    main, table = pair.first, pair.second
    in_order = np.arange(min(len(main.rows), len(table.rows)))
    agreed, found = agreement(pair, columns, in_order, in_order), overlap(pair, columns)
    if not agreed.is_beyond_chance and not found.is_beyond_chance:
        return _if_it_could_be_a_working_sheet(pair, found)
    is_whole = found.is_whole or (agreed.is_exact and agreed.is_beyond_chance and len(table.rows) <= len(main.rows))
    evidence = f"its rows repeat those of {main.name}"
    if not agreed.is_beyond_chance and found.share < 1:
        repeated = round(found.share * len(table.rows))
        evidence = f"{repeated:,} of its {len(table.rows):,} rows repeat rows of {main.name}"
    if pair.is_same_form and _will_be_found_row_by_row(pair, columns, agreed, found):
        return None
    if pair.is_same_form and not pair.is_same_workbook and _are_told_apart(pair):
        return Finding(Verdict.SUSPECT, table, main, evidence) if is_whole else None
    if not agreed.is_beyond_chance and found.share < _LEAST_OVERLAP:
        return Finding(Verdict.SUSPECT, table, main, evidence)
    can_be_joined = len(main.rows) == len(table.rows) and agreed.is_beyond_chance
    return _by_what_it_adds(pair, evidence, is_whole, None, can_be_joined)


def _will_be_found_row_by_row(pair: Pair, columns: list[int], agreed: Agreement, found: Overlap) -> bool:
    """The search for duplicates finds a file that was saved twice, and rows that have kept their ids.

    Within a workbook it is trusted only with sheets that overlap in part, since another sheet may be a cleaned copy.
    """
    role = _shared_id(pair)
    if role is None:
        is_identical = len(pair.first.rows) == len(pair.second.rows) and found.is_whole and agreed.is_exact
        return is_identical and not pair.is_same_workbook and not pair.reversed.only_in_second
    overlaps_in_part = found.share < 1 and not agreed.is_close and not one_to_one(pair)
    return (overlaps_in_part or not pair.is_same_workbook) and _share_ids(pair, role, columns)


def _are_told_apart(pair: Pair) -> bool:
    """Whether the two files have different ids, places or rounds."""
    selectors = [role for role in pair.first.layout.matches.columns if role.startswith((KEEP, AREA))]
    columns = pair.first.columns_of([*_TELLING_APART, *selectors]) & pair.shared.keys()
    values = ((pair.first.values(i), pair.second.values(pair.shared[i])) for i in columns)
    return any(own.counts and other.counts and not other.share_found_in(own) for own, other in values)


def _share_ids(pair: Pair, role: str, columns: list[int]) -> bool:
    """Whether the repeated rows have kept their ids, so that they will be found row by row."""
    own, theirs = (each.layout.matches.columns[role] for each in (pair.second, pair.first))
    if role in (HOUSEHOLD, STAMP) or len(own) != len(theirs):
        return True
    link = Link(pair.second, pair.first, own, theirs)
    in_second, in_first = link.matching_rows
    are_unique = not link.parent_is_a_roster  # The ids of a table that pools several villages may restart.
    return are_unique and bool(len(in_second)) and agreement(pair, columns, in_first, in_second).is_close


def _if_it_could_be_a_working_sheet(pair: Pair, found: Overlap) -> Finding | None:
    """A few columns of short answers fit within a larger table by chance, so they prove nothing either way."""
    main, table = pair.first, pair.second
    if len(pair.shared) > len(main.by_header) / 2 or table.questions - main.questions:
        return None
    if pair.is_same_workbook and table.is_wanted and _lists_each_answer_once(pair):
        return Finding(Verdict.UNDECIDED, table, main, f"it seems to list the possible answers of {main.name}")
    if not found.is_whole or (table.has(*IDENTIFIERS) and _are_told_apart(pair)):
        return None
    evidence = f"it has a few columns of {main.name}, and each of its rows occurs there"
    is_likely = found.is_suggestive or pair.is_same_workbook or len(table.rows) == len(main.rows)
    return Finding(Verdict.UNDECIDED if is_likely else Verdict.SUSPECT, table, main, evidence)


def _lists_each_answer_once(pair: Pair) -> bool:
    """A codebook has columns of different lengths, in which no answer recurs."""
    counts = [pair.second.values(j).counts for j in list(pair.shared.values())[:_MOST_COLUMNS]]
    without_repeats = [each for each in counts if len(each) > 1 and len(each) == sum(each.values())]
    return len(without_repeats) > len(counts) / 2 and len(set(map(len, without_repeats))) > 1


def _by_what_it_adds(pair: Pair, evidence: str, is_whole: bool, link: Link | None, can_be_joined: bool) -> Finding:
    """Judge a table of the same people. With `is_whole`, the main table has all its rows and values."""
    main, table = pair.first, pair.second
    is_edited = pair.is_same_form and not is_whole
    if pair.only_in_second and pair.reversed.only_in_second and can_be_joined and not is_edited:
        finding = Finding(Verdict.MORE_QUESTIONS, table, main, evidence, link)
        return finding.reversed if link and len(link.keys) > len(link.parent_keys) else finding
    adds_something = table.questions - main.questions or (table.has(*DESIGN) and not main.has(*DESIGN))
    has_other_people = link is not None and link.share_linked < 1
    if is_edited or adds_something or has_other_people or not (is_whole or can_be_joined):
        return Finding(Verdict.UNDECIDED, table, main, evidence, link)
    return Finding(Verdict.COPY, table, main, evidence)
