"""A team's own questions, against figures worked out by hand."""

import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.score_tables import reliabilities
from awarenet.estimation.tables.subgroups import subgroup_table
from awarenet.reading.processed import load_processed, save_survey
from awarenet.reading.steps import read_survey
from support import estimates, folder_of, indicators, validation_error, warnings, write_csv

QUESTIONNAIRE = """
questions:
  cause:
    header: What causes malaria?
    kind: one
    answers: [Mosquito bites, The sun, Don't know]
    right: [Mosquito bites]
  signs: {kind: several, answers: [fever, headache, rash], right: [fever, headache]}
  trust: {kind: scale, answers: {1: Not at all, 2: A little, 3: Mostly, 4: Fully}}
  worry: {kind: scale, answers: [1, 2, 3, 4, 5, 6, 7], reverse: true}
  education: {kind: one, answers: [None, Primary]}
  children: {kind: number}
  net_use: {header: slept_itn}
scores: {knowledge: [cause, signs], attitude: {questions: [trust, worry], range: [0, 10]}}
awareness: [knowledge, attitude]
groups: [education]
"""
ROWS = [
    ["id", "What causes malaria?", "signs", "trust", "worry", "education", "children", "slept_itn", "name"],
    ["R1", "Mosquito bites", "fever headache", "4", "1", "None", "2", "yes", "Secretname"],
    ["R2", "the SUN", "fever rash", "A little", "7 - Very worried", "Primary", "0", "no", "Secretname"],
    ["R3", "DK", "rash", "3.0", "4", "None", "99", "yes", "Secretname"],
    ["R4", "Refused", "", "", "", "None", "4", "yes", "Secretname"],
]
EXPECTED = {
    "cause": 1 / 3,
    "cause=Don't know": 1 / 3,
    "signs": 1.5 / 3,
    "signs=rash": 2 / 3,
    "trust": 2 / 3,
    "trust=Not at all": 0,
    "worry": 1.5 / 3,
    "education=None": 3 / 4,
    "children": 2,
    "knowledge": 2.5 / 6,
    "attitude": 10 * 3.5 / 6,
    "M": 1 + 4 * 6 / 12,
    "b": 3 / 4,
}


def assert_gives(path, expected):
    found = indicators(path)
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def one_question(folder, entry, cells, rest=""):
    return folder_of(folder, [["x"], *([cell] for cell in cells)], "", f"questions:\n  x: {entry}\n{rest}")


def test_every_kind_is_scored_and_survives_being_stored(tmp_path):
    assert_gives(folder_of(tmp_path / "raw", ROWS, "", QUESTIONNAIRE), EXPECTED)
    save_survey(read_survey(tmp_path / "raw"), tmp_path / "out")
    stored = Statistics(load_processed(tmp_path / "out")).estimates
    assert {name: found.estimate for name, found in stored.items()} == pytest.approx(indicators(tmp_path / "raw"))
    assert "Secretname" not in "".join(file.read_text() for file in (tmp_path / "out").iterdir())


def test_scores_have_alpha_and_groups_under_25_are_withheld(tmp_path):
    statistics = Check(
        folder_of(tmp_path, [ROWS[0], *(["", *row[1:]] for row in ROWS[1:] * 15)], "", QUESTIONNAIRE)
    ).statistics
    cause, signs = pd.Series([1, 0, 0] * 15), pd.Series([1, 0.5, 0] * 15)
    alpha = 2 * (1 - (cause.var() + signs.var()) / (cause + signs).var())
    assert reliabilities(statistics)["knowledge"].alpha == pytest.approx(alpha)
    table = subgroup_table(statistics).set_index(["group", "indicator"])
    assert table.loc[("None", "knowledge"), "estimate"] == pytest.approx(0.5)
    assert table.loc["Primary", "estimate"].isna().all()


def test_a_mean_has_the_usual_t_interval(tmp_path):
    found = Check(one_question(tmp_path, "{kind: number}", [-2.5, 1, 4.5])).statistics.estimates["x"]
    assert (found.estimate, found.lower) == pytest.approx((1, 1 - 4.302653 * 3.5 / 3**0.5))


