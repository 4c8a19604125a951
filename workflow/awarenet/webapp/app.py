"""The Flask application: its screens, the headers of every answer, and its error pages."""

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

_LARGEST_FORM = 100_000_000  # bytes, which a questionnaire of thousands of columns stays far below
_HEADERS = {
    # Nothing inline runs, so a header or an answer that slipped past escaping would still be inert.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",  # the address holds the key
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
    response.headers["Cache-Control"] = "no-store"  # respondents' answers stay out of the browser's files
    return response


def _error_page(error: Exception) -> tuple[str, int]:
    if isinstance(error, RequestEntityTooLarge):
        said, status = uploads.TOO_LARGE, 413
    elif isinstance(error, HTTPException):
        said, status = error.description or error.name, error.code or 500
    elif isinstance(error, InputError | OSError):
        said, status = str(unwritable(error) if isinstance(error, OSError) else error), 400
    else:
        traceback.print_exception(error)
        said, status = f"awarenet met a fault of its own ({error!r}). Please report it, with the terminal's lines.", 500
    return render_template("error.html", said=said), status
