"""Stata 13 and older files do not say which encoding their text has."""

import pandas as pd
import pytest

from support import indicators, validation_error


def stata_13(folder, place, encoding):
    written, path = place.encode(encoding), folder / "old.dta"
    table = pd.DataFrame({"site": ["z" * len(written)] * 10 + ["Hill"] * 30, "has_net": ["yes", "no"] * 20})
    table.to_stata(path, version=117, write_index=False)
    path.write_bytes(path.read_bytes().replace(b"z" * len(written), written))
    return folder


@pytest.mark.parametrize(("place", "encoding"), [("Ọyọ", "utf-8"), ("Thiès", "utf-8"), ("Touré", "cp1252")])
def test_text_in_either_usual_encoding_is_read(tmp_path, place, encoding):
    assert indicators(stata_13(tmp_path, place, encoding))[f"site={place}"] == pytest.approx(10 / 40)


def test_another_encoding_is_named_by_the_line_that_the_error_gives(tmp_path):
    line = validation_error(stata_13(tmp_path, "Güera", "cp850")).split("\n\n")[-1]
    assert line == 'files: {"old.dta": {encoding: cp850}}'
    (tmp_path / "survey.yaml").write_text(line)
    assert indicators(tmp_path)["site=Güera"] == pytest.approx(10 / 40)


def test_an_encoding_may_have_its_name_in_python(tmp_path):
    (stata_13(tmp_path, "Touré", "latin-1") / "survey.yaml").write_text("files: {old.dta: {encoding: latin-1}}")
    assert indicators(tmp_path)["site=Touré"] == pytest.approx(10 / 40)
