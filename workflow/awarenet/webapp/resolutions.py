"""Write the choices that resolve a validation error into `survey.yaml`, and list them so that they can be undone."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from awarenet.paths import SURVEY_FILE
from awarenet.webapp.documents import data_in, revised
from awarenet.webapp.merging import Keys, put

# The sections of survey.yaml that decide how files are read, each with the number of keys that lead to one choice.
_DEPTHS = {"questionnaire": 1, "columns": 2, "answers": 2, "likert": 2, "keep": 2, "split": 1, "files": 3}
Change = tuple[Keys, object]  # None removes the entry


@dataclass(frozen=True)
class Resolution:
    """One choice in `survey.yaml` about how to read the files."""

    keys: Keys
    value: str


def resolve(survey: Path, opened: str, changes: Iterable[Change]) -> None:
    """Save the changes. `opened` is the text that `survey.yaml` had when the user was asked."""
    wanted = data_in(opened, SURVEY_FILE)
    for keys, value in changes:
        put(wanted, keys, value)
    revised(survey / SURVEY_FILE, opened, wanted).write()


def resolutions_in(text: str) -> list[Resolution]:
    data = data_in(text, SURVEY_FILE)
    return [each for name, depth in _DEPTHS.items() if data.get(name) for each in _entries((name,), data[name], depth)]


def _entries(keys: Keys, value: object, depth: int) -> Iterator[Resolution]:
    is_section_of_a_file = keys[2:] in [("answers",), ("columns",)]  # these hold one choice for each question
    if isinstance(value, dict) and (len(keys) < depth or is_section_of_a_file):
        for name, inner in value.items():
            yield from _entries((*keys, name), inner, depth)
    else:
        yield Resolution(keys, _in_words(value))


def _in_words(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name}: {_in_words(inner)}" for name, inner in value.items())
    if isinstance(value, list):
        return ", ".join(map(_in_words, value))
    return str(value) if value else json.dumps(value)  # an empty value is shown as "" or null
