"""The words of `vocabulary.yaml`, ready to be looked up."""

import re
from pathlib import Path

from awarenet.text import key, words
from awarenet.yamlfile import Strict, read_own_yaml

# An answer is held as a whole number from 0 up (see `Question`), and its absence as one of these.
BLANK, DECLINED, MISSING_CODE, UNREADABLE = -1, -2, -3, -4


class UsualScale(Strict):
    """`choices` gives what may stand for each choice, its label first."""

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
ROUNDS: list[str] = _FILE["rounds"]
PLACES: list[str] = _FILE["places"]
USUAL_GROUPS = ("site", "zone", "region", "sex", "age")
RECODABLE = ("site", "zone", "region", "sex")  # the attributes whose cells `answers` can give another meaning
COUNTS = ("members", "nets", "sleepers")  # the fields of a household
# And those that are never a household's.
OF_A_PERSON = frozenset({"net_use", "test_result", "slide_result", "pregnant", "stayed"})
TICKS = {key(text): kind == "ticked" for kind in ("ticked", "unticked") for text in _FILE[kind]}


def is_about_last_night(text: str) -> bool:
    said = " ".join(["", *words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=last)(?=night)", " ", text)), ""])
    return any(f" {' '.join(words(phrase))} " in said for phrase in _FILE["last_night"])


def is_other(label: str) -> bool:
    return any(word in _FILE["other"] for word in words(label)[:1])


def is_catch_all(label: str) -> bool:
    return is_other(label) or key(label) in NO_ANSWER or any(word in _FILE["none"] for word in words(label)[:1])
