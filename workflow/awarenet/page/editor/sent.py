"""The form as the user sent it back."""

from werkzeug.datastructures import MultiDict

from awarenet.page.editor.form import LEFT_OUT, OWN_KINDS, Answer, Form, Part, Row
from awarenet.page.editor.roles import recast
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind

Fields = MultiDict[str, str]


def form_as_sent(opened: Form, fields: Fields) -> Form:
    changes = {
        "plain": {name: fields.get(name, "").strip() for name in opened.plain},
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
    """The controls are those of the role that the row was shown in. It takes any other role afterwards."""
    row = Row.model_validate_json(fields[f"{prefix}.shown"]) if f"{prefix}.shown" in fields else opened.model_copy()

    def text(name: str, otherwise: str = "") -> str:
        return fields.get(f"{prefix}.{name}", otherwise).strip()

    if row.is_lost and text("header"):
        row.headers = [text("header")]
    if row.is_own:
        row.name, row.ask_if, row.score = text("name") or row.name, text("ask_if"), text("score")
        row.reverse, row.is_group = bool(text("reverse")), bool(text("group"))
        row.lowest, row.highest = text("lowest"), text("highest")
    place = {number: i for i, number in enumerate(fields.getlist(f"{prefix}.order", int))}
    in_order = sorted(row.answers, key=lambda answer: place.get(answer.number, len(place)))
    row.answers = [_answer(f"{prefix}.a{answer.number}", answer, row, fields) for answer in in_order]
    role = text("role", row.role)
    return recast(row, role if role in (LEFT_OUT, *OWN_KINDS, *form.roles) else row.role, opened, form)


def _answer(prefix: str, shown: Answer, row: Row, fields: Fields) -> Answer:
    label = fields.get(f"{prefix}.label", shown.label)
    if row.is_own and shown.is_listed:
        label = MISSING if f"{prefix}.missing" in fields else label.strip() or shown.cell.text
    is_right = f"{prefix}.right" in fields if row.role in (Kind.ONE, Kind.SEVERAL) else shown.is_right
    return shown.model_copy(update={"label": label, "is_right": is_right})
