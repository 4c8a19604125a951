"""Draft the questions of a team's XLSForm, under the form's own names."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry, Reason
from awarenet.drafting.from_values import label_or_missing
from awarenet.drafting.screening import DATES, FREE_TEXT, PERSONAL, PLACES, TOOLS_OWN
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import MOST_TICKS, Kind
from awarenet.questionnaire.xlsform.reading import FormQuestion, plain_label
from awarenet.questionnaire.xlsform.relevance import skip_conditions
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.tick_columns import after_stem
from awarenet.text import spelling

_KINDS = {
    "select_one": Kind.ONE,
    "select_multiple": Kind.SEVERAL,
    **dict.fromkeys(("integer", "decimal", "range"), Kind.NUMBER),
}
_LEFT_OUT = {
    **dict.fromkeys(("text", "string", "barcode"), FREE_TEXT),
    **dict.fromkeys(("geopoint", "geotrace", "geoshape", "start-geopoint"), PLACES),
    **dict.fromkeys(("date", "time", "datetime"), DATES),
    **dict.fromkeys(("image", "audio", "video", "file", "phonenumber", "email"), PERSONAL),
    "calculate": "values that the form calculates",
}


def columns_of(questions: Sequence[FormQuestion], columns: Sequence[Column]) -> dict[str, list[Column]]:
    """Return the columns of each question, in an export that has either names or labels as its headers.

    The column with the question's own header comes first, and then the tick columns of a select-all question.
    """
    index = HeaderIndex([column.texts for column in columns])
    main = {question.name: index.exactly([question.name])[:1] for question in questions}
    ticks: dict[str, list[int]] = {}

    def taken() -> set[int]:
        return {i for places in (*main.values(), *ticks.values()) for i in places}

    for question in questions:
        if question.type == "select_multiple":
            ticks[question.name] = _tick_columns(question, columns, taken())
    for question in questions:
        if not main[question.name]:
            main[question.name] = _match_by_label(question, index, taken())[:1]
    return {name: [columns[i] for i in places + ticks.get(name, [])] for name, places in main.items()}


def _tick_columns(question: FormQuestion, columns: Sequence[Column], taken: Set[int]) -> list[int]:
    """Find the columns whose header is the question followed by one of its choices, as in `signs/fever`."""
    stems = [question.name, *question.labels]
    choices = {
        spelling(text) for name, labels in question.choices.items() for text in (name, name.lstrip("-"), *labels)
    }
    return [
        i
        for i, column in enumerate(columns)
        if i not in taken and any(spelling(after_stem(column.texts[0], stem) or "") in choices for stem in stems)
    ]


def _match_by_label(question: FormQuestion, index: HeaderIndex, taken: set[int]) -> list[int]:
    """Find the free columns that are headed by the question's label exactly, or else by something close to it."""
    exact = [i for i in index.exactly(question.labels) if i not in taken]
    texts = [question.name, *question.labels]
    return exact or index.loosely([*texts, *map(plain_label, texts)], taken)


def from_question(question: FormQuestion, columns: Sequence[Column]) -> Entry | Reason | None:
    """Return the question's entry, or the reason for leaving it out.

    Return None if the form does not list the choices. The question must then be drafted from its cells.
    """
    kind = _KINDS.get(question.type)
    if question.type.startswith(("select", "rank")) and not question.choices:
        return None
    if kind is None:
        return _LEFT_OUT.get(question.type, TOOLS_OWN)
    if kind is Kind.SEVERAL and len(question.choices) > MOST_TICKS:
        return f"select-all questions with over {MOST_TICKS} answers"
    language = _language(question, columns)
    wording = _in_language(question.labels, language) if question.labels else ""
    choices = {name: _in_language(labels, language) for name, labels in question.choices.items()}
    exported = set(map(spelling, columns[0].counts)) if columns else set()
    return Entry(
        question.name, kind, _header(question, kind, columns), plain_label(wording), _answers(choices, exported)
    )


def _answers(choices: Mapping[str, str], exported: Set[str]) -> dict[str, str]:
    """Return the label of each cell value. `exported` holds the spellings of the values in the export."""
    times_used = Counter(choices.values())
    answers = {}
    for name, text in choices.items():
        label = label_or_missing(plain_label(text) or name)
        if times_used[text] > 1 and label != MISSING and spelling(label) not in exported:
            label = f"{label} ({name})"  # two choices, such as two villages, may share a label
        answers[name] = label
    for name, text in choices.items():
        is_exported_with_markup = spelling(text) in exported and spelling(text) != spelling(answers[name])
        if is_exported_with_markup and answers[name] != MISSING:
            answers[text] = answers[name]
    return answers


def _header(question: FormQuestion, kind: Kind, columns: Sequence[Column]) -> str:
    """Return the header to write in the entry. It is empty if the question's name is enough to find the column."""
    if not columns:
        return ""
    first = columns[0]
    if kind is Kind.SEVERAL:
        for stem in (question.name, *question.labels):
            if after_stem(first.texts[0], stem):
                return stem
    return "" if question.name in first.texts else first.header


def _language(question: FormQuestion, columns: Sequence[Column]) -> int:
    """Return the position of the language whose labels best match the export. The form's first wins a tie."""
    exported = " ".join(text for column in columns for text in (*column.texts, *list(column.counts)[:100])).casefold()
    translations = [question.labels, *question.choices.values()]

    def matched_length(language: int) -> int:
        labels = [each[language] for each in translations if language < len(each)]
        return sum(len(label) for label in labels if label.casefold() in exported)

    language_count = max(1, *map(len, translations))
    return max(range(language_count), key=matched_length)


def _in_language(labels: Sequence[str], language: int) -> str:
    return labels[min(language, len(labels) - 1)]


def with_skip_rules(entry: Entry, question: FormQuestion, filter_questions: Mapping[str, Entry]) -> Entry:
    """Add the form's skip logic to the entry. `filter_questions` holds the earlier questions, by name."""
    usable = {
        name: [cell for cell, label in filter_question.answers.items() if label != MISSING]
        for name, filter_question in filter_questions.items()
    }
    select_all = {name for name, filter_question in filter_questions.items() if filter_question.kind is Kind.SEVERAL}
    conditions, unsupported = skip_conditions(question.conditions, usable, select_all)
    ask_if: dict[str, list[str]] = {}
    skip_if: dict[str, list[str]] = {}
    for condition in conditions:
        labels = filter_questions[condition.filter_question].answers
        rules = ask_if if condition.holds else skip_if
        rules[condition.filter_question] = [labels[answer] for answer in condition.answers]
    remarks = [f"The form asks this only if {text}, which ask_if and skip_if cannot express." for text in unsupported]
    return replace(entry, ask_if=ask_if, skip_if=skip_if, remarks=(*entry.remarks, *remarks))
