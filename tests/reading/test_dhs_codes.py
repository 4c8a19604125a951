"""DHS recodes whose codes, labels or filters differ from the standard ones. All weights are equal."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.reading.processed import load_processed, save_survey
from awarenet.reading.steps import read_survey
from support import assert_gives, folder_of, indicators, paste_lines, validation_error, warnings, write_csv

ROWS = np.arange(40)
DESIGN = {"hv001": ROWS // 4, "hv002": ROWS % 4, "hv005": 10**6, "hv021": ROWS // 4, "hv022": 1}
DESIGN |= {"hv024": 1 + ROWS // 20, "hv025": 1 + ROWS // 4 % 2}
FIRST, SECOND = 1 * (ROWS < 24), np.where(ROWS < 10, 1, np.where(ROWS < 16, 0, np.nan))
NETS = {"household_ownership": 24 / 40, "nets": 34 / 40}
# Rows 0 to 3 are 3 months old, rows 4 to 23 are 30 months old, and the others are adults. All of them were tested.
MONTHS = np.where(ROWS < 4, 3, np.where(ROWS < 24, 30, np.nan))
YEARS = np.where(ROWS < 4, 0, np.where(ROWS < 24, 2, 30))
POSITIVE = 1 * (ROWS < 9)
OF_CHILDREN, UNDER_FIVE, OF_ALL = 5 / 20, 9 / 24, 9 / 40


def recode(folder, columns, labels=None, settings=""):
    """Write a Stata file if there are labels. A column that is None is left out."""
    table = pd.DataFrame({name: cells for name, cells in (DESIGN | columns).items() if cells is not None})
    if labels:
        pyreadstat.write_dta(table, folder / "recode.dta", variable_value_labels=labels)
    else:
        write_csv(folder / "recode.csv", table.astype(object).where(table.notna(), ""))
    (folder / "survey.yaml").write_text(settings)
    return folder


def homes(folder, first=FIRST, second=SECOND, labels=None, **columns):
    return recode(folder, {"hv013": 4, "hml10_1": first, "hml10_2": second, **columns}, labels)


def people(folder, labels=None, settings="", **columns):
    usual = {"hv103": 1, "hml12": 1 * (ROWS < 30), "hv042": 1, "hc1": MONTHS, "hml16": YEARS}
    return recode(folder, usual | {"hml35": POSITIVE, "hml32": POSITIVE} | columns, labels, settings)


def spelt(cells, no, yes):
    return pd.Series(cells).map({0: no, 1: yes})


@pytest.mark.parametrize(
    ("no", "yes"), [("0. no, don't know", "1. yes"), ("No", "Yes"), ("[0] non", "[1] oui"), (9, 1), ("1. no", "2. yes")]
)
def test_a_nets_type_in_words(tmp_path, no, yes):
    assert_gives(homes(tmp_path, spelt(FIRST, no, yes), spelt(SECOND, no, yes)), NETS)


def test_each_net_has_labels_of_its_own(tmp_path):
    labels = {"hml10_1": {1: "no, don't know", 2: "yes"}, "hml10_2": {1: "yes", 2: "don't know"}}
    assert_gives(homes(tmp_path, FIRST + 1, 2 - SECOND, labels), NETS)


def test_bare_codes_beside_renumbered_labels_are_not_guessed(tmp_path):
    homes(tmp_path, FIRST + 1, SECOND + 1, {"hml10_1": {1: "no", 2: "yes"}})
    paste_lines(tmp_path, "no", "yes")
    assert_gives(tmp_path, NETS)


@pytest.mark.parametrize(("no", "yes", "fillings"), [("hapana", "ndiyo", ["no", "yes"]), (2, 1, ["no"])])
def test_many_unknown_types_are_an_error_that_the_settings_resolve(tmp_path, no, yes, fillings):
    homes(tmp_path, spelt(FIRST, no, yes), spelt(SECOND, no, yes))
    paste_lines(tmp_path, *fillings)
    assert_gives(tmp_path, NETS)


def test_one_unknown_type_is_logged_and_can_be_corrected(tmp_path):
    homes(tmp_path, np.where(ROWS == 39, 5, FIRST))
    assert_gives(tmp_path, {"household_ownership": 24 / 39})
    assert read_survey(tmp_path).issues.query("row == 41")["value"].tolist() == ["5"]
    (tmp_path / "corrections.csv").write_text("id,field,old,new,reason\nrecode.csv:41,nets,5,6,asked again\n")
    assert_gives(tmp_path, {"household_ownership": 25 / 40, "nets": 40 / 40})


def test_one_unknown_label_of_a_net_is_an_error(tmp_path):
    homes(tmp_path, np.where(ROWS == 39, 2, FIRST), labels={"hml10_1": {0: "no", 1: "yes", 2: "dipped once"}})
    assert "“dipped once”" in validation_error(tmp_path)
    paste_lines(tmp_path, "no")
    assert_gives(tmp_path, NETS)


def test_a_users_own_count_names_what_it_passes_over(tmp_path):
    rows = [["net_1", "net_2"], *[["LLIN", "plain"]] * 30, *[["LLIN", "LLIN"]] * 10]
    folder_of(tmp_path, rows, "", "questions: {x: {kind: number, header: net, count: [LLIN]}}")
    assert indicators(tmp_path)["x"] == pytest.approx(50 / 40)
    assert "not counted in x: plain" in warnings(tmp_path)


@pytest.mark.parametrize(
    ("columns", "share", "ages", "says"),
    [
        ({}, OF_CHILDREN, "6 to 59 months", None),
        ({"hc1": None, "hml16a": MONTHS}, OF_CHILDREN, "6 to 59 months", None),
        (
            {"hc1": np.nan, "hml16a": MONTHS, "hv042": np.nan},
            OF_CHILDREN,
            "6 to 59 months",
            "hv042 = 1 was not applied",
        ),
        ({"hc1": np.nan}, UNDER_FIVE, "0 to 4 years", "chosen by 'hml16'"),
        ({"hc1": None, "hml16": None, "hv105": YEARS}, UNDER_FIVE, "0 to 4 years", "chosen by 'hv105'"),
        ({"hv042": spelt(1 * (ROWS < 14), "0. not selected", "1. selected")}, 5 / 10, "6 to 59 months", None),
        ({"hv042": spelt(1 * (ROWS < 14), "not selected", "selected")}, 5 / 10, "6 to 59 months", None),
        ({"hc1": np.where(ROWS == 4, "two", MONTHS)}, 4 / 19, "6 to 59 months", "leaves out 1 answer"),
    ],
)
def test_the_ages_tested_are_those_that_a_filter_selected(tmp_path, columns, share, ages, says):
    assert_gives(
        people(tmp_path, **columns), dict.fromkeys(["prevalence", "child_prevalence", "child_microscopy"], share)
    )
    text = Check(tmp_path).as_text()
    assert f"(only ages {ages})" in text
    assert f"at ages {ages}" in text
    assert says in warnings(tmp_path) if says else "test_result" not in warnings(tmp_path)


def test_without_any_age_there_is_no_figure_for_children(tmp_path):
    raw, processed = tmp_path / "raw", tmp_path / "processed"
    raw.mkdir(), processed.mkdir()
    people(raw, hc1=None, hml16=None)
    assert_gives(raw, {"prevalence": OF_ALL, "child_prevalence": None, "child_microscopy": None})
    assert "hc1 from 6 to 59 was not applied" in warnings(raw)
    assert "59 months" not in Check(raw).as_text()
    save_survey(read_survey(raw), processed)
    stored = load_processed(processed).questionnaire.file.questions["test_result"]
    assert (stored.ages, stored.under_five) == ("", False)


def test_the_labels_of_a_filter_outrank_its_codes(tmp_path):
    people(tmp_path, {"hv042": {1: "not selected", 2: "selected"}}, hv042=1 + (ROWS < 14))
    assert_gives(tmp_path, {"prevalence": 5 / 10})


OWN = "questionnaire: dhs\ncolumns: {test_result: sh1}\n"
SPECIES = np.where(POSITIVE, 1 + ROWS % 3, 4)


def test_a_countrys_own_test_is_read_by_its_labels(tmp_path):
    labels = {1: "positive, falciparum", 2: "positive, other species", 3: "3. mixed", 4: "negative", 6: "not present"}
    people(tmp_path, {"sh1": labels}, OWN, sh1=np.where(ROWS == 20, 6, SPECIES))
    assert_gives(tmp_path, {"prevalence": 5 / 19})


@pytest.mark.parametrize(
    "labels",
    [
        {1: "falciparum", 2: "vivax", 3: "other", 4: "negative"},
        {1: "positive", 2: "positive", 3: "chanya", 4: "negative"},
        {1: "positive", 2: "positive", 3: "positive", 4: "hasi"},
    ],
)
def test_a_label_that_is_not_understood_is_an_error(tmp_path, labels):
    people(tmp_path, {"sh1": labels}, OWN, sh1=SPECIES)
    lines = validation_error(tmp_path).split("\n\n")[-1]
    (tmp_path / "survey.yaml").write_text(OWN + lines.replace("3: ___", "3: positive").replace("4: ___", "4: negative"))
    assert_gives(tmp_path, {"prevalence": OF_CHILDREN})


def test_a_countrys_own_bare_codes_are_not_read_in_silence(tmp_path):
    assert "1: ___\n    2: ___" in validation_error(people(tmp_path, None, OWN, sh1=np.where(POSITIVE, 1, 2)))
    assert "like those of hml35: 4 as missing" in warnings(people(tmp_path, None, OWN, sh1=np.where(POSITIVE, 1, 4)))


@pytest.mark.parametrize(
    ("column", "labels", "expected"),
    [
        ("hml12", {1: "Only treated bednets", 2: "No bednet"}, {"b": 10 / 40}),
        ("hml35", {1: "positive", 2: "other", 3: "negative"}, {"prevalence": 6 / 6}),
        ("hv103", {1: "no", 2: "yes"}, {"b": 20 / 30}),
        ("hv104", {1: "1. female", 2: "2. male"}, {"sex=female": 10 / 40}),
        ("hv025", {1: "Rural", 2: "Urbain"}, {"residence=rural": 10 / 40}),
        ("hv270", {1: "highest", 2: "lowest"}, {"wealth=richest": 10 / 40}),
    ],
)
def test_labels_outrank_the_standard_codes(tmp_path, column, labels, expected):
    assert_gives(people(tmp_path, {column: labels}, **{column: 1 + (ROWS >= 10)}), expected)


@pytest.mark.parametrize("column", ["hml12", "hv103", "hv025", "hv270", "hml18", "hml32"])
def test_an_unknown_label_is_not_read_by_its_code(tmp_path, column):
    assert "“kijiji”" in validation_error(people(tmp_path, {column: {1: "kijiji"}}, **{column: 1}))
    paste_lines(tmp_path, {"hv025": "rural", "hv270": "middle"}.get(column, "yes"))
    assert read_survey(tmp_path).respondents == 40


@pytest.mark.parametrize("labels", [None, {"hml32": {0: "negative", 1: "positive", 6: "test undetermined", 7: "lost"}}])
def test_an_undetermined_slide_stays_in_the_denominator(tmp_path, labels):
    results = np.select([ROWS == 20, ROWS == 21, ROWS == 22], [6, 6, 7], POSITIVE)
    people(tmp_path, labels, hml32=results, hml35=results)
    assert_gives(tmp_path, {"child_microscopy": 5 / 19, "prevalence": 5 / 17})
    (tmp_path / "survey.yaml").write_text("test: microscopy")
    assert_gives(tmp_path, {"prevalence": 5 / 19})


def test_whether_a_net_was_seen_is_no_malaria_test(tmp_path):
    assert_gives(homes(tmp_path, hml3_2=1, hml3_5=1), NETS | {"prevalence": None, "child_microscopy": None})


def test_those_who_stayed_have_no_share(tmp_path):
    assert_gives(people(tmp_path, hv103=1 * (ROWS >= 10)), {"b": 20 / 30, "stayed=Yes": None, "stayed=No": None})


@pytest.mark.parametrize("stratum", [None, np.nan])
def test_a_missing_stratum_gets_the_line_for_its_usual_substitute(tmp_path, stratum):
    line = validation_error(people(tmp_path, hv022=stratum)).split("\n\n")[-1]
    assert line == "columns: {stratum: [hv024, hv025]}"
    (tmp_path / "survey.yaml").write_text(line)
    assert len(read_survey(tmp_path).strata) == 4


def test_the_standard_codes_hold_under_labels_in_another_language(tmp_path):
    labels = {0: "sin mosquitero", 1: "tratado", 2: "ambos", 3: "no tratado"}
    assert_gives(people(tmp_path, {"hml12": labels}, hml12=ROWS % 4), {"b": 20 / 40})
    assert "read as the standard ones" in warnings(tmp_path)
