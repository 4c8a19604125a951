"""Leave only the respondents that `keep` in survey.yaml asks for."""

from collections.abc import Sequence

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import RECODABLE, SEXES
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.files.sheet import distinct, where
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Instructions
from awarenet.reading.privacy import in_message
from awarenet.reading.respondents.attributes import group
from awarenet.reading.roles import KEEP
from awarenet.reading.table import Table
from awarenet.text import key


def only_kept(tables: Sequence[Table], instructions: Instructions, findings: Findings) -> list[Table]:
    for header, wanted in instructions.settings.keep.items():
        fitting = {value: [_fitting(table, header, value, instructions) for table in tables] for value in wanted}
        if absent := [value for value, parts in fitting.items() if not any(map(np.any, parts))]:
            found = dict.fromkeys(in_message(cell) for table in tables for cell in distinct(table.text(KEEP + header)))
            cause, holds = f"nobody has {header} = {' or '.join(absent)}.", f"The column holds: {some(found)}."
            if len(absent) == len(fitting):
                raise instructions.document.error(("keep", header), cause, holds)
            findings.warn(cause, "Check its spelling under 'keep'.", SURVEY_FILE)
        tables = [
            table.setting_aside(~np.any(fits, axis=0), f"outside 'keep' ({header})")
            for table, *fits in zip(tables, *fitting.values(), strict=True)
        ]
    return list(tables)


def _fitting(table: Table, header: str, wanted: str, instructions: Instructions) -> Array:
    """By the cell, its label, or what either means: yes is also Y, and 1 in a column of ones and zeros."""
    role = KEEP + header
    binary = not table.labels.get(role) and set(map(key, distinct(table.raw[role]))) <= {"", *YES_NO.usual_codes}
    known = {**SEXES, **YES_NO.by_word, **(YES_NO.usual_codes if binary else {})}

    def fits(cell: str) -> bool:
        return known.get(key(cell), key(cell)) == known.get(key(wanted), key(wanted))

    forms = [table.raw[role], table.text(role), group(table, header, instructions) if header in RECODABLE else None]
    found = np.any([where(form, fits) for form in forms if form is not None], axis=0)
    columns = table.layout.matches.columns
    for column, answers in table.answers.items():
        question = instructions.questions[column]
        is_this_question = question.name == header or (not question.is_field and columns[column] == columns.get(role))
        position = given_meaning(question, wanted) if is_this_question and question.kind is not Kind.NUMBER else None
        if position is not None and position >= 0:
            found |= question.chose(answers, [position])
    return np.asarray(found)
