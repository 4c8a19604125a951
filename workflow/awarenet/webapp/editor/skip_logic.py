"""The skip logic that the form offers for a row: ask it only after one answer to a filter question just before it."""

import json

from awarenet.questionnaire.choices import MISSING
from awarenet.webapp.editor.form import Form

_NEAREST = 6  # earlier questions that are offered. With all of them, a long form would have too many options to render.


def filter_questions_for(number: int, opened: Form, form: Form) -> dict[str, str]:
    """Return the label of each rule by its JSON. A rule uses the name that its question had when the form opened."""
    earlier = [(before, row) for before, row in zip(opened.rows[:number], form.rows, strict=False) if before.role]
    rules = {}
    for before, row in reversed(earlier[-_NEAREST:]):
        if row.role in form.roles:
            answers = form.roles[row.role].meanings
        else:
            answers = {each.cell.text: each.label for each in row.answers if each.label not in ("", MISSING)}
        for written, label in answers.items():
            rules[json.dumps({before.key: [written]})] = f"“{label}” to {row.wording[:60]}"
    for rule in filter(None, (opened.rows[number].ask_if, form.rows[number].ask_if)):
        rules.setdefault(rule, _label_of(rule))
    return rules


def _label_of(rule: str) -> str:
    conditions = [f"“{'” or “'.join(answers)}” to {question}" for question, answers in json.loads(rule).items()]
    return " and ".join(conditions)
