"""Decode the cells of a question with one answer. survey.yaml outranks a label, and a label outranks a code."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from awarenet.questionnaire.choices import MISSING, YES_NO, Choices
from awarenet.questionnaire.questions import Kind, Question, pack_numbers
from awarenet.questionnaire.vocabulary import DECLINED, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.labelled_codes import split_numbered, without_code
from awarenet.reading.answers.shipped_labels import ShippedLabels
from awarenet.reading.layout.wording import NEGATIONS
from awarenet.text import is_error, key, number, spelling, tidy, words

_CODE_FIRST = re.compile(r"[(\[]?(-?\d{1,4})[)\]]?[\s.:=,)–—_-]*([^\W\d_].*)")
_CODE_LAST = re.compile(r"(.*[^\W\d_])[\s:=–—-]*[(\[]?(\d{1,2})[)\]]?")
_LEGEND = re.compile(r"(?<![\w.])([0-9])\s*(?:[=:–.)-]|\bis\b|\bmeans\b)\s*([^\W\d_][^\d,;|/()\[\]]*)")
_LEGEND_CODE_LAST = re.compile(r"([^\W\d_][^\d,;:|/()\[\]=]*)[=(]\s*(\d)(?![\w.]\d)")
_MARKED_CODE = re.compile(r"[(\[]?\d+\s*[)\].:=–—-]\s*\D.*|.*[(\[]\d+[)\]]")
_LONGEST = 200
ANY_OTHER = "*"  # Under `answers`, this stands for every cell that would otherwise be invalid.


def word_meaning(choices: Choices, text: str) -> int | None:
    """Return a choice's position or a kind of non-answer. Anything else, including a bare code, gives None."""
    found = choices.find(text)
    if found is None:
        found = NO_ANSWER.get(key(text))
    if found is None and choices.negated and NEGATIONS & set(said := words(text)):
        fitting = [i for i, stems in choices.negated.items() if any(word.startswith(tuple(stems)) for word in said)]
        return fitting[0] if len(fitting) == 1 else None
    return _implied_meaning(choices, text) if found is None and choices.implied else found


def _implied_meaning(choices: Choices, text: str) -> int | None:
    """Read a result such as "Pf+Pan" or "P. falciparum: negative". All its words must be known, and must agree."""
    said = [word for word in words(re.sub(r"\b[Pp]\. ?(?=[fvmok]\b)", "p", text)) if word not in choices.filler]
    stated = {choices.by_word.get(word) for word in said if word not in choices.implied}
    if re.search(r"[-−–](?!\s*\w)", text) or ("+" in text and stated - set(choices.implied.values())):
        return None  # A sign may belong to one species and not to another.
    if any(word in NEGATIONS and following in choices.implied for word, following in pairwise(said)):
        return None  # A result that is not one species may be another.
    meanings = stated or {choices.implied[word] for word in said}
    return meanings.pop() if len(meanings) == 1 else None


def split_code(text: str) -> tuple[str | None, str | None]:
    """The code and the label in a cell such as `4`, `Agree` or `4 - Agree`."""
    text = tidy(text)
    if number(text) is not None:
        return key(text), None
    if len(text) < _LONGEST and (found := _CODE_FIRST.fullmatch(text)):
        return key(found[1]), found[2]
    if len(text) < _LONGEST and (found := _CODE_LAST.fullmatch(text)):
        return key(found[2]), found[1]
    return None, text


def legend(choices: Choices, text: str) -> dict[str, int]:
    """The codes that a header or a note explains, as in `1 = yes, 2 = no`."""
    text = tidy(text)[: 5 * _LONGEST]
    code_first = {code: _longest_meaning(choices, words(label), 1) for code, label in _LEGEND.findall(text)}
    code_last = {code: _longest_meaning(choices, words(label), -1) for label, code in _LEGEND_CODE_LAST.findall(text)}
    both = ({code: meaning for code, meaning in way.items() if meaning is not None} for way in (code_first, code_last))
    return max(both, key=len)


def _longest_meaning(choices: Choices, said: list[str], direction: int) -> int | None:
    """The choice that most of the words next to a code spell. The "A" in "1. A net" does not count as "Agree"."""
    runs = (said[::direction][:count][::direction] for count in range(min(len(said), 8), 0, -1))
    spelt = (word for run in runs if len(word := "".join(run)) > 1 or len(said) == 1)
    return next((choices.by_word[word] for word in spelt if word in choices.by_word), None)


