"""Propose the lines for `survey.yaml` that would resolve a validation error about answers."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from awarenet.arrays import Array
from awarenet.questionnaire.choices import AGREEMENT, MISSING, YES_NO, Choices
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.answers.cells import ANY_OTHER
from awarenet.reading.answers.counted_columns import is_counted
from awarenet.reading.answers.legends import UnusualLegend
from awarenet.reading.decisions import Decision, Option, Setting
from awarenet.reading.files.sheet import distinct
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.privacy import WITHHELD, in_message
from awarenet.reading.roles import TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import key, number

_MOST_LINES = 30


@dataclass(frozen=True)
class InvalidValues:
    """The reason why one question of a table, or all its Likert statements together, cannot be used."""

    table: Table
    name: str  # The key under `answers` in survey.yaml.
    questions: Sequence[Question]
    cause: str
    legend: UnusualLegend | None = None


def quoted(text: str) -> str:
    return text if text.isalnum() and len(text) < 40 else json.dumps(text, ensure_ascii=False)


def values_found(problem: InvalidValues, test: Callable[[Array], Array]) -> list[str]:
    """The distinct cells whose answers pass the test. Where the labels are disputed, the codes are given."""
    table, cells = problem.table, set[str]()
    for column in (question.column for question in problem.questions):
        text = table.raw[column] if column in table.disputed else table.text(column)
        cells.update(cell.strip() for cell in distinct(text[table.counted & test(table.answers[column])]))
    return sorted(cells, key=_numbers_first)


def _numbers_first(cell: str) -> tuple[bool, float, str]:
    return number(cell) is None, number(cell) or 0, cell


def lines_to_add(problems: Sequence[InvalidValues], tables: Sequence[Table], questionnaire: Questionnaire) -> str:
    blocks: dict[str, dict[str, dict[str, str]]] = {}
    for problem in problems:
        blocks.setdefault(problem.table.name, {})[problem.name] = _proposal(problem)
    counted = {problem.name for problem in problems if is_counted(problem.questions[0], problem.table.layout)}
    # Files of one survey may be coded differently, so lines for some of them must not reach the others.
    first = blocks[problems[0].table.name]
    if all(blocks.get(table.name) == first for table in tables):
        return "\n".join(_answer_lines(first, questionnaire, counted))
    lines = ["files:"]
    for file, block in blocks.items():
        lines += [f"  {quoted(file)}:", *(f"    {line}" for line in _answer_lines(block, questionnaire, counted))]
    return "\n".join(lines)


def decisions_on(problems: Sequence[InvalidValues], for_all_files: bool) -> Iterator[Decision]:
    """A decision for each blank that `lines_to_add` leaves to be filled in."""
    for problem in problems:
        table, question = problem.table, problem.questions[0]
        keys: tuple[str, ...] = ("answers", problem.name)
        asked = f"“{table.header(question.column)}”" if len(problem.questions) == 1 else "the statements"
        if not for_all_files:
            keys, asked = ("files", table.name, *keys), f"{asked} of {table.name}"
        # A file's own meanings replace the survey's, so the meanings already in force are written with the new ones.
        holding = table.settings.answers.get(problem.name, {})
        kept = tuple(Setting((*keys, cell), meaning or MISSING) for cell, meaning in holding.items())
        is_a_count = is_counted(question, table.layout)
        choices = YES_NO if is_a_count else question.choices
        names = [*_names(choices), MISSING]
        for cell, stated in _proposal(problem).items():
            said = "any other answer" if cell == ANY_OTHER else f"“{cell}”"
            options = (
                Option(label, (*kept, Setting((*keys, cell), name)), name == stated)
                for name, label in zip(names, [*choices.labels, "No answer"], strict=True)
            )
            is_a_number = question.kind is Kind.NUMBER and not is_a_count
            typed = Option("A number", (*kept, Setting((*keys, cell), ""))) if is_a_number else None
            yield Decision(f"What does {said} mean in {asked}?", tuple(options), typed)


def _names(choices: Choices) -> Sequence[str]:
    return [label.lower() for label in choices.labels] if choices.is_agreement else choices.names


def _answer_lines(block: dict[str, dict[str, str]], questionnaire: Questionnaire, counted: set[str]) -> Iterator[str]:
    yield "answers:"
    for name, meanings in block.items():
        choices = questionnaire.by_name[name].choices if name in questionnaire.by_name else AGREEMENT
        allowed = ", ".join(_names(choices)) or "a number"
        if name in counted:
            allowed = "whether each of these cells counts: yes, no"
        yield f"  {name if name.isidentifier() else quoted(name)}:  # {allowed} or missing"
        yield from (f"    {quoted(cell)}: {meaning}" for cell, meaning in meanings.items())


def _proposal(problem: InvalidValues) -> dict[str, str]:
    """People paste these lines unread, so a meaning is filled in only where a note in the survey states it."""
    choices, cells = problem.questions[0].choices, _cells_to_explain(problem)
    shown = [cell for cell in cells if in_message(cell) != WITHHELD][:_MOST_LINES]
    stated, names = _stated(choices, problem.legend), _names(choices)
    proposal = {cell: names[stated[key(cell)]] if key(cell) in stated else TO_FILL_IN for cell in shown}
    if len(shown) < len(cells):
        proposal[ANY_OTHER] = TO_FILL_IN
    return proposal


def _cells_to_explain(problem: InvalidValues) -> list[str]:
    table, invalid = problem.table, values_found(problem, lambda answers: answers == UNREADABLE)
    cells = set(invalid)
    # Beside a code that is invalid, the other bare codes may not have their usual meanings either.
    if problem.legend or not invalid or any(number(cell) is not None for cell in invalid):
        for column in (question.column for question in problem.questions):
            cells.update(map(key, distinct(table.raw[column][table.counted & table.assumed[column]])))
        question = problem.questions[0]
        if question.is_field and table.layout.matches.how[question.column] == BY_SETTINGS:
            # The questionnaire listed these codes for another column.
            read = distinct(table.text(question.column)[table.counted & (table.answers[question.column] != UNREADABLE)])
            cells.update(
                key(cell) for cell in read if number(cell) is not None and key(cell) in question.choices.written
            )
    return sorted(cells, key=_numbers_first)


def _stated(choices: Choices, note: UnusualLegend | None) -> dict[str, int]:
    """The codes that a note explains. A note that shows the five points reversed explains all five."""
    codes = note.codes if note and note.is_a_note else {}
    backwards = {code: 4 - position for code, position in choices.usual_codes.items()}
    return backwards if choices.is_agreement and len(codes) > 1 and codes.items() <= backwards.items() else codes
