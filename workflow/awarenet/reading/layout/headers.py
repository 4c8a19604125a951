"""Read a question's name, number or wording from a header, and look up columns by their headers."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import ATTRIBUTES
from awarenet.reading.layout.wording import Wordings, content
from awarenet.text import header_key, number, tidy

_LONGEST = 600
_MOST_PARTS = 12
_GROUP = re.compile(r"/| [-–] |\[|[:?] |\. (?=\D)")
_GROUP_IN_NAME = re.compile(r"[/:]|(?<!\d)[.-]|[.-](?!\d)|_(?=q\d)", re.IGNORECASE)  # Q1.2 has no group.
_VERSION = re.compile(r"_00\d$")  # KoboToolbox adds this suffix to a name that is already in use.
_HINT = re.compile(r"\([^()]*\)|[-–] Selected Choice$|[-–] Response$")
_NUMBERED = re.compile(
    r"(?:(?:q|qn|qu|ques|question|quest[aã]o|pergunta)[\s._#:-]*(?:n[o°][\s.]*)?(\d{1,3})(?![^\W_])"
    r"|[_x]?(\d{1,2})(?:[.):_-]|\s(?=\w)))(?![\s._/-]*\d)(.*)",
    re.IGNORECASE,
)
_EMPTY_WORDS = set(content("item statement question answer response likert score code value awareness"))
_FOLLOW_UP = set(content("other others specify comment comments note notes text autre précisez outro"))
_ATTRIBUTES = {
    header_key(name): (field, rank) for field, names in ATTRIBUTES.items() for rank, name in enumerate(names)
}


@dataclass(frozen=True)
class Header:
    """What one header says. `worded` and `named` are the questions whose wording and whose name it has."""

    worded: str | None = None
    named: str | None = None
    number: int | None = None
    other_words: tuple[str, ...] = ()  # These are the meaningful words beside the number, which may ask something else.
    attribute: tuple[str, int] | None = None  # This is an attribute, such as site, and a rank. A lower rank is surer.


def endings(text: str) -> list[str]:
    """List the header itself, and what is left of it after each group prefix is removed."""
    text = _VERSION.sub("", tidy(text)[:_LONGEST])
    breaks = (_GROUP if " " in text else _GROUP_IN_NAME).finditer(text)
    return [text, *[text[found.end() :].strip(" ]") for found in breaks][-_MOST_PARTS:]]


def _parts(text: str) -> tuple[list[str], int | None, str]:
    """Return the parts of a header that could be a name or a wording, its question number, and the text after that."""
    found_number, beside, parts = None, "", []
    for part in dict.fromkeys([*endings(_HINT.sub("", tidy(text)[:_LONGEST])), *endings(text)]):
        parts.append(part)
        if numbered := _NUMBERED.fullmatch(part):
            parts.append(numbered[3])
            if found_number is None:
                found_number, beside = int(numbered[1] or numbered[2]), numbered[3]
    return parts, found_number, beside


def _attribute(parts: Sequence[str]) -> tuple[str, int] | None:
    """Find the attribute that a header names. A whole header ranks before one with a prefix to remove."""
    for depth, part in enumerate(parts):
        if header_key(part) in _ATTRIBUTES:
            name, rank = _ATTRIBUTES[header_key(part)]
            return name, rank + 100 * depth
    return None


def _is_follow_up(words: Sequence[str]) -> bool:
    """A header such as Q21_other has a question's number, but its column holds free text."""
    return bool(words) and (words[0] in _FOLLOW_UP or words[-1] in _FOLLOW_UP)


