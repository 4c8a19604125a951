"""Answers that would be lost, all from one side, and questions that must not cause a validation error."""

import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from support import estimates, folder_of, indicators, paste_lines, validation_error, warnings


def results(folder, *counted, header="rdt_result"):
    return folder_of(folder, [[header], *([cell] for cell, count in counted for _ in range(count))])


@pytest.mark.parametrize(
    "positive",
    ["Pf", "P.f", "P. falciparum", "pf+pan", "Pv", "Mixed infection", "Positive (Pf)", "Pf +ve", "++", "Reactive"],
)
@pytest.mark.parametrize("negative", ["neg", "Pf negative", "Non-reactive"])
def test_a_species_is_a_positive_test(tmp_path, positive, negative):
    assert indicators(results(tmp_path, (positive, 9), (negative, 191)))["prevalence"] == 0.045


def test_a_dash_is_negative_only_beside_a_plus(tmp_path):
    assert indicators(results(tmp_path, ("+", 10), ("-", 30)))["prevalence"] == 0.25
    assert indicators(results(tmp_path, ("pos", 10), ("neg", 10), ("-", 30)))["prevalence"] == 0.5


@pytest.mark.parametrize("unclear", ["Chanya", "Pf-", "Pf neg, Pv pos", "Pf+ Pan neg"])
def test_a_few_unreadable_answers_are_an_error_if_they_could_be_all_the_positives(tmp_path, unclear):
    assert "9 unreadable answers could move the estimate" in validation_error(
        results(tmp_path, (unclear, 9), ("neg", 191))
    )
    paste_lines(tmp_path, "positive")
    assert indicators(tmp_path)["prevalence"] == 0.045


def test_as_many_pass_where_they_could_change_little_and_three_invalid_values_get_a_warning(tmp_path):
    assert "could move" not in warnings(results(tmp_path, ("?", 9), ("neg", 95), ("pos", 96)))
    assert "3 unreadable answers could move" in warnings(results(tmp_path, ("?", 3), ("neg", 197)))


def test_a_heavy_weight_makes_a_loss_matter(tmp_path):
    rows = [["net_use", "w"], *[["always", 1], ["never", 1]] * 100, *[["?", 20]] * 4]
    assert "could move the estimate" in validation_error(folder_of(tmp_path, rows, "columns: {weight: w}"))


def test_no_meaning_is_proposed_for_a_code_and_none_is_taken_for_granted(tmp_path):
    results(tmp_path, ("0", 16), ("1", 20), ("2", 1), ("3", 3), header="net_use")
    paste_lines(tmp_path, "never", "always", "always", "never")
    assert estimates(tmp_path)["b"] == 0.525


@pytest.mark.parametrize("part", ["weight", "cluster", "stratum"])
@pytest.mark.parametrize("how", [{"missing_ranges": {"x": [9]}}, {"variable_value_labels": {"x": {9: "Missing"}}}])
def test_a_value_declared_missing_is_no_part_of_the_design(tmp_path, part, how):
    pyreadstat.write_sav(pd.DataFrame({"net_use": [1, 0, 1], "x": [1, 2, 9]}), tmp_path / "a.sav", **how)
    (tmp_path / "survey.yaml").write_text(f"columns: {{{part}: x}}")
    assert "a.sav, row 3, column 'x'" in validation_error(tmp_path)


