"""Household surveys as teams really hand them in. The expected figures are worked out from the definitions."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.drafting.draft import write_draft
from awarenet.reading.steps import read_survey
from support import assert_gives, indicators, validation_error, warnings, write_csv, write_xlsx

rng = np.random.default_rng(8)
HOMES = pd.DataFrame({"hhid": range(101, 161), "village": np.repeat([*"ABCDEF"], 10), "nets": rng.integers(0, 4, 60)})
MEMBERS = pd.DataFrame({"hhid": np.repeat(HOMES["hhid"], rng.integers(2, 8, 60)).to_numpy()})
MEMBERS["line"] = MEMBERS.groupby("hhid").cumcount() + 1
MEMBERS["sex"] = rng.choice(["female", "male"], len(MEMBERS))
MEMBERS["age"] = rng.integers(0, 25, len(MEMBERS))
MEMBERS["stayed"] = np.where((MEMBERS["line"] == 1) | (rng.random(len(MEMBERS)) < 0.85), "yes", "no")
MEMBERS["net_use"] = np.where(rng.random(len(MEMBERS)) < 0.25 * MEMBERS.merge(HOMES)["nets"], "yes", "no")
PEOPLE = MEMBERS.query("stayed == 'yes'").eval("slept = net_use == 'yes'")
COUNTS = HOMES.join(PEOPLE.groupby("hhid")["slept"].agg(members="size", sleepers="sum"), on="hhid")
OWNS = COUNTS["nets"] > 0
HAS_NET = np.where(OWNS, "yes", "no")
NUMBERED = HOMES.assign(hh_no=[*range(1, 11)] * 6)


def by_hand(homes=COUNTS):
    return {
        "household_ownership": (homes["nets"] > 0).mean(),
        "household_enough_nets": (2 * homes["nets"] >= homes["members"]).mean(),
        "access": np.minimum(2 * homes["nets"], homes["members"]).sum() / homes["members"].sum(),
        "b": homes["sleepers"].sum() / homes["members"].sum(),
    }


def files(folder, settings="", **tables):
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", table)
    (folder / "survey.yaml").write_text(settings)
    return folder


def changed(table, column, rows, value):
    return table.assign(**{column: table[column].astype(object).mask(rows, value)})


def kobo_sheets(homes=HOMES, members=MEMBERS):
    parent = homes.assign(_id=homes["hhid"] + 9000, _uuid="u", _index=homes["hhid"] - 100)
    repeat = members.assign(_parent_index=members["hhid"] - 100, _submission__id=members["hhid"] + 9000)
    return parent.drop(columns="hhid"), repeat.drop(columns="hhid")


def test_those_without_a_net_who_were_not_asked_for_counts_have_none(tmp_path):
    skipped = changed(changed(COUNTS.assign(has_net=HAS_NET), "nets", ~OWNS, ""), "sleepers", ~OWNS, "")
    assert_gives(files(tmp_path, a=skipped), by_hand())
    assert "no answer" not in warnings(tmp_path)
    assert_gives(files(tmp_path, a=skipped.drop(columns="nets")), {"b": by_hand()["b"]})


def test_owners_who_gave_no_count_are_like_other_owners(tmp_path):
    silent = OWNS & (COUNTS.index % 3 == 0)
    answered = by_hand(COUNTS[OWNS & ~silent])
    in_owning_homes = COUNTS["members"][OWNS].sum() / COUNTS["members"].sum()
    table = changed(changed(COUNTS.assign(has_net=HAS_NET), "nets", ~OWNS | silent, ""), "sleepers", ~OWNS | silent, "")
    expected = {name: in_owning_homes * answered[name] for name in ("b", "access")}
    assert_gives(files(tmp_path, a=table), expected | {"household_ownership": OWNS.mean()})
    assert "0 for nets" not in warnings(tmp_path)


def test_members_who_were_not_asked_for_want_of_a_net_did_not_use_one(tmp_path):
    members = MEMBERS.merge(HOMES)
    silent = (members["nets"] > 0) & (members.index % 9 == 0)
    files(tmp_path, homes=HOMES, members=changed(MEMBERS, "net_use", (members["nets"] == 0) | silent, ""))
    children = members.assign(silent=silent).query("stayed == 'yes' and age < 5")
    among_owners = children.query("nets > 0 and not silent")["net_use"].eq("yes").mean()
    found = indicators(tmp_path)
    assert found["use_under_5"] == pytest.approx((children["nets"] > 0).mean() * among_owners)
    assert found["use_to_access"] == pytest.approx(found["b"] / found["access"])
    assert "blank" not in warnings(tmp_path)


def test_blanks_that_may_be_zeros_are_warned_of(tmp_path):
    table = changed(COUNTS, "nets", ~OWNS, "")
    assert "No household has 0 for nets" in warnings(files(tmp_path, a=table))
    assert_gives(files(tmp_path, 'answers: {nets: {"": 0}}'), by_hand())


@pytest.mark.parametrize("code", [77, 88, 98, 99])
def test_a_code_is_no_size_of_a_household(tmp_path, code):
    files(tmp_path, a=changed(COUNTS, "members", COUNTS.index < 3, code))
    assert_gives(tmp_path, {name: by_hand(COUNTS[3:])[name] for name in ("b", "access")})


def test_unreadable_counts_and_stays_are_errors_in_a_household_survey(tmp_path):
    assert '"3+": ___' in validation_error(
        files(tmp_path / "counts", a=changed(COUNTS, "nets", COUNTS["nets"] == 3, "3+"))
    )
    members = MEMBERS.replace({"stayed": {"no": "away"}})
    assert "away: ___" in validation_error(files(tmp_path / "stays", homes=HOMES, members=members)).replace('"', "")


def test_a_households_key_is_its_id(tmp_path):
    assert_gives(files(tmp_path / "twice", a=pd.concat([COUNTS, COUNTS[5:9]])), by_hand())
    assert_gives(files(tmp_path / "again", old=COUNTS[:40], new=COUNTS), by_hand())
    assert_gives(files(tmp_path / "restart", a=COUNTS.assign(hhid=NUMBERED["hh_no"])), by_hand())
    corrections = [["id", "field", "old", "new", "reason"], [101, "drop", "", "", ""]]
    assert_gives(files(tmp_path / "dropped", a=COUNTS, corrections=corrections), by_hand(COUNTS[1:]))


def test_counts_are_found_within_a_group(tmp_path):
    assert_gives(files(tmp_path, a=COUNTS.drop(columns="hhid").add_prefix("home/")), by_hand())


def by_village_and_number():
    members = MEMBERS.merge(NUMBERED).drop(columns=["hhid", "nets"])
    return {"homes": NUMBERED.drop(columns="hhid"), "members": members[members.columns[::-1]]}


def odk_with_rows_repeated():
    key = "uuid:" + MEMBERS["hhid"].astype(str)
    members = MEMBERS.assign(PARENT_KEY=key, KEY=key + "/m" + MEMBERS["line"].astype(str)).drop(columns="hhid")
    homes = HOMES.assign(KEY="uuid:" + HOMES["hhid"].astype(str), ReviewState="").drop(columns="hhid")
    return {"homes": homes, "members": pd.concat([members, members[:30]])}


@pytest.mark.parametrize(
    ("settings", "tables"),
    [
        ("", {"homes": HOMES.rename(columns={"hhid": "id"}), "members": MEMBERS}),
        ("", {"homes": HOMES.rename(columns={"hhid": "id"}), "members": MEMBERS.rename(columns={"hhid": "id"})}),
        ("", {"homes": HOMES.assign(net_use="always"), "members": MEMBERS}),
        ("", {"north": HOMES[:30], "south": HOMES[30:], "members": MEMBERS}),
        ("", {"homes 2026-03-01": HOMES[:55], "homes 2026-03-09": HOMES, "members 2026-03-01": MEMBERS}),
        (
            "",
            {
                "homes": HOMES,
                "m 2026-03-01": changed(MEMBERS[:99], "age", MEMBERS.index[:99] < 2, 9),
                "m 2026-03-09": MEMBERS,
            },
        ),
        ("", {"homes": HOMES, "members": pd.concat([MEMBERS, MEMBERS[:20]]).rename(columns={"line": "id"})}),
        ("", odk_with_rows_repeated()),
        ("", by_village_and_number()),
        ("columns: {household: [village, hh_no]}", by_village_and_number()),
        (
            "columns: {household: [code, parent]}",
            {"homes": HOMES.rename(columns={"hhid": "code"}), "members": MEMBERS.rename(columns={"hhid": "parent"})},
        ),
    ],
)
def test_members_find_their_households_and_count_once(tmp_path, settings, tables):
    assert_gives(files(tmp_path, settings, **tables), by_hand())


def test_many_members_without_a_household_do_not_unlink_the_rest(tmp_path):
    assert_gives(files(tmp_path, homes=HOMES[:30], members=MEMBERS), by_hand(COUNTS[:30]))
    assert "members with no household" in warnings(tmp_path)


def test_a_repeat_within_a_repeat_goes_by_its_submission(tmp_path):
    parent, repeat = kobo_sheets()
    write_xlsx(tmp_path / "a.xlsx", form=parent, use=repeat.assign(_parent_index=repeat.index + 1))
    assert_gives(tmp_path, by_hand())


def test_a_list_of_tested_children_is_not_the_household(tmp_path):
    tested = MEMBERS.query("age < 5").drop(columns="net_use").assign(test_result="negative")
    (parent, members), (_, children) = kobo_sheets(), kobo_sheets(members=tested)
    write_xlsx(tmp_path / "a.xlsx", form=parent, children=children, members=members)
    assert_gives(tmp_path, by_hand())
    assert "[children]: only one list of members" in warnings(tmp_path)
    write_xlsx(tmp_path / "a.xlsx", form=parent, children=children)
    assert_gives(tmp_path, {"access": None, "prevalence": 0})


@pytest.mark.parametrize(
    ("settings", "tables", "says"),
    [
        ("", {"homes": HOMES, **dict(list(MEMBERS.groupby("sex")))}, "join the two into one table"),
        ("columns: {household: hh_no}", by_village_and_number(), "have the same key"),
        ("", {"homes": HOMES, "members": MEMBERS.eval("hhid = hhid + 500")}, "no member's key in 'hhid'"),
        ("", {"members": kobo_sheets()[1]}, "whose main table"),
        ("", {"homes": HOMES[:0], "members": MEMBERS}, "has no rows"),
        ("columns: {household: hh_no}", {"a": MEMBERS.merge(NUMBERED)}, "differ in their counts"),
        ("columns: {weight: line}", {"homes": HOMES, "members": MEMBERS}, "members take theirs from their household"),
    ],
)
def test_members_who_cannot_be_placed_are_an_error(tmp_path, settings, tables, says):
    assert says in validation_error(files(tmp_path, settings, **tables))


@pytest.mark.parametrize(
    ("settings", "tables", "says"),
    [
        ("", {"homes": HOMES, "members": changed(MEMBERS, "stayed", MEMBERS.index < 4, "")}, "(rows 2, 3, 4, 5)"),
        ("", {"homes": HOMES.assign(members=1), "members": MEMBERS}, "not the number listed"),
        ("", {"homes": HOMES.assign(sleepers=9), "members": MEMBERS}, "more sleepers under a net than members"),
        ("", {"homes": HOMES, "members": MEMBERS.query("age < 5")}, "Only children are listed"),
        ("", {"homes": HOMES, "members": MEMBERS.assign(age="0-9")}, "no use_under_5"),
        ("", {"homes": HOMES.rename(columns={"hhid": "code"}), "members": MEMBERS.drop(columns="hhid")}, "no key"),
        ("", {"a": HOMES.assign(net_use_1="yes", net_use_2="no")}, "long format"),
        ("columns: {cluster: village}", {"a": MEMBERS.merge(HOMES)}, "count once for each of its members"),
        (
            "",
            {"homes": pd.concat([HOMES, HOMES[:1]]), "members": pd.concat([MEMBERS, MEMBERS.query("hhid == 101")])},
            "listed twice too",
        ),
    ],
)
def test_what_could_mislead_is_warned_of(tmp_path, settings, tables, says):
    assert says in warnings(files(tmp_path, settings, **tables))


def test_counts_may_stand_on_any_one_row_of_a_household(tmp_path):
    table = MEMBERS.merge(HOMES)
    files(tmp_path, "columns: {household: hhid}", a=changed(table, "nets", table["line"] > 1, "")[::-1])
    assert_gives(tmp_path, by_hand())


def test_keep_means_the_members_sex_and_not_that_of_the_head(tmp_path):
    files(tmp_path, "keep: {sex: female}", homes=HOMES.assign(sex="male"), members=MEMBERS)
    assert_gives(tmp_path, {"b": PEOPLE.query("sex == 'female'")["slept"].mean(), "household_ownership": OWNS.mean()})


@pytest.mark.parametrize("infant", ["7 months", "<1"])
def test_an_infants_age_may_be_written_out(tmp_path, infant):
    files(tmp_path, homes=HOMES, members=changed(MEMBERS, "age", MEMBERS["age"] == 0, infant))
    assert_gives(tmp_path, {"use_under_5": PEOPLE.query("age < 5")["slept"].mean()})


@pytest.mark.parametrize(
    ("settings", "tables"),
    [
        ("", {"a": COUNTS}),
        (
            "columns: {nets: n, members: m, sleepers: s}",
            {"a": COUNTS[["nets", "members", "sleepers"]].set_axis([*"nms"], axis=1)},
        ),
        ("", {"homes": HOMES, "members": MEMBERS}),
        ("", {"homes": HOMES.rename(columns={"hhid": "id"}), "members": MEMBERS}),
        ("", dict(zip(("form", "members"), kobo_sheets(), strict=True))),
    ],
)
def test_a_draft_gives_the_household_indicators_unedited(tmp_path, settings, tables):
    write_draft(files(tmp_path, settings, **tables))
    assert_gives(tmp_path, by_hand())


def test_a_draft_that_cannot_tell_who_stayed_says_so(tmp_path):
    write_draft(files(tmp_path, homes=HOMES, members=MEMBERS.assign(stayed=1 + MEMBERS["stayed"].eq("no"))))
    assert "everyone listed counts" in warnings(tmp_path)


def household_recode(folder, **changes):
    design = {"hv001": HOMES.index // 5, "hv002": HOMES.index % 5, "hv005": 1, "hv021": HOMES.index // 5, "hv022": 1}
    slots = {f"hml10_{i}": np.where(HOMES["nets"] >= i, 1, np.nan) for i in range(1, 4)}
    pyreadstat.write_dta(pd.DataFrame(design | slots | {"hv013": COUNTS["members"]} | changes), folder / "HR.dta")
    return folder


def test_a_recode_that_did_not_ask_about_nets_does_not_say_that_nobody_has_one(tmp_path):
    household_recode(tmp_path, hml10_1=np.nan, hml10_2=np.nan, hml10_3=np.nan)
    assert_gives(tmp_path, {"household_ownership": None})
    assert "nets holds no answer" in warnings(tmp_path)


def test_a_recode_stays_recognised_when_its_design_is_named(tmp_path):
    assert "missing in every row" in validation_error(household_recode(tmp_path, hv022=np.nan, hv023=HOMES.index // 30))
    assert_gives(files(tmp_path, "columns: {stratum: hv023}"), {"access": by_hand()["access"]})
    assert len(read_survey(tmp_path).strata) == 2
    assert Check(tmp_path).statistics.design.df == 10


def test_a_draft_says_that_it_takes_the_place_of_a_shipped_questionnaire(tmp_path):
    assert "shipped questionnaire 'dhs'" in write_draft(household_recode(tmp_path))
