"""The Problems screen, which lists invalid values and their corrections."""

from flask import Blueprint, render_template, request
from werkzeug.wrappers import Response

from awarenet.errors import InputError, plural
from awarenet.paths import CORRECTIONS_FILE
from awarenet.reading.respondents.corrections import read_corrections
from awarenet.webapp.corrections import CorrectionsFile, Line
from awarenet.webapp.problems import Problem, Problems, find_problems
from awarenet.webapp.surveys import Survey
from awarenet.webapp.views.common import folder_called, go_to
from awarenet.webapp.workspace import workspace

screens = Blueprint("problems", __name__, url_prefix="/surveys/<name>/problems")
_LABEL = "label:"  # a prefix for answers, so that none is mistaken for an action such as "drop"


@screens.get("")
def show(name: str) -> str:
    return _screen(folder_called(name))


@screens.post("")
def correct(name: str) -> Response | tuple[str, int]:
    survey, chosen = folder_called(name), _chosen()
    with workspace().writing:
        still_open = {problem.identity: problem for problem in _problems(survey).listed}
        try:
            lines = [_line(still_open[each], prefix) for each, prefix in chosen.items() if each in still_open]
            if lines:
                CorrectionsFile(survey.path).add(_drops_last(lines))
        except (InputError, OSError) as error:
            return _screen(survey, error), 400
    notices = [f"Added {plural(len(lines), 'line')} to {CORRECTIONS_FILE}."]
    if gone := len(chosen) - len(lines):
        notices.append(
            f"{plural(gone, 'answer')} had been resolved or changed meanwhile, and got no second correction."
        )
    return go_to(".show", survey, *notices)


@screens.post("/take-back")
def take_back(name: str) -> Response:
    survey = folder_called(name)
    with workspace().writing:
        CorrectionsFile(survey.path).take_back(request.form["correction"])
    return go_to(".show", survey, "The correction is taken back.")


def _problems(survey: Survey) -> Problems:
    return workspace().cache.get(survey.path, find_problems).result()


def _screen(survey: Survey, error: Exception | None = None) -> str:
    try:
        made = read_corrections(survey.path)
    except InputError as unreadable:
        made, error = [], error or unreadable
    problems = _problems(survey)
    return render_template(
        "problems.html", survey=survey, problems=problems, made=made, error=error, submitted_prefixes=_prefixes()
    )


def _prefixes() -> dict[str, str]:
    """Return the prefix of each problem's controls in the submitted form, by the problem's identity."""
    return {identity: f"p{i}" for i, identity in enumerate(request.form.getlist("problem"))}


def _chosen() -> dict[str, str]:
    """Return the prefixes of only those problems for which the user chose or typed something."""
    return {
        identity: prefix
        for identity, prefix in _prefixes().items()
        if request.form.get(f"{prefix}.action") or request.form.get(f"{prefix}.new", "").strip()
    }


def _line(problem: Problem, prefix: str) -> Line:
    action, reason = request.form.get(f"{prefix}.action", ""), request.form.get(f"{prefix}.reason", "").strip()
    typed = ";".join(text.strip() for text in request.form.getlist(f"{prefix}.new"))
    if action and typed:
        raise InputError(f"{problem.file}, row {problem.row}", "it has two corrections.", "Clear one of them.")
    if action == "drop":
        return Line(problem.respondent, "drop", "", "", reason)
    new = action.removeprefix(_LABEL) if action.startswith(_LABEL) else typed
    return Line(problem.respondent, problem.field, problem.held, problem.checked(new), reason)


def _drops_last(lines: list[Line]) -> list[Line]:
    """Put the drops last, once each, because no later line can refer to a row that has been dropped."""
    drops = {line.id: line for line in lines if line.field == "drop"}
    return [*(line for line in lines if line.field != "drop"), *drops.values()]
