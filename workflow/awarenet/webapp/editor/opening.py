"""Build the editor's form from a survey's files."""

from dataclasses import replace
from pathlib import Path

from awarenet.drafting.entries import Entry
from awarenet.drafting.rendering import render
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.building import build, default_questionnaire, load_questionnaire
from awarenet.questionnaire.catalog import DEFAULT, shipped_questionnaires
from awarenet.questionnaire.file import QuestionnaireFile
from awarenet.questionnaire.questions import Questionnaire
from awarenet.reading.layout.matching import Matcher
from awarenet.settings import SurveySettings
from awarenet.webapp.checking import Checked, has_most_statements, names_questions
from awarenet.webapp.documents import data_in, questionnaire_path, text_of
from awarenet.webapp.editor.filling import Filler
from awarenet.webapp.editor.form import Form
from awarenet.webapp.editor.settings_fields import read_settings_fields
from awarenet.webapp.sources import Sources
from awarenet.yamlfile import parse_yaml

OWN = "own"


def open_form(survey: Path, sources: Sources, checked: Checked, start: str = "") -> Form:
    """Build the form. `start` names a shipped questionnaire or is `OWN`, and is ignored if the survey has its own."""
    file = questionnaire_path(survey)
    settings_text = text_of(survey / SURVEY_FILE)
    settings = parse_yaml(settings_text, SURVEY_FILE).parse(SurveySettings)
    is_chosen = bool(start or settings.questionnaire)
    start = OWN if file.is_file() else start or _likeliest(settings, sources, checked)
    form = Form(settings_text=settings_text, settings_fields=read_settings_fields(data_in(settings_text, SURVEY_FILE)))
    form.is_too_wide = sources.is_too_wide
    if start in shipped_questionnaires():
        form.shipped = start
        form.names_shipped = is_chosen or start != DEFAULT
        questionnaire = load_questionnaire(shipped_questionnaires()[start])
    else:
        form.questionnaire_file = file.as_posix()
        form.is_draft = not file.is_file()
        form.questionnaire_text = text_of(file) if file.is_file() else _draft_text(sources)
        questionnaire = own_questionnaire(form.questionnaire_text, file.name)
    Filler(form, questionnaire, settings, sources).fill()
    return form


def own_questionnaire(text: str, name: str) -> Questionnaire:
    document = parse_yaml(text, name)
    return build(document.parse(QuestionnaireFile), document)


def _draft_text(sources: Sources) -> str:
    """Render the draft. If it has no question, add `net_use`, so that the form opens and asks for that column."""
    draft = sources.draft
    if not draft.has_questions:
        draft = replace(draft, entries=[*draft.entries, Entry("net_use", None)])
    return render(draft)


def _likeliest(settings: SurveySettings, sources: Sources, checked: Checked) -> str:
    """Return the questionnaire that the survey is read with, or `OWN` if its questions seem to be the user's own."""
    if settings.questionnaire or names_questions(settings):
        return settings.questionnaire or DEFAULT
    if sources.recognised or checked.awaits_a_questionnaire:
        return sources.recognised or OWN
    if checked.validation_error and sources.columns:
        found = Matcher(default_questionnaire()).match([column.texts for column in sources.columns], {})
        return DEFAULT if has_most_statements(found.columns) else OWN
    return DEFAULT
