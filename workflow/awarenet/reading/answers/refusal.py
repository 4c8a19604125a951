"""Stop a survey whose answers could be misread, and say what to add to `survey.yaml`."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import InputError, some
from awarenet.questionnaire.questions import BLANK, LIKERT, UNREADABLE, Scale
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.reading.answers.legends import Contrary
from awarenet.reading.answers.schema import skipped
from awarenet.reading.answers.table import Table
from awarenet.reading.files.sheet import distinct, where
from awarenet.reading.instructions import Plan
from awarenet.reading.privacy import WITHHELD, in_message
from awarenet.text import key, number

MOST_UNREADABLE = 0.05
FEW_STRAYS = 3
_LISTED = 15
_SEVEN_POINTS = [0, 1, 1, 2, 3, 3, 4]


@dataclass
class _Trouble:
    table: Table
    field: str  # as it is written under `answers`
    names: list[str]
    scale: Scale
    cause: str


def refuse_doubtful(tables: Sequence[Table], plan: Plan, legends: Mapping[Scale, Contrary]) -> None:
    """`legends` holds what notes in the survey say against the usual codes."""
    troubles = [trouble for table in tables for trouble in _troubles(table, plan, legends)]
    if not troubles:
        return
    causes = []
    for trouble in troubles[:_LISTED]:
        table, names = trouble.table, trouble.names
        first, last = table.header(names[0])[:80], table.header(names[-1])[:80]
        columns = f"column '{first}' ({names[0]})" if len(names) == 1 else f"Likert columns '{first}' to '{last}'"
        unreadable = _values(table, names, _unreadable)
        found = _values(table, names, lambda answers: answers != BLANK)
        values = some((in_message(cell) for cell in (found if len(found) <= _LISTED else unreadable)), _LISTED)
        causes.append((f"{table.name}, {columns}", f"{trouble.cause} Values found: {values}."))
    place, first_cause = causes[0]
    lines = _lines(troubles, tables, plan, legends)
    mend = "Check these lines against your codebook, correct them, and add them to survey.yaml beside the data:"
    if len(tables) > len({trouble.table.name for trouble in troubles}):
        skip = f"files: {{{_quoted(troubles[0].table.name)}: {{skip: true}}}}"
        mend = f"If this table holds no respondents, leave it out with {skip}. Otherwise: {mend}"
    raise InputError(place, "\n".join([first_cause, *map(": ".join, causes[1:])]), f"{mend}\n\n{lines}")


def _troubles(table: Table, plan: Plan, legends: Mapping[Scale, Contrary]) -> list[_Trouble]:
    counted, found = table.counted, []
    items = [name for name in plan.items if name in table.answers]
    skips = skipped(table.answers, plan.questions)

    def too_many(names: list[str]) -> str:
        asked = [table.answers[name][counted & ~skips.get(name, np.False_)] for name in names]
        bad, given = (sum(int(test(a).sum()) for a in asked) for test in (_unreadable, lambda a: a != BLANK))
        if bad > MOST_UNREADABLE * given and (bad > FEW_STRAYS or bad > given / 2):
            return f"{bad:,} of {given:,} answers ({bad / given:.0%}) cannot be read."
        return ""

    def against_a_note(names: list[str], scale: Scale) -> str:
        if scale in legends and any(table.assumed[name].any() for name in names):
            return f"the answers are bare codes, and {legends[scale].where} gives such codes an unusual meaning."
        return ""

    if items:
        cause = too_many(items) or against_a_note(items, LIKERT) or _other_likert_scale(table, items)
        blocks = [("likert", items, cause)] if cause else [(name, [name], too_many([name])) for name in items]
        found += [_Trouble(table, field, names, LIKERT, cause) for field, names, cause in blocks if cause]
    for name in table.answers:
        scale = plan.questions[name].scale
        if name not in items and (
            cause := _two_way_codes(table, name) or too_many([name]) or against_a_note([name], scale)
        ):
            found.append(_Trouble(table, name, [name], scale, cause))
    return found


def _unreadable(answers: Array) -> Array:
    return answers == UNREADABLE


def _count(table: Table, names: list[str], code: str) -> int:
    """How often a bare code stands unexplained."""
    total = 0
    for name in names:
        unexplained = table.counted & (table.assumed[name] | _unreadable(table.answers[name]))
        total += int((unexplained & where(table.raw[name], lambda cell: key(cell) == code)).sum())
    return total


def _two_way_codes(table: Table, name: str) -> str:
    """1 and 0 mean yes and no. Beside a 2, and with no 0, a 1 could mean anything."""
    if not _unreadable(table.answers[name]).any():
        return ""
    zeros, ones, twos, threes = (_count(table, [name], code) for code in "0123")
    mostly_codes = zeros + ones + twos + threes > (table.answers[name][table.counted] != BLANK).sum() / 2
    third_level = name == "net_use" and twos > max(1, 0.01 * (zeros + ones))
    return "the codes could run either way." if mostly_codes and ((twos + threes and not zeros) or third_level) else ""


def _other_likert_scale(table: Table, items: list[str]) -> str:
    if not any(table.assumed[name].any() for name in items):
        return ""
    if any(_unreadable(table.answers[name]).any() for name in items):
        zeros, fives, sixes, sevens = (_count(table, items, code) for code in "0567")
        if zeros > 1 and not fives:
            return "the codes seem to run from 0 to 4, not from 1 to 5."
        if min(sixes, sevens) > FEW_STRAYS and sixes + sevens > fives / 4:
            return "the codes seem to run from 1 to 7, not from 1 to 5."
    return ""


def _values(table: Table, names: list[str], test: Callable[[Array], Array]) -> list[str]:
    cells = {
        cell.strip() for name in names for cell in distinct(table.text(name)[table.counted & test(table.answers[name])])
    }
    return sorted(cells, key=lambda cell: (number(cell) is None, number(cell) or 0, cell))


def _lines(troubles: list[_Trouble], tables: Sequence[Table], plan: Plan, legends: Mapping[Scale, Contrary]) -> str:
    blocks: dict[str, dict[str, dict[str, str]]] = {}
    for trouble in troubles:
        table = trouble.table
        block = blocks.setdefault(table.name, {})
        block[trouble.field] = _proposal(trouble, legends.get(trouble.scale))
        if "likert" not in block and any(table.assumed[name].any() for name in plan.items if name in table.assumed):
            block["likert"] = {code: LIKERT.labels[position].lower() for code, position in LIKERT.by_code.items()}
    # Files of one survey may be coded differently, so lines for some of them must not reach the others.
    first = blocks[troubles[0].table.name]
    everywhere = all(blocks.get(table.name) == first for table in tables)
    blocks, lines = ({"": first}, []) if everywhere else (blocks, ["files:"])
    for file, block in blocks.items():
        indent = "    " if file else ""
        lines += [f"  {_quoted(file)}:"] * bool(file) + [f"{indent}answers:"]
        for field, meanings in block.items():
            scale = plan.questions[field].scale if field in plan.questions else LIKERT
            choices = scale.names if scale is not LIKERT else [label.lower() for label in scale.labels]
            lines.append(f"{indent}  {field}:  # {', '.join(choices)} or missing")
            lines += [f"{indent}    {_quoted(cell)}: {meaning}" for cell, meaning in meanings.items()]
    return "\n".join(lines)


def _proposal(trouble: _Trouble, note: Contrary | None) -> dict[str, str]:
    """The likeliest reading of a run of codes. Anything else is proposed as missing."""
    table, scale = trouble.table, trouble.scale
    names = [label.lower() for label in scale.labels] if scale is LIKERT else scale.names
    unreadable = _values(table, trouble.names, _unreadable)
    codes = {key(cell) for cell in _values(table, trouble.names, lambda a: (a >= 0) | _unreadable(a))}
    first, order = 1, list(range(len(names)))
    if scale is LIKERT and {"6", "7"} <= codes:
        order = _SEVEN_POINTS
    elif "0" in codes and "5" not in codes:
        first, order = 0, order if scale is LIKERT else order[::-1]
    stated = {int(code) - first: meaning for code, meaning in (note.codes if note else {}).items()}
    order = order[::-1] if any(0 <= i < len(order) and order[i] != m for i, m in stated.items()) else order
    run = {str(first + i): names[position] for i, position in enumerate(order)}
    proposal = run if len(codes & run.keys()) > len(codes) / 2 else {}
    strays = [cell for cell in unreadable if key(cell) not in proposal and in_message(cell) != WITHHELD]
    proposal |= dict.fromkeys(strays[: 2 * _LISTED], "missing")
    unlisted = any(key(cell) not in proposal and cell not in proposal for cell in unreadable)
    return proposal | ({ANY_OTHER: "missing"} if unlisted else {})


def _quoted(text: str) -> str:
    return text if text.isalnum() and len(text) < 40 else json.dumps(text, ensure_ascii=False)