@dataclass
class Column:
    """The distinct cells of one question, and all that is known of their coding."""

    choices: Choices
    cells: list[str]
    header: str = ""
    labels: Mapping[str, str] = field(default_factory=dict)
    given: Mapping[str, int] = field(default_factory=dict)  # The meanings in survey.yaml, by key.
    labels_first: bool = False  # The listed codes are a shipped questionnaire's, which the user has not checked.

    def __post_init__(self) -> None:
        self.labels = {key(code): label for code, label in self.labels.items() if key(label) != key(code)}
        self.parts = [self._parts(cell) for cell in self.cells]

    def _parts(self, cell: str) -> tuple[str | None, str | None]:
        if key(cell) in self.labels:
            label = self.labels[key(cell)]
            return key(cell), label if word_meaning(self.choices, label) is not None else split_code(label)[1] or label
        return (None, cell) if word_meaning(self.choices, cell) is not None else split_code(cell)

    def labelled(self, cell: str) -> tuple[str, str] | None:
        """The code and the label of a cell that has a value label, or that is written as in "1. yes"."""
        return (key(cell), without_code(self.labels[key(cell)])) if key(cell) in self.labels else split_numbered(cell)

    def said(self) -> set[str]:
        """The keys of all the labels in the column's cells and among its value labels."""
        return {key(label) for _, label in self.parts if label} | set(map(key, self.labels.values()))

    def anchors(self) -> dict[str, int]:
        """The codes whose meaning is known."""
        known = legend(self.choices, self.header)
        for code, label in [*self.parts, *map(self._parts, self.labels)]:
            if code and label:
                meaning = self.given.get(key(label), word_meaning(self.choices, label))
                if meaning is not None:
                    known[code] = meaning
        return known | {code: meaning for code, meaning in self.given.items() if number(code) is not None}


@dataclass(frozen=True)
class Reading:
    """Each list has one entry for each of a column's distinct cells."""

    meanings: list[int]
    assumed: list[bool]  # The cell is a bare code, and was read in the usual way because nothing says otherwise.
    disputed: bool = False  # The questionnaire and the file's labels give some code different meanings.


def read_column(column: Column, block: Iterable[Column] = ()) -> Reading:
    """`block` holds other columns on the same scale. A column whose codes are not explained uses theirs."""
    coding = (_ShippedCoding if column.labels_first else _Coding)(column, [column, *block])
    meanings = [
        coding.meaning(cell, code, label) for cell, (code, label) in zip(column.cells, column.parts, strict=True)
    ]
    assumed = [label is None and coding.is_assumed(code) for code, label in column.parts]
    if column.labels_first:
        unread = (cell for cell, meaning in zip(column.cells, meanings, strict=True) if meaning == UNREADABLE)
        return Reading(meanings, assumed, any(map(column.labelled, unread)))
    return Reading(meanings, assumed, any(key(cell) not in column.given for cell in coding.disputed))


class _Coding:
    """How one column's cells are translated, given the columns that share its scale."""

    def __init__(self, column: Column, block: list[Column]) -> None:
        self.column, self.choices = column, column.choices
        self.anchors, self.stated = _known_codes(column, block)
        self.codes = _other_codes(self.choices, self.stated) | self.anchors
        self.substitutes = _substitute_words(self.choices, block)
        listed, self.disputed = _listed_codes(column)
        self.listed = listed | _opposite_signs(column)

    def meaning(self, cell: str, code: str | None, label: str | None) -> int:
        """A choice's position, a kind of non-answer, or UNREADABLE for a cell that is not recognised."""
        meaning = self._declared(cell, code, label)
        if meaning is None and label is not None:
            meaning = self._by_label(cell, code, label)
        elif meaning is None and code is not None:
            meaning = self.codes.get(code, NO_ANSWER.get(code))
        if meaning is None or (meaning == UNREADABLE and cell not in self.disputed):
            return self._otherwise(cell)
        return meaning

    def is_assumed(self, code: str | None) -> bool:
        return not self.stated and code in self.choices.usual_codes and code not in self.anchors

    def _declared(self, cell: str, code: str | None, label: str | None) -> int | None:
        """The meaning in survey.yaml, or else in the questionnaire. A code is ignored beside a label that is known."""
        has_known_label = label is not None and word_meaning(self.choices, label) is not None
        for text in (cell, label, None if has_known_label else code):
            if text is not None and key(text) in self.column.given:
                return self.column.given[key(text)]
        return self.listed.get(cell)

    def _by_label(self, cell: str, code: str | None, label: str) -> int | None:
        meaning = self.substitutes.get(key(label), word_meaning(self.choices, label))
        if meaning is None and code and (code in self.column.labels or _MARKED_CODE.fullmatch(tidy(cell))):
            return self.choices.find(code)  # As in "7 - Very worried", where the answers are 1 to 7.
        return meaning

    def _otherwise(self, cell: str) -> int:
        unlisted = self.choices.unlisted
        return self.column.given.get(ANY_OTHER, UNREADABLE if unlisted is None or is_error(cell) else unlisted)


