"""What one header says: a name, a number, a wording, or several of them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from awarenet.questionnaire.questions import DETAILS, QUESTIONS
from awarenet.reading.layout.wording import content, question_worded
from awarenet.text import key, number, tidy

_LONGEST = 600
_MOST_PARTS = 12
_GROUP = re.compile(r"/| [-–] |\[|[:?] |\. (?=\D)")
_GROUP_IN_NAME = re.compile(r"[/:.-]|_(?=q\d)", re.IGNORECASE)
_VERSION = re.compile(r"_00\d$")  # KoboToolbox's mark on a name that is taken
_HINT = re.compile(r"\([^()]*\)|[-–] Selected Choice$|[-–] Response$")
_NUMBERED = re.compile(
    r"(?:(?:q|qn|qu|ques|question|quest[aã]o|pergunta)[\s._#:-]*(?:n[o°][\s.]*)?(\d{1,3})(?![^\W_])"
    r"|[_x]?(\d{1,2})(?:[.):_-]|\s(?=\w)))(?![\s._/-]*\d)(.*)",
    re.IGNORECASE,
)
_EMPTY_WORDS = set(content("item statement question answer response likert score code value awareness"))
_FOLLOW_UP = set(content("other others specify comment comments note notes text autre précisez outro"))
_NAMES = {key(name): q.name for q in QUESTIONS.values() for name in (q.name, *q.names) if not q.is_item}
_DETAILS = {key(name): (field, rank) for field, names in DETAILS.items() for rank, name in enumerate(names)}


@dataclass(frozen=True)
class Header:
    worded: str | None = None
    named: str | None = None
    number: int | None = None
    other_words: tuple[str, ...] = ()  # what stands beside the number, if it is not our wording
    detail: tuple[str, int] | None = None  # the field, and the rank of this name for it


def endings(text: str) -> list[str]:
    """The header, and what is left of it after each group prefix."""
    text = _VERSION.sub("", tidy(text)[:_LONGEST])
    breaks = (_GROUP if " " in text else _GROUP_IN_NAME).finditer(text)
    return [text, *[text[found.end() :].strip(" ]") for found in breaks][-_MOST_PARTS:]]


def _shortened_name(text: str) -> str | None:
    """KoboToolbox makes a name from a long wording by keeping its two ends."""
    if " " in text or not 35 <= len(text) <= 45 or text[20] != "_":
        return None
    start, end = key(text[:20]), key(text[21:])
    wordings = ((q.name, key(wording)) for q in QUESTIONS.values() for wording in (q.wording, q.printed))
    fitting = {name for name, wording in wordings if wording.startswith(start) and wording.endswith(end)}
    return fitting.pop() if len(fitting) == 1 else None


@lru_cache(maxsize=50_000)
def read_header(text: str) -> Header:
    if not text or (number(text) is not None and not text.rstrip().endswith(".")):
        return Header()
    found_number, beside, parts = None, "", []
    for part in dict.fromkeys([*endings(_HINT.sub("", tidy(text)[:_LONGEST])), *endings(text)]):
        parts.append(part)
        if numbered := _NUMBERED.fullmatch(part):
            parts.append(numbered[3])
            if found_number is None:
                found_number, beside = int(numbered[1] or numbered[2]), numbered[3]
    worded = next(filter(None, map(question_worded, parts)), None)
    named = next(filter(None, (_NAMES.get(key(part)) for part in parts)), None)
    worded = worded or next(filter(None, map(_shortened_name, parts)), None)
    if named:  # "net_use" has the words of a wording, and the rank of a name
        worded = None
    details = [(_DETAILS[key(part)], depth) for depth, part in enumerate(parts) if key(part) in _DETAILS]
    detail = next(((field, rank + 100 * depth) for (field, rank), depth in details), None)
    other = [word for word in content(beside if found_number else parts[0]) if word not in _EMPTY_WORDS]
    if found_number and not (worded or named) and _FOLLOW_UP & set(other[:1] + other[-1:]):
        found_number = None
    return Header(worded, named, found_number, tuple(word for word in other if not word.isdigit()), detail)
