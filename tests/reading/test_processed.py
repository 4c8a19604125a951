"""What was saved comes back, and a damaged file is an error that names its row and column."""

import csv
import json
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from awarenet import InputError
from awarenet.reading.areas import split
from awarenet.reading.processed import load_processed, responses_table, save_survey
from awarenet.reading.steps import read_survey
from awarenet.results.checked_csv import SchemaViolationError
from support import ROOT, folder_of, write_csv

QUESTIONNAIRE = """
questions:
  has_net: {}
  net_use: {}
  nets: {}
  signs: {kind: several, answers: [fever, "aches; pains", "-other"]}
  trust: {kind: scale, answers: [Low, Middle, High]}
  distance: {kind: number, range: [0.1, 20]}
"""
DESIGN = "columns: {weight: w, stratum: st, cluster: cl}\n"
# All the respondents in this file are invented.
ROWS = [
    ["site", "age", "w", "st", "cl", "has_net", "net_use", "nets", "signs", "trust", "distance"],
    ["A", "30", "1", "north", "1", "yes", "always", "2", "fever, aches; pains", "High", "0.1"],
    ["A", "15-24", "2", "north", "2", "yes", "never", "1", "-other", "Low", "20"],
    ["B", "", "1.5", "=south", "3", "no", "", "0", "", "", ""],
    ["B", "-5 ans", "1", "=south", "4", "yes", "sometimes", "1", "fever", "Low", "3"],
]


def saved(tmp_path, rows=ROWS, settings=DESIGN, questionnaire=QUESTIONNAIRE):
    save_survey(read_survey(folder_of(tmp_path / "raw", rows, settings, questionnaire)), tmp_path / "out")
    return tmp_path / "out"


def saved_households(tmp_path, settings=""):
    homes = [["hhid", "site", "has_net", "nets"], [1, "A", "yes", 2], [2, "B", "no", 0]]
    write_csv(tmp_path / "raw/members.csv", [["hhid", "net_use"], *([i, "always"] for i in (1, 1, 2, 2, 2))])
    return saved(tmp_path, homes, settings, "questions: {has_net: {}, net_use: {}, nets: {}}")


def saved_tally(tmp_path):
    return saved(tmp_path, [["question", "answer", "count"], ["respondents", "", 5], ["has_net", "yes", 3]], "", "")


def rewrite(path, change):
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))
    write_csv(path, change(rows))


def set_cell(path, row, column, value):
    def change(rows):
        rows[row - 1][rows[0].index(column)] = value
        return rows

    rewrite(path, change)


def error_of(folder):
    with pytest.raises(InputError) as caught:
        load_processed(folder)
    return str(caught.value)


def assert_answers_come_back(tmp_path):
    fresh, stored = read_survey(tmp_path / "raw"), load_processed(tmp_path / "out")
    for column in fresh.asked:
        np.testing.assert_array_equal(stored.people[column], fresh.people[column], column)
    assert stored.import_summary == fresh.import_summary


def test_answers_come_back_with_separators_formulas_and_the_ends_of_a_range(tmp_path):
    saved(tmp_path)
    assert_answers_come_back(tmp_path)


@pytest.mark.parametrize(
    ("column", "value", "rule"),
    [
        ("net_use", "often", "one of: always, sometimes, never"),
        ("trust", "low", "one of: Low, Middle, High"),
        ("signs", "fever; cough", "Each part of the answer must be one of"),
        ("signs", "aches", "Each part of the answer must be one of"),
        ("distance", "21", "from 0.1 to 20"),
        ("distance", "far", "must be a number"),
        ("nets", "1.5", "whole number"),
        ("age", "150", "from 0 to 120"),
        ("weight", "-1", "at least 0"),
        ("weight", "heavy", "must be a number"),
        ("weight", "inf", "must be a number"),
        ("weight", "", "needs a value"),
        ("stratum", "", "needs a value"),
        ("stratum", "east", "those in strata.csv"),
        ("cluster", "", "needs a value"),
        ("row", "x", "must be a number"),
    ],
)
def test_a_damaged_cell_is_named(tmp_path, column, value, rule):
    set_cell(saved(tmp_path) / "responses.csv", 3, column, value)
    message = error_of(tmp_path / "out")
    assert f"responses.csv, row 3, column '{column}'" in message
    assert rule in message


def test_a_skip_violation_is_named(tmp_path):
    set_cell(saved(tmp_path) / "responses.csv", 4, "net_use", "always")
    message = error_of(tmp_path / "out")
    assert "row 4, column 'net_use': 'always' is not valid here" in message
    assert "not asked if has_net is no" in message


@pytest.mark.parametrize("column", ["net_use", "has_net", "weight", "stratum", "site", "household_nets", "row"])
def test_a_missing_column_is_named(tmp_path, column):
    path = saved(tmp_path) / "responses.csv"
    pd.read_csv(path, dtype=str).drop(columns=column).to_csv(path, index=False)
    assert f"responses.csv, row 1: the column '{column}' is missing" in error_of(tmp_path / "out")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[:-1], "responses.csv: the file has 3 rows of data, but reading.json counts 4"),
        (lambda rows: [*rows, rows[1]], "responses.csv: the file has 5 rows of data, but reading.json counts 4"),
        (lambda rows: [*rows[:-1], rows[-1][:-3]], "responses.csv, row 5, column 'file'"),
        (lambda rows: [*rows[:-1], [*rows[-1], "extra"]], "in line 5"),
        (lambda rows: [], "responses.csv: this is not a valid CSV file"),
    ],
    ids=["fewer rows", "more rows", "a short row", "a long row", "an empty file"],
)
def test_damaged_rows_are_named(tmp_path, change, message):
    rewrite(saved(tmp_path) / "responses.csv", change)
    assert message in error_of(tmp_path / "out")


