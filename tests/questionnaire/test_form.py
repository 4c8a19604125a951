"""Forms pass pyxform, and their exports read back."""

import pandas as pd
import pytest
from pyxform.xls2xform import convert

from awarenet.check import Check
from awarenet.cli import main
from awarenet.questionnaire.building import load_questionnaire
from awarenet.reading.processed import save_survey
from awarenet.reading.steps import read_survey
from support import QUESTIONS, ROOT, assert_reads_as, folder_of, indicators, respondents, write_csv

KAP = ROOT / "data/raw/example-kap"


def written(tmp_path, *source):
    path = tmp_path / "form.xlsx"
    assert main(["form", str(path), *map(str, source)]) == 0
    return convert(path, validate=False).xform, pd.read_excel(path, None, engine="openpyxl", dtype=str, na_filter=False)


def export(form, people, questions, shown):
    """Imitate a tool's export of the form, with names or labels. `people` holds answers as responses.csv does."""
    people, columns = people.assign(awarenet_consent="yes"), {}
    for row in form["survey"].to_dict("records"):
        if row["name"] not in people:
            continue
        cells = people[row["name"]]
        if row["name"] in questions and row["type"].startswith("select"):
            choices = form["choices"][form["choices"]["list_name"] == row["type"].split()[1]][shown]
            spelt = dict(zip(questions[row["name"]].choices.names, choices, strict=False)) | {"": ""}
            cells = cells.map(lambda cell, spelt=spelt: " ".join(spelt[each] for each in cell.split("; ")))
        columns[f"interview/{row['name']}" if shown == "name" else row["label"]] = cells
    return pd.DataFrame(columns)


def test_the_shipped_form_is_fit_for_the_field(tmp_path):
    xform, form = written(tmp_path)
    rows = form["survey"].set_index("name")
    assert "/data/interview/has_net  != 'no' and  /data/interview/net_use  != 'never'" in xform
    assert rows.loc["interview", "relevant"] == "${awarenet_consent} = 'yes'"
    assert set(
        rows.loc[["awarenet_consent", "cluster", "q1", "stop_reason", "members", "nets", "sleepers"], "required"]
    ) == {"yes"}
    assert set(rows.loc[["child_age", "test_result"], "required"]) == {""}
    assert "${members}" in rows.loc["sleepers", "constraint"]


@pytest.mark.parametrize("shown", ["name", "label"])
def test_an_export_of_the_shipped_form_needs_no_settings_even_for_its_cluster(tmp_path, shown):
    people = respondents(60, extra=["cluster", "test_result"]).assign(members=["3", "-99", "6"] * 20)
    table = export(written(tmp_path)[1], people, QUESTIONS, shown)
    refused = pd.DataFrame(
        {column: ["no" if "agree to take" in column or "consent" in column else ""] for column in table}
    )
    write_csv(tmp_path / "export.csv", pd.concat([table, refused]))
    assert_reads_as(tmp_path, people)
    check = Check(tmp_path)
    assert (check.survey.import_summary.set_aside, check.statistics.design.df) == ({"no consent": 1}, 23)
    assert indicators(tmp_path)["members"] == 4.5
    assert indicators(tmp_path)["prevalence"] == pytest.approx((people["test_result"] == "positive").mean())


def test_another_files_cluster_and_counts_are_not_read_unless_named(tmp_path):
    folder_of(tmp_path, respondents(extra=["cluster"]).assign(consent="no", members=4))
    assert not {"cluster", "members"} & set(read_survey(tmp_path).people)


@pytest.mark.parametrize("shown", ["name", "label"])
def test_a_teams_form_reads_back_and_can_lie_beside_its_export(tmp_path, shown):
    save_survey(read_survey(KAP), tmp_path / "processed")
    people = pd.read_csv(tmp_path / "processed/responses.csv", dtype=str, na_filter=False)
    people["cluster"] = people["cluster"].str[-2:]
    folder = folder_of(tmp_path / "raw", [], f"questionnaire: {KAP / 'questionnaire.yaml'}")
    xform, form = written(folder, folder)
    assert "/data/interview/heard  = 'yes'" in xform
    write_csv(
        folder / "answers.csv", export(form, people, load_questionnaire(KAP / "questionnaire.yaml").by_name, shown)
    )
    back, first = Check(folder), Check(KAP)
    assert back.warnings == []
    assert back.as_data()["indicators"] == {
        name: pytest.approx(row) for name, row in first.as_data()["indicators"].items()
    }


def test_awkward_names_and_labels_make_a_valid_form_that_reads_back(tmp_path):
    questionnaire = """
    questions:
      1st thing?: {kind: one, wording: Blood, answers: [A+, A-, "=1+1"]}
      cluster: {kind: several, wording: Blood, answers: [জ্বর, জর, "< 5"]}
      Age: {kind: number}
    """
    folder_of(tmp_path, [], "", questionnaire)
    _, form = written(tmp_path, tmp_path / "questionnaire.yaml")
    people = pd.DataFrame(
        {"question_1": ["A+", "A-", "A-", "=1+1"], "cluster": ["জর", "জ্বর; < 5", "জর", "জর"], "Age": "7"}
    )
    questions = dict(zip(people, load_questionnaire(tmp_path / "questionnaire.yaml").questions.values(), strict=True))
    for shown in ("name", "label"):
        write_csv(
            tmp_path / "answers.csv", export(form, people.assign(awarenet_cluster=list("1122")), questions, shown)
        )
        found = indicators(tmp_path)
        assert [found[name] for name in ("1st thing?=A-", "cluster=জর", "cluster=< 5", "Age")] == [0.5, 0.75, 0.25, 7]
        assert Check(tmp_path).statistics.design.df == 1
