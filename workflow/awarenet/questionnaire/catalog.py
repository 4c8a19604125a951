"""Find the questionnaire file of a survey, and read it."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from awarenet.errors import InputError, suggest
from awarenet.paths import QUESTIONNAIRE_FILE
from awarenet.text import header_key
from awarenet.yamlfile import Document, read_own_yaml, read_yaml

DEFAULT = "hong"
_SHIPPED = Path(__file__).with_name("shipped")


@cache
def shipped_questionnaires() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_SHIPPED.glob("*.yaml"))}


def is_shipped(file: Path) -> bool:
    return file.parent == _SHIPPED


def questionnaire_file(name_or_file: str, folders: tuple[Path, ...] = (Path(),)) -> Path:
    """Find the shipped questionnaire of this name, or else the first file of this name in `folders`."""
    if name_or_file in shipped_questionnaires():
        return shipped_questionnaires()[name_or_file]
    for folder in folders:
        if (folder / name_or_file).is_file():
            return folder / name_or_file
    hint = f"{suggest(name_or_file, shipped_questionnaires())} For one of your own, give the path of its YAML file."
    raise InputError(name_or_file, "there is no such questionnaire or file.", hint)


def recognised_questionnaire(headers: Iterable[Sequence[str]]) -> Path | None:
    """Find a shipped questionnaire whose `recognised_by` headers all appear in one of these header rows."""
    rows = [set(map(header_key, row)) for row in headers]
    for name, file in shipped_questionnaires().items():
        marks = [] if name == DEFAULT else read_own_yaml(file).get("recognised_by", [])
        if marks and any(all(row & set(map(header_key, mark.split("|"))) for mark in marks) for row in rows):
            return file
    return None


def questionnaire_of(settings_file: Path | None, named: str | None, settings: Document) -> Path | None:
    """Find the questionnaire that a survey's settings name, or the one in their folder. Otherwise return None."""
    if settings_file is None:
        return None
    folder = settings_file.parent
    beside = folder / QUESTIONNAIRE_FILE
    if not named:
        return beside if beside.is_file() else None
    try:
        file = questionnaire_file(named, (folder, Path()))
    except InputError as error:
        raise settings.error(("questionnaire",), f"'{named}': {error.cause}", error.hint) from None
    if beside.is_file() and not beside.samefile(file):
        cause = f"this names the questionnaire '{named}', and the folder has a {QUESTIONNAIRE_FILE} too."
        raise settings.error(("questionnaire",), cause, "Remove the one that the survey should not use.")
    return file


def read_questionnaire_file(file: Path) -> Document:
    if is_shipped(file):
        return Document(f"the questionnaire '{file.stem}'", read_own_yaml(file), {})
    return read_yaml(file)
