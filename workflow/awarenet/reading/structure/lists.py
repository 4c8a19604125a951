"""Find the lists that belong to households, and choose which of them are the members and which the nets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from awarenet.caveats import Caveat
from awarenet.errors import InputError
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.structure.asking import what_does_it_hold
from awarenet.reading.structure.keys import (
    MOSTLY,
    Link,
    by_the_household_key,
    by_the_stated_key,
    by_the_tools_key,
    one_to_many,
    one_to_one,
)
from awarenet.reading.structure.kinds import has_fields_of_a_net, kind_of_list
from awarenet.reading.structure.profile import Pair, Profile
from awarenet.reading.structure.repeats import agreement
from awarenet.settings import Holds, file_setting

LISTS = (Holds.MEMBERS, Holds.NETS)
_MOST_COMPARED = 30


@dataclass(frozen=True)
class HouseholdList:
    """A table with several rows for each household.

    Attributes:
        links: Its links to the tables that could hold its households, with the most likely first.
        holds: None if nothing shows what it lists.
    """

    links: Sequence[Link]
    holds: Holds | None
    evidence: str

    @property
    def table(self) -> Profile:
        return self.links[0].table

    @property
    def parent(self) -> Profile:
        return self.links[0].parent

    @property
    def own_questions(self) -> frozenset[str]:
        """A question that the households' table has too is the household's, except that on net use."""
        return self.table.questions - (self.parent.questions - {"net_use"})


def as_list(table: Profile, tables: Sequence[Profile], awareness: Sequence[str]) -> HouseholdList | None:
    """Return None unless the table belongs to the households of another."""
    if table.stated and table.stated not in LISTS:
        return None
    parents = [
        each for each in tables if each is not table and not each.is_repeat_group and _may_be_parent(each, table)
    ]
    links = [link for parent in parents if (link := _link(table, parent, awareness))]
    if len(links) > 1:  # Ranking reads whole columns, so it is done only if there is a choice.
        links = [link for link in links if not link.parent_is_a_roster] or links
        links.sort(key=_likelihood, reverse=True)
    return HouseholdList(links, *kind_of_list(links[0])) if links else None


def _may_be_parent(parent: Profile, table: Profile) -> bool:
    """One table of members, without a table of households, may still have a list of nets beside it."""
    return _lists_nets(table) if parent.stated is Holds.MEMBERS else not _lists_nets(parent)


def _lists_nets(table: Profile) -> bool:
    return table.stated is Holds.NETS or (not table.stated and has_fields_of_a_net(table))


def _link(table: Profile, parent: Profile, awareness: Sequence[str]) -> Link | None:
    if table.is_repeat_group and not table.stated_key:
        return by_the_tools_key(table, parent)
    pair = Pair.of(table, parent)
    if _lists_nets(table) and not table.stated:
        # It is a list even if no household has more than one net.
        link = by_the_stated_key(pair) or one_to_many(pair) or by_the_household_key(pair) or one_to_one(pair)
        return link if link and link.share_linked else None
    if table.stated or (parent.stated is Holds.HOUSEHOLDS and not pair.is_same_form):
        return by_the_stated_key(pair) or one_to_many(pair) or by_the_household_key(pair)
    return _link_by_evidence(pair, awareness)


def _link_by_evidence(pair: Pair, awareness: Sequence[str]) -> Link | None:
    table, parent = pair.first, pair.second
    if pair.is_same_form and not pair.reversed.only_in_second:
        return None
    # Two tables that both ask about net use or awareness are parts of one survey of people.
    only_parent_counts_nets = parent.has("nets") and not table.has("nets")
    if table.questions & parent.questions & {"net_use", *awareness} and not only_parent_counts_nets:
        return None
    link = one_to_many(pair)
    return link if link and not _is_another_teams(pair, link) else None


def _is_another_teams(pair: Pair, link: Link) -> bool:
    """A team's serial numbers may restart in each village. Its rows then ask the same, and have other answers."""
    table, parent = pair.first, pair.second
    asks_the_same = table.questions == parent.questions if table.questions else pair.is_same_form
    if not asks_the_same:
        return False
    columns = [i for i in pair.shared if i not in link.columns][:_MOST_COMPARED]
    pair.load(columns)
    return not agreement(pair, columns, *link.matching_rows).is_close


