import pytest

from awarenet.estimation.statistics import Statistics
from awarenet.reading.steps import read_survey
from support import ITEMS, ROOT, by_hand, estimates, folder_of, respondents, validation_error, write_csv

HEADER = ["question", "answer", "count"]


def test_the_papers_counts():
    expected = {
        "respondents": 357,
        "b": 181.5 / 357,
        "M": 11082 / 3330,
        "omega_u": 56 / 357 / 365,
        "omega_a": 154.5 / 357 / 365,
    }
    assert estimates(ROOT / "data/raw/hong-2025") == pytest.approx(expected, rel=1e-10)


def test_a_tally_gives_the_rows_estimates_with_an_interval_no_narrower(tmp_path):
    people = respondents(200)
    lines = [[name, answer, n] for name in people for answer, n in people[name].value_counts().items() if answer]
    stopped = ((people["had_net"] == "yes") & people["net_use"].isin(["", "never"])).sum()
    folder_of(tmp_path / "tally", [HEADER, ["respondents", "", 200], ["stopped", "yes", stopped], *lines])
    assert estimates(tmp_path / "tally") == pytest.approx(by_hand(people))
    counts, rows = (
        Statistics(read_survey(f)).estimates for f in (tmp_path / "tally", folder_of(tmp_path / "rows", people))
    )
    assert counts["M"].se > rows["M"].se
    assert counts["b"].se == pytest.approx(rows["b"].se)
    assert counts["M_reversed"].estimate == pytest.approx(rows["M_reversed"].estimate)
    assert len(ITEMS) == len(read_survey(tmp_path / "tally").asked.keys() & ITEMS)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (["stopped", "yes", 129], "only 123 people who use no net"),
        (["net_use", "never", 5], "only 234 owners"),
        (["likert", "agree", "1,000"], "not a whole number"),
        (["likert", "maybe", 3], "'maybe' is no answer"),
        (["has_net", "yes", 1], "counted twice"),
        (["startd", "under_a_year", 1], "Did you mean 'started'"),
    ],
)
def test_impossible_counts(tmp_path, line, message):
    lines = [
        ["respondents", "", 357],
        ["has_net", "yes", 234],
        ["net_use", "always", 129],
        ["net_use", "sometimes", 105],
    ]
    assert message in validation_error(folder_of(tmp_path, [HEADER, *lines, line]))


def test_a_tally_is_not_pooled_with_rows(tmp_path):
    write_csv(tmp_path / "tally.csv", [HEADER, ["respondents", "", 3]])
    assert "count twice" in validation_error(folder_of(tmp_path, respondents()))
