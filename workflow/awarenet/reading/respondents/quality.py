"""Checks that flag doubtful interviews. They never remove one."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array, stream
from awarenet.questionnaire.questions import BLANK, QUESTIONS
from awarenet.reading.findings import Findings

FLAGGED = "flagged and kept"
MOST_LISTED = 1000
_LEAST_ITEMS = 8
_LEAST_FOR_COPIES = 15
_SHORTEST_MINUTES = 2
_LEAST_IN_GROUP = 10
_FAR = 3.5


def flag_quality(people: pd.DataFrame, items: Sequence[str], minutes: Array, findings: Findings) -> dict[str, int]:
    """`people` holds answers as positions among the choices. Returns the count that each check flagged."""
    counts: dict[str, int] = {}

    def flag(check: str, rows: Array, problem: str | list[str], column: str = "") -> None:
        counts[check] = counts.get(check, 0) + len(rows)
        listed = people.iloc[rows[:MOST_LISTED]]
        findings.rows(listed["file"].to_numpy(object), listed["row"].to_numpy(), problem, FLAGGED, column)
        if len(rows) > MOST_LISTED:
            findings.note(f"{check}: {len(rows):,} rows.", f"issues.csv lists the first {MOST_LISTED:,}.")

    answers = {name: people[name].to_numpy() for name in [*items, *QUESTIONS] if name in people}

    def chose(name: str, *choices: str) -> Array:
        return QUESTIONS[name].scale.among(answers.get(name, np.full(len(people), BLANK)), choices)

    if {"has_net", "had_net"} <= answers.keys():
        rows = np.flatnonzero(chose("has_net", "yes") & chose("had_net", "no"))
        flag(
            "Has a net now, but had none",
            rows,
            "contradiction: has a net now, but had none in the last two years",
            "had_net",
        )
    scores = np.array([answers[name] for name in items], np.int8).reshape(len(items), len(people))
    answered = (scores >= 0).sum(axis=0)
    highest = scores.max(axis=0, initial=-1)
    straight = (answered >= _LEAST_ITEMS) & ((scores == highest).sum(axis=0) == answered)
    if len(items) >= _LEAST_ITEMS:
        flag(
            "The same answer to every statement",
            np.flatnonzero(straight),
            "the same answer to every statement",
        )
    if len(items) >= _LEAST_FOR_COPIES:
        copies, originals = _near_copies(list(answers.values()), (answered >= _LEAST_FOR_COPIES - 1) & ~straight)
        first = people.iloc[originals[:MOST_LISTED]]
        places = [f"a near-copy of {file}, row {row}" for file, row in zip(first["file"], first["row"], strict=True)]
        flag("Near-copies", copies, places)
        if len(copies) > max(3, 0.1 * len(people)):
            findings.warn(
                f"{len(copies):,} of {len(people):,} respondents repeat nearly all of another's answers. "
                "They are counted, since nothing shows that they are the same people.",
                "If files overlap, remove the older or give them an id column.",
            )
    if np.isfinite(minutes).any():
        limit = max(_SHORTEST_MINUTES, np.nanmedian(minutes) / 3)
        flag(
            "Very short interviews",
            np.flatnonzero(minutes < limit),
            f"a very short interview, under {limit:.1f} minutes",
        )
    measures = {
        "awareness": (
            np.where(scores >= 0, scores + 1, 0).sum(axis=0) / np.where(answered, answered, np.nan),
            0.5,
        )
    }
    if "net_use" in answers:
        known = (answers["net_use"] >= 0) | chose("has_net", "no")
        measures["net use"] = np.where(known, chose("net_use", "always", "sometimes"), np.nan), 0.2
    for name in ("enumerator", "site"):
        if name in people:
            apart = {}
            for measure, (values, least) in measures.items():
                for label, (mean, usual) in _apart(values, people[name], least).items():
                    apart[label] = f"{name} {label} stands apart in {measure}: {mean:.2f} against a usual {usual:.2f}"
            rows = np.array([(people[name] == label).argmax() for label in apart], int)
            flag(f"{name.capitalize()}s that stand apart", rows, list(apart.values()), name)
    return counts


def _near_copies(columns: list[Array], eligible: Array) -> tuple[Array, Array]:
    """Rows that differ from an earlier one in one answer at most. Such rows hash alike without that answer."""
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
    """With each position in the low bits of its hash, one plain sort puts it beside any earlier equal."""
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
