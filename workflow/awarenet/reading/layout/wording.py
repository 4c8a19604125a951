"""Recognise a question from its wording, allowing slips but no change of meaning."""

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
_LEAST_COVER = 0.75


def _stem(word: str) -> str:
    for ending in ("ing", "es", "ed", "s", "e"):
        if word.endswith(ending) and len(word) - len(ending) >= 3 and word != "less":
            return word.removesuffix(ending)
    return word


_NET_STEMS = {_stem(word) for word in _NETS}


def content(text: str) -> list[str]:
    """The words that carry meaning, with every name for a bed net made one."""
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
    """The share of a wording that is given; 0 if anything is added, or if the sense is turned round."""
    cut_short = len(given) >= 5 and given[:-1] == wording[: len(given) - 1]
    if not (0.5 if cut_short else _LEAST_COVER) * len(wording) <= len(given) <= len(wording):
        return 0
    left, places = dict(enumerate(wording)), []
    for word in given:
        place = next((i for i, other in left.items() if _alike(word, other)), None)
        # A header that a format has cut short may end in part of a word.
        if place is None and word is given[-1] and cut_short:
            place = next((i for i, other in left.items() if other.startswith(word)), None)
        if place is None:
            return 0
        places.append(place)
        del left[place]
    swapped = "than" in wording and places != sorted(places)
    lost = _REVERSALS | {"did", "net", "past"} if len(wording) < 6 else _REVERSALS
    return 0 if swapped or lost & set(left.values()) else len(given) / len(wording)


class Wordings:
    """All the ways in which some questions are worded."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self._known = [(q.column, content(text)) for q in questions for text in (q.wording, *q.other_wordings)]

    def question(self, text: str) -> str | None:
        """The one question that this text words best."""
        given = content(text) if self._known else []
        if len(given) < 2:
            return None
        covers = [(_cover(given, wording), column) for column, wording in self._known]
        best = max(covers)[0]
        columns = {column for cover, column in covers if cover == best}
        return columns.pop() if best and len(columns) == 1 else None


def could_be(question: Question, given: list[str]) -> bool:
    """Whether other wording, beside this question's number, is on its subject and not its opposite."""
    on_subject = any(word.startswith(_stem(stem)) for word in given for stem in question.subject)
    if question.kind is Kind.SCALE and not question.compare_reversed:
        return on_subject and not (set(given) & _REVERSALS) - set(content(question.wording))
    return on_subject
