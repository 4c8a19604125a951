"""A survey's files in `data/processed/`, written and read back."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import TypeAdapter

from awarenet.arrays import Array
from awarenet.questionnaire.building import build, default_questionnaire
from awarenet.questionnaire.file import QuestionnaireFile
from awarenet.questionnaire.overlay import with_reversed, with_statements
from awarenet.questionnaire.questions import Kind, Question, Questionnaire, pack_numbers, unpack_numbers
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.answers.select_all import ListReader, as_list
from awarenet.reading.survey import HOUSEHOLD_NETS, HOUSEHOLD_SIZE, IS_MEMBER, Survey
from awarenet.results.import_summary import ImportSummary
from awarenet.tables import read_json, read_table, without_apostrophes, write_json, write_table
from awarenet.yamlfile import Document

FORMAT = 1
_FIRST_COLUMNS = (
    "id",
    "site",
    "zone",
    "region",
    "sex",
    "age",
    "date",
    "enumerator",
    "weight",
    "stratum",
    "cluster",
    "household",
    "area",
)
_TEXT_FIELDS = (*(name for name in _FIRST_COLUMNS if name not in ("weight", "household")), "file")


def save_survey(survey: Survey, folder: Path) -> None:
    questionnaire, people = survey.questionnaire, survey.people
    columns = {name: people[name] for name in _FIRST_COLUMNS if name in people}
    last = {name: people[name] for name in (HOUSEHOLD_SIZE, HOUSEHOLD_NETS, "file", "row") if name in people}
    for column, question in questionnaire.questions.items():
        # A question that no file has keeps an empty column, so that rounds line up.
        if column in people or not (question.optional or question.only_if_named):
            answers = people[column].to_numpy() if column in people else question.blanks(len(people))
            is_taken = question.name in {*columns, *last, *questionnaire.questions} - {column}
            columns[column if is_taken else question.name] = _as_text(question, answers)
    table = pd.DataFrame(columns | last, index=people.index)
    if IS_MEMBER in people:
        write_table(folder / "households.csv", table[~people[IS_MEMBER]])
        table = table[people[IS_MEMBER]]
    if survey.tally is not None:
        write_table(folder / "tally.csv", survey.tally)
        write_table(folder / "stand_ins.csv", table)
    write_table(folder / "responses.csv", table if survey.tally is None else table.iloc[:0])
    write_table(folder / "strata.csv", survey.strata)
    write_table(folder / "issues.csv", survey.issues)
    stored = {"questionnaire": questionnaire.file.model_dump(exclude_unset=True), "shipped": questionnaire.shipped}
    write_json(
        folder / "reading.json", {"format": FORMAT, **_statements(survey), **asdict(survey.import_summary), **stored}
    )


def _statements(survey: Survey) -> dict[str, object]:
    questionnaire = survey.questionnaire
    statements = [questionnaire.questions[column] for column in questionnaire.statements]
    found = [question for question in statements if question.column in survey.asked]
    return {
        "items": {question.name: question.wording for question in found},
        "all_items": [question.name for question in statements],
        "reversed": [question.name for question in found or statements if question.reverse],
    }


def load_processed(folder: Path) -> Survey:
    stored = read_json(folder / "reading.json")
    questionnaire, import_summary = (
        _stored_questionnaire(stored, folder),
        TypeAdapter(ImportSummary).validate_python(stored),
    )
    names = (*questionnaire.questions, *questionnaire.by_name)
    table = read_table(folder / ("stand_ins.csv" if import_summary.tally else "responses.csv"), _TEXT_FIELDS + names)
    if import_summary.of_members:
        households = read_table(folder / "households.csv", _TEXT_FIELDS + names).assign(**{IS_MEMBER: False})
        table = pd.concat([households, table.assign(**{IS_MEMBER: True})], ignore_index=True)
    table = table.rename(columns=without_apostrophes)
    for column, question in questionnaire.questions.items():
        written = column if column in table else question.name
        if written in table:
            cells = table.pop(written)
            if column in import_summary.fields and (question.is_field or not import_summary.tally):
                table[column] = _from_text(question, cells)
    for name in set(_TEXT_FIELDS) & set(table):
        table[name] = table[name].fillna("").astype("category")
    return Survey(
        questionnaire,
        table.copy(),
        read_table(folder / "strata.csv", ("stratum",)).fillna({"stratum": ""}),
        read_table(folder / "issues.csv", ("file", "column", "value")),
        import_summary,
        read_table(folder / "tally.csv", ("file", "question", "answer")) if import_summary.tally else None,
    )


def _stored_questionnaire(stored: dict[str, Any], folder: Path) -> Questionnaire:
    if "questionnaire" in stored:
        document = Document(str(folder / "reading.json"), stored["questionnaire"], {})
        return build(document.parse(QuestionnaireFile), document, stored["shipped"])
    # Tables stored without their questionnaire were read with the default one, and at most `likert` on top.
    default, items = default_questionnaire(), stored["all_items"]
    own = [] if items == default.statements else [stored["items"].get(name, name) for name in items]
    return with_reversed(with_statements(default, own), stored["reversed"])


def _as_text(question: Question, answers: Array) -> Array | pd.Categorical:
    if question.kind is Kind.NUMBER:
        return unpack_numbers(answers)
    if question.kind is Kind.SEVERAL:
        codes, patterns = pd.factorize(answers)
        return np.array([as_list(question.choices, answer) for answer in patterns.tolist()], object)[codes]
    return pd.Categorical.from_codes(np.maximum(answers, BLANK), question.choices.names)


def _from_text(question: Question, cells: pd.Series) -> Array:
    codes, found = pd.factorize(cells.fillna(""))
    texts = [without_apostrophes(text) for text in found]
    if question.kind is Kind.NUMBER:
        answers = [int(pack_numbers(float(text))) if text else BLANK for text in texts]
    elif question.kind is Kind.SEVERAL:
        answers = ListReader(replace(question.choices, written={}), {}).read(texts)
    else:
        answers = pd.Index(question.choices.names).get_indexer(texts).tolist()
    return np.array(answers, question.dtype)[codes]
