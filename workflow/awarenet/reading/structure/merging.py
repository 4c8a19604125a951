"""Leave one table for each set of people: drop copies and working sheets, and join tables of more questions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations

import pandas as pd

from awarenet.caveats import Caveat
from awarenet.errors import InputError
from awarenet.questionnaire.vocabulary import DESIGN, USUAL_GROUPS
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.weight_columns import weight_likelihood
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import AMONG, AREA, KEEP
from awarenet.reading.structure.asking import what_does_it_hold
from awarenet.reading.structure.joining import joined, paired_rows, report_unpaired
from awarenet.reading.structure.keys import by_the_stated_key, one_to_one
from awarenet.reading.structure.lists import HouseholdList
from awarenet.reading.structure.profile import Pair, Profile
from awarenet.reading.structure.same_people import Finding, Verdict, compare
from awarenet.results.import_summary import TableRole
from awarenet.settings import Holds, file_setting

ListFinder = Callable[[Profile, Sequence[Profile]], HouseholdList | None]


class Merger:
    def __init__(self, config: ReaderConfig, as_list: ListFinder, is_drafting: bool, issue_log: IssueLog) -> None:
        self.config, self.as_list, self.is_drafting, self.issue_log = config, as_list, is_drafting, issue_log
        self._compare = cache(compare)

    def merged(self, tables: Sequence[Profile]) -> list[Profile]:
        """Act on the surest findings first, since each may resolve the rest."""
        tables = list(tables)
        while True:
            findings = list(self._findings(tables))
            by_verdict = {verdict: [each for each in findings if each.verdict is verdict] for verdict in Verdict}
            if copies := by_verdict[Verdict.COPY]:
                tables = self._without_copies(tables, copies)
            elif joins := by_verdict[Verdict.MORE_QUESTIONS]:
                tables = self._with_joins(tables, _one_batch(joins))
            elif undecided := by_verdict[Verdict.UNDECIDED]:
                first, possible = undecided[0], (Holds.RESPONDENTS, Holds.MORE_QUESTIONS)
                raise what_does_it_hold(first.table, first.evidence, possible, instead_of=first.main)
            else:
                for each in by_verdict[Verdict.SUSPECT]:
                    self._warn_of_possible_copy(each)
                return tables

    def _findings(self, tables: Sequence[Profile]) -> Iterator[Finding]:
        stated = [table for table in tables if table.stated is Holds.MORE_QUESTIONS]
        others = [table for table in tables if table not in stated]
        if stated:
            yield from _stated_joins(stated[0], others)
            return
        if len(tables) < 2:
            return
        lists = {table: self.as_list(table, tables) for table in tables}
        for first, second in combinations(tables, 2):
            could_matter = first.is_wanted or second.is_wanted or self.is_drafting
            if could_matter and _could_be_one_level(first, second, lists[first], lists[second]):
                finding = self._compare(first, second, bool(lists[first] and lists[second]))
                if finding and (finding := self._in_view_of_settings(finding)):
                    yield finding

    def _in_view_of_settings(self, finding: Finding) -> Finding | None:
        """What the user has stated outranks the evidence, and a table that nothing is read from causes no error."""
        table, main = finding.table, finding.main
        if table.is_repeat_group and not main.is_repeat_group:
            return None  # Its tool says what it is.
        if finding.verdict is Verdict.MORE_QUESTIONS:
            return self._as_join(finding)
        if table.stated:
            return replace(finding, verdict=Verdict.SUSPECT) if finding.verdict is Verdict.COPY else None
        either, both = table.is_wanted or main.is_wanted, table.is_wanted and main.is_wanted
        if both or (either and self.is_drafting):
            return finding
        return finding if finding.verdict is Verdict.COPY and main.is_wanted else None

    def _as_join(self, finding: Finding) -> Finding | None:
        """The main table's rows are the respondents, so it is the one with the questions that matter."""

        def rank(table: Profile) -> tuple[bool, bool, bool]:
            return bool(table.stated), bool(table.questions & self.config.vital), table.is_wanted or self.is_drafting

        if rank(finding.table) > rank(finding.main):
            finding = finding.reversed
        table, link = finding.table, finding.link
        are_one_list = table.is_repeat_group and table.stated is finding.main.stated
        if (table.stated and not are_one_list) or not self._adds_something(finding):
            return None
        unpaired = len(table.rows) - len(link.matching_rows[0]) if link else 0
        if unpaired and table.questions & self.config.vital:
            evidence = (
                f"{finding.evidence}, but {unpaired:,} of them have no row there, and joining would leave those out"
            )
            return replace(finding, verdict=Verdict.UNDECIDED, evidence=evidence)
        return finding

    def _adds_something(self, finding: Finding) -> bool:
        table, main = finding.table, finding.main
        roles = table.layout.matches.columns.keys() - main.layout.matches.columns.keys()
        is_read = any(role in (*DESIGN, *USUAL_GROUPS) or role.startswith((KEEP, AREA, AMONG)) for role in roles)
        if self.is_drafting or table.is_wanted or is_read:
            return True
        # A likely weight is not read until the user names it, but once joined it is pointed out.
        layout = table.layout
        return any(
            weight_likelihood(layout.headers[i], (row[i] for row in layout.first_rows)) for i in layout.spare_columns()
        )

    def _without_copies(self, tables: Sequence[Profile], copies: Sequence[Finding]) -> list[Profile]:
        kept = list(tables)
        for each in copies:
            if each.table not in kept or each.main not in kept:
                continue
            kept.remove(each.table)
            each.main.is_wanted |= each.table.is_wanted
            kind = "a copy" if Pair.of(each.main, each.table).is_same_form else "a working sheet"
            self.issue_log.skip(each.table.name, f"{kind}: {each.evidence}", len(each.table.rows))
            if len(each.table.rows) < len(each.main.rows) and kind == "a copy":
                self._warn_of_shorter_copy(each)
        return kept

    def _warn_of_shorter_copy(self, copy: Finding) -> None:
        """The shorter table may be the cleaned one, whose author left some people out on purpose."""
        self.issue_log.warn(
            f"this table was left out, since its {len(copy.table.rows):,} rows are among the "
            f"{len(copy.main.rows):,} of {copy.main.name}.",
            f"If it is the cleaned version and should be used, write {file_setting(copy.main.name, 'skip: true')} "
            "in survey.yaml.",
            copy.table.name,
        )

    def _warn_of_possible_copy(self, finding: Finding) -> None:
        line = file_setting(finding.table.name, "skip: true")
        hint = f"They were counted as other people. If it is a copy, write {line} in survey.yaml."
        self.issue_log.warn(f"{finding.evidence}.", hint, finding.table.name, caveat=Caveat.COUNTED_TWICE)

    def _warn_of_serial_numbers(self, join: Finding) -> None:
        problem = f"its rows were joined to those of {join.main.name}, though only their serial numbers pair them."
        line = file_setting(join.table.name, "holds: more_questions")
        hint = f"To confirm that, write {line} in survey.yaml. If they are other people, write holds: respondents."
        self.issue_log.warn(problem, hint, join.table.name, caveat=Caveat.MISREAD)

    def _with_joins(self, tables: Sequence[Profile], joins: Sequence[Finding]) -> list[Profile]:
        layouts = {each.main: each.main.layout for each in joins}
        for each in joins:
            rows, key = paired_rows(each.table, each.main, each.link), each.link.columns if each.link else []
            if not each.is_proven:
                self._warn_of_serial_numbers(each)
            before = layouts[each.main]
            after = joined(before, Pair.of(each.main, each.table), rows, key, self.config)
            role = TableRole(each.table.name, Holds.MORE_QUESTIONS, len(each.table.rows), each.evidence, rows.nunique())
            layouts[each.main] = replace(
                after, joined_tables=(*before.joined_tables, *each.table.layout.joined_tables, role)
            )
        added = dict.fromkeys(each.table for each in joins)
        for table in added:
            self.issue_log.take_back_skip(table.name)
            if links := [each.link for each in joins if each.table is table and each.link]:
                report_unpaired(table, links, self.issue_log)
        is_wanted = any(each.table.is_wanted or each.main.is_wanted for each in joins)
        questions = self.config.questions
        wider = {main: Profile(layout, main.settings, questions, is_wanted) for main, layout in layouts.items()}
        return [wider.get(table, table) for table in tables if table not in added]


