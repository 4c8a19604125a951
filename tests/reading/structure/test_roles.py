"""What each table of an invented survey is taken to hold, and what happens where the evidence does not decide."""

import numpy as np
import pandas as pd
import pytest

from awarenet.check import Check
from awarenet.drafting.draft import write_draft
from awarenet.errors import InputError
from awarenet.webapp.checking import check
from support import ITEMS, assert_reads_as, indicators, respondents, validation_error, warnings, write_csv, write_xlsx

rng = np.random.default_rng(21)
PEOPLE = respondents(60).assign(id=range(1, 61))
AWARENESS, NETS = PEOPLE[["id", *ITEMS]], PEOPLE.drop(columns=ITEMS)
HOMES = pd.DataFrame({"compound": range(201, 231), "roof": rng.choice(["Tin", "Thatch"], 30)})
EPISODES = pd.DataFrame({"compound": np.repeat(HOMES["compound"], 3), "cost": rng.choice(["Free", "Paid"], 90)})


def files(folder, settings="", **tables):
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", table)
    (folder / "survey.yaml").write_text(settings)
    return folder


def roles(folder):
    return {each["file"]: (each["holds"], each["rows"]) for each in Check(folder).as_data()["tables"]}


def test_check_lists_every_table_with_its_role_or_its_reason(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", one=AWARENESS, two=NETS, work=AWARENESS[["id", "q1"]], notes=[["Checked"]])
    assert roles(tmp_path) == {
        "a.xlsx [one]": ("respondents", 60),
        "a.xlsx [two]": ("more_questions", 60),
        "a.xlsx [work]": (None, 60),
        "a.xlsx [notes]": (None, None),
    }
    text = Check(tmp_path).as_text()
    assert "a.xlsx [two] holds more questions: 60 rows" in text
    assert "Skipped a.xlsx [work]: a working sheet" in text
    assert_reads_as(tmp_path, PEOPLE)


def test_a_joined_cell_is_logged_where_it_stands(tmp_path):
    nets = NETS[::-1].copy()
    nets.loc[nets["id"] == 58, "had_net"] = "perhaps"
    issues = Check(files(tmp_path, one=AWARENESS, two=nets)).survey.issues
    assert issues.query("value == 'perhaps'")[["file", "row"]].to_numpy().tolist() == [["two.csv", 4]]


def test_a_row_that_finds_no_partner_is_logged_and_warned_of(tmp_path):
    files(tmp_path, one=AWARENESS, two=NETS.replace({"id": {5: 500}}))
    assert "1 of them have no row there" in validation_error(tmp_path)
    files(tmp_path, "files: {two.csv: {holds: more_questions}}")
    assert "two.csv: 1 row with no row of the same key in one.csv (rows 6)" in warnings(tmp_path)


def test_a_key_with_two_sets_of_answers_cannot_be_joined(tmp_path):
    assert "rows 6, 7: these rows have the same value in 'id'" in validation_error(
        files(tmp_path, one=AWARENESS, two=NETS.replace({"id": {6: 5}}))
    )


def test_the_settings_of_a_joined_file_still_apply(tmp_path):
    nets = NETS.rename(columns={"had_net": "before"}).replace({"before": {"yes": "A", "no": "B"}})
    settings = "files: {two.csv: {columns: {had_net: before}, answers: {had_net: {A: 'yes', B: 'no'}}}}"
    assert_reads_as(files(tmp_path, settings, one=AWARENESS, two=nets), PEOPLE)


def test_one_table_of_questions_may_serve_several_teams_files(tmp_path):
    ids = {"id": dict(zip(range(1, 61), rng.choice(9000, 60, replace=False) + 1000, strict=True))}
    awareness, nets = AWARENESS.replace(ids), NETS.replace(ids)
    assert_reads_as(files(tmp_path, north=awareness[:25], south=awareness[25:], nets=nets), PEOPLE)


def test_a_sheet_of_background_gives_its_groups_and_weights(tmp_path):
    background = pd.DataFrame({"id": PEOPLE["id"], "sex": ["female", "male", "male"] * 20, "w": [2, 1, 1] * 20})
    assert indicators(files(tmp_path, "columns: {weight: w}", a=background, b=PEOPLE))["sex=female"] == 0.5


@pytest.mark.parametrize(
    ("tables", "settings", "count"),
    [
        ((AWARENESS.drop(columns="id"), NETS.drop(columns="id")), "{holds: more_questions}", 60),
        ((AWARENESS.drop(columns="id"), NETS.drop(columns="id")), "{holds: respondents}", 120),
        ((AWARENESS, NETS[:50]), "{holds: more_questions, key: id}", 60),
        ((AWARENESS, NETS.rename(columns={"id": "form"})[::-1]), "{holds: more_questions, key: form}", 60),
        ((PEOPLE.drop(columns="id")[:40], PEOPLE.drop(columns="id")[20:]), "{skip: true}", 40),
    ],
)
def test_an_undecided_table_stops_the_survey_until_holds_is_given(tmp_path, tables, settings, count):
    files(tmp_path, a=tables[0], b=tables[1])
    message = validation_error(tmp_path)
    assert message.startswith("b.csv: it is not clear what this table holds")
    assert "holds" in validation_error(files(tmp_path, message.split("\n\n")[-1]))  # Its blank must be filled in.
    assert Check(files(tmp_path, f"files: {{b.csv: {settings}}}")).survey.respondents == count
    if "more_questions" in settings and len(tables[1]) == 60:
        assert_reads_as(tmp_path, PEOPLE)


def test_a_cleaned_sheet_with_changed_answers_is_the_users_choice(tmp_path):
    cleaned = PEOPLE.assign(q1=PEOPLE["q1"].mask(PEOPLE["id"] < 4, ""))[:57]
    write_xlsx(tmp_path / "a.xlsx", Raw=PEOPLE, Clean=cleaned)
    line = 'files: {"a.xlsx [Raw]": {skip: true}}'
    assert line in validation_error(tmp_path)
    assert_reads_as(files(tmp_path, line), cleaned)


def test_a_sheet_of_codes_is_a_copy_of_the_sheet_of_words(tmp_path):
    table = PEOPLE.drop(columns="id")
    write_xlsx(tmp_path / "a.xlsx", Words=table, Codes=table.replace({"yes": "1", "no": "0"}))
    assert_reads_as(tmp_path, PEOPLE)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("columns", [["net_use"], ["id", "net_use"], ["id", "village", "has_net", "net_use"]])
def test_two_teams_with_short_forms_and_the_same_serial_numbers_are_pooled(tmp_path, seed, columns):
    def team(number):
        table = respondents(50, seed=10 * seed + number).replace({"net_use": {"": "never"}})
        return table.assign(id=range(1, 51), village=np.repeat([*"ABCDE"], 10))[columns]

    assert Check(files(tmp_path, a=team(1), b=team(2))).survey.respondents == 100


def test_a_list_of_villages_is_not_the_households(tmp_path):
    villages = pd.DataFrame({"village": [*"ABC"], "chief": ["x", "y", "z"]})
    files(tmp_path, a=PEOPLE.assign(village=np.repeat([*"ABC"], 20)), villages=villages)
    assert roles(tmp_path) == {"a.csv": ("respondents", 60), "villages.csv": (None, None)}


def test_a_key_of_two_columns_is_found(tmp_path):
    homes = pd.DataFrame({"HH1": np.repeat(range(1, 7), 5), "HH2": [*range(1, 6)] * 6, "roof": HOMES["roof"]})
    members = homes.loc[np.repeat(homes.index, 4)].assign(net_use=rng.choice(["yes", "no"], 120))
    write_draft(files(tmp_path, hh=homes, hl=members))
    assert roles(tmp_path) == {"hh.csv": ("households", 30), "hl.csv": ("members", 120)}
    assert indicators(tmp_path)["roof=Tin"] == pytest.approx((homes["roof"] == "Tin").mean())


def test_a_list_that_could_be_anything_is_asked_about_in_a_draft_and_in_the_web_app(tmp_path):
    files(tmp_path, homes=HOMES, extra=EPISODES)
    with pytest.raises(InputError, match=r"extra\.csv: it is not clear what this table holds"):
        write_draft(tmp_path)
    assert check(tmp_path).validation_error.decisions[0].question == "What does extra.csv hold?"
    write_draft(files(tmp_path, "files: {extra.csv: {holds: nets}}"))
    assert Check(tmp_path).as_data()["denominators"]["cost=Paid"] == "nets that have an answer"


def test_such_a_list_that_a_questionnaire_describes_stays_the_members_with_a_warning(tmp_path):
    files(tmp_path, homes=HOMES, extra=EPISODES)
    (tmp_path / "questionnaire.yaml").write_text("questions: {cost: {kind: one, answers: [Free, Paid]}}")
    assert "They were counted as members" in warnings(tmp_path)
    assert warnings(files(tmp_path, "files: {extra.csv: {holds: members}}")) == ""


def test_a_stated_key_links_columns_with_other_headers(tmp_path):
    members = EPISODES.set_axis(["parent", "net_use"], axis=1).replace({"Free": "yes", "Paid": "no"})
    settings = "files: {a.csv: {holds: households, key: compound}, b.csv: {holds: members, key: parent}}"
    assert roles(files(tmp_path, settings, a=HOMES, b=members)) == {
        "a.csv": ("households", 30),
        "b.csv": ("members", 90),
    }
    assert "no column 'compund'" in validation_error(files(tmp_path, settings.replace("compound", "compund")))


def test_a_named_header_wins_over_a_likely_name_in_another_table(tmp_path):
    homes = HOMES.rename(columns={"compound": "hhid"}).assign(nets=2, netuse="In the rains")
    members = pd.DataFrame({"hhid": EPISODES["compound"], "slept": ["yes", "no", "no"] * 30})
    files(tmp_path, homes=homes, members=members)
    (tmp_path / "questionnaire.yaml").write_text("questions: {nets: {}, net_use: {header: slept}}")
    assert indicators(tmp_path)["b"] == pytest.approx(1 / 3)


@pytest.mark.parametrize(
    ("first", "second", "are_rounds"),
    [
        (["2025-03-08", "2025-03-20"], ["2026-03-02", "2026-03-11"], True),
        (["08/03/2025", "20/03/2025"], ["02/03/2026", "21/03/2026"], True),
        (["01/03/2026", "02/03/2026"], ["11/03/2026", "12/03/2026"], False),
        (["03/01/2026", "03/02/2026"], ["03/11/2026", "03/12/2026"], False),
        (["2025-12-20", "2025-12-30"], ["2026-01-02", "2026-01-11"], False),
    ],
)
def test_files_a_year_apart_may_be_rounds(tmp_path, first, second, are_rounds):
    files(tmp_path, a=PEOPLE[:30].assign(date=first * 15), b=PEOPLE[30:].assign(date=second * 15))
    assert ("separate rounds" in warnings(tmp_path)) == are_rounds


def test_without_dates_the_years_in_the_names_count(tmp_path):
    assert "separate rounds" in warnings(files(tmp_path, kap_2024=PEOPLE[:30], kap_2026=PEOPLE[30:]))


def test_one_mistyped_year_is_no_round(tmp_path):
    assert "rounds" not in warnings(files(tmp_path, a=PEOPLE.assign(date=["2016-03-02"] + ["2026-03-02"] * 59)))


def recode(survey, years, clusters):
    cluster = np.repeat(clusters, 10)
    design = {"hv000": survey, "hv007": np.resize(years, 40), "hv001": cluster, "hv002": [*range(10)] * 4}
    return pd.DataFrame(design | {"hv005": 1, "hv021": cluster, "hv022": 1, "hml12": rng.integers(0, 2, 40)})


def test_two_dhs_surveys_stop_until_their_pooling_is_confirmed(tmp_path):
    files(tmp_path, a=recode("XA7", [2018], [1, 2, 3, 4]), b=recode("XA7", [2019], [5, 6, 7, 8]))
    message = validation_error(tmp_path)
    assert "hv007 shows more than one survey (2018, 2019)" in message
    assert Check(files(tmp_path, message[message.index("keep:") :])).survey.respondents == 80


def test_one_dhs_survey_may_run_into_the_next_year(tmp_path):
    assert Check(files(tmp_path, a=recode("XA7", [2018, 2019], [1, 2, 3, 4]))).survey.respondents == 40


@pytest.mark.parametrize(
    "change",
    [
        lambda table: table.assign(q1=table["q1"].replace(dict(zip("12345", "54321", strict=True)))),
        lambda table: table.assign(age=table["age"] // 10 * 10),
    ],
    ids=["reversed", "rounded"],
)
def test_a_sorted_copy_with_one_changed_column_is_not_counted_again(tmp_path, change):
    table = PEOPLE.drop(columns=["id", *ITEMS[6:]]).assign(age=[*range(10, 70, 2)] * 2).sample(frac=1, random_state=1)
    write_xlsx(tmp_path / "a.xlsx", Data=table, Sorted=change(table).sort_values("q2"))
    assert "a.xlsx [Sorted]: it is not clear what this table holds" in validation_error(tmp_path)


def test_a_few_repeated_rows_without_ids_are_warned_of(tmp_path):
    table = respondents(100)
    assert "8 of its 54 rows repeat rows of a.csv" in warnings(files(tmp_path, a=table[:54], b=table[46:]))


def test_sheets_that_overlap_in_part_count_each_id_once(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", week1=PEOPLE[:40], week2=PEOPLE[20:])
    assert_reads_as(tmp_path, PEOPLE)


def test_a_file_that_pools_the_villages_files_replaces_them(tmp_path):
    both = PEOPLE.assign(id=[*range(1, 31)] * 2)
    assert_reads_as(files(tmp_path, north=both[:30], south=both[30:], pooled=both), PEOPLE)


def test_the_same_form_in_two_languages_is_not_joined_by_its_serial_numbers(tmp_path):
    english = PEOPLE[["id", "has_net", "had_net", "q1"]][:30]
    french = PEOPLE[["id", "has_net", "had_net", "q1"]][30:].set_axis(["id", "possède", "avait", "avis"], axis=1)
    with pytest.raises(InputError, match="only their serial numbers in common"):
        write_draft(files(tmp_path, a=english, b=french.assign(id=range(1, 31))))


def test_a_join_by_serial_numbers_alone_is_warned_of_until_it_is_confirmed(tmp_path):
    assert "only their serial numbers pair them" in warnings(files(tmp_path, a=AWARENESS, b=NETS))
    assert "serial" not in warnings(files(tmp_path, "files: {b.csv: {holds: more_questions}}"))


def test_a_longer_sample_list_adds_no_respondent(tmp_path):
    sample = pd.DataFrame({"id": rng.permutation(80) * 3 + 1, "sex": ["female", "male"] * 40})
    files(tmp_path, interviews=PEOPLE.assign(id=sample["id"][:60].to_numpy()), sample=sample)
    assert_reads_as(tmp_path, PEOPLE)


def test_a_correction_may_name_a_row_of_a_joined_table(tmp_path):
    corrections = [["id", "field", "old", "new", "reason"], ["two.csv:2", "drop", "", "", ""]]
    assert_reads_as(files(tmp_path, one=AWARENESS, two=NETS[::-1], corrections=corrections), PEOPLE[:59])


def test_a_sheet_that_lists_the_possible_answers_is_asked_about(tmp_path):
    codebook = [["has_net", "net_use"], ["yes", "always"], ["no", "sometimes"], ["", "never"]]
    write_xlsx(tmp_path / "a.xlsx", Data=PEOPLE, Lists=codebook)
    assert "it seems to list the possible answers" in validation_error(tmp_path)


def test_two_repeat_groups_that_go_through_the_same_members_are_joined(tmp_path):
    parents = np.repeat(range(1, 21), [2, 3, 4, 3] * 5)
    keys = {"_index": range(60), "_parent_index": parents}
    ages, use = np.arange(60) % 20, np.where(np.arange(60) % 20 < 2, "yes", "no")
    homes = pd.DataFrame({"nets": 1, "_id": range(20), "_uuid": "u", "_index": range(1, 21)})
    groups = {"one": pd.DataFrame({"age": ages, **keys}), "two": pd.DataFrame({"net_use": use, **keys})}
    write_xlsx(tmp_path / "a.xlsx", form=homes, **groups)
    assert indicators(tmp_path)["use_under_5"] == pytest.approx(2 / 5)


def test_other_questions_under_other_ids_are_other_people_only_if_the_numbers_differ_too(tmp_path):
    assert Check(files(tmp_path, a=AWARENESS, b=NETS[:40].eval("id = id + 100"))).survey.respondents == 100
    results = NETS[:40].assign(id=[f"L{number:03}" for number in range(1, 41)])
    assert "not clear what this table holds" in validation_error(files(tmp_path, b=results))


def test_a_table_of_weights_is_pointed_out(tmp_path):
    weights = pd.DataFrame({"id": PEOPLE["id"], "sampling_weight": rng.uniform(0.5, 1.5, 60)})
    assert "unweighted" in warnings(files(tmp_path, a=PEOPLE, b=weights))


def test_households_without_counts_may_be_in_several_files(tmp_path):
    homes = pd.DataFrame({"hhid": HOMES["compound"], "has_net": ["yes", "no", "no"] * 10})
    members = pd.DataFrame({"hhid": EPISODES["compound"], "net_use": ["yes", "no", "no"] * 30})
    found = Check(files(tmp_path, north=homes[:15], south=homes[15:], people=members))
    assert (found.survey.respondents, found.indicators["household_ownership"].estimate) == (90, pytest.approx(1 / 3))
