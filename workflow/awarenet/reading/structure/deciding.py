"""The one step that decides what each table holds.

It goes by `holds` in survey.yaml, and otherwise by evidence. Where the evidence does not decide, it asks.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from awarenet.caveats import Caveat
from awarenet.questionnaire.vocabulary import COUNTS, OF_A_PERSON
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import HOUSEHOLD, LINK, SECOND_LINK
from awarenet.reading.structure.asking import what_does_it_hold
from awarenet.reading.structure.keys import Link
from awarenet.reading.structure.kinds import may_list_nets
from awarenet.reading.structure.lists import (
    LISTS,
    HouseholdList,
    as_list,
    check_stated_list_has_households,
    chosen_lists,
)
from awarenet.reading.structure.merging import ListFinder, Merger
from awarenet.reading.structure.nets import as_households_and_members, is_only_of_nets, with_implied_households
from awarenet.reading.structure.profile import Pair, Profile
from awarenet.reading.structure.unrelated import (
    check_nobody_is_passed_over,
    check_none_is_as_long,
    check_they_are_one_survey,
    warn_of_unlinked_counts,
)
from awarenet.settings import Holds, file_setting

_SUMMARY_TAB = re.compile(r"\b(summar|frequenc|pivot|totals?\b|means\b|medians|stat(istic)?s|r[eé]sum)", re.IGNORECASE)
_NO_PARENT = "a repeat group whose main table, with its key, is not here"
_STATED = "survey.yaml says so"


def decide_tables(
    layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog, is_drafting: bool = False
) -> list[Layout]:
    """Return the tables to read, each with what it holds: respondents or households, then members, then nets.

    A table is read if it has a question, or belongs to one that has. While drafting, the questions are not yet known,
    so the largest table is read, with those that belong to it.
    """
    tables = _without_summaries([_profile(layout, config) for layout in layouts], issue_log)
    if is_drafting:
        _want_the_largest(tables)
    find_list = partial(as_list, awareness=config.questionnaire.awareness)
    tables = Merger(config, find_list, is_drafting, issue_log).merged(tables)
    lists = _lists_among(tables, find_list, is_drafting)
    chosen = chosen_lists(lists, is_drafting, issue_log)
    parents = {link.parent for each in chosen for link in _links_in_use(each) if link.parent not in lists}
    mains = _main_tables([table for table in tables if table not in lists], parents, config, is_drafting, issue_log)
    if mains and not chosen and all(is_only_of_nets(table, config) for table in mains):
        return with_implied_households(mains, config)
    for each in chosen:
        _give_keys(each, parents, config)
    with_lists = {link.parent for each in lists.values() if each.holds for link in each.links}
    return _with_roles(mains, chosen, with_lists, config, issue_log)


def _lists_among(tables: Sequence[Profile], find_list: ListFinder, is_drafting: bool) -> dict[Profile, HouseholdList]:
    """A draft takes the lists that are wanted, and also the other lists of the same households."""
    candidates = (table for table in tables if table.is_wanted or is_drafting)
    lists = {table: found for table in candidates if (found := find_list(table, tables))}
    if not is_drafting:
        return lists
    for each in lists.values():
        each.parent.is_wanted |= each.table.is_wanted
    return {table: each for table, each in lists.items() if each.parent.is_wanted}


def _main_tables(
    tables: Sequence[Profile], parents: set[Profile], config: ReaderConfig, is_drafting: bool, issue_log: IssueLog
) -> list[Profile]:
    """Of the tables that are not lists, choose those of respondents or households, and account for the rest."""
    mains = [each for each in tables if each in parents or _stands_alone(each, tables, config, is_drafting, issue_log)]
    unused = [table for table in tables if table not in mains]
    check_they_are_one_survey(mains, parents)
    if is_drafting:
        check_none_is_as_long(unused, mains)
    else:
        check_nobody_is_passed_over(unused, mains, config, issue_log)
    if not is_drafting and not parents:
        warn_of_unlinked_counts(unused, mains, issue_log)
    for table in mains:
        issue_log.take_back_skip(table.name)
    return mains


def _with_roles(
    mains: Sequence[Profile],
    chosen: Sequence[HouseholdList],
    with_lists: set[Profile],
    config: ReaderConfig,
    issue_log: IssueLog,
) -> list[Layout]:
    """`with_lists` has the tables that some list belongs to, whether or not that list is read."""
    with_members = {link.parent for each in chosen if each.holds is Holds.MEMBERS for link in _links_in_use(each)}
    households = {table: _as_main(table, table in with_members, table in with_lists, config) for table in mains}
    rosters = []
    for link in (link for each in chosen if each.holds is Holds.NETS for link in _links_in_use(each)):
        if link.parent_is_a_roster and link.parent not in with_members:
            with_members.add(link.parent)
            households[link.parent], roster = as_households_and_members(link.parent, link.parent_columns)
            rosters.append(roster)
    return [*households.values(), *rosters, *(_as_list(each, households[each.parent], issue_log) for each in chosen)]


def _profile(layout: Layout, config: ReaderConfig) -> Profile:
    settings = config.settings.for_file(*layout.sheet.names)
    is_wanted = bool(settings.holds) or not config.questions.keys().isdisjoint(layout.matches.columns)
    return Profile(layout, settings, config.questions, is_wanted)


def _without_summaries(tables: list[Profile], issue_log: IssueLog) -> list[Profile]:
    """Skip a sheet with a name such as Summary if its workbook has a longer one. It holds figures, not respondents."""
    kept = []
    for table in tables:
        sheet = table.layout.sheet
        is_named_so = not table.stated and _SUMMARY_TAB.search(sheet.tab)
        neighbours = (each for each in tables if each.layout.sheet.file == sheet.file)
        if not is_named_so or not any(len(each.rows) > len(table.rows) for each in neighbours):
            kept.append(table)
            continue
        issue_log.skip(table.name, "a summary, by its name", len(table.rows))
        if table.is_wanted:
            hint = "If it holds respondents, give it holds: respondents under `files` in survey.yaml."
            issue_log.warn("this sheet was taken for a summary.", hint, table.name, caveat=Caveat.LEFT_OUT)
    return kept


def _want_the_largest(tables: Sequence[Profile]) -> None:
    if len(tables) < 2:
        for table in tables:
            table.is_wanted = True
        return
    largest = max(tables, key=lambda table: (not table.is_repeat_group, len(table.rows) * len(table.by_header)))
    for table in tables:
        shares_most_columns = len(Pair.of(largest, table).shared) > len(table.by_header) / 2
        table.is_wanted |= table is largest or shares_most_columns or table.is_repeat_group


def _links_in_use(each: HouseholdList) -> list[Link]:
    """A list may cover the households of several files, unless its key is a row number that restarts in each."""
    best = each.links[0]
    is_by_row_number = each.table.is_repeat_group and best.parent.values(best.parent_columns[0]).counts.get("1")
    return [best] if is_by_row_number else [link for link in each.links if link.columns == best.columns]


def _stands_alone(
    table: Profile, tables: Sequence[Profile], config: ReaderConfig, is_drafting: bool, issue_log: IssueLog
) -> bool:
    """Whether a table that has no parent is read, as a table of respondents or households."""
    if table.is_wanted and table.is_repeat_group and not table.stated:
        issue_log.skip(table.name, _NO_PARENT)
        problem = f"this table was left out, since it is {_NO_PARENT}."
        issue_log.warn(problem, "Add the whole download.", table.name, caveat=Caveat.LEFT_OUT)
        return False
    if table.is_wanted and not table.stated and not is_only_of_nets(table, config) and may_list_nets(table):
        evidence = "it has several rows for each household, and seems to describe nets"
        if is_drafting:
            raise what_does_it_hold(table, evidence, (Holds.NETS, Holds.MEMBERS, Holds.RESPONDENTS))
        hint = f"Its rows were counted as people. If they are nets, write {file_setting(table.name, 'holds: nets')}."
        issue_log.warn(f"{evidence}.", hint, table.name, caveat=Caveat.MISREAD)
    if table.stated in LISTS:
        check_stated_list_has_households(table, [each for each in tables if each.is_wanted])
    return table.is_wanted


def _give_keys(each: HouseholdList, parents: set[Profile], config: ReaderConfig) -> None:
    """Record the household's key in a list and in its tables of households."""
    _give_key(each.table, each.links[0].columns, LINK, config)
    for link in _links_in_use(each):
        if link.parent in parents:
            _give_key(link.parent, link.parent_columns, _role_of_key(link), config)


