"""Join or reject rows that would have the same name in the YAML files."""

from collections import defaultdict

from awarenet.errors import InputError
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.text import key
from awarenet.webapp.editor.form import LEFT_OUT, Form, Row


def with_fields_joined(opened: Form, submitted: Form) -> Form:
    """Join the rows from different tables that are read as the same field, since files may head a field differently.

    If one file has answers in both columns, the reader raises a validation error that asks which is meant.
    """
    rows = [row.model_copy() for row in submitted.rows]
    # A row that already had its role comes first, so that it takes in the others.
    unchanged_first = sorted(zip(opened.rows, rows, strict=True), key=lambda pair: pair[0].role != pair[1].role)
    first_with_role: dict[str, Row] = {}
    for _, row in unchanged_first:
        if row.role not in submitted.roles:
            continue
        first = first_with_role.setdefault(row.role, row)
        if first.table != row.table:
            first.headers = [*first.headers, *row.headers]
            first.answers = [*first.answers, *row.answers]
            _check_one_meaning_per_cell(first)
            row.role = LEFT_OUT
    return submitted.model_copy(update={"rows": rows})


def _check_one_meaning_per_cell(row: Row) -> None:
    meanings: dict[str, str] = {}
    for answer in row.answers:
        if meanings.setdefault(key(answer.cell.text), answer.label) != answer.label:
            cause = f"'{answer.cell.text}' would have two meanings, in {' and '.join(row.headers)}."
            raise InputError(row.role, cause, "Give each file its own `answers`, under `files` in survey.yaml.")


def check_names_are_unique(form: Form) -> None:
    users = defaultdict(list)
    for row in form.rows:
        if row.role:
            users[row.key].append(f"“{row.wording}”")
    for part in form.parts:
        if part.headers and part.name not in DESIGN:
            users[part.name].append("a column chosen under Design")
    for name, sharing in users.items():
        if len(sharing) > 1:
            cause = f"{' and '.join(sharing)} would both have this name."
            raise InputError(name, cause, "Read one as something else, or rename it.")
