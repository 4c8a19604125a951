"""A row's answers and their counts, as the reader would understand them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from awarenet.drafting.columns import Column
from awarenet.drafting.listed_answers import listed_answers
from awarenet.drafting.screening import MOST_ANSWERS
from awarenet.errors import plural
from awarenet.questionnaire.choices import MISSING, Choices
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import NO_ANSWER, UNREADABLE
from awarenet.reading.answers import cells as reader
from awarenet.reading.answers.select_all import ListReader, tick_state
from awarenet.text import key, number, spelling, tidy
from awarenet.webapp.editor.form import Answer, Cell


def pooled_cells(columns: Sequence[Column]) -> list[Cell]:
    """Each under its commonest spelling, the commonest first."""
    labels = {code: label for column in columns for code, label in column.labels.items()}
    found: dict[str, Cell] = {}
    for text, count in sum((column.counts for column in columns), Counter[str]()).most_common():
        cell = found.setdefault(spelling(text), Cell(text=tidy(text), count=0, label=labels.get(text, "")))
        cell.count = (cell.count or 0) + count
    return list(found.values())


def commonest(cells: Sequence[Cell]) -> list[Cell]:
    """Codes are put in their order."""
    return sorted(cells[:MOST_ANSWERS], key=lambda cell: (number(cell.text) is None, number(cell.text) or 0))


def summary_of(cells: Sequence[Cell]) -> str:
    said = f"{plural(sum(cell.count or 0 for cell in cells), 'cell')} filled, with {plural(len(cells), 'value')}"
    numbers = [value for cell in cells if (value := number(cell.text)) is not None]
    return f"{said} from {min(numbers):g} to {max(numbers):g}" if len(numbers) > max(len(cells) / 2, 2) else said


def parts_of(cells: Sequence[Cell]) -> list[Cell]:
    """The answers that the cells list. Empty if they do not look like lists."""
    found = listed_answers(Counter({cell.text: cell.count or 0 for cell in cells})) if cells else None
    return [Cell(text=text, count=count) for text, count in (found or Counter()).most_common(MOST_ANSWERS)]


def times_chosen(choices: Choices, ticks: Mapping[Column, int | None], lists: Sequence[Cell]) -> Counter[int]:
    """By the position of each answer to a select-all question."""
    chosen: Counter[int] = Counter()
    for column, position in ticks.items():
        if position is not None:
            said = ((column.labels.get(cell, cell), count) for cell, count in column.counts.items())
            chosen[position] += sum(
                n for text, n in said if tick_state(text) is not False and key(text) not in NO_ANSWER
            )
    if not chosen:
        for cell, bits in zip(lists, ListReader(choices, {}).read([cell.text for cell in lists]), strict=True):
            chosen.update({i: cell.count or 0 for i in range(len(choices.labels)) if bits >= 0 and bits >> i & 1})
    return chosen


def read_cells(choices: Choices, cells: Sequence[Cell], header: str, given: Mapping[str, int]) -> reader.Reading:
    labels = {cell.text: cell.label for cell in cells if cell.label}
    return reader.read_column(reader.Column(choices, [cell.text for cell in cells], header, labels, given))


def fixed_answers(
    choices: Choices, meanings: Sequence[str], cells: Sequence[Cell], header: str, given: Mapping[str, int]
) -> list[Answer]:
    """For one of our questions. Beside a code that cannot be read, no other bare code is taken in the usual way."""
    reading = read_cells(choices, cells, header, given)
    read = list(zip(cells, reading.meanings, reading.assumed, strict=True))
    are_ambiguous = any(meaning == UNREADABLE and number(cell.text) is not None for cell, meaning, _ in read)
    unreadable = sum(cell.count or 0 for cell, meaning, _ in read if meaning == UNREADABLE)
    are_ambiguous = are_ambiguous and (len(meanings) < 5 or unreadable > 3)
    answers = []
    for i, (cell, meaning, is_assumed) in enumerate(read):
        label = "" if meaning == UNREADABLE else meanings[meaning] if meaning >= 0 else MISSING
        label = "" if is_assumed and are_ambiguous else label
        answers.append(Answer(number=i, cell=cell, label=label, read_as="" if is_assumed else label))
    return answers


def own_answers(
    question: Question, listed: Mapping[str, str], cells: Sequence[Cell], chosen: Counter[int] | None
) -> list[Answer]:
    """Those that the questionnaire lists, and then the cells that are none of them. `chosen` is for select-all."""
    choices = replace(question.choices, unlisted=None)
    positions = {text: None if spelling(label) == MISSING else choices.find(label) for text, label in listed.items()}
    answers = {
        spelling(text): Answer(number=i, cell=Cell(text=text, count=0), label=label)
        for i, (text, label) in enumerate(listed.items())
    }
    first_of: dict[int | None, Answer] = {}
    for text, position in positions.items():
        answers[spelling(text)].is_right = position in question.right
        first_of.setdefault(position, answers[spelling(text)])

    others: list[Answer] = []
    for cell, meaning in zip(cells, read_cells(choices, cells, question.wording, {}).meanings, strict=True):
        if answer := answers.get(spelling(cell.text)) or first_of.get(meaning):
            answer.cell.count = (answer.cell.count or 0) + (cell.count or 0)
            answer.cell.label = answer.cell.label or cell.label
        elif len(others) < MOST_ANSWERS:
            note = _fate(question, meaning)
            others.append(Answer(number=len(listed) + len(others), cell=cell, label="", is_listed=False, note=note))
    if chosen is not None:
        for text, position in positions.items():
            answer = answers[spelling(text)]
            answer.cell.count = chosen[position] if position is not None and first_of[position] is answer else None
    return [*answers.values(), *others]


def _fate(question: Question, meaning: int) -> str:
    if meaning != UNREADABLE:
        return "No answer"
    unlisted = question.choices.unlisted
    return "Unreadable" if unlisted is None else f"Counts as {question.choices.labels[unlisted]}"