@pytest.mark.parametrize(
    ("save", "file", "column", "value"),
    [
        (saved, "strata.csv", "units", "-1"),
        (saved_households, "households.csv", "nets", "61"),
        (saved_households, "responses.csv", "household", "7"),
        (saved_tally, "tally.csv", "count", "2.5"),
        (saved_tally, "stand_ins.csv", "has_net", "maybe"),
    ],
)
def test_a_damaged_cell_of_another_table_is_named(tmp_path, save, file, column, value):
    set_cell(save(tmp_path) / file, 2, column, value)
    assert f"{file}, row 2, column '{column}'" in error_of(tmp_path / "out")


def test_a_damaged_issue_log_or_import_summary_is_named(tmp_path):
    folder = saved(tmp_path)
    rewrite(folder / "issues.csv", lambda rows: [rows[0], ["a.csv", "third", "", "", "a problem", "an action"]])
    assert "issues.csv, row 2, column 'row'" in error_of(folder)
    record = json.loads((folder / "reading.json").read_text(encoding="utf-8"))
    (folder / "reading.json").write_text(json.dumps(record | {"rows_kept": "many"}), encoding="utf-8")
    assert "reading.json, key 'rows_kept'" in error_of(folder)


def test_a_lost_member_is_noticed(tmp_path):
    rewrite(saved_households(tmp_path) / "responses.csv", lambda rows: rows[:-1])
    assert "4 rows of data and households.csv has 2, but reading.json counts 7" in error_of(tmp_path / "out")


def test_invalid_rows_are_never_written(tmp_path):
    survey = read_survey(folder_of(tmp_path / "raw", ROWS, DESIGN, QUESTIONNAIRE))
    with pytest.raises(SchemaViolationError, match="row 2, column 'weight'"):
        save_survey(replace(survey, people=survey.people.assign(weight=-1.0)), tmp_path / "out")
    assert not (tmp_path / "out/responses.csv").exists()


@pytest.mark.parametrize("has_exemptions", [True, False], ids=["as stored today", "as version 1.0 stored it"])
def test_answers_that_are_exempt_from_a_rule_still_open(tmp_path, has_exemptions):
    rows = [["has_net", "Slept under a net last night", "nets"], ["no", "yes", "0"], ["yes", "yes", "1 or 2"]]
    folder = saved(tmp_path, rows, "answers: {nets: {1 or 2: 1.5}}", "questions: {has_net: {}, net_use: {}, nets: {}}")
    if not has_exemptions:
        record = json.loads((folder / "reading.json").read_text(encoding="utf-8"))
        del record["exemptions"]
        (folder / "reading.json").write_text(json.dumps(record), encoding="utf-8")
    assert_answers_come_back(tmp_path)
    assert responses_table(load_processed(folder))["nets"].tolist() == [0, 1.5]


def test_a_member_may_use_a_net_that_the_household_lacks_and_each_area_opens(tmp_path):
    saved_households(tmp_path, "split: {by: site}")
    assert_answers_come_back(tmp_path)
    for area, survey in split(read_survey(tmp_path / "raw")):
        save_survey(survey, tmp_path / area)
    assert [load_processed(tmp_path / area).respondents for area in "AB"] == [2, 3]


@pytest.mark.parametrize("name", ["weight", "age", "site", "stratum", "file", "row", "household", "index", "-x", "a,b"])
@pytest.mark.parametrize("settings", ["", DESIGN])
def test_a_question_may_have_the_name_of_another_column(tmp_path, name, settings):
    questionnaire = f"""
    questions:
      "{name}": {{header: trust, kind: one, answers: [Low, High]}}
      distance: {{kind: number, skip_if: {{"{name}": [High]}}}}
    """
    saved(tmp_path, ROWS, settings, questionnaire)
    assert_answers_come_back(tmp_path)


def test_a_damaged_table_of_the_first_format_is_named(tmp_path):
    folder = shutil.copytree(ROOT / "tests/stored/format-1/processed", tmp_path / "out")
    set_cell(folder / "responses.csv", 5, "q3", "6")
    assert "responses.csv, row 5, column 'q3': '6' is not valid here" in error_of(folder)


@pytest.mark.parametrize("save", [saved, saved_households, saved_tally])
def test_the_responses_table_has_the_rows_and_columns_of_the_file(tmp_path, save):
    written = pd.read_csv(save(tmp_path) / "responses.csv", dtype=str)
    table = responses_table(read_survey(tmp_path / "raw"))
    pd.testing.assert_frame_equal(table.isna(), written.isna(), check_dtype=False)


def test_the_responses_table_holds_labels_and_numbers(tmp_path):
    table = responses_table(read_survey(folder_of(tmp_path, ROWS, DESIGN, QUESTIONNAIRE)))
    assert table.loc[0, ["net_use", "signs", "distance"]].tolist() == ["always", "fever; aches; pains", 0.1]
    assert table["trust"].dtype == pd.CategoricalDtype(["Low", "Middle", "High"], ordered=True)
    assert not table["net_use"].cat.ordered
