"""A standard variable keeps its standard codes, even if a file has labelled them in words that we do not know."""

from functools import partial

from awarenet.errors import some
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.answers.cells import word_meaning
from awarenet.reading.answers.labelled_codes import without_code
from awarenet.reading.answers.shipped_labels import ShippedLabels
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.matching import BY_QUESTIONNAIRE
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.reader_config import ReaderConfig

_FIRST_SPECIAL_CODE = 6  # From here on, the DHS uses codes for "other", "don't know" and "missing".


def drop_unknown_labels(layout: Layout, config: ReaderConfig, issue_log: IssueLog) -> None:
    """Remove such labels from the sheet, so that those cells are read as bare codes, and warn of it."""
    if not config.questionnaire.shipped:
        return
    questions, matches, own = config.questions, layout.matches, config.settings.for_file(*layout.sheet.names)
    for column, question in questions.items():
        if matches.how.get(column) != BY_QUESTIONNAIRE or config.given(own, question):
            continue
        # The count of nets is made from the columns of each net's type.
        choices = questions.get("net_treated", question).choices if question.counted_cells else question.choices
        for i in matches.columns[column]:
            labels = layout.sheet.labels.get(i, {})
            if unknown := _unknown_labels_of_standard_codes(choices, labels):
                layout.sheet.labels[i] = {code: label for code, label in labels.items() if code not in unknown}
                issue_log.warn(
                    f"the labels {some(unknown.values(), 4)} of {question.name} were not understood, "
                    "so its codes were read as the standard ones.",
                    "If they mean something else, explain them under 'answers' in survey.yaml.",
                    layout.sheet.name,
                )


def _unknown_labels_of_standard_codes(choices: Choices, labels: dict[str, str]) -> dict[str, str]:
    """There are none unless the column has exactly the standard codes, and no known label contradicts its code."""
    listed = {code: meaning for code, meaning in choices.written.items() if code.isdigit()}
    standard = {code for code, meaning in listed.items() if meaning >= 0 and int(code) < _FIRST_SPECIAL_CODE}
    if not standard or not standard <= labels.keys() <= listed.keys() | NO_ANSWER.keys():
        return {}
    texts = {code: without_code(label) for code, label in labels.items()}
    reader = ShippedLabels(choices, texts, partial(word_meaning, choices))
    unknown = {code: f"“{text}”" for code, text in texts.items() if reader.meaning(code, text) is None}
    return unknown if reader.follow_the_codes else {}
