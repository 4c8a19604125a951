"""Set aside the rows of a table that are not respondents: totals, notes, repeated headers and broken lines."""

import re

import numpy as np

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural
from awarenet.questionnaire.vocabulary import BLANK, UNREADABLE
from awarenet.reading.files.sheet import where
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.footers import footer_rows
from awarenet.reading.table import Table
from awarenet.text import key, number

SUMMARY_LABEL = re.compile(
    r"\W*((grand|sub|overall)\W*)?(totals?|totaux|totais|mean|average|avg|moyenne|median|count|percent(age)?)(\W|$)"
    r"|.*\s(sub)?(total|average)\s*$",
    re.IGNORECASE,
)
# These may also be a village, a name or an answer, so they need other evidence.
_MAYBE_SUMMARY = re.compile(
    r"\W*(sum|somme|soma|m[eé]dia|mode|min(imum)?|max(imum)?|n|sd|st(d|andard)\W*(dev\w*)?|variance|range|%"
    r"|freq\w*.*|(no\W+of |number of )?(blanks?|missing|valid))\W*$",
    re.IGNORECASE,
)
_EDGE = 5  # Notes and unlabelled totals are looked for in this many rows at the end of a table.
_MANY_VALUES = 5000
NOT_A_RESPONDENT = "not a respondent"


def without_non_respondents(table: Table, issue_log: IssueLog) -> Table:
    if not table.answers:
        return table
    zeros = np.zeros(len(table.rows), int)
    invalid = sum((answers == UNREADABLE for answers in table.answers.values()), zeros)
    given = sum((answers != BLANK for answers in table.answers.values()), zeros)
    table = table.setting_aside(_repeated_headers(table, invalid), f"{NOT_A_RESPONDENT}: a repeated header")
    table = table.setting_aside(_summaries(table, invalid), f"{NOT_A_RESPONDENT}: a total or an average")
    footer = footer_rows([*table.margin, *table.raw.values()], has_answer=given > invalid)
    table = table.setting_aside(footer, f"{NOT_A_RESPONDENT}: a note, units or totals")
    edge = np.zeros(len(table.rows), bool)
    edge[:2] = edge[-_EDGE:] = True
    notes = edge & (invalid >= 3) & (invalid >= 0.8 * given)
    detached = np.logical_or.accumulate(edge & (np.diff(table.rows, prepend=table.rows[0]) > 1) & (given < 2))
    for position in np.flatnonzero(edge & (given == 1) & (detached | (invalid == 1))).tolist():
        notes[position] |= _is_remark(table, position)
    notes |= _unlabelled_footer(table)
    if notes.mean() < 0.5:
        table = table.setting_aside(notes, f"{NOT_A_RESPONDENT}: a note, units or totals")
    return _without_broken_lines(table, invalid, issue_log)


def _unlabelled_footer(table: Table) -> Array:
    """The last rows, if they lack the id that all other rows have, and have no answers on nets either."""
    nets = [table.answers[name] >= 0 for name in ("has_net", "had_net") if name in table.answers]
    if "id" not in table.raw or not nets or len(table.rows) > _MANY_VALUES:
        return np.zeros(len(table.rows), bool)
    has_id = where(table.raw["id"], str.strip)
    footer = np.flip(np.logical_and.accumulate(np.flip(~has_id & ~np.any(nets, axis=0))))
    return footer & has_id[~footer].all()


def _is_remark(table: Table, position: int) -> bool:
    """Whether the row holds only a text in the margin. In a table of one or two columns, it needs several words.

    A text that other rows have too is an answer.
    """
    filled = [text for column in table.raw.values() if (text := column.iloc[position].strip())]
    in_margin = any(column.iloc[position].strip() for column in table.margin)
    alone = len(table.raw) > 2 or len(filled[0].split()) > 3
    recurs = any(
        (column == column.iloc[position]).sum() > 1 for column in table.margin if column.iloc[position].strip()
    )
    return len(filled) == 1 and in_margin and alone and number(filled[0]) is None and not recurs


