"""Write a form to `questionnaire.yaml` and `survey.yaml`. If either would be invalid, neither is written."""

import re
from pathlib import Path

from awarenet.errors import InputError
from awarenet.paths import SURVEY_FILE
from awarenet.settings import SurveySettings
from awarenet.webapp.documents import questionnaire_path, revised
from awarenet.webapp.editor.changes import Changes
from awarenet.webapp.editor.form import Form
from awarenet.webapp.editor.opening import own_questionnaire
from awarenet.yamlfile import parse_yaml


def save_form(survey: Path, opened: Form, submitted: Form, overruled: str) -> None:
    file = questionnaire_path(survey)
    was_replaced = file.is_file() if opened.shipped else file.as_posix() != opened.questionnaire_file
    if was_replaced:
        cause = "the survey was given another questionnaire meanwhile, so nothing was saved."
        raise InputError(file.name, cause, "Open this screen again in another tab, and make your choices there.")
    changes = Changes(opened, submitted)
    settings = revised(survey / SURVEY_FILE, opened.settings_text, changes.settings, overruled)
    own = None if opened.shipped else revised(file, opened.questionnaire_text, changes.questionnaire, overruled)
    try:
        parse_yaml(settings.text, SURVEY_FILE).parse(SurveySettings)
        if own:
            own_questionnaire(own.text, file.name)
    except InputError as error:  # drop the line number, which refers to a text that the user never sees
        raise InputError(re.sub(r", line \d+$", "", error.place), error.cause, error.hint) from None
    if own:
        own.write()
    settings.write()
