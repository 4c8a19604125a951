"""Typed sheets with several header rows and a key, and the columns that a quiz adds beside its questions."""

import pytest

from awarenet.check import Check
from awarenet.cli import main
from support import folder_of, indicators, write_xlsx

PEOPLE = 40
SECTIONS = ["", "Heard of malaria?", "KNOWLEDGE", "", "", "", "TOTAL", "ATTITUDES", "", "", ""]
TOPICS = ["", "", "CAUSES", "", "PREVENTION", "", "", "", "", "", ""]
YES_COUNTS = [30, 4, 8, 12, 16, 20, 24, 28, 32]
KEYS = {
    "none": [],
    "headed": [[], ["", "", "Key"], ["", "High", "4 points"], ["", "Low", "under 4"]],
    "of answers": [[], ["", "Legend:"], ["", "Yes", "1"], ["", "No", "0"]],
    "attached": [["", "KEY"], ["", "High", "4 points"]],
    "unheaded": [[], [], ["", "High", "4 points"], ["", "Low", "under 4"]],
}


def answers():
    for i in range(PEOPLE):
        said = ["Yes" if (i * 7 + 3 * j) % PEOPLE < count else "No" for j, count in enumerate(YES_COUNTS)]
        yield [i + 1, *said[:5], i % 5, *said[5:]]


def drafted_shares(folder, rows):
    write_xlsx(folder / "typed.xlsx", Sheet1=rows)
    assert main(["draft", str(folder)]) == 0
    assert Check(folder).as_data()["respondents"] == PEOPLE
    return [share for name, share in indicators(folder).items() if name.endswith("=Yes")]


@pytest.mark.parametrize("names", [["P1", "P2", "P3", "P4"], list("abcd"), [1, 2, 3, 4], ["Q1", "Q2", "Q3", "Q4"]])
@pytest.mark.parametrize(
    "upper",
    [[SECTIONS, TOPICS], [SECTIONS], [["A survey of malaria"], [], SECTIONS, TOPICS]],
    ids=["three rows", "two rows", "a title"],
)
def test_items_that_recur_under_each_section_are_separate_questions(tmp_path, names, upper):
    shares = drafted_shares(tmp_path, [*upper, ["", "", *names, "", *names], *answers()])
    assert shares == pytest.approx([count / PEOPLE for count in YES_COUNTS])


@pytest.mark.parametrize("key", KEYS)
def test_a_key_below_the_table_holds_no_respondents_and_no_answers(tmp_path, key):
    names = ["P1", "P2", "P3", "P4"]
    shares = drafted_shares(tmp_path, [SECTIONS, TOPICS, ["", "", *names, "", *names], *answers(), *KEYS[key]])
    assert shares == pytest.approx([count / PEOPLE for count in YES_COUNTS])
    assert "High" not in (tmp_path / "questionnaire.yaml").read_text()


def test_items_with_names_of_their_own_are_read_under_three_rows(tmp_path):
    rows = [SECTIONS, TOPICS, ["", "", "K1", "K2", "K3", "K4", "", "A1", "A2", "A3", "A4"], *answers()]
    assert drafted_shares(tmp_path, rows) == pytest.approx([count / PEOPLE for count in YES_COUNTS])


def test_an_item_is_named_by_its_headings(tmp_path):
    rows = [SECTIONS, TOPICS, ["", "", "P1", "P2", "P3", "P4", "", "P1", "P2", "P3", "P4"], *answers()]
    questionnaire = "questions: {net: {header: ATTITUDES - P2, kind: one, answers: ['Yes', 'No']}}"
    assert indicators(folder_of(tmp_path, rows, "", questionnaire))["net=Yes"] == pytest.approx(24 / PEOPLE)


def test_respondents_with_few_answers_after_a_blank_row_still_count(tmp_path):
    rows = [["id", "site", "sex", "has_net", "net_use"], *([f"R{i}", "Hill", "f", "yes", "always"] for i in range(18))]
    rows += [[""] * 5, ["R18", "", "", "no", ""], ["R19", "", "", "no", ""]]
    assert indicators(folder_of(tmp_path, rows))["b"] == pytest.approx(18 / 20)


@pytest.mark.parametrize(
    ("own", "added"),
    [
        (["ID", "Start time", "Completion time"], ["Points - {}", "Feedback - {}"]),
        (["Timestamp", "Total score", "Username"], ["{} [Score]", "{} [Feedback]"]),
        (["ID", "A", "B"], ["Points - {}", "Feedback - {}"]),
    ],
)
@pytest.mark.parametrize("question", ["Do you own a net?", "17. Do you own a net?", "Q17"])
def test_the_points_of_a_quiz_are_no_rivals_of_its_question(tmp_path, own, added, question):
    rows = [[*own, question, *(each.format(question) for each in added), "How often do you use the net?"]]
    rows += [[i, i, i, "yes" if i < 30 else "no", i % 2, "", "always" if i < 30 else ""] for i in range(PEOPLE)]
    assert indicators(folder_of(tmp_path, rows))["ownership"] == pytest.approx(30 / PEOPLE)
    assert Check(tmp_path).warnings == ["With only 40 respondents, every estimate is rough."]


def test_a_question_number_with_a_full_stop_is_not_another_number(tmp_path):
    folder_of(tmp_path, [["Q12"], *[["yes"]] * 10, *[["no"]] * 30], "", "questions: {net_use: {header: Q12}}")
    (tmp_path / "other.csv").write_text("Q1.2,x\n" + "yes,1\n" * 40)
    assert indicators(tmp_path)["b"] == pytest.approx(10 / 40)


def test_headings_that_are_merged_downwards_and_grades_without_a_header(tmp_path):
    header = [
        ["", "Heard?", "KNOWLEDGE", "", "", "", "ATTITUDES", "", "", ""],
        ["", "Heard?", "P1", "P2", "Sum", "", "P1", "P2", "Sum", ""],
    ]
    rows = [[*row[:4], row[6], "High", *row[7:9], row[6], "Low"] for row in answers()]
    assert drafted_shares(tmp_path, [*header, *rows]) == pytest.approx([count / PEOPLE for count in (30, 4, 8, 20, 24)])
