"""The pandera schema of a survey, built from its questionnaire. It alone decides which values are valid.

The schema sees labelled answers: a recognised cell is its answer's label or number, a non-answer is missing, and any
other cell keeps its own text. Nothing is coerced, since coercion would pass 2.7 as 2, and a cell that is not a number
would hide those that are out of range.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaError, SchemaErrorReason, SchemaErrors

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.questionnaire.questions import Kind, Question
from awarenet.questionnaire.vocabulary import MISSING_CODE, NO_ANSWER
from awarenet.reading.answers.age_texts import age_span
from awarenet.reading.answers.labels import by_category, split_list
from awarenet.reading.answers.skip_logic import SkipLogic, skip_condition
from awarenet.tables import without_apostrophes
from awarenet.text import is_error, number

USUAL_CODES = [float(code) for code, status in NO_ANSWER.items() if status == MISSING_CODE]
# Some versions of pandera replace a check that has the name of a built-in one, such as "in_range".
IN_RANGE = "within_limits"
OLDEST_AGE = 120
_AGE_BAND = re.compile(r"\D{0,12}\d{1,2}\s*(?:[-–+]|to|à|a)?\s*\d{0,3}\D{0,16}")
# pandera writes each failure case into a message, which is slow for millions. A check's output still marks them all.
_CASES_IN_MESSAGE = 1000


def survey_schema(questions: Mapping[str, Question]) -> pa.DataFrameSchema:
    """No column is required, so that each can be validated as soon as the reader has it."""
    columns = {
        "age": pa.Column(checks=_age_in_years_or_band(), nullable=True, required=False),
        "weight": pa.Column(checks=[is_number(), in_range(0, np.inf)], nullable=False, required=False),
        "stratum": pa.Column(nullable=False, required=False),
        "cluster": pa.Column(nullable=False, required=False),
        **{column: answer_column(question) for column, question in questions.items()},
    }
    skip_logic = [
        _follows_skip_logic(question, questions)
        for question in questions.values()
        if any(rule.filter_question in questions for rule in question.skip_rules)
    ]
    return pa.DataFrameSchema(columns, checks=skip_logic)


def answer_column(question: Question) -> pa.Column:
    if question.kind is Kind.NUMBER:
        checks = [is_number(), in_range(*question.limits)]
        if question.is_field:
            # These count people, nets or whole years. One household of 88 would outweigh twenty others.
            checks += [is_whole(), _is_no_missing_code()]
    elif question.kind is Kind.SEVERAL:
        checks = [_each_part_isin(question)]
    else:
        labels = question.choices.names
        checks = [one_of(labels, f"The answer must be one of: {some(labels)}.")]
    return pa.Column(checks=checks, nullable=True, required=False)


def one_of(labels: Sequence[str], rule: str) -> pa.Check:
    return pa.Check.isin(labels, description=rule, n_failure_cases=_CASES_IN_MESSAGE)


def is_number() -> pa.Check:
    return _number_check("is_number", np.isfinite, "The value must be a number.")


# The next checks pass a cell that is not a number, which `is_number` reports.
def in_range(low: float, high: float) -> pa.Check:
    limits = f"at least {low:g}" if high == np.inf else f"from {low:g} to {high:g}"
    return _number_check(IN_RANGE, lambda x: ~((x < low) | (x > high)), f"The value must be {limits}.")


def is_whole() -> pa.Check:
    return _number_check("is_whole", lambda x: ~(x > np.floor(x)), "The value must be a whole number.")


def _is_no_missing_code() -> pa.Check:
    rule = "The value must not be a usual code for no answer."
    return _number_check("is_no_missing_code", lambda x: ~np.isin(x, USUAL_CODES), rule)


def _number_check(name: str, passes: Callable[[Array], Array], rule: str) -> pa.Check:
    def check(cells: pd.Series) -> pd.Series:
        if isinstance(cells.dtype, pd.CategoricalDtype):
            return pd.Series(passes(_as_numbers(cells.cat.categories))[cells.cat.codes.to_numpy()], cells.index)
        return pd.Series(passes(_as_numbers(cells)), cells.index)

    return pa.Check(check, name=name, description=rule, n_failure_cases=_CASES_IN_MESSAGE)


def _as_numbers(cells: pd.Series | pd.Index) -> Array:
    return np.asarray(pd.to_numeric(cells.to_numpy(), errors="coerce"), float)


def _each_part_isin(question: Question) -> pa.Check:
    choices, labels = question.choices, set(question.choices.names)
    rule = f"Each part of the answer must be one of: {some(choices.names)}."
    return _category_check("each_part_isin", lambda text: labels.issuperset(split_list(choices, text)), rule)


def _age_in_years_or_band() -> pa.Check:
    def passes(age: float | str) -> bool:
        text = without_apostrophes(str(age))  # responses.csv has one before a band such as "-5 ans".
        years = number(text)
        if years is None:
            return bool(_AGE_BAND.fullmatch(text) or age_span(text)) and not is_error(text)
        return 0 <= years <= OLDEST_AGE

    return _category_check("is_age", passes, f"An age must be from 0 to {OLDEST_AGE}, or a band such as 15-24.")


def _category_check(name: str, passes: Callable[[Any], bool], rule: str) -> pa.Check:
    """A check that looks once at each distinct value of a categorical column."""

    def check(cells: pd.Series) -> pd.Series:
        return pd.Series(by_category(cells, passes, True), cells.index)

    return pa.Check(check, name=name, description=rule, n_failure_cases=_CASES_IN_MESSAGE)


def _follows_skip_logic(question: Question, questions: Mapping[str, Question]) -> pa.Check:
    """A check across columns. Its title is the column that should have been empty."""

    def check(table: pd.DataFrame) -> pd.Series | bool:
        if question.column not in table:
            return True
        return table[question.column].isna() | ~SkipLogic(questions, table).should_skip(question.column)

    return pa.Check(
        check,
        name="follows_skip_logic",
        title=question.column,
        description=f"By the skip logic, {question.name} is not asked if {skip_condition(question, questions)}.",
        ignore_na=False,
        n_failure_cases=_CASES_IN_MESSAGE,
    )


@dataclass(frozen=True)
class FailureCases:
    """The rows of a table that failed each check, by column and then by the check's name."""

    by_column: Mapping[str, Mapping[str, Array]]

    def rows(self, column: str, check: str | None = None) -> Array:
        """The positions, in order, that failed this check of the column, or any of its checks."""
        failed = [rows for name, rows in self.by_column.get(column, {}).items() if check in (None, name)]
        return np.unique(np.concatenate(failed)) if failed else np.arange(0)


