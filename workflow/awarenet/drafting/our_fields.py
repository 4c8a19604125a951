"""Recognise the columns that are built-in fields, such as `net_use`, and suggest those that might be."""

import re
from collections.abc import Container, Mapping
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry
from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.choices import MISSING, Choices
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import DESIGN, NO_ANSWER
from awarenet.questionnaire.xlsform.names import DESIGN_HEADERS
from awarenet.reading.answers.cells import word_meaning
from awarenet.reading.layout.headers import HeaderReader, endings
from awarenet.reading.layout.weight_columns import Likelihood, weight_likelihood
from awarenet.reading.layout.wording import content
from awarenet.text import key, number


class _Clue(NamedTuple):
    pattern: re.Pattern[str]  # words in a header or a wording that suggest the field
    meaning: str  # what the field records


_FIELD_QUESTIONS = {name: question for name, question in default_questionnaire().questions.items() if name in FIELDS}
_READER = HeaderReader([])
_CELLS_TO_JUDGE = 500
_CLUES = {
    "net_use": _Clue(
        re.compile(r"\bnet\b.*\b(us|sleep|slept)|\b(us|sleep|slept|dorm).*\bnet\b"),
        "whether people use a net",
    ),
    "has_net": _Clue(re.compile(r"\b(hav|has|own).*\bnet\b|\bnet\b.*\b(own|hom|hous)"), "whether they have a net"),
    "test_result": _Clue(
        re.compile(r"\b(rdt|tdr|microscop\w*|rapid test|test result)\b"), "the result of a malaria test"
    ),
}


def attribute_of(column: Column) -> tuple[str, int] | None:
    """Return the attribute that the column's header names, and the rank of that header. A lower rank fits better."""
    return min(filter(None, (_READER.read(text).attribute for text in column.texts)), default=None)


def design_of(column: Column, beside_body_measures: bool = False) -> str | None:
    """Return the design variable (weight, stratum or cluster) that the column seems to hold, if any."""
    if likelihood_of_weight(column, beside_body_measures):
        return "weight"
    own = {key(ending) for text in column.texts for ending in endings(text)}
    for name in ("stratum", "cluster"):
        if not own.isdisjoint(map(key, [*DESIGN[name], *DESIGN_HEADERS.get(name, ())])):
            return name
    return None


def likelihood_of_weight(column: Column, beside_body_measures: bool = False) -> Likelihood:
    return weight_likelihood(column.texts, islice(column.counts, _CELLS_TO_JUDGE), beside_body_measures)


def field_of(column: Column) -> str | None:
    """Return the built-in field whose name or exact wording (ours or the paper's) heads the column, if any."""
    own = {key(re.sub(r"^\d+\. ", "", ending)) for text in column.texts for ending in endings(text)}
    for name, question in _FIELD_QUESTIONS.items():
        if not own.isdisjoint(map(key, [name, question.wording, *question.other_wordings[:1]])):
            return name
    return None


def as_field(entry: Entry, name: str) -> Entry | None:
    """Return the entry as the built-in field `name`, or None unless all its answers clearly belong to that field."""
    question = _FIELD_QUESTIONS[name]
    if entry.kind not in (Kind.ONE, question.kind):
        return None
    remark = (
        f"Its header and answers match the built-in field {name}. "
        "If it is something else, rename it and give it a kind."
    )
    if question.kind is Kind.NUMBER:
        are_numbers = all(number(cell) is not None or key(cell) in NO_ANSWER for cell in entry.answers.values())
        return Entry(name, None, entry.header, entry.wording, remarks=(remark,)) if are_numbers else None
    if not _answers_fit(entry, question.choices):
        return None
    codes = _codes_to_explain(entry, question.choices)
    return replace(entry, name=name, kind=None, answers=codes, unlisted="", remarks=(remark,))


def _answers_fit(entry: Entry, choices: Choices) -> bool:
    """Whether the entry's answers are the field's usual codes, or are all words for the field's choices."""
    if not choices.labels or (entry.unlisted and choices.unlisted is None):
        return False
    labels = set(_substantive_labels(entry))
    return labels == choices.usual_codes.keys() or all(word_meaning(choices, label) is not None for label in labels)


def _codes_to_explain(entry: Entry, choices: Choices) -> dict[str, str]:
    """Return the field's choice for each cell value that the reader would not understand by itself."""
    codes = {}
    for cell, label in entry.answers.items():
        meaning = choices.usual_codes.get(label, word_meaning(choices, label))
        choice = MISSING if meaning is None or meaning < 0 else choices.names[meaning]
        if key(cell) != key(label) and cell != choice:
            codes[cell] = choice
    return codes


def _substantive_labels(entry: Entry) -> list[str]:
    """Return the labels without refusals and "Don't know"."""
    return [label for label in entry.answers.values() if label != MISSING and key(label) not in NO_ANSWER]


def likely_field(entry: Entry, taken: Container[str]) -> str | None:
    """Return a built-in field, not yet taken, that the entry's words and its number of answers suggest."""
    if entry.kind is not Kind.ONE:
        return None
    text = " ".join(content(f"{entry.header} {entry.wording} {entry.name}"))
    answer_count = len(_substantive_labels(entry))
    for name, clue in _CLUES.items():
        could_fit = 1 < answer_count <= len(_FIELD_QUESTIONS[name].choices.labels) + 1
        if could_fit and clue.pattern.search(text) and name not in taken:
            return name
    return None


def with_suggestion(entry: Entry, entries: Mapping[str, Entry]) -> Entry:
    """Add a remark if the entry might be a built-in field that is not yet among `entries`."""
    name = likely_field(entry, [name for name, each in entries.items() if not each.kind])
    if name is None:
        return entry
    meaning, answers = _CLUES[name].meaning, " or ".join(_FIELD_QUESTIONS[name].choices.names)
    remark = f"If this records {meaning}, call it {name}, remove its kind, and map its answers to {answers}."
    return replace(entry, remarks=(*entry.remarks, remark))
