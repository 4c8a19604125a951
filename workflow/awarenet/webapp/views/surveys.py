"""The list of surveys, and a survey's first screen: its files, what its check finds, and what stops it."""

import json
from collections.abc import Iterator

from flask import Blueprint, abort, render_template, request
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from awarenet.errors import InputError
from awarenet.paths import INDEX, SURVEY_FILE
from awarenet.reading.decisions import Option
from awarenet.text import number
from awarenet.webapp import uploads
from awarenet.webapp.documents import text_of
from awarenet.webapp.resolutions import Change, Resolution, resolutions_in, resolve
from awarenet.webapp.surveys import Survey, list_surveys, states_of
from awarenet.webapp.views.common import checked, folder_called, go_to, survey_called
from awarenet.webapp.workspace import workspace

screens = Blueprint("surveys", __name__)


@screens.get("/")
def all_surveys() -> str:
    surveys = list(list_surveys().values())
    states = states_of(surveys, workspace())
    return render_template("surveys.html", surveys=surveys, states=states, has_index=INDEX.is_file())


@screens.get("/surveys/<name>/")
def overview(name: str) -> str:
    survey = survey_called(name)
    found, settings_text = checked(survey), text_of(survey.path / SURVEY_FILE)
    return render_template(
        "survey.html",
        survey=survey,
        state=states_of([survey], workspace())[name],
        checked=found,
        settings_text=json.dumps(settings_text),
        resolutions=_resolutions(settings_text),
        as_value=_as_value,
    )


@screens.post("/surveys/")
def new_survey() -> Response:
    files = _dropped()
    with workspace().writing:
        folder = uploads.new_survey_folder(request.form.get("name", ""), files[0][0])
        try:
            return _add(Survey(folder.name, folder), files)
        finally:
            if not any(folder.iterdir()):
                folder.rmdir()


@screens.post("/surveys/<name>/files")
def add_files(name: str) -> Response:
    survey, files = folder_called(name), _dropped()
    with workspace().writing:
        return _add(survey, files)


@screens.post("/surveys/<name>/settle")
def resolve_error(name: str) -> Response:
    survey, changes = folder_called(name), list(_chosen())
    with workspace().writing:
        resolve(survey.path, json.loads(request.form["opened"]), changes)
    return go_to(".overview", survey, f"Saved in {SURVEY_FILE}." if changes else "Nothing was chosen.")


def _dropped() -> list[tuple[str, FileStorage]]:
    """Werkzeug has them all before it gives any, so a request that is cut off gets no further."""
    files = [(uploads.file_name(file.filename), file) for file in request.files.getlist("files") if file.filename]
    return files or abort(400, "No file arrived. Choose at least one.")


def _add(survey: Survey, files: list[tuple[str, FileStorage]]) -> Response:
    return go_to(".overview", survey, *(uploads.add_file(survey.path, name, file.stream) for name, file in files))


def _resolutions(text: str) -> list[Resolution]:
    try:
        return resolutions_in(text)
    except InputError:  # which the survey's stop shows
        return []


def _as_value(option: Option) -> str:
    return json.dumps([[setting.keys, setting.value] for setting in option.settings])


def _chosen() -> Iterator[Change]:
    """Each control's value is a list of changes. A typed number is the value of the last of its list."""
    for value in filter(None, request.form.getlist("change")):
        yield from ((tuple(keys), new) for keys, new in json.loads(value))
    for value, typed in zip(request.form.getlist("number_for"), request.form.getlist("number"), strict=True):
        if typed.strip():
            if number(typed) is None:
                raise InputError(
                    typed, "this is not a number, so nothing was saved.", "Go back, and write digits only."
                )
            *others, (keys, _) = json.loads(value)
            yield from ((tuple(each), new) for each, new in [*others, (keys, typed.strip())])
