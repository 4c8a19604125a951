"""List a row's answers with their counts, as the reader would understand them."""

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
    """Return the distinct values of the columns, each under its commonest spelling, with the commonest first."""
    labels = {code: label for column in columns for code, label in column.labels.items()}
    found: dict[str, Cell] = {}
    for text, count in sum((column.counts for column in columns), Counter[str]()).most_common():
        cell = found.setdefault(spelling(text), Cell(text=tidy(text), count=0, label=labels.get(text, "")))
        cell.count = (cell.count or 0) + count
    return list(found.values())


def commonest(cells: Sequence[Cell]) -> list[Cell]:
    """Keep the commonest values. Numbers among them go first, in ascending order."""
    return sorted(cells[:MOST_ANSWERS], key=lambda cell: (number(cell.text) is None, number(cell.text) or 0))


def summary_of(cells: Sequence[Cell]) -> str:
    summary = f"{plural(sum(cell.count or 0 for cell in cells), 'cell')} filled, with {plural(len(cells), 'value')}"
    numbers = [value for cell in cells if (value := number(cell.text)) is not None]
    if len(numbers) > max(len(cells) / 2, 2):
        return f"{summary} from {min(numbers):g} to {max(numbers):g}"
    return summary


def parts_of(cells: Sequence[Cell]) -> list[Cell]:
    """Return the separate answers that the cells list, or nothing if the cells do not look like lists."""
    found = listed_answers(Counter({cell.text: cell.count or 0 for cell in cells})) if cells else None
    return [Cell(text=text, count=count) for text, count in (found or Counter()).most_common(MOST_ANSWERS)]


def times_chosen(choices: Choices, ticks: Mapping[Column, int | None], lists: Sequence[Cell]) -> Counter[int]:
    """Count each answer to a select-all question, by its position. Use the tick columns, or else the lists."""
    chosen: Counter[int] = Counter()
    for column, position in ticks.items():
        if position is not None:
            chosen[position] += _times_ticked(column)
    if chosen:
        return chosen
    for cell, bits in zip(lists, ListReader(choices, {}).read([cell.text for cell in lists]), strict=True):
        if bits >= 0:  # bit i is set if the list holds answer i
            chosen.update({i: cell.count or 0 for i in range(len(choices.labels)) if (bits >> i) & 1})
    return chosen


def _times_ticked(column: Column) -> int:
    labelled = ((column.labels.get(cell, cell), count) for cell, count in column.counts.items())
    return sum(count for text, count in labelled if tick_state(text) is not False and key(text) not in NO_ANSWER)


def read_cells(choices: Choices, cells: Sequence[Cell], header: str, given: Mapping[str, int]) -> reader.Reading:
    labels = {cell.text: cell.label for cell in cells if cell.label}
    return reader.read_column(reader.Column(choices, [cell.text for cell in cells], header, labels, given))


def fixed_answers(
    choices: Choices, meanings: Sequence[str], cells: Sequence[Cell], header: str, given: Mapping[str, int]
) -> list[Answer]:
    """Return the answers to a question with fixed answers, each with the meaning that the reader would give it."""
    reading = read_cells(choices, cells, header, given)
    invalid = [cell for cell, meaning in zip(cells, reading.meanings, strict=True) if meaning == UNREADABLE]
    is_ambiguous = _is_coding_ambiguous(invalid, len(meanings))
    answers = []
    for i, (cell, meaning, is_assumed) in enumerate(zip(cells, reading.meanings, reading.assumed, strict=True)):
        label = _label_of(meaning, meanings)
        if is_assumed:
            answers.append(Answer(number=i, cell=cell, label="" if is_ambiguous else label))
        else:
            answers.append(Answer(number=i, cell=cell, label=label, read_as=label))
    return answers


def _is_coding_ambiguous(invalid: Sequence[Cell], choice_count: int) -> bool:
    """Whether an unknown code makes it unsafe to assume the usual coding.

    A scale of five or more points tolerates up to three invalid values.
    """
    has_unknown_code = any(number(cell.text) is not None for cell in invalid)
    return has_unknown_code and (choice_count < 5 or sum(cell.count or 0 for cell in invalid) > 3)


def _label_of(meaning: int, meanings: Sequence[str]) -> str:
    if meaning == UNREADABLE:
        return ""
    return meanings[meaning] if meaning >= 0 else MISSING


def own_answers(
    question: Question, listed: Mapping[str, str], cells: Sequence[Cell], chosen: Counter[int] | None
) -> list[Answer]:
    """Return the answers that the questionnaire lists, and then the values that match none of them.

    For a select-all question, `chosen` gives the count of each answer by its position.
    """
    choices = replace(question.choices, unlisted=None)
    positions = {text: None if spelling(label) == MISSING else choices.find(label) for text, label in listed.items()}
    by_spelling = {
        spelling(text): Answer(number=i, cell=Cell(text=text, count=0), label=label)
        for i, (text, label) in enumerate(listed.items())
    }
    by_position: dict[int | None, Answer] = {}  # the first of the answers that share a label
    for text, position in positions.items():
        by_spelling[spelling(text)].is_right = position in question.right
        by_position.setdefault(position, by_spelling[spelling(text)])

    unlisted: list[Answer] = []
    for cell, meaning in zip(cells, read_cells(choices, cells, question.wording, {}).meanings, strict=True):
        if answer := by_spelling.get(spelling(cell.text)) or by_position.get(meaning):
            _add_to(answer.cell, cell)
        elif len(unlisted) < MOST_ANSWERS:
            note = _how_it_is_read(question, meaning)
            unlisted.append(Answer(number=len(listed) + len(unlisted), cell=cell, label="", is_listed=False, note=note))
    if chosen is not None:
        for text, position in positions.items():
            answer = by_spelling[spelling(text)]
            answer.cell.count = chosen[position] if position is not None and by_position[position] is answer else None
    return [*by_spelling.values(), *unlisted]


def _add_to(total: Cell, cell: Cell) -> None:
    total.count = (total.count or 0) + (cell.count or 0)
    total.label = total.label or cell.label


def _how_it_is_read(question: Question, meaning: int) -> str:
    """Say what the reader does with a value that the questionnaire does not list."""
    if meaning != UNREADABLE:
        return "No answer"
    unlisted = question.choices.unlisted
    return "Unreadable" if unlisted is None else f"Counts as {question.choices.labels[unlisted]}"
