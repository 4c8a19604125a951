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
from awarenet.reading.roles import HOUSEHOLD, IGNORE
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE, IS_MEMBER
from awarenet.reading.table import Table

_OF_THE_PLACE = ("site", "zone", "region", "area", "enumerator", "date")


def member_questions(tables: Sequence[Table], people: pd.DataFrame) -> list[str]:
    """Those that members answer. One that the households' table has too is the household's, unless it is a person's."""
    asked = list(dict.fromkeys(column for table in tables for column in table.answers))
    if not any(table.is_roster for table in tables):
        is_flat_roster = HOUSEHOLD in people and people[HOUSEHOLD].duplicated().any() and "nets" in people
        return [column for column in asked if column not in (*COUNTS, "has_net")] if is_flat_roster else []
    of_members = {column for table in tables if table.is_roster for column in table.answers}
    of_households = {column for table in tables if not table.is_roster for column in table.answers}
    return [
        column for column in asked if column in of_members and (column in OF_A_PERSON or column not in of_households)
    ]


def with_household_values(
    people: pd.DataFrame, of_members: Sequence[str], questionnaire: Questionnaire, issue_log: IssueLog
) -> pd.DataFrame:
    if HOUSEHOLD in people and IS_MEMBER not in people:
        _check_counts_agree(people, issue_log)
    if of_members and IS_MEMBER not in people:
        people = _with_a_row_for_each_household(people, of_members)
    is_member = people[IS_MEMBER].to_numpy() if IS_MEMBER in people else np.zeros(len(people), bool)
    listed = people[HOUSEHOLD_SIZE].to_numpy(float) if _lists_everyone(of_members) else np.full(len(people), np.nan)
    people = _without_impossible_counts(people, _sizes(people, listed), is_member, issue_log)
    if is_member.any():
        people = _shared(people, is_member, [c for c in questionnaire.questions if c in people and c not in of_members])
    if "members" not in people and "nets" not in people:
        return people.drop(columns=HOUSEHOLD_SIZE, errors="ignore")
    if _lists_everyone(of_members):
        _warn_of_other_sizes(people[~is_member], listed[~is_member], issue_log)
    return people.assign(**{HOUSEHOLD_SIZE: _sizes(people, listed), HOUSEHOLD_NETS: _numbers(people, "nets")})


def _lists_everyone(of_members: Sequence[str]) -> bool:
    """A list of those who were asked about use is a list of everyone. One of tested children is not."""
    return "net_use" in of_members or ("stayed" in of_members and "test_result" not in of_members)


def _sizes(people: pd.DataFrame, listed: Array) -> Array:
    stated = _numbers(people, "members")
    return np.where(np.isnan(stated), listed, stated)


def _numbers(people: pd.DataFrame, column: str) -> Array:
    return unpack_numbers(people[column].to_numpy()) if column in people else np.full(len(people), np.nan)


def _with_a_row_for_each_household(people: pd.DataFrame, of_members: Sequence[str]) -> pd.DataFrame:
    """Where one table repeats a household's counts on each member's row, the first of those stands for it."""
    households = people.drop_duplicates(HOUSEHOLD).copy()
    for column in (column for column in (*COUNTS, "has_net") if column in people):
        first_given = people[people[column] >= 0].groupby(HOUSEHOLD)[column].first()
        households[column] = first_given.reindex(households[HOUSEHOLD], fill_value=BLANK).to_numpy()
    for column in of_members:
        households[column] = np.full(len(households), BLANK, people[column].dtype)
    for name in {"sex", "age"} & set(people):
        people[name] = people[name].cat.set_categories(list(dict.fromkeys([*people[name].cat.categories, ""])))
        households[name] = pd.Categorical([""] * len(households), people[name].cat.categories)
    return pd.concat([households.assign(**{IS_MEMBER: False}), people.assign(**{IS_MEMBER: True})], ignore_index=True)


def _shared(people: pd.DataFrame, is_member: Array, answers: Sequence[str]) -> pd.DataFrame:
    heads = np.flatnonzero(~is_member)
    head = heads[pd.Index(people[HOUSEHOLD].to_numpy()[heads]).get_indexer(people[HOUSEHOLD])]
    shared = {column: people[column].to_numpy()[head] for column in answers}
    for name in (name for name in _OF_THE_PLACE if name in people):
        is_given = (people[name] != "").to_numpy()
        shared[name] = people[name].array.take(np.where(is_given[head], head, np.arange(len(people))))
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
            f"Access and enough nets use the count. For the list, add columns: {{members: {IGNORE}}} to survey.yaml.",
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
