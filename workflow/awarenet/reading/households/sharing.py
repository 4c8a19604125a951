"""Give members what belongs to their household: its place, its answers, its size and its nets."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural
from awarenet.questionnaire.questions import Questionnaire, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK, COUNTS, OF_A_PERSON
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.roles import HOUSEHOLD, IGNORE, LISTED_AREA
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE, IS_MEMBER
from awarenet.reading.table import Table
from awarenet.text import number

_OF_THE_PLACE = ("site", "zone", "region", "area", LISTED_AREA, "enumerator", "date")
_OF_THE_HOUSEHOLD = (*COUNTS, "has_net")
_CHILD_UNDER, _ADULT_FROM = 10, 25


def member_questions(tables: Sequence[Table], people: pd.DataFrame) -> list[str]:
    """List the questions that members answer, as opposed to their households.

    A question that is in both kinds of table belongs to the household, unless it is always about a person.
    """
    asked = _questions_in(tables)
    if rosters := [table for table in tables if table.is_roster]:
        in_households = set(_questions_in([table for table in tables if not table.is_roster]))
        of_members = set(_questions_in(rosters)) - (in_households - OF_A_PERSON)
        return [column for column in asked if column in of_members]
    if _is_flat_roster(people):
        return [column for column in asked if column not in _OF_THE_HOUSEHOLD]
    return []


def _questions_in(tables: Sequence[Table]) -> list[str]:
    return list(dict.fromkeys(column for table in tables for column in table.answers))


def _is_flat_roster(people: pd.DataFrame) -> bool:
    """Whether one table has a row for each member, and repeats the household's count of nets on each row."""
    return HOUSEHOLD in people and "nets" in people and bool(people[HOUSEHOLD].duplicated().any())


def with_household_values(
    people: pd.DataFrame, of_members: Sequence[str], questionnaire: Questionnaire, issue_log: IssueLog
) -> pd.DataFrame:
    """Copy each household's answers to its members, and add its size and its number of nets to every row.

    A household's row may already have the number of nets in its list.
    """
    if IS_MEMBER not in people:
        if HOUSEHOLD in people:
            _check_counts_agree(people, issue_log)
        if of_members:
            people = _with_a_row_for_each_household(people, of_members)
    is_member = people[IS_MEMBER].to_numpy() if IS_MEMBER in people else np.zeros(len(people), bool)
    lists_everyone = _lists_everyone(people, is_member, of_members)
    listed = people[HOUSEHOLD_SIZE].to_numpy(float) if lists_everyone else np.full(len(people), np.nan)
    people = _without_impossible_counts(people, _sizes(people, listed), is_member, issue_log)
    if is_member.any():
        of_households = [column for column in questionnaire.questions if column not in of_members]
        people = _shared(people, is_member, [*of_households, HOUSEHOLD_NETS])
    if {"members", "nets", HOUSEHOLD_NETS}.isdisjoint(people):
        return people.drop(columns=HOUSEHOLD_SIZE, errors="ignore")
    if lists_everyone:
        _warn_of_other_sizes(people[~is_member], listed[~is_member], issue_log)
    nets = people.get(HOUSEHOLD_NETS, _numbers(people, "nets"))
    return people.assign(**{HOUSEHOLD_SIZE: _sizes(people, listed), HOUSEHOLD_NETS: nets})


def _lists_everyone(people: pd.DataFrame, is_member: Array, of_members: Sequence[str]) -> bool:
    """A list includes every member if it asks about net use, or has all ages. A list of tested children does not."""
    if "net_use" in of_members or ("stayed" in of_members and "test_result" not in of_members):
        return True
    if "age" not in people or "test_result" in of_members or not is_member.any():
        return False
    ages = np.array([number(cell) for cell in people["age"][is_member].unique()], float)
    return bool((ages < _CHILD_UNDER).any() and (ages >= _ADULT_FROM).any())


def _sizes(people: pd.DataFrame, listed: Array) -> Array:
    """Use a household's stated number of members, or else the number that are listed."""
    stated = _numbers(people, "members")
    return np.where(np.isnan(stated), listed, stated)


def _numbers(people: pd.DataFrame, column: str) -> Array:
    return unpack_numbers(people[column].to_numpy()) if column in people else np.full(len(people), np.nan)


