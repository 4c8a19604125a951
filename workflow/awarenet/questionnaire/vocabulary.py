"""The words of `vocabulary.yaml`, ready to be looked up."""

import re
from pathlib import Path

from awarenet.text import key, words
from awarenet.yamlfile import Strict, read_own_yaml

# An answer is stored as a non-negative integer (see `Question`). These codes say why an answer is missing.
BLANK, DECLINED, MISSING_CODE, UNREADABLE = -1, -2, -3, -4


class UsualScale(Strict):
    """A common answer scale. `choices` lists each choice's label, followed by its synonyms."""

    choices: dict[str, list[str]]
    codes: dict[str, str] = {}
    instead: dict[str, list[str]] = {}
    negated: dict[str, list[str]] = {}
    implied: dict[str, list[str]] = {}
    filler: list[str] = []
    opposites: dict[str, dict[str, str]] = {}


_FILE = read_own_yaml(Path(__file__).with_name("vocabulary.yaml"))
_STATUSES = {"blank": BLANK, "dont_know": DECLINED, "refused": DECLINED, "codes": MISSING_CODE}

USUAL_SCALES = {name: UsualScale(**scale) for name, scale in _FILE["scales"].items()}
NO_ANSWER = {"": BLANK} | {key(text): status for kind, status in _STATUSES.items() for text in _FILE["no_answer"][kind]}
DONT_KNOW = frozenset(map(key, _FILE["no_answer"]["dont_know"]))
SEXES = {key(text): sex for sex, texts in _FILE["sexes"].items() for text in (sex, *texts)}
ATTRIBUTES: dict[str, list[str]] = _FILE["attributes"]
DESIGN: dict[str, list[str]] = _FILE["design"]
WEIGHT_WORDS: dict[str, list[str]] = _FILE["weight_words"]
ROUNDS: list[str] = _FILE["rounds"]
PLACES: list[str] = _FILE["places"]
USUAL_GROUPS = ("site", "zone", "region", "sex", "age")
RECODABLE = ("site", "zone", "region", "sex")  # The setting `answers` can recode the cells of these attributes.
COUNTS = ("members", "nets", "sleepers")  # These fields describe a household.
# These fields always describe a person, and never a household.
OF_A_PERSON = frozenset({"net_use", "test_result", "slide_result", "pregnant", "stayed"})
OF_A_NET = frozenset({"net_treated", "net_slept_under", "unused_reason"})  # These describe a row in a list of nets.
SURVEY_NAMES: list[str] = _FILE["survey_names"]
TICKS = {key(text): kind == "ticked" for kind in ("ticked", "unticked") for text in _FILE[kind]}


def is_about_last_night(text: str) -> bool:
    # Names such as sleptLastNight and lastnight are split into words first.
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=last)(?=night)", " ", text)
    sentence = f" {' '.join(words(spaced))} "
    return any(f" {' '.join(words(phrase))} " in sentence for phrase in _FILE["last_night"])


def is_other(label: str) -> bool:
    return any(word in _FILE["other"] for word in words(label)[:1])


def is_catch_all(label: str) -> bool:
    """Whether a choice is of the kind "Other", "None" or "Don't know"."""
    return is_other(label) or key(label) in NO_ANSWER or any(word in _FILE["none"] for word in words(label)[:1])