class HeaderReader:
    """Reads headers, and recognises the names and wordings of the given questions in them."""

    def __init__(self, questions: Sequence[Question]) -> None:
        self._questions = questions
        self._worded = lru_cache(maxsize=50_000)(Wordings(questions).question)
        # A name such as q1 is only the question's number, which is weaker evidence than a name.
        named = [q for q in questions if header_key(q.name) != f"q{q.number}"]
        self._names = {header_key(name): q.column for q in named for name in (q.name, *q.other_names)}
        self.read = lru_cache(maxsize=50_000)(self._read)

    def _read(self, text: str) -> Header:
        # "17." is a question's number, but "17" is more likely a value.
        if not text or (number(text) is not None and not text.rstrip().endswith(".")):
            return Header()
        parts, found_number, beside = _parts(text)
        named = self._by_name(parts)
        # A name such as net_use also looks like a wording, but it must count as a name.
        worded = None if named else self._by_wording(parts)
        other = [word for word in content(beside if found_number else parts[0]) if word not in _EMPTY_WORDS]
        if found_number and not (worded or named) and _is_follow_up(other):
            found_number = None
        other_words = tuple(word for word in other if not word.isdigit())
        return Header(worded, named, found_number, other_words, _attribute(parts))

    def _by_name(self, parts: Sequence[str]) -> str | None:
        return next((self._names[header_key(part)] for part in parts if header_key(part) in self._names), None)

    def _by_wording(self, parts: Sequence[str]) -> str | None:
        for recognise in (self._worded, self._shortened_name):
            for part in parts:
                if column := recognise(part):
                    return column
        return None

    def _shortened_name(self, text: str) -> str | None:
        """KoboToolbox makes a name from a long wording by keeping its two ends."""
        if " " in text or not 35 <= len(text) <= 45 or text[20] != "_":
            return None
        start, end = header_key(text[:20]), header_key(text[21:])
        wordings = (
            (q.column, header_key(wording)) for q in self._questions for wording in (q.wording, *q.other_wordings)
        )
        fitting = {column for column, wording in wordings if wording.startswith(start) and wording.endswith(end)}
        return fitting.pop() if len(fitting) == 1 else None


class HeaderIndex:
    """Finds the columns that have a given header. `headers` holds each column's texts from the top down."""

    def __init__(self, headers: Sequence[Sequence[str]]) -> None:
        self.headers = headers
        self._tables: dict[Callable[[str], Iterable[str]], dict[str, list[int]]] = {}

    def exactly(self, wanted: Sequence[str]) -> list[int]:
        """Find headers as they are written. A number after #, as in #7, stands for the column in that position."""
        if places := [int(name[1:]) - 1 for name in wanted if re.fullmatch(r"#[1-9][0-9]{0,5}", name)]:
            return [i for i in places if i < len(self.headers) and any(self.headers[i])]
        return self._look_up(_as_written, map(tidy, wanted))

    def loosely(self, wanted: Sequence[str], taken: Container[int] = ()) -> list[int]:
        """Find headers whatever their case and punctuation. If none matches, ignore group prefixes too."""
        for forms in (_as_key, _as_endings):
            if found := [i for i in self._look_up(forms, map(header_key, wanted)) if i not in taken]:
                return found
        return []

    def numbered(self, stems: Sequence[str]) -> list[int]:
        """Find the headers that are a stem and a number, such as hml10_1 and HML10$2."""
        pattern = re.compile(rf"(?:{'|'.join(map(re.escape, stems))})[\W_]\d+", re.IGNORECASE)
        return [i for i, texts in enumerate(self.headers) if pattern.fullmatch(texts[0].strip())]

    def find(self, wanted: Sequence[str]) -> list[int]:
        return self.exactly(wanted) or self.loosely(wanted)

    def first_found(self, wanted: Sequence[str]) -> list[int]:
        """Try the headers in turn, and return the columns of the first one that the table has."""
        for header in wanted:
            if columns := self.find([header]):
                return columns
        return []

    def in_order(self, wanted: Sequence[str]) -> list[int]:
        """Find columns in the order of `wanted`, so that the parts of a key line up between two tables."""
        return list(dict.fromkeys(i for header in wanted for i in self.find([header])))

    def _look_up(self, forms: Callable[[str], Iterable[str]], targets: Iterable[str]) -> list[int]:
        if forms not in self._tables:
            self._tables[forms] = defaultdict(list)
            for i, texts in enumerate(self.headers):
                for form in {form for text in texts if text for form in forms(text)}:
                    self._tables[forms][form].append(i)
        return sorted({i for target in targets if target for i in self._tables[forms].get(target, [])})


def _as_written(text: str) -> list[str]:
    return [tidy(text)]


def _as_key(text: str) -> list[str]:
    return [header_key(text)]


def _as_endings(text: str) -> list[str]:
    return [header_key(ending) for ending in endings(text)]
