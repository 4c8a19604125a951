import pandas as pd
import pytest
from pyxform.xls2xform import convert

from awarenet.examples.field import example
from awarenet.questionnaire.questions import QUESTIONS
from awarenet.questionnaire.xlsform.writing import write_form
from awarenet.reading.steps import read_survey
from support import ROOT, assert_reads_as, respondents, write_csv


def test_pyxform_accepts_the_form_with_its_skip_logic(tmp_path):
    write_form(tmp_path / "form.xlsx")
    xform = convert(tmp_path / "form.xlsx", validate=False).xform
    assert "/data/has_net  != 'no' and  /data/net_use  != 'never'" in xform


@pytest.mark.parametrize("shown", ["name", "label"])
def test_an_export_of_the_form_needs_no_settings(tmp_path, shown):
    write_form(tmp_path / ".form.xlsx")
    form, people, export = pd.read_excel(tmp_path / ".form.xlsx", None, engine="openpyxl"), respondents(), {}
    for row in form["survey"].to_dict("records"):
        if row["name"] in people:
            choices = form["choices"][form["choices"]["list_name"] == row["type"].split()[1]][shown]
            export[row[shown]] = people[row["name"]].replace(
                dict(zip(QUESTIONS[row["name"]].scale.names, choices, strict=False))
            )
    assert_reads_as(write_csv(tmp_path / "export.csv", pd.DataFrame(export)), people)
    assert read_survey(tmp_path).about["notes"] == []


def test_the_shipped_example_is_the_generators_and_its_mistakes_are_found():
    folder = ROOT / "data/raw/example-field"
    assert (folder / "responses.csv").read_text() == example().to_csv(index=False, lineterminator="\n")
    assert {13, 44, 59, 202, 307} <= set(read_survey(folder).issues["row"].dropna())
