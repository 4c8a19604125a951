"""Every column of a survey's tables, with its distinct cells, before anything is known of the questions."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES, COUNTS, DONT_KNOW, NO_ANSWER, OF_A_PERSON
from awarenet.reading.answers.sheets import SUMMARY_TAB
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.header_rows import HeaderRows, filled, header_rows, likeliest_header_row, tool_around
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.layout.tools import Tool, fits
from awarenet.reading.respondents.stray_rows import SUMMARY_LABEL
from awarenet.text import is_error, key, number, spelling, tidy

_FOOTER_ROWS = 5
_HOUSEHOLD_KEYS = set(map(key, ATTRIBUTES["household"]))


@dataclass(frozen=True, eq=False)
class Column:
    texts: tuple[str, ...]  # its header rows from the top down, and then its label
    header: str  # what names it and no other column
    cells: pd.Series  # of the first table that has it
    counts: Counter[str]  # of each cell that is not blank, in all tables
    labels: dict[str, str]
    declared_missing: set[str]
    is_the_tools: bool
    table: str
    place: int  # in that table, from 0

    @property
    def wording(self) -> str:
        return self.texts[-1]

    @cached_property
    def answers(self) -> Counter[str]:
        """Each answer under its commonest spelling. "Don't know" is one, and a refusal is not."""
        commonest: dict[str, str] = {}
        found: Counter[str] = Counter()
        for cell, count in self.counts.most_common():
            said = key(self.labels.get(cell, cell))
            if said in DONT_KNOW or not (said in NO_ANSWER or cell in self.declared_missing):
                found[commonest.setdefault(spelling(cell), cell)] += count
        return found

    @cached_property
    def numbers(self) -> dict[str, float]:
        """Empty unless nearly every answer is a number."""
        given = {cell: count for cell, count in self.answers.items() if key(cell) not in DONT_KNOW}
        found = {
            cell: value for cell in given if (value := number(cell.replace(" ", "", cell[-4:-3] == " "))) is not None
        }
        invalid = [count for cell, count in given.items() if cell not in found]
        is_numeric = sum(invalid) <= 0.05 * sum(given.values()) and (len(found) > 12 or max(invalid, default=0) < 2)
        return found if is_numeric else {}


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    rows: HeaderRows
    tool: Tool
    cells: pd.DataFrame

    @property
    def names(self) -> set[str]:
        return {key(texts[0]) for texts in self.rows.texts} - {""}


def read_columns(sheets: Sequence[Sheet]) -> tuple[list[Column], list[str]]:
    """The columns of the largest table and of those that go with it, and the names of other sheets."""
    tables = [table for sheet in sheets if (table := _table(sheet))]
    if not tables:
        return [], [sheet.name for sheet in sheets]
    main = max(
        tables,
        key=lambda table: (not table.tool.parent_keys, not SUMMARY_TAB.search(table.sheet.tab), table.cells.size),
    )
    alike = [table for table in tables if table is not main and _goes_with(table, main)]
    alike = [main, *(table for table in alike if not SUMMARY_TAB.search(table.sheet.tab))]
    columns: dict[str, Column] = {}
    for column in (column for table in alike for column in _columns(table)):
        earlier = columns.get(same := spelling(column.header))
        columns[same] = replace(earlier, counts=earlier.counts + column.counts) if earlier else column
    used = [table.sheet for table in alike]
    return list(columns.values()), [sheet.name for sheet in sheets if sheet not in used]


def _goes_with(table: _Table, main: _Table) -> bool:
    """As another part of the same table, or as its households or their members."""
    shared = table.names & main.names
    if table.tool.parent_keys or len(shared) > len(table.names) / 2 or shared & _HOUSEHOLD_KEYS:
        return True
    counts, personal = set(map(key, COUNTS)), set(map(key, OF_A_PERSON))
    return any(one.names & counts and other.names & personal for one, other in ((table, main), (main, table)))


def _table(sheet: Sheet) -> _Table | None:
    if len(sheet.top) < 2 or not any(map(filled, sheet.top)):
        return None
    first = likeliest_header_row(sheet)
    tool = tool_around(sheet, first)
    if tool.not_answers:
        return None
    rows = header_rows(sheet, first, tool, Matcher(default_questionnaire()), lambda _: True)
    headed = [i for i, texts in enumerate(rows.texts) if any(map(str.strip, texts))]
    cells = sheet.load(headed).iloc[rows.first_data :]
    last = cells.tail(_FOOTER_ROWS)
    totals = [
        row
        for row, label in last[headed[0]].items()
        if SUMMARY_LABEL.match(label) and (cells[headed[0]] == label).sum() == 1
    ]
    cells = cells.drop(index=totals)
    return _Table(sheet, rows, tool, cells) if len(cells) else None


def _columns(table: _Table) -> Iterator[Column]:
    sheet, tool = table.sheet, table.tool
    # The rows that only tag a column, as HXL and Qualtrics have them, say nothing of its question.
    texts = [tuple(dict.fromkeys(tidy(t) for t in each if t.strip() and t[0] not in "#{")) for each in table.rows.texts]
    bearers = Counter(text for each in texts for text in each)
    patterns = [*tool.marks, *tool.keys, *tool.set_aside, *tool.bookkeeping]
    fields = {table.rows.column_of(pattern) for pattern in tool.fields.values()}
    for i in sorted(table.cells):
        counts: Counter[str] = Counter()
        for cell, count in table.cells[i].value_counts(sort=False).items():
            if count and cell.strip() and not is_error(cell):
                counts[cell.strip()] += count
        if own := tuple(text for text in texts[i] if text not in tool.second_row):
            yield Column(
                own,
                header=next((text for text in own if bearers[text] == 1), f"#{i + 1}"),
                cells=table.cells[i],
                counts=counts,
                labels=sheet.labels.get(i, {}),
                declared_missing=sheet.declared_missing.get(i, set()),
                is_the_tools=i in fields or any(fits(own[0], pattern) for pattern in patterns),
                table=sheet.name,
                place=i,
            )