def invalid_values(columns: Mapping[str, pd.Series], questions: Mapping[str, Question]) -> FailureCases:
    """Validate each of these columns by itself. Their index must count the rows from 0."""
    schema = survey_schema(questions)
    schema.checks = []
    return _failure_cases(schema, pd.DataFrame(columns, copy=False))


def skip_violations(table: pd.DataFrame, questions: Mapping[str, Question]) -> FailureCases:
    """Run the checks across columns. They come last, since a correction may change a filter question's answer."""
    return _failure_cases(pa.DataFrameSchema(checks=survey_schema(questions).checks), table)


def _failure_cases(schema: pa.DataFrameSchema, table: pd.DataFrame) -> FailureCases:
    by_column: dict[str, dict[str, Array]] = {}
    try:
        schema.validate(table, lazy=True, inplace=True)
    except SchemaErrors as errors:
        for error in errors.schema_errors:
            column, check, rows = _failure_of(error)
            by_column.setdefault(column, {})[check] = rows
    return FailureCases(by_column)


def _failure_of(error: SchemaError) -> tuple[str, str, Array]:
    if error.reason_code is SchemaErrorReason.SERIES_CONTAINS_NULLS:
        return error.schema.name, "not_nullable", error.failure_cases["index"].to_numpy()
    if error.reason_code is not SchemaErrorReason.DATAFRAME_CHECK:
        raise error  # A check could not run, which is a fault in awarenet and not in the survey.
    passed = error.check_output
    return error.check.title or error.schema.name, error.check.name, passed.index[~passed.to_numpy(bool)].to_numpy()
