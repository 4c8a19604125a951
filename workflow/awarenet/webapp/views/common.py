"""What the screens of one survey share."""

from flask import abort, redirect, url_for
from werkzeug.wrappers import Response

from awarenet.errors import InputError
from awarenet.paths import RAW
from awarenet.webapp.checking import Checked, check
from awarenet.webapp.surveys import Survey, list_surveys
from awarenet.webapp.workspace import workspace


def survey_called(name: str) -> Survey:
    """Found among those that there are, so that no name from a request is ever made into a path."""
    return list_surveys().get(name) or abort(404, f"There is no survey called {name}.")


def folder_called(name: str) -> Survey:
    survey = survey_called(name)
    if not survey.path.is_dir():
        hint = f"Move it into a folder of its own under {RAW.as_posix()}/, or drop it on a new survey."
        raise InputError(survey.path.name, "a survey that is one loose file has no settings or corrections.", hint)
    return survey


def checked(survey: Survey) -> Checked:
    return workspace().cache.get(survey.path, check).result()


def go_to(screen: str, survey: Survey, *notices: str) -> Response:
    workspace().tell(survey.name, *notices)
    return redirect(url_for(screen, name=survey.name), 303)
