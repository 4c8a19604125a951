"""Catch settings that would otherwise go unused without a word."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from awarenet.errors import InputError, suggest
from awarenet.paths import CORRECTIONS_FILE, QUESTIONNAIRE_FILE, SETTINGS_SUFFIXES, SURVEY_FILE, files_of
from awarenet.reading.issue_log import IssueLog
from awarenet.settings import SurveySettings, fits_file
from awarenet.yamlfile import Document


def check_settings_are_used(
    path: Path, seen: Sequence[str], settings: SurveySettings, document: Document, issue_log: IssueLog
) -> None:
    """`seen` names every file and sheet that was opened or skipped."""
    if not path.is_dir():
        return
    listed = {PurePosixPath(name).name for name in [*(settings.models or []), settings.questionnaire or ""]}
    has_questionnaire = bool(settings.questionnaire) or (path / QUESTIONNAIRE_FILE).is_file()
    for name in files_of(path):
        file = PurePosixPath(name.lower())
        is_yaml = bool(SETTINGS_SUFFIXES & set(file.suffixes))
        if name in (SURVEY_FILE, QUESTIONNAIRE_FILE) or name.lower() == CORRECTIONS_FILE:
            continue
        if PurePosixPath(name).name in listed or settings.for_file(name).skip:
            continue
        for meant, likely in (
            (SURVEY_FILE, is_yaml and file.name.startswith(("survey", "setting", "config"))),
            (QUESTIONNAIRE_FILE, is_yaml and file.name.startswith("question") and not has_questionnaire),
            (CORRECTIONS_FILE, file.name.startswith("correction")),
        ):
            if likely:
                hint = f"Save it as {meant} in {path.as_posix()}, or move it out of that folder."
                raise InputError(name, f"only a file called exactly {meant} is applied.", hint)
        if is_yaml:
            issue_log.skip(name, f"neither {SURVEY_FILE} nor a file that it lists")
    for pattern in settings.files:
        if not fits_file(pattern, *seen):
            raise document.error(("files", pattern), f"no file or sheet is called '{pattern}'.", suggest(pattern, seen))
