"""Each estimate says whom it is among. All answers are invented."""

import pytest

import awarenet
from support import SHARED, folder_of, needs_shared, respondents, write_csv

STAYED = "people who stayed last night"


def denominators(folder, *names):
    return awarenet.load_survey(folder).indicators.loc[list(names), "denominator"].tolist()


def test_of_respondents(tmp_path):
    found = denominators(folder_of(tmp_path, respondents()), "b", "ownership", "recent", "M", "q1=Agree")
    assert found == [
        "respondents",
        "respondents",
        "respondents who use a net",
        "answers from respondents",
        "respondents who answered",
    ]


def test_of_household_counts(tmp_path):
    rows = [["members", "nets", "sleepers", "has_net"], *[[6, 1, 3, "yes"], [4, 0, 0, "no"]] * 5]
    found = denominators(folder_of(tmp_path, rows), "b", "access", "ownership", "household_ownership", "nets")
    assert found == [STAYED, STAYED, "households", "households", "households that answered"]


@pytest.mark.parametrize(("stayed", "people"), [(["yes"], STAYED), ([], "people listed in the households")])
def test_of_households_and_their_members(tmp_path, stayed, people):
    write_csv(tmp_path / "households.csv", [["household", "has_net", "nets"], ["A", "yes", 1], ["B", "no", 0]])
    header = ["household", "net_use", "stayed"] if stayed else ["household", "net_use"]
    members = [[household, use, *stayed] for household, use in ("A1", "A0", "A1", "B0")]
    write_csv(tmp_path / "members.csv", [header, *members])
    assert denominators(tmp_path, "ownership", "b", "access") == ["households", people, people]


@pytest.mark.parametrize(("oldest", "tested"), [(4, "children under five"), (30, "people")])
def test_of_a_prevalence(tmp_path, oldest, tested):
    rows = [
        ["net_use", "age", "test_result"],
        ["never", 2, "positive"],
        ["always", oldest, "negative"],
        ["never", 40, ""],
    ]
    assert denominators(folder_of(tmp_path, rows), "prevalence") == [f"{tested} with a test result"]


@needs_shared
def test_of_dhs_recodes():
    found = denominators(SHARED / "public-data/dhs-recodes", "household_ownership", "b", "access", "prevalence")
    assert found == ["households", STAYED, STAYED, "children aged 6 to 59 months with a test result"]
