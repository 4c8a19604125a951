"""A questionnaire as an XLSForm, with what fieldwork needs around it: consent, the cluster and who was asked."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, fields
from pathlib import Path

import xlsxwriter

from awarenet.errors import InputError
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import DONT_KNOW
from awarenet.questionnaire.xlsform.names import (
    CLUSTER_LABEL,
    CONSENT,
    CONSENT_LABEL,
    STRATUM_LABEL,
    cluster_name,
    question_names,
)
from awarenet.tables import atomic_write
from awarenet.text import key, slug, unused_name

_NOT_KNOWN = -99
_CONSENT_HINT = (
    "Read out your approved consent text first. Taking part is voluntary, and the person may stop at any time."
)
_FRAME_CHOICES = {"consent": [("yes", "Yes"), ("no", "No")], "sex": [("female", "Female"), ("male", "Male")]}
ChoiceList = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class _Row:
    type: str
    name: str
    label: str = ""
    hint: str = ""
    required: str = ""
    relevant: str = ""
    constraint: str = ""
    constraint_message: str = ""
    appearance: str = ""


def write_form(path: Path, questionnaire: Questionnaire) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(path, "an XLSForm is an Excel workbook.", "Give a name that ends in .xlsx.")
    names, lists = question_names(questionnaire), dict[str, ChoiceList](_FRAME_CHOICES)
    wordings = Counter(question.numbered_wording for question in questionnaire.questions.values())
    questions = []
    for column, question in questionnaire.questions.items():
        if question.of_member and question.only_if_named:
            continue
        list_name = unused_name(names[column], lists)
        if question.kind is not Kind.NUMBER:
            lists[list_name] = _choices(question)
        # An export with labels for headers must still tell two questions apart.
        label = question.numbered_wording + f" - {names[column]}" * (wordings[question.numbered_wording] > 1)
        questions.append(_question(question, label, list_name, questionnaire, names))
    taken = {name.lower() for name in names.values()}
    opening, respondent = ([row for row in rows if row.name not in taken] for rows in _frame(questionnaire))
    interview = _Row("begin_group", "interview", "Interview", relevant=f"${{{CONSENT}}} = 'yes'")
    rows = [*opening, interview, *respondent, *questions, _Row("end_group", "")]
    title = questionnaire.file.title or "Survey"
    _write_sheets(
        path,
        survey=[[column.name for column in fields(_Row)], *map(astuple, rows)],
        choices=[("list_name", "name", "label"), *((name, *each) for name, listed in lists.items() for each in listed)],
        settings=[("form_title", "form_id", "version"), (title, f"awarenet_{slug(title, 40)}".strip("_"), "1")],
    )


def _frame(questionnaire: Questionnaire) -> tuple[list[_Row], list[_Row]]:
    """What is recorded before consent is given, and what is first asked after it."""
    described = questionnaire.columns
    opening = [
        _Row("start", "start"),
        _Row("end", "end"),
        _Row("today", "date"),
        _Row("text", "enumerator", "Enumerator", required="yes"),
        _Row("text", "site", "Site", required="yes"),
        *[_Row("text", "zone", "Zone", required="yes")] * ("zone" in described),
        *[_Row("text", "region", "Region", required="yes")] * ("region" in described),
        *[_Row("text", "stratum", STRATUM_LABEL, required="yes")] * ("stratum" in described),
        _Row(
            "integer", cluster_name(questionnaire), CLUSTER_LABEL, "Number them across all sites.", "yes", "", ". >= 1"
        ),
        _Row("select_one consent", CONSENT, CONSENT_LABEL, _CONSENT_HINT, "yes"),
    ]
    respondent = [
        _Row("select_one sex", "sex", "Sex", required="yes"),
        _Row("integer", "age", "Age", "In years.", "yes", constraint=". >= 0 and . <= 120"),
    ]
    return opening, respondent


def _question(
    question: Question, label: str, list_name: str, questionnaire: Questionnaire, names: Mapping[str, str]
) -> _Row:
    hint, constraint, message = question.hint, "", ""
    if question.kind is Kind.NUMBER:
        kind = "integer" if question.is_field else "decimal"
        constraint, message = _limits(question, names)
        if not question.optional:
            hint = f"{hint} Enter {_NOT_KNOWN} if it is not known.".strip()
            constraint = constraint and f"({constraint}) or . = {_NOT_KNOWN}"
    else:
        # The paper asks for one reason for stopping, though a file may hold several.
        kind = f"select_{'multiple' if question.kind is Kind.SEVERAL and not question.is_field else 'one'} {list_name}"
    return _Row(
        kind,
        names[question.column],
        label,
        hint,
        required="" if question.optional else "yes",
        relevant=" and ".join(_conditions(question, questionnaire, names)),
        constraint=constraint,
        constraint_message=message,
        appearance="likert" if question.kind is Kind.SCALE else "",
    )


def _limits(question: Question, names: Mapping[str, str]) -> tuple[str, str]:
    low, high = question.limits
    if not math.isfinite(low):
        return "", ""
    constraint, message = f". >= {low:.15g} and . <= {high:.15g}", f"Give a number from {low:,.15g} to {high:,.15g}"
    if question.column == "sleepers" and "members" in names:
        constraint += " and (. <= ${members} or ${members} < 0)"
        message += ", and no more than the people who stayed"
    return constraint, f"{message}."


def _choices(question: Question) -> ChoiceList:
    """A required question needs a way out. Where not knowing could count as an answer, it is a refusal."""
    choices = question.choices
    way_out = ("refused", "Refused")
    if (question.is_field or question.kind is Kind.SCALE) and not DONT_KNOW & set(map(key, choices.labels)):
        way_out = ("dont_know", "Don't know")
    listed = list(zip(choices.form_names, choices.labels, strict=True))
    return listed if choices.find(way_out[1]) is not None else [*listed, way_out]


def _conditions(question: Question, questionnaire: Questionnaire, names: Mapping[str, str]) -> Iterator[str]:
    for rule in question.skip_rules:
        filter_question, reference = (
            questionnaire.questions[rule.filter_question],
            f"${{{names[rule.filter_question]}}}",
        )
        answers = [filter_question.choices.form_names[position] for position in rule.positions]
        if filter_question.kind is Kind.SEVERAL:
            tests = [f"selected({reference}, '{answer}')" for answer in answers]
            tests = tests if rule.asks else [f"not({test})" for test in tests]
        else:
            tests = [f"{reference} {'=' if rule.asks else '!='} '{answer}'" for answer in answers]
        yield f"({' or '.join(tests)})" if rule.asks and len(tests) > 1 else " and ".join(tests)


def _write_sheets(path: Path, **sheets: Sequence[Sequence[str]]) -> None:
    with atomic_write(path) as partial, partial.open("wb") as file, xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if cell:
                        sheet.write_string(i, j, cell)
            sheet.autofit()