def _could_be_one_level(
    first: Profile, second: Profile, own: HouseholdList | None, other: HouseholdList | None
) -> bool:
    """A list is not a copy of its households' table, and a list of nets is not one of members."""
    if own and other:
        return {own.holds, other.holds} != {Holds.MEMBERS, Holds.NETS}
    found = own or other
    return found is None or not any(link.parent in (first, second) for link in found.links)


def _stated_joins(table: Profile, others: Sequence[Profile]) -> list[Finding]:
    links = [link for main in others if (link := by_the_stated_key(pair := Pair.of(table, main)) or one_to_one(pair))]
    links = [link for link in links if link.share_linked]
    if unique := [link for link in links if not link.parent_keys.duplicated().any()] or links:
        evidence = "survey.yaml says so, and its rows are paired by {}"
        return [
            Finding(Verdict.MORE_QUESTIONS, table, each.parent, evidence.format(each.header), each) for each in unique
        ]
    as_long = [main for main in others if len(main.rows) == len(table.rows)]
    mains = [main for main in as_long if main.is_wanted] or as_long
    if table.stated_key or len(mains) != 1:
        cause = "survey.yaml says that it holds more questions, and its rows cannot be paired with another table's."
        hint = "Name the column of ids as `key`, beside `holds`. If its header differs there, name it for both tables."
        raise InputError(table.name, cause, hint)
    return [Finding(Verdict.MORE_QUESTIONS, table, mains[0], "survey.yaml says so, and its rows are paired in order")]


def _one_batch(joins: Sequence[Finding]) -> list[Finding]:
    """Take one join, and any that differ from it only because one of its tables is spread over several files."""
    joins = [each for each in joins if Pair.of(each.table, each.main).is_same_workbook] or joins
    first = joins[0]

    def are_alike(one: Profile, other: Profile) -> bool:
        return one is other or Pair.of(one, other).is_same_form

    batch = [each for each in joins if each.main is first.main and are_alike(each.table, first.table)]
    if len(batch) == 1:
        batch = [each for each in joins if each.table is first.table and are_alike(each.main, first.main)]
    if len(batch) > 1 and _are_ambiguous(batch):
        cause = f"its ids fit both {batch[0].main.name} and {batch[1].main.name}, so its rows cannot be paired."
        place = first.table
        if batch[0].main is batch[1].main:
            cause = f"its ids fit both {batch[0].table.name} and {batch[1].table.name}, so its rows cannot be paired."
            place = first.main
        hint = "If one is an older version, leave it out with skip: true. Otherwise name a `key` that is unique in all."
        raise InputError(place.name, cause, hint)
    return batch


def _are_ambiguous(batch: Sequence[Finding]) -> bool:
    links = [each.link for each in batch if each.link]
    paired = [link.keys[link.keys.isin(link.parent_keys)].drop_duplicates() for link in links]
    return len(links) < len(batch) or bool(pd.concat(paired).duplicated().any())
