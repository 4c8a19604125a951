"""Write a questionnaire as an XLSForm, adding what fieldwork needs: consent, the cluster, and sex and age."""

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
ChoiceList = Sequence[tuple[str, str]]  # Each choice has a name and a label.
_STANDARD_LISTS: dict[str, ChoiceList] = {
    "consent": [("yes", "Yes"), ("no", "No")],
    "sex": [("female", "Female"), ("male", "Male")],
}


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


_RESPONDENT_ROWS = (
    _Row("select_one sex", "sex", "Sex", required="yes"),
    _Row("integer", "age", "Age", "In years.", required="yes", constraint=". >= 0 and . <= 120"),
)


def write_form(path: Path, questionnaire: Questionnaire) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(path, "an XLSForm is an Excel workbook.", "Give a name that ends in .xlsx.")
    names = question_names(questionnaire)
    questions, choice_lists = _questions_and_choices(questionnaire, names)
    # A question in the questionnaire replaces the standard row of the same name.
    taken = {name.lower() for name in names.values()}
    opening = [row for row in _opening_rows(questionnaire) if row.name not in taken]
    respondent = [row for row in _RESPONDENT_ROWS if row.name not in taken]
    interview = _Row("begin_group", "interview", "Interview", relevant=f"${{{CONSENT}}} = 'yes'")
    rows = [*opening, interview, *respondent, *questions, _Row("end_group", "")]
    choices = [(list_name, name, label) for list_name, listed in choice_lists.items() for name, label in listed]
    title = questionnaire.file.title or "Survey"
    _write_sheets(
        path,
        survey=[[column.name for column in fields(_Row)], *map(astuple, rows)],
        choices=[("list_name", "name", "label"), *choices],
        settings=[("form_title", "form_id", "version"), (title, f"awarenet_{slug(title, 40)}".strip("_"), "1")],
    )


def _questions_and_choices(
    questionnaire: Questionnaire, names: Mapping[str, str]
) -> tuple[list[_Row], dict[str, ChoiceList]]:
    rows, choice_lists = [], dict(_STANDARD_LISTS)
    wordings = Counter(question.numbered_wording for question in questionnaire.questions.values())
    for column, question in questionnaire.questions.items():
        if question.of_list and question.only_if_named:
            continue
        list_name = unused_name(names[column], choice_lists)
        if question.kind is not Kind.NUMBER:
            choice_lists[list_name] = _choices(question)
        label = question.numbered_wording
        if wordings[label] > 1:
            # Labels must be unique, because an export may use them as its headers.
            label = f"{label} - {names[column]}"
        rows.append(_question(question, label, list_name, questionnaire, names))
    return rows, choice_lists


def _opening_rows(questionnaire: Questionnaire) -> list[_Row]:
    """List what is recorded before the interview starts. The last row asks for consent."""
    rows = [
        _Row("start", "start"),
        _Row("end", "end"),
        _Row("today", "date"),
        _Row("text", "enumerator", "Enumerator", required="yes"),
        _Row("text", "site", "Site", required="yes"),
    ]
    for name, label in (("zone", "Zone"), ("region", "Region"), ("stratum", STRATUM_LABEL)):
        if name in questionnaire.columns:
            rows.append(_Row("text", name, label, required="yes"))
    cluster, hint = cluster_name(questionnaire), "Number them across all sites."
    rows.append(_Row("integer", cluster, CLUSTER_LABEL, hint, required="yes", constraint=". >= 1"))
    rows.append(_Row("select_one consent", CONSENT, CONSENT_LABEL, _CONSENT_HINT, required="yes"))
    return rows


def _question(
    question: Question, label: str, list_name: str, questionnaire: Questionnaire, names: Mapping[str, str]
) -> _Row:
    hint, constraint, message = question.hint, "", ""
    if question.kind is Kind.NUMBER:
        kind = "integer" if question.is_field else "decimal"
        constraint, message = _limits(question, names)
        if not question.optional:
            hint = f"{hint} Enter {_NOT_KNOWN} if it is not known.".strip()
            if constraint:
                constraint = f"({constraint}) or . = {_NOT_KNOWN}"
    elif question.kind is Kind.SEVERAL and not question.is_field:
        kind = f"select_multiple {list_name}"
    else:
        # This includes stop_reason. The paper asks for one reason, although a data file may hold several.
        kind = f"select_one {list_name}"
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
    """List the choices, and add one for giving no answer, which a required question needs.

    The added choice is "Don't know", or "Refused" where "Don't know" could count as an answer.
    """
    choices = question.choices
    name, label = "refused", "Refused"
    if (question.is_field or question.kind is Kind.SCALE) and DONT_KNOW.isdisjoint(map(key, choices.labels)):
        name, label = "dont_know", "Don't know"
    listed = list(zip(choices.form_names, choices.labels, strict=True))
    if choices.find(label) is None:
        listed.append((name, label))
    return listed


def _conditions(question: Question, questionnaire: Questionnaire, names: Mapping[str, str]) -> Iterator[str]:
    for rule in question.skip_rules:
        filter_question = questionnaire.questions[rule.filter_question]
        reference = f"${{{names[rule.filter_question]}}}"
        tests = [_answer_test(filter_question, reference, position, rule.asks) for position in rule.positions]
        if rule.asks and len(tests) > 1:
            yield f"({' or '.join(tests)})"
        else:
            yield " and ".join(tests)


def _answer_test(question: Question, reference: str, position: int, is_chosen: bool) -> str:
    """Write the XLSForm expression which tests that one choice was chosen, or that it was not."""
    answer = question.choices.form_names[position]
    if question.kind is Kind.SEVERAL:
        selected = f"selected({reference}, '{answer}')"
        return selected if is_chosen else f"not({selected})"
    operator = "=" if is_chosen else "!="
    return f"{reference} {operator} '{answer}'"


def _write_sheets(path: Path, **sheets: Sequence[Sequence[str]]) -> None:
    with atomic_write(path) as partial, partial.open("wb") as file, xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    if cell:
                        sheet.write_string(i, j, cell)
            sheet.autofit()
