"""Find all the rows of a sheet's header, starting from one row that is known to be part of it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from awarenet.questionnaire.choices import USUAL_CHOICES
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.layout.stacked_headers import find_stack
from awarenet.reading.layout.tools import Tool, column_of, recognise
from awarenet.text import key, number, tidy, words

Row = Sequence[str]
_USUAL_ANSWERS = {word for choices in USUAL_CHOICES.values() for word in choices.by_word}
_MOST_ROWS = 4


@dataclass(frozen=True)
class HeaderRows:
    texts: list[list[str]]  # Each column has its header cells from the top down, followed by its variable label.
    first_data: int  # This is the position of the first row of data in `Sheet.top`.

    def column_of(self, pattern: str) -> int | None:
        """Find one of a tool's columns. The second row is searched too, as older Qualtrics exports have names there."""
        rows_to_search = 1 if pattern == "*" else 2
        for row in islice(zip(*self.texts, strict=True), rows_to_search):
            if (column := column_of(row, pattern)) is not None:
                return column
        return None


def column_texts(sheet: Sheet, rows: Sequence[Row]) -> list[list[str]]:
    return [[*cells, sheet.wordings.get(i, "")] for i, cells in enumerate(zip(*rows, strict=True))]


def filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def tool_around(sheet: Sheet, row: int) -> Tool:
    return recognise(sheet.top[max(row - 1, 0) : row + 2])


def likeliest_header_row(sheet: Sheet) -> int:
    """Find the header of a sheet without known questions. It is the first row that is about as wide as the table."""
    if sheet.wordings or sheet.labels:
        return 0
    top, widest = sheet.top, max(map(filled, sheet.top))

    def heads_the_table(row: int) -> bool:
        upper, lower = top[row], top[min(row + 1, len(top) - 1)]
        if filled(upper) >= 0.6 * widest:
            return True
        # A row with merged cells is sparse, and the row under it fills the gaps.
        together = filled([above + below for above, below in zip(upper, lower, strict=True)])
        is_merged = together >= 0.9 * widest and has_answers_row(upper, lower, lambda _: True)
        return filled(upper) > 1 and (is_merged or bool(tool_around(sheet, row + 1).spans))

    return next(filter(heads_the_table, range(len(top))))


def header_rows(sheet: Sheet, best: int, tool: Tool, matcher: Matcher, may_span: Callable[[str], bool]) -> HeaderRows:
    """Extend the header upwards and downwards from the row `best`.

    `may_span` says whether a header can be merged over several columns, one for each of its answers.
    """
    found = _rows_around(sheet, best, tool, matcher, may_span)
    stack = None if tool.second_row else find_stack(sheet)
    if stack and best in stack.rows and stack.is_lost_in(found.texts, found.first_data):
        return HeaderRows([[*texts, ""] for texts in stack.texts(may_span)], max(stack.rows.stop, found.first_data))
    return found


def _rows_around(sheet: Sheet, best: int, tool: Tool, matcher: Matcher, may_span: Callable[[str], bool]) -> HeaderRows:
    top = sheet.top
    block = _with_row_above(top[best - 1], top[best], tool, matcher, may_span) if best else [list(top[best])]
    after = best + 1
    while after < len(top) and len(block) < _MOST_ROWS:
        is_answers_row = len(block) == 1 and has_answers_row(
            block[0], top[after], lambda text: bool(tool.spans) or may_span(text)
        )
        if not (is_answers_row or _continues(top[after], block, top[after + 1 :], tool, matcher)):
            break
        block.append(list(top[after]))
        after += 1
    block[0] = _unmerged_top_row(block, tool, may_span)
    return HeaderRows(column_texts(sheet, block), after)


def _with_row_above(
    above: Row, row: Row, tool: Tool, matcher: Matcher, may_span: Callable[[str], bool]
) -> list[list[str]]:
    """Return both rows if the upper one is a header row too, or else a single row."""
    is_title = any(re.search(r"\w: +\S", cell) and not matcher.names_a_question(cell) for cell in above)
    is_dense = not is_title and filled(above) >= max(filled(row) * 0.8, 3)
    if tool.second_row or is_dense or has_answers_row(above, row, may_span):
        return [list(above), list(row)]
    # A sparse row holds a title or the names of sections. It only fills the gaps that merged cells leave below it.
    return [[lower if lower.strip() else upper for upper, lower in zip(above, row, strict=True)]]


