"""The header of a typed sheet in which rows of sections and topics stand above the names of the items."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from awarenet.questionnaire.choices import USUAL_CHOICES
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.files.sheet import Sheet
from awarenet.text import header_key, key, number, tidy

Row = Sequence[str]
# Single letters are left out, because items may be called a, b, c and d.
_ANSWERS = {word for each in (NO_ANSWER, *(c.by_word for c in USUAL_CHOICES.values())) for word in each if word[1:]}
_TITLE = re.compile(r"\w: +\S")
_MOST_ROWS, _LAST_START, _LEAST_ROWS_BELOW = 4, 12, 3


@dataclass(frozen=True)
class Stack:
    """`paths` has each column's headings from the top down, and ends with the column's own name."""

    rows: range
    paths: list[list[str]]

    def is_lost_in(self, texts: Sequence[Row], first_data: int) -> bool:
        """Whether another reading of the header leaves a row of it to the data, or cannot tell its columns apart."""
        named = [(tuple(path), tuple(own)) for path, own in zip(self.paths, texts, strict=True) if path]
        are_merged = len({own for _, own in named}) < len({path for path, _ in named})
        return first_data < self.rows.stop or are_merged or not all(any(own) for _, own in named)

    def texts(self, may_span: Callable[[str], bool]) -> list[list[str]]:
        """Two texts for each column. A name that recurs is followed by the same name with its headings before it."""
        uses = Counter(header_key(path[-1]) for path in self.paths if path)
        recurs = [bool(path) and uses[header_key(path[-1])] > 1 for path in self.paths]

        def is_a_choice(path: Row) -> bool:
            """The choices of a select-all question mostly have names of their own, unlike P1, P2 and P3."""
            siblings = [recurs[i] for i, other in enumerate(self.paths) if other[:-1] == path[:-1]]
            return len(path) > 1 and len(siblings) > 2 * sum(siblings) and len(siblings) > 1 and may_span(path[-2])

        def of_column(path: list[str], is_shared: bool) -> list[str]:
            if is_a_choice(path):
                return path[-2:]
            return [path[-1] if path else "", " - ".join(path) if is_shared and len(path) > 1 else ""]

        return list(map(of_column, self.paths, recurs))


def find_stack(sheet: Sheet) -> Stack | None:
    """Find rows above the data of which the upper ones are merged over the columns that the last one names."""
    if sheet.wordings or sheet.labels:
        return None
    top = [[tidy(cell) for cell in row] for row in sheet.top]
    start = next((i for i, row in enumerate(top[:_LAST_START]) if any(row) and not _is_title(row)), len(top))
    stop = start + 1
    for lower in top[stop : start + _MOST_ROWS]:  # A heading that is merged downwards fills each of its rows.
        lower[:] = ["" if cell == heading else cell for cell, heading in zip(lower, top[start], strict=True)]
    for row in range(start + 1, min(start + _MOST_ROWS, len(top) - _LEAST_ROWS_BELOW)):
        if not _holds_names(top[row], top[start:row], top[row + 1 :]):
            break
        if _newly_named(top[row], top[start:row], top[row + 1 :]) > 1:
            stop = row + 1
    return Stack(range(start, stop), _paths(top[start:stop])) if stop > start + 1 else None


def _is_title(row: Row) -> bool:
    cells = [cell for cell in row if cell]
    return (len(cells) == 1 and any(row[:2])) or (bool(row[0]) and all(map(_TITLE.search, cells)))


def _newly_named(row: Row, above: Sequence[Row], below: Sequence[Row]) -> int:
    """How many columns of data have their first text in this row."""
    unnamed = (i for i, cell in enumerate(row) if cell and not any(upper[i] for upper in above))
    return sum(any(lower[i] for lower in below) for i in unnamed)


def _holds_names(row: Row, above: Sequence[Row], below: Sequence[Row]) -> bool:
    """A name is no usual answer, and does not come again further down its column."""
    numbers = {i: value for i, cell in enumerate(row) if (value := number(cell)) is not None}
    if numbers and not _count_under_headings(numbers, above):
        return False
    texts = {i: cell for i, cell in enumerate(row) if cell and i not in numbers}
    others = [lower for lower in below if lower != row]
    like_data = sum(key(cell) in _ANSWERS or any(lower[i] == cell for lower in others) for i, cell in texts.items())
    return any(row) and like_data <= len(texts) / 4


def _count_under_headings(numbers: dict[int, float], above: Sequence[Row]) -> bool:
    """Whether the numbers run 1, 2, 3 and so on, start again only under a new heading, and never stand alone."""

    def follows(i: int, value: float) -> bool:
        starts = value == 1 and any(upper[i] for upper in above) and numbers.get(i + 1) == 2
        return starts or value - 1 in (numbers.get(i - 1), numbers.get(i - 2))

    return len(numbers) > 3 and all(follows(i, value) for i, value in numbers.items())


def _paths(rows: Sequence[Row]) -> list[list[str]]:
    """A heading covers the columns to its right, until a new one starts in its own row or in a row above."""
    paths, current = [], [""] * len(rows)
    for cells in zip(*rows, strict=True):
        first = next((level for level, cell in enumerate(cells) if cell), None)
        if first is not None:
            current[first:] = cells[first:]
        paths.append([] if first is None else list(dict.fromkeys(filter(None, current))))
    return paths
