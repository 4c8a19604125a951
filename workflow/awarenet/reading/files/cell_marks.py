"""What a workbook says of its cells beyond their values: where they lie, which are errors, and which rows are hidden.

The library that reads the values reports none of this, and it fills all the space between a table and a stray cell.
So each sheet is looked over first, and long gaps are closed in the copy that the library is given.
"""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from xlsxwriter.utility import xl_rowcol_to_cell

MAX_SPARSE_CELLS = 2_000_000  # cells that a sheet may span, however few of them are filled
_LONGEST_GAP = 20
_XLSX_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^>]*?\br=["'])([A-Z]{1,3})(\d+)(["'][^>]*(?<!/)>)""")
_XLSX_ERROR = re.compile(
    rb"""<(?:\w+:)?c\s(?=[^>]*\bt=["']e["'])[^>]*?\br=["']([A-Z]{1,3})(\d+)[^>]*>.*?v>(#[^<]*)<""", re.DOTALL
)
_XLSX_HIDDEN = re.compile(rb"""<(?:\w+:)?row\s(?=[^>]*\bhidden=["'](?:1|true))[^>]*?\br=["'](\d+)""")
_ODS_TABLE = re.compile(rb'(<table:table\s[^>]*?table:name="([^"]*)"[^>]*>)(.*?)(?=</table:table>)', re.DOTALL)
_ODS_ROW = re.compile(rb"<table:table-row\b([^>]*?)(?:/>|>(.*?)</table:table-row>)", re.DOTALL)
_ODS_CELL = re.compile(rb"<table:((?:covered-)?table-cell)\b([^>]*?)(?:/>|>(.*?)</table:\1>)", re.DOTALL)
_ODS_REPEAT = re.compile(rb'(?<=-repeated=")\d+')


@dataclass
class Marks:
    """Rows and columns count from 1, as the spreadsheet shows them."""

    rows: set[int] = field(default_factory=set)  # that hold something
    columns: set[int] = field(default_factory=set)
    written: int = 0  # cells that the file spells out
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    # Where gaps were closed, the number that each row and column has in the copy.
    row_in_copy: dict[int, int] | None = None
    column_in_copy: dict[int, int] | None = None

    @property
    def extent(self) -> tuple[int, int]:
        rows, columns = self.row_in_copy, self.column_in_copy
        return max(rows.values() if rows else self.rows, default=0), max(
            columns.values() if columns else self.columns, default=0
        )

    @property
    def is_mostly_space(self) -> bool:
        rows, columns = self.extent
        return rows * columns > max(MAX_SPARSE_CELLS, 10 * self.written)


def scan_zipped_workbook(archive: zipfile.ZipFile, content: bytes) -> tuple[bytes, dict[str, Marks]]:
    """The workbook to read, and the marks of each sheet by its name."""
    marks: dict[str, Marks] = {}
    changed: dict[str, bytes] = {}
    if "content.xml" in archive.namelist():
        xml = archive.read("content.xml")
        closed = _ODS_TABLE.sub(lambda table: table[1] + _look_over_ods(table, marks), xml)
        changed = {"content.xml": closed} if closed != xml else {}
    for name, member in _xlsx_sheets(archive):
        marks[name] = found = _xlsx_marks(xml := archive.read(member))
        if found.is_mostly_space:
            found.row_in_copy, found.column_in_copy = _without_gaps(found.rows), _without_gaps(found.columns)
            changed[member] = _renumbered(xml, found.row_in_copy, found.column_in_copy)
    if not changed:
        return content, marks
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for member in archive.namelist():
            target.writestr(member, changed.get(member) or archive.read(member))
    return copy.getvalue(), marks


def scan_xls(content: bytes) -> dict[str, Marks]:
    """The old format is too small to need its gaps closed. A damaged file is left for the value reader to refuse."""
    import xlrd  # late, because few surveys need it

    marks = {}
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError, IndexError, ValueError, struct.error):
        return {}
    for sheet in book.sheets():
        cells = ((row, column, cell) for row in range(sheet.nrows) for column, cell in enumerate(sheet.row(row)))
        errors = {
            (r + 1, c + 1): xlrd.error_text_from_code[cell.value]
            for r, c, cell in cells
            if cell.ctype == xlrd.XL_CELL_ERROR
        }
        marks[sheet.name] = Marks(
            errors=errors, hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        )
    return marks


