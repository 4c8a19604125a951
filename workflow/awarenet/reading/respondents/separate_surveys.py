"""Notice a folder that holds more than one survey, by the surveys' own names or by the dates of the interviews."""

import json
import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, some
from awarenet.reading.files.sheet import distinct
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.attributes import dates
from awarenet.reading.roles import AREA, EVENT, KEEP, SURVEY_NAME
from awarenet.reading.table import Table
from awarenet.text import header_key, spelling

_LONGEST_PAUSE = 240  # Fieldwork seldom pauses for more days than this.
_LEAST_SHARE = 0.1  # Fewer interviews than this beyond a pause are more likely mistyped dates.
_YEAR = re.compile(r"(?<![\d-])(?:19|20)\d\d(?![-_.]?\d)")
_FOLDER_EACH = "If they are rounds, give each a folder of its own, and name the folders under `compare`."


def check_one_survey(tables: Sequence[Table], config: ReaderConfig) -> None:
    """The weights and the cluster numbers of two DHS surveys cannot be pooled as they stand."""
    selected = set(map(header_key, config.selectors.values()))
    roles = dict.fromkeys(role for table in tables for role in table.raw if role.startswith(SURVEY_NAME))
    if any(role.removeprefix(SURVEY_NAME) in selected for role in roles):
        return
    for role in roles:
        having = {table: names for table in tables if role in table.raw and (names := _values(table, role))}
        every = sorted({name for names in having.values() for name in names})
        # One survey may run on into the next year, so years differ only if they are far apart or in separate files.
        if all(name.isdigit() for name in every):
            years = list(map(int, every))
            differ = any(np.diff(years) > 1) or any(a.isdisjoint(b) for a, b in combinations(having.values(), 2))
        else:
            differ = len(every) > 1
        if differ:
            header = next(iter(having)).short_header(role)
            raise InputError(
                some(dict.fromkeys(table.name for table in having), 4),
                f"the column {header} shows more than one survey ({some(name.upper() for name in every)}). "
                "Their weights and cluster numbers cannot be pooled as they stand.",
                "Give each survey a folder of its own. If you have prepared the files for pooling, confirm it in "
                f"survey.yaml with keep: {{{header}: {json.dumps([name.upper() for name in every])}}}",
            )


def _values(table: Table, role: str) -> set[str]:
    return set(map(spelling, distinct(table.raw[role]))) - {""}


def warn_of_distant_dates(tables: Sequence[Table], issue_log: IssueLog) -> None:
    tables = [table for table in tables if len(table.kept)]
    if any(_selects_rounds(table) for table in tables):
        return
    dated = {table: days for table in tables if len(days := _days(table))}
    problem = _long_pause(dated) if dated else _years_in_names(tables)
    if problem:
        issue_log.warn(f"{problem} They were pooled as one survey.", _FOLDER_EACH, caveat=Caveat.ROUNDS)


def _selects_rounds(table: Table) -> bool:
    columns = table.layout.matches.columns
    return any(columns[role] == columns.get(EVENT) for role in columns if role.startswith((KEEP, AREA)))


def _days(table: Table) -> Array:
    """The date of each interview. Where day and month could be either way round, the shorter fieldwork is taken."""
    column = dates(table)
    if column is None:
        return np.array([], "datetime64[D]")
    texts, codes = pd.Series(column.cat.categories, dtype=object), column.cat.codes.to_numpy()[table.kept]
    year_first = texts.str.match(r"\d{4}")
    readings = []
    for dayfirst in (True, False):
        parsed = pd.to_datetime(texts.mask(year_first), format="mixed", dayfirst=dayfirst, errors="coerce")
        parsed = parsed.fillna(pd.to_datetime(texts.where(year_first), format="mixed", errors="coerce"))
        days = parsed.to_numpy("datetime64[D]")[codes]
        readings.append(days[~np.isnat(days)])
    return min(readings, key=lambda days: days.astype(float).std() if len(days) else 0)


def _long_pause(dated: dict[Table, Array]) -> str | None:
    days = np.sort(np.concatenate(list(dated.values())))
    margin = max(int(_LEAST_SHARE * min(map(len, dated.values()))), 3)
    inner = days[margin - 1 : len(days) - margin + 1]
    pauses = np.diff(inner).astype(int)
    if not len(pauses) or pauses.max() <= _LONGEST_PAUSE:
        return None
    before, after = inner[pauses.argmax()], inner[pauses.argmax() + 1]
    earlier, later = (
        some((table.name for table, own in dated.items() if is_within(own).mean() > _LEAST_SHARE), 3)
        for is_within in (lambda own: own <= before, lambda own: own >= after)
    )
    return (
        f"Some interviews were done up to {before} ({earlier}), and the others from {after} ({later}). "
        f"That is {pauses.max() / 30.4:.0f} months apart, so they may be separate rounds."
    )


def _years_in_names(tables: Sequence[Table]) -> str | None:
    """A year by itself in a name is the survey's. A whole date is more likely that of a download."""
    years = {table.name: tuple(_YEAR.findall(table.name)) for table in tables}
    if len(set(years.values())) < 2 or not all(years.values()):
        return None
    return f"The names of {some(years, 4)} have different years, so they may be separate rounds."
