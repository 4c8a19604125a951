"""Invented households, in each shape that they come in. The expected figures follow the definitions by hand."""

import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.subgroups import subgroup_table
from awarenet.reading.areas import split
from awarenet.reading.processed import load_processed, save_survey
from awarenet.reading.steps import read_survey
from support import assert_gives, folder_of, indicators, validation_error, warnings, write_csv, write_xlsx

rng = np.random.default_rng(3)
HOMES = pd.DataFrame(
    {"hhid": range(1, 61), "village": ["A", "B", "C"] * 20, "nets": rng.integers(0, 4, 60), "w": rng.integers(1, 5, 60)}
)
MEMBERS = pd.DataFrame({"hhid": np.repeat(HOMES["hhid"], rng.integers(1, 8, 60)).to_numpy()})
MEMBERS["age"] = rng.integers(0, 30, len(MEMBERS))
MEMBERS["stayed"] = np.where(rng.random(len(MEMBERS)) < 0.9, "yes", "no")
MEMBERS["pregnant"] = np.where((MEMBERS["age"] > 17) & (rng.random(len(MEMBERS)) < 0.3), "yes", "no")
MEMBERS["net_use"] = np.where(rng.random(len(MEMBERS)) < 0.05 + 0.25 * MEMBERS.merge(HOMES)["nets"], "yes", "no")
WEIGHTED = "columns: {weight: w}"


def by_hand(homes=HOMES):
    people = MEMBERS.query("stayed == 'yes'").merge(homes).eval("slept = net_use == 'yes'")
    homes = homes.assign(size=homes["hhid"].map(people["hhid"].value_counts()).fillna(0))
    lived_in = homes.query("size > 0")

    def use(rows):
        return np.average(rows["slept"], weights=rows["w"])

    access = np.minimum(2 * homes["nets"], homes["size"]) @ homes["w"] / (homes["size"] @ homes["w"])
    return {
        "household_ownership": np.average(homes["nets"] > 0, weights=homes["w"]),
        "household_enough_nets": np.average(2 * lived_in["nets"] >= lived_in["size"], weights=lived_in["w"]),
        "access": access,
        "b": use(people),
        "use_to_access": use(people) / access,
        "use_under_5": use(people.query("age < 5")),
        "use_pregnant": use(people.query("pregnant == 'yes'")),
    }


def kobo(folder, homes=HOMES, name="a.xlsx", members=MEMBERS):
    index = dict(zip(homes["hhid"], range(1, 99), strict=False))
    parent = homes.assign(_id=homes["hhid"] + 500, _uuid="u", _index=homes["hhid"].map(index)).drop(columns="hhid")
    listed = members[members["hhid"].isin(index)]
    write_xlsx(
        folder / name, homes=parent, members=listed.assign(_parent_index=listed["hhid"].map(index)).drop(columns="hhid")
    )


def odk(folder):
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        parent = HOMES.assign(KEY="uuid:" + HOMES["hhid"].astype(str), ReviewState="").drop(columns="hhid")
        repeat = MEMBERS.assign(PARENT_KEY="uuid:" + MEMBERS["hhid"].astype(str), KEY=MEMBERS.index).drop(
            columns="hhid"
        )
        archive.writestr("form.csv", parent.to_csv(index=False))
        archive.writestr("form-members.csv", repeat.to_csv(index=False))


def two_tables(folder, key="hhid", homes=HOMES, members=MEMBERS):
    write_csv(folder / "homes.csv", homes.rename(columns={"hhid": key}))
    write_csv(folder / "people.csv", members.rename(columns={"hhid": key}))


def one_table(folder):
    write_csv(folder / "a.csv", MEMBERS.merge(HOMES))
    (folder / "survey.yaml").write_text("columns: {weight: w, household: hhid}")


def two_downloads(folder):
    kobo(folder, HOMES[10:40], "s 2026-03-01.xlsx")
    kobo(folder, HOMES, "s 2026-03-09.xlsx")


def another_key(folder):
    two_tables(folder, "dwelling")
    (folder / "survey.yaml").write_text("columns: {weight: w, nets: nets}")