def _without_gaps(numbers: Iterable[int]) -> dict[int, int]:
    places, last, place = {}, 0, 0
    for number in sorted(numbers):
        place += min(number - last, _LONGEST_GAP)
        places[number], last = place, number
    return places


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name and its file."""
    members = {member.lower(): member for member in archive.namelist()}
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members.keys():
        return
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))) for link in links}
    for sheet in ElementTree.fromstring(archive.read(members["xl/workbook.xml"])).iterfind(".//{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        if member := members.get(targets.get(link, "").lower().lstrip("/").replace("xl/xl/", "xl/")):
            yield sheet.get("name", ""), member


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _xlsx_marks(xml: bytes) -> Marks:
    marks, letters, rows = Marks(), set(), set()
    for cell in _XLSX_CELL.finditer(xml):
        letters.add(cell[2])
        rows.add(cell[3])
        marks.written += 1
    marks.rows, marks.columns = set(map(int, rows)), set(map(_column_number, letters))
    if re.search(rb"""t=["']e["']""", xml):
        marks.errors = {(int(row), _column_number(at)): text.decode() for at, row, text in _XLSX_ERROR.findall(xml)}
    if b"hidden=" in xml:
        marks.hidden_rows = set(map(int, _XLSX_HIDDEN.findall(xml)))
    return marks


def _renumbered(xml: bytes, rows: dict[int, int], columns: dict[int, int]) -> bytes:
    def moved(cell: re.Match[bytes]) -> bytes:
        place = xl_rowcol_to_cell(rows[int(cell[3])] - 1, columns[_column_number(cell[2])] - 1)
        return cell[1] + place.encode() + cell[4]

    return _XLSX_CELL.sub(moved, xml)


def _repeats(attributes: bytes) -> int:
    found = _ODS_REPEAT.search(attributes)
    return int(found[0]) if found else 1


def _look_over_ods(table: re.Match[bytes], every: dict[str, Marks]) -> bytes:
    """Add one table's marks. Returns its rows, with long runs of empty ones cut short if it is mostly space."""
    marks = every[html.unescape(table[2].decode())] = Marks()
    row = 1
    for attributes, cells in _ODS_ROW.findall(table[3]):
        column, span = 1, range(row, row + min(_repeats(attributes), MAX_SPARSE_CELLS))
        for _, about, text in _ODS_CELL.findall(cells):
            width = min(_repeats(about), MAX_SPARSE_CELLS)
            if b"value-type=" in about:
                marks.rows.update(span if span[-1] not in marks.rows else ())
                marks.columns.update(range(column, column + width) if column + width - 1 not in marks.columns else ())
                marks.written += 1
            if b'value-type="error"' in about and len(span) * width < MAX_SPARSE_CELLS:
                said = re.sub(rb"<[^>]*>", b"", text).decode()
                marks.errors |= {(r, c): said for r in span for c in range(column, column + width)}
            column += width
        if re.search(rb'visibility="(collapse|filter)"', attributes) and row in marks.rows:
            marks.hidden_rows.update(span)
        row += _repeats(attributes)
    if not marks.is_mostly_space:
        return table[3]
    marks.row_in_copy, marks.column_in_copy = _without_gaps(marks.rows), _without_gaps(marks.columns)
    return _ods_without_gaps(table[3], marks.row_in_copy, marks.column_in_copy)


def _ods_without_gaps(rows: bytes, row_in_copy: dict[int, int], column_in_copy: dict[int, int]) -> bytes:
    """Only what is filled is written again, with as many empty cells and rows before it as bring it to its place."""
    written, row, last_row = [], 1, 0
    for attributes, cells in _ODS_ROW.findall(rows):
        if row in row_in_copy:
            written.append(_ods_space(b"row", row_in_copy[row] - last_row - 1) + b"<table:table-row%s>" % attributes)
            column, last_column = 1, 0
            for cell in _ODS_CELL.finditer(cells):
                if b"value-type=" in cell[2]:
                    written.append(_ods_space(b"cell", column_in_copy[column] - last_column - 1) + cell[0])
                    last_column = column_in_copy[column] + _repeats(cell[2]) - 1
                column += _repeats(cell[2])
            written.append(b"</table:table-row>")
            last_row = row_in_copy[row] + _repeats(attributes) - 1
        row += _repeats(attributes)
    return b"".join(written)


def _ods_space(kind: bytes, count: int) -> bytes:
    cell = b"<table:table-cell/>"
    return (cell if kind == b"cell" else b"<table:table-row>%s</table:table-row>" % cell) * count
