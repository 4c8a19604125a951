"""Read what a cell means. The user's word outranks a label, and a label outranks a code."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from awarenet.questionnaire.questions import DECLINED, LIKERT, NO_ANSWER, UNREADABLE, Scale
from awarenet.reading.layout.wording import NEGATIONS
from awarenet.text import key, number, tidy, words

_CODE_FIRST = re.compile(r"[(\[]?(-?\d{1,4})[)\]]?[\s.:=,)–—_-]*([^\W\d_].*)")
_CODE_LAST = re.compile(r"(.*[^\W\d_])[\s:=–—-]*[(\[]?(\d{1,2})[)\]]?")
_LEGEND = re.compile(r"(?<![\w.])([0-9])\s*(?:[=:–.)-]|\bis\b|\bmeans\b)\s*([^\W\d_][^\d,;|/()\[\]]*)")
_LEGEND_CODE_LAST = re.compile(r"([^\W\d_][^\d,;:|/()\[\]=]*)[=(]\s*(\d)(?![\w.]\d)")
_LONGEST = 200
ANY_OTHER = "*"  # under `answers`, every cell that could not otherwise be read


def word_meaning(scale: Scale, text: str) -> int | None:
    """A choice's position, or a kind of non-answer; None for anything else, bare codes included."""
    found = scale.by_word.get(key(text), NO_ANSWER.get(key(text)))
    if found is None and scale.negated and NEGATIONS & set(said := words(text)):
        fitting = [name for name, stems in scale.negated.items() if any(w.startswith(tuple(stems)) for w in said)]
        return scale.names.index(fitting[0]) if len(fitting) == 1 else None
    return found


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


def legend(scale: Scale, text: str) -> dict[str, int]:
    """The codes that a header or a note explains, as in `1 = yes, 2 = no`."""
    text = tidy(text)[: 5 * _LONGEST]
    code_first = {code: _longest_meaning(scale, words(label), 1) for code, label in _LEGEND.findall(text)}
    code_last = {code: _longest_meaning(scale, words(label), -1) for label, code in _LEGEND_CODE_LAST.findall(text)}
    both = ({code: meaning for code, meaning in way.items() if meaning is not None} for way in (code_first, code_last))
    return max(both, key=len)


def _longest_meaning(scale: Scale, said: list[str], direction: int) -> int | None:
    """Of the words next to a code. A lone letter counts only if it stands alone: "1. A net" is no legend."""
    runs = (said[::direction][:count][::direction] for count in range(min(len(said), 8), 0, -1))
    spelt = (word for run in runs if len(word := "".join(run)) > 1 or len(said) == 1)
    return next((scale.by_word[word] for word in spelt if word in scale.by_word), None)


@dataclass
class Column:
    """The distinct cells of one question, and all that is known of their coding."""

    scale: Scale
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
            return key(cell), label if word_meaning(self.scale, label) is not None else split_code(label)[1] or label
        return (None, cell) if word_meaning(self.scale, cell) is not None else split_code(cell)

    def said(self) -> set[str]:
        return {key(label) for _, label in self.parts if label} | set(map(key, self.labels.values()))

    def anchors(self) -> dict[str, int]:
        """The codes whose meaning is known."""
        known = legend(self.scale, self.header)
        for code, label in [*self.parts, *map(self._parts, self.labels)]:
            if code and label and (meaning := self.given.get(key(label), word_meaning(self.scale, label))) is not None:
                known[code] = meaning
        return known | {code: meaning for code, meaning in self.given.items() if number(code) is not None}


@dataclass
class Reading:
    meanings: list[int]
    assumed: list[bool]  # a bare code, read in the usual way because nothing says otherwise


def read_column(column: Column, block: Iterable[Column] = ()) -> Reading:
    """`block` holds the columns on the same scale that lend their coding to one without any."""
    scale, others = column.scale, [column, *block]
    anchors = column.anchors()
    if not any(meaning >= 0 for meaning in anchors.values()):
        lent = {pair for other in others for pair in other.anchors().items() if pair[1] >= 0}
        # Columns that disagree with each other leave the code unreadable.
        anchors |= {code: meaning if sum(code == c for c, _ in lent) == 1 else UNREADABLE for code, meaning in lent}
        stated = {code: anchors[code] for code, _ in lent}
    else:
        stated = {code: meaning for code, meaning in anchors.items() if meaning >= 0}
    codes = _other_codes(scale, stated) | anchors
    plain = {scale.by_word.get(word) for other in others for word in other.said()}
    instead = {
        key(text): scale.names.index(name)
        for name, texts in scale.instead.items()
        if scale.names.index(name) not in plain
        for text in texts
    }
    reading = Reading([], [])
    for cell, (code, label) in zip(column.cells, column.parts, strict=True):
        spelt_out = label is not None and word_meaning(scale, label) is not None
        keys = [key(text) for text in (cell, label, None if spelt_out else code) if text is not None]
        meaning = next((column.given[each] for each in keys if each in column.given), None)
        if meaning is None and label is not None:
            meaning = instead.get(key(label), word_meaning(scale, label))
        elif meaning is None and code is not None:
            meaning = codes.get(code, NO_ANSWER.get(code))
        reading.meanings.append(
            column.given.get(ANY_OTHER, UNREADABLE) if meaning is None or meaning == UNREADABLE else meaning
        )
        reading.assumed.append(label is None and not stated and code in scale.by_code and code not in anchors)
    return reading


def _other_codes(scale: Scale, stated: dict[str, int]) -> dict[str, int]:
    """The usual codes, or the Likert scale run backwards, if the codes that are known agree with it."""
    backwards = {code: 4 - position for code, position in LIKERT.by_code.items()} if scale is LIKERT else {}
    fitting = (codes for codes in (scale.by_code, backwards) if stated.items() <= codes.items())
    return next(fitting, {})


def given_meaning(scale: Scale, text: str | None) -> int | None:
    """What the right-hand side of an entry under `answers` means."""
    if text is None or key(text) == "missing":
        return DECLINED
    return LIKERT.by_code[key(text)] if scale is LIKERT and key(text) in LIKERT.by_code else word_meaning(scale, text)
