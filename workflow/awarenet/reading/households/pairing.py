"""Find the tables that list members, and the table of households that each belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

import pandas as pd

from awarenet.caveats import Caveat
from awarenet.errors import InputError
from awarenet.questionnaire.vocabulary import OF_A_PERSON
from awarenet.reading.files.sheet import Sheet, recode
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.sheet_layout import Layout, layout_without_questions
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import HOUSEHOLD, LINK
from awarenet.text import key, spelling

NOT_A_ROSTER = "a repeat group that adds no question to its parent table"
_NO_PARENT = "a repeat group whose main table, with its key, is not here"
_MOSTLY = 0.8


@dataclass(frozen=True)
class _Link:
    """Two tables, and the columns of each that hold a household's key."""

    members: Layout
    households: Layout
    members_columns: list[int]
    households_columns: list[int]


def with_rosters(
    layouts: Sequence[Layout], others: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog
) -> list[Layout]:
    """Households first. `others` are the sheets without a question, which may still be the table of households."""
    if len(layouts) + len(others) < 2 and not any(layout.tool.parent_keys for layout in layouts):
        return list(layouts)
    bare = [layout_without_questions(sheet, config.matcher, config.named_for(sheet)) for sheet in others]
    possible = [layout for layout in [*layouts, *bare] if not layout.tool.parent_keys]
    links = {layout: found for layout in layouts if (found := _links(layout, possible, config, issue_log))}
    # A list whose own parent is a list, as of tests within members, is not the members'.
    nested = [layout for layout, found in links.items() if found[0].households in links]
    rosters = _one_repeat_group(list(links), nested, config, issue_log)
    heads = [layout for layout in layouts if layout in possible and layout not in links]
    for roster in rosters:
        _give_key(roster, links[roster][0].members_columns, config)
        # A tool's repeat table has one parent. A plain list may cover the households of several files.
        for link in links[roster][:1] if roster.tool.parent_keys else links[roster]:
            if link.members_columns == links[roster][0].members_columns and link.households not in links:
                _give_key(link.households, link.households_columns, config)
                issue_log.take_back_skip(link.households.sheet.name)
                heads += [link.households] * (link.households not in heads)
    if not rosters:
        _warn_of_unlinked(possible, issue_log)
    return [*heads, *(replace(roster, parent=links[roster][0].households) for roster in rosters)]


def _warn_of_unlinked(layouts: Sequence[Layout], issue_log: IssueLog) -> None:
    counting = [layout for layout in layouts if HeaderIndex(layout.headers).find(["nets"])]
    people = [layout for layout in layouts if "net_use" in layout.matches.columns and layout not in counting]
    households = [layout for layout in counting if "net_use" not in layout.matches.columns]
    if people and households:
        issue_log.warn(
            f"no key was found that ties it to {people[0].sheet.name}.",
            "If that lists these households' members, name the key's header in each, as in "
            "columns: {household: [code, parent_code]} in survey.yaml.",
            households[0].sheet.name,
            caveat=Caveat.LEFT_OUT,
        )


def _give_key(layout: Layout, columns: list[int], config: ReaderConfig) -> None:
    layout.matches.add(LINK, columns, BY_NAME)
    config.matcher.add_household_fields(layout.headers, layout.matches, config.named_for(layout.sheet))