STOPPED = ["no", "", "yes"]
WHY = "Why did you stop using it?"


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        (["stop_reason"], [["no_belief other"], ["not_distributed"], ["other"], ["no_belief"]]),
        (
            [WHY],
            [
                ["I doubt that it prevents malaria, it tore"],
                ["Nobody is handing nets out"],
                ["too hot, and rats"],
                ["No, it doesn't protect"],
            ],
        ),
        (
            [WHY, "stop_reason_other"],
            [["no_belief;other", "torn"], ["not_distributed", ""], ["other", "hot"], ["no_belief", ""]],
        ),
        (
            [WHY, f"{WHY} (Other, please specify)"],
            [["no_belief", "torn"], ["not_distributed", ""], ["", "hot"], ["no_belief", ""]],
        ),
        (
            [f"stop_reason/{name}" for name in ("no_belief", "not_distributed", "other")],
            [[1, 0, 1], [0, 1, 0], [0, 0, 1], [1, 0, 0]],
        ),
    ],
)
def test_several_reasons_each_count_and_a_typed_one_is_other(tmp_path, headers, rows):
    found = indicators(
        folder_of(tmp_path, [["has_net", "net_use", "had_net", *headers], *(STOPPED + row for row in rows)])
    )
    assert [found[name] for name in ("no_belief", "not_distributed", "other")] == [0.5, 0.25, 0.5]


def test_bare_codes_for_reasons_are_not_other_and_are_no_error(tmp_path):
    folder_of(tmp_path, [["has_net", "net_use", "had_net", "stop_reason"], *([*STOPPED, 1 + i % 3] for i in range(9))])
    assert ("other" in indicators(tmp_path), estimates(tmp_path)["b"]) == (False, 0)
    assert "in stop_reason" in warnings(tmp_path)


def test_a_tally_may_count_several_reasons_for_one_person(tmp_path):
    lines = [["respondents", "", 10], ["has_net", "yes", 0], ["net_use", "always", 0], ["stopped", "yes", 10]]
    lines += [["stop_reason", "no_belief", 6], ["stop_reason", "other", 7]]
    assert indicators(folder_of(tmp_path, [["question", "answer", "count"], *lines]))["other"] == 0.7


def test_two_columns_for_a_question_that_feeds_nothing_are_no_error(tmp_path):
    folder_of(
        tmp_path,
        [["net_use", "x", "x"], ["yes", "a", "b"]],
        "",
        "questions: {net_use: {}, x: {kind: one, answers: [a, b]}}",
    )
    assert "Neither was read" in warnings(tmp_path)


@pytest.mark.parametrize(
    ("header", "settings"),
    [
        ("Did you sleep under a net last night?", ""),
        ("sleptLastNight", "columns: {net_use: sleptLastNight}"),
        ("Moustiquaire la nuit dernière ?", "columns: {net_use: '#2'}"),
    ],
)
def test_last_night_is_asked_of_everyone(tmp_path, header, settings):
    rows = [
        ["has_net", header],
        *[["yes", "yes"]] * 4,
        ["yes", "no"],
        ["yes", ""],
        ["no", "yes"],
        ["no", "no"],
        ["no", "no"],
        ["no", ""],
        ["", "yes"],
    ]
    found = indicators(folder_of(tmp_path, rows, settings))
    assert [found[name] for name in ("b", "ownership", "unused")] == pytest.approx([6 / 9, 0.6, 0.6 / 5])
    assert "contradiction" not in str(Check(tmp_path).as_data()["issues"])


def test_where_most_without_a_net_were_not_asked_they_are_zeros_and_a_borrowed_net_still_counts(tmp_path):
    rows = [["has_net", "Slept under a net last night"], ["yes", "yes"], ["yes", ""], ["no", "yes"], *[["no", ""]] * 5]
    assert estimates(folder_of(tmp_path, rows))["b"] == pytest.approx(3 / 8)


def test_a_questionnaire_can_say_that_there_was_no_skip_rule(tmp_path):
    rows = [["has_net", "net_use"], ["yes", "never"], ["no", "always"]]
    assert estimates(folder_of(tmp_path, rows))["b"] == 0
    assert estimates(folder_of(tmp_path, rows, "", "questions: {has_net: {}, net_use: {skip_if: {}}}"))["b"] == 0.5


def test_a_species_that_is_not_falciparum_is_no_negative_result(tmp_path):
    results = [["test_result"], *[["Negative"]] * 90]
    assert indicators(folder_of(tmp_path, results + [["non-falciparum"]] * 10))["prevalence"] == pytest.approx(0.1)
    assert "cannot be read" in validation_error(folder_of(tmp_path, results + [["non vivax"]] * 10))
