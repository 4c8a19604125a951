"""The pandera schema alone decides what is valid: without it nothing fails, and a change to it changes the outcome."""

from dataclasses import replace

import pandas as pd
import pandera.pandas as pa
import pytest

from awarenet.questionnaire.building import default_questionnaire
from awarenet.reading.answers import schema
from awarenet.reading.steps import read_survey
from support import folder_of, indicators, validation_error

QUESTIONNAIRE = """
questions:
  has_net: {}
  net_use: {}
  nets: {}
  signs: {kind: several, answers: [fever, rash]}
  treated: {kind: one, answers: [Clinic, Shop], ask_if: {signs: [fever]}}
  distance: {kind: number, range: [0, 20]}
"""
DESIGN = "columns: {weight: w, stratum: st, cluster: cl}"
# Invented respondents, all of them valid.
PEOPLE = pd.DataFrame(
    {
        "age": "30",
        "w": "1.5",
        "st": "north",
        "cl": ["1", "2"] * 20,
        "has_net": "yes",
        "net_use": ["always", "never"] * 20,
        "nets": "2",
        "signs": "fever; rash",
        "treated": "Clinic",
        "distance": "4",
    }
)


def survey_with(folder, column, *cells, settings=DESIGN):
    """The respondents, with these cells at the top of one column."""
    table = PEOPLE.copy()
    table.loc[: len(cells) - 1, column] = list(cells)
    return folder_of(folder, table, settings, QUESTIONNAIRE)


def logged(folder):
    return read_survey(folder).issues.dropna(subset="row")[["row", "column", "value", "problem"]].to_numpy().tolist()


@pytest.fixture
def pass_everything(monkeypatch):
    return lambda: monkeypatch.setattr(pa.DataFrameSchema, "validate", lambda self, table, **options: table)


@pytest.mark.parametrize(
    ("column", "cell", "expected"),
    [
        ("net_use", "often", ["net_use", "often", "unreadable answer to net_use"]),
        ("signs", "cough", ["signs", "cough", "unreadable answer to signs"]),
        ("distance", "21", ["distance", "21", "unreadable answer to distance"]),
        ("distance", "far", ["distance", "far", "unreadable answer to distance"]),
        ("distance", "99", ["distance", "99", "a usual code for no answer"]),
        ("nets", "2.7", ["nets", "2.7", "unreadable answer to nets"]),
        (
            "has_net",
            "no",
            ["net_use", "always", "contradiction: net_use should have been skipped, since has_net is no"],
        ),
        (
            "signs",
            "rash",
            ["treated", "Clinic", "contradiction: treated should have been skipped, since signs is not fever"],
        ),
        ("age", "150", ["age", "150", "invalid age"]),
        ("age", "old", ["age", "old", "invalid age"]),
    ],
)
def test_a_row_of_the_issue_log_comes_from_a_failure_case(tmp_path, pass_everything, column, cell, expected):
    assert logged(survey_with(tmp_path, column, cell)) == [[2, *expected]]
    pass_everything()
    assert logged(tmp_path) == []
    counts = read_survey(tmp_path).import_summary.answers
    assert sum(count.unreadable + count.out_of_turn for count in counts) == 0


@pytest.mark.parametrize(
    ("column", "cells", "message"),
    [
        ("net_use", ["often"] * 8, "8 of 40 answers (20%) cannot be read. Values found: always, never, often."),
        ("nets", ["70"] * 8, "8 of 40 answers (20%) cannot be read. Values found: 2, 70."),
        ("w", ["1", "-2"], "row 3, column 'w': the weight '-2' is negative (1 such row in all)"),
        ("w", ["heavy", "-2", "", "inf"], "row 2, column 'w': the weight 'heavy' is missing or not a number (4 such"),
        ("st", ["south", ""], "row 3, column 'st': the stratum is missing"),
        ("cl", [""] * 40, "the cluster is missing in every row"),
    ],
)
def test_a_validation_error_comes_from_failure_cases(tmp_path, pass_everything, column, cells, message):
    assert message in validation_error(survey_with(tmp_path, column, *cells))
    pass_everything()
    assert read_survey(tmp_path).respondents == 40


