"""The conditions that rows had to meet in order to count, so that each denominator can state them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.answers.cells import split_code
from awarenet.reading.answers.select_all import tick_state
from awarenet.reading.files.sheet import without_unused
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.keep import tables_to_narrow
from awarenet.reading.roles import AMONG, KEEP
from awarenet.reading.table import Table
from awarenet.results.import_summary import RowFilter
from awarenet.text import key, number

_MOST_VALUES_NAMED = 3


def among_columns(question: Question, raw: Mapping[str, pd.Series]) -> dict[str, Array]:
    """The numbers in each column of the question's `among`. A column that is absent or has no number is left out."""
    found = {}
    for header in question.among:
        if (cells := raw.get(AMONG + header)) is not None:
            cells = without_unused(cells)
            values = np.array(_values(cells.cat.categories.tolist()), float)[cells.cat.codes.to_numpy()]
            if np.isfinite(values).any():
                found[header] = values
    return found


def _values(cells: Sequence[str]) -> list[float | None]:
    """An export with labels has yes and no in place of 1 and 0, or has both, as in "1. yes"."""
    states = [tick_state(split_code(cell)[1] or cell) for cell in cells]
    if all(state is not None or key(cell) in NO_ANSWER for cell, state in zip(cells, states, strict=True)):
        return [None if state is None else float(state) for state in states]
    return list(map(number, cells))


def applied_filters(tables: Sequence[Table], config: ReaderConfig) -> list[RowFilter]:
    """A condition is listed only if it was applied to every table that it concerns."""
    return [*_from_keep(tables, config), *_from_among(tables, config)]


def _from_keep(tables: Sequence[Table], config: ReaderConfig) -> Iterator[RowFilter]:
    for header, values in config.settings.keep.items():
        narrowed = tables_to_narrow(tables, KEEP + header)
        of_members = all(table.is_roster for table in narrowed)
        if narrowed and all(table in narrowed for table in tables if table.is_roster == of_members):
            yield RowFilter(f"{header} = {some(values, _MOST_VALUES_NAMED)}", of_members=of_members)


def _from_among(tables: Sequence[Table], config: ReaderConfig) -> Iterator[RowFilter]:
    for column, question in config.questions.items():
        asking = [table for table in tables if column in table.answers]
        if not question.among or not asking:
            continue
        if all(among_columns(question, table.raw).keys() == question.among.keys() for table in asking):
            ages = config.questionnaire.file.questions[question.name].ages
            yield RowFilter(f"ages {ages}" if ages else _ranges_in_words(question.among), question=column)


def _ranges_in_words(ranges: Mapping[str, tuple[float, float]]) -> str:
    return "; ".join(
        f"{header} = {low:g}" if low == high else f"{header} from {low:g} to {high:g}"
        for header, (low, high) in ranges.items()
    )
