"""A report quotes the survey, and never our own wording in its place."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from awarenet.check import Check
from awarenet.estimation.as_asked import (
    asked_only_if,
    counts_only_treated_nets,
    mentions_malaria,
    use_is_of_someone_else,
    use_measure,
)
from awarenet.estimation.design.spread import spread_of
from awarenet.estimation.record_dates import record_dates
from awarenet.report.figures.rows import Row, Rows
from awarenet.report.figures.style import drawing
from awarenet.report.numbers import fall_or_rise
from awarenet.results.statistics import RecordDates
from awarenet.text import readable
from support import folder_of, warnings
from two_rounds import FROM_R, ROWS


def titles(folder):
    return {name: each.title for name, each in Check(folder).indicators.items()}


@pytest.mark.parametrize(
    ("header", "answers", "measure", "expected"),
    [
        ("lastnight", ["Yes", "No"], "last night", "Used a net last night · Yes"),
        ("slept", [1, 0], "yes or no", "Uses a net · Yes"),
        ("Dormi sous la moustiquaire hier ?", ["Oui", "Non"], "last night", "Dormi sous la moustiquaire hier ? · Oui"),
        ("How often do you use it", ["Every night", "Never"], "frequency", "How often do you use it · Every night"),
        ("slept", ["always", "sometimes", "never"], "frequency", "Use of a net · Always"),
    ],
)
def test_net_use_has_the_surveys_wording_and_answers(tmp_path, header, answers, measure, expected):
    rows = [[header], *([answer] for answer in answers * 10)]
    folder = folder_of(tmp_path, rows, "", f"questions: {{net_use: {{header: '{header}'}}}}")
    assert titles(folder)["net_use=Always"] == expected
    assert use_measure(Check(folder).statistics.survey) == measure


@pytest.mark.parametrize(
    ("header", "is_treated"),
    [
        ("anynet", False),
        ("Do you have a net", False),
        ("has_itn", True),
        ("Any net treated or not", False),
        ("Number of non-treated nets", False),
        ("Moustiquaires non impregnees", False),
    ],
)
def test_a_net_is_called_treated_only_if_the_survey_says_so(tmp_path, header, is_treated):
    rows = [["members", header], *[[4, 1], [3, 0]] * 10]
    folder = folder_of(tmp_path, rows, "", f"questions: {{members: {{}}, nets: {{header: {header}}}}}")
    assert counts_only_treated_nets(Check(folder).statistics.survey) == is_treated
    assert ("treated" in titles(folder)["household_ownership"]) == is_treated


def survey_asking(path, name, wording):
    folder = folder_of(path, [[name], *[["yes"], ["no"]] * 10], "", f"questions: {{{name}: {{{wording}}}}}")
    return Check(folder).statistics.survey


@pytest.mark.parametrize(
    ("wording", "expected"),
    [("Did your youngest child sleep under a net?", True), ("Did you sleep under a net?", False)],
)
def test_an_answer_about_another_person_is_recognised(tmp_path, wording, expected):
    assert use_is_of_someone_else(survey_asking(tmp_path, "net_use", f"wording: '{wording}'")) == expected


@pytest.mark.parametrize(
    ("wording", "expected"), [("Do you live in Palu?", False), ("Avez-vous eu le paludisme ?", True)]
)
def test_a_survey_is_about_malaria_only_if_a_question_is(tmp_path, wording, expected):
    survey = survey_asking(tmp_path, "item", f"kind: one, answers: ['yes', 'no'], wording: '{wording}'")
    assert mentions_malaria(list(survey.asked.values())) == expected


def test_skip_logic_is_named_with_the_denominator(tmp_path):
    rows = [["has_net", "net_use"], *[["yes", "always"], ["yes", "never"], ["no", ""]] * 10]
    survey = Check(folder_of(tmp_path, rows)).statistics.survey
    assert asked_only_if(survey.asked["net_use"], survey) == "“Has a net” was “Yes”"
    assert asked_only_if(survey.asked["has_net"], survey) == ""


def test_a_statement_is_quoted_as_the_file_words_it_and_keeps_its_label_for_other_rounds(tmp_path):
    header = "Stagnant water are common breeding sites of mosquito."
    found = Check(folder_of(tmp_path, [[header], *[["Agree"], ["Disagree"]] * 10])).indicators["q2=Agree"]
    assert (found.title, found.label) == (f"{header} · Agree", "Mosquitoes often breed in standing water. · Agree")


def test_a_variable_label_stands_for_its_name_in_questions_and_denominators(tmp_path):
    table = pd.DataFrame({"v025": [1, 2] * 20, "b5": [1, 1, 1, 0] * 10})
    labels = {"v025": "type of place of residence", "b5": "child is alive"}
    table.to_stata(tmp_path / "a.dta", variable_labels=labels, value_labels={"b5": {0: "no", 1: "yes"}})
    entry = "{header: v025, kind: one, answers: {1: urban, 2: rural}, among: {b5: [1, 1]}}"
    (tmp_path / "questionnaire.yaml").write_text(f"questions: {{place: {entry}}}")
    found = Check(tmp_path).indicators["place=urban"]
    assert found.title == "Type of place of residence · urban"
    assert found.denominator == "respondents who answered (only child is alive = yes)"


def test_a_typed_reason_is_never_quoted_as_a_choice(tmp_path):
    reasons = ["not distributed in our village", *["It is not distributed by Government/other organizations"] * 9]
    rows = [["stop_reason"], *([reason] for reason in [*reasons, *["it tore"] * 10])]
    found = titles(folder_of(tmp_path, rows))
    assert (found["not_distributed"], found["other"]) == (reasons[1], "Another reason")


def test_a_bare_code_for_sex_is_called_one_and_gets_a_warning(tmp_path):
    folder = folder_of(tmp_path, [["sex", "net_use"], *[[1, "yes"], [2, "no"]] * 10])
    assert titles(folder)["sex=1"] == "Sex · Coded 1"
    assert "answers: {sex: {1: ___, 2: ___}}" in warnings(folder)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Did ${member_name} sleep under net ${net_no}?", "Did [name] sleep under net [...]?"),
        ("grp_kap/goes_away", "goes away"),
        ("<b>Fever</b> or chills", "Fever or chills"),
        ("1/2", "1/2"),
        ("and/or", "and/or"),
    ],
)
def test_readable(text, expected):
    assert readable(text) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2025-03-04", "2025-04-01"], RecordDates(date(2025, 3, 4), date(2025, 4, 1), 0)),
        (["04/03/2025", "25/03/2025"], RecordDates(date(2025, 3, 4), date(2025, 3, 25), 0)),
        (["03/04/2025", "03/25/2025"], RecordDates(date(2025, 3, 4), date(2025, 3, 25), 0)),
        (["Mar 4, 2025", "25 March 2025"], RecordDates(date(2025, 3, 4), date(2025, 3, 25), 0)),
        (["1970-01-01", *["2025-03-04"] * 30], RecordDates(date(2025, 3, 4), date(2025, 3, 4), 1)),
        (["04/03/2025", "05/03/2025"], None),
        (["25/03/2025", "03/26/2025"], None),
        (["2025-03-04", "", "", ""], None),
        (["", ""], None),
    ],
)
def test_the_dates_of_fieldwork_are_never_guessed(cells, expected):
    assert record_dates(pd.DataFrame({"date": pd.Categorical(cells)})) == expected


def test_the_weighted_spread_is_that_of_r():
    rows = ROWS[ROWS["round"] == "before"]
    found = spread_of(rows["age"].to_numpy(float), rows["weight"].to_numpy(float), len(rows))
    expected = FROM_R["age_sd_and_quartiles"]
    assert [found.sd, found.lower_quartile, found.median, found.upper_quartile] == pytest.approx(expected)


@given(st.lists(st.integers(0, 20), min_size=2, max_size=30))
def test_without_weights_the_spread_is_the_usual_one(values):
    found = spread_of(np.array(values, float), np.ones(len(values)), len(values))
    quartiles = np.quantile(values, [0.25, 0.5, 0.75], method="averaged_inverted_cdf")
    assert [found.lower_quartile, found.median, found.upper_quartile] == pytest.approx(quartiles)
    assert found.sd == pytest.approx(np.std(values, ddof=1))


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ((-0.4, -0.56, -0.21), ("40% fewer", "21% to 56%")),
        ((0.43, 0.19, 0.64), ("43% more", "19% to 64%")),
        ((-0.05, -0.1, 0.03), ("5% fewer", "10% fewer to 3% more")),
        ((0, 0, 0), ("no change", "")),
    ],
)
def test_a_fall_has_a_positive_interval(figures, expected):
    assert fall_or_rise(*figures) == expected


def test_a_figure_keeps_the_end_of_a_long_statement(tmp_path):
    statement = "People in this village say that " * 6 + "nets do not work"
    with drawing(tmp_path / "long", 2) as figure:
        axes = figure.subplots()
        Rows([Row(statement)], 41).label(axes)
    assert axes.get_yticklabels()[0].get_text().split() == statement.split()
