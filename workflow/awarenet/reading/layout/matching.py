"""Decide which column holds which field."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from awarenet.questionnaire.questions import QUESTIONS
from awarenet.reading.layout.headers import endings, read_header
from awarenet.reading.layout.wording import could_be
from awarenet.text import key, number, tidy

BY_SETTINGS, BY_WORDING, BY_NAME, BY_NUMBER = "survey.yaml", "wording", "name", "number"
BY_NUMBER_ALONE = "number, with other wording"
IGNORE = "ignore"
_BY_NUMBER = {question.number: question for question in QUESTIONS.values() if question.number}
_LEAST_BARE_NUMBERS = 10  # no row of answers counts upwards for so long


@dataclass
class Matches:
    columns: dict[str, list[int]] = field(default_factory=dict)
    how: dict[str, str] = field(default_factory=dict)
    # Columns that bear a question's number but were not taken for it.
    doubted: dict[str, int] = field(default_factory=dict)

    def add(self, name: str, columns: list[int], how: str) -> None:
        if columns and name not in self.columns:
            self.columns[name], self.how[name] = columns, how


def find_named(headers: Sequence[Sequence[str]], wanted: Sequence[str]) -> list[int]:
    """The columns that bear a header given by the user: exactly, else loosely, else after a group prefix.

    "#7" stands for the seventh column.
    """
    places = [int(name[1:]) - 1 for name in wanted if re.fullmatch(r"#[1-9][0-9]{0,5}", name)]
    if places:
        return [i for i in places if i < len(headers) and any(headers[i])]
    for forms, wanted_as in (
        (lambda text: [tidy(text)], tidy),
        (lambda text: [key(text)], key),
        (lambda text: map(key, endings(text)), key),
    ):
        targets = {wanted_as(name) for name in wanted} - {""}
        found = [i for i, texts in enumerate(headers) if any(targets.intersection(forms(t)) for t in texts if t)]
        if found:
            return found
    return []


def match(headers: Sequence[Sequence[str]], named: Mapping[str, Sequence[str]]) -> Matches:
    """`headers` holds each column's texts from the top down, and `named` the headers given in the settings."""
    matches = Matches()
    for name, wanted in named.items():
        matches.add(name, find_named(headers, wanted), BY_SETTINGS)
    settled = {i: name for name, columns in matches.columns.items() if name in QUESTIONS for i in columns}
    spoken_for = {i for name, columns in matches.columns.items() if name.startswith("item") for i in columns}
    _match_questions(headers, matches, settled, spoken_for, whole_form=not named)
    taken = {i for name, columns in matches.columns.items() if name in QUESTIONS for i in columns}
    details = [(*detail, i) for i, texts in enumerate(headers) for t in texts if (detail := read_header(t).detail)]
    for name, _, i in sorted(details):
        if i not in taken:
            matches.add(name, [i], BY_NAME)
    for name, wanted in named.items():
        if list(wanted) == [IGNORE] and matches.how.get(name) != BY_SETTINGS:
            matches.columns.pop(name, None)
            matches.doubted.pop(name, None)
    return matches


def _match_questions(
    headers: Sequence[Sequence[str]],
    matches: Matches,
    settled: dict[int, str],
    spoken_for: set[int],
    whole_form: bool,
) -> None:
    known: dict[str, dict[int, str]] = defaultdict(dict)
    numbered: dict[str, dict[int, list[str]]] = defaultdict(dict)
    renumbered: dict[str, str] = {}
    bare = _bare_numbers(headers)
    for i, texts in enumerate(headers):
        read = [read_header(text) for text in texts]
        at = next((row for row, header in enumerate(read) if header.number), None)
        question = _BY_NUMBER.get(bare.get(i) if at is None else read[at].number)  # type: ignore[arg-type]
        worded = next((header.worded for header in reversed(read) if header.worded), None)
        name = settled.get(i) or worded or next((header.named for header in read if header.named), None)
        if i in spoken_for:
            continue
        if name:
            known[name][i] = BY_WORDING if worded else BY_NAME
            if question and question.name != name:
                renumbered[question.name] = name
        elif question:
            numbered[question.name][i] = [word for header in read[at or 0 :] for word in header.other_words]

    # Where one number means another question, the numbers around it cannot be trusted either.
    swapped = set(renumbered) == set(renumbered.values())
    shifted = set() if swapped else {QUESTIONS[name].is_item for pair in renumbered.items() for name in pair}
    whole_form = whole_form and not renumbered and all(q.name in known | numbered for q in _BY_NUMBER.values())
    for name, question in QUESTIONS.items():
        trusted = {} if question.is_item in shifted else numbered[name]
        plain = [i for i, others in trusted.items() if not others]
        if known[name]:
            by_wording = BY_WORDING in known[name].values()
            matches.add(name, sorted([*known[name], *([] if by_wording else plain)]), max(known[name].values()))
        matches.add(name, plain, BY_NUMBER)
        likely = [i for i, others in trusted.items() if whole_form or could_be(question, others)]
        matches.add(name, likely, BY_NUMBER_ALONE)
        if numbered[name] and name not in matches.columns:
            matches.doubted[name] = next(iter(numbered[name]))


def _bare_numbers(headers: Sequence[Sequence[str]]) -> dict[int, int]:
    """Headers that are only 1, 2, 3 and so on."""
    found = {i: value for i, texts in enumerate(headers) for text in texts if (value := number(text)) is not None}
    counts_up = list(found.values()) == list(range(1, len(found) + 1))
    fits = _LEAST_BARE_NUMBERS <= len(found) <= len(_BY_NUMBER)
    return {i: int(value) for i, value in found.items()} if counts_up and fits else {}
