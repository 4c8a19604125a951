"""The lines for `survey.yaml` that would settle the answers over which a survey stopped."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from awarenet.arrays import Array
from awarenet.questionnaire.choices import AGREEMENT, MISSING, Choices
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.reading.answers.legends import UnusualLegend
from awarenet.reading.decisions import Decision, Option, Setting
from awarenet.reading.files.sheet import distinct
from awarenet.reading.privacy import WITHHELD, in_message
from awarenet.reading.roles import TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import key, number

_MOST_LINES = 30


@dataclass(frozen=True)
class InvalidValues:
    table: Table
    name: str  # as it is written under `answers`
    questions: Sequence[Question]
    cause: str
    legend: UnusualLegend | None = None


def quoted(text: str) -> str:
    return text if text.isalnum() and len(text) < 40 else json.dumps(text, ensure_ascii=False)


def values_found(problem: InvalidValues, test: Callable[[Array], Array]) -> list[str]:
    table = problem.table
    columns = (
        (table.raw[q.column] if q.column in table.disputed else table.text(q.column))[
            table.counted & test(table.answers[q.column])
        ]
        for q in problem.questions
    )
    cells = {cell.strip() for column in columns for cell in distinct(column)}
    return sorted(cells, key=_numbers_first)


def _numbers_first(cell: str) -> tuple[bool, float, str]:
    return number(cell) is None, number(cell) or 0, cell


def lines_to_add(problems: Sequence[InvalidValues], tables: Sequence[Table], questionnaire: Questionnaire) -> str:
    blocks: dict[str, dict[str, dict[str, str]]] = {}
    for problem in problems:
        blocks.setdefault(problem.table.name, {})[problem.name] = _proposal(problem)
    # Files of one survey may be coded differently, so lines for some of them must not reach the others.
    first = blocks[problems[0].table.name]
    if all(blocks.get(table.name) == first for table in tables):
        return "\n".join(_answer_lines(first, questionnaire))
    lines = ["files:"]
    for file, block in blocks.items():
        lines += [f"  {quoted(file)}:", *(f"    {line}" for line in _answer_lines(block, questionnaire))]
    return "\n".join(lines)


def decisions_on(problems: Sequence[InvalidValues], for_all_files: bool) -> Iterator[Decision]:
    """What `lines_to_add` leaves to be filled in."""
    for problem in problems:
        table, question = problem.table, problem.questions[0]
        keys = (*(() if for_all_files else ("files", table.name)), "answers", problem.name)
        # A file's own meanings take the place of the survey's, so those that hold now are written with them.
        holding = table.settings.answers.get(problem.name, {})
        kept = tuple(Setting((*keys, cell), meaning or MISSING) for cell, meaning in holding.items())
        asked = f"“{table.header(question.column)}”" if len(problem.questions) == 1 else "the statements"
        asked += "" if for_all_files else f" of {table.name}"
        names = [*_names(question.choices), MISSING]
        for cell, stated in _proposal(problem).items():
            said = "any other answer" if cell == ANY_OTHER else f"“{cell}”"
            options = (
                Option(label, (*kept, Setting((*keys, cell), name)), name == stated)
                for name, label in zip(names, [*question.choices.labels, "No answer"], strict=True)
            )
            typed = Option("A number", (*kept, Setting((*keys, cell), ""))) if question.kind is Kind.NUMBER else None
            yield Decision(f"What does {said} mean in {asked}?", tuple(options), typed)


def _names(choices: Choices) -> Sequence[str]:
    return [label.lower() for label in choices.labels] if choices.is_agreement else choices.names


def _answer_lines(block: dict[str, dict[str, str]], questionnaire: Questionnaire) -> Iterator[str]:
    yield "answers:"
    for name, meanings in block.items():
        choices = questionnaire.by_name[name].choices if name in questionnaire.by_name else AGREEMENT
        allowed = ", ".join(_names(choices)) or "a number"
        yield f"  {name if name.isidentifier() else quoted(name)}:  # {allowed} or missing"
        yield from (f"    {quoted(cell)}: {meaning}" for cell, meaning in meanings.items())


def _proposal(problem: InvalidValues) -> dict[str, str]:
    """People paste these unread, so a meaning is given only where a note in the survey states it."""
    table, question = problem.table, problem.questions[0]
    unreadable = values_found(problem, lambda answers: answers == UNREADABLE)
    assumed = (table.raw[q.column][table.counted & table.assumed[q.column]] for q in problem.questions)
    bare = sorted({key(cell) for column in assumed for cell in distinct(column)})
    # Beside codes that cannot be read, those that can may not mean the usual either.
    are_uncertain = problem.legend or any(number(cell) is not None for cell in unreadable) or not unreadable
    uncertain = sorted({*bare * bool(are_uncertain), *unreadable}, key=_numbers_first)
    shown = [cell for cell in uncertain if in_message(cell) != WITHHELD][:_MOST_LINES]
    stated, names = _stated(question.choices, problem.legend), _names(question.choices)
    proposal = {cell: names[stated[key(cell)]] if key(cell) in stated else TO_FILL_IN for cell in shown}
    return proposal | ({ANY_OTHER: TO_FILL_IN} if len(shown) < len(uncertain) else {})


def _stated(choices: Choices, note: UnusualLegend | None) -> dict[str, int]:
    """The codes that a note explains. If it shows that the five points run backwards, that settles them all."""
    codes = note.codes if note and note.is_a_note else {}
    backwards = {code: 4 - position for code, position in choices.usual_codes.items()}
    return backwards if choices.is_agreement and len(codes) > 1 and codes.items() <= backwards.items() else codes
