"""Give members what belongs to their household: its place, its answers, its size and its nets."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import plural
from awarenet.questionnaire.questions import Questionnaire, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.findings import Findings
from awarenet.reading.roles import HOUSEHOLD
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE, IS_MEMBER
from awarenet.reading.table import Table

_COUNTS = ("members", "nets", "sleepers")
_OF_THE_PLACE = ("site", "zone", "region", "area", "enumerator", "date")


def member_questions(tables: Sequence[Table], people: pd.DataFrame) -> list[str]:
    """Those that members answer. One that the households' table has too is the household's, unless it is a person's."""
    asked = list(dict.fromkeys(column for table in tables for column in table.answers))
    if not any(table.is_roster for table in tables):
        is_flat_roster = HOUSEHOLD in people and people[HOUSEHOLD].duplicated().any() and "nets" in people
        return [column for column in asked if column not in _COUNTS] if is_flat_roster else []
    of_members = {column for table in tables if table.is_roster for column in table.answers}
    of_households = {column for table in tables if not table.is_roster for column in table.answers}
    personal = {"net_use", "test_result", "pregnant", "stayed"}
    return [column for column in asked if column in of_members and (column in personal or column not in of_households)]


def with_household_values(
    people: pd.DataFrame, of_members: Sequence[str], questionnaire: Questionnaire, findings: Findings
) -> pd.DataFrame:
    if of_members and IS_MEMBER not in people:
        people = _with_a_row_for_each_household(people, of_members)
    is_member = people[IS_MEMBER].to_numpy() if IS_MEMBER in people else np.zeros(len(people), bool)
    people = _without_impossible_counts(people, is_member, findings)
    if is_member.any():
        people = _shared(people, is_member, [c for c in questionnaire.questions if c in people and c not in of_members])
    if "members" not in people and "nets" not in people:
        return people.drop(columns=HOUSEHOLD_SIZE, errors="ignore")
    # A list of those who were asked about use is a list of everyone. One of tested children is not.
    listed = people[HOUSEHOLD_SIZE] if "net_use" in of_members or "stayed" in of_members else np.nan
    stated = _numbers(people, "members")
    return people.assign(
        **{HOUSEHOLD_SIZE: np.where(np.isnan(stated), listed, stated), HOUSEHOLD_NETS: _numbers(people, "nets")}
    )


def _numbers(people: pd.DataFrame, column: str) -> Array:
    return unpack_numbers(people[column].to_numpy()) if column in people else np.full(len(people), np.nan)


def _with_a_row_for_each_household(people: pd.DataFrame, of_members: Sequence[str]) -> pd.DataFrame:
    """Where one table repeats a household's counts on each member's row, the first of those stands for it."""
    households = people.drop_duplicates(HOUSEHOLD).copy()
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


def _without_impossible_counts(people: pd.DataFrame, is_member: Array, findings: Findings) -> pd.DataFrame:
    wrong = (_numbers(people, "sleepers") > _numbers(people, "members")) & ~is_member
    if not wrong.any():
        return people
    rows = people[wrong]
    problem = "more sleepers under a net than members who stayed"
    findings.rows(
        rows["file"].to_numpy(object), rows["row"].to_numpy(), problem, "its sleepers were not counted", "sleepers"
    )
    findings.warn(f"{plural(len(rows), 'household')} with {problem}.", "They are left out of net use; see issues.csv.")
    return people.assign(sleepers=np.where(wrong, BLANK, people["sleepers"]))