@pytest.mark.parametrize("write", [kobo, odk, two_tables, another_key, one_table, two_downloads])
def test_each_shape_gives_the_indicators_and_survives_being_stored(tmp_path, write):
    (raw := tmp_path / "raw").mkdir()
    (raw / "survey.yaml").write_text(WEIGHTED)
    write(raw)
    expected = by_hand()
    if write is one_table:  # it has no row for a household in which nobody stayed
        expected = by_hand(HOMES[HOMES["hhid"].isin(MEMBERS.query("stayed == 'yes'")["hhid"])])
    assert_gives(raw, expected)
    save_survey(read_survey(raw), tmp_path / "out")
    stored, fresh = Statistics(load_processed(tmp_path / "out")).estimates, Check(raw).statistics.estimates
    assert {name: (each.estimate, each.se) for name, each in stored.items()} == {
        name: pytest.approx((each.estimate, each.se)) for name, each in fresh.items()
    }


def counts():
    people = MEMBERS.query("stayed == 'yes'")
    sizes = {
        "members": people["hhid"].value_counts(),
        "sleepers": people.query("net_use == 'yes'")["hhid"].value_counts(),
    }
    return HOMES.assign(**{name: HOMES["hhid"].map(each).fillna(0).astype(int) for name, each in sizes.items()})


def test_counts_give_what_the_roster_gives_and_members_are_not_independent(tmp_path):
    folder_of(tmp_path / "counts", counts(), WEIGHTED)
    two_tables(folder_of(tmp_path / "roster", [], WEIGHTED))
    of_counts, of_roster = (Check(tmp_path / name).statistics.estimates for name in ("counts", "roster"))
    homes, b = counts(), by_hand()["b"]
    residuals = homes["w"] * (homes["sleepers"] - b * homes["members"]) / (homes["w"] @ homes["members"])
    assert of_roster["b"].se == pytest.approx((60 / 59 * (residuals**2).sum()) ** 0.5)
    for name in ("b", "access", "use_to_access", "household_ownership"):
        assert (of_counts[name].estimate, of_counts[name].se) == pytest.approx(
            (of_roster[name].estimate, of_roster[name].se)
        )


def test_with_a_question_on_use_too_b_is_the_respondents_and_the_counts_stand_beside_it(tmp_path):
    folder_of(tmp_path, counts().assign(net_use=["always", "never", "never"] * 20, w=1))
    hand = by_hand(HOMES.assign(w=1))
    assert_gives(tmp_path, {"b": 1 / 3, "household_use": hand["b"], "use_to_access": hand["use_to_access"]})


def test_more_sleepers_than_members_is_reported_with_its_row(tmp_path):
    folder_of(tmp_path, [["members", "nets", "sleepers"], [4, 1, 2], [2, 1, 5], [3, 0, ""]])
    assert read_survey(tmp_path).issues.dropna()[["row", "column"]].to_numpy().tolist() == [[3, "sleepers"]]
    # Six of the nine people were asked about, and half of those with a usable answer slept under a net.
    assert indicators(tmp_path)["b"] == pytest.approx(6 / 9 * 2 / 4)


def test_members_go_with_a_household_that_is_rejected_dropped_or_entered_twice(tmp_path):
    kobo(folder_of(tmp_path / "kobo", [], WEIGHTED), HOMES.assign(_validation_status=["Not Approved"] * 5 + [""] * 55))
    assert_gives(tmp_path / "kobo", by_hand(HOMES[5:]))
    two_tables(folder := folder_of(tmp_path / "plain", [], WEIGHTED), homes=pd.concat([HOMES, HOMES[7:8]]))
    write_csv(
        folder / "corrections.csv", [["id", "field", "old", "new", "reason"], ["homes.csv:2", "drop", "", "", ""]]
    )
    assert_gives(folder, by_hand(HOMES[1:]))
    import_summary = read_survey(folder).import_summary
    assert (
        import_summary.rows_read
        == import_summary.rows_kept + sum(import_summary.set_aside.values())
        == 61 + len(MEMBERS)
    )


def test_a_member_with_no_household_is_reported_with_its_row(tmp_path):
    two_tables(
        folder_of(tmp_path, [], WEIGHTED), members=pd.concat([MEMBERS[:1].assign(hhid=999, stayed="yes"), MEMBERS])
    )
    assert "people.csv: 1 member with no household in homes.csv (rows 2)" in warnings(tmp_path)
    assert_gives(tmp_path, by_hand())


def test_two_households_with_one_key_are_an_error(tmp_path):
    two_tables(tmp_path, homes=pd.concat([HOMES, HOMES[:1].assign(nets=9)]))
    assert "homes.csv, rows 2, 62" in validation_error(tmp_path)


