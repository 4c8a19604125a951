"""The questionnaire as an XLSForm, for KoboToolbox, ODK and SurveyCTO."""

from pathlib import Path

import xlsxwriter

from awarenet.errors import InputError
from awarenet.questionnaire.questions import LIKERT, QUESTIONS, SCALES, Question
from awarenet.tables import whole_file

_DECLINED = ("dont_know", "Don't know")
_OPENING = [
    ("start", "start", ""),
    ("end", "end", ""),
    ("today", "date", ""),
    ("text", "enumerator", "Enumerator"),
    ("text", "site", "Site"),
    ("select_one sex", "sex", "Sex"),
    ("integer", "age", "Age", "", ". >= 0 and . <= 120"),
]


def _relevant(question: Question) -> str:
    return " and ".join(
        f"${{{gate}}} != '{choice}'" for gate, choices in question.skip_if.items() for choice in choices
    )


def write_form(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(path, "an XLSForm is an Excel workbook.", "Give a name that ends in .xlsx.")
    list_of = {scale: name for name, scale in SCALES.items()}
    questions = [
        (
            f"select_one {list_of[q.scale]}",
            q.name,
            f"{q.number}. {q.wording}" if q.number else q.wording,
            _relevant(q),
        )
        for q in QUESTIONS.values()
    ]
    choices = [("sex", "female", "Female"), ("sex", "male", "Male")]
    for name, scale in SCALES.items():
        # Words, not numbers, so that an export of the choices' names cannot be read the wrong way round.
        names = [label.lower().replace(" ", "_") for label in scale.labels] if scale is LIKERT else scale.names
        choices += [(name, *choice) for choice in [*zip(names, scale.labels, strict=True), _DECLINED]]
    sheets: dict[str, list[tuple[str, ...]]] = {
        "survey": [("type", "name", "label", "relevant", "constraint"), *_OPENING, *questions],
        "choices": [("list_name", "name", "label"), *choices],
        "settings": [
            ("form_title", "form_id", "version"),
            ("Malaria awareness and bed nets", "awarenet", "1"),
        ],
    }
    with whole_file(path) as partial, partial.open("wb") as file, xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row)
            sheet.autofit()
