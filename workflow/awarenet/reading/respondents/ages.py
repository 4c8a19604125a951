"""Decode each respondent's age into years or a band, and log those that fail the schema."""

import re

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import plural
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, MISSING_CODE, NO_ANSWER
from awarenet.reading.answers.labels import from_distinct
from awarenet.reading.answers.schema import invalid_values
from awarenet.reading.answers.validation import A_MISSING_CODE, SET_TO_MISSING, log_cells
from awarenet.reading.files.sheet import where
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.table import Table
from awarenet.text import key, number, tidy

_YEARS = re.compile(r"(\d{1,3})\s*(?:years?(?: old)?|yrs?|ans|anos)", re.IGNORECASE)
_MONTHS = re.compile(r"(\d{1,2})\s*(?:months?(?: old)?|mths?|mos?|mois|m[eê]s(?:es)?)", re.IGNORECASE)
_INFANT = re.compile(r"(?:<|under|less than)\s*1\s*(?:year|yr|an|ano)?", re.IGNORECASE)
_ALWAYS_CODES = (98, 99)  # Other usual codes for no answer, such as 77, may be true ages.


def checked_ages(table: Table, issue_log: IssueLog) -> pd.Series | None:
    """Each row's age as text. An invalid age is empty, and never a validation error."""
    if "age" not in table.raw:
        return None
    texts, codes = _distinct_texts(table), table.raw["age"].cat.codes.to_numpy()
    decoded = [_decoded(text) for text in texts]
    ages = from_distinct([None if age in _ALWAYS_CODES else age for age in decoded], codes)
    is_invalid = np.zeros(len(ages), bool)
    is_invalid[invalid_values({"age": ages}, {}).rows("age")] = True

    _log_missing(table, is_invalid, np.array([age in _ALWAYS_CODES for age in decoded])[codes], issue_log)
    _note_declined(table, np.array([NO_ANSWER.get(key(text)) == DECLINED for text in texts])[codes], issue_log)
    written = [age if isinstance(age, str) else f"{age:g}" for age in ages.cat.categories.tolist()]
    age_codes = ages.cat.codes.to_numpy().astype(np.int32)
    return from_distinct([*written, ""], np.where(is_invalid | (age_codes < 0), len(written), age_codes))


def _distinct_texts(table: Table) -> list[str]:
    """The distinct cells, or their value labels. An open band such as 95+, as the label of 95, is read as 95."""
    labels = {code: label for code, label in table.labels.get("age", {}).items() if label.rstrip("+ ") != code}
    return [tidy(labels.get(cell.strip(), cell)) for cell in table.raw["age"].cat.categories.tolist()]


def _log_missing(table: Table, is_invalid: Array, is_code: Array, issue_log: IssueLog) -> None:
    """An invalid age that is a usual code for no answer, such as 999, is logged as that code."""
    if is_invalid.any():
        is_code = is_code | (
            is_invalid & where(table.raw["age"], lambda cell: NO_ANSWER.get(key(cell)) == MISSING_CODE)
        )
    for rows, problem in ((is_invalid & ~is_code, "invalid age"), (is_code, A_MISSING_CODE)):
        log_cells(table, "age", np.flatnonzero(rows & table.counted), problem, SET_TO_MISSING, issue_log)


def _note_declined(table: Table, is_declined: Array, issue_log: IssueLog) -> None:
    if count := int((is_declined & table.counted).sum()):
        issue_log.note(f"{plural(count, 'age')} of “don't know” or “refused”.", "These count as missing.", table.name)


def _decoded(text: str) -> float | str | None:
    """Years, or None for no answer. Any other text stays as it is, since it may be a band."""
    if months := _MONTHS.fullmatch(text):
        return float(int(months[1]) // 12)
    if _INFANT.fullmatch(text):
        return 0.0
    with_unit = _YEARS.fullmatch(text)
    years = number(with_unit[1] if with_unit else text)
    if years is not None:
        return years
    return None if NO_ANSWER.get(key(text)) in (BLANK, DECLINED) else text
