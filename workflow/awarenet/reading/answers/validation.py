"""Log each answer that cannot count, make it missing, and say what was assumed in reading the rest."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import plural, some
from awarenet.questionnaire.questions import BLANK, DECLINED, LIKERT, MISSING_CODE, UNREADABLE
from awarenet.reading.answers.schema import READABLE, failures, skipped
from awarenet.reading.answers.table import Table
from awarenet.reading.files.sheet import recode, without_unused
from awarenet.reading.findings import BARE_LIKERT, Findings
from awarenet.reading.instructions import Plan
from awarenet.reading.privacy import shown

_ENOUGH_TO_SEE_THE_SCALE = 100


def validate(
    tables: Sequence[Table], kept: Sequence[Array], plan: Plan, findings: Findings
) -> tuple[dict[str, Array], list[dict[str, Any]]]:
    """The pooled answers of the rows in `kept`, and for each question a count of what became of them."""
    names = [name for name in plan.questions if any(name in table.answers for table in tables)]
    answers = {
        name: np.concatenate(
            [
                table.answers[name][rows] if name in table.answers else np.full(len(rows), BLANK, np.int8)
                for table, rows in zip(tables, kept, strict=True)
            ]
        )
        for name in names
    }
    starts = np.cumsum([0, *map(len, kept)])

    def log(name: str, found: Array, problem: str, action: str) -> None:
        for i, table in enumerate(tables):
            rows = kept[i][found[(found >= starts[i]) & (found < starts[i + 1])] - starts[i]]
            if len(rows):
                cells = recode(without_unused(table.text(name).iloc[rows]), partial(shown, names=table.names))
                findings.rows(table.name, table.rows[rows], problem, action, table.header(name), cells.to_numpy(object))

    out_of_turn = {}
    for kind, name, found in failures(answers, plan.questions):
        if kind == READABLE:
            log(name, found, f"unreadable answer to {name}", "set to missing")
        else:
            gates = " or ".join(f"{g} is {' or '.join(v)}" for g, v in plan.questions[name].skip_if.items())
            log(name, found, f"contradiction: {name} should have been skipped, since {gates}", "not counted")
            out_of_turn[name] = found
    skips = skipped(answers, plan.questions)
    counts: list[dict[str, Any]] = []
    for name, column in answers.items():
        log(name, np.flatnonzero(column == MISSING_CODE), "a usual code for no answer", "set to missing")
        column[out_of_turn.get(name, [])] = BLANK
        asked = column[~skips[name]] if name in skips else column
        by_status = np.bincount(np.minimum(asked, 0) - UNREADABLE, minlength=5)[::-1]
        counts.append(
            {
                "question": name,
                "answered": by_status[0],
                "blank": by_status[-BLANK],
                "declined": by_status[-DECLINED] + by_status[-MISSING_CODE],
                "unreadable": by_status[-UNREADABLE],
                "out_of_turn": len(out_of_turn.get(name, [])),
            }
        )
    _say_what_was_assumed(tables, kept, plan, findings)
    _say_what_is_missing(answers, counts, plan, findings)
    return {name: np.maximum(column, BLANK) for name, column in answers.items()}, counts


def _say_what_was_assumed(tables: Sequence[Table], kept: Sequence[Array], plan: Plan, findings: Findings) -> None:
    for table, rows in zip(tables, kept, strict=True):
        assumed = [name for name, which in table.assumed.items() if which.any()]
        if set(assumed) & set(plan.items):
            findings.note(*BARE_LIKERT)
        for name in assumed:
            if name not in plan.items:
                codes = plan.questions[name].scale.codes
                findings.note(f"{name} holds bare codes.", f"1 was read as {codes['1']} and 0 as {codes['0']}.")
        items = [table.answers[name][rows[:20_000]] for name in plan.items if name in table.answers]
        seen = np.bincount(np.concatenate([np.array([], np.int8), *items]) - UNREADABLE, minlength=9)[-5:]
        lacking = [LIKERT.labels[end].lower() for end in (0, 4) if not seen[end]]
        if seen.sum() and (len(lacking) == 2 or (lacking and seen.sum() >= _ENOUGH_TO_SEE_THE_SCALE)):
            findings.warn(
                f"nobody answered {' or '.join(lacking)}, so the answers cover only part of the five-point scale.",
                "They are scored as usual, and M may not compare with that of other surveys.",
                table.name,
            )


def _say_what_is_missing(
    answers: dict[str, Array], counts: list[dict[str, Any]], plan: Plan, findings: Findings
) -> None:
    if unreadable := sum(count["unreadable"] for count in counts):
        findings.note(
            f"{plural(unreadable, 'answer')} could not be read.",
            "Such answers count as missing; see issues.csv.",
        )
    if declined := sum(count["declined"] for count in counts):
        findings.note(
            f"{plural(declined, 'answer')} of “don't know” or “refused”.",
            "These count as missing, never as neutral.",
        )
    absent = [name for name in plan.items if name not in answers]
    if 0 < len(absent) < len(plan.items):
        findings.warn(
            f"Only {len(plan.items) - len(absent)} of the {len(plan.items)} statements were found "
            f"(not {some(absent, 8)}).",
            "M is the mean of those, and may not compare with that of other surveys.",
        )
    thin = [
        c["question"]
        for c in counts
        if c["question"] != "test_result"
        and c["answered"] < 4 * (c["declined"] + c["unreadable"] + c["blank"])
        and c["answered"]
    ]
    if "net_use" in thin and "has_net" not in answers:
        findings.warn(
            "No column says who has a net, and many left net use blank. If those have no net, b is too high.",
            "Name the column as has_net under 'columns' in survey.yaml.",
        )
    elif thin:
        findings.warn(
            f"Over a fifth of those asked gave no answer to {some(thin, 6)}.",
            "The estimates assume that they are like those who did.",
        )
