"""A column that is only guessed to be net use gives no result if rows with other answers would be left out of it."""

import pytest

from support import ROOT, folder_of, indicators, validation_error, warnings, write_csv

HEADERS = ["Who cooks?", "Is a net hanging here?", "How often do you use the net?"]
USERS, NON_USERS = [["I do", "Yes", "Always"]] * 30, [["I do", "Yes", "Never"]] * 10


def test_it_stops_and_its_last_line_confirms_the_reading(tmp_path):
    message = validation_error(folder_of(tmp_path, [HEADERS, *USERS, *NON_USERS, *[["I do", "No", ""]] * 20]))
    assert "no answer in 20 of 60 rows" in message
    assert "awarenet draft" in message
    (tmp_path / "survey.yaml").write_text(message.splitlines()[-1])
    assert indicators(tmp_path)["b"] == pytest.approx(30 / 40)


def test_naming_only_the_design_confirms_no_question(tmp_path):
    rows = [HEADERS, *USERS, *[["I do", "No", ""]] * 20]
    assert "awarenet draft" in validation_error(folder_of(tmp_path, rows, "columns: {cluster: 'Who cooks?'}"))


@pytest.mark.parametrize("more", [[["I do", "Yes", ""]] * 2, [["", "", ""]] * 20], ids=["few", "empty"])
def test_a_few_missing_answers_and_empty_rows_stop_nothing(tmp_path, more):
    assert indicators(folder_of(tmp_path, [HEADERS, *USERS, *more, *NON_USERS]))["b"] == pytest.approx(30 / 40)


def test_the_examples_bare_export_stops(tmp_path):
    for file in (ROOT / "data/raw/example-kap").iterdir():
        if file.suffix in (".csv", ".xlsx"):
            (tmp_path / file.name).write_bytes(file.read_bytes())
    assert "would overstate net use" in validation_error(tmp_path)


def test_a_survey_that_estimates_nothing_says_so(tmp_path):
    folder_of(tmp_path, [["hhid", "pregnant", "NETLN"], [1, "no", 1], [2, "yes", 0]])
    assert "was estimated. Columns such as NETLN were not read" in warnings(tmp_path)
    assert "awarenet draft" in warnings(tmp_path)


def test_a_code_for_no_answer_counts_as_a_blank(tmp_path):
    assert "20 of 50 rows" in validation_error(folder_of(tmp_path, [HEADERS, *USERS, *[["I do", "No", "99"]] * 20]))


def test_those_without_a_net_may_be_in_a_table_of_their_own(tmp_path):
    write_csv(folder_of(tmp_path, [HEADERS, *USERS]) / "others.csv", [HEADERS[:2], *[["I do", "No"]] * 20])
    message = validation_error(tmp_path)
    assert "others.csv: its 20 rows have the columns of answers.csv, but none on net use" in message
    (tmp_path / "survey.yaml").write_text(message.splitlines()[-1])
    assert indicators(tmp_path)["b"] == 1
