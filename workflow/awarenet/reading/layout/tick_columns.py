"""Find the columns of a select-all question that has one for each answer."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import takewhile
from statistics import median

from awarenet.questionnaire.choices import Choices
from awarenet.reading.layout.headers import endings
from awarenet.text import spelling, tidy

# Each column's answer, by position. None for a column such as "second mention", whose cells name the answer.
Ticks = dict[int, int | None]
Headers = Sequence[Sequence[str]]
_JOINT = re.compile(r"[\s/_.:|–\[(-]+(?:(?:selected )?choice\s*[=–-]\s*)?", re.IGNORECASE)


def after_stem(text: str, stem: str) -> str | None:
    """What follows a question's header in that of one of its columns: `fever` in `group/signs/fever`."""
    text, stem = tidy(text), tidy(stem).lower()
    at = text.lower().find(stem) if stem else -1
    if at < 0 or (at and text[at - 1] not in "/-:."):
        return None
    joint = _JOINT.match(text, at + len(stem))
    if not joint:
        return None
    closing = "]" if "[" in joint[0] else ")" if "(" in joint[0] else ""
    return text[joint.end() :].removesuffix(closing)


def find_ticks(
    headers: Headers, choices: Choices, stems: Sequence[str], summary: Sequence[int], taken: Container[int]
) -> Ticks:
    """`stems` are the question's possible headers, and `summary` the columns that bear one and no more."""
    free = [i for i in range(len(headers)) if i not in taken]
    rests = {i: _rests(headers[i], stems) for i in free}
    ticks: Ticks = {}
    for i in free:
        if rests[i] or (i in summary and len(summary) > 1):
            # The answer may stand in a second header row, or in the variable's label.
            lower = [ending for text in headers[i][1:] if text for ending in endings(text)]
            if (answer := _answer(choices, [*rests[i][::-1], *lower])) is not None:
                ticks[i] = answer
    if ticks:
        return ticks
    alone = {i: answer for i in free if i not in summary and (answer := _answer(choices, headers[i])) is not None}
    if summary:
        following = list(takewhile(alone.__contains__, range(summary[-1] + 1, len(headers))))
        return {i: alone[i] for i in following} if len(following) > 1 else {}
    if len(set(alone.values())) > max(len(choices.labels) / 2, 1):
        return dict(_nearest_of_each(alone))
    return {i: None for i in free if any(rest.isdigit() for rest in rests[i])}


def _rests(texts: Sequence[str], stems: Sequence[str]) -> list[str]:
    return [rest for text in texts if text for stem in stems if (rest := after_stem(text, stem))]


def _answer(choices: Choices, texts: Sequence[str]) -> int | None:
    # A header has a code more often than a label, which matters where both are numbers.
    found = (choices.written.get(spelling(text), choices.find(text)) for text in texts if text.strip())
    return next((answer for answer in found if answer is not None and answer >= 0), None)


def _nearest_of_each(columns: dict[int, int]) -> Iterator[tuple[int, int]]:
    """Two questions may each have a column called Other."""
    of_answer = defaultdict(list)
    for i, answer in columns.items():
        of_answer[answer].append(i)
    middle = median([found[0] for found in of_answer.values() if len(found) == 1] or columns)
    for answer, found in of_answer.items():
        yield min(found, key=lambda i: abs(i - middle)), answer
