"""The Flask application: its screens, the headers of every response, and its error page."""

import traceback
from pathlib import Path

from flask import Flask, Response, render_template, send_file
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from awarenet.errors import InputError, plural, unwritable
from awarenet.paths import PACKAGE
from awarenet.webapp import uploads
from awarenet.webapp.views import problems, questionnaire, runs, surveys
from awarenet.webapp.workspace import Workspace

_LARGEST_FORM = 100_000_000  # bytes; a questionnaire with thousands of columns is far smaller
_HEADERS = {
    # Inline scripts are blocked, so text from a survey could not run even if it were left unescaped.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",  # the URL holds the secret key
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def create_app(workspace: Workspace) -> Flask:
    app = Flask(__package__)
    app.extensions["workspace"] = workspace
    app.config.update(MAX_CONTENT_LENGTH=uploads.MOST_BYTES, MAX_FORM_MEMORY_SIZE=_LARGEST_FORM)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(study=Path.cwd().name, plural=plural, uploads=uploads, workspace=workspace)
    for module in (surveys, questionnaire, problems, runs):
        app.register_blueprint(module.screens)
    app.add_url_rule("/style.css", "report_style", lambda: send_file(PACKAGE / "report/templates/style.css"))
    app.after_request(_with_headers)
    app.register_error_handler(Exception, _error_page)
    return app


def _with_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    response.headers["Cache-Control"] = "no-store"  # keeps respondents' answers out of the browser's cache
    return response


def _error_page(error: Exception) -> tuple[str, int]:
    message, status = _message_and_status(error)
    return render_template("error.html", message=message), status


def _message_and_status(error: Exception) -> tuple[str, int]:
    if isinstance(error, RequestEntityTooLarge):
        return uploads.TOO_LARGE, 413
    if isinstance(error, HTTPException):
        return error.description or error.name, error.code or 500
    if isinstance(error, OSError):
        return str(unwritable(error)), 400
    if isinstance(error, InputError):
        return str(error), 400
    traceback.print_exception(error)
    return f"awarenet had an internal error ({error!r}). Please report it, with the traceback from the terminal.", 500
