"""Change a survey's YAML files, and keep whatever has been written in them since the form was opened."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from awarenet.errors import InputError
from awarenet.paths import QUESTIONNAIRE_FILE, settings_file
from awarenet.questionnaire.catalog import is_shipped, questionnaire_of
from awarenet.reading.files.encoding import to_utf8
from awarenet.settings import read_survey_settings
from awarenet.tables import write_text
from awarenet.webapp.merging import Data, merge
from awarenet.webapp.yaml_text import rewritten
from awarenet.yamlfile import parse_yaml


class ChangedMeanwhileError(InputError):
    """A file has conflicting changes. `version` identifies its current text, which the user may then overrule."""

    def __init__(self, file: Path, cause: str, version: str) -> None:
        hint = "Nothing was saved. Save again to use your version, or reopen this screen to keep the other one."
        super().__init__(file.name, cause, hint)
        self.version = version


@dataclass(frozen=True)
class Revision:
    """A file's new text, not yet written."""

    file: Path
    text: str

    def write(self) -> None:
        if self.text != text_of(self.file):
            write_text(self.file.resolve(), self.text)  # resolved, so that a symlink to a shared file survives


def questionnaire_path(survey: Path) -> Path:
    """Return the path of the survey's own questionnaire, which may not exist yet."""
    settings, document = read_survey_settings(settings_file(survey))
    if settings.questionnaire:
        file = questionnaire_of(settings_file(survey), settings.questionnaire, document)
        if file and not is_shipped(file):
            return file
    return survey / QUESTIONNAIRE_FILE


def text_of(file: Path) -> str:
    """Return the file's text with Unix line endings, or an empty string if there is no such file."""
    return to_utf8(file.read_bytes(), file.name).decode().replace("\r\n", "\n") if file.is_file() else ""


def data_in(text: str, name: str) -> Data:
    data = parse_yaml(text, name).data or {}
    if not isinstance(data, dict):
        raise InputError(name, "this file does not hold settings.", "Write them as 'key: value' lines.")
    return data


def version_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def revised(file: Path, opened: str, wanted: Data, overruled: str = "") -> Revision:
    """Apply the changes from the text `opened` to the data `wanted` to the file's current text.

    A conflict raises `ChangedMeanwhileError`, unless `overruled` includes the version of the current text.
    """
    now = text_of(file) if file.exists() else opened
    merged, conflicts = merge(data_in(opened, file.name), wanted, data_in(now, file.name))
    if conflicts and version_of(now) not in overruled:
        cause = f"it was changed meanwhile, by hand or in another tab. {' '.join(map(str, conflicts))}"
        raise ChangedMeanwhileError(file, cause, version_of(now))
    return Revision(file, rewritten(now, merged, file.name))