@pytest.mark.parametrize(
    ("entry", "cells", "mean"),
    [
        ("{kind: number}", ["12,000", "8,500", "900"], 21_400 / 3),
        ("{kind: number}", ["1,5", "2,25", "1 200,25"], 1204 / 3),
        ("{kind: number}", ["60", "99", "-99", "Don't know"], 79.5),
        ("{kind: number, range: [0, 200]}", ["1", "99", "999", "300"], 50),
    ],
)
def test_numbers_as_people_write_them(tmp_path, entry, cells, mean):
    assert indicators(one_question(tmp_path, entry, cells))["x"] == pytest.approx(mean)


def test_a_question_with_a_kind_is_the_users_whatever_its_name(tmp_path):
    questionnaire = """
    questions:
      Q1: {kind: scale, answers: [1, 2, 3]}
      weight: {kind: number}
      b: {kind: number}
      net_use: {kind: one, answers: [yes, no]}
      file: {kind: one, answers: [p, q]}
    """
    rows = [["Q1", "weight", "b", "net_use", "file", "w"], [1, 50, 7, "yes", "p", 1], [3, 90, 9, "no", "q", 3]]
    folder = folder_of(tmp_path / "raw", rows, "", questionnaire)
    assert_gives(folder, {"Q1": 0.5, "weight": 70, "b (question)": 8, "net_use=yes": 0.5, "file=p": 0.5})
    assert set(estimates(folder).values()) == {2, None}
    save_survey(read_survey(folder_of(folder, rows, "columns: {weight: w}")), tmp_path / "out")
    stored = Statistics(load_processed(tmp_path / "out")).estimates
    assert (stored["weight"].estimate, stored["file=p"].estimate, "b" in stored) == (80, 0.25, False)


def test_the_settings_work_on_top_and_win(tmp_path):
    rows = [[*ROWS[0], "ownership", "s1"], *([*row, "yes", "Agree"] for row in ROWS[1:])]
    rows[0][3] = "faith"
    settings = "columns: {trust: faith, has_net: ownership}\nanswers: {trust: {4: Not at all}}\n"
    settings += "likert: {reverse: [trust], items: [s1]}"
    assert_gives(
        folder_of(tmp_path, rows, settings, QUESTIONNAIRE),
        {"trust": 2 / 3, "ownership": 1, "M": 4, "knowledge": 2.5 / 6},
    )


def test_keep_and_split_go_by_labels(tmp_path):
    folder_of(tmp_path, ROWS, "keep: {trust: [Fully, Mostly]}\nsplit: {by: trust}", QUESTIONNAIRE)
    assert list(read_survey(tmp_path).people["area"]) == ["Fully", "Mostly"]


def test_corrections_to_each_kind(tmp_path):
    lines = [
        ["R3", "signs", "rash", "fever; rash", ""],
        ["R3", "children", "99", "6", ""],
        ["R1", "trust", "Fully", "1", ""],
    ]
    write_csv(tmp_path / "corrections.csv", [["id", "field", "old", "new", "reason"], *lines])
    assert_gives(folder_of(tmp_path, ROWS, "", QUESTIONNAIRE), {"signs=fever": 1, "children": 3, "trust": 1 / 3})
    write_csv(
        tmp_path / "corrections.csv",
        [["id", "field", "old", "new", "reason"], ["R3", "signs", "rash", "fever; rsh", ""]],
    )
    assert "no clear answer to signs" in validation_error(tmp_path)


def test_skip_rules_follow_a_chain(tmp_path):
    questionnaire = """
    questions:
      which: {kind: one, answers: [p, q], ask_if: {where: [radio]}}
      heard: {kind: one, answers: [yes, no]}
      where: {kind: several, answers: [radio, school], ask_if: {heard: [yes]}}
    """
    rows = [
        ["heard", "where", "which"],
        ["yes", "radio school", "p"],
        ["yes", "school", "q"],
        ["no", "radio", "q"],
        ["", "radio", "p"],
    ]
    assert_gives(folder_of(tmp_path, rows, "", questionnaire), {"where=radio": 2 / 3, "which=p": 1})
    assert read_survey(tmp_path).issues["problem"].str.contains("should have been skipped").sum() == 3


