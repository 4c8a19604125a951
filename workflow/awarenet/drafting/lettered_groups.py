"""Find the select-all questions of DHS and MICS files, whose columns are a stem and a letter, as in s704a and s704b.

A DHS column holds yes or no, so only the labels tell a question's answers from separate questions. A MICS column holds
its own letter or a blank.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from awarenet.drafting.columns import Column
from awarenet.drafting.from_values import label_or_missing
from awarenet.drafting.tick_groups import TickGroup, common_start
from awarenet.errors import some
from awarenet.questionnaire.choices import MISSING, own_choices
from awarenet.questionnaire.vocabulary import DONT_KNOW, NO_ANSWER
from awarenet.reading.answers.select_all import are_boxes_of_letters, holds_only_its_letter, tick_state
from awarenet.reading.files.sheet import where
from awarenet.reading.layout.tick_columns import find_lettered_ticks, is_a_lettered_box, letters_after
from awarenet.reading.layout.wording import content
from awarenet.text import key, spelling, tidy

_LETTERED = re.compile(r"(\S*[^\W_])_?[A-Za-z]")
_UP_TO_A_SEPARATOR = re.compile(r".*\w.*(?:[:?]|\s[-–]\s|\w[-–]\s)")
_NOT_ASKED = re.compile(r"na\s*-", re.IGNORECASE)  # DHS begins the label of an unused column with this.
_SAYS_LITTLE = frozenset(content("has have had own owns household respondent hh possede menage tem"))
_LEAST_SHARED_WORDS = 2
_AROUND_AN_ANSWER = " :?-–,;."


def lettered_groups(columns: Sequence[Column]) -> Iterator[TickGroup]:
    groups = list(_of_own_letters(columns))
    taken = {column for group in groups for column in group.columns}
    groups += _runs_of_yes_and_no([column for column in columns if column not in taken])
    return (group for group in groups if _can_be_found(group, columns))


def _of_own_letters(columns: Sequence[Column]) -> Iterator[TickGroup]:
    """A question needs all its columns, wherever they stand, since a row without any letter counts as not asked."""
    by_stem: dict[str, dict[Column, str]] = defaultdict(dict)
    for column in columns:
        if (name := _LETTERED.fullmatch(column.texts[0])) and _holds_letters(column):
            by_stem[name[1]][column] = name[0][-1]
    for stem, boxes in by_stem.items():
        if not are_boxes_of_letters([(box.texts[0], box.counts) for box in boxes]):
            continue
        question = _shared_start(list(boxes))
        answers = {letter: _answer(box, question, box.labels.get(letter, letter)) for box, letter in boxes.items()}
        no_response = [column for column in columns if key(column.texts[0]) == key(f"{stem}NR")]
        group = TickGroup(stem, _as_wording(question) or stem, _distinct(answers), [*boxes, *no_response], True)
        if odd := [box.header for box in boxes if not holds_only_its_letter(box.texts[0], box.counts)]:
            remark = f"Check {some(odd)}: some cells hold another column's letter, and count as that letter's answer."
            group = replace(group, remarks=(remark,))
        yield group


def _holds_letters(column: Column) -> bool:
    letters = sum(count for cell, count in column.counts.items() if re.fullmatch("[A-Za-z?]", cell))
    return letters >= 0.9 * column.counts.total()


def _runs_of_yes_and_no(columns: Sequence[Column]) -> Iterator[TickGroup]:
    start = 0
    while start < len(columns):
        name = _LETTERED.fullmatch(columns[start].texts[0])
        group = name and _of_yes_and_no(name[1], _leading_with_stem(columns[start:], name[1]))
        if group:
            yield group
        start += len(group.columns) if group else 1


def _leading_with_stem(columns: Sequence[Column], stem: str) -> dict[Column, str]:
    """Return the letters after the stem, for as many neighbouring columns as have some."""
    found = {}
    for column in columns:
        letters = letters_after(column.texts[0], stem)
        if letters is None or column.table != columns[0].table:
            break
        found[column] = letters
    return found


def _of_yes_and_no(stem: str, letters: dict[Column, str]) -> TickGroup | None:
    members: list[Column] = []
    boxes: list[Column] = []
    for column in letters:
        if column.counts:
            if not _is_yes_or_no(column) or not _continues(boxes, column):
                break
            boxes.append(column)
        elif not boxes:  # An empty column is an answer that this survey did not offer.
            break
        members.append(column)
    if len(boxes) < 2 or not _have_the_same_respondents(boxes):
        return None
    question = _shared_start(boxes)
    answers = {letters[box]: _answer(box, question, letters[box]) for box in boxes}
    return TickGroup(stem, _as_wording(question), _distinct(answers), members, is_certain=False)


def _continues(boxes: Sequence[Column], column: Column) -> bool:
    """Whether the column's label starts like those of the boxes so far. Two questions may share their first words."""
    if not boxes:
        return True
    shared = _shared_start([*boxes, column])
    if len(boxes) > 1 and _UP_TO_A_SEPARATOR.fullmatch(_shared_start(boxes)):
        return bool(_UP_TO_A_SEPARATOR.fullmatch(shared))
    return bool(shared)


