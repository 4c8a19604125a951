"""Decode each respondent's age into years or a band, and log those that cannot be read."""

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.vocabulary import BLANK, DECLINED, MISSING_CODE, NO_ANSWER
from awarenet.reading.answers.age_texts import age_in_years, age_span, in_digits, names_a_month
from awarenet.reading.answers.labelled_codes import names_its_amount, says_no_answer, split_numbered, without_code
from awarenet.reading.answers.labels import from_distinct
from awarenet.reading.answers.schema import invalid_values
from awarenet.reading.answers.validation import A_LABELLED_CODE, A_MISSING_CODE, SET_TO_MISSING, log_cells
from awarenet.reading.files.sheet import where
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.table import Table
from awarenet.text import key, number, tidy

Age = float | str | None
_ALWAYS_CODES = (98, 99)  # Other usual codes for no answer, such as 77, may be true ages.
_FEW_UNREAD = 0.05  # A larger share of unread ages could change the conclusions.


def checked_ages(table: Table, issue_log: IssueLog) -> pd.Series | None:
    """Each row's age as text. An invalid age is empty, and never a validation error."""
    if "age" not in table.raw:
        return None
    (texts, is_labelled), codes = _distinct_texts(table), table.raw["age"].cat.codes.to_numpy()
    decoded = [_decoded(text) for text in texts]
    decoded = _without_false_bands(decoded, np.bincount(codes[table.kept], minlength=len(texts)))
    ages = from_distinct([None if age in _ALWAYS_CODES else age for age in decoded], codes)
    is_invalid = np.zeros(len(ages), bool)
    is_invalid[invalid_values({"age": ages}, {}).rows("age")] = True

    is_code = np.array([age in _ALWAYS_CODES for age in decoded])[codes]
    if is_invalid.any():
        is_code |= is_invalid & where(table.raw["age"], lambda cell: NO_ANSWER.get(key(cell)) == MISSING_CODE)
    is_reason = [labelled and says_no_answer(text) for text, labelled in zip(texts, is_labelled, strict=True)]
    is_labelled_code = is_invalid & ~is_code & np.array(is_reason, bool)[codes]
    for rows, problem in ((is_code, A_MISSING_CODE), (is_labelled_code, A_LABELLED_CODE)):
        log_cells(table, "age", np.flatnonzero(rows & table.counted), problem, SET_TO_MISSING, issue_log)
    _report_unread(table, np.flatnonzero(is_invalid & ~is_code & ~is_labelled_code & table.counted), issue_log)
    _note_declined(table, np.array([NO_ANSWER.get(key(text)) == DECLINED for text in texts])[codes], issue_log)
    written = [age if isinstance(age, str) else f"{age:g}" for age in ages.cat.categories.tolist()]
    age_codes = ages.cat.codes.to_numpy().astype(np.int32)
    return from_distinct([*written, ""], np.where(is_invalid | (age_codes < 0), len(written), age_codes))


def _distinct_texts(table: Table) -> tuple[list[str], list[bool]]:
    """The distinct cells or their value labels, and which of them have a label.

    Among plain numbers, a label such as "95+" for 95 or "under one year" for 0 leaves the number as the age.
    """
    labels, cells = table.labels.get("age", {}), [tidy(cell) for cell in table.raw["age"].cat.categories.tolist()]
    pairs = [(cell, labels[cell]) if cell in labels else split_numbered(cell) for cell in cells]
    has_plain_numbers = any(not pair and number(cell) is not None for cell, pair in zip(cells, pairs, strict=True))

    def text(code: str, label: str) -> str:
        label, value = tidy(without_code(label)), number(code)
        is_own_amount = has_plain_numbers and value is not None and names_its_amount(value, label)
        is_age = age_in_years(label) is not None
        return code if label.rstrip("+ ") == code or (is_own_amount and not is_age) else label

    return [text(*pair) if pair else cell for cell, pair in zip(cells, pairs, strict=True)], list(map(bool, pairs))


def _without_false_bands(decoded: list[Age], counts: Array) -> list[Age]:
    """The schema takes any short text with a number for a band. Among ages in years, it must be a band that we know."""
    in_years, in_words = (counts[[isinstance(age, kind) for age in decoded]].sum() for kind in (float, str))

    def is_false(text: str) -> bool:
        return not age_span(text) and (in_years > in_words or names_a_month(text))

    return ["not an age" if isinstance(age, str) and is_false(age) else age for age in decoded]


def _report_unread(table: Table, positions: Array, issue_log: IssueLog) -> None:
    log_cells(table, "age", positions, "invalid age", SET_TO_MISSING, issue_log)
    if len(positions):
        issue_log.warn(
            f"{plural(len(positions), 'age')} in '{table.header('age')}' cannot be read "
            f"({'row' if len(positions) == 1 else 'rows'} {some(table.rows[positions], 6)}).",
            "Such a row is left out of the figures on children and on age. Give its age in years in corrections.csv.",
            table.name,
            caveat=Caveat.LEFT_OUT if len(positions) > _FEW_UNREAD * len(table.kept) else None,
        )


def _note_declined(table: Table, is_declined: Array, issue_log: IssueLog) -> None:
    if count := int((is_declined & table.counted).sum()):
        issue_log.note(f"{plural(count, 'age')} of “don't know” or “refused”.", "These count as missing.", table.name)


def _decoded(text: str) -> Age:
    """Years, or None for no answer. Any other text stays as it is, since it may be a band."""
    if (years := age_in_years(text)) is not None:
        return years
    return None if NO_ANSWER.get(key(text)) in (BLANK, DECLINED) else in_digits(text)