def _unmerged_top_row(block: Sequence[Row], tool: Tool, may_span: Callable[[str], bool]) -> list[str]:
    """Copy each merged header into the blank cells that it covers to its right."""
    row = list(block[0])
    has_answers_below = len(block) > 1 and has_answers_row(row, block[1], may_span)
    for i in range(1, len(row)):
        if not row[i] and (tool.spans or (has_answers_below and block[1][i] and may_span(row[i - 1]))):
            row[i] = row[i - 1]
    return row


def has_answers_row(upper: Row, lower: Row, may_span: Callable[[str], bool]) -> bool:
    """Whether `lower` names the answers under the merged headers of `upper`, and elsewhere is blank or repeats it."""
    gaps = {i for i in range(1, len(upper)) if not upper[i].strip() and lower[i].strip()}
    starts = {i - 1 for i in gaps} - gaps
    if not starts:
        return False
    merged = gaps | starts
    are_words = all(lower[i].strip() and number(lower[i]) is None for i in merged)
    adds_nothing_else = all(lower[i].strip() in ("", upper[i].strip()) for i in range(len(upper)) if i not in merged)
    return are_words and adds_nothing_else and all(upper[i].strip() and may_span(upper[i]) for i in starts)


def _continues(row: Row, header: Sequence[Row], below: Sequence[Row], tool: Tool, matcher: Matcher) -> bool:
    """Whether the row under the header is another header row, and not the first row of data."""
    cells = [cell for cell in row if cell.strip()]
    if _is_metadata_row(cells, tool):
        return True
    if sum(_is_answer_or_number(cell, matcher) for cell in cells) > len(row) / 4:
        return False
    if sum(map(matcher.names_a_question, set(cells))) > len(cells) / 3:
        return True
    wordings = _possible_wordings(row, below, matcher)
    sentences = [cell for cell in wordings if len(words(cell)) >= 4]
    if len(sentences) > max(len(cells) / 2, 2):
        return True
    return len(header) == 1 and _words_numbered_columns(row, header[0], below, wordings, matcher)


def _is_metadata_row(cells: Row, tool: Tool) -> bool:
    """Whether these filled cells are a tool's second header row, Qualtrics' import ids, or HXL tags."""
    if any(tidy(cell) in tool.second_row or cell.startswith('{"ImportId"') for cell in cells):
        return True
    return bool(cells) and all(cell.startswith("#") and cell[1:2].islower() for cell in cells)


def _is_answer(cell: str, matcher: Matcher) -> bool:
    return key(cell) in _USUAL_ANSWERS or key(cell) in matcher.answer_words


def _is_answer_or_number(cell: str, matcher: Matcher) -> bool:
    return _is_answer(cell, matcher) or number(cell) is not None


def _possible_wordings(row: Row, below: Sequence[Row], matcher: Matcher) -> set[str]:
    """A question's wording appears only once in its column, whereas a long answer is repeated further down."""
    other_rows = [other for other in below if other != row]
    unique = {cell for i, cell in enumerate(row) if all(other[i] != cell for other in other_rows)}
    return {cell for cell in unique if not _is_answer(cell, matcher)}


def _words_numbered_columns(row: Row, header: Row, below: Sequence[Row], wordings: set[str], matcher: Matcher) -> bool:
    """Whether the row has a different text under each of Q1, Q2 and so on, with codes below it.

    Such texts are the questions' wordings, however short they are and whatever their language.
    """
    numbered = [i for i, cell in enumerate(header) if matcher.reader.read(cell).number]
    texts = {row[i] for i in numbered if row[i] in wordings and any(map(str.isalpha, row[i]))}
    if not below or len(texts) <= max(len(numbered) / 2, 1):
        return False
    return all(_is_mostly_coded([other[i] for other in below], matcher) for i in numbered)


def _is_mostly_coded(column: Sequence[str], matcher: Matcher) -> bool:
    return sum(_is_answer_or_number(cell, matcher) or not cell.strip() for cell in column) > len(column) / 2
