"""The roles that a column can be read as, and how a row changes when the user picks another role."""

from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.choices import MISSING, Choices, own_choices
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.answers.cells import word_meaning
from awarenet.text import key, number
from awarenet.webapp.editor.answers import fixed_answers
from awarenet.webapp.editor.form import LEFT_OUT, Answer, Cell, Form, Role, Row

_FIELD_LABELS = {
    "has_net": "Has a net",
    "net_use": "Uses a net",
    "started": "When use began",
    "had_net": "Had a net before",
    "stop_reason": "Why use stopped",
    "test_result": "Malaria test result",
    "members": "People who stayed (household)",
    "nets": "Nets owned (household)",
    "sleepers": "People under a net (household)",
    "child_age": "Age of the tested child",
    "stayed": "Stayed last night (member)",
    "pregnant": "Is pregnant (member)",
}


def roles_in(questionnaire: Questionnaire, own: set[str]) -> dict[str, Role]:
    """Return a role for each built-in field, and for each other question that is not among the user's `own`."""
    fields = {name: default_questionnaire().questions[name] for name in FIELDS}
    fixed = {name: question for name, question in questionnaire.by_name.items() if name not in own}
    return {name: _role(question) for name, question in (fields | fixed).items()}


def _role(question: Question) -> Role:
    choices = question.choices
    written = choices.labels if choices.is_agreement else choices.names
    return Role(
        name=question.name,
        label=_FIELD_LABELS.get(question.name) or question.numbered_wording,
        kind=question.kind,
        meanings=dict(zip(written, choices.labels, strict=True)),
    )


def with_role(row: Row, role: str, opened: Row, form: Form) -> Row:
    """Return the row in another role, keeping the answers that still make sense in it."""
    if role == row.role:
        return row
    if {role, row.role} == {Kind.ONE, Kind.SCALE}:
        answers = row.answers
    elif role == opened.role:
        answers = opened.answers
    elif role in (LEFT_OUT, Kind.NUMBER):
        answers = []
    elif role in form.roles:
        answers = _answers_in_role(row, form.roles[role])
    else:
        cells = _cells(row, Kind(role))
        answers = [Answer(number=i, cell=cell, label=cell.label or cell.text) for i, cell in enumerate(cells)]
    if role == Kind.SCALE:
        answers = list(map(_on_a_scale, answers))
    return row.model_copy(update={"role": role, "answers": answers})


def _cells(row: Row, kind: Kind) -> list[Cell]:
    return row.parts if kind is Kind.SEVERAL and row.parts else row.cells


def _on_a_scale(answer: Answer) -> Answer:
    """Mark "Don't know" as missing. As the last point of a scale, it would get the highest score."""
    is_no_point = key(answer.label) in NO_ANSWER and number(answer.label) is None
    return answer.model_copy(update={"label": MISSING}) if answer.is_listed and is_no_point else answer


def _answers_in_role(row: Row, role: Role) -> list[Answer]:
    """Match the row's values to the fixed answers of a role."""
    if role.kind is Kind.NUMBER:
        return []
    choices = (
        default_questionnaire().questions[role.name].choices if role.name in FIELDS else own_choices(role.meanings)
    )
    meanings = list(role.meanings)
    answers = fixed_answers(choices, meanings, _cells(row, role.kind), row.wording, {})
    # A label that the user or a form gave to a code says what the code means.
    labels = {key(each.cell.text): each.label for each in row.answers if row.is_own and each.label != each.cell.text}
    for answer in answers:
        if label := labels.get(key(answer.cell.text)):
            answer.label = _meaning_of(label, choices, meanings)
    return answers


def _meaning_of(label: str, choices: Choices, meanings: list[str]) -> str:
    """Return the fixed answer that a label stands for, or an empty string if there is none."""
    if label == MISSING:
        return MISSING
    position = word_meaning(choices, label)
    return meanings[position] if position is not None and position >= 0 else ""