def test_a_table_of_households_need_hold_no_question(tmp_path):
    two_tables(folder_of(tmp_path, [], WEIGHTED), homes=HOMES.drop(columns="nets"))
    assert_gives(tmp_path, {"b": by_hand()["b"], "access": None})


def test_members_take_their_households_groups_and_area(tmp_path):
    expected = by_hand(HOMES.query("village == 'B'"))
    two_tables(folder_of(tmp_path, [], WEIGHTED + "\nsplit: {by: village}"))
    groups = subgroup_table(Check(tmp_path).statistics).set_index(["group", "indicator"])["estimate"]
    assert (groups["B", "b"], groups["B", "access"]) == pytest.approx((expected["b"], expected["access"]))
    area = Statistics(dict(split(read_survey(tmp_path)))["B"]).estimates
    assert {name: area[name].estimate for name in expected} == pytest.approx(expected)
    assert_gives(folder_of(tmp_path, [], WEIGHTED + "\nkeep: {village: B}"), expected)


def test_a_share_is_among_the_rows_of_the_table_that_holds_the_question(tmp_path):
    homes = HOMES.assign(has_net=np.where(HOMES["nets"] > 0, "yes", "no")).drop(columns="nets")
    two_tables(folder_of(tmp_path, [], WEIGHTED), homes=homes)
    owning = by_hand()["household_ownership"]
    assert_gives(
        tmp_path, {"has_net=Yes": owning, "ownership": owning, "household_ownership": owning, "b": by_hand()["b"]}
    )
    assert "gave no answer" not in warnings(tmp_path)


def test_people_who_share_an_unnamed_household_are_warned_of(tmp_path):
    assert "treated as independent" in warnings(folder_of(tmp_path, MEMBERS[["hhid", "net_use"]]))


def recodes(folder, kind, parts):
    homes = counts()
    shared = pd.DataFrame(
        {"hhid": homes["hhid"], "hv001": homes.index // 5, "hv002": homes.index % 5, "hv005": homes["w"] * 10**6}
    )
    shared = shared.assign(
        hv021=shared["hv001"],
        hv022=shared["hv001"] // 4,
        hv024=1 + shared["hv001"] // 6,
        hv025=1,
        hv013=homes["members"],
    )
    slots = {f"hml10_{i}": np.select([homes["nets"] >= i, homes["nets"] == i - 1], [1, 0], np.nan) for i in range(1, 8)}
    people = MEMBERS.merge(shared).assign(hv103=lambda t: 1 * (t["stayed"] == "yes"), hml16=MEMBERS["age"], hv042=1)
    people = people.assign(hml12=np.where(MEMBERS["net_use"] == "yes", 1, 3), hml18=1 * (MEMBERS["pregnant"] == "yes"))
    people = people.assign(hc1=(12 * MEMBERS["age"]).where(MEMBERS["age"] < 5), hml35=1 * (MEMBERS["age"] < 2), hml32=0)
    tables = {"HR": shared.assign(**slots), "PR": people.drop(columns=MEMBERS.columns[1:])}
    for part in parts:
        table, labels = tables[part], {"hv024": {1: "North", 2: "South"}}
        if kind == "sav":
            table, labels = (
                table.rename(columns=lambda name: name.upper().replace("_", "$")),
                {"HV024": labels["hv024"]},
            )
        getattr(pyreadstat, f"write_{kind}")(table, folder / f"XX{part}.{kind}", variable_value_labels=labels)
    return folder


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_dhs_recodes_need_no_settings(tmp_path, kind):
    tested = MEMBERS.merge(HOMES).query("stayed == 'yes' and 1 <= age < 5")
    assert_gives(
        recodes(tmp_path, kind, ["HR", "PR"]),
        by_hand() | {"prevalence": np.average(tested["age"] < 2, weights=tested["w"])},
    )
    check = Check(tmp_path)
    assert (check.warnings, check.statistics.design.df, "region=North" in check.statistics.estimates) == ([], 9, True)
    (tmp_path / "survey.yaml").write_text("test: microscopy")
    assert indicators(tmp_path)["prevalence"] == 0
    assert "by microscopy, at ages 6 to 59 months" in Check(tmp_path).as_text()


@pytest.mark.parametrize(("part", "gives", "other"), [("HR", "access", "(PR)"), ("PR", "b", "(HR)")])
def test_either_recode_alone_gives_what_it_can_and_names_the_other(tmp_path, part, gives, other):
    assert_gives(recodes(tmp_path, "dta", [part]), {gives: by_hand()[gives], "use_to_access": None})
    assert other in warnings(tmp_path)
