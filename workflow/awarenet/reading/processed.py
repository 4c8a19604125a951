"""Write a survey's files in `data/processed/`, and read them back. Each is validated both ways."""

import csv
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path

import numpy as np
import pandas as pd
import pandera.pandas as pa

from awarenet.errors import InputError, plural
from awarenet.questionnaire.building import build, default_questionnaire
from awarenet.questionnaire.file import QuestionnaireFile
from awarenet.questionnaire.overlay import with_reversed, with_statements
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.reading.answers.labels import as_labels, from_distinct, from_labels
from awarenet.reading.processed_schema import (
    FIRST_COLUMNS,
    LAST_COLUMNS,
    TEXT_COLUMNS,
    ResponsesLayout,
    has_answers,
    is_always_stored,
)
from awarenet.reading.roles import HOUSEHOLD
from awarenet.reading.survey import IS_MEMBER, Survey
from awarenet.results.checked_csv import REBUILD_HINT, read_checked, write_checked
from awarenet.results.import_summary import READING, Exemptions, ImportSummary, ReadingRecord
from awarenet.results.responses import ISSUES, STRATA, TALLY
from awarenet.tables import as_text_cell, without_apostrophes
from awarenet.yamlfile import Document

FORMAT = 1
RESPONSES, HOUSEHOLDS, NETS, PSEUDO_RECORDS = "responses.csv", "households.csv", "nets.csv", "stand_ins.csv"


def responses_table(survey: Survey) -> pd.DataFrame:
    """The rows and columns of responses.csv, with the answers as that file spells them and missing cells as NA.

    A question with listed answers is a Categorical, which is ordered for a scale. Where members are listed, they are
    the rows. A tally has no rows.
    """
    table = _respondents_rows(survey, _every_row(survey)).reset_index(drop=True)
    questions = {header: survey.questionnaire.questions[column] for column, header in _headers(survey).items()}
    for name, cells in table.items():
        if name in questions and questions[name].kind is Kind.NUMBER:
            # The estimators drop a number's last bit, which would show 0.1 as 0.09999999999999999.
            table[name] = cells.map({value: float(f"{value:.15g}") for value in cells.unique()})
        elif name not in questions and isinstance(cells.dtype, pd.CategoricalDtype):
            table[name] = cells.cat.remove_unused_categories()
    return table


def save_survey(survey: Survey, folder: Path) -> None:
    table = _every_row(survey)
    layout = ResponsesLayout(
        survey.questionnaire, _headers(survey), survey.import_summary, survey.exemptions, survey.strata
    )
    schema = layout.respondents_schema()
    if IS_MEMBER in survey.people:
        write_checked(folder / HOUSEHOLDS, table[~survey.people[IS_MEMBER]], layout.households_schema())
    if survey.tally is not None:
        TALLY.write(folder, survey.tally)
        write_checked(folder / PSEUDO_RECORDS, table, schema)
    write_checked(folder / RESPONSES, _respondents_rows(survey, table), schema)
    if survey.nets is not None:
        answers = {q.name: as_labels(q, survey.nets[column].to_numpy()) for column, q in survey.asked_of_nets.items()}
        nets = pd.DataFrame({HOUSEHOLD: survey.nets[HOUSEHOLD], **answers, **survey.nets[["file", "row"]]})
        write_checked(folder / NETS, nets, layout.of_nets().nets_schema())
    STRATA.write(folder, survey.strata)
    ISSUES.write(folder, survey.issues)
    READING.write(folder, _record_of(survey))


def _headers(survey: Survey) -> dict[str, str]:
    """Each stored question's header, by its column. That is its name, unless another column has the name."""
    people, questions = survey.people, survey.questionnaire.questions
    taken = {*questions, *(name for name in (*FIRST_COLUMNS, *LAST_COLUMNS) if name in people)}
    return {
        column: column if question.name in taken else question.name
        for column, question in questions.items()
        if column in people or (is_always_stored(question) and column not in survey.import_summary.of_nets)
    }


