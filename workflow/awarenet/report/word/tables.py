"""An HTML table as a Word table, ruled as journals print them."""

from itertools import accumulate

from awarenet.report.word.runs import Element, add, write_runs

_MOST_KEPT_TOGETHER = 12  # rows, which then stand on one page
_MOST_COLUMNS_AND_INTERVALS = 6
_LONGEST_WORD, _LONGEST_LINE = 18, 42  # characters that a column may claim
# In twentieths of a point, and enough for a wide font in place of ours.
_CHARACTER, _PADDING, _INDENT = 112, 260, 200


def write_table(parent: Element, source: Element, width: int) -> Element:
    rows = source.findall(".//tr")
    _join_intervals(rows)
    widths = _column_widths(rows, width)
    table = add(parent, "w:tbl")
    properties = add(table, "w:tblPr")
    add(properties, "w:tblStyle", val="TableNormal")
    add(properties, "w:tblW", w=str(width), type="dxa")
    borders = add(properties, "w:tblBorders")
    for side, size, colour in (("top", "8", "000000"), ("bottom", "8", "000000"), ("insideH", "2", "D9DEE3")):
        add(borders, f"w:{side}", val="single", sz=size, color=colour)
    add(properties, "w:tblLayout", type="fixed")
    grid = add(table, "w:tblGrid")
    for each in widths:
        add(grid, "w:gridCol", w=str(each))
    for row in rows:
        _write_row(table, row, widths, keep_with_next=len(rows) <= _MOST_KEPT_TOGETHER and row is not rows[-1])
    return table


def _join_intervals(rows: list[Element]) -> None:
    """Print an interval beside its estimate, as in 46% (43% to 49%), if the table has room."""
    intervals = [
        [small for small in row.xpath("td[@class='n']/small") if (small.text or "")[:1] == "("] for row in rows
    ]
    if len(rows[0]) + max(map(len, intervals)) <= _MOST_COLUMNS_AND_INTERVALS:
        for small in (small for in_row in intervals for small in in_row):
            small.drop_tag()


def _write_row(table: Element, source: Element, widths: list[int], keep_with_next: bool) -> None:
    row, column, is_head = add(table, "w:tr"), 0, source.getparent().tag == "thead"
    properties = add(row, "w:trPr")
    add(properties, "w:cantSplit")
    if is_head:
        add(properties, "w:tblHeader")
    for each in source:
        span, cell = int(each.get("colspan", 1)), add(row, "w:tc")
        properties = add(cell, "w:tcPr")
        add(properties, "w:tcW", w=str(sum(widths[column : column + span])), type="dxa")
        if span > 1:
            add(properties, "w:gridSpan", val=str(span))
        paragraph = add(cell, "w:p")
        properties = add(paragraph, "w:pPr")
        add(properties, "w:pStyle", val="TableText")
        if is_head or keep_with_next or source[0].get("scope") == "rowgroup":
            add(properties, "w:keepNext")
        if "indented" in each.classes:
            add(properties, "w:ind", left=str(_INDENT))
        if "n" in each.classes:
            add(properties, "w:jc", val="right")
        write_runs(paragraph, each)
        column += span


def _column_widths(rows: list[Element], width: int) -> list[int]:
    """Each column gets room for its longest word or number. What is left goes to those with longer lines."""
    head = rows[0]
    needs, wishes = [0] * len(head), [0] * len(head)
    for row in rows:
        spans = [int(cell.get("colspan", 1)) for cell in row]
        for column, cell, span in zip(accumulate(spans, initial=0), row, spans, strict=False):
            if span > 1:
                continue
            lines = [text.strip() for text in cell.itertext()]
            is_number = "n" in cell.classes and row is not head
            unbroken = lines if is_number else [word for line in lines for word in line.split()]
            needs[column] = max([needs[column], *(min(len(part), _LONGEST_WORD) for part in unbroken)])
            wishes[column] = max(
                [wishes[column], *(min(len(line), _LONGEST_LINE) for line in lines if row is not head)]
            )
    least = [_CHARACTER * need + _PADDING for need in needs]
    spare, more = width - sum(least), [max(wish - need, 1) for wish, need in zip(wishes, needs, strict=True)]
    if spare < 0:
        return [width * each // sum(least) for each in least]
    return [each + spare * extra // sum(more) for each, extra in zip(least, more, strict=True)]
