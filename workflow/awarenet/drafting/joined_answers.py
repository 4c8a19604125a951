"""Split the answers that some respondents joined in another way than the rest, such as by spaces instead of commas."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Set
from functools import lru_cache

from awarenet.reading.answers.select_all import JOINING_WORDS
from awarenet.text import key, spelling

_TOKEN = re.compile(r"[^\s;|,/+&]+")
_STRONG_SEPARATOR = re.compile(r"[;|,]")
_MOST_TOKENS = 60
_MOST_PARTS = 1000
_LONGEST_ANSWER = 24  # tokens
# One phrase such as "Community radio" may be made of two answers by chance. Several show a way of typing lists.
_LEAST_ALONE, _LEAST_WITHIN_LISTS = 2, 3


@lru_cache(maxsize=50_000)
def identity(answer: str) -> str:
    """What the spellings of one answer share. Signs matter only in a short answer or a number, as in A+ and 1-2."""
    letters = key(answer)
    return letters if len(letters) > 2 and letters.isalpha() and answer[-1] not in "+-" else spelling(answer)


def count_parts(lists: Mapping[str, list[str]], cells: Mapping[str, int]) -> Counter[str]:
    """Count the respondents who gave each part. `lists` holds the parts of each cell, and `cells` its count."""
    counts: Counter[str] = Counter()
    for cell, parts in lists.items():
        counts.update(dict.fromkeys(parts, cells[cell]))
    return counts


def with_joined_answers_split(lists: Mapping[str, list[str]], cells: Mapping[str, int]) -> dict[str, list[str]]:
    delimited = {identity(part) for parts in lists.values() if len(parts) > 1 for part in parts}
    pieces = _pieces_of_parts(count_parts(lists, cells), delimited)
    return {cell: [each for part in parts for each in pieces.get(part, [part])] for cell, parts in lists.items()}


def _pieces_of_parts(counts: Counter[str], delimited: Set[str]) -> dict[str, list[str]]:
    """Cut the parts that are lists themselves. One that is `delimited` like an answer in some list is seldom one."""
    common = dict(counts.most_common(_MOST_PARTS))
    known = {identity(part) for part, count in common.items() if count > 1 or identity(part) in delimited}
    alone = [part for part in common if identity(part) not in delimited]
    pieces = _cut_each(common, known)
    sure = {part: found for part, found in pieces.items() if _STRONG_SEPARATOR.search(part)}
    if len(delimited & set(map(identity, pieces))) < _LEAST_WITHIN_LISTS:
        pieces = sure | _cut_each(alone, known)
    if len(set(map(identity, pieces))) < _LEAST_ALONE:
        return sure
    single = known - set(map(identity, pieces))
    further = _answers_never_given_alone([part for part in alone if part not in pieces], single)
    return pieces | _cut_each(alone, known | further)


def _cut_each(parts: Iterable[str], known: Set[str]) -> dict[str, list[str]]:
    return {part: found for part in parts if (found := _as_known_answers(part, known))}


def made_of_other_answers(answers: Collection[str]) -> list[str]:
    known = set(map(identity, answers))
    return [answer for answer in answers if _as_known_answers(answer, known)]


def _as_known_answers(text: str, known: Container[str]) -> list[str]:
    """Cut the whole text into as many known answers as possible. Return nothing unless there are two or more."""
    spans = [token.span() for token in _TOKEN.finditer(text)]
    if not 1 < len(spans) <= _MOST_TOKENS:
        return []
    best: dict[int, list[str]] = {0: []}  # by the number of tokens that are covered
    for end, (last_start, last_end) in enumerate(spans, 1):
        pieces = ((start, text[spans[start][0] : last_end]) for start in best if end - start <= _LONGEST_ANSWER)
        options = [[*best[start], piece] for start, piece in pieces if identity(piece) in known]
        if best.get(end - 1) and text[last_start:last_end].lower() in {*JOINING_WORDS, "-"}:
            options.append(best[end - 1])
        if options:
            best[end] = max(options, key=len)
    found = best.get(len(spans), [])
    return found if len(found) > 1 else []


def _answers_never_given_alone(texts: Collection[str], known: Set[str]) -> set[str]:
    """Find what is left of these texts without the known answers, if it is left in several different texts."""
    sources = defaultdict(set)
    for text in texts:
        for rest in _without(text, known):
            sources[identity(rest)].add(identity(text))
    return {rest for rest, found in sources.items() if len(found) > 1 and rest not in JOINING_WORDS}


def _without(text: str, known: Set[str]) -> list[str]:
    """Return the stretches of the text that lie before, between and after known answers."""
    spans = [token.span() for token in _TOKEN.finditer(text)][:_MOST_TOKENS]
    is_known = [False] * len(spans)
    for start in range(len(spans)):
        for end in range(start, min(start + _LONGEST_ANSWER, len(spans))):
            if end - start < len(spans) - 1 and identity(text[spans[start][0] : spans[end][1]]) in known:
                is_known[start : end + 1] = [True] * (end + 1 - start)
    marks = "".join("k" if each else "u" for each in is_known)
    return [text[spans[run.start()][0] : spans[run.end() - 1][1]] for run in re.finditer("u+", marks)]
