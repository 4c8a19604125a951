"""Edit a survey's YAML files as plain text, for settings that the form lacks and for files that are invalid."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from awarenet.errors import InputError
from awarenet.paths import QUESTIONNAIRE_FILE, SURVEY_FILE
from awarenet.settings import SurveySettings
from awarenet.text import unused_name
from awarenet.webapp.documents import ChangedMeanwhileError, Revision, questionnaire_path, text_of, version_of
from awarenet.webapp.editor.opening import own_questionnaire
from awarenet.yamlfile import parse_yaml


@dataclass
class Text:
    file: Path
    opened: str  # the file's text when the screen was opened
    text: str
    meanwhile: str | None = None  # the file's current text, shown to the user if someone else has changed it


def texts_of(survey: Path) -> list[Text]:
    try:
        questionnaire = questionnaire_path(survey)
    except InputError:
        questionnaire = survey / QUESTIONNAIRE_FILE
    files = [survey / SURVEY_FILE]
    if questionnaire.is_file():
        files.append(questionnaire)
    return [Text(file, text_of(file), text_of(file)) for file in files]


def save_texts(survey: Path, texts: Sequence[Text]) -> None:
    """Validate all the changed texts, and then write them."""
    now = {each.file: each.text for each in texts_of(survey)}
    changed = [each for each in texts if each.text != each.opened]
    for each in changed:
        if each.file not in now:
            raise InputError(each.file.name, "the survey no longer uses this file.", "Open this screen again.")
        if now[each.file] != each.opened:
            each.opened = each.meanwhile = now[each.file]
            cause = "it was changed meanwhile, by hand or in another tab. What it now holds is shown below yours."
            raise ChangedMeanwhileError(each.file, cause, version_of(each.opened))
        if each.file == survey / SURVEY_FILE:
            parse_yaml(each.text, SURVEY_FILE).parse(SurveySettings)
        else:
            own_questionnaire(each.text, each.file.name)
    for each in changed:
        Revision(each.file, each.text).write()


def put_questionnaire_aside(survey: Path) -> Path:
    name = unused_name("earlier_questionnaire", {path.stem.casefold() for path in survey.iterdir()})
    return (survey / QUESTIONNAIRE_FILE).rename(survey / f"{name}.yaml")
