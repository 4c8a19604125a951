"""The brief's sentences, from invented surveys taken through the stages before it."""

from types import SimpleNamespace

import pytest
from scipy.stats import norm

from awarenet.paths import PROCESSED, RAW, SURVEYS
from awarenet.report.brief import brief_of, verdict
from awarenet.report.results import SurveyResults
from awarenet.results.import_summary import READING
from awarenet.study import job
from awarenet.study.study import Study
from support import folder_of, write_csv


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return RAW / tmp_path.name  # A name of its own, since a process keeps each folder's digest.


def results_of(folder):
    study = Study({"draws": 200})
    assert [job.run(study.request(stage, folder.name)) for stage in ("read", "estimate", "options")] == [None] * 3
    return SurveyResults(SURVEYS / folder.name)


def brief(folder):
    return brief_of(results_of(folder), READING.read(PROCESSED / folder.name), [], "A title", True)


@pytest.mark.parametrize(
    ("nets_buy_more", "sentence"),
    [
        (0.8, "More nets are the better buy: they prevent more cases per dollar in 80%"),
        (0.79, "Neither is clearly the better buy: nets prevent more cases per dollar in 79%"),
        (0.21, "Neither is clearly the better buy: nets prevent more cases per dollar in 21%"),
        (0.2, "A campaign is the better buy: it prevents more cases per dollar in 80%"),
    ],
)
def test_a_verdict_needs_four_draws_in_five(nets_buy_more, sentence):
    options = dict.fromkeys(["more_nets", "awareness"], SimpleNamespace(no_room=""))
    assert verdict(options, nets_buy_more) == [f"{sentence} of the model's runs."]


@pytest.mark.parametrize(("full", "better"), [("more_nets", "A campaign is"), ("awareness", "More nets are")])
def test_an_option_with_no_room_is_not_the_better_buy(full, better):
    options = {name: SimpleNamespace(no_room="No room." if name == full else "") for name in ("more_nets", "awareness")}
    assert verdict(options, 0.5)[-1] == f"{better} the better buy."


def test_cases_prevented_agree_with_separate_code(folder):
    """At these values, separate code gives 1.5107 times the cases without nets, and 0.5107 / 1.5107 is 34%."""
    folder_of(folder, [["net_use"], *[["always"], ["never"]] * 50], "child_prevalence: {microscopy: 0.25}")
    assert brief(folder).prevented.startswith("Today's nets prevent about 34% of the malaria cases")


@pytest.mark.parametrize(
    ("settings", "expected"), [("", norm.cdf(-0.52 + 0.8 * norm.ppf(0.4))), ("test: microscopy", 0.4)]
)
def test_only_rapid_tests_are_converted(folder, settings, expected):
    children = [["always", 3, "positive"]] * 2 + [["never", 2, "negative"]] * 3
    folder_of(folder, [["net_use", "age", "test_result"], *children * 10], settings)
    assert results_of(folder).options_basis.prevalence_used == pytest.approx(expected)


def test_a_share_of_households_is_not_called_a_share_of_people(folder):
    homes = [[f"H{i}", "yes" if i < 3 else "no"] for i in range(10)]
    members = [[home, owns] for home, owns in homes for _ in range(7 if owns == "yes" else 1)]
    write_csv(folder / "households.csv", [["household", "has_net"], *homes])
    write_csv(folder / "members.csv", [["household", "net_use"], *members])
    expected = "Among the 28 people surveyed, 30% of households have a net and 75% of people sleep under one."
    assert brief(folder).standing[0] == expected
