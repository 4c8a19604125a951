"""The questionnaire, as `questionnaire.yaml` describes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from awarenet.arrays import Array
from awarenet.text import key
from awarenet.yamlfile import read_own_yaml

_FILE = read_own_yaml(Path(__file__).parent / "shipped/hong.yaml")

# An answer is held as its position among the choices, or as one of these.
BLANK, DECLINED, MISSING_CODE, UNREADABLE = -1, -2, -3, -4
NO_ANSWER = {
    key(text): status
    for kind, status in (("blank", BLANK), ("declined", DECLINED), ("codes", MISSING_CODE))
    for text in _FILE["no_answer"][kind]
} | {"": BLANK}
DETAILS: dict[str, list[str]] = _FILE["details"]
DESIGN: dict[str, list[str]] = _FILE["design"]
SEXES = {key(text): sex for sex, texts in _FILE["sexes"].items() for text in (sex, *texts)}


@dataclass(frozen=True, eq=False)
class Scale:
    choices: dict[str, list[str]]
    codes: dict[str, str] = field(default_factory=dict)
    instead: dict[str, list[str]] = field(default_factory=dict)
    negated: dict[str, list[str]] = field(default_factory=dict)

    @cached_property
    def names(self) -> list[str]:
        return list(self.choices)

    @cached_property
    def labels(self) -> list[str]:
        return [texts[0] for texts in self.choices.values()]

    @cached_property
    def by_word(self) -> dict[str, int]:
        return {
            key(text): position
            for position, (name, texts) in enumerate(self.choices.items())
            for text in (name, *texts)
            if not text.isdigit()
        }

    @cached_property
    def by_code(self) -> dict[str, int]:
        return {code: self.names.index(name) for code, name in self.codes.items()}

    def among(self, answers: Array, choices: Sequence[str]) -> Array:
        """Which of these answers, held as positions, are one of the choices."""
        return np.logical_or.reduce([answers == self.names.index(choice) for choice in choices])


SCALES = {name: Scale(**scale) for name, scale in _FILE["scales"].items()}
LIKERT = SCALES["likert"]


@dataclass(frozen=True, eq=False)
class Question:
    name: str
    wording: str
    scale: Scale = LIKERT
    number: int | None = None
    printed: str = ""
    subscale: str = ""
    agreeing_is_wrong: bool = False
    also: Sequence[str] = ()
    names: Sequence[str] = ()
    stems: Sequence[str] = ()
    skip_if: dict[str, list[str]] = field(default_factory=dict)

    @property
    def is_item(self) -> bool:
        return self.scale is LIKERT


def _question(number: int, name: str, entry: dict[str, Any]) -> Question:
    scale = SCALES[entry.pop("scale", "likert")]
    wrong = bool(entry.pop("agreeing_is_wrong", ""))
    numbered = not entry.pop("optional", "")
    return Question(name, scale=scale, number=number if numbered else None, agreeing_is_wrong=wrong, **entry)


QUESTIONS = {name: _question(i, name, entry) for i, (name, entry) in enumerate(_FILE["questions"].items(), 1)}
ITEMS = [name for name, question in QUESTIONS.items() if question.is_item]
WRONG_BELIEFS = [q.name for q in QUESTIONS.values() if q.agreeing_is_wrong]


def with_items(own_items: Sequence[str]) -> dict[str, Question]:
    """The questions, with a study's own statements as item1, item2, ... in place of ours."""
    if not own_items:
        return QUESTIONS
    own = {f"item{i}": Question(f"item{i}", header) for i, header in enumerate(own_items, 1)}
    return own | {name: question for name, question in QUESTIONS.items() if not question.is_item}
