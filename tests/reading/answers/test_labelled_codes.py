"""A labelled code is not an amount, unless its label names one."""

import pandas as pd
import pyreadstat
import pytest

from awarenet.reading.steps import read_survey
from support import indicators, warnings


def numbers(folder, values, labels, entry="x: {kind: number}", name="x"):
    table = pd.DataFrame({name: [*values] * 3, "has_net": "yes"})
    pyreadstat.write_dta(table, folder / "answers.dta", variable_value_labels={name: labels})
    (folder / "questionnaire.yaml").write_text(f"questions: {{has_net: {{}}, {entry}}}")
    return folder


@pytest.mark.parametrize(
    ("amounts", "codes", "labels"),
    [
        ([90, 100, 125], [994, 996], {994: "absent", 996: "other"}),
        ([90, 100, 125], [994], {994: "994. not present"}),
        ([500, 2500, 4100], [994], {994: "not weighed"}),
        ([0, 1, 2, 7], [8], {0: "none", 7: "7 or more", 8: "not stated"}),
        ([0, 3, 95], [], {0: "never", 95: "95+"}),
        ([3, 4, 9], [0], {0: "not measured"}),
        ([0, 4, 5, 6, 10], [11], {0: "not at all", 5: "neutral", 10: "extremely", 11: "not asked"}),
        ([7, 8, 9, 10], [], {10: "best"}),
        ([1, 2, 3], [9], {1: "low", 2: "medium", 3: "high", 9: "not recorded"}),
    ],
)
def test_only_amounts_enter_the_mean(tmp_path, amounts, codes, labels):
    assert indicators(numbers(tmp_path, [*amounts, *codes], labels))["x"] == pytest.approx(sum(amounts) / len(amounts))
    assert read_survey(tmp_path).issues["problem"].str.startswith("a labelled code").sum() == 3 * len(codes)
    assert "code" not in warnings(tmp_path)


def test_a_label_of_doubtful_sense_is_left_out_with_the_line_that_counts_it(tmp_path):
    assert indicators(numbers(tmp_path, [2, 4, 30], {30: "every day"}))["x"] == pytest.approx(3)
    assert "answers: {x: {30: 30}}" in warnings(tmp_path)
    (tmp_path / "survey.yaml").write_text("answers: {x: {30: 30}}")
    assert indicators(tmp_path)["x"] == pytest.approx(12)
    assert "code" not in warnings(tmp_path)


def test_labels_that_are_numbers_are_the_amounts(tmp_path):
    assert indicators(numbers(tmp_path, [1, 2, 3], {1: "10", 2: "25", 3: "7"}))["x"] == pytest.approx(14)


def test_a_labelled_code_is_no_count_of_nets(tmp_path):
    numbers(tmp_path, [0, 2, 7, 9], {0: "no nets", 7: "seven or more", 9: "not seen"}, "nets: {}", "nets")
    assert indicators(tmp_path)["nets"] == pytest.approx(3)