class _ShippedCoding(_Coding):
    """A cell with a label is read by that label alone. A bare code is read only if the labels agree with the codes."""

    def __init__(self, column: Column, block: list[Column]) -> None:
        super().__init__(column, block)
        labels = dict(filter(None, map(column.labelled, [*column.labels, *column.cells])))
        self.shipped = ShippedLabels(self.choices, labels, partial(word_meaning, self.choices))

    def meaning(self, cell: str, code: str | None, label: str | None) -> int:
        given, labelled = self.column.given, self.column.labelled(cell)
        if key(cell) in given:
            return given[key(cell)]
        if labelled:
            return self._of_label(*labelled)
        if number(cell) is not None and not self.shipped.follow_the_codes:
            return NO_ANSWER.get(key(cell), given.get(ANY_OTHER, UNREADABLE))
        found = self.shipped.of_words(cell)
        if found is None and code and label:  # The cell is written as in "2 - rural" or "rural (2)".
            return self._of_label(code, label)
        return super().meaning(cell, code, label) if found is None or cell in self.listed else found

    def _of_label(self, code: str, label: str) -> int:
        given = self.column.given
        found = given.get(key(label), self.shipped.meaning(code, label))
        return given.get(code, given.get(ANY_OTHER, UNREADABLE)) if found is None else found


def _substitute_words(choices: Choices, block: list[Column]) -> dict[str, int]:
    """Words such as "somewhat agree", which stand for a choice only if no column has the choice's own word."""
    present = {choices.by_word.get(word) for column in block for word in column.said()}
    return {word: position for word, position in choices.instead.items() if position not in present}


def _opposite_signs(column: Column) -> dict[str, int]:
    """Cells that have a meaning only beside their opposite, as a dash means negative only beside a plus."""
    found: dict[str, int] = {}
    for sign in column.choices.opposites.keys() & set(map(key, column.cells)):
        meanings = column.choices.opposites[sign]
        found |= {cell: meanings[key(cell)] for cell in column.cells if key(cell) in meanings}
    return found


def _listed_codes(column: Column) -> tuple[dict[str, int], set[str]]:
    """Return the meanings of the codes that the questionnaire lists, and the codes that the file labels otherwise."""
    choices = column.choices
    answers = [cell for cell in column.cells if key(cell) not in NO_ANSWER]
    spellings = set(map(spelling, answers))
    if spellings <= choices.by_label.keys() and not spellings <= choices.written.keys():
        return {}, set()  # The file holds labels, which may be numbers too.
    listed = {cell: choices.written[spelling(cell)] for cell in column.cells if spelling(cell) in choices.written}
    labelled = {cell: choices.find(label) for cell in listed if (label := column.labels.get(key(cell)))}
    disputed = {cell for cell, meaning in labelled.items() if listed[cell] >= 0 and meaning not in (None, listed[cell])}
    return listed | dict.fromkeys(disputed, UNREADABLE), disputed


def _known_codes(column: Column, others: list[Column]) -> tuple[dict[str, int], dict[str, int]]:
    """Every code whose meaning is known, and those of them that stand for a choice."""
    anchors = column.anchors()
    if stated := {code: meaning for code, meaning in anchors.items() if meaning >= 0}:
        return anchors, stated
    lent = {pair for other in others for pair in other.anchors().items() if pair[1] >= 0}
    # Columns that disagree with each other leave the code unreadable.
    stated = {code: meaning if sum(code == c for c, _ in lent) == 1 else UNREADABLE for code, meaning in lent}
    return anchors | stated, stated


def _other_codes(choices: Choices, stated: dict[str, int]) -> dict[str, int]:
    """The usual codes, or else the reversed Likert codes, provided that the known codes agree with them."""
    usual = dict(choices.usual_codes)
    backwards = {code: 4 - position for code, position in usual.items()} if choices.is_agreement else {}
    return next((codes for codes in (usual, backwards) if stated.items() <= codes.items()), {})


def given_meaning(question: Question, text: str | None) -> int | None:
    """What the right-hand side of an entry under `answers` means. For any kind but a number, it is a position."""
    if text is None or key(text) == MISSING:
        return DECLINED
    if question.kind is Kind.NUMBER:
        value = number(text)
        if question.counted_cells and key(text) in YES_NO.by_word:
            value = float(YES_NO.names[YES_NO.by_word[key(text)]] == "yes")
        return NO_ANSWER.get(key(text)) if value is None else int(pack_numbers(value))
    choices, meaning = question.choices, word_meaning(question.choices, text)
    if meaning is None and key(text) in choices.names:
        return choices.names.index(key(text))
    return meaning
