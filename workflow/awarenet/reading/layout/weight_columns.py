"""Recognise a column that is likely to hold sampling weights, so that the user can be asked to name it."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum

from awarenet.questionnaire.vocabulary import DESIGN, NO_ANSWER, WEIGHT_WORDS
from awarenet.text import key, number, words


def _any_of(kind: str) -> str:
    return f"(?:{'|'.join(' '.join(words(text)) for text in WEIGHT_WORDS[kind])})"


_WEIGHT, _QUALIFIER = _any_of("weight"), _any_of("qualifiers")
_QUALIFIED_NAME = re.compile(rf"{_QUALIFIER}{{0,4}}{_WEIGHT}{_QUALIFIER}{{0,4}}")
_WEIGHT_ALONE = re.compile(_WEIGHT)
_IN_A_NAME = re.compile(rf"\b{_WEIGHT}|{_WEIGHT}\b")
_PHRASE = re.compile(rf"\b{_any_of('phrases')}s?\b")
_OF_A_BODY = re.compile(rf"\b{_any_of('of_a_body')}|kgs?\b")
_BODY_MEASURE = re.compile(rf"\b{_any_of('body_measures')}\b")
_USUAL_NAMES = [key(name) for name in DESIGN["weight"]]
_LEAST_DHS_WEIGHT = 1000  # A DHS file stores a weight of 1 as 1,000,000.
_LONGEST_NAME = 40


class Likelihood(IntEnum):
    NO = 0
    POSSIBLE = 1  # A header such as "weight" may also be over kilograms.
    LIKELY = 2


def weight_likelihood(texts: Sequence[str], cells: Iterable[str], beside_body_measures: bool = False) -> Likelihood:
    """Judge a column by its header rows and variable label, and by some of its cells."""
    name = _spaced(texts[0].rpartition("/")[2] if " " not in texts[0] else texts[0])
    said = [name, *map(_spaced, texts[1:])]
    is_usual = key(texts[0]) in _USUAL_NAMES
    if not (is_usual or any(_IN_A_NAME.search(text) or _PHRASE.search(text) for text in said)):
        return Likelihood.NO
    values = _weights_in(cells)
    if values is None:
        return Likelihood.NO
    if any(map(_PHRASE.search, said)):
        return Likelihood.LIKELY
    if any(map(_OF_A_BODY.search, said)):
        return Likelihood.NO
    if is_usual and not _IN_A_NAME.search(name):  # Other surveys also number their questions v001, v002 and so on.
        are_codes = all(value.is_integer() and value < _LEAST_DHS_WEIGHT for value in values)
        return Likelihood.NO if are_codes else Likelihood.LIKELY
    return max(_by_name(text, values, beside_body_measures) for text in said)


def usual_rank(header: str) -> int:
    """A file may have several weights. The one with the lowest rank is the most likely to be that of its rows."""
    return _USUAL_NAMES.index(key(header)) if key(header) in _USUAL_NAMES else len(_USUAL_NAMES)


def has_body_measures(headers: Iterable[Sequence[str]]) -> bool:
    """Whether a table has a column such as height, beside which a plain "weight" is a body's."""
    return any(_BODY_MEASURE.search(_spaced(text)) for texts in headers for text in texts)


def _by_name(name: str, values: Sequence[float], beside_body_measures: bool) -> Likelihood:
    letters = re.sub(r"[\d ]", "", name)
    if len(letters) > _LONGEST_NAME or not _IN_A_NAME.search(name):
        return Likelihood.NO
    # Most sampling weights are scaled to a mean of 1, and no person weighs so little.
    are_scaled = any(not value.is_integer() for value in values) and 0.5 < sum(values) / len(values) < 2
    if _WEIGHT_ALONE.fullmatch(letters):
        if are_scaled:
            return Likelihood.LIKELY
        return Likelihood.NO if beside_body_measures or set(values) == {0, 1} else Likelihood.POSSIBLE
    if _QUALIFIED_NAME.fullmatch(letters):
        return Likelihood.LIKELY
    return Likelihood.POSSIBLE if are_scaled else Likelihood.NO


def _weights_in(cells: Iterable[str]) -> list[float] | None:
    """Return the numbers in the cells, or None unless most of the filled cells could be weights."""
    found = [number(cell) for cell in cells if key(cell) not in NO_ANSWER]
    values = [value for value in found if value is not None and value >= 0]
    return values if len(values) >= 0.9 * len(found) else None


def _spaced(text: str) -> str:
    """Split a name such as `hhWeight2` into words."""
    return " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", text)))
