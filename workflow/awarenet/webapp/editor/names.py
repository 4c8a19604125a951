"""Rows that would have one name in the files."""

from collections import Counter

from awarenet.errors import InputError
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.text import key
from awarenet.webapp.editor.form import LEFT_OUT, Form, Row


def with_fields_joined(opened: Form, submitted: Form) -> Form:
    """Files may head one field differently, so its first row takes the columns of its others.

    If one file has answers in both, the reader stops and asks which is meant.
    """
    rows, first = [row.model_copy() for row in submitted.rows], dict[str, Row]()
    for _, row in sorted(zip(opened.rows, rows, strict=True), key=lambda pair: pair[0].role != pair[1].role):
        if row.role in submitted.roles and (joined := first.setdefault(row.role, row)).table != row.table:
            joined.headers, joined.answers = [*joined.headers, *row.headers], [*joined.answers, *row.answers]
            _check_one_meaning_per_cell(joined)
            row.role = LEFT_OUT
    return submitted.model_copy(update={"rows": rows})


def _check_one_meaning_per_cell(row: Row) -> None:
    meanings: dict[str, str] = {}
    for answer in row.answers:
        if meanings.setdefault(key(answer.cell.text), answer.label) != answer.label:
            cause = f"'{answer.cell.text}' would have two meanings, in {' and '.join(row.headers)}."
            raise InputError(row.role, cause, "Give each file its own `answers`, under `files` in survey.yaml.")


def check_names_are_unique(form: Form) -> None:
    parts = [part.name for part in form.parts if part.headers and part.name not in DESIGN]
    counts = Counter([*(row.key for row in form.rows if row.role), *parts])
    if name := next((name for name, count in counts.items() if count > 1), None):
        rows = [f"“{row.wording}”" for row in form.rows if row.role and row.key == name]
        sharing = " and ".join([*rows, *["a column chosen under Design"] * (name in parts)])
        raise InputError(name, f"{sharing} would both have this name.", "Read one as something else, or rename it.")
