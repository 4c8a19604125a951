"""Scan a workbook for the positions of its filled cells, for its error cells and for its hidden rows.

calamine, which reads the values, reports none of these. It also allocates memory for all the space between a table
and a distant cell. So each sheet is scanned first, and calamine is given a copy in which long gaps are shortened.
"""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import repeat
from xml.etree import ElementTree

from xlsxwriter.utility import xl_rowcol_to_cell

MAX_SPARSE_CELLS = 2_000_000  # A sheet may span this many cells, however few of them are filled.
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
_ODS_EMPTY_CELL = b"<table:table-cell/>"
_ODS_EMPTY_ROW = b"<table:table-row>%s</table:table-row>" % _ODS_EMPTY_CELL


@dataclass
class Marks:
    """What the scan found in one sheet. Rows and columns count from 1, as the spreadsheet shows them."""

    rows: set[int] = field(default_factory=set)  # These rows and columns are not empty.
    columns: set[int] = field(default_factory=set)
    written: int = 0  # This counts the cells that the file stores, with a repeated cell counted once.
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    # If gaps were shortened, these give the number of each row and column in the copy.
    row_in_copy: dict[int, int] | None = None
    column_in_copy: dict[int, int] | None = None

    @property
    def extent(self) -> tuple[int, int]:
        """The number of rows and of columns that calamine will read."""
        rows = self.row_in_copy.values() if self.row_in_copy else self.rows
        columns = self.column_in_copy.values() if self.column_in_copy else self.columns
        return max(rows, default=0), max(columns, default=0)

    @property
    def is_mostly_space(self) -> bool:
        rows, columns = self.extent
        return rows * columns > max(MAX_SPARSE_CELLS, 10 * self.written)


def scan_zipped_workbook(archive: zipfile.ZipFile, content: bytes) -> tuple[bytes, dict[str, Marks]]:
    """Scan an xlsx or ods file. Return the workbook to give to calamine, and each sheet's marks by its name."""
    marks: dict[str, Marks] = {}
    changed: dict[str, bytes] = {}

    def scan_ods_table(table: re.Match[bytes]) -> bytes:
        opening_tag, name, rows = table.groups()
        marks[html.unescape(name.decode())] = found = _ods_marks(rows)
        if not found.is_mostly_space:
            return table[0]
        found.row_in_copy, found.column_in_copy = _without_gaps(found.rows), _without_gaps(found.columns)
        return opening_tag + _ods_without_gaps(rows, found.row_in_copy, found.column_in_copy)

    if "content.xml" in archive.namelist():
        xml = archive.read("content.xml")
        shortened = _ODS_TABLE.sub(scan_ods_table, xml)
        if shortened != xml:
            changed["content.xml"] = shortened
    for name, member in _xlsx_sheets(archive):
        xml = archive.read(member)
        marks[name] = found = _xlsx_marks(xml)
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
    """Scan an xls file, whose sheets are too small to need shorter gaps. calamine reports a damaged file later."""
    import xlrd  # It is imported here because few surveys need it.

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
        hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        marks[sheet.name] = Marks(errors=errors, hidden_rows=hidden_rows)
    return marks


def _without_gaps(numbers: Iterable[int]) -> dict[int, int]:
    """Renumber rows or columns, so that no gap between them is longer than `_LONGEST_GAP`."""
    places, last, place = {}, 0, 0
    for number in sorted(numbers):
        place += min(number - last, _LONGEST_GAP)
        places[number], last = place, number
    return places


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Yield each sheet's name, and the name of its file in the archive."""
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


def _ods_marks(rows: bytes) -> Marks:
    """An ods file stores a run of equal rows or cells once, with the number of repeats."""
    marks, row = Marks(), 1
    for attributes, cells in _ODS_ROW.findall(rows):
        column, span = 1, range(row, row + min(_repeats(attributes), MAX_SPARSE_CELLS))
        for _, cell_attributes, text in _ODS_CELL.findall(cells):
            width = min(_repeats(cell_attributes), MAX_SPARSE_CELLS)
            if b"value-type=" in cell_attributes:
                # A run can be very long, so it is added only if it is new.
                if span[-1] not in marks.rows:
                    marks.rows.update(span)
                if column + width - 1 not in marks.columns:
                    marks.columns.update(range(column, column + width))
                marks.written += 1
            if b'value-type="error"' in cell_attributes and len(span) * width < MAX_SPARSE_CELLS:
                error = re.sub(rb"<[^>]*>", b"", text).decode()
                marks.errors |= {(r, c): error for r in span for c in range(column, column + width)}
            column += width
        if re.search(rb'visibility="(collapse|filter)"', attributes) and row in marks.rows:
            marks.hidden_rows.update(span)
        row += _repeats(attributes)
    return marks


def _ods_without_gaps(rows: bytes, row_in_copy: dict[int, int], column_in_copy: dict[int, int]) -> bytes:
    """Write only the filled cells, with enough empty rows and cells before each to put it at its new position."""
    written: list[bytes] = []
    row, last_row = 1, 0
    for attributes, cells in _ODS_ROW.findall(rows):
        if row in row_in_copy:
            written.extend(repeat(_ODS_EMPTY_ROW, row_in_copy[row] - last_row - 1))
            written.append(b"<table:table-row%s>" % attributes)
            column, last_column = 1, 0
            for cell in _ODS_CELL.finditer(cells):
                if b"value-type=" in cell[2]:
                    written.extend(repeat(_ODS_EMPTY_CELL, column_in_copy[column] - last_column - 1))
                    written.append(cell[0])
                    last_column = column_in_copy[column] + _repeats(cell[2]) - 1
                column += _repeats(cell[2])
            written.append(b"</table:table-row>")
            last_row = row_in_copy[row] + _repeats(attributes) - 1
        row += _repeats(attributes)
    return b"".join(written)
