"""The list of surveys, and a survey's first screen: its files, its first estimates, and any validation error."""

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
    """Return the uploaded files. Werkzeug receives them all first, so an interrupted upload adds nothing."""
    files = [(uploads.file_name(file.filename), file) for file in request.files.getlist("files") if file.filename]
    if not files:
        abort(400, "No file arrived. Choose at least one.")
    return files


def _add(survey: Survey, files: list[tuple[str, FileStorage]]) -> Response:
    return go_to(".overview", survey, *(uploads.add_file(survey.path, name, file.stream) for name, file in files))


def _resolutions(text: str) -> list[Resolution]:
    try:
        return resolutions_in(text)
    except InputError:  # the screen already shows this as the survey's validation error
        return []


def _as_value(option: Option) -> str:
    """Encode an option as the value of a form control: a JSON list of changes to `survey.yaml`."""
    return json.dumps([[setting.keys, setting.value] for setting in option.settings])


def _changes_in(value: str) -> list[Change]:
    """Decode the value of a form control. This is the reverse of `_as_value`."""
    return [(tuple(keys), new) for keys, new in json.loads(value)]


def _chosen() -> Iterator[Change]:
    """Yield the changes that the user chose. A typed number becomes the value of the last change in its list."""
    for value in filter(None, request.form.getlist("change")):
        yield from _changes_in(value)
    for value, typed in zip(request.form.getlist("number_for"), request.form.getlist("number"), strict=True):
        if not typed.strip():
            continue
        if number(typed) is None:
            raise InputError(typed, "this is not a number, so nothing was saved.", "Go back, and write digits only.")
        *others, (keys, _) = _changes_in(value)
        yield from others
        yield keys, typed.strip()
