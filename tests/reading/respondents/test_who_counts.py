"""Rounds, downloads, each tool's states, clusters and `keep`."""

import numpy as np
import pandas as pd
import pytest

from awarenet.check import Check
from awarenet.reading.steps import read_survey
from support import (
    assert_reads_as,
    cells,
    estimates,
    folder_of,
    paste_lines,
    respondents,
    validation_error,
    warnings,
    write_csv,
)

PEOPLE = respondents()
IDS = range(1, 41)
BEFORE, AFTER = ["yes"] * 10 + ["no"] * 30, ["yes"] * 30 + ["no"] * 10


def twice(id_header, round_header, rounds, **more):
    return pd.DataFrame(
        {id_header: [*IDS, *IDS], round_header: np.repeat(rounds, 40), "net_use": BEFORE + AFTER} | more
    )


@pytest.mark.parametrize(
    "table",
    [
        twice("record_id", "redcap_event_name", ["base", "end"]),
        twice("Record ID", "Event Name", ["base", "end"], **{"Complete?": "Complete"}),
        twice("record_id", "redcap_repeat_instance", ["base", "end"], redcap_repeat_instrument="nets"),
        twice("participant_id", "Wave", ["base", "end"], sex=["f", "m"] * 40),
    ],
)
def test_the_same_people_in_two_rounds_are_kept_or_split_and_pooled_only_on_request(tmp_path, table):
    assert "40 people answered in more than one round" in validation_error(folder_of(tmp_path, table))
    paste_lines(tmp_path, "end")
    assert (estimates(tmp_path)["respondents"], estimates(tmp_path)["b"]) == (40, 0.75)
    assert "more than one round" not in warnings(tmp_path)
    for settings in (f"keep: {{{table.columns[1]}: [base, end]}}", f"split: {{by: {table.columns[1]}}}"):
        assert "too narrow" in warnings(folder_of(tmp_path, table, settings))


def test_serial_numbers_that_restart_in_each_round_are_other_people(tmp_path):
    table = twice("id", "round", [1, 2], sex=["f", "m"] * 20 + ["f", "f", "m", "m"] * 10)
    assert estimates(folder_of(tmp_path, table))["respondents"] == 80


def test_rounds_in_two_files_with_nothing_to_name_them_are_warned_of(tmp_path):
    for name, seed in (("a", 1), ("b", 2)):
        write_csv(tmp_path / f"{name}.csv", respondents(seed=seed).assign(id=IDS, age=np.arange(20, 60) + seed))
    assert "40 ids come back with the same sex and age" in warnings(tmp_path)


def test_questions_in_a_repeating_instrument_take_the_rest_from_their_record(tmp_path):
    header = ["record_id", "redcap_repeat_instrument", "redcap_repeat_instance", "sex", "has_net", "net_use"]
    rows = [
        [1, "", "", "f", "yes", ""],
        [1, "use", 1, "", "", "always"],
        [1, "visit", 1, "", "", ""],
        [2, "", "", "m", "no", ""],
    ]
    people = read_survey(folder_of(tmp_path, [header, *rows])).people
    assert (list(people["sex"]), estimates(tmp_path)["b"]) == (["female", "male"], 0.5)


def kobo(rows):
    return PEOPLE.assign(_id=IDS, _uuid="u").iloc[rows]


@pytest.mark.parametrize("names", [("s 2026-03-02", "s 2026-03-06"), ("first", "second")])
@pytest.mark.parametrize("keyed", [kobo, lambda rows: PEOPLE.assign(id=IDS).iloc[rows]])
def test_submissions_that_have_gone_from_a_download_are_counted_and_told_of(tmp_path, names, keyed):
    write_csv(tmp_path / f"{names[0]}.csv", keyed(range(40)))
    write_csv(tmp_path / f"{names[1]}.csv", keyed([i for i in range(40) if i % 6 != 2]))
    assert_reads_as(tmp_path, PEOPLE)
    assert f"{names[0]}.csv: 7 submissions here cannot be found in {names[1]}.csv" in warnings(tmp_path)


def test_a_download_that_has_only_grown_is_no_cause_for_that(tmp_path):
    write_csv(tmp_path / "a.csv", kobo(range(25)))
    write_csv(tmp_path / "b.csv", kobo(range(40)))
    assert "cannot be found" not in warnings(tmp_path)


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_of_two_undated_downloads_a_rejection_is_the_later_word(tmp_path, names):
    for name, states in zip(names, ("", ["rejected"] * 5 + [""] * 35), strict=True):
        write_csv(tmp_path / f"{name}.csv", PEOPLE.assign(KEY=[f"uuid:{i}" for i in IDS], ReviewState=states, Edits=0))
    assert_reads_as(tmp_path, PEOPLE[5:])


