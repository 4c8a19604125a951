"""The lines for `survey.yaml` that would settle the answers over which a survey stopped."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from awarenet.arrays import Array
from awarenet.questionnaire.choices import AGREEMENT, MISSING, Choices
from awarenet.questionnaire.questions import Question, Questionnaire
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.reading.answers.legends import Contrary
from awarenet.reading.files.sheet import distinct
from awarenet.reading.instructions import EVERY_STATEMENT
from awarenet.reading.privacy import WITHHELD, in_message
from awarenet.reading.table import Table
from awarenet.text import key, number

TO_FILL_IN = "___"  # no answer, so it stops the survey again until a person replaces it
_MOST_LINES = 30
_SEVEN_POINTS = [0, 1, 1, 2, 3, 3, 4]


@dataclass(frozen=True)
class Trouble:
    table: Table
    name: str  # as it is written under `answers`
    questions: Sequence[Question]
    cause: str
    legend: Contrary | None


def quoted(text: str) -> str:
    return text if text.isalnum() and len(text) < 40 else json.dumps(text, ensure_ascii=False)


def values_found(trouble: Trouble, test: Callable[[Array], Array]) -> list[str]:
    table = trouble.table
    columns = (table.text(q.column)[table.counted & test(table.answers[q.column])] for q in trouble.questions)
    cells = {cell.strip() for column in columns for cell in distinct(column)}
    return sorted(cells, key=lambda cell: (number(cell) is None, number(cell) or 0, cell))


def lines_to_add(troubles: Sequence[Trouble], tables: Sequence[Table], questionnaire: Questionnaire) -> str:
    blocks: dict[str, dict[str, dict[str, str]]] = {}
    for trouble in troubles:
        table = trouble.table
        block = blocks.setdefault(table.name, {})
        block[trouble.name] = _proposal(trouble)
        bare = any(table.assumed[column].any() for column in questionnaire.statements if column in table.assumed)
        if bare and EVERY_STATEMENT not in block:
            block[EVERY_STATEMENT] = dict(zip(AGREEMENT.names, _names(AGREEMENT), strict=True))
    # Files of one survey may be coded differently, so lines for some of them must not reach the others.
    first = blocks[troubles[0].table.name]
    if all(blocks.get(table.name) == first for table in tables):
        return "\n".join(_answer_lines(first, questionnaire))
    lines = ["files:"]
    for file, block in blocks.items():
        lines += [f"  {quoted(file)}:", *(f"    {line}" for line in _answer_lines(block, questionnaire))]
    return "\n".join(lines)


def _names(choices: Choices) -> Sequence[str]:
    return [label.lower() for label in choices.labels] if choices.is_agreement else choices.names


def _answer_lines(block: dict[str, dict[str, str]], questionnaire: Questionnaire) -> Iterator[str]:
    yield "answers:"
    for name, meanings in block.items():
        choices = questionnaire.by_name[name].choices if name in questionnaire.by_name else AGREEMENT
        allowed = ", ".join(_names(choices)) or "a number"
        yield f"  {name if name.isidentifier() else quoted(name)}:  # {allowed} or missing"
        yield from (f"    {quoted(cell)}: {meaning}" for cell, meaning in meanings.items())


def _proposal(trouble: Trouble) -> dict[str, str]:
    """The likeliest reading of a run of codes. Anything else is proposed as missing."""
    question, note = trouble.questions[0], trouble.legend
    choices, names = question.choices, _names(question.choices)
    unreadable = values_found(trouble, lambda answers: answers == UNREADABLE)
    codes = set(map(key, values_found(trouble, lambda answers: (answers >= 0) | (answers == UNREADABLE))))
    first, order = 1, list(range(len(names)))
    if choices.is_agreement and {"6", "7"} <= codes:
        order = _SEVEN_POINTS
    elif "0" in codes and "5" not in codes:
        first, order = 0, order if choices.is_agreement else order[::-1]
    stated = {int(code) - first: meaning for code, meaning in (note.codes if note else {}).items()}
    order = order[::-1] if any(0 <= i < len(order) and order[i] != m for i, m in stated.items()) else order
    run = {str(first + i): names[position] for i, position in enumerate(order)}
    is_ours = question.is_field or choices.is_agreement
    proposal, otherwise = (
        run if is_ours and len(codes & run.keys()) > len(codes) / 2 else {},
        MISSING if is_ours else TO_FILL_IN,
    )
    strays = [cell for cell in unreadable if key(cell) not in proposal and in_message(cell) != WITHHELD]
    proposal |= dict.fromkeys(strays[:_MOST_LINES], otherwise)
    unlisted = any(key(cell) not in proposal and cell not in proposal for cell in unreadable)
    return proposal | ({ANY_OTHER: otherwise} if unlisted else {})
