"""Catch settings that would otherwise go unused without a word."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from awarenet.errors import InputError, suggest
from awarenet.paths import SETTINGS_SUFFIXES, SURVEY_FILE, files_of
from awarenet.reading.files.folder import CORRECTIONS_FILE
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Plan
from awarenet.settings import fits_file


def check_folder(path: Path, seen: Sequence[str], plan: Plan, findings: Findings) -> None:
    """`seen` names every file and sheet that was opened or skipped."""
    if not path.is_dir():
        return
    models = {PurePosixPath(model).name for model in plan.settings.models or []}
    for name in files_of(path):
        file = PurePosixPath(name.lower())
        is_yaml = bool(SETTINGS_SUFFIXES & set(file.suffixes))
        if name == SURVEY_FILE or name.lower() == CORRECTIONS_FILE or PurePosixPath(name).name in models:
            continue
        if plan.settings.for_file(name).skip:
            continue
        for meant, likely in (
            (SURVEY_FILE, is_yaml and file.name.startswith(("survey", "setting", "config"))),
            (CORRECTIONS_FILE, file.name.startswith("correction")),
        ):
            if likely:
                mend = f"Save it as {meant} in {path.as_posix()}, or move it out of that folder."
                raise InputError(name, f"only a file called exactly {meant} is applied.", mend)
        if is_yaml:
            findings.skip(name, f"neither {SURVEY_FILE} nor a model that it lists")
    for pattern in plan.settings.files:
        if not fits_file(pattern, *seen):
            raise plan.document.error(
                ("files", pattern), f"no file or sheet is called '{pattern}'.", suggest(pattern, seen)
            )
