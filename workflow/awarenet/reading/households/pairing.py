"""Find the tables that list members, and the table of households that each belongs to."""

from collections.abc import Iterator, Mapping, Sequence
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
_MOSTLY = 0.8  # A key must be unique in this share of the households, and must link this share of the members.


@dataclass(frozen=True)
class _Link:
    """Two tables, and the columns of each that hold a household's key."""

    members: Layout
    households: Layout
    members_columns: list[int]
    households_columns: list[int]


# For each list of members, these are the links to its possible tables of households, with the most likely first.
_Links = Mapping[Layout, Sequence[_Link]]


def with_rosters(
    layouts: Sequence[Layout], others: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog
) -> list[Layout]:
    """Return the tables of households or respondents, followed by the lists of members (rosters) with their parents.

    `others` are the sheets without a recognised question. One of them may still be the table of households.
    """
    if len(layouts) + len(others) < 2 and not any(layout.tool.parent_keys for layout in layouts):
        return list(layouts)
    parents = _possible_parents(layouts, others, config)
    links = {layout: found for layout in layouts if (found := _links(layout, parents, config, issue_log))}
    rosters = _one_repeat_group(links, config, issue_log)
    if not rosters:
        _warn_of_unlinked(parents, issue_log)
    main_tables = [layout for layout in layouts if layout in parents and layout not in links]
    for roster in rosters:
        main_tables += _connect(roster, links, config, issue_log)
    with_parents = [replace(roster, parent=links[roster][0].households) for roster in rosters]
    return [*dict.fromkeys(main_tables), *with_parents]


def _possible_parents(layouts: Sequence[Layout], others: Sequence[Sheet], config: ReaderConfig) -> list[Layout]:
    """Any table may be the table of households, unless its tool marks it as a repeat group."""
    without_questions = [layout_without_questions(sheet, config.matcher, config.named_for(sheet)) for sheet in others]
    return [layout for layout in [*layouts, *without_questions] if not layout.tool.parent_keys]


def _connect(roster: Layout, links: _Links, config: ReaderConfig, issue_log: IssueLog) -> list[Layout]:
    """Record the household key in a list of members and in its tables of households, and return those tables."""
    best = links[roster][0]
    _give_key(roster, best.members_columns, config)
    # A tool's repeat table has one parent. A plain list may cover the households of several files.
    candidates = [best] if roster.tool.parent_keys else links[roster]
    households = []
    for link in candidates:
        if link.members_columns == best.members_columns and link.households not in links:
            _give_key(link.households, link.households_columns, config)
            issue_log.take_back_skip(link.households.sheet.name)
            households.append(link.households)
    return households


def _warn_of_unlinked(layouts: Sequence[Layout], issue_log: IssueLog) -> None:
    with_nets = [layout for layout in layouts if HeaderIndex(layout.headers).find(["nets"])]
    people = [layout for layout in layouts if "net_use" in layout.matches.columns and layout not in with_nets]
    households = [layout for layout in with_nets if "net_use" not in layout.matches.columns]
    if people and households:
        issue_log.warn(
            f"no key was found that ties it to {people[0].sheet.name}.",
            "If that table lists the members of these households, name the key's header in each table, as in "
            "columns: {household: [code, parent_code]} in survey.yaml.",
            households[0].sheet.name,
            caveat=Caveat.LEFT_OUT,
        )


def _give_key(layout: Layout, columns: list[int], config: ReaderConfig) -> None:
    layout.matches.add(LINK, columns, BY_NAME)
    config.matcher.add_household_fields(layout.headers, layout.matches, config.named_for(layout.sheet))


