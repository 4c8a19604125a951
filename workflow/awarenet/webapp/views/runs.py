"""Start a run, report its progress, and serve its results."""

from dataclasses import asdict

from flask import Blueprint, abort, redirect, request, send_from_directory, url_for
from werkzeug.exceptions import NotFound
from werkzeug.wrappers import Response

from awarenet.paths import RESULTS
from awarenet.webapp.surveys import list_surveys
from awarenet.webapp.workspace import workspace

screens = Blueprint("runs", __name__)
# A report has its script and style inline. It is not allowed to make requests, so it cannot change the study.
_REPORT_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; font-src data:; "
    "form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)


@screens.post("/run")
def start() -> Response:
    name = request.form.get("survey", "")
    name = name if name in list_surveys() else ""
    if not workspace().runner.start():
        workspace().tell(name, "Another run is already at work in this study, so no second one was started.")
    return redirect(url_for("surveys.overview", name=name) if name else url_for("surveys.all_surveys"), 303)


@screens.get("/run")
def progress() -> dict[str, object]:
    return asdict(workspace().runner.progress())


@screens.get("/results/<path:file>")
def result(file: str) -> Response:
    try:
        response = send_from_directory(RESULTS.absolute(), file, as_attachment=not file.endswith(".html"))
    except NotFound:
        abort(404, f"There is no {RESULTS.name}/{file}. No run has made it yet, or a run is rebuilding it.")
    response.headers["Content-Security-Policy"] = _REPORT_POLICY
    return response