def _with_a_row_for_each_household(people: pd.DataFrame, of_members: Sequence[str]) -> pd.DataFrame:
    """Add household rows to a table that has only members' rows. Each takes the first counts that its members give."""
    households = people.drop_duplicates(HOUSEHOLD).copy()
    for column in _OF_THE_HOUSEHOLD:
        if column in people:
            first_given = people[people[column] >= 0].groupby(HOUSEHOLD)[column].first()
            households[column] = first_given.reindex(households[HOUSEHOLD], fill_value=BLANK).to_numpy()
    for column in of_members:
        households[column] = np.full_like(households[column].to_numpy(), BLANK)
    for name in {"sex", "age"} & set(people):
        people[name] = people[name].cat.set_categories(list(dict.fromkeys([*people[name].cat.categories, ""])))
        households[name] = pd.Categorical([""] * len(households), people[name].cat.categories)
    return pd.concat([households.assign(**{IS_MEMBER: False}), people.assign(**{IS_MEMBER: True})], ignore_index=True)


def _shared(people: pd.DataFrame, is_member: Array, answers: Sequence[str]) -> pd.DataFrame:
    """Copy these answers from each household's row to its members' rows. Copy its place too, if it has one."""
    household_rows = np.flatnonzero(~is_member)
    keys = pd.Index(people[HOUSEHOLD])
    source = household_rows[keys[household_rows].get_indexer(keys)]
    shared = {column: people[column].to_numpy()[source] for column in answers if column in people}
    for name in _OF_THE_PLACE:
        if name in people:
            is_given = (people[name] != "").to_numpy()
            shared[name] = people[name].array.take(np.where(is_given[source], source, np.arange(len(people))))
    return people.assign(**shared)


def _without_impossible_counts(
    people: pd.DataFrame, sizes: Array, is_member: Array, issue_log: IssueLog
) -> pd.DataFrame:
    wrong = (_numbers(people, "sleepers") > sizes) & ~is_member
    if not wrong.any():
        return people
    problem = "more sleepers under a net than members who stayed"
    _log(people[wrong], "sleepers", problem, "its sleepers were not counted", issue_log)
    issue_log.warn(
        f"{plural(wrong.sum(), 'household')} with {problem}.",
        "Their sleepers count as unknown; see issues.csv.",
        caveat=Caveat.LEFT_OUT,
    )
    return people.assign(sleepers=np.where(wrong, BLANK, people["sleepers"]))


def _warn_of_other_sizes(households: pd.DataFrame, listed: Array, issue_log: IssueLog) -> None:
    stated = _numbers(households, "members")
    differing = households[np.isfinite(stated) & (stated != np.nan_to_num(listed))]
    if len(differing):
        problem = "a count of members that is not the number listed as having stayed"
        _log(differing, "members", problem, "flagged and kept", issue_log)
        issue_log.warn(
            f"{plural(len(differing), 'household')} with {problem}; see issues.csv.",
            "The indicators of access and of enough nets use the count. "
            f"To use the list instead, add columns: {{members: {IGNORE}}} to survey.yaml.",
            caveat=Caveat.MISREAD,
        )


def _check_counts_agree(people: pd.DataFrame, issue_log: IssueLog) -> None:
    counts = pd.DataFrame({column: _numbers(people, column) for column in COUNTS})
    differs = (counts.groupby(people[HOUSEHOLD].to_numpy()).transform("nunique") > 1).any(axis=1).to_numpy()
    if not differs.any():
        return
    rows, households = people[differs], people[HOUSEHOLD][differs].nunique()
    problem = f"the rows of {plural(households, 'household')} differ in their counts."
    hint = "If the numbers restart, name all the key's columns in survey.yaml: columns: {household: [village, number]}."
    if households > people[HOUSEHOLD].nunique() / 2:
        raise InputError(rows["file"].iloc[0], problem, hint)
    _log(rows, HOUSEHOLD, "another row of its household has other counts", "flagged and kept", issue_log)
    issue_log.warn(problem, f"See issues.csv. {hint}", rows["file"].iloc[0], caveat=Caveat.MISREAD)


def _log(rows: pd.DataFrame, column: str, problem: str, action: str, issue_log: IssueLog) -> None:
    issue_log.rows(rows["file"].to_numpy(object), rows["row"].to_numpy(), problem, action, column)
