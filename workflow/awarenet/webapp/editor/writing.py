"""Write a form to `questionnaire.yaml` and `survey.yaml`: both, or neither if either would be at fault."""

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
    is_the_same_file = not file.is_file() if opened.shipped else file.as_posix() == opened.questionnaire_file
    if not is_the_same_file:
        cause = "the survey was given another questionnaire meanwhile, so nothing was saved."
        raise InputError(file.name, cause, "Open this screen anew in another tab, and make your choices there.")
    changes = Changes(opened, submitted)
    settings = revised(survey / SURVEY_FILE, opened.settings_text, changes.settings, overruled)
    own = None if opened.shipped else revised(file, opened.questionnaire_text, changes.questionnaire, overruled)
    try:
        parse_yaml(settings.text, SURVEY_FILE).parse(SurveySettings)
        if own:
            own_questionnaire(own.text, file.name)
    except InputError as error:  # its line is one of a text that the user never sees
        raise InputError(re.sub(r", line \d+$", "", error.place), error.cause, error.hint) from None
    for revision in filter(None, [own, settings]):
        revision.write()
