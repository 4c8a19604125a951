"""Find the table in a sheet: its header rows, its tool, and the column of each field."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from awarenet.errors import InputError
from awarenet.questionnaire.questions import QUESTIONS, SCALES
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.headers import read_header
from awarenet.reading.layout.matching import BY_SETTINGS, Matches, match
from awarenet.reading.layout.tools import Tool, column_of, recognise
from awarenet.text import key, number, tidy, words

Named = Mapping[str, Sequence[str]]
_SURELY_THE_HEADER = 5
_ANSWERS = {word for scale in SCALES.values() for word in scale.by_word}


@dataclass
class Layout:
    sheet: Sheet
    first_data: int  # position in the sheet's rows
    header_row: list[str]
    headers: list[list[str]]
    matches: Matches
    tool: Tool

    def header(self, column: int) -> str:
        return " · ".join(dict.fromkeys(tidy(text) for text in self.headers[column] if text.strip()))

    @property
    def questions(self) -> list[str]:
        return [name for name in self.matches.columns if is_question(name)]


def is_question(name: str) -> bool:
    return name in QUESTIONS or name.startswith("item")


def find_layout(sheet: Sheet, named: Named) -> Layout | str:
    """The layout, or else why this sheet holds no answers."""
    if not any(cell.strip() for row in sheet.top for cell in row):
        return "empty"
    best = _best_row(sheet, named)
    tool = recognise(sheet.top[max((best or 0) - 1, 0) : (best or 0) + 2])
    if tool.not_answers:
        return tool.not_answers
    if best is None:
        return "no question was recognised"
    first, last = _header_block(sheet.top, best, tool)
    block = [list(row) for row in sheet.top[first : last + 1]]
    if tool.spans:
        for i in range(1, len(block[0])):
            block[0][i] = block[0][i] or block[0][i - 1]
    headers = _texts(sheet, block)
    layout = Layout(sheet, last + 1, block[0], headers, match(headers, named), tool)
    if not layout.questions:
        return "no question was recognised"
    if _lists_questions(layout):
        return "a list of questions, not of respondents"
    for name, pattern in tool.fields.items():
        if (column := column_of(block[0], pattern)) is not None:
            layout.matches.add(name, [column], tool.name)
    _refuse_tick_columns(layout)
    return layout


def _texts(sheet: Sheet, rows: Sequence[Sequence[str]]) -> list[list[str]]:
    return [[*cells, sheet.wordings.get(i, "")] for i, cells in enumerate(zip(*rows, strict=True))]


def _best_row(sheet: Sheet, named: Named) -> int | None:
    """The row that names the most questions. Files with labels always start with their names."""
    best, most = None, 0.0
    for position, row in enumerate(sheet.top[:1] if sheet.wordings or sheet.labels else sheet.top):
        if not any(row):
            continue
        found = match(_texts(sheet, [row]), named)
        asked = [found.how[name] for name in found.columns if is_question(name)]
        score: float = sum(_SURELY_THE_HEADER if how == BY_SETTINGS else 1 for how in asked)
        # Other fields break a tie with a title that happens to word one question.
        score += 0.01 * len(found.columns) if score else 0
        if score > most:
            best, most = position, score
        if best is not None and most >= _SURELY_THE_HEADER and position > best:
            break
    return best


def _header_block(top: list[list[str]], best: int, tool: Tool) -> tuple[int, int]:
    def filled(row: list[str]) -> int:
        return sum(bool(cell.strip()) for cell in row)

    def continues(row: list[str]) -> bool:
        cells = [cell for cell in row if cell.strip()]
        if any(tidy(cell) in tool.second_row or cell.startswith('{"ImportId"') for cell in cells):
            return True
        if cells and all(cell.startswith("#") and cell[1:2].islower() for cell in cells):  # HXL tags
            return True
        sentences = {cell for cell in cells if len(words(cell)) >= 4 and key(cell) not in _ANSWERS}
        worded = sum(_names_a_question(cell) for cell in set(cells))
        return not _holds_answers(row) and (worded > len(cells) / 3 or len(sentences) > max(len(cells) / 2, 2))

    first = last = best
    if best:
        above = top[best - 1]
        is_title = any(re.search(r"\w: +\S", cell) and not _names_a_question(cell) for cell in above)
        if tool.second_row or (not is_title and filled(above) >= max(filled(top[best]) * 0.8, 3)):
            first -= 1
        else:
            # A sparse row is a title or the names of sections, and only fills the gaps that merging leaves.
            top[best] = [lower if lower.strip() else upper for upper, lower in zip(above, top[best], strict=True)]
    while last + 1 < len(top) and last - first < 3 and continues(top[last + 1]):
        last += 1
    return first, last


def _names_a_question(cell: str) -> bool:
    header = read_header(cell)
    return bool(header.worded or header.named or (header.number and key(cell).startswith("q")))


def _holds_answers(row: list[str]) -> bool:
    return sum(key(cell) in _ANSWERS or number(cell) is not None for cell in row if cell) > len(row) / 4


def _lists_questions(layout: Layout) -> bool:
    """A codebook or a form names questions down a column, where a table has answers."""
    rows = layout.sheet.top[layout.first_data :]
    columns = {i for name in layout.questions for i in layout.matches.columns[name]}
    listed = [sum(_names_a_question(row[i]) for row in rows) for i in columns]
    return len(columns) <= 3 and max(listed) >= min(2, len(rows)) > 0


def _refuse_tick_columns(layout: Layout) -> None:
    """One column for each choice, under a merged header, would otherwise be read as its first choice alone."""
    rows = layout.sheet.top[layout.first_data :]
    spread = [
        i
        for name in layout.questions
        for i in layout.matches.columns[name]
        if i + 1 < len(layout.headers) and not layout.header(i + 1) and any(row[i + 1].strip() for row in rows)
    ]
    if len(spread) > 1:
        cause = f"the answers to '{layout.header(spread[0])}' seem to be spread over columns without headers."
        raise InputError(layout.sheet.name, cause, "Give each question one column that holds the answer itself.")
