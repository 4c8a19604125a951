"""Leave only the respondents that `keep` in survey.yaml asks for."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import some
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import OF_A_PERSON, RECODABLE, SEXES
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.files.sheet import distinct, where
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import in_message
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.attributes import group
from awarenet.reading.roles import KEEP
from awarenet.reading.table import Table
from awarenet.text import key, spelling


def only_kept(tables: Sequence[Table], config: ReaderConfig, issue_log: IssueLog) -> list[Table]:
    for header, wanted in config.settings.keep.items():
        having = tables_to_narrow(tables, KEEP + header)
        meant = [_as_in_the_files(value, header, having, config) for value in wanted]
        fitting = {value: [_fitting(table, header, value, config) for table in having] for value in meant}
        if absent := [value for value, parts in fitting.items() if not any(map(np.any, parts))]:
            found = dict.fromkeys(in_message(cell) for table in having for cell in distinct(table.text(KEEP + header)))
            cause, holds = f"nobody has {header} = {' or '.join(absent)}.", f"The column holds: {some(found)}."
            if len(absent) == len(fitting):
                raise config.document.error(("keep", header), cause, holds)
            issue_log.warn(cause, "Check its spelling under 'keep'.", SURVEY_FILE, caveat=Caveat.LEFT_OUT)
        narrowed = {
            table: table.setting_aside(~np.any(fits, axis=0), f"outside 'keep' ({header})")
            for table, *fits in zip(having, *fitting.values(), strict=True)
        }
        tables = [narrowed.get(table, table) for table in tables]
    return list(tables)


def tables_to_narrow(tables: Sequence[Table], role: str) -> list[Table]:
    """The tables that have the column. If it describes a person, as sex does, the members' tables alone are meant."""
    having = [table for table in tables if role in table.raw]

    def is_a_members_own(table: Table) -> bool:
        columns = table.layout.matches.columns
        return table.is_roster and any(columns.get(name) == columns.get(role) for name in (*OF_A_PERSON, "sex", "age"))

    return list(filter(is_a_members_own, having)) or having


def _as_in_the_files(wanted: str, header: str, tables: Sequence[Table], config: ReaderConfig) -> str:
    """The wanted value as the files spell it. Accents and punctuation may be left out, if only one value then fits."""
    cells = {
        spelling(cell): cell for table in tables for form in _forms(table, header, config) for cell in distinct(form)
    }
    near = [cell for cell in cells.values() if key(cell) == key(wanted)]
    if spelling(wanted) not in cells and len(near) > 1 and key(wanted) not in SEXES | YES_NO.by_word:
        cause = f"'{wanted}' could be {' or '.join(map(in_message, near))}."
        raise config.document.error(("keep", header), cause, "Write the one that you mean, or list them all.")
    return wanted if spelling(wanted) in cells or not near else near[0]


def _forms(table: Table, header: str, config: ReaderConfig) -> list[pd.Series]:
    """The column as it is written, as it is labelled, and as it is recoded."""
    recoded = group(table, header, config) if header in RECODABLE else None
    forms = [table.raw[KEEP + header], table.text(KEEP + header)]
    return forms if recoded is None else [*forms, recoded]


def _fitting(table: Table, header: str, wanted: str, config: ReaderConfig) -> Array:
    """The rows whose cell, label or meaning is the wanted one. "yes" also matches Y, and 1 in a column of 0 and 1."""
    role = KEEP + header
    binary = not table.labels.get(role) and set(map(key, distinct(table.raw[role]))) <= {"", *YES_NO.usual_codes}
    known = {**SEXES, **YES_NO.by_word, **(YES_NO.usual_codes if binary else {})}

    def fits(cell: str) -> bool:
        return known.get(key(cell), spelling(cell)) == known.get(key(wanted), spelling(wanted))

    found = np.any([where(form, fits) for form in _forms(table, header, config)], axis=0)
    columns = table.layout.matches.columns
    for column, answers in table.answers.items():
        question = config.questions[column]
        is_this_question = question.name == header or (not question.is_field and columns[column] == columns.get(role))
        position = given_meaning(question, wanted) if is_this_question and question.kind is not Kind.NUMBER else None
        if position is not None and position >= 0:
            found |= question.chose(answers, [position])
    return np.asarray(found)
