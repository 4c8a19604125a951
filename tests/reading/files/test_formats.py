import csv
import zipfile

import pandas as pd
import pyreadstat
import pytest
import xlwt

from awarenet.questionnaire.choices import AGREEMENT
from awarenet.reading.files import sheet
from awarenet.reading.steps import read_survey
from support import (
    ITEMS,
    QUESTIONS,
    assert_reads_as,
    cells,
    in_words,
    respondents,
    validation_error,
    write_csv,
    write_xlsx,
)

PEOPLE = respondents()
FRENCH = ["Pas du tout d’accord", "Pas d’accord", "Indécis", "D’accord", "Tout à fait d’accord"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac_roman"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_encodings_and_separators(tmp_path, encoding, separator):
    french = PEOPLE.replace(dict(zip("12345", FRENCH, strict=True)))
    assert_reads_as(write_csv(tmp_path / "a.txt", french, encoding, delimiter=separator), PEOPLE)


@pytest.mark.parametrize("ending", ["\n", "\r", "\r\n", "\r\r\n"])
def test_line_endings_and_row_numbers(tmp_path, ending):
    rows = cells(PEOPLE.assign(remark="two\nlines"))
    rows[5][0] = "abc"
    path = write_csv(tmp_path / "a.csv", [["A title"], [], *rows], lineterminator=ending, quoting=csv.QUOTE_ALL)
    assert read_survey(path).issues.dropna()[["row", "value"]].to_numpy().tolist() == [[8, "abc"]]


def test_an_unclosed_quote_does_not_swallow_rows(tmp_path):
    lines = PEOPLE.assign(remark="x").to_csv(index=False).split("\n")
    lines[3] = lines[3][:-1] + '"oops'
    (tmp_path / "a.csv").write_text("\n".join(lines))
    assert "row 4: a quotation mark" in validation_error(tmp_path)


def test_a_row_with_a_separator_too_many_is_set_aside(tmp_path):
    lines = respondents(extra=["site"]).to_csv(index=False).split("\n")
    lines[1] = "Upper, " + lines[1]
    (tmp_path / "a.csv").write_text("\n".join(lines))
    assert_reads_as(tmp_path, PEOPLE.iloc[1:])


def test_xls_and_ods(tmp_path):
    book = xlwt.Workbook()
    page = book.add_sheet("data")
    for i, row in enumerate(cells(PEOPLE)):
        for j, cell in enumerate(row):
            page.write(i, j, int(cell) if cell.isdigit() else cell)
    book.save(tmp_path / "a.xls")
    PEOPLE.to_excel(tmp_path / "a.ods", index=False)
    assert_reads_as(tmp_path / "a.xls", PEOPLE)
    assert_reads_as(tmp_path / "a.ods", PEOPLE)


def test_a_typed_workbook(tmp_path):
    def typed(part):
        rows = [["", "", *row] for row in cells(part)]
        return [["Malaria survey"], [], [], rows[0], *rows[1:5], [], *rows[5:], ["", "Total", *[3] * 16]]

    notes = [["Q17 was asked first"], ["Rain stopped the work"]]
    codebook = [["name", "wording"], *([name, question.wording] for name, question in QUESTIONS.items())]
    write_xlsx(tmp_path / "a.xlsx", Munga=typed(PEOPLE[:20]), Pella=typed(PEOPLE[20:]), Notes=notes, Key=codebook)
    for clutter in ("~$a.xlsx", ".DS_Store"):
        (tmp_path / clutter).write_bytes(b"\0\1")
    assert_reads_as(tmp_path, PEOPLE)
    survey = read_survey(tmp_path)
    assert set(survey.people["site"]) == {"Munga", "Pella"}
    assert [entry.file for entry in survey.import_summary.skipped] == ["a.xlsx [Notes]", "a.xlsx [Key]"]
    summary = survey.import_summary
    assert summary.rows_read == 42 == summary.rows_kept + sum(summary.set_aside.values())


@pytest.mark.parametrize("kind", ["sav", "dta"])
@pytest.mark.parametrize("labelled", [(1, 2, 3, 4, 5), (1, 5)])
def test_labels_outrank_codes(tmp_path, kind, labelled):
    coded = pd.DataFrame({f"v{i}": 6 - pd.to_numeric(PEOPLE[item]).fillna(-3) for i, item in enumerate(ITEMS)})
    labels = {code: AGREEMENT.labels[5 - code] for code in labelled} | {9: "Refused"}
    table = pd.concat([coded, PEOPLE.drop(columns=ITEMS).astype(str)], axis=1)
    wordings = {f"v{i}": QUESTIONS[item].other_wordings[0][:80] for i, item in enumerate(ITEMS)}
    write = getattr(pyreadstat, f"write_{kind}")
    write(table, tmp_path / f"a.{kind}", column_labels=wordings, variable_value_labels=dict.fromkeys(coded, labels))
    assert_reads_as(tmp_path, PEOPLE)
    declined = sum(row.declined for row in read_survey(tmp_path).import_summary.answers)
    assert declined == (PEOPLE[ITEMS] == "").sum().sum()


def test_a_declared_missing_value_counts_as_dont_know(tmp_path):
    table = pd.DataFrame({"q1": [5.0, 4, 3, 3]})
    pyreadstat.write_sav(table, tmp_path / "a.sav", missing_ranges={"q1": [3]})
    assert read_survey(tmp_path).import_summary.answers[0].declined == 2


def test_a_zip_of_different_layouts(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("one/a.csv", PEOPLE[:20].to_csv(index=False))
        archive.write(write_xlsx(tmp_path / ".b.xlsx", data=in_words(PEOPLE[20:]).iloc[:, ::-1]), "b.xlsx")
        archive.writestr("__MACOSX/._a.csv", b"\0\5")
        archive.writestr("media/1.jpg", b"\xff\xd8")
    assert_reads_as(tmp_path, PEOPLE)


def test_a_damaged_file_is_an_error(tmp_path):
    write_csv(tmp_path / "a.csv", PEOPLE)
    (tmp_path / "b.xlsx").write_bytes(write_xlsx(tmp_path / "b.xlsx", data=PEOPLE).read_bytes()[:2000])
    assert validation_error(tmp_path).startswith("b.xlsx: the file is damaged")


def test_eight_thousand_columns_pass_and_thirty_thousand_do_not(tmp_path):
    def wide(count):
        return [["net_use", *(f"v{i}" for i in range(count))], *[["always", *"7" * count]] * 3]

    assert len(read_survey(write_csv(tmp_path / "a.csv", wide(8000))).people) == 3
    assert "the limit is 20,000" in validation_error(write_csv(tmp_path / "a.csv", wide(30_000)))


def test_limits_on_size_and_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_BYTES", 2000)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", "0" * 50_000)
    assert "unpacks to 50,000 bytes" in validation_error(tmp_path)
    assert "the limit is 2,000" in validation_error(write_csv(tmp_path / "b.csv", PEOPLE))
