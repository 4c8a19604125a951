"""The skip rules that a row is offered: asked only after one answer to a question shortly before it."""

import json

from awarenet.questionnaire.choices import MISSING
from awarenet.webapp.editor.form import Form

_NEAREST = 6  # questions. With every answer to every question, a long form would have too many options to draw


def filter_questions_for(number: int, opened: Form, form: Form) -> dict[str, str]:
    """The label of each rule by its JSON, which calls a question by the name that it had when the form was opened."""
    earlier = [(before, row) for before, row in zip(opened.rows[:number], form.rows, strict=False) if before.role]
    rules = {}
    for before, row in earlier[: -_NEAREST - 1 : -1]:
        if row.role in form.roles:
            answers = form.roles[row.role].meanings
        else:
            answers = {each.cell.text: each.label for each in row.answers if each.label not in ("", MISSING)}
        for written, label in answers.items():
            rules[json.dumps({before.key: [written]})] = f"“{label}” to {row.wording[:60]}"
    for rule in filter(None, (opened.rows[number].ask_if, form.rows[number].ask_if)):
        said = (
            f"“{'” or “'.join(answers)}” to {filter_question}" for filter_question, answers in json.loads(rule).items()
        )
        rules.setdefault(rule, " and ".join(said))
    return rules