def test_the_missing_data_sensitivity_comes_from_failure_cases(tmp_path, pass_everything):
    folder_of(tmp_path, [["rdt_result"], *[["?"]] * 9, *[["negative"]] * 191])
    assert "9 unreadable answers could move the estimate" in validation_error(tmp_path)
    pass_everything()
    assert read_survey(tmp_path).import_summary.answers[0].unreadable == 0


def test_text_in_a_number_column_hides_no_other_failure(tmp_path):
    assert [row[2] for row in logged(survey_with(tmp_path, "nets", "abc", "-1", "2.7", "3"))] == ["abc", "-1", "2.7"]


def test_an_unrecognised_code_does_not_pass_for_the_answer_that_is_written_alike(tmp_path):
    rows = [["q1"], *[["9 - Strongly agree"]] * 30, ["2"]]
    assert logged(folder_of(tmp_path, rows)) == [[32, "q1", "2", "unreadable answer to q1"]]


def change_schema(monkeypatch, change):
    original = schema.survey_schema
    monkeypatch.setattr(schema, "survey_schema", lambda questions: change(original(questions)))


def with_checks(column, *checks):
    return lambda built: built.update_column(column, checks=list(checks)) if column in built.columns else built


def test_a_looser_range_lets_a_number_count(tmp_path, monkeypatch):
    assert indicators(survey_with(tmp_path, "distance", "44"))["distance"] == pytest.approx(4)
    change_schema(monkeypatch, with_checks("distance", pa.Check.in_range(0, 50)))
    assert indicators(tmp_path)["distance"] == pytest.approx(5)


def test_without_its_skip_logic_a_skip_violation_counts(tmp_path, monkeypatch):
    assert read_survey(survey_with(tmp_path, "signs", "rash")).people["treated"].ge(0).sum() == 39
    change_schema(monkeypatch, lambda built: pa.DataFrameSchema(built.columns))
    assert read_survey(tmp_path).people["treated"].ge(0).sum() == 40


def test_fewer_allowed_labels_make_an_answer_invalid(tmp_path, monkeypatch):
    assert logged(survey_with(tmp_path, "treated", "shop")) == []
    change_schema(monkeypatch, with_checks("treated", pa.Check.isin(["Clinic"])))
    assert logged(tmp_path) == [[2, "treated", "shop", "unreadable answer to treated"]]


def test_a_stricter_weight_is_a_validation_error(tmp_path, monkeypatch):
    assert logged(survey_with(tmp_path, "w", "900")) == []
    change_schema(monkeypatch, with_checks("weight", pa.Check.le(100)))
    assert "row 2, column 'w'" in validation_error(tmp_path)


def test_the_schema_validates_a_plain_table_of_labels():
    questions = {name: default_questionnaire().questions[name] for name in ("has_net", "net_use")}
    table = pd.DataFrame({"has_net": ["yes", "no", "maybe"], "net_use": ["always", "never", None]}, dtype="category")
    with pytest.raises(pa.errors.SchemaErrors) as caught:
        schema.survey_schema(questions).validate(table, lazy=True)
    assert set(caught.value.failure_cases["index"]) == {1, 2}
    questions["net_use"] = replace(questions["net_use"], skip_rules=())
    assert len(schema.survey_schema(questions).validate(table[:2], lazy=True)) == 2


def test_ages_that_are_valid_and_those_that_are_missing(tmp_path):
    valid = {"0": "0", "120": "120", "77": "77", "18 months": "1", "<1": "0", "25 years": "25", "15-24": "15-24"}
    missing = ["-1", "121", "Mary Smith", "99", "999", "Don't know", "N/A", ""]
    survey = read_survey(survey_with(tmp_path, "age", *missing, *valid))
    assert survey.people["age"].tolist()[:15] == [""] * len(missing) + list(valid.values())
    assert [row[2:] for row in logged(tmp_path)] == [
        ["-1", "invalid age"],
        ["121", "invalid age"],
        ["(withheld)", "invalid age"],
        ["99", "a usual code for no answer"],
        ["999", "a usual code for no answer"],
    ]
    assert "1 age of “don't know” or “refused”" in str(survey.import_summary.notes)


def test_invalid_ages_are_never_a_validation_error(tmp_path):
    assert len(logged(survey_with(tmp_path, "age", *["unknown adult"] * 40))) == 40