def _likelihood(link: Link) -> tuple[float, bool, float]:
    """Rank a link by the share of rows that it links. If several link most rows, the closest file name wins."""
    closeness = SequenceMatcher(None, link.table.layout.sheet.file, link.parent.layout.sheet.file).ratio()
    return min(link.share_linked, MOSTLY), link.parent.is_wanted, closeness


def chosen_lists(lists: Mapping[Profile, HouseholdList], is_drafting: bool, issue_log: IssueLog) -> list[HouseholdList]:
    """Return the lists to read, with the members first, and log why each other list is left out."""
    useful = []
    for each in lists.values():
        if each.parent in lists:
            _leave_out(each, f"a list within the list {each.parent.name}", issue_log)
        elif is_drafting or each.table.stated or each.own_questions or each.holds is Holds.NETS:
            useful.append(each)
        else:
            why = f"a list of {each.holds or 'other things'} that adds no question to {each.parent.name}"
            issue_log.skip(each.table.name, why, len(each.table.rows))
    nets = [each for each in useful if each.holds is Holds.NETS]
    candidates = [each for each in useful if each.holds is Holds.MEMBERS]
    unknown = [each for each in useful if each.holds is None]
    members = _one_list_of_members(candidates) if candidates else _assumed_members(unknown, is_drafting, issue_log)
    for each in useful:
        if each.table not in [chosen.table for chosen in [*members, *nets]]:
            _leave_out(each, "a second list, beside that of the members", issue_log)
    return [*members, *nets]


def _one_list_of_members(candidates: Sequence[HouseholdList]) -> list[HouseholdList]:
    """It is the list that asks about net use, or else the longest, and it may be spread over several files."""
    if len(candidates) == 1:
        return list(candidates)
    stated = [each for each in candidates if each.table.stated]
    if not stated and (asking := [each for each in candidates if each.table.has("net_use")]):
        return asking
    best = max(stated or candidates, key=lambda each: (len(each.own_questions), len(each.table.rows)))
    return [each for each in candidates if each.table.stated or _are_parts_of_one_list(each, best)]


def _are_parts_of_one_list(one: HouseholdList, other: HouseholdList) -> bool:
    shared, every = one.own_questions & other.own_questions, one.own_questions | other.own_questions
    return len(shared) >= len(every) / 2 > 0 or Pair.of(one.table, other.table).is_same_form


def _assumed_members(unknown: Sequence[HouseholdList], is_drafting: bool, issue_log: IssueLog) -> list[HouseholdList]:
    """The only list that a questionnaire has questions for is read as the members, with a warning."""
    for each in unknown:
        evidence = f"it has several rows for each row of {each.parent.name}, and nothing shows what they are"
        if is_drafting or not _are_parts_of_one_list(each, unknown[0]):
            raise what_does_it_hold(each.table, evidence, LISTS)
        hint = (
            f"They were counted as members. To confirm that, write {file_setting(each.table.name, 'holds: members')} "
        )
        hint += "in survey.yaml. If they are nets, write holds: nets."
        issue_log.warn(f"{evidence}.", hint, each.table.name, caveat=Caveat.MISREAD)
    return [HouseholdList(each.links, Holds.MEMBERS, "as an assumption") for each in unknown]


def _leave_out(each: HouseholdList, why: str, issue_log: IssueLog) -> None:
    issue_log.skip(each.table.name, why, len(each.table.rows))
    problem = "only one list of members can be read, so this one was left out."
    line = file_setting(each.table.name, "holds: more_questions, key: [___, ___]")
    hint = (
        f"If it has more questions for some members, name the columns that identify a member in survey.yaml: {line}. "
    )
    hint += "To read it in place of the other list, write holds: members. If it lists nets, write holds: nets."
    issue_log.warn(problem, hint, each.table.name, caveat=Caveat.LEFT_OUT)


def check_stated_list_has_households(table: Profile, others: Sequence[Profile]) -> None:
    """A list that the user names must be linked, unless no other table could hold its households."""
    if parent := next((each for each in others if each.stated not in LISTS), None):
        cause = f"survey.yaml says that it holds {table.stated}, and no key was found that ties it to {parent.name}."
        raise InputError(table.name, cause, "Name the household's column as `key`, beside `holds`, for both tables.")
