"""Find the runs of columns that together are one select-all question.

Such a question has a tick column, or box, for each answer. A box's header is usually a stem that names the question and
a suffix that names the answer, as in `signs/fever`. A list column, which holds all the chosen answers, may come first.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from awarenet.drafting.columns import Column
from awarenet.drafting.typed_text import has_header_of_typed_text, is_typed_text
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.vocabulary import NO_ANSWER, is_other
from awarenet.reading.answers.select_all import tick_state
from awarenet.reading.files.sheet import where
from awarenet.reading.layout.tick_columns import after_stem
from awarenet.text import key, number, spelling, tidy

_SEPARATOR = re.compile(r"_+|/|\.(?=\w)|\s*\(choice=|\s*\[| [-–] |: ")
_SELECT_ALL = re.compile(r"\(choice=|___|all that apply|more than one|multiple (answer|response|choice)", re.IGNORECASE)
_TYPED_ANSWER = re.compile("other|autre|outro|text|specif", re.IGNORECASE)


@dataclass(frozen=True)
class TickGroup:
    header: str
    wording: str
    answers: dict[str, str]
    columns: list[Column]  # the list column, if there is one, and then the boxes
    is_certain: bool  # False if the boxes could also be yes-or-no questions with similar names
    remarks: tuple[str, ...] = ()


def tick_groups(columns: Sequence[Column]) -> Iterator[TickGroup]:
    for are_boxes, run in groupby(range(len(columns)), lambda i: _is_box(columns[i])):
        if are_boxes:
            yield from _groups_in_run(list(run), columns)


def _groups_in_run(places: list[int], columns: Sequence[Column]) -> Iterator[TickGroup]:
    """Split a run of neighbouring boxes, given by their positions in `columns`, into questions."""
    while places:
        before = columns[places[0] - 1] if places[0] else None
        boxes = [columns[i] for i in places]
        # An empty list column passes for a box, so the first box is tried as the list column too.
        group = _under_a_list(before, boxes) or _under_a_list(boxes[0], boxes[1:]) or _by_stem(boxes, columns)
        if group:
            yield group
            places = [i for i in places if columns[i] not in group.columns]
        else:
            places = places[1:]


def _is_box(column: Column) -> bool:
    """Whether the column holds only ticks, or holds one text in some rows and is blank in the others."""
    cells = {spelling(cell) for cell in column.counts if key(cell) not in NO_ANSWER}
    if len(cells) == 1 and column.counts.total() < len(column.cells):
        return not is_typed_text(column, None) or _is_for_other(column)
    return all(cell in ("0", "1") or tick_state(column.labels.get(cell, cell)) is not None for cell in cells)


def _is_for_other(column: Column) -> bool:
    return any(map(is_other, [*column.texts, *_suffixes(column).values()]))


def _suffixes(column: Column) -> dict[str, str]:
    """Return every way to split the header, as the suffix of each stem, with the shortest stem first."""
    text = column.texts[0]
    found = {}
    for separator in _SEPARATOR.finditer(text):
        stem = text[: separator.start()]
        if suffix := after_stem(text, stem):
            found[stem] = suffix
    if len(column.texts) > 1 and column.header != text:  # the first header row spans the answers in the second
        found[text] = column.texts[1]
    return found


def _leading_with_stem(boxes: Sequence[Column], stem: str) -> list[Column]:
    return list(takewhile(lambda box: stem in _suffixes(box), boxes))


def _under_a_list(listing: Column | None, boxes: Sequence[Column]) -> TickGroup | None:
    """Group the boxes under `listing`, if that column is headed by the question and lists the answers or is empty."""
    if listing is None or _is_another_box(listing, boxes):
        return None
    stem = listing.texts[0]
    members = _leading_with_stem(boxes, stem)
    if len(members) > 1 and listing.header == stem:
        if any(key(cell) in YES_NO.by_word for cell in listing.counts):
            return None  # a filter question, such as "Any signs?" before the signs themselves
        return _group(stem, {box: _suffixes(box)[stem] for box in members}, listing, is_certain=True)
    members = list(takewhile(lambda box: _is_listed_in(listing, box), boxes))
    if len(members) > 1 and any(member.counts for member in members):
        return _group(listing.header, {box: box.texts[0] for box in members}, listing, is_certain=bool(listing.counts))
    return None


def _is_another_box(listing: Column, boxes: Sequence[Column]) -> bool:
    """Whether the supposed list column holds ticks, and its header is not the stem of the boxes after it."""
    holds_ticks = bool(listing.counts) and _is_box(listing)
    return holds_ticks and not all(listing.texts[0] in _suffixes(box) for box in boxes[:2])


def _is_listed_in(listing: Column, box: Column) -> bool:
    """Whether the box is headed by an answer alone, which the list column names wherever the box is ticked."""
    if not listing.counts:
        return set(box.counts) <= {"0", "1"} and " " in listing.texts[0] and not _suffixes(box)
    if listing.table != box.table:
        return False
    named = where(listing.cells, lambda cell: box.texts[0].casefold() in tidy(cell).casefold())
    ticked = where(box.cells, tick_state)
    return bool(named[ticked].mean() > 0.8) if ticked.any() else "0" in box.counts


def _by_stem(boxes: Sequence[Column], columns: Sequence[Column]) -> TickGroup | None:
    """Group the leading boxes by the shortest stem that names a single question."""
    for stem in _suffixes(boxes[0]):
        members = _leading_with_stem(boxes, stem)
        others = [column for column in columns if column not in members and stem in _suffixes(column)]
        if len(members) < 2 or _names_a_section(stem, members, others):
            continue
        is_certain = any(map(_SELECT_ALL.search, members[0].texts)) or not all(map(_records_no, members))
        if is_certain or _look_like_one_question(members):
            members += _typed_other_columns(stem, members, others)
            return _group(stem, {box: _suffixes(box)[stem] for box in members}, None, is_certain)
    return None


def _names_a_section(stem: str, members: Sequence[Column], others: Sequence[Column]) -> bool:
    """Whether the stem covers more than one question. `others` are the columns outside the run that share it."""
    if not all(map(_may_be_typed_answer, others)):
        return True
    longer_stems = [{each for each in _suffixes(member) if len(each) > len(stem)} for member in members]
    return all(any(own & other for other in longer_stems if other is not own) for own in longer_stems)


def _may_be_typed_answer(column: Column) -> bool:
    return bool(_TYPED_ANSWER.search(column.texts[-1] + column.texts[0])) or has_header_of_typed_text(column)


def _records_no(box: Column) -> bool:
    """Whether the box could be a yes-or-no question: it has an explicit no, or one value in every row."""
    return any(tick_state(cell) is False for cell in box.counts) or set(box.counts.values()) == {len(box.cells)}


def _look_like_one_question(boxes: Sequence[Column]) -> bool:
    """Whether the boxes have equally many blanks, and hold codes rather than words for yes and no."""
    values = {key(cell) for box in boxes for cell in box.counts} - {"true", "false"}
    return values.isdisjoint(YES_NO.by_word) and len({box.counts.total() for box in boxes}) == 1


def _typed_other_columns(stem: str, members: Sequence[Column], others: Sequence[Column]) -> list[Column]:
    """If no box is for "Other", a text column for it under the same spanning header serves as that box."""
    if any(is_other(_suffixes(member)[stem]) for member in members):
        return []
    return [column for column in others if column.header != column.texts[0] and is_other(_suffixes(column)[stem])]


def _group(header: str, suffixes: dict[Column, str], listing: Column | None, is_certain: bool) -> TickGroup:
    """Build the question from its boxes, each with the text that names its answer in the header."""
    boxes = list(suffixes)
    has_wordings = _have_own_wordings(suffixes)
    question = _shared_wording(boxes) if has_wordings else ""
    answers = {}
    for box, suffix in suffixes.items():
        label = suffix
        if has_wordings:
            label = after_stem(box.wording, question) or box.wording
        answers[suffix] = _answer_label(box, label)
        value = _only_value(box)
        if value and number(value) is not None:  # the box holds its answer's code
            answers.setdefault(value, answers[suffix])
    wording = question.removesuffix(" - Selected Choice")
    if listing is None:
        return TickGroup(header, wording or header, answers, boxes, is_certain)
    return TickGroup(header, wording or listing.wording, answers, [listing, *boxes], is_certain)


def _have_own_wordings(suffixes: dict[Column, str]) -> bool:
    """Whether each box has a distinct wording besides its header, such as a variable label."""
    are_distinct = len({box.wording for box in suffixes}) == len(suffixes)
    return are_distinct and all(box.wording not in (box.texts[0], suffix) for box, suffix in suffixes.items())


def _shared_wording(boxes: Sequence[Column]) -> str:
    """Return the start that the boxes' wordings have in common, up to its last separator."""
    shared = re.match(r".*(?=\(choice=| [-–] |: | \[|/)", common_start([box.wording for box in boxes]))
    return shared[0].strip() if shared else ""


def common_start(texts: Sequence[str]) -> str:
    agreeing = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in agreeing)


def _answer_label(box: Column, from_header: str) -> str:
    """Prefer the box's only value label, then the only text in its cells, and then the label from its header."""
    value_labels = list(box.labels.values())
    if len(value_labels) == 1 and tick_state(value_labels[0]) is None:
        return tidy(value_labels[0])
    value = _only_value(box)
    if value and number(value) is None and not is_other(from_header):
        return tidy(value)
    return tidy(from_header)


def _only_value(box: Column) -> str | None:
    """Return the box's value, if it has only one and that is not a tick mark."""
    values = list(box.counts)
    return values[0] if len(values) == 1 and tick_state(values[0]) is None else None
