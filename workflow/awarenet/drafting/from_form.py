"""Draft the questions of a team's XLSForm, under the form's own names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry
from awarenet.drafting.from_values import label_or_missing
from awarenet.drafting.screening import DATES, FREE_TEXT, PERSONAL, PLACES, TOOLS_OWN
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import MOST_TICKS, Kind
from awarenet.questionnaire.xlsform.reading import FormQuestion, plain_label
from awarenet.questionnaire.xlsform.relevance import skip_conditions
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.tick_columns import after_stem
from awarenet.text import spelling

_KINDS = {"select_one": Kind.ONE, "select_multiple": Kind.SEVERAL} | dict.fromkeys(
    ("integer", "decimal", "range"), Kind.NUMBER
)
_LEFT_OUT = {
    **dict.fromkeys(("text", "string", "barcode"), FREE_TEXT),
    **dict.fromkeys(("geopoint", "geotrace", "geoshape", "start-geopoint"), PLACES),
    **dict.fromkeys(("date", "time", "datetime"), DATES),
    **dict.fromkeys(("image", "audio", "video", "file", "phonenumber", "email"), PERSONAL),
    "calculate": "values that the form calculates",
}


def columns_of(questions: Sequence[FormQuestion], columns: Sequence[Column]) -> dict[str, list[Column]]:
    """The columns of each question in an export with names or with labels. One that bears its header comes first."""
    index = HeaderIndex([column.texts for column in columns])
    found: dict[str, list[int]] = {}
    for question in questions:
        found[question.name] = index.exactly([question.name])[:1]
    for question in (question for question in questions if question.type == "select_multiple"):
        stems = [question.name, *question.labels]
        answers = {
            spelling(text) for name, labels in question.choices.items() for text in (name, name.lstrip("-"), *labels)
        }
        own_names = {i for places in found.values() for i in places}
        boxes = [
            i
            for i, column in enumerate(columns)
            if i not in own_names
            and any(spelling(after_stem(column.texts[0], stem) or "") in answers for stem in stems)
        ]
        found[f"{question.name}/"] = boxes
    for question in (question for question in questions if not found[question.name]):
        taken, wanted = {i for places in found.values() for i in places}, [question.name, *question.labels]
        free = [i for i in index.exactly(question.labels) if i not in taken]
        found[question.name] = (free or index.loosely([*wanted, *map(plain_label, wanted)], taken))[:1]
    return {q.name: [columns[i] for i in [*found[q.name], *found.get(f"{q.name}/", [])]] for q in questions}


def from_question(question: FormQuestion, columns: Sequence[Column]) -> Entry | str | None:
    """The question, or why it is left out. None where the form does not say enough, and the cells must."""
    kind = _KINDS.get(question.type)
    if question.type.startswith(("select", "rank")) and not question.choices:
        return None
    if kind is None:
        return _LEFT_OUT.get(question.type, TOOLS_OWN)
    if kind is Kind.SEVERAL and len(question.choices) > MOST_TICKS:
        return f"select-all questions with over {MOST_TICKS} answers"
    language = _language(question, columns)

    def in_language(labels: Sequence[str]) -> str:
        return labels[min(language, len(labels) - 1)]

    answers = {
        name: label_or_missing(plain_label(in_language(labels)) or name) for name, labels in question.choices.items()
    }
    seen = {spelling(cell) for column in columns[:1] for cell in column.counts}
    for name, label in list(answers.items()):  # two villages may share a name
        twins = [
            other
            for other, text in question.choices.items()
            if in_language(text) == in_language(question.choices[name])
        ]
        if len(twins) > 1 and label != MISSING and spelling(label) not in seen:
            answers[name] = f"{label} ({name})"
    for name, labels in question.choices.items():
        if spelling(text := in_language(labels)) in seen - {spelling(answers[name])} and answers[name] != MISSING:
            answers[text] = answers[name]  # the export keeps the label's markup
    wording = in_language(question.labels) if question.labels else ""
    header = columns[0].header if columns and question.name not in columns[0].texts else ""
    if kind is Kind.SEVERAL and columns:
        stems = (stem for stem in (question.name, *question.labels) if after_stem(columns[0].texts[0], stem))
        header = next(stems, header)
    return Entry(question.name, kind, header, plain_label(wording), answers)


def _language(question: FormQuestion, columns: Sequence[Column]) -> int:
    """That of the export, or else the form's first."""
    seen = " ".join(text for column in columns for text in (*column.texts, *list(column.counts)[:100])).casefold()
    every = [question.labels, *question.choices.values()]
    languages = range(max(map(len, every)) or 1)
    return max(
        languages, key=lambda i: sum(len(each[i]) for each in every if i < len(each) and each[i].casefold() in seen)
    )


def with_skip_rules(entry: Entry, question: FormQuestion, filter_questions: Mapping[str, Entry]) -> Entry:
    """`gates` holds the earlier questions."""
    usable = {
        name: [cell for cell, label in filter_question.answers.items() if label != MISSING]
        for name, filter_question in filter_questions.items()
    }
    select_all = {name for name, filter_question in filter_questions.items() if filter_question.kind is Kind.SEVERAL}
    conditions, others = skip_conditions(question.conditions, usable, select_all)
    ask_if, skip_if = (
        {
            each.filter_question: [filter_questions[each.filter_question].answers[answer] for answer in each.answers]
            for each in conditions
            if each.holds == holds
        }
        for holds in (True, False)
    )
    remarks = [f"The form asks this only if {text}, which a skip rule cannot say." for text in others]
    return replace(entry, ask_if=ask_if, skip_if=skip_if, remarks=(*entry.remarks, *remarks))
