"""Which rows of a sheet are its header, given the one that surely is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from awarenet.questionnaire.choices import USUAL_CHOICES
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.layout.tools import Tool, column_of, recognise
from awarenet.text import key, number, tidy, words

Row = Sequence[str]
_USUAL_ANSWERS = {word for choices in USUAL_CHOICES.values() for word in choices.by_word}
_MOST_ROWS = 4


@dataclass(frozen=True)
class HeaderRows:
    texts: list[list[str]]  # each column's, from the top down, and last its label
    first_data: int  # position in the sheet's rows

    def column_of(self, pattern: str) -> int | None:
        """A tool's column. Older exports of Qualtrics have its name in their second row."""
        rows = zip(*self.texts, strict=True)
        return next(
            (i for row in islice(rows, 1 if pattern == "*" else 2) if (i := column_of(row, pattern)) is not None), None
        )


def column_texts(sheet: Sheet, rows: Sequence[Row]) -> list[list[str]]:
    return [[*cells, sheet.wordings.get(i, "")] for i, cells in enumerate(zip(*rows, strict=True))]


def filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def tool_around(sheet: Sheet, row: int) -> Tool:
    return recognise(sheet.top[max(row - 1, 0) : row + 2])


def likeliest_header_row(sheet: Sheet) -> int:
    """Where no question is known: the first row that is about as wide as the table."""
    top, widest = sheet.top, max(map(filled, sheet.top))

    def heads_the_table(row: int) -> bool:
        upper, lower = top[row], top[min(row + 1, len(top) - 1)]
        together = filled([above + below for above, below in zip(upper, lower, strict=True)])
        is_merged = together >= 0.9 * widest and has_answers_row(upper, lower, lambda _: True)
        return filled(upper) >= 0.6 * widest or (
            filled(upper) > 1 and (is_merged or bool(tool_around(sheet, row + 1).spans))
        )

    return 0 if sheet.wordings or sheet.labels else next(filter(heads_the_table, range(len(top))))


def header_rows(sheet: Sheet, best: int, tool: Tool, matcher: Matcher, may_span: Callable[[str], bool]) -> HeaderRows:
    """`may_span` says whether a header can be merged over a column for each of its answers."""
    top, block = sheet.top, [list(sheet.top[best])]
    if best:
        above = top[best - 1]
        is_title = any(re.search(r"\w: +\S", cell) and not matcher.names_a_question(cell) for cell in above)
        is_dense = not is_title and filled(above) >= max(filled(top[best]) * 0.8, 3)
        if tool.second_row or is_dense or has_answers_row(above, top[best], may_span):
            block.insert(0, list(above))
        else:
            # A sparse row is a title or the names of sections, and only fills the gaps that merging leaves.
            block[0] = [lower if lower.strip() else upper for upper, lower in zip(above, top[best], strict=True)]
    after = best + 1
    while after < len(top) and len(block) < _MOST_ROWS:
        is_answers_row = len(block) == 1 and has_answers_row(
            block[0], top[after], lambda text: bool(tool.spans) or may_span(text)
        )
        if not (is_answers_row or _continues(top[after], block, top[after + 1 :], tool, matcher)):
            break
        block.append(list(top[after]))
        after += 1
    spanning = len(block) > 1 and has_answers_row(block[0], block[1], may_span)
    for i in range(1, len(block[0])):
        if not block[0][i] and (tool.spans or (spanning and block[1][i] and may_span(block[0][i - 1]))):
            block[0][i] = block[0][i - 1]
    return HeaderRows(column_texts(sheet, block), after)


def has_answers_row(upper: Row, lower: Row, may_span: Callable[[str], bool]) -> bool:
    """Whether `lower` holds only the answers under merged headers, and otherwise at most repeats `upper`."""
    gaps = {i for i in range(1, len(upper)) if not upper[i].strip() and lower[i].strip()}
    starts = {i - 1 for i in gaps} - gaps
    are_words = all(lower[i].strip() and number(lower[i]) is None for i in gaps | starts)
    plain = [i for i in range(len(upper)) if i not in gaps | starts]
    nothing_else = all(lower[i].strip() in ("", upper[i].strip()) for i in plain)
    return bool(starts) and are_words and nothing_else and all(upper[i].strip() and may_span(upper[i]) for i in starts)


def _continues(row: Row, header: Sequence[Row], below: Sequence[Row], tool: Tool, matcher: Matcher) -> bool:
    cells = [cell for cell in row if cell.strip()]
    if any(tidy(cell) in tool.second_row or cell.startswith('{"ImportId"') for cell in cells):
        return True
    if cells and all(cell.startswith("#") and cell[1:2].islower() for cell in cells):  # HXL tags
        return True

    def is_answer(cell: str) -> bool:
        return key(cell) in _USUAL_ANSWERS or key(cell) in matcher.answer_words

    if sum(is_answer(cell) or number(cell) is not None for cell in cells) > len(row) / 4:
        return False
    if sum(map(matcher.names_a_question, set(cells))) > len(cells) / 3:
        return True
    # A wording stands once in its column. A long answer is given again further down.
    unique = {cell for i, cell in enumerate(row) if not any(other[i] == cell for other in below if other != row)}
    sentences = {cell for cell in unique if len(words(cell)) >= 4 and not is_answer(cell)}
    if len(sentences) > max(len(cells) / 2, 2):
        return True
    # In any language and however short, text that differs under each of Q1, Q2 and so on, above codes, is wording.
    numbered = [i for i, cell in enumerate(header[-1]) if matcher.reader.read(cell).number]
    worded = {row[i] for i in numbered if row[i] in unique and any(map(str.isalpha, row[i])) and not is_answer(row[i])}
    is_coded = all(
        sum(is_answer(o[i]) or number(o[i]) is not None or not o[i].strip() for o in below) > len(below) / 2
        for i in numbered
    )
    return len(header) == 1 and bool(below) and is_coded and len(worded) > max(len(numbered) / 2, 1)