def _summaries(table: Table, invalid: Array) -> Array:
    answering = {i for name in table.answers for i in table.layout.matches.columns[name]}
    others = [column for column in table.margin if column.name not in answering]
    labelled = [(column, True) for column in [*others, *(table.raw[n] for n in ("id", "site") if n in table.raw)]]
    labelled += [(table.raw[name], answers == UNREADABLE) for name, answers in table.answers.items()]

    def labels(pattern: re.Pattern[str]) -> Array:
        found = np.zeros(len(table.rows), bool)
        for column, could_be in labelled:
            if len(column.cat.categories) < _MANY_VALUES:
                found |= where(column, lambda cell: pattern.match(cell[:60])) & could_be
            else:
                found[-_EDGE:] |= [bool(pattern.match(cell[:60])) for cell in column.iloc[-_EDGE:]]
        return found

    sure, maybe = labels(SUMMARY_LABEL), labels(_MAYBE_SUMMARY)
    sure &= (invalid > 0) | (sure.mean() < 0.3)  # A label in many valid rows is a name, such as Mount Total.
    if sure.any():  # The label may be an answer, such as "Below average". A true summary has no answer in words.
        worded = [
            (a >= 0) & where(table.raw[name], lambda cell: number(cell) is None) for name, a in table.answers.items()
        ]
        sure &= (invalid > 0) | ~np.any(worded, axis=0)
    sure |= maybe & (invalid > 2)
    if "id" in table.raw:  # No respondent has an id such as Max.
        sure[-_EDGE:] |= [bool(_MAYBE_SUMMARY.match(cell[:60])) for cell in table.raw["id"].iloc[-_EDGE:]]
    if sure.any() and maybe.any():
        for _ in range(2 * _EDGE):  # A possible summary counts if it is next to a certain one.
            sure |= maybe & (np.append(False, sure[:-1]) | np.append(sure[1:], False))
    return sure


def _repeated_headers(table: Table, invalid: Array) -> Array:
    """Exports pasted below one another repeat their headers, which must then be in the same order."""
    own = {
        name: {key(text) for i in table.layout.matches.columns[name] for text in table.layout.headers[i]} - {""}
        for name in table.answers
    }
    every = {key(text) for texts in table.layout.headers for text in texts} - {""}
    every = {text for text in every if number(text) is None}
    headerlike = sum(where(table.raw[name], lambda cell: key(cell) in every) for name in own)
    repeated = (headerlike > len(own) / 2) & (invalid > len(own) / 2)
    for position in np.flatnonzero(repeated):
        if any(key(table.raw[name].iloc[position]) not in own[name] for name in own):
            place = f"{table.name}, row {table.rows[position]}"
            hint = "Save the rows from here on as a file of their own, in the same folder."
            raise InputError(place, "a second table starts here, with its columns in another order.", hint)
    return np.asarray(repeated)


def _without_broken_lines(table: Table, invalid: Array, issue_log: IssueLog) -> Table:
    """A separator too many or too few moves every later answer into the wrong column."""
    if table.layout.sheet.widths is None:
        return table
    widths = table.layout.sheet.widths[table.rows - 1]
    header = table.layout.sheet.widths[: table.layout.rows.first_data].max()
    odd = (widths != np.bincount(widths).argmax()) & (widths != header) & table.counted
    if (odd & (widths < header)).sum() > max(3, 0.05 * len(widths)):
        odd &= widths > header  # The program that wrote the file leaves out empty cells at the end of a line.
    broken = odd & (invalid > 0)
    if 0 < broken.sum() <= max(3, 0.05 * len(widths)):
        table = table.setting_aside(broken, "its cells do not line up with the headers")
        issue_log.warn(
            f"{plural(broken.sum(), 'row')} set aside, for a separator too many or too few.",
            "See issues.csv, and export the file again.",
            table.name,
            caveat=Caveat.LEFT_OUT,
        )
    problem = f"the row has more or fewer cells than the {header} headers"
    issue_log.rows(table.name, table.rows[odd & table.counted], problem, "flagged and kept")
    return table