def _every_row(survey: Survey) -> pd.DataFrame:
    """The survey's rows as they are stored, with those of households and any pseudo-records."""
    people = survey.people

    def own_columns(names: tuple[str, ...]) -> dict[str, pd.Series]:
        present = {name: people[name] for name in names if name in people}
        return {name: cells.mask(cells == "") if name in TEXT_COLUMNS else cells for name, cells in present.items()}

    answers = {}
    for column, header in _headers(survey).items():
        question = survey.questionnaire.questions[column]
        held = people[column].to_numpy() if column in people else question.blanks(len(people))
        answers[header] = as_labels(question, held).set_axis(people.index)
    return pd.DataFrame(own_columns(FIRST_COLUMNS) | answers | own_columns(LAST_COLUMNS), copy=False)


def _respondents_rows(survey: Survey, table: pd.DataFrame) -> pd.DataFrame:
    if survey.tally is not None:
        return table.iloc[:0]
    return table[survey.people[IS_MEMBER]] if IS_MEMBER in survey.people else table


def _record_of(survey: Survey) -> ReadingRecord:
    questionnaire = survey.questionnaire
    statements = [questionnaire.questions[column] for column in questionnaire.statements]
    found = [question for question in statements if question.column in survey.asked]
    return ReadingRecord(
        **vars(survey.import_summary),
        format=FORMAT,
        items={question.name: question.wording for question in found},
        all_items=[question.name for question in statements],
        reversed=[question.name for question in found or statements if question.reverse],
        questionnaire=questionnaire.file.model_dump(exclude_unset=True),
        shipped=questionnaire.shipped,
        exemptions=survey.exemptions,
    )


def load_processed(folder: Path) -> Survey:
    """Read what `save_survey` wrote. A damaged file is an `InputError` that names its row and column."""
    record = READING.read(folder)
    summary = ImportSummary(**{field.name: getattr(record, field.name) for field in fields(ImportSummary)})
    questionnaire = _stored_questionnaire(record, folder)
    exemptions = record.exemptions or Exemptions.any_possible(questionnaire)
    strata = STRATA.read_frame(folder)
    strata["stratum"] = strata["stratum"].map(as_text_cell)  # The rows keep any apostrophe before a stratum.
    layout = ResponsesLayout(
        questionnaire, _stored_headers(folder, questionnaire, summary), summary, exemptions, strata
    )

    people = _read_people(folder, layout)
    for name in set(TEXT_COLUMNS) & set(people):
        people[name] = people[name].fillna("").astype("category")
    tally = TALLY.read_frame(folder) if summary.tally else None
    nets = None if summary.nets_listed is None else _read_nets(folder, layout.of_nets(), people)
    return Survey(questionnaire, people.copy(), strata, ISSUES.read_frame(folder), summary, tally, exemptions, nets)


def _read_nets(folder: Path, layout: ResponsesLayout, people: pd.DataFrame) -> pd.DataFrame:
    nets = _read_rows(folder / NETS, layout.nets_schema(), layout)
    _check_row_count(folder / NETS, len(nets), layout.summary.nets_listed or 0)
    _check_households_are_listed(folder / NETS, nets, people, HOUSEHOLDS if IS_MEMBER in people else RESPONSES)
    return nets


def _stored_questionnaire(record: ReadingRecord, folder: Path) -> Questionnaire:
    if record.questionnaire is not None:
        document = Document(str(folder / READING.file), record.questionnaire, {})
        return build(document.parse(QuestionnaireFile), document, record.shipped)
    # Tables stored without their questionnaire were read with the default one, changed at most by `likert`.
    default, items = default_questionnaire(), record.all_items
    own = [] if items == default.statements else [record.items.get(name, name) for name in items]
    return with_reversed(with_statements(default, own), record.reversed)


def _stored_headers(folder: Path, questionnaire: Questionnaire, summary: ImportSummary) -> dict[str, str]:
    """What `_headers` returned when the survey was saved."""
    with (folder / RESPONSES).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        try:
            first_row = next(csv.reader(file), [])
        except csv.Error:
            first_row = []  # Reading the table reports the damage.
    return {
        column: column if column in first_row else question.name
        for column, question in questionnaire.questions.items()
        if has_answers(question, summary) or (is_always_stored(question) and column not in summary.of_nets)
    }