def _role_of_key(link: Link) -> str:
    """The members and the nets may be linked to their households by different columns."""
    known = link.parent.layout.matches.columns.get(LINK, link.parent_columns)
    return LINK if known == link.parent_columns else SECOND_LINK


def _give_key(table: Profile, columns: list[int], role: str, config: ReaderConfig) -> None:
    layout = table.layout
    layout.matches.add(role, columns, BY_NAME if role == LINK else _STATED)
    config.matcher.add_household_fields(layout.headers, layout.matches, config.named_for(layout.sheet))


def _as_main(table: Profile, has_members: bool, has_a_list: bool, config: ReaderConfig) -> Layout:
    layout = table.layout
    if table.stated:
        if table.stated is not Holds.RESPONDENTS:
            config.matcher.add_household_fields(layout.headers, layout.matches, config.named_for(layout.sheet))
        if table.stated_key:
            role = HOUSEHOLD if table.stated in LISTS else "id"
            layout.matches.remove(role)
            layout.matches.add(role, table.stated_key, "survey.yaml")
        return replace(layout, holds=Holds.HOUSEHOLDS if has_members else table.stated, evidence=_STATED)
    is_about_people = table.has(*OF_A_PERSON, "sex", "age", *config.questionnaire.awareness)
    if has_members or (has_a_list and not is_about_people):
        return replace(layout, holds=Holds.HOUSEHOLDS, evidence="another table lists what belongs to each of its rows")
    if table.has(*COUNTS) and not table.has("net_use", "stayed"):
        return replace(layout, holds=Holds.HOUSEHOLDS, evidence="each row has a household's counts")
    return layout


def _as_list(each: HouseholdList, parent: Layout, issue_log: IssueLog) -> Layout:
    link = each.links[0]
    issue_log.take_back_skip(each.table.name)
    evidence = f"{each.evidence}; it is tied by {link.header} to {link.parent.name}"
    holds = each.holds or Holds.MEMBERS
    return replace(each.table.layout, holds=holds, evidence=evidence, parent=parent, parent_key=_role_of_key(link))
