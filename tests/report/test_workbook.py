"""No sheet takes another's name, whatever the models and the groups are called."""

from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

from awarenet.report.workbook.full_tables import models_by_short_name
from awarenet.report.workbook.writing import Sheet, write_workbook


@pytest.mark.parametrize(
    "names",
    [["my_model3", "my_mode3", "my_model_long"], ["my_mode2", "my_model_long"], ["a-b", "a b", "A_B", "a_b3"]],
)
def test_each_model_has_a_short_name_of_its_own(names):
    report = SimpleNamespace(models=[], provenance=SimpleNamespace(models=names), survey=SimpleNamespace(path=Path()))
    found = models_by_short_name(report)
    assert [model.name for model in found.values()] == names
    assert len({name.casefold() for name in found}) == len(names)
    assert max(len(f"{name} sensitivity_over_time") for name in found) <= 31


def test_sheets_with_alike_or_forbidden_names_are_all_written(tmp_path):
    names = ["contents", "By " + "a" * 40, "By " + "A" * 41, "By who? [x/y]", "Options"]
    sheets = [Sheet(name, "About", [["value"]], [[i]]) for i, name in enumerate(names)]
    write_workbook(tmp_path / "a.xlsx", "Title", [*sheets, Sheet("options", "", [["x"]], [[9]], is_full_table=True)])
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert [sheet["A5"].value for sheet in book.worksheets[1:-1]] == [0, 1, 2, 3, 4]
    assert book["options"]["A2"].value == 9
