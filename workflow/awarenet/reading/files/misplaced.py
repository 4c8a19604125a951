"""Report settings that would otherwise be ignored silently: misnamed files, and patterns that match no file."""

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
    has_questionnaire = bool(settings.questionnaire) or (path / QUESTIONNAIRE_FILE).is_file()
    for name in files_of(path):
        if _is_accounted_for(name, settings):
            continue
        if intended := _intended_name(name, has_questionnaire):
            hint = f"Save it as {intended} in {path.as_posix()}, or move it out of that folder."
            raise InputError(name, f"only a file called exactly {intended} is applied.", hint)
        if _is_yaml(name):
            issue_log.skip(name, f"neither {SURVEY_FILE} nor a file that it lists")
    for pattern in settings.files:
        if not fits_file(pattern, *seen):
            raise document.error(("files", pattern), f"no file or sheet is called '{pattern}'.", suggest(pattern, seen))


def _is_accounted_for(name: str, settings: SurveySettings) -> bool:
    """Whether the file has one of the standard names, or the settings list it or say to skip it."""
    if name in (SURVEY_FILE, QUESTIONNAIRE_FILE) or name.lower() == CORRECTIONS_FILE:
        return True
    listed = [*(settings.models or []), settings.questionnaire or ""]
    is_listed = any(PurePosixPath(name).name == PurePosixPath(each).name for each in listed)
    return is_listed or settings.for_file(name).skip


def _intended_name(name: str, has_questionnaire: bool) -> str | None:
    """Return the standard name that the user probably meant this file to have, if there is one."""
    base_name = PurePosixPath(name.lower()).name
    if _is_yaml(name) and base_name.startswith(("survey", "setting", "config")):
        return SURVEY_FILE
    if _is_yaml(name) and base_name.startswith("question") and not has_questionnaire:
        return QUESTIONNAIRE_FILE
    if base_name.startswith("correction"):
        return CORRECTIONS_FILE
    return None


def _is_yaml(name: str) -> bool:
    """Every suffix counts, so that a name such as survey.yaml.txt is noticed too."""
    return not SETTINGS_SUFFIXES.isdisjoint(PurePosixPath(name.lower()).suffixes)
