"""Whom net use was measured among, on invented surveys."""

import pytest

from awarenet.check import Check
from awarenet.estimation.use_only_among import use_only_among
from support import folder_of, write_csv


def only_among(path):
    return use_only_among(Check(path).statistics)


@pytest.mark.parametrize(
    ("people", "expected"),
    [
        ({("F", 30): 100}, "women"),
        ({("F", 30): 94, ("M", 30): 1, ("", 30): 5}, "women"),
        ({("F", 30): 95, ("M", 30): 5}, None),
        ({("F", 30): 50, ("", 30): 50}, None),
        ({("F", 30): 70, ("F", 6): 30}, "women and girls"),
        ({("F", 3): 50, ("M", 17): 49, ("M", 40): 1}, "children"),
        ({("F", "0-4"): 50, ("M", "5-14"): 50}, "children"),
        ({("F", "0-4"): 50, ("M", "15-24"): 50}, None),
        ({("F", 3): 90, ("M", 18): 10}, None),
    ],
)
def test_the_rows_decide(tmp_path, people, expected):
    rows = [[*who, ["yes", "no"][i % 2]] for who, count in people.items() for i in range(count)]
    assert only_among(folder_of(tmp_path, [["sex", "age", "net_use"], *rows])) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("women aged 15–49", "women"),
        ("ever-married women aged 15–49", "women"),
        ("Pregnant women attending antenatal care", "women"),
        ("women aged 18 and over", "women"),
        ("children under five", "children"),
        ("children", "children"),
        ("women and children", None),
        ("children under five and their mothers", None),
        ("caregivers of children under five", None),
        ("women who head households", None),
    ],
)
def test_the_target_population_decides_where_the_rows_are_silent(tmp_path, text, expected):
    assert only_among(folder_of(tmp_path, [["net_use"], ["yes"], ["no"]], f"target_population: {text}")) == expected


def test_the_rows_outrank_the_target_population(tmp_path):
    rows = [["sex", "net_use"], ["female", "yes"], ["male", "no"]]
    assert only_among(folder_of(tmp_path, rows, "target_population: women")) is None


def test_a_woman_who_counts_her_households_sleepers_measures_everyones_use(tmp_path):
    rows = [["sex", "members", "nets", "sleepers"], ["female", 4, 2, 1], ["female", 6, 2, 6]]
    assert only_among(folder_of(tmp_path, rows, "target_population: women")) is None


def test_only_the_members_with_an_answer_on_use_count(tmp_path):
    write_csv(tmp_path / "a.csv", [["household", "nets"], [1, 1], [2, 1]])
    members = [[1, 3, "yes"], [1, 30, ""], [2, 4, "no"], [2, 41, ""]]
    write_csv(tmp_path / "b.csv", [["household", "age", "net_use"], *members])
    assert only_among(tmp_path) == "children"


@pytest.mark.parametrize(
    ("entry", "cells", "expected"),
    [
        ("sex: {kind: one, answers: [Female, Male]}", ["Female", "Female"], "women"),
        ("sex: {kind: one, answers: [Female, Male]}", ["Female", "Male"], None),
        ("age: {kind: number}", [3, 12], "children"),
        ("age: {kind: one, answers: [0-4, 5-14, 15+]}", ["0-4", "5-14"], "children"),
        ("age: {kind: one, answers: [0-4, 5-14, 15+]}", ["0-4", "15+"], None),
    ],
)
def test_a_teams_own_question_on_sex_or_age_counts(tmp_path, entry, cells, expected):
    rows = [[entry[:3], "net_use"], *([cell, "yes"] for cell in cells)]
    assert only_among(folder_of(tmp_path, rows, "", f"questions:\n  net_use:\n  {entry}")) == expected
