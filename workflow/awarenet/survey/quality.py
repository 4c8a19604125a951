"""Checks that flag doubtful interviews. They never remove one."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array, stream
from awarenet.survey.findings import Findings
from awarenet.survey.questionnaire import QUESTIONS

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
    if {"has_net", "had_net"} <= answers.keys():
        rows = np.flatnonzero((answers["has_net"] == 0) & (answers["had_net"] == 1))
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
        known = (answers["net_use"] >= 0) | (answers.get("has_net", np.zeros(len(people))) == 1)
        measures["net use"] = np.where(known, np.isin(answers["net_use"], [0, 1]), np.nan), 0.2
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
    rows = np.flatnonzero(eligible)
    codes = stream(0, "near-copies").integers(0, 2**63, (len(columns), 256), np.uint64)
    cells = [column[rows].view(np.uint8) for column in columns]
    whole = sum((code[cell] for code, cell in zip(codes, cells, strict=True)), np.zeros(len(rows), np.uint64))
    original = np.arange(len(rows))
    # Exact copies are set apart first, so that a file full of them costs no more than any other.
    labels, whole = pd.factorize(whole)
    first = np.full(len(whole), len(rows))
    np.minimum.at(first, labels, original)
    earliest = first.copy()
    for code, cell in zip(codes, cells, strict=True):
        without = whole - code[cell[first]]
        ordered = np.sort(without)
        repeated = ordered[1:][ordered[1:] == ordered[:-1]]
        if len(repeated):
            suspects = np.flatnonzero(pd.Index(without).isin(repeated))
            lowest = pd.Series(first[suspects]).groupby(without[suspects]).transform("min").to_numpy()
            earliest[suspects] = np.minimum(earliest[suspects], lowest)
    copies = np.flatnonzero(earliest[labels] < original)
    return rows[copies], rows[earliest[labels][copies]]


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