def _links(members: Layout, possible: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> list[_Link]:
    """To each table that could hold its households, the likeliest first."""
    others = [other for other in possible if other is not members]
    candidates = [other for other in others if _adds_questions(members, other, config)]
    link = _by_the_tools_key if members.tool.parent_keys else _by_a_shared_key
    links = list(filter(None, (link(members, other) for other in candidates)))
    if members.tool.parent_keys and not links:
        has_parent = any(_by_the_tools_key(members, other) for other in others)
        issue_log.skip(members.sheet.name, NOT_A_ROSTER if has_parent else _NO_PARENT)
        if not has_parent:
            issue_log.warn(
                f"this was left out, as {_NO_PARENT}.",
                "Add the whole download.",
                members.sheet.name,
                caveat=Caveat.LEFT_OUT,
            )
    return sorted(links, key=_likelihood, reverse=True) if len(links) > 1 else links


def _questions(layout: Layout, config: ReaderConfig) -> set[str]:
    return config.questions.keys() & layout.matches.columns.keys()


def _adds_questions(members: Layout, households: Layout, config: ReaderConfig) -> bool:
    """Tables that share a question on use are parts of one survey of people, unless just one of them counts nets."""
    own, theirs = _questions(members, config), _questions(households, config)
    are_alike = bool({"net_use", *config.questionnaire.awareness} & own & theirs) and "nets" not in theirs - own
    return bool((own - theirs) | (own & {"net_use"})) and (bool(members.tool.parent_keys) or not are_alike)


def _likelihood(link: _Link) -> tuple[float, float]:
    """Of several downloads that place its members, a list belongs to the one whose file is named most like its own."""
    own, theirs = _keys(link.members, link.members_columns), _keys(link.households, link.households_columns)
    placed = pd.MultiIndex.from_frame(own).isin(pd.MultiIndex.from_frame(theirs)).sum() / max(len(own), 1)
    return min(placed, _MOSTLY), SequenceMatcher(None, link.members.sheet.file, link.households.sheet.file).ratio()


def _by_the_tools_key(members: Layout, households: Layout) -> _Link | None:
    for own_header, their_header in members.tool.parent_keys.items():
        own, theirs = members.rows.column_of(own_header), households.rows.column_of(their_header)
        if own is not None and theirs is not None and any(row[own].strip() for row in members.first_rows):
            return _Link(members, households, [own], [theirs])
    return None


def _by_a_shared_key(members: Layout, households: Layout) -> _Link | None:
    own, theirs = (each.matches.columns.get(HOUSEHOLD) for each in (members, households))
    if own and theirs and _are_plainly_members(members, households):
        if len(own) != len(theirs):
            lacking, other = (members, households) if len(own) < len(theirs) else (households, members)
            cause = f"it lacks a column of the household's key that {other.sheet.name} has."
            raise InputError(lacking.sheet.name, cause, "Add it, or correct 'columns: household' in survey.yaml.")
        return _Link(members, households, own, theirs)  # which spares a pass over what may be a very large file
    if own and theirs and _are_plainly_members(households, members):
        return None
    index = HeaderIndex(households.headers)
    shared = [([i], index.find([texts[0]])[:1]) for i, texts in enumerate(members.headers[:30]) if key(texts[0])]
    for own_columns, their_columns in [(own, theirs or households.matches.columns.get("id")), *shared]:
        if own_columns and their_columns and _is_key(_keys(members, own_columns), _keys(households, their_columns)):
            return _Link(members, households, own_columns, their_columns)
    return None


def _are_plainly_members(members: Layout, households: Layout) -> bool:
    """One table asks about a person, and the other only counts a household's nets."""
    own, theirs = members.matches.columns, households.matches.columns
    return not OF_A_PERSON.isdisjoint(own) and "nets" in theirs and OF_A_PERSON.isdisjoint(theirs)


def _keys(layout: Layout, columns: list[int]) -> pd.DataFrame:
    cells = layout.sheet.load(columns).iloc[layout.rows.first_data :]
    keys = pd.DataFrame({i: recode(cells[column], spelling).astype(object) for i, column in enumerate(columns)})
    return keys[(keys != "").all(axis=1)]


def _is_key(members: pd.DataFrame, households: pd.DataFrame) -> bool:
    """It tells the households apart, and recurs among the members, nearly all of whom it places."""
    if members.shape[1] != households.shape[1] or len(households) < 2 or not len(members):
        return False
    own, theirs = pd.MultiIndex.from_frame(members), pd.MultiIndex.from_frame(households)
    return bool(
        theirs.duplicated().mean() < 1 - _MOSTLY
        and own.duplicated().mean() > 0.1
        and own.isin(theirs).mean() >= _MOSTLY
    )


def _one_repeat_group(
    lists: list[Layout], nested: list[Layout], config: ReaderConfig, issue_log: IssueLog
) -> list[Layout]:
    """A form may also repeat over nets or tested children. The members are those asked about use, or asked most."""
    asked = {layout: set() if layout in nested else _questions(layout, config) for layout in lists}
    most = max(asked.values(), key=lambda questions: ("net_use" in questions, len(questions)), default=set())
    telling = most & {"net_use"} or most
    for layout in (layout for layout in lists if telling.isdisjoint(asked[layout])):
        issue_log.skip(layout.sheet.name, "a second repeat group")
        hint = "Put its columns beside the members' own."
        issue_log.warn(
            "only one list of members can be read, so this one was left out.",
            hint,
            layout.sheet.name,
            caveat=Caveat.LEFT_OUT,
        )
    return [layout for layout in lists if not telling.isdisjoint(asked[layout])]
