"""Read the columns of a survey's tables and count their values, before anything is known about the questions."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.vocabulary import DONT_KNOW, NO_ANSWER
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.footers import footer_rows
from awarenet.reading.layout.header_rows import HeaderRows, filled, header_rows, likeliest_header_row, tool_around
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.layout.sheet_layout import Layout, with_columns_matched
from awarenet.reading.layout.tools import Tool, fits
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.non_respondents import SUMMARY_LABEL
from awarenet.reading.structure.deciding import decide_tables
from awarenet.results.import_summary import Skipped
from awarenet.settings import SurveySettings
from awarenet.text import is_error, key, number, spelling, tidy

_FOOTER_ROWS = 5


@dataclass(frozen=True, eq=False)
class Column:
    """One column, pooled over all the tables that have it."""

    texts: tuple[str, ...]  # its header rows from the top down, and then its variable label
    header: str  # a text that identifies it among the columns, or else its number, as in "#7"
    cells: pd.Series  # from the first table that has it
    counts: Counter[str]  # of each value that is not blank, over all tables
    labels: dict[str, str]  # value labels, by code
    declared_missing: set[str]
    is_metadata: bool  # the collection tool added it
    table: str  # the first table that has it
    place: int  # its position in that table, from 0

    @property
    def wording(self) -> str:
        return self.texts[-1]

    @cached_property
    def answers(self) -> Counter[str]:
        """The count of each answer, under its commonest spelling. "Don't know" is an answer, and a refusal is not."""
        commonest: dict[str, str] = {}
        found: Counter[str] = Counter()
        for cell, count in self.counts.most_common():
            meaning = key(self.labels.get(cell, cell))
            if meaning in DONT_KNOW or not (meaning in NO_ANSWER or cell in self.declared_missing):
                found[commonest.setdefault(spelling(cell), cell)] += count
        return found

    @cached_property
    def numbers(self) -> dict[str, float]:
        """The value of each numeric answer. It is empty unless nearly every answer is a number."""
        given = {cell: count for cell, count in self.answers.items() if key(cell) not in DONT_KNOW}
        found = {cell: value for cell in given if (value := _number_in(cell)) is not None}
        invalid = [count for cell, count in given.items() if cell not in found]
        few_are_invalid = sum(invalid) <= 0.05 * sum(given.values())
        may_be_categories = len(found) <= 12 and max(invalid, default=0) > 1  # as in 1, 2, 3 and "4 or more"
        return found if few_are_invalid and not may_be_categories else {}


def _number_in(cell: str) -> float | None:
    """Read a number that may have a space before its last three digits, as in "12 500"."""
    if cell[-4:-3] == " ":
        cell = cell.replace(" ", "", 1)
    return number(cell)


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    rows: HeaderRows
    tool: Tool
    cells: pd.DataFrame


def read_columns(sheets: Sequence[Sheet], settings: SurveySettings) -> tuple[list[Column], list[Skipped]]:
    """Return the columns of the survey's tables, with the main table's first, and why each other sheet is left out."""
    config, issue_log, candidates = ReaderConfig.for_drafting(settings), IssueLog(), []
    for sheet in sheets:
        issue_log.skip(sheet.name, "not about these respondents")
        if layout := _layout(sheet, config):
            candidates.append(layout)
    layouts = [each for each in decide_tables(candidates, config, issue_log, is_drafting=True) if not each.is_derived]
    columns: dict[str, Column] = {}
    for layout in layouts:
        issue_log.take_back_skip(layout.sheet.name)
        for column in _columns(_table(layout)):
            name = spelling(column.header)
            earlier = columns.get(name)
            columns[name] = replace(earlier, counts=earlier.counts + column.counts) if earlier else column
    return list(columns.values()), issue_log.skipped


def _layout(sheet: Sheet, config: ReaderConfig) -> Layout | None:
    """Return None if the sheet holds no answers."""
    if len(sheet.top) < 2 or not any(map(filled, sheet.top)):
        return None
    first = likeliest_header_row(sheet)
    tool = tool_around(sheet, first)
    if tool.not_answers:
        return None
    rows = header_rows(sheet, first, tool, Matcher(default_questionnaire()), lambda _: True)
    if rows.first_data >= len(sheet.top):
        return None
    return with_columns_matched(sheet, rows, tool, config.matcher, config.named_for(sheet))


def _table(layout: Layout) -> _Table:
    """Load the table's data, without any rows of totals."""
    headed = [i for i, texts in enumerate(layout.headers) if any(map(str.strip, texts))]
    cells = layout.sheet.load(headed).iloc[layout.rows.first_data :]
    cells = cells[~footer_rows([cells[i] for i in headed])]
    first_column = cells[headed[0]]
    totals = [
        row
        for row, label in first_column.tail(_FOOTER_ROWS).items()
        if SUMMARY_LABEL.match(label) and (first_column == label).sum() == 1
    ]
    return _Table(layout.sheet, layout.rows, layout.tool, cells.drop(index=totals))


def _columns(table: _Table) -> Iterator[Column]:
    sheet, tool = table.sheet, table.tool
    texts = [_without_tags(each) for each in table.rows.texts]
    times_used = Counter(text for each in texts for text in each)
    metadata_patterns = [*tool.marks, *tool.keys, *tool.set_aside, *tool.bookkeeping]
    metadata_places = {table.rows.column_of(pattern) for pattern in tool.fields.values()}
    for i in sorted(map(int, table.cells.columns)):
        own = tuple(text for text in texts[i] if text not in tool.second_row)
        if not own:
            continue
        yield Column(
            own,
            header=next((text for text in own if times_used[text] == 1), f"#{i + 1}"),
            cells=table.cells[i],
            counts=_value_counts(table.cells[i]),
            labels=sheet.labels.get(i, {}),
            declared_missing=sheet.declared_missing.get(i, set()),
            is_metadata=i in metadata_places or any(fits(own[0], pattern) for pattern in metadata_patterns),
            table=sheet.name,
            place=i,
        )


def _without_tags(texts: Sequence[str]) -> tuple[str, ...]:
    """Drop blanks, repeats, and the tags that HXL and Qualtrics add, which say nothing about the question."""
    return tuple(dict.fromkeys(tidy(text) for text in texts if text.strip() and not text.startswith(("#", "{"))))


def _value_counts(cells: pd.Series) -> Counter[str]:
    counts: Counter[str] = Counter()
    for value, count in cells.value_counts(sort=False).items():
        cell = str(value).strip()
        if count and cell and not is_error(cell):
            counts[cell] += count
    return counts
