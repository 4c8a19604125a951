"""An age that is not a plain number affects only its own row."""

import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.reading.answers.age_texts import age_in_years, age_span
from awarenet.reading.steps import read_survey
from support import folder_of, indicators, warnings

# Of the 20 children aged 2, 5 are positive and 10 use a net. The 40 adults aged 30 are all negative and use none.
CHILDREN = [[2, "positive" if i < 5 else "negative", "always" if i < 10 else "never"] for i in range(20)]
ADULTS = [[30, "negative", "never"]] * 40
MEAN = (20 * 2 + 40 * 30) / 60


def survey(folder, *ages):
    rows = [*CHILDREN, *([age, "positive", "always"] for age in ages), *ADULTS]
    return folder_of(folder, [["age", "test_result", "net_use"], *rows])


@pytest.mark.parametrize(
    ("text", "years"),
    [
        *[("9/12", 0), ("18/12", 1), ("2 3/12", 2), ("3/52", 0), ("5/7", 0), ("6 weeks", 0), ("10 days", 0)],
        *[("2 years 6 months", 2), ("2.5 yrs", 2.5), ("30y", 30), ("120 months", 10), ("<1", 0), ("4 ans", 4)],
        *[("1/2", None), ("25M", None), ("15-24", None), ("3 4", None), ("9/12/2020", None), ("under 5", None)],
    ],
)
def test_an_age_with_a_unit(text, years):
    assert age_in_years(text) == years


@pytest.mark.parametrize(
    ("text", "span"),
    [
        *[("15-24", (15, 25)), ("6 to 59 months", (0.5, 5)), ("6 months - 4 years", (0.5, 5)), ("<5", (0, 5))],
        *[("5 and under", (0, 6)), ("moins de 5 ans", (0, 5)), ("15 à 24 ans", (15, 25)), ("24-15", None)],
        *[(text, (60, float("inf"))) for text in ("60+", "60 years and above", "over 60", "≥ 60", "60+ years")],
        ("24+ months", (2, float("inf"))),
    ],
)
def test_a_band(text, span):
    assert age_span(text) == span


@pytest.mark.parametrize(
    ("age", "is_child", "mean"),
    [("60+", 0, MEAN), ("<5", 1, MEAN), ("0-4", 1, MEAN), ("3-7", 0, MEAN), ("9/12", 1, MEAN * 60 / 61)],
)
def test_one_odd_age_leaves_the_other_rows_alone(tmp_path, age, is_child, mean):
    found = indicators(survey(tmp_path, age))
    assert found["child_prevalence"] == pytest.approx((5 + is_child) / (20 + is_child))
    assert found["use_under_5"] == pytest.approx((10 + is_child) / (20 + is_child))
    assert found["age"] == pytest.approx(mean)
    assert ("The mean age leaves out 1 row" in warnings(tmp_path)) == (age != "9/12")
    assert ("children under five leave out 1 row" in warnings(tmp_path)) == (age == "3-7")


def test_a_band_joins_the_group_that_holds_it_and_widens_the_ages_tested(tmp_path):
    assert indicators(survey(tmp_path, "60+", 55))["age=50 and over"] == pytest.approx(2 / 62)
    assert "at ages 2 years and over" in Check(tmp_path).as_text()


@pytest.mark.parametrize("age", ["1900-01-27", "27-Jan", "adult", "Class 3", "150"])
def test_an_age_that_cannot_be_read_is_logged_with_a_warning(tmp_path, age):
    assert indicators(survey(tmp_path, age, age))["age"] == pytest.approx(MEAN)
    assert "2 ages in 'age' cannot be read (rows 22, 23)" in warnings(tmp_path)
    assert read_survey(tmp_path).issues.query("problem == 'invalid age'")["row"].tolist() == [22, 23]


@pytest.mark.parametrize(("bands", "use"), [(("0-2", "3-4", "5-9"), 0.5), (("0-2", "3-9", "10+"), None)])
def test_a_column_of_bands_keeps_its_groups_and_has_no_mean(tmp_path, bands, use):
    rows = [[band, "always" if band == "0-2" else "never"] for band in bands * 20]
    found = indicators(folder_of(tmp_path, [["age", "net_use"], *rows]))
    assert [found[f"age={band}"] for band in bands] == pytest.approx([1 / 3] * 3)
    assert (found.get("age"), found.get("use_under_5")) == (None, use)
    assert ("do not show who is under five" in warnings(tmp_path)) == (use is None)


def test_labelled_ages(tmp_path):
    labels = {0: "baby", 94: "not present", 95: "95 or older", 96: "96. inconsistent"}
    table = pd.DataFrame({"age": [0, 94, 95, 96, *[20] * 8], "has_net": "yes"})
    pyreadstat.write_dta(table, tmp_path / "people.dta", variable_value_labels={"age": labels})
    assert indicators(tmp_path)["age"] == pytest.approx((0 + 95 + 8 * 20) / 10)
    assert read_survey(tmp_path).issues.query("column == 'age'")["row"].tolist() == [2, 4]


def test_a_band_may_be_written_in_words(tmp_path):
    ages = ["under five", "5 to 17", "adult (18 or older)", "NK"]
    rows = [[age, "yes" if age == "under five" else "no"] for age in ages * 10]
    found = Check(folder_of(tmp_path, [["age", "net_use"], *rows]))
    assert found.indicators["use_under_5"].estimate == 1
    assert "cannot be read" not in " ".join(found.warnings)
