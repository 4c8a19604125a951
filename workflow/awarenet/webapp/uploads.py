"""Add uploaded files to a survey's folder. No existing file is replaced, and no file is left half written."""

import filecmp
import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path
from typing import IO

from awarenet.errors import InputError
from awarenet.paths import CORRECTIONS_FILE, QUESTIONNAIRE_FILE, RAW, SURVEY_FILE, is_clutter
from awarenet.reading.files.sheet import MAX_BYTES
from awarenet.tables import PARTIAL_SUFFIX

MOST_BYTES = MAX_BYTES
TOO_LARGE = (
    f"One upload may hold at most {MOST_BYTES / 1e9:g} GB, so none of these files was added. "
    "Drop fewer files at a time, or export only the columns that you need."
)
_LONGEST_NAME = 200  # bytes, which leaves room for a suffix such as " (2)" on any file system
_SURVEY_NAME = re.compile(r"\w([\w .'’()-]{0,58}[\w)])?")
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)


def file_name(given: str) -> str:
    """Return the last part of the name that the browser gave, in a form that is valid on every operating system."""
    name = unicodedata.normalize("NFC", re.split(r"[/\\]", given)[-1])
    name = _NOT_ON_WINDOWS.sub("_", "".join(c if c.isprintable() else " " for c in name)).strip().rstrip(". ")
    if not name or is_clutter(name) or _DEVICE.fullmatch(name) or len(name.encode()) > _LONGEST_NAME:
        cause = "a survey cannot hold a file of this name, so nothing was added."
        raise InputError(given, cause, "Leave it out if it is a hidden or temporary file, and otherwise rename it.")
    return name


def new_survey_folder(typed: str, first_file: str) -> Path:
    """Create the folder of a new survey. If the user typed no name, it is named after the first file."""
    taken = _names_in_use()
    name = unicodedata.normalize("NFC", " ".join(typed.split())) or _name_after(first_file, taken)
    if not _SURVEY_NAME.fullmatch(name) or _DEVICE.fullmatch(name) or is_clutter(name):
        raise InputError(
            name, "this is not a valid name for a survey.", "Use up to 60 letters, digits, spaces and hyphens."
        )
    if name.casefold() in taken:
        raise InputError(
            name, "a survey with this name already exists.", "Choose another name, or open it and drop the files there."
        )
    (RAW / name).mkdir()
    return RAW / name


def _names_in_use() -> set[str]:
    """Return the case-folded names in data/raw/. A loose file is a survey too, under its name without the extension."""
    paths = list(RAW.iterdir())
    return {path.name.casefold() for path in paths} | {path.stem.casefold() for path in paths if path.is_file()}


def _name_after(file: str, taken: set[str]) -> str:
    title = re.split(r"[_ ]-[_ ]", Path(file).stem)[0]  # KoboToolbox adds the version and the date
    stem = "-".join(re.findall(r"[^\W_]+", title))[:50].strip("-") or "survey"
    return _first_free(stem, (f"{stem}-{i}" for i in count(2)), taken)


def _first_free(name: str, alternatives: Iterable[str], taken: set[str]) -> str:
    return next(each for each in chain([name], alternatives) if each.casefold() not in taken)


def add_file(folder: Path, name: str, content: IO[bytes]) -> str:
    """Save an uploaded file in the folder, and return a message for the user."""
    arriving = folder / f".{secrets.token_hex(8)}{PARTIAL_SUFFIX}"  # hidden from the reader
    try:
        with arriving.open("xb") as file:
            shutil.copyfileobj(content, file)
        return _put_in_place(arriving, name)
    finally:
        arriving.unlink(missing_ok=True)


def _put_in_place(arriving: Path, name: str) -> str:
    existing = [path for path in arriving.parent.iterdir() if path != arriving]
    if copy := _identical_file(arriving, existing):
        return f"{name} is here already." if copy.name == name else f"{name} is here already, as {copy.name}."
    taken = {path.name.casefold() for path in existing}
    if name.casefold() in taken and name.casefold() in (SURVEY_FILE, QUESTIONNAIRE_FILE, CORRECTIONS_FILE):
        return f"{name} was not added, since the survey has another, and a dropped file never replaces one."
    # The file is numbered as a browser numbers downloads. The reader uses that number to tell which file is newer.
    numbered = (f"{Path(name).stem} ({i}){Path(name).suffix}" for i in count(2))
    target = arriving.with_name(_first_free(name, numbered, taken))
    target.touch(exist_ok=False)  # fails if another program has just taken the name
    arriving.replace(target)
    if target.name == name:
        return f"Added {name}."
    return (
        f"Added {target.name}, beside a different {name}. Both are read. "
        "If the new file replaces the old one, leave the old one out under Files."
    )


def _identical_file(file: Path, others: Iterable[Path]) -> Path | None:
    filecmp.clear_cache()
    return next((other for other in others if other.is_file() and filecmp.cmp(other, file, shallow=False)), None)
