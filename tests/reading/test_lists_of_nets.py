"""Invented households with a list of nets, in each shape that it comes in. The figures follow the definitions."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.drafting.draft import write_draft
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.subgroups import subgroup_table
from awarenet.reading.areas import split
from awarenet.reading.processed import load_processed, save_survey
from awarenet.reading.steps import read_survey
from support import assert_gives, folder_of, indicators, validation_error, warnings, write_csv, write_xlsx

rng = np.random.default_rng(5)
HOMES = pd.DataFrame({"hhid": range(1, 81), "village": ["A", "B"] * 40, "w": rng.integers(1, 4, 80)})
MEMBERS = pd.DataFrame({"hhid": np.repeat(HOMES["hhid"], rng.integers(1, 8, 80)).to_numpy()})
NETS = pd.DataFrame({"hhid": np.repeat(HOMES["hhid"], rng.integers(0, 4, 80)).to_numpy()})
NETS["net_treated"] = rng.choice(["yes", "no"], len(NETS), p=[0.85, 0.15])
NETS["net_slept_under"] = rng.choice(["yes", "no"], len(NETS), p=[0.6, 0.4])
REASONS = rng.choice(["Too hot", "Torn", ""], len(NETS), p=[0.5, 0.4, 0.1])
NETS["unused_reason"] = np.where(NETS["net_slept_under"] == "no", REASONS, "")
NETS["hung"] = rng.choice(["Yes", "No"], len(NETS))
TREATED = NETS.query("net_treated == 'yes'")
HAS_ONE = MEMBERS["hhid"].isin(TREATED["hhid"])
MEMBERS["net_use"] = np.where(HAS_ONE & (rng.random(len(MEMBERS)) < 0.6), "yes", "no")
WEIGHTED = "columns: {weight: w}"


def totals(homes=HOMES):
    counted = {
        "people": MEMBERS,
        "users": MEMBERS.query("net_use == 'yes'"),
        "treated": TREATED,
        "used": TREATED.query("net_slept_under == 'yes'"),
        "too_hot": TREATED.query("unused_reason == 'Too hot'"),
    }
    return homes.assign(**{name: homes["hhid"].map(t["hhid"].value_counts()).fillna(0) for name, t in counted.items()})


def by_hand(homes=HOMES):
    t = totals(homes)
    access = np.minimum(2 * t["treated"], t["people"])
    return {
        "household_ownership": np.average(t["treated"] > 0, weights=t["w"]),
        "access": access @ t["w"] / (t["people"] @ t["w"]),
        "use_gap": np.maximum(access - t["users"], 0) @ t["w"] / (t["people"] @ t["w"]),
        "nets_used": t["used"] @ t["w"] / (t["treated"] @ t["w"]),
        "unused_reason=Too hot": t["too_hot"] @ t["w"] / ((t["treated"] - t["used"]) @ t["w"]),
    }


def plain(folder, homes=HOMES, nets=NETS, settings=WEIGHTED):
    for name, table in {"a": homes, "b": MEMBERS, "c": nets}.items():
        write_csv(folder / f"{name}.csv", table)
    (folder / "survey.yaml").write_text(settings)
    return folder


def kobo(folder):
    def repeat(table):
        return table.rename(columns={"hhid": "_parent_index"}).assign(_index=range(len(table)))

    parent = HOMES.rename(columns={"hhid": "_index"}).assign(_id=HOMES["hhid"] + 900, _uuid="u")
    write_xlsx(folder / "a.xlsx", form=parent, group_1=repeat(NETS), group_2=repeat(MEMBERS))


def odk(folder):
    def repeat(table, name):
        keys = "uuid:" + table["hhid"].astype(str)
        return table.drop(columns="hhid").assign(PARENT_KEY=keys, KEY=keys + f"/{name}" + table.index.astype(str))

    write_csv(
        folder / "net survey.csv", HOMES.assign(KEY="uuid:" + HOMES["hhid"].astype(str), ReviewState="").iloc[:, 1:]
    )
    write_csv(folder / "net survey-one.csv", repeat(MEMBERS, "one"))
    write_csv(folder / "net survey-two.csv", repeat(NETS, "two"))


def in_columns(nets=NETS):
    wide = nets.assign(slot=nets.groupby("hhid").cumcount() + 1).pivot(index="hhid", columns="slot")
    return HOMES.join(wide.set_axis([f"{name}_{slot}" for name, slot in wide.columns], axis=1), on="hhid")


def numbered_columns(folder):
    write_csv(folder / "a.csv", in_columns().fillna(""))
    write_csv(folder / "b.csv", MEMBERS)


def twice(folder):
    write_csv(plain(folder) / "c (1).csv", NETS)


def dhs(folder):
    """The codes of hml21 are not the standard ones, so only its labels can be trusted."""
    codes = {"hml10": NETS["net_treated"].eq("yes") * 1, "hml21": NETS["net_slept_under"].eq("yes") + 1}
    codes["hml24"] = NETS["unused_reason"].map({"Too hot": 1, "Torn": 2})
    homes = in_columns(NETS[["hhid"]].assign(**codes)).drop(columns="village").rename(columns={"w": "hv005"})
    homes = homes.assign(hv001=homes["hhid"], hv002=1, hv021=homes["hhid"], hv022=1, hv013=totals()["people"])
    labels = {"hml21": {1: "no", 2: "yes"}, "hml24": {1: "Too hot", 2: "Torn"}}
    labels = {name: labels[name[:5]] for name in homes if name[:5] in labels}
    pyreadstat.write_dta(homes, folder / "HR.dta", variable_value_labels=labels)
    people = MEMBERS.merge(homes.filter(regex="^h[hv]")).assign(
        hml12=MEMBERS["net_use"].eq("yes") * 1, hml10=1, hml21=1
    )
    pyreadstat.write_dta(people.drop(columns="net_use"), folder / "PR.dta")
    (folder / "survey.yaml").unlink()


@pytest.mark.parametrize("write", [plain, kobo, odk, numbered_columns, twice, dhs])
def test_each_shape_gives_the_indicators_and_survives_being_stored(tmp_path, write):
    (raw := tmp_path / "raw").mkdir()
    (raw / "survey.yaml").write_text(WEIGHTED)
    write(raw)
    assert_gives(raw, by_hand())
    fresh = Check(raw)
    assert (fresh.survey.respondents, fresh.indicators["nets_used"].n) == (len(MEMBERS), len(TREATED))
    assert fresh.indicators["unused_reason=Torn"].denominator == "treated nets that were not used last night"
    save_survey(read_survey(raw), tmp_path / "out")
    assert dict(Statistics(load_processed(tmp_path / "out")).records()).keys() == fresh.indicators.keys()
    stored = Statistics(load_processed(tmp_path / "out")).estimates
    assert {name: stored[name].estimate for name in by_hand()} == pytest.approx(by_hand())


def test_the_nets_of_one_household_are_not_independent(tmp_path):
    t, share = totals(), by_hand()["nets_used"]
    residuals = t["w"] * (t["used"] - share * t["treated"]) / (t["treated"] @ t["w"])
    assert Check(plain(tmp_path)).indicators["nets_used"].se == pytest.approx((80 / 79 * (residuals**2).sum()) ** 0.5)


def test_nets_take_their_households_group_and_area_and_go_with_it(tmp_path):
    expected = by_hand(HOMES.query("village == 'B'"))
    plain(tmp_path, settings=WEIGHTED + "\nsplit: {by: village}")
    groups = subgroup_table(Check(tmp_path).statistics).set_index(["group", "indicator"])["estimate"]
    assert groups["B", "nets_used"] == pytest.approx(expected["nets_used"])
    area = Statistics(dict(split(read_survey(tmp_path)))["B"]).estimates
    assert {name: area[name].estimate for name in expected} == pytest.approx(expected)
    assert_gives(plain(tmp_path, settings=WEIGHTED + "\nkeep: {village: B}"), expected)


def test_a_draft_keeps_the_fields_and_a_teams_own_question_is_among_all_nets(tmp_path):
    write_draft(plain(tmp_path))
    nets = NETS.merge(HOMES)
    assert_gives(tmp_path, by_hand() | {"hung=Yes": np.average(nets["hung"] == "Yes", weights=nets["w"])})
    assert Check(tmp_path).indicators["hung=Yes"].unit_of_analysis == "nets"


def test_households_need_no_list_of_members(tmp_path):
    counts = HOMES.assign(members=totals()["people"].astype(int), sleepers=totals()["users"].astype(int))
    (plain(tmp_path / "raw", homes=counts) / "b.csv").unlink()
    assert_gives(tmp_path / "raw", by_hand())
    save_survey(read_survey(tmp_path / "raw"), tmp_path / "out")
    assert Statistics(load_processed(tmp_path / "out")).estimates["access"].estimate == pytest.approx(
        by_hand()["access"]
    )


def test_a_list_of_nets_by_itself_gives_no_ownership(tmp_path):
    folder_of(tmp_path / "raw", NETS.merge(HOMES), WEIGHTED)
    assert_gives(tmp_path / "raw", {"nets_used": by_hand()["nets_used"], "household_ownership": None})
    assert "says nothing of the households that have none" in warnings(tmp_path / "raw")
    save_survey(read_survey(tmp_path / "raw"), tmp_path / "out")
    assert len(load_processed(tmp_path / "out").nets) == len(NETS)


def test_a_type_that_is_not_understood_is_not_no_net(tmp_path):
    only_nets = TREATED.index[~NETS["hhid"].duplicated(keep=False)[TREATED.index]]
    nets = NETS.copy()
    nets.loc[only_nets[0], "net_treated"] = "dipped"
    others = HOMES[HOMES["hhid"] != NETS["hhid"][only_nets[0]]]
    assert_gives(
        plain(tmp_path, nets=nets), {name: by_hand(others)[name] for name in ("household_ownership", "access")}
    )
    assert "dipped" in Check(tmp_path).survey.issues["value"].tolist()
    assert "dipped" in validation_error(plain(tmp_path, nets=NETS.replace({"net_treated": {"yes": "dipped"}})))


@pytest.mark.parametrize(
    ("tables", "says"),
    [
        ({"nets": NETS.drop(columns="net_treated")}, "all count as treated"),
        ({"homes": HOMES.assign(nets=2)}, "not the number in the list of nets"),
        ({"nets": pd.concat([NETS, NETS[:1].assign(hhid=999)])}, "1 net with no household"),
    ],
)
def test_what_could_mislead_is_warned_of(tmp_path, tables, says):
    assert says in warnings(plain(tmp_path, **tables))


def test_a_net_can_be_corrected(tmp_path):
    row = TREATED.query("net_slept_under == 'yes'").index[0] + 2
    corrections = [["id", "field", "old", "new", "reason"], [f"c.csv:{row}", "net_slept_under", "yes", "no", ""]]
    write_csv(plain(tmp_path, settings="") / "corrections.csv", corrections)
    assert indicators(tmp_path)["nets_used"] == pytest.approx((totals()["used"].sum() - 1) / len(TREATED))


def test_a_list_that_the_households_contradict_gives_no_count(tmp_path):
    homes = HOMES.assign(has_net=np.where(totals()["treated"] > 0, "yes", "no"))
    plain(tmp_path, homes=homes, nets=NETS.query("hhid % 2 == 0"))
    assert_gives(tmp_path, {"household_ownership": by_hand()["household_ownership"], "access": None})
    assert "that the list of nets contradicts" in warnings(tmp_path)


def test_a_list_that_stops_before_the_last_households_is_warned_of(tmp_path):
    assert "no net for any of the last" in warnings(plain(tmp_path, nets=NETS.query("hhid < 50")))
    assert warnings(plain(tmp_path)).count("no net for any") == 0


def test_a_list_with_one_net_for_each_household_is_still_a_list(tmp_path):
    nets = TREATED.drop_duplicates("hhid")
    found = Check(plain(tmp_path, nets=nets, settings=""))
    assert found.survey.respondents == len(MEMBERS)
    assert found.indicators["nets_used"].estimate == pytest.approx((nets["net_slept_under"] == "yes").mean())


def test_one_table_of_members_can_have_a_list_of_nets(tmp_path):
    (plain(tmp_path, homes=MEMBERS.merge(HOMES)) / "b.csv").unlink()
    assert_gives(tmp_path, by_hand())


def test_a_draft_keeps_numbered_columns_as_a_list(tmp_path):
    numbered_columns(folder_of(tmp_path, [], WEIGHTED))
    write_draft(tmp_path)
    assert_gives(tmp_path, by_hand())


def test_a_question_of_ones_own_may_have_the_name_of_a_nets_field(tmp_path):
    questionnaire = "questions: {net_slept_under: {kind: one, answers: [Yes, No]}}"
    folder_of(tmp_path, [["net_slept_under"], ["Yes"], ["No"]], questionnaire=questionnaire)
    assert_gives(tmp_path, {"net_slept_under=Yes": 0.5, "nets_used": None})
