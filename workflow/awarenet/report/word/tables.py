"""An HTML table as a Word table, ruled as journals print them."""

from awarenet.report.word.runs import Element, add, write_runs

_NARROWEST, _WIDEST = 7, 42  # characters that a column may claim
_INDENT = "200"  # twentieths of a point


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
    for flag in ["w:cantSplit"] + ["w:tblHeader"] * is_head:
        add(properties, flag)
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
            add(properties, "w:ind", left=_INDENT)
        if "n" in each.classes:
            add(properties, "w:jc", val="right")
        write_runs(paragraph, each)
        column += span


def _column_widths(rows: list[Element], width: int) -> list[int]:
    """In proportion to each column's longest line. A heading may wrap, so only its longest word counts."""
    head, *body = rows
    claims = [max([_NARROWEST, *map(len, cell.text_content().split())]) for cell in head]
    for row in (row for row in body if len(row) == len(head)):
        for column, cell in enumerate(row):
            claims[column] = max([claims[column], *(min(len(text.strip()), _WIDEST) for text in cell.itertext())])
    padded = [claim + 3 for claim in claims]
    return [width * claim // sum(padded) for claim in padded]