def _links(members: Layout, parents: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> list[_Link]:
    """Link a table to each table that could hold its households, with the most likely first."""
    others = [other for other in parents if other is not members]
    candidates = [other for other in others if _adds_questions(members, other, config)]
    find_link = _by_the_tools_key if members.tool.parent_keys else _by_a_shared_key
    links = [link for other in candidates if (link := find_link(members, other))]
    if members.tool.parent_keys and not links:
        _skip_repeat_group(members, others, issue_log)
    # Ranking reads whole columns, so it is done only if there is a choice.
    return sorted(links, key=_likelihood, reverse=True) if len(links) > 1 else links


def _skip_repeat_group(group: Layout, others: Sequence[Layout], issue_log: IssueLog) -> None:
    if any(_by_the_tools_key(group, other) for other in others):
        issue_log.skip(group.sheet.name, NOT_A_ROSTER)
        return
    issue_log.skip(group.sheet.name, _NO_PARENT)
    problem = f"this table was left out, since it is {_NO_PARENT}."
    issue_log.warn(problem, "Add the whole download.", group.sheet.name, caveat=Caveat.LEFT_OUT)


def _questions(layout: Layout, config: ReaderConfig) -> set[str]:
    return config.questions.keys() & layout.matches.columns.keys()


def _adds_questions(members: Layout, households: Layout, config: ReaderConfig) -> bool:
    """Whether the first table asks what a list of members would add to the second.

    Two tables that share a question on net use or awareness are parts of one survey of people. The exceptions are
    that only the second counts nets, or that the first is a tool's repeat group.
    """
    own, theirs = _questions(members, config), _questions(households, config)
    if own <= theirs and "net_use" not in own:
        return False
    only_households_count_nets = "nets" in theirs and "nets" not in own
    if members.tool.parent_keys or only_households_count_nets:
        return True
    return (own & theirs).isdisjoint({"net_use", *config.questionnaire.awareness})


def _likelihood(link: _Link) -> tuple[float, float]:
    """Rank a link by the share of members that it links. If several link most members, the closest file name wins."""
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
    own, theirs = members.matches.columns.get(HOUSEHOLD), households.matches.columns.get(HOUSEHOLD)
    if own and theirs:
        # If the headers decide the matter, there is no need to read the keys of what may be a very large file.
        if _are_plainly_members(members, households):
            link = _Link(members, households, own, theirs)
            _check_key_lengths(link)
            return link
        if _are_plainly_members(households, members):
            return None
    for link in _possible_links(members, households):
        if _is_key(_keys(members, link.members_columns), _keys(households, link.households_columns)):
            return link
    return None


def _check_key_lengths(link: _Link) -> None:
    if len(link.members_columns) == len(link.households_columns):
        return
    lacking, other = link.members, link.households
    if len(link.members_columns) > len(link.households_columns):
        lacking, other = other, lacking
    cause = f"it lacks a column of the household's key that {other.sheet.name} has."
    raise InputError(lacking.sheet.name, cause, "Add it, or correct 'columns: household' in survey.yaml.")


def _possible_links(members: Layout, households: Layout) -> Iterator[_Link]:
    """Try the columns that were matched as the household's key, and then any early header that both tables have."""
    own = members.matches.columns.get(HOUSEHOLD)
    theirs = households.matches.columns.get(HOUSEHOLD) or households.matches.columns.get("id")
    if own and theirs:
        yield _Link(members, households, own, theirs)
    index = HeaderIndex(households.headers)
    for i, texts in enumerate(members.headers[:30]):
        if key(texts[0]) and (same_header := index.find([texts[0]])):
            yield _Link(members, households, [i], same_header[:1])


def _are_plainly_members(members: Layout, households: Layout) -> bool:
    """Whether the first table asks about a person, while the second counts nets and asks nothing about a person."""
    own, theirs = members.matches.columns, households.matches.columns
    return not OF_A_PERSON.isdisjoint(own) and "nets" in theirs and OF_A_PERSON.isdisjoint(theirs)


def _keys(layout: Layout, columns: list[int]) -> pd.DataFrame:
    cells = layout.sheet.load(columns).iloc[layout.rows.first_data :]
    keys = pd.DataFrame({i: recode(cells[column], spelling).astype(object) for i, column in enumerate(columns)})
    return keys[(keys != "").all(axis=1)]


def _is_key(members: pd.DataFrame, households: pd.DataFrame) -> bool:
    """A key is nearly unique among households, repeats among members, and links most members to a household."""
    if members.shape[1] != households.shape[1] or len(households) < 2 or not len(members):
        return False
    own, theirs = pd.MultiIndex.from_frame(members), pd.MultiIndex.from_frame(households)
    return bool(
        theirs.duplicated().mean() < 1 - _MOSTLY
        and own.duplicated().mean() > 0.1
        and own.isin(theirs).mean() >= _MOSTLY
    )


def _one_repeat_group(links: _Links, config: ReaderConfig, issue_log: IssueLog) -> list[Layout]:
    """Keep the lists of members, and skip a form's other repeat groups, such as those of nets or tested children.

    The members' group is the one that asks about net use, or else the one with the most questions. It may be in
    several files.
    """
    # A list whose parent is itself a list, such as tests within members, is never the list of members.
    asked = {layout: _questions(layout, config) for layout, found in links.items() if found[0].households not in links}
    if any("net_use" in questions for questions in asked.values()):
        defining = {"net_use"}
    else:
        defining = max(asked.values(), key=len, default=set())
    rosters = [layout for layout, questions in asked.items() if questions & defining]
    for layout in links:
        if layout not in rosters:
            issue_log.skip(layout.sheet.name, "a second repeat group")
            problem = "only one list of members can be read, so this one was left out."
            hint = "Move its columns into the table of members."
            issue_log.warn(problem, hint, layout.sheet.name, caveat=Caveat.LEFT_OUT)
    return rosters
