"""Error cells, hidden rows and cells far from the table, in each format of workbook."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlwt

from awarenet.reading.steps import read_survey
from support import estimates, validation_error, warnings

USE = ["always", "never"] * 15
ODS = (
    '<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x" xmlns:calcext="c"><office:body>'
    '<office:spreadsheet><table:table table:name="a">{}</table:table></office:spreadsheet></office:body>'
    "</office:document-content>"
)


def ods_row(text, row="", cell="", before=""):
    kind = 'office:value-type="string"'
    if text.startswith("#"):
        kind += ' office:string-value="" calcext:value-type="error"'
    return (
        f"<table:table-row{row}>{before}<table:table-cell "
        f"{kind}{cell}><text:p>{text}</text:p></table:table-cell></table:table-row>"
    )


def write_ods(path, rows):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format("".join(rows)))


def xlsx_column(path, cells, hidden, far_cell):
    book = openpyxl.Workbook()
    for row, cell in enumerate(cells, 1):
        book.active.cell(row, 1, cell)
        book.active.row_dimensions[row].hidden = row in hidden
    if far_cell:
        book.active.cell(*far_cell)
    book.save(path)


def xls_column(path, cells, hidden, far_cell):
    book = xlwt.Workbook()
    page = book.add_sheet("a")
    for row, cell in enumerate(cells):
        if cell.startswith("#"):
            page.row(row).set_cell_error(0, cell.replace("#N/A", "#N/A!"))
        else:
            page.write(row, 0, cell)
        page.row(row).hidden = row + 1 in hidden
    if far_cell:
        row, column, text = far_cell
        page.write(min(row, 65536) - 1, min(column, 256) - 1, text)
    book.save(path)


def ods_column(path, cells, hidden, far_cell):
    rows = [ods_row(cell, ' table:visibility="filter"' if row in hidden else "") for row, cell in enumerate(cells, 1)]
    if far_cell:
        row, column, text = far_cell
        gap = row - len(cells) - 1
        rows.append(f'<table:table-row table:number-rows-repeated="{gap}"><table:table-cell/></table:table-row>')
        before = f'<table:table-cell table:number-columns-repeated="{column - 1}"/>' if column > 1 else ""
        rows.append(ods_row(text, before=before))
    write_ods(path, rows)


def write(folder, kind, cells, hidden=(), far_cell=None):
    """Write one column, net_use. `far_cell` is the row, column and text of one more cell, counted from 1."""
    path = folder / f"a.{kind}"
    write_column = {"xlsx": xlsx_column, "xls": xls_column, "ods": ods_column}[kind]
    write_column(path, ["net_use", *cells], hidden, far_cell)
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!"])
def test_error_cells_are_invalid_values(tmp_path, kind, error):
    assert "6 of 36 answers (17%) cannot be read" in validation_error(write(tmp_path, kind, [error] * 6 + USE))


def test_the_error_that_spss_writes_for_a_missing_value_is_a_blank(tmp_path):
    assert estimates(write(tmp_path, "xlsx", ["#NULL!"] * 6 + USE))["respondents"] == 30


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_hidden_rows_count_with_a_warning(tmp_path, kind):
    assert estimates(write(tmp_path, kind, USE, hidden=(3, 9)))["respondents"] == 30
    assert "2 hidden or filtered rows counted, like any other (rows 3, 9)" in warnings(tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the address space")
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_cell_in_the_far_corner_is_read_within_two_gigabytes(tmp_path, kind):
    path = write(tmp_path, kind, USE, far_cell=(1_048_576, 16_384, "x"))
    capped = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2); "
        "from awarenet.cli import main; sys.exit(main())"
    )
    done = subprocess.run([sys.executable, "-c", capped, "check", path], capture_output=True, text=True)
    assert "= 30 respondents" in done.stdout, done.stderr


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_row_beyond_a_closed_gap_keeps_its_number(tmp_path, kind, monkeypatch):
    monkeypatch.setattr("awarenet.reading.files.cell_marks.MAX_SPARSE_CELLS", 1000)
    survey = read_survey(write(tmp_path, kind, USE, far_cell=(900_000, 1, "always")))
    assert survey.people["row"].tolist()[-2:] == [31, 900_000]


def test_one_cell_repeated_over_a_whole_sheet_is_an_error(tmp_path):
    write_ods(
        tmp_path / "a.ods",
        [ods_row("x", ' table:number-rows-repeated="50000"', ' table:number-columns-repeated="1000"')],
    )
    assert "nearly all of them empty or repeated" in validation_error(tmp_path)
