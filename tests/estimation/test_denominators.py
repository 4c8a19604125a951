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


def with_members(folder, settings="", size=2):
    """Four households that each count `size` people, and list a woman and a man."""
    homes = [[name, size, 1, 1, region] for name, region in zip("ABCD", "NNNS", strict=True)]
    write_csv(folder / "households.csv", [["household", "members", "nets", "sleepers", "region"], *homes])
    members = [[name, sex, use, "yes"] for name in "ABCD" for sex, use in (("female", "always"), ("male", "never"))]
    write_csv(folder / "members.csv", [["household", "sex", "net_use", "stayed"], *members])
    (folder / "survey.yaml").write_text(settings)
    return folder


def test_keep_is_stated(tmp_path):
    rows = [["net_use", "sex"], *[["always", "female"], ["never", "male"]] * 3]
    assert denominators(folder_of(tmp_path, rows, "keep: {sex: female}"), "b") == ["respondents (only sex = female)"]


def test_keeping_some_members_does_not_narrow_the_households_counts(tmp_path):
    indicators = awarenet.load_survey(with_members(tmp_path, "keep: {sex: female}")).indicators
    found = indicators.loc[["b", "household_use", "household_ownership"], ["estimate", "denominator"]]
    assert found.to_numpy().tolist() == [[1, f"{STAYED} (only sex = female)"], [0.5, STAYED], [1, "households"]]


def test_keeping_some_households_narrows_their_members_too(tmp_path):
    found = denominators(with_members(tmp_path, "keep: {region: N}"), "b", "household_ownership")
    assert found == [f"{STAYED} (only region = N)", "households (only region = N)"]


def test_a_list_of_only_some_members_does_not_stand_for_everyone(tmp_path):
    assert denominators(with_members(tmp_path, size=6), "b", "household_use") == [f"listed {STAYED}", STAYED]


@pytest.mark.parametrize(("header", "condition"), [("years", " (only years from 0 to 4)"), ("other", "")])
def test_among_is_stated_only_where_it_was_applied(tmp_path, header, condition):
    rows = [["net_use", "fever", header], *[["always", "yes", 2], ["never", "no", 30]] * 3]
    folder = folder_of(tmp_path, rows, "questionnaire: q.yaml")
    fever = "{wording: Fever, kind: one, answers: ['yes', 'no'], among: {years: [0, 4]}}"
    (folder / "q.yaml").write_text(f"questions:\n  net_use: {{header: net_use}}\n  fever: {fever}\n")
    assert denominators(folder, "fever=yes", "b") == [f"respondents who answered{condition}", "respondents"]


def test_the_unit_of_analysis_follows_the_denominator(tmp_path):
    units = awarenet.load_survey(with_members(tmp_path)).indicators["unit_of_analysis"]
    assert set(units[["household_ownership", "household_enough_nets", "nets"]]) == {"households"}
    assert set(units[["b", "access", "household_use", "sex=female"]]) == {"people"}


@needs_shared
def test_of_dhs_recodes():
    found = denominators(SHARED / "public-data/dhs-recodes", "household_ownership", "b", "access", "prevalence")
    tested = "children under five with a test result (only ages 6 to 59 months)"
    assert found == ["households", STAYED, STAYED, tested]
