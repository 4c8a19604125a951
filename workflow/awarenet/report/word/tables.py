"""An HTML table as a Word table, ruled as journals print them."""

from awarenet.report.word.runs import Element, add, write_runs

_LONGEST_WORD, _LONGEST_LINE = 14, 42  # characters that a column may claim
# In twentieths of a point, and enough for a wide font in place of ours.
_CHARACTER, _PADDING, _INDENT = 112, 260, 200


def write_table(parent: Element, source: Element, width: int) -> Element:
    rows = source.findall(".//tr")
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
        _write_row(table, row, widths)
    return table


def _write_row(table: Element, source: Element, widths: list[int]) -> None:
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
        if is_head:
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
    for row in (row for row in rows if len(row) == len(head)):
        for column, cell in enumerate(row):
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
