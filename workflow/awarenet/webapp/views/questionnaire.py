"""The screens for editing the questionnaire and the settings, either as a form or as YAML text."""

import json
from pathlib import Path

from flask import Blueprint, abort, render_template, request
from werkzeug.wrappers import Response

from awarenet.errors import InputError
from awarenet.questionnaire.vocabulary import USUAL_GROUPS
from awarenet.reading.roles import KEYS_IN_PARTS
from awarenet.webapp.documents import ChangedMeanwhileError
from awarenet.webapp.editor import as_text
from awarenet.webapp.editor.filling import PARTS
from awarenet.webapp.editor.form import OWN_KINDS, Form
from awarenet.webapp.editor.form_parsing import check_no_unplaced_answer, parse_form
from awarenet.webapp.editor.opening import open_form
from awarenet.webapp.editor.settings_fields import TESTS
from awarenet.webapp.editor.skip_logic import filter_questions_for
from awarenet.webapp.editor.writing import save_form
from awarenet.webapp.sources import read_sources
from awarenet.webapp.surveys import Survey
from awarenet.webapp.views.common import checked, folder_called, go_to
from awarenet.webapp.workspace import workspace

screens = Blueprint("questionnaire", __name__, url_prefix="/surveys/<name>")


@screens.context_processor
def _template_constants() -> dict[str, object]:
    return {
        "kinds": OWN_KINDS,
        "parts": PARTS,
        "keys_in_parts": KEYS_IN_PARTS,
        "tests": TESTS,
        "filter_questions_for": filter_questions_for,
        "usual_groups": USUAL_GROUPS,
    }


@screens.get("/questionnaire")
def show(name: str) -> str:
    survey = folder_called(name)
    try:
        sources = workspace().cache.get(survey.path, read_sources).result()
        form = open_form(survey.path, sources, checked(survey), request.args.get("start", ""))
    except InputError as error:
        return _text_screen(survey, as_text.texts_of(survey.path), error)
    return _form_screen(survey, form, form)


@screens.post("/questionnaire")
def save(name: str) -> Response | tuple[str, int]:
    survey = folder_called(name)
    opened = Form.model_validate_json(request.form["opened"])
    submitted = parse_form(opened, request.form)
    overruled = request.form.get("overruled", "")
    try:
        check_no_unplaced_answer(request.form)
        with workspace().writing:
            save_form(survey.path, opened, submitted, overruled)
    except ChangedMeanwhileError as error:
        return _form_screen(survey, opened, submitted, error, f"{overruled} {error.version}"), 409
    except (InputError, OSError) as error:
        return _form_screen(survey, opened, submitted, error, overruled), 400
    return go_to("surveys.overview", survey, "The questionnaire and the settings are saved.")


@screens.post("/questionnaire/rows/<int:number>")
def row(name: str, number: int) -> str:
    """Render one row with the controls for the role that the user has just picked. Nothing is saved."""
    opened = Form.model_validate_json(request.form["opened"])
    if number >= len(opened.rows):
        abort(404)
    return render_template("row.html", opened=opened, form=parse_form(opened, request.form), number=number)


@screens.get("/text")
def show_text(name: str) -> str:
    survey = folder_called(name)
    return _text_screen(survey, as_text.texts_of(survey.path))


@screens.post("/text")
def save_text(name: str) -> Response | tuple[str, int]:
    survey = folder_called(name)
    submitted = zip(*map(request.form.getlist, ("file", "opened", "text")), strict=True)
    texts = [
        as_text.Text(Path(file), json.loads(opened), text.replace("\r\n", "\n")) for file, opened, text in submitted
    ]
    try:
        with workspace().writing:
            as_text.save_texts(survey.path, texts)
    except ChangedMeanwhileError as error:
        return _text_screen(survey, texts, error), 409
    except (InputError, OSError) as error:
        return _text_screen(survey, texts, error), 400
    return go_to("surveys.overview", survey, "The files are saved.")


@screens.post("/start-again")
def start_again(name: str) -> Response:
    survey = folder_called(name)
    with workspace().writing:
        kept = as_text.put_questionnaire_aside(survey.path)
    return go_to(".show", survey, f"The questionnaire is no longer used. It is kept as {kept.name}.")


def _form_screen(survey: Survey, opened: Form, form: Form, error: Exception | None = None, overruled: str = "") -> str:
    return render_template(
        "questionnaire.html", survey=survey, opened=opened, form=form, error=error, overruled=overruled
    )


def _text_screen(survey: Survey, texts: list[as_text.Text], error: Exception | None = None) -> str:
    return render_template("text.html", survey=survey, texts=texts, error=error)