def test_unlisted_answers_are_an_error_in_a_scored_question_and_a_warning_in_another(tmp_path):
    cells, entry = ["a"] * 10 + ["witchcraft"] * 5, "{kind: one, answers: [a, b], right: a}"
    assert "5 of 15 answers (33%) cannot be read" in warnings(one_question(tmp_path, entry, cells))
    message = validation_error(one_question(tmp_path, entry, cells, "scores: {k: [x]}"))
    (tmp_path / "survey.yaml").write_text(message.split("\n\n")[-1])
    assert "the meaning of 'witchcraft' in x is still to be filled in" in validation_error(tmp_path)
    assert indicators(one_question(tmp_path, entry[:-1] + ", unlisted: Other}", cells))["x"] == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("entry", "cells", "says"),
    [
        ("{kind: one, answers: [a, b], right: a}", ["a", "Don't know"], "raises the share who are right"),
        ("{kind: scale, answers: [1, 2, 99]}", [1, 2], "ends the scale of x"),
        ("{kind: number}", [18, 70, 98], "98 counted in the mean of x, and may be a code"),
        ("{kind: number}", [0, 4, -1], "-1 counted in the mean"),
        ("{kind: number}", [*range(30), "30+"], "goes without 1 answer"),
        ("{kind: scale, answers: [low, high, Not sure]}", ["low", "high"], "ends the scale of x"),
        (
            "{kind: several, answers: [a, b, None], right: a}",
            ["a b"] * 5 + ["a"] * 5,
            "50% of those who answered x ticked every box",
        ),
    ],
)
def test_what_could_mislead_is_warned_of(tmp_path, entry, cells, says):
    assert says in warnings(one_question(tmp_path, entry, cells))


def test_labels_of_a_file_are_read_and_one_that_contradicts_the_questionnaire_is_an_error(tmp_path):
    labels = {1.0: "Yes", 2.0: "No", 8.0: "Don't know", 9.0: "Refused"}
    table = pd.DataFrame({"x": [1.0, 2, 8, 9, 1]})
    pyreadstat.write_sav(table, tmp_path / "a.sav", variable_value_labels={"x": labels}, missing_ranges={"x": [8, 9]})
    text = "questions:\n  x: {kind: one, answers: %s, right: Yes}\nscores: {k: [x]}"
    for answers in ("[No, Yes, Don't know]", "{1: Yes, 2: No, 8: Unsure}"):
        (tmp_path / "questionnaire.yaml").write_text(text % answers)
        assert indicators(tmp_path)["k"] == 0.5
    (tmp_path / "questionnaire.yaml").write_text(text % "{1: No, 2: Yes}")
    assert "give its codes different meanings" in validation_error(tmp_path)


def test_long_answers_and_an_answer_called_average_are_respondents(tmp_path):
    questionnaire = "questions:\n  why: {kind: one, answers: [It is too hot to sleep, It is for the children]}"
    rows = [["income", "why", "more", "still more"]]
    rows += [
        [
            "Below average" if i == 5 else "Low",
            "It is too hot to sleep",
            f"one typed line number {i}",
            f"and one more line {i}",
        ]
        for i in range(9)
    ]
    assert estimates(folder_of(tmp_path, rows, "", questionnaire))["respondents"] == 9


def test_a_tally_gives_what_the_rows_give(tmp_path):
    lines = [
        ["respondents", "", 4],
        *(["What causes malaria?", answer, 1] for answer in ("Mosquito bites", "The sun", "Don't know")),
        *[["signs", "fever", 2], ["signs", "headache", 1], ["signs", "rash", 2], ["signs", "respondents", 3]],
        *(["trust", answer, 1] for answer in (4, "A little", 3)),
        *(["worry", answer, 1] for answer in (1, 7, 4)),
        *(["children", answer, 1] for answer in (2, 0, 4)),
        *[["education", "None", 3], ["net_use", "always", 3], ["net_use", "never", 1]],
    ]
    assert_gives(folder_of(tmp_path / "raw", [["question", "answer", "count"], *lines], "", QUESTIONNAIRE), EXPECTED)
    save_survey(read_survey(tmp_path / "raw"), tmp_path / "out")
    stored = Statistics(load_processed(tmp_path / "out")).estimates
    assert {name: stored[name].estimate for name in EXPECTED} == pytest.approx(EXPECTED)
