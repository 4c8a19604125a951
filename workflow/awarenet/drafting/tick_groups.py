"""Find the runs of columns that are one select-all question, with a column for each answer."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from awarenet.drafting.columns import Column
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.vocabulary import NO_ANSWER, is_other
from awarenet.reading.answers.select_all import tick_state
from awarenet.reading.files.sheet import where
from awarenet.reading.layout.tick_columns import after_stem
from awarenet.text import key, number, spelling, tidy

_JOINT = re.compile(r"_+|/|\.(?=\w)|\s*\(choice=|\s*\[| [-–] |: ")
_SAYS_SO = re.compile(r"\(choice=|___|all that apply|more than one|multiple (answer|response|choice)", re.IGNORECASE)


@dataclass(frozen=True)
class TickGroup:
    header: str
    wording: str
    answers: dict[str, str]
    columns: list[Column]  # with the one that lists the answers, if there is one
    is_certain: bool  # or else they could be yes-or-no questions with similar names


def tick_groups(columns: Sequence[Column]) -> Iterator[TickGroup]:
    for is_boxes, run in groupby(range(len(columns)), lambda i: _is_box(columns[i])):
        places = list(run)
        while is_boxes and places:
            before = columns[places[0] - 1] if places[0] else None
            boxes = [columns[i] for i in places]
            group = _under_a_list(before, boxes) or _under_a_list(boxes[0], boxes[1:]) or _by_stem(boxes, columns)
            places = [i for i in places if columns[i] not in group.columns] if group else places[1:]
            if group:
                yield group


def _is_box(column: Column) -> bool:
    """It holds ticks, or the same text wherever it is not blank."""
    cells = {spelling(cell) for cell in column.counts if key(cell) not in NO_ANSWER}
    one_text = len(cells) == 1 and column.counts.total() < len(column.cells)
    return one_text or all(tick_state(column.labels.get(cell, cell)) is not None or cell in "01" for cell in cells)


def _rests(column: Column) -> dict[str, str]:
    """Each way to cut the header into the question's and the answer's, the shortest question first."""
    text = column.texts[0]
    found = {stem: rest for joint in _JOINT.finditer(text) if (rest := after_stem(text, stem := text[: joint.start()]))}
    return found | ({text: column.texts[1]} if len(column.texts) > 1 and column.header != text else {})


def _under_a_list(listing: Column | None, boxes: Sequence[Column]) -> TickGroup | None:
    """The column before the boxes bears the question, and holds the answers as a list or else nothing."""
    if listing is None or (
        _is_box(listing) and listing.counts and not all(listing.texts[0] in _rests(b) for b in boxes[:2])
    ):
        return None
    stem = listing.texts[0]
    members = list(takewhile(lambda box: stem in _rests(box), boxes))
    if len(members) > 1 and listing.header == stem:
        is_filter = any(key(cell) in YES_NO.by_word for cell in listing.counts)  # "Any signs?", and then which
        return None if is_filter else _group(stem, [_rests(box)[stem] for box in members], members, [listing], True)
    members = list(takewhile(lambda box: _is_named_in(listing, box), boxes))
    if len(members) > 1 and any(member.counts for member in members):
        return _group(listing.header, [box.texts[0] for box in members], members, [listing], bool(listing.counts))
    return None


def _is_named_in(listing: Column, box: Column) -> bool:
    if not listing.counts:
        return set(box.counts) <= {"0", "1"} and " " in listing.texts[0] and not _rests(box)
    if listing.table != box.table:
        return False
    named = where(listing.cells, lambda cell: box.texts[0].casefold() in tidy(cell).casefold())
    ticked = where(box.cells, tick_state)
    return bool(named[ticked].mean() > 0.8) if ticked.any() else "0" in box.counts


def _by_stem(boxes: Sequence[Column], columns: Sequence[Column]) -> TickGroup | None:
    for stem in _rests(boxes[0]):
        members = list(takewhile(lambda box, stem=stem: stem in _rests(box), boxes))  # type: ignore[misc]
        others = [column for column in columns if column not in members and stem in _rests(column)]
        typed = [
            column
            for column in others
            if re.search("other|autre|outro|text|specif", column.texts[-1] + column.texts[0], re.I)
        ]
        # A stem that other kinds of column share, or that holds several such questions, only names a section.
        if len(members) < 2 or len(typed) < len(others) or _falls_into_groups(members, stem):
            continue
        is_certain = any(_SAYS_SO.search(text) for text in members[0].texts) or not all(map(_has_noes, members))
        in_words = any(
            key(cell) in YES_NO.by_word and key(cell) not in ("true", "false") for m in members for cell in m.counts
        )
        same_blanks = len({member.counts.total() for member in members}) == 1
        if is_certain or (same_blanks and not in_words):
            rests = [_rests(member)[stem] for member in members]
            if not any(map(is_other, rests)):
                members += [
                    column for column in typed if column.header != column.texts[0] and is_other(_rests(column)[stem])
                ]
            return _group(stem, [_rests(member)[stem] for member in members], members, [], is_certain)
    return None


def _has_noes(box: Column) -> bool:
    return any(tick_state(cell) is False for cell in box.counts) or set(box.counts.values()) == {len(box.cells)}


def _falls_into_groups(members: Sequence[Column], stem: str) -> bool:
    longer = [{each for each in _rests(member) if len(each) > len(stem)} for member in members]
    return all(any(mine & other for other in longer if other is not mine) for mine in longer)


def _common_start(texts: Sequence[str]) -> str:
    return "".join(
        letters[0] for letters in takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    )


def _group(header: str, rests: list[str], boxes: list[Column], listing: list[Column], is_certain: bool) -> TickGroup:
    worded = [box.wording for box in boxes]
    has_wordings = len(set(worded)) == len(boxes) and all(
        box.wording not in (box.texts[0], rest) for box, rest in zip(boxes, rests, strict=True)
    )
    shared = re.match(r".*(?=\(choice=| [-–] |: | \[|/)", _common_start(worded)) if has_wordings else None
    stem = shared[0].strip() if shared else ""
    answers = {}
    for box, rest in zip(boxes, rests, strict=True):
        label = (after_stem(box.wording, stem) or box.wording) if has_wordings else rest
        own_text = next((cell for cell in box.counts if len(box.counts) == 1 and tick_state(cell) is None), None)
        label = own_text if own_text and number(own_text) is None and not is_other(label) else label
        if len(box.labels) == 1 and tick_state(value_label := next(iter(box.labels.values()))) is None:
            label = value_label
        answers[rest] = label = tidy(label)
        if own_text and number(own_text) is not None:
            answers.setdefault(own_text, label)
    wording = stem.removesuffix(" - Selected Choice") or (listing[0].wording if listing else header)
    return TickGroup(header, wording, answers, [*listing, *boxes], is_certain)
