"""Parse the fields that the browser submits into a `Form`."""

from werkzeug.datastructures import MultiDict

from awarenet.errors import InputError
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.text import spelling
from awarenet.webapp.editor.form import LEFT_OUT, OWN_KINDS, Answer, Cell, Form, Part, Row
from awarenet.webapp.editor.roles import with_role

Fields = MultiDict[str, str]


def parse_form(opened: Form, fields: Fields) -> Form:
    changes = {
        "settings_fields": {name: fields.get(name, "").strip() for name in opened.settings_fields},
        "rows": [_row(f"r{i}", row, opened, fields) for i, row in enumerate(opened.rows)],
        "parts": [_part(part, fields) for part in opened.parts],
        "scores": list(dict.fromkeys([*opened.scores, *fields.getlist("score")])),
        "awareness": fields.getlist("awareness"),
    }
    return opened.model_copy(update=changes)


def _part(part: Part, fields: Fields) -> Part:
    if f"part.{part.name}" not in fields:  # a tally has no columns to choose from
        return part
    column, within = fields[f"part.{part.name}"], fields.getlist(f"part.{part.name}.within")
    return Part(name=part.name, headers=list(dict.fromkeys([*filter(None, within), column])) if column else [])


def _row(prefix: str, opened: Row, form: Form, fields: Fields) -> Row:
    """Read the controls of the role in which the row was shown, and then apply any new role."""
    row = Row.model_validate_json(fields[f"{prefix}.shown"]) if f"{prefix}.shown" in fields else opened.model_copy()

    def text(name: str, otherwise: str = "") -> str:
        return fields.get(f"{prefix}.{name}", otherwise).strip()

    if row.is_lost and text("header"):
        row.headers = [text("header")]
    if row.is_own:
        row.name = text("name") or row.name
        row.ask_if = text("ask_if")
        row.score = text("score")
        row.is_group = bool(text("group"))
        row.lowest, row.highest = text("lowest"), text("highest")
    row.reverse = bool(text("reverse"))
    place = {number: i for i, number in enumerate(fields.getlist(f"{prefix}.order", int))}
    in_order = sorted(row.answers, key=lambda answer: place.get(answer.number, len(place)))
    row.answers = [_answer(f"{prefix}.a{answer.number}", answer, row, fields) for answer in in_order]
    if text("added"):
        row.answers = _with_answer(row.answers, text("added"))
    role = text("role", row.role)
    return with_role(row, role if role in (LEFT_OUT, *OWN_KINDS, *form.roles) else row.role, opened, form)


def _with_answer(answers: list[Answer], text: str) -> list[Answer]:
    """Add an answer that nobody chose. A scale is scored by position, so it needs all its points."""
    if any(spelling(answer.cell.text) == spelling(text) for answer in answers):
        return answers
    added = Answer(number=len(answers), cell=Cell(text=text, count=0), label=text)
    return sorted([*answers, added], key=lambda answer: not answer.is_listed)


def check_no_unplaced_answer(fields: Fields) -> None:
    """Raise an error if an answer was added, but the user has not yet seen its position in the list.

    This is rare, because the browser's script has the row rendered again as soon as an answer is added.
    """
    if added := next((text for name, text in fields.items() if name.endswith(".added") and text.strip()), None):
        raise InputError(added, "it was added at the end of its answers.", "Move it to its place, and save again.")


def _answer(prefix: str, shown: Answer, row: Row, fields: Fields) -> Answer:
    label = fields.get(f"{prefix}.label", shown.label)
    if row.is_own and shown.is_listed:
        label = MISSING if f"{prefix}.missing" in fields else label.strip() or shown.cell.text
    is_right = f"{prefix}.right" in fields if row.role in (Kind.ONE, Kind.SEVERAL) else shown.is_right
    return shown.model_copy(update={"label": label, "is_right": is_right})
