"""Two rounds through a whole run, with a control group and with two outcomes to explain."""

import re
import shutil

import pandas as pd
import pytest

from pages import assert_word_has_the_page, text_of
from support import folder_of
from two_rounds import FROM_R, ROWS, folder_of_round

pytestmark = pytest.mark.xdist_group("rounds")
COMPARE = "scenarios: {}\ncompare:\n- {before: before, after: after, control: {arm: none}}\n- [before, other]\n"


@pytest.fixture(scope="module")
def done(new_study):
    study = new_study()
    folder_of_round(study.raw / "before", "before", "fieldwork: March 2025\n")
    folder_of_round(study.raw / "after", "after", "explain: [knowledge=good, {outcome: b, by: [arm]}]\n")
    rows = [["anynet", "slept"], *[["Yes", "Yes"], ["Yes", "No"], ["No", "No"]] * 20]
    folder_of(study.raw / "other", rows, "", "questions: {has_net: {header: anynet}, net_use: {header: slept}}")
    with (study.path / "config/config.yaml").open("a") as config:
        config.write(COMPARE)
    study.run()
    study.controlled, study.plain = (study.path / "results/comparisons" / f"before_to_{n}" for n in ("after", "other"))
    return study


def use_in(rows):
    weights = rows["weight"].astype(float)
    return (weights * (rows["net_use"] == "yes")).sum() / weights.sum()


def test_the_page_states_the_change_and_the_difference_in_differences(done):
    before, after = (use_in(ROWS[ROWS["round"] == name]) for name in ("before", "after"))
    estimate, _, lower, upper = (100 * figure for figure in FROM_R["arm_b"])
    page = text_of(done.controlled / "report.html").replace("−", "-")
    assert f"was {before:.1%} before and {after:.1%} after, a rise of {100 * (after - before):.1f} percentage" in page
    assert f"was {estimate:+.1f} percentage points (95% CI {lower:+.1f} to {upper:+.1f})" in page
    assert re.search(r"a fall of [\d.]+ percentage points \(95% CI [\d.]+ to [\d.]+\)", page)
    assert all(text in page for text in ("were March 2025", "from 3 April 2026", "would otherwise have changed alike"))
    assert {file.stem for file in done.controlled.glob("figures/*.png")} == {"changes", "by_group", "controlled"}


def test_the_change_by_group_is_that_of_the_groups_rows(done):
    table = pd.read_csv(done.controlled / "changes_by_group.csv").set_index(["by", "group", "indicator"])
    before, after = (use_in(ROWS[(ROWS["round"] == name) & (ROWS["sex"] == "male")]) for name in ("before", "after"))
    assert table.loc[("sex", "male", "b"), "difference"] == pytest.approx(after - before)


def test_a_pair_without_a_control_says_what_it_cannot_show_and_what_differs(done):
    page = text_of(done.plain / "report.html")
    expected = (
        "no control group",
        "did not ask about net use in the same way",
        "Only one of the two rounds is weighted",
    )
    assert [text for text in expected if text not in page] == []
    assert "What causes malaria?" in page.partition("These are not compared")[2]
    assert not (done.plain / "difference_in_differences.csv").exists()


def test_word_has_all_of_each_comparison(done):
    for folder in (done.controlled, done.plain):
        assert_word_has_the_page(folder / "report.html")


def test_one_report_explains_two_outcomes(done):
    table = pd.read_csv(done.surveys / "after/associations.csv")
    assert table.groupby("outcome")["factor"].agg(set).to_dict() == {
        "knowledge=good": {"sex", "age", "arm"},
        "b": {"arm"},
    }
    page = text_of(done.surveys / "after/report.html")
    assert re.findall(r"Factors associated with “(.*?)”", page) == ["Knowledge score: good", "Net use"]


def test_a_yes_or_no_is_not_printed_as_a_frequency_or_as_a_treated_net(done):
    page = text_of(done.surveys / "other/report.html")
    assert not re.search("How often|treated net today|Always|Sometimes|never uses", page)
    assert "The data do not say that the nets are treated" in page


def test_a_deleted_comparison_is_made_again_and_a_mistaken_one_is_an_error(done, new_study):
    later = new_study()
    shutil.copytree(done.path, later.path, dirs_exist_ok=True)
    shutil.rmtree(later.path / "results/comparisons")
    later.run()
    assert (later.path / "results/comparisons/before_to_after/report.docx").is_file()
    config = later.path / "config/config.yaml"
    config.write_text(config.read_text().replace("arm: none", "arm: nome"))
    assert re.search(r"config.yaml, line \d+.*Did you mean 'none'", later.run(succeeds=False), re.DOTALL)
    assert (later.path / "results/comparisons/before_to_other/report.html").is_file()
    assert (later.path / "results/index.html").is_file()
