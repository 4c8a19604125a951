"""Columns that say for themselves that they are fields of ours, and those that only may be."""

import re
from collections.abc import Container, Mapping
from dataclasses import replace

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry
from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import DESIGN, NO_ANSWER
from awarenet.questionnaire.xlsform.names import DESIGN_HEADERS
from awarenet.reading.answers.cells import word_meaning
from awarenet.reading.layout.headers import HeaderReader, endings
from awarenet.reading.layout.wording import content
from awarenet.text import key, number

_OURS = {name: question for name, question in default_questionnaire().questions.items() if name in FIELDS}
_READER = HeaderReader([])
_MAY_BE = {
    "net_use": (
        re.compile(r"\bnet\b.*\b(us|sleep|slept)|\b(us|sleep|slept|dorm).*\bnet\b"),
        "whether people use a net",
    ),
    "has_net": (re.compile(r"\b(hav|has|own).*\bnet\b|\bnet\b.*\b(own|hom|hous)"), "whether they have a net"),
    "test_result": (re.compile(r"\b(rdt|tdr|microscop\w*|rapid test|test result)\b"), "the result of a malaria test"),
}


def attribute_of(column: Column) -> tuple[str, int] | None:
    """The attribute that its header names, and how likely that name is for it."""
    return min(filter(None, (_READER.read(text).attribute for text in column.texts)), default=None)


def design_of(column: Column) -> str | None:
    said = {key(ending) for text in column.texts for ending in endings(text)}
    usual = {name: [*headers, *DESIGN_HEADERS.get(name, ())] for name, headers in DESIGN.items()}
    return next((name for name, headers in usual.items() if said & set(map(key, headers))), None)


def field_of(column: Column) -> str | None:
    """Only the field's own name, or our wording or the paper's to the letter, says that a column is that field."""
    said = {key(re.sub(r"^\d+\. ", "", ending)) for text in column.texts for ending in endings(text)}
    own = {name: (name, question.wording, *question.other_wordings[:1]) for name, question in _OURS.items()}
    return next((name for name, texts in own.items() if not said.isdisjoint(map(key, texts))), None)


def as_field(entry: Entry, name: str) -> Entry | None:
    """The entry as our field, if each of its answers is plainly one of ours."""
    remark = (
        f"Its header and answers are those of our field {name}. If it is something else, rename it and give it a kind."
    )
    if _OURS[name].kind is Kind.NUMBER:
        are_numbers = all(number(cell) is not None or key(cell) in NO_ANSWER for cell in entry.answers.values())
        is_count = entry.kind in (Kind.NUMBER, Kind.ONE) and are_numbers
        return Entry(name, None, entry.header, remarks=(remark,)) if is_count else None
    choices = _OURS[name].choices
    takes_typed = choices.unlisted is not None
    if entry.kind not in (Kind.ONE, _OURS[name].kind) or (entry.unlisted and not takes_typed) or not choices.labels:
        return None
    labels = {label for label in entry.answers.values() if label != MISSING and key(label) not in NO_ANSWER}
    are_usual_codes = labels == choices.usual_codes.keys()
    if not are_usual_codes and any(word_meaning(choices, label) is None for label in labels):
        return None

    def ours(label: str) -> str:
        meaning = choices.usual_codes.get(label, word_meaning(choices, label))
        return MISSING if meaning is None or meaning < 0 else choices.names[meaning]

    codes = {
        cell: ours(label) for cell, label in entry.answers.items() if key(cell) != key(label) and cell != ours(label)
    }
    return replace(entry, name=name, kind=None, wording="", answers=codes, unlisted="", remarks=(remark,))


def likely_field(entry: Entry, taken: Container[str]) -> str | None:
    """The field of ours, among those not taken, that its words and the number of its answers suggest."""
    said = " ".join(content(f"{entry.header} {entry.wording} {entry.name}"))
    labels = [label for label in entry.answers.values() if label != MISSING and key(label) not in NO_ANSWER]
    for name, (pattern, _) in _MAY_BE.items():
        could_fit = entry.kind is Kind.ONE and 1 < len(labels) <= len(_OURS[name].choices.labels) + 1
        if could_fit and pattern.search(said) and name not in taken:
            return name
    return None


def with_suggestion(entry: Entry, taken: Mapping[str, Entry]) -> Entry:
    name = likely_field(entry, [name for name, each in taken.items() if not each.kind])
    if name is None:
        return entry
    meaning, answers = _MAY_BE[name][1], " or ".join(_OURS[name].choices.names)
    remark = f"If this says {meaning}, call it {name}, remove its kind, and map its answers to {answers}."
    return replace(entry, remarks=(*entry.remarks, remark))
