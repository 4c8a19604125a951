"""Add dropped files to a survey's folder. Nothing that is there is replaced, and a file arrives whole or not at all."""

import filecmp
import re
import secrets
import shutil
import unicodedata
from itertools import chain, count
from pathlib import Path
from typing import IO

from awarenet.errors import InputError
from awarenet.paths import CORRECTIONS_FILE, QUESTIONNAIRE_FILE, RAW, SURVEY_FILE, is_clutter
from awarenet.reading.files.sheet import MAX_BYTES
from awarenet.tables import PARTIAL_SUFFIX

MOST_BYTES = MAX_BYTES
TOO_LARGE = (
    f"One drop may hold {MOST_BYTES / 1e9:g} GB, and nothing of this one was kept. "
    "Drop fewer files at a time, or export only the columns that you need."
)
_LONGEST_NAME = 200  # bytes, which leaves room for a copy's number on any disk
_SURVEY_NAME = re.compile(r"\w([\w .'’()-]{0,58}[\w)])?")
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)


def file_name(given: str) -> str:
    """The last part of the name that the browser gave, in a form that every system can hold."""
    name = unicodedata.normalize("NFC", re.split(r"[/\\]", given)[-1])
    name = _NOT_ON_WINDOWS.sub("_", "".join(c if c.isprintable() else " " for c in name)).strip().rstrip(". ")
    if not name or is_clutter(name) or _DEVICE.fullmatch(name) or len(name.encode()) > _LONGEST_NAME:
        cause = "a survey cannot hold a file of this name, so nothing was added."
        raise InputError(given, cause, "Leave it out if it is a hidden or temporary file, and otherwise rename it.")
    return name


def new_survey_folder(typed: str, first_file: str) -> Path:
    """Make it. Without a typed name it is called after the file, and never is it the folder of another survey."""
    taken = {name.casefold() for path in RAW.iterdir() for name in (path.name, path.stem if path.is_file() else "")}
    name = unicodedata.normalize("NFC", " ".join(typed.split()))
    if not name:
        title = re.split(r"[_ ]-[_ ]", Path(first_file).stem)[0]  # KoboToolbox adds the version and the date
        stem = "-".join(re.findall(r"[^\W_]+", title))[:50].strip("-") or "survey"
        name = next(each for each in chain([stem], (f"{stem}-{i}" for i in count(2))) if each.casefold() not in taken)
    if not _SURVEY_NAME.fullmatch(name) or _DEVICE.fullmatch(name) or is_clutter(name):
        raise InputError(name, "this cannot name a survey.", "Use up to 60 letters, digits, spaces and hyphens.")
    if name.casefold() in taken:
        raise InputError(name, "there is such a survey.", "Choose another name, or open it and drop the files there.")
    (RAW / name).mkdir()
    return RAW / name


def add_file(folder: Path, name: str, content: IO[bytes]) -> str:
    """Returns what to tell the user."""
    arriving = folder / f".{secrets.token_hex(8)}{PARTIAL_SUFFIX}"  # hidden from the reader
    try:
        with arriving.open("xb") as file:
            shutil.copyfileobj(content, file)
        return _put_in_place(arriving, name)
    finally:
        arriving.unlink(missing_ok=True)


def _put_in_place(arriving: Path, name: str) -> str:
    there = [path for path in arriving.parent.iterdir() if path != arriving]
    filecmp.clear_cache()
    if twin := next((p for p in there if p.is_file() and filecmp.cmp(p, arriving, shallow=False)), None):
        return f"{name} is here already{f', as {twin.name}' * (twin.name != name)}."
    taken = {path.name.casefold() for path in there}
    if name.casefold() in taken and name.casefold() in (SURVEY_FILE, QUESTIONNAIRE_FILE, CORRECTIONS_FILE):
        return f"{name} was not added, since the survey has another, and a dropped file never replaces one."
    # Numbered as a browser numbers downloads, which is how the reader tells the newer of two.
    numbered = (f"{Path(name).stem} ({i}){Path(name).suffix}" for i in count(2))
    target = arriving.with_name(next(each for each in chain([name], numbered) if each.casefold() not in taken))
    target.touch(exist_ok=False)  # fails if another program has just taken the name
    arriving.replace(target)
    if target.name == name:
        return f"Added {name}."
    return (
        f"Added {target.name}, beside a different {name}. Both are read. "
        "If the new one takes the other's place, leave the other out under Files."
    )