def _label(column: Column) -> str:
    has_label = len(column.texts) > 1 and not _NOT_ASKED.match(column.wording)
    return column.wording if has_label else ""


def _shared_start(boxes: Sequence[Column]) -> str:
    """Return the start of the labels, if it ends at a separator or has enough words to be a question."""
    shared = common_start([_label(box).lower() for box in boxes])
    if found := _UP_TO_A_SEPARATOR.match(shared):
        return _label(boxes[0])[: found.end()]
    whole_words = shared[: max(shared.rfind(sign) for sign in " /") + 1]
    is_question = len(set(content(whole_words)) - _SAYS_LITTLE) >= _LEAST_SHARED_WORDS
    return _label(boxes[0])[: len(whole_words)] if is_question else ""


def _as_wording(shared_start: str) -> str:
    return shared_start.rstrip(" :-–,;/([")


def _answer(box: Column, question: str, otherwise: str) -> str:
    """Return the end of the box's label. An answer such as "No" would be taken for a tick, so it keeps the start."""
    ending = _label(box)[len(question) :].strip(_AROUND_AN_ANSWER)
    if re.fullmatch(r"\[[^\[]*\]|\([^(]*\)", ending):
        ending = ending[1:-1]
    if tick_state(ending) is not None:
        return _label(box)
    return tidy(ending or otherwise)


def _distinct(answers: dict[str, str]) -> dict[str, str]:
    """Labels that were cut short may be equal, and the reader would merge their answers."""
    times_used = Counter(map(spelling, answers.values()))
    return {
        letter: f"{label} ({letter})" if times_used[spelling(label)] > 1 else label
        for letter, label in answers.items()
        if label_or_missing(label) != MISSING
    }


def _meaning(column: Column, cell: str) -> str:
    return re.sub(r"^\d+\. ", "", column.labels.get(cell, cell))  # Stata can put the code before each label.


def _is_yes_or_no(column: Column) -> bool:
    """An item that someone answered with "don't know" is a question by itself, as a tick cannot record that."""
    says_dont_know = any(key(_meaning(column, cell)) in DONT_KNOW for cell in column.counts)
    return not says_dont_know and all(_is_read_as_a_tick(column, cell) for cell in _substantive(column))


def _is_read_as_a_tick(column: Column, cell: str) -> bool:
    state = tick_state(_meaning(column, cell))
    return state is not None and state in (tick_state(column.labels.get(cell, cell)), tick_state(cell))


def _have_the_same_respondents(boxes: Sequence[Column]) -> bool:
    """If an item was asked of fewer people, its blanks must not count as no. Boxes with only ticks are exempt."""

    def rows_with(box: Column, states: tuple[bool, ...]) -> bytes:
        return np.packbits(where(box.cells, lambda cell: tick_state(_meaning(box, cell.strip())) in states)).tobytes()

    records_no = any(tick_state(_meaning(box, cell)) is False for box in boxes for cell in box.counts)
    return not records_no or len({rows_with(box, (True, False)) for box in boxes}) == 1


def _can_be_found(group: TickGroup, columns: Sequence[Column]) -> bool:
    """If another column is headed by the stem itself, the reader must not take that for the list of answers."""
    namesakes = [i for i, column in enumerate(columns) if key(column.texts[0]) == key(group.header)]
    if len(group.answers) < 2 or not namesakes:
        return len(group.answers) > 1
    headers = [column.texts for column in columns]
    lettered = find_lettered_ticks(headers, own_choices(group.answers), [group.header], namesakes)
    namesake = columns[namesakes[0]]
    is_filter = all(tick_state(_meaning(namesake, cell)) is not None for cell in _substantive(namesake))
    return bool(lettered) and (is_filter or is_a_lettered_box(headers, namesakes[0]))


def _substantive(column: Column) -> list[str]:
    return [cell for cell in column.answers if key(_meaning(column, cell)) not in NO_ANSWER]