@pytest.mark.parametrize(
    ("key", "status", "good", "bad"),
    [
        ("ResponseId", "Status", ["0", "4", "16", "32"], ["1", "2", "8", "9", "12", "17", "40"]),
        (
            "ResponseId",
            "Status",
            ["IP Address", "Imported", "Offline"],
            ["Survey Preview Spam", "EX Spam", "Aperçu de l'enquête"],
        ),
        ("Response ID", "Response Type", ["IP Address"], ["Survey Test", "Offline Survey Preview"]),
        ("__id", "__system.reviewState", ["approved", "hasIssues", "edited", ""], ["rejected"]),
        ("instance_id", "system_review_state", ["approved"], ["rejected"]),
        ("KEY", "review_status", ["APPROVED", "NONE"], ["REJECTED"]),
        ("X_id", "X_validation_status", ["", "On Hold"], ["Not Approved", "{'uid': 'validation_status_not_approved'}"]),
        ("_id", "_validation_status.uid", ["validation_status_approved"], ["validation_status_not_approved"]),
    ],
)
def test_each_tools_states(tmp_path, key, status, good, bad):
    states = [*bad, *np.resize(good, 40 - len(bad))]
    more = {f"{key[:-2]}uuid": "u"} if key in ("X_id", "_id") else {}
    assert_reads_as(
        folder_of(tmp_path, PEOPLE.assign(**{key: [f"k{i}" for i in IDS], status: states}, **more)), PEOPLE[len(bad) :]
    )


def test_an_old_qualtrics_export_has_its_own_names_in_the_second_row(tmp_path):
    rows = [[f"R_{i}", 8 * (i == 0), *row] for i, row in enumerate(cells(PEOPLE)[1:])]
    assert_reads_as(folder_of(tmp_path, [["V1", "V7", *PEOPLE], ["ResponseID", "Status", *PEOPLE], *rows]), PEOPLE[1:])


@pytest.mark.parametrize("place", ["village", "LGA"])
def test_cluster_numbers_that_restart_are_noticed_and_a_key_can_have_two_columns(tmp_path, place):
    table = PEOPLE.assign(**{place: np.repeat(list("ABCD"), 10), "ea": [1, 2] * 20})
    assert f'cluster: ["{place}", "ea"]' in warnings(folder_of(tmp_path, table, "columns: {cluster: ea}"))
    for settings in (f"columns: {{cluster: [{place}, ea]}}", f"columns: {{cluster: ea, stratum: {place}}}"):
        assert len(Check(folder_of(tmp_path, table, settings)).statistics.design.stratum) == 8
        assert "same cluster number" not in warnings(tmp_path)


def test_a_cluster_that_holds_several_villages_has_not_restarted(tmp_path):
    table = PEOPLE.assign(village=np.repeat(list("ABCDEFGH"), 5), ea=np.repeat(range(4), 10))
    assert "same cluster number" not in warnings(folder_of(tmp_path, table, "columns: {cluster: ea}"))


def test_keep_and_recoding_tell_apart_what_groups_tell_apart(tmp_path):
    table = PEOPLE.assign(site=["Ọ̀wọ̀"] * 5 + ["owo"] * 10 + ["Kala'a"] * 12 + ["Ilé"] * 6 + ["Ìlé"] * 7)
    for wanted, count in (("Ọ̀wọ̀", 5), ("Owo", 10), ("Kalaa", 12)):
        assert estimates(folder_of(tmp_path, table, f"keep: {{site: {wanted}}}"))["respondents"] == count
    assert "'Ile' could be" in validation_error(folder_of(tmp_path, table, "keep: {site: Ile}"))
    assert list(read_survey(folder_of(tmp_path, table, "answers: {site: {Owo: X}}")).people["site"]).count("X") == 10


def test_a_dictionary_that_runs_codes_backwards_is_followed_with_a_warning(tmp_path):
    header = ["Variable / Field Name", "Field Type", "Field Label", "Choices, Calculations, OR Slider Labels"]
    write_csv(
        tmp_path / "dictionary.csv", [header, ["has_net", "radio", "", "0, Yes | 1, No"], ["net_use", "yesno", "", ""]]
    )
    assert estimates(folder_of(tmp_path, [["has_net", "net_use"], [0, 1], [0, 1], [0, 1], [1, ""]]))["b"] == 0.75
    assert "runs the codes of has_net backwards" in warnings(tmp_path)
