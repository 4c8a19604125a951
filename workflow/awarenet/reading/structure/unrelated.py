"""Judge the tables that no key ties together: they may be more respondents, or a part that must not be lost."""

from collections.abc import Sequence

from awarenet.caveats import Caveat
from awarenet.reading.decisions import UnconfirmedError
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import IDENTIFIERS
from awarenet.reading.structure.asking import what_does_it_hold
from awarenet.reading.structure.keys import Link
from awarenet.reading.structure.lists import LISTS
from awarenet.reading.structure.profile import Pair, Profile
from awarenet.settings import Holds, file_setting

_LONGEST_NOTE = 30


def check_they_are_one_survey(mains: Sequence[Profile], parents: set[Profile]) -> None:
    """Tables are stacked as more respondents only if they ask much the same, or if their ids show other people."""
    possible = (Holds.RESPONDENTS, Holds.MORE_QUESTIONS, *LISTS)
    asking = [table for table in mains if table.questions]
    widest = max(asking, key=lambda table: len(table.questions), default=None)
    for table in asking:
        if widest is None or _asks_much_the_same(table, widest) or _is_a_note(table) or _have_other_ids(table, widest):
            continue
        if table.stated and (widest.stated or table.stated is Holds.RESPONDENTS):
            continue
        asked, other = (widest, table) if table.stated or table in parents else (table, widest)
        if other.stated is not Holds.RESPONDENTS or not asked.stated:
            evidence = f"it asks other questions than {other.name}, and no key was found that ties the two together"
            raise what_does_it_hold(asked, evidence, possible)


def check_none_is_as_long(unused: Sequence[Profile], mains: Sequence[Profile]) -> None:
    """A draft must not leave out a table that could be the other half of one that was split by its columns."""
    for table in unused:
        if main := next((main for main in mains if len(main.rows) == len(table.rows) > 1), None):
            evidence = f"it has as many rows as {main.name}, and no key was found that ties the two together"
            raise what_does_it_hold(table, evidence, (Holds.RESPONDENTS, Holds.MORE_QUESTIONS))


def warn_of_unlinked_counts(unused: Sequence[Profile], mains: Sequence[Profile], issue_log: IssueLog) -> None:
    people = next((main for main in mains if main.has("net_use")), None)
    table = next((table for table in unused if "nets" in table.by_header), None)
    if people and table:
        line = file_setting(table.name, "holds: households, key: ___")
        hint = f"If that table lists the members of these households, name the key of each in survey.yaml: {line}"
        issue_log.warn(f"no key was found that ties it to {people.name}.", hint, table.name, caveat=Caveat.LEFT_OUT)


def _asks_much_the_same(table: Profile, widest: Profile) -> bool:
    """Half of a table that was split by its columns may repeat a few questions, but has others of its own."""
    shared = len(table.questions & widest.questions)
    if shared == len(table.questions):
        return True
    return shared >= len(table.questions) / 2 or (shared > 0 and Pair.of(table, widest).is_same_form)


def _is_a_note(table: Profile) -> bool:
    return not len(table.rows) or (len(table.by_header) == 1 and len(table.rows) < _LONGEST_NOTE)


def _have_other_ids(table: Profile, other: Profile) -> bool:
    own, theirs = (sorted(each.columns_of(IDENTIFIERS))[:1] for each in (table, other))
    if not own or not theirs or table.layout.header(own[0]) != other.layout.header(theirs[0]):
        return False
    # A laboratory may write the same number as L007.
    link = Link(table, other, own, theirs)
    numbers, other_numbers = (
        keys.str.extract(r"(\d+)$")[0].dropna().str.lstrip("0") for keys in (link.keys, link.parent_keys)
    )
    return not link.share_linked and not numbers.isin(other_numbers).any() and len(table.rows) != len(other.rows)


def check_nobody_is_passed_over(
    unused: Sequence[Profile], mains: Sequence[Profile], config: ReaderConfig, issue_log: IssueLog
) -> None:
    """A table with the other columns of the form, and none on net use, may hold the people who have no net."""
    people = next((main for main in mains if main.has("net_use")), None)
    table = next((table for table in unused if people and _has_the_other_columns(table, people)), None)
    if people is None or table is None:
        return
    problem = (
        f"its {len(table.rows):,} rows have the columns of {people.name}, but none on net use, so they are left out."
    )
    risk = "If these people have no net, net use is overstated."
    if config.is_confirmed:
        hint = f"{risk} Name the column that says who has a net as has_net."
        issue_log.warn(problem, hint, table.name, caveat=Caveat.USE_OVERSTATED)
        return
    hint = (
        f"Describe your questions, and say which one records who has a net. To start: {config.draft_command}\n"
        f"If these rows should not count, confirm it in survey.yaml:\n{file_setting(table.name, 'skip: true')}"
    )
    raise UnconfirmedError(table.name, f"{problem} {risk}", hint)


def _has_the_other_columns(table: Profile, people: Profile) -> bool:
    shared = len(Pair.of(people, table).shared)
    return shared > max(len(table.by_header), len(people.by_header)) / 2 and len(table.rows) > 1