def _read_people(folder: Path, layout: ResponsesLayout) -> pd.DataFrame:
    summary, schema = layout.summary, layout.respondents_schema()
    respondents = _read_rows(folder / RESPONSES, schema, layout)
    if summary.tally:
        pseudo_records = _read_rows(folder / PSEUDO_RECORDS, schema, layout)
        _check_row_count(folder / RESPONSES, len(respondents), 0)
        _check_row_count(folder / PSEUDO_RECORDS, len(pseudo_records), summary.rows_kept)
        return pseudo_records
    # An older import summary shows a list of members only by its questions. One with none still has households.
    lists_members = summary.lists_members or bool(summary.of_members)
    if not lists_members and (len(respondents) == summary.rows_kept or not (folder / HOUSEHOLDS).is_file()):
        _check_row_count(folder / RESPONSES, len(respondents), summary.rows_kept)
        return respondents
    households = _read_rows(folder / HOUSEHOLDS, layout.households_schema(), layout)
    if not summary.part_of_larger:  # A member may be in another area than a household whose own area is unknown.
        _check_households_are_listed(folder / RESPONSES, respondents, households, HOUSEHOLDS)
    # Households count among the rows that were kept, unless the raw data had no table of them.
    if len(respondents) != summary.rows_kept:
        _check_row_count(folder / RESPONSES, len(respondents), summary.rows_kept, len(households))
    if not lists_members:
        return respondents
    parts = [households.assign(**{IS_MEMBER: False}), respondents.assign(**{IS_MEMBER: True})]
    return pd.concat(parts, ignore_index=True)


def _read_rows(path: Path, schema: pa.DataFrameSchema, layout: ResponsesLayout) -> pd.DataFrame:
    """One validated file, with its answers held as `Question` describes."""
    questions = {header: layout.questionnaire.questions[column] for column, header in layout.headers.items()}
    parser = pa.Parser(lambda table: _with_categories(table, questions))
    text_columns = [*TEXT_COLUMNS, *map(as_text_cell, questions)]
    table = read_checked(path, pa.DataFrameSchema(schema.columns, schema.checks, [parser]), text_columns)

    columns = {name: table[name] for name in table if name in schema.columns and name not in questions}
    if "age" in columns:
        columns["age"] = columns["age"].astype(str)
    for header, question in questions.items():
        if header in table and has_answers(question, layout.summary):
            columns[question.column] = pd.Series(from_labels(question, table[header]))
    return pd.DataFrame(columns, copy=False)


def _with_categories(table: pd.DataFrame, questions: Mapping[str, Question]) -> pd.DataFrame:
    """The file's text as the schema expects it: categorical, and without the apostrophes that guard formulas."""
    table = table.rename(columns={as_text_cell(header): header for header in questions})
    parsed = {header: _labels_in(table[header], question) for header, question in questions.items() if header in table}
    if "age" in table and "age" not in questions:
        parsed["age"] = table["age"].astype("category")
    return pd.DataFrame({name: parsed.get(name, table[name]) for name in map(str, table)}, copy=False)


def _labels_in(cells: pd.Series, question: Question) -> pd.Series:
    with_own_apostrophe = tuple(name for name in question.choices.names if name.startswith("'"))
    codes, texts = pd.factorize(cells)
    labels = [text if text.startswith(with_own_apostrophe) else without_apostrophes(text) for text in texts]
    return from_distinct(labels, codes)


def _check_row_count(path: Path, found: int, counted: int, households: int = 0) -> None:
    if found + households != counted:
        beside = f" and {HOUSEHOLDS} has {households:,}" if households else ""
        cause = f"the file has {plural(found, 'row')} of data{beside}, but {READING.file} counts {counted:,}."
        raise InputError(path, cause, REBUILD_HINT)


def _check_households_are_listed(path: Path, members: pd.DataFrame, households: pd.DataFrame, listing: str) -> None:
    if HOUSEHOLD not in members or HOUSEHOLD not in households:
        return
    unlisted = np.flatnonzero(~members[HOUSEHOLD].isin(households[HOUSEHOLD]))
    if len(unlisted):
        place = f"{path}, row {unlisted[0] + 2}, column '{HOUSEHOLD}'"
        cause = f"{listing} has no household {members[HOUSEHOLD].iloc[unlisted[0]]}."
        raise InputError(place, cause, REBUILD_HINT)
