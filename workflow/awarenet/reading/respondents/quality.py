"""Checks that flag suspicious interviews. They never remove one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array, stream
from awarenet.caveats import Caveat
from awarenet.questionnaire.questions import Questionnaire
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.attributes import minutes
from awarenet.reading.survey import chose
from awarenet.reading.table import Table

FLAGGED = "flagged and kept"
MOST_LISTED = 1000
_LEAST_ITEMS = 8
_LEAST_FOR_COPIES = 15
_SHORTEST_MINUTES = 2
_LEAST_IN_GROUP = 10
_FAR = 3.5


@dataclass(frozen=True)
class _Flag:
    check: str
    rows: Array
    problem: str | list[str]
    column: str = ""


def flag_quality(
    people: pd.DataFrame, tables: Sequence[Table], questionnaire: Questionnaire, issue_log: IssueLog
) -> dict[str, int]:
    """Log the flagged rows, and return how many each check flagged."""
    flags = [
        *_contradictions(people),
        *_answer_patterns(people, questionnaire, issue_log),
        *_short_interviews(np.concatenate([minutes(table)[table.kept] for table in tables])),
        *_groups_apart(people, questionnaire),
    ]
    for flag in flags:
        listed = people.iloc[flag.rows[:MOST_LISTED]]
        issue_log.rows(listed["file"].to_numpy(object), listed["row"].to_numpy(), flag.problem, FLAGGED, flag.column)
        if len(flag.rows) > MOST_LISTED:
            issue_log.note(f"{flag.check}: {len(flag.rows):,} rows.", f"issues.csv lists the first {MOST_LISTED:,}.")
    return {flag.check: len(flag.rows) for flag in flags}


def _contradictions(people: pd.DataFrame) -> Iterator[_Flag]:
    if "has_net" in people and "had_net" in people:
        rows = np.flatnonzero(chose(people, "has_net", "yes") & chose(people, "had_net", "no"))
        problem = "contradiction: has a net now, but had none in the last two years"
        yield _Flag("Has a net now, but had none", rows, problem, "had_net")


def _answer_patterns(people: pd.DataFrame, questionnaire: Questionnaire, issue_log: IssueLog) -> Iterator[_Flag]:
    """Flag straight-lining and near-copies. Only Likert statements are so many that a pattern is unlikely by chance."""
    asked = [question for column, question in questionnaire.questions.items() if column in people]
    statements = [people[question.column].to_numpy() for question in asked if question.is_statement]
    if len(statements) < _LEAST_ITEMS:
        return
    positions = np.array(statements)
    answered = (positions >= 0).sum(axis=0)
    straight = (answered >= _LEAST_ITEMS) & ((positions == positions.max(axis=0)).sum(axis=0) == answered)
    yield _Flag("The same answer to every statement", np.flatnonzero(straight), "the same answer to every statement")
    if len(statements) < _LEAST_FOR_COPIES:
        return
    columns = [people[question.column].to_numpy() for question in asked if question.dtype is np.int8]
    copies, originals = _near_copies(columns, (answered >= _LEAST_FOR_COPIES - 1) & ~straight)
    first = people.iloc[originals[:MOST_LISTED]]
    places = [f"a near-copy of {file}, row {row}" for file, row in zip(first["file"], first["row"], strict=True)]
    yield _Flag("Near-copies", copies, places)
    if len(copies) > max(3, 0.1 * len(people)):
        issue_log.warn(
            f"{len(copies):,} of {len(people):,} respondents repeat nearly all of another's answers. "
            "They are counted, since nothing shows that they are the same people.",
            "If files overlap, remove the older or give them an id column.",
            caveat=Caveat.COUNTED_TWICE,
        )


def _short_interviews(lengths: Array) -> Iterator[_Flag]:
    if np.isfinite(lengths).any():
        limit = max(_SHORTEST_MINUTES, np.nanmedian(lengths) / 3)
        problem = f"a very short interview, under {limit:.1f} minutes"
        yield _Flag("Very short interviews", np.flatnonzero(lengths < limit), problem)


def _groups_apart(people: pd.DataFrame, questionnaire: Questionnaire) -> Iterator[_Flag]:
    groupings = [name for name in ("enumerator", "site") if name in people]
    measures = {}  # Each has every respondent's value, and the least difference that matters.
    if groupings and (asked := [column for column in questionnaire.awareness if column in people]):
        total, answered = questionnaire.total_score({column: people[column].to_numpy() for column in asked}, asked)
        measures["awareness"] = 1 + 4 * total / np.where(answered, answered, np.nan), 0.5
    if "net_use" in people:
        known = chose(people, "net_use") | chose(people, "has_net", "no")
        measures["net use"] = np.where(known, chose(people, "net_use", "always", "sometimes"), np.nan), 0.2
    for name in groupings:
        apart = {
            label: f"{name} {label} stands apart in {measure}: {mean:.2f} against a usual {usual:.2f}"
            for measure, (values, least) in measures.items()
            for label, (mean, usual) in _apart(values, people[name], least).items()
        }
        rows = np.array([(people[name] == label).argmax() for label in apart], int)
        yield _Flag(f"{name.capitalize()}s that stand apart", rows, list(apart.values()), name)


def _near_copies(columns: list[Array], eligible: Array) -> tuple[Array, Array]:
    """Find rows that differ from an earlier one in one answer at most. Without that answer, their hashes are equal."""
    codes = stream(0, "near-copies").integers(0, 2**64, (len(columns), 256), np.uint64)

    def hashes(rows: Array, which: Sequence[int]) -> Array:
        parts = (codes[i].take(columns[i][rows].view(np.uint8)) for i in which)
        return sum(parts, np.zeros(len(rows), np.uint64))

    # Leaving out a quarter of the answers at a time finds the few suspects in four passes.
    rows, every = np.flatnonzero(eligible), range(len(columns))
    quarters = [hashes(rows, every[start::4]) for start in range(4)]
    whole, suspect = np.sum(quarters, axis=0), np.zeros(len(rows), bool)
    for quarter in quarters:
        suspect[np.concatenate(_equal_pairs(whole - quarter))] = True
    rows, whole = rows[suspect], whole[suspect]
    twin = rows.copy()
    for i in every:
        earlier, later = _equal_pairs(whole - hashes(rows, [i]))
        twin[later] = rows[earlier]
    return rows[twin < rows], twin[twin < rows]


def _equal_pairs(hashes: Array) -> tuple[Array, Array]:
    """Find the positions of equal hashes. Each position goes into its hash's low bits, so one plain sort is enough."""
    low = np.uint64(2 ** len(hashes).bit_length() - 1)
    ordered = np.sort(hashes & ~low | np.arange(len(hashes), dtype=np.uint64))
    beside = np.flatnonzero(ordered[1:] ^ ordered[:-1] <= low)
    earlier, later = ordered[beside] & low, ordered[beside + 1] & low
    same = hashes[earlier] == hashes[later]
    return earlier[same], later[same]


def _apart(values: Array, groups: pd.Series, least: float) -> dict[str, tuple[float, float]]:
    """Groups whose mean is far from the others', given both sampling error and how much groups usually differ."""
    summary = pd.Series(values).groupby(groups.array, observed=True).agg(["mean", "var", "count"])
    summary = summary[(summary["count"] >= _LEAST_IN_GROUP) & (summary.index != "")]
    if len(summary) < 3:
        return {}
    usual = summary["mean"].median()
    distance = (summary["mean"] - usual).abs()
    spread = np.sqrt((1.4826 * distance.median()) ** 2 + summary["var"].mean() / summary["count"])
    far = summary["mean"][(distance > _FAR * spread) & (distance > least)]
    return {str(label): (mean, usual) for label, mean in far.items()}
