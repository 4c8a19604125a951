"""Recognise a question from its wording. Misspellings are allowed, but a change of meaning is not."""

from collections.abc import Iterable
from difflib import SequenceMatcher

from awarenet.questionnaire.questions import Kind, Question
from awarenet.text import words

FILLERS = frozenset(
    words(
        "a an the of to and or in on is are be do does you your i my it its that this there for by with as at some any "
        "one can please treated insecticide s l d le la les un une de du des vous o os um uma voce"
    )
)
_SAME = {"last": "past", "2": "two", "currently": "now", "presently": "now", "today": "now", "own": "have"}
_NETS = {"itn", "llin", "bednet", "moustiquaire", "milda", "mii", "mosquiteiro", "mosquiteira", "rede"}
NEGATIONS = frozenset(words("not no never cannot t dont doesnt isnt pas ne non jamais nao nunca"))
_REVERSALS = NEGATIONS | set(words("less worse unsafe inadequate ineffective distrust increas moins menos"))
_KEY_WORDS = _REVERSALS | {"did", "net", "past"}  # A short wording changes its meaning without one of these.
_LEAST_COVER, _LEAST_COVER_IF_TRUNCATED = 0.75, 0.5


def _stem(word: str) -> str:
    for ending in ("ing", "es", "ed", "s", "e"):
        if word.endswith(ending) and len(word) - len(ending) >= 3 and word != "less":
            return word.removesuffix(ending)
    return word


_NET_STEMS = {_stem(word) for word in _NETS}


def content(text: str) -> list[str]:
    """List the stems of the words that carry meaning. Every term for a bed net becomes the single word "net"."""
    found: list[str] = []
    for word in words(text):
        if word not in FILLERS:
            stem = _stem(_SAME.get(word, word))
            stem = "net" if stem in _NET_STEMS else stem
            while stem == "net" and found[-1:] in (["net"], ["bed"], ["mosquito"]):
                found.pop()
            found.append(stem)
    return found


def _alike(one: str, other: str) -> bool:
    # A shared beginning rules out pairs such as adequate and inadequate.
    close = one[:2] == other[:2] and min(len(one), len(other)) >= 5
    return one == other or (close and SequenceMatcher(None, one, other).ratio() >= 0.8)


def _cover(given: list[str], wording: list[str]) -> float:
    """Return the share of a wording's words that a header gives. It is 0 if a word is added or the meaning changes."""
    is_truncated = len(given) >= 5 and given[:-1] == wording[: len(given) - 1]
    least = _LEAST_COVER_IF_TRUNCATED if is_truncated else _LEAST_COVER
    if not least * len(wording) <= len(given) <= len(wording):
        return 0
    places = _places(given, wording, is_truncated)
    if places is None or _changes_meaning(wording, places):
        return 0
    return len(given) / len(wording)


def _places(given: list[str], wording: list[str], is_truncated: bool) -> list[int] | None:
    """Find the position of each given word in the wording. Return None if one of them is not there."""
    unused, places = dict(enumerate(wording)), []
    for word in given:
        place = next((i for i, other in unused.items() if _alike(word, other)), None)
        # If a file format has truncated the header, its last word may be incomplete.
        if place is None and word is given[-1] and is_truncated:
            place = next((i for i, other in unused.items() if other.startswith(word)), None)
        if place is None:
            return None
        places.append(place)
        del unused[place]
    return places


def _changes_meaning(wording: list[str], places: list[int]) -> bool:
    """The meaning changes if the words of a comparison are reordered, or if an essential word is left out."""
    if "than" in wording and places != sorted(places):
        return True
    essential = _KEY_WORDS if len(wording) < 6 else _REVERSALS
    return any(word in essential for i, word in enumerate(wording) if i not in places)


class Wordings:
    """The known wordings of some questions."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self._known = [(q.column, content(text)) for q in questions for text in (q.wording, *q.other_wordings)]

    def question(self, text: str) -> str | None:
        """Find the question whose wording this text matches best. Return None if there is no match, or a tie."""
        given = content(text) if self._known else []
        if len(given) < 2:
            return None
        covers = [(_cover(given, wording), column) for column, wording in self._known]
        best = max(covers)[0]
        columns = {column for cover, column in covers if cover == best}
        return columns.pop() if best and len(columns) == 1 else None


def could_be(question: Question, given: list[str]) -> bool:
    """Whether the words beside this question's number are on its subject, and do not say the opposite."""
    on_subject = any(word.startswith(_stem(stem)) for word in given for stem in question.subject)
    if question.kind is Kind.SCALE and not question.compare_reversed:
        added_reversals = (set(given) & _REVERSALS) - set(content(question.wording))
        return on_subject and not added_reversals
    return on_subject
