"""Functions that the screens of a survey share."""

from flask import abort, redirect, url_for
from werkzeug.wrappers import Response

from awarenet.errors import InputError
from awarenet.paths import RAW
from awarenet.webapp.checking import Checked, check
from awarenet.webapp.surveys import Survey, list_surveys
from awarenet.webapp.workspace import workspace


def survey_called(name: str) -> Survey:
    """Look the name up among the existing surveys, so that a name from a request never becomes a path."""
    survey = list_surveys().get(name)
    if survey is None:
        abort(404, f"There is no survey called {name}.")
    return survey


def folder_called(name: str) -> Survey:
    """Like `survey_called`, but the survey must have a folder, to hold its settings and corrections."""
    survey = survey_called(name)
    if not survey.path.is_dir():
        hint = f"Move it into a folder of its own under {RAW.as_posix()}/, or drop it on a new survey."
        raise InputError(survey.path.name, "a survey that is one loose file has no settings or corrections.", hint)
    return survey


def checked(survey: Survey) -> Checked:
    return workspace().cache.get(survey.path, check).result()


def go_to(screen: str, survey: Survey, *notices: str) -> Response:
    """Redirect to one of the survey's screens, which will show the notices."""
    workspace().tell(survey.name, *notices)
    return redirect(url_for(screen, name=survey.name), 303)
