"""Read the cells of a question with one answer. The user's word outranks a label, and a label outranks a code."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from awarenet.questionnaire.choices import MISSING, Choices
from awarenet.questionnaire.questions import Kind, Question, pack_numbers
from awarenet.questionnaire.vocabulary import DECLINED, NO_ANSWER, UNREADABLE
from awarenet.reading.layout.wording import NEGATIONS
from awarenet.text import is_error, key, number, spelling, tidy, words

_CODE_FIRST = re.compile(r"[(\[]?(-?\d{1,4})[)\]]?[\s.:=,)–—_-]*([^\W\d_].*)")
_CODE_LAST = re.compile(r"(.*[^\W\d_])[\s:=–—-]*[(\[]?(\d{1,2})[)\]]?")
_LEGEND = re.compile(r"(?<![\w.])([0-9])\s*(?:[=:–.)-]|\bis\b|\bmeans\b)\s*([^\W\d_][^\d,;|/()\[\]]*)")
_LEGEND_CODE_LAST = re.compile(r"([^\W\d_][^\d,;:|/()\[\]=]*)[=(]\s*(\d)(?![\w.]\d)")
_MARKED_CODE = re.compile(r"[(\[]?\d+\s*[)\].:=–—-]\s*\D.*|.*[(\[]\d+[)\]]")
_LONGEST = 200
ANY_OTHER = "*"  # under `answers`, every cell that could not otherwise be read


def word_meaning(choices: Choices, text: str) -> int | None:
    """A choice's position, or a kind of non-answer; None for anything else, bare codes included."""
    found = choices.find(text)
    found = NO_ANSWER.get(key(text)) if found is None else found
    if found is None and choices.negated and NEGATIONS & set(said := words(text)):
        fitting = [i for i, stems in choices.negated.items() if any(word.startswith(tuple(stems)) for word in said)]
        return fitting[0] if len(fitting) == 1 else None
    return _implied_meaning(choices, text) if found is None and choices.implied else found


def _implied_meaning(choices: Choices, text: str) -> int | None:
    """As in "Pf+Pan" or "P. falciparum: negative". Every word must be known, and no two may disagree."""
    said = [word for word in words(re.sub(r"\b[Pp]\. ?(?=[fvmok]\b)", "p", text)) if word not in choices.filler]
    stated = {choices.by_word.get(word) for word in said if word not in choices.implied}
    if re.search(r"[-−–](?!\s*\w)", text) or ("+" in text and stated - set(choices.implied.values())):
        return None  # a sign may belong to one species and not to another
    if any(word in NEGATIONS and following in choices.implied for word, following in pairwise(said)):
        return None  # what is not one species may be another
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
    """Of the words next to a code. A lone letter counts only if it stands alone: "1. A net" is no legend."""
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
    given: Mapping[str, int] = field(default_factory=dict)  # from survey.yaml, by key

    def __post_init__(self) -> None:
        self.labels = {key(code): label for code, label in self.labels.items() if key(label) != key(code)}
        self.parts = [self._parts(cell) for cell in self.cells]

    def _parts(self, cell: str) -> tuple[str | None, str | None]:
        if key(cell) in self.labels:
            label = self.labels[key(cell)]
            return key(cell), label if word_meaning(self.choices, label) is not None else split_code(label)[1] or label
        return (None, cell) if word_meaning(self.choices, cell) is not None else split_code(cell)

    def said(self) -> set[str]:
        return {key(label) for _, label in self.parts if label} | set(map(key, self.labels.values()))

    def anchors(self) -> dict[str, int]:
        """The codes whose meaning is known."""
        known = legend(self.choices, self.header)
        for code, label in [*self.parts, *map(self._parts, self.labels)]:
            if (
                code
                and label
                and (meaning := self.given.get(key(label), word_meaning(self.choices, label))) is not None
            ):
                known[code] = meaning
        return known | {code: meaning for code, meaning in self.given.items() if number(code) is not None}


@dataclass(frozen=True)
class Reading:
    """One entry for each of a column's cells."""

    meanings: list[int]
    assumed: list[bool]  # a bare code, read in the usual way because nothing says otherwise
    disputed: bool = False  # the questionnaire and the file's labels give some code different meanings


def read_column(column: Column, block: Iterable[Column] = ()) -> Reading:
    """`block` holds the columns on the same scale that lend their coding to one without any."""
    choices, others = column.choices, [column, *block]
    anchors, stated = _known_codes(column, others)
    codes = _other_codes(choices, stated) | anchors
    plain = {choices.by_word.get(word) for other in others for word in other.said()}
    instead = {word: position for word, position in choices.instead.items() if position not in plain}
    listed, disputed = _listed_codes(column)
    for sign in choices.opposites.keys() & set(map(key, column.cells)):
        listed |= {
            cell: choices.opposites[sign][key(cell)] for cell in column.cells if key(cell) in choices.opposites[sign]
        }
    meanings, assumed = [], []
    for cell, (code, label) in zip(column.cells, column.parts, strict=True):
        spelt_out = label is not None and word_meaning(choices, label) is not None
        keys = [key(text) for text in (cell, label, None if spelt_out else code) if text is not None]
        meaning = next((column.given[each] for each in keys if each in column.given), listed.get(cell))
        if meaning is None and label is not None:
            meaning = instead.get(key(label), word_meaning(choices, label))
            if meaning is None and code and (code in column.labels or _MARKED_CODE.fullmatch(tidy(cell))):
                meaning = choices.find(code)  # as in "7 - Very worried", where the answers are 1 to 7
        elif meaning is None and code is not None:
            meaning = codes.get(code, NO_ANSWER.get(code))
        if meaning is None or (meaning == UNREADABLE and cell not in disputed):
            meaning = column.given.get(
                ANY_OTHER, UNREADABLE if choices.unlisted is None or is_error(cell) else choices.unlisted
            )
        meanings.append(meaning)
        assumed.append(label is None and not stated and code in choices.usual_codes and code not in anchors)
    return Reading(meanings, assumed, any(key(cell) not in column.given for cell in disputed))


def _listed_codes(column: Column) -> tuple[dict[str, int], set[str]]:
    """The cells that the questionnaire lists as the file has them, and those whose labels say otherwise."""
    choices = column.choices
    answers = [cell for cell in column.cells if key(cell) not in NO_ANSWER]
    if all(spelling(cell) in choices.by_label for cell in answers) and not all(
        spelling(cell) in choices.written for cell in answers
    ):
        return {}, set()  # an export of labels, which may be numbers too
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
    """The usual codes, or those of agreement run backwards, if the codes that are known agree with them."""
    usual = dict(choices.usual_codes)
    backwards = {code: 4 - position for code, position in usual.items()} if choices.is_agreement else {}
    return next((codes for codes in (usual, backwards) if stated.items() <= codes.items()), {})


def given_meaning(question: Question, text: str | None) -> int | None:
    """What the right-hand side of an entry under `answers` means. For any kind but a number, it is a position."""
    if text is None or key(text) == MISSING:
        return DECLINED
    if question.kind is Kind.NUMBER:
        value = number(text)
        return NO_ANSWER.get(key(text)) if value is None else int(pack_numbers(value))
    choices, meaning = question.choices, word_meaning(question.choices, text)
    return choices.names.index(key(text)) if meaning is None and key(text) in choices.names else meaning
