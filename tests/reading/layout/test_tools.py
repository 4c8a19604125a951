"""Each tool's export, laid out as its documentation describes."""

import json

import pandas as pd

from awarenet.reading.steps import read_survey
from support import FIELDS, ITEMS, QUESTIONS, assert_reads_as, cells, in_words, respondents, write_csv, write_xlsx

PEOPLE = respondents()
WORDS = in_words(PEOPLE)
PRINTED = {name: QUESTIONS[name].other_wordings[0] for name in FIELDS}
SERIAL = range(len(PEOPLE))


def tool_of(path):
    return {file.tool for file in read_survey(path).import_summary.files}


def test_kobo_keeps_the_newest_download_and_drops_what_was_rejected_since(tmp_path):
    table = WORDS.rename(columns=lambda name: f"group/{name}").assign(
        _id=SERIAL, _uuid="same", _submission_time="2026-03-02T07:00:00", _validation_status=""
    )
    older = table[:25].copy()
    older.loc[3, "group/q1"] = "Strongly disagree" if PEOPLE["q1"][3] != "1" else "Agree"
    table.loc[0, "_validation_status"] = "Not Approved"
    header, *rows = cells(table)
    write_csv(tmp_path / "z_-_2026-03-02-17-05-11.csv", older, delimiter=";")
    repeats = [["q1", "_parent_index"], ["Agree", 1]]
    write_xlsx(tmp_path / "a_-_2026-03-06-16-40-02.xlsx", main=[header, ["", "#indicator+q2"], *rows], members=repeats)
    assert_reads_as(tmp_path, PEOPLE[1:])
    assert tool_of(tmp_path) == {"KoboToolbox"}


def test_odk_keeps_the_most_edited(tmp_path):
    table = PEOPLE.rename(columns=lambda name: f"part-{name}").assign(KEY=[f"uuid:{i}" for i in SERIAL])
    table = table.assign(ReviewState="", Status="", Edits=1)
    locked = pd.DataFrame({"KEY": ["uuid:x"], "Status": "not decrypted", "Edits": 0})
    write_csv(tmp_path / "a.csv", table)
    write_csv(tmp_path / "b (2).csv", pd.concat([table.assign(Edits=0, **{"part-q1": "1"}), locked]).fillna(""))
    assert_reads_as(tmp_path, PEOPLE)
    assert read_survey(tmp_path).import_summary.set_aside == {"a duplicate": 40, "not decrypted": 1}


def test_surveycto(tmp_path):
    table = PEOPLE.replace({item: {"": "-99"} for item in ITEMS}).assign(KEY=SERIAL, formdef_version=1)
    table = table.assign(
        starttime="Mar 2, 2026 11:55:00 AM", endtime="Mar 2, 2026 12:15:00 PM", review_status="APPROVED"
    )
    table.loc[0, "review_status"], table.loc[1, "endtime"] = "REJECTED", "Mar 2, 2026 11:56:00 AM"
    write_csv(tmp_path / "a.csv", table)
    write_csv(tmp_path / "a_correction_log.csv", [["KEY", "field", "old", "new"], ["3", "q1", "1", "2"]])
    assert_reads_as(tmp_path, PEOPLE[1:])
    assert read_survey(tmp_path).import_summary.quality["Very short interviews"] == 1


def test_google_forms_overlap_by_time_and_a_scale_labelled_at_its_ends(tmp_path):
    table = PEOPLE.replace({"1": "Strongly disagree", "5": "Strongly agree"})
    table = table.rename(columns=PRINTED | {item: f"How far do you agree? [{PRINTED[item]}]" for item in ITEMS})
    table.insert(0, "Timestamp", [f"2026/03/02 9:{i // 2:02}:00 AM EAT" for i in SERIAL])
    write_csv(tmp_path / "a.csv", table[:30])
    write_csv(tmp_path / "a (1).csv", table[10:])
    assert_reads_as(tmp_path, PEOPLE)


def test_microsoft_forms_with_refusals_and_ids_that_restart(tmp_path):
    for name, part in (("a", WORDS[:20]), ("b", WORDS[20:])):
        table = (part + " ").rename(columns={k: v.replace(" ", "\xa0", 1) + "\n" for k, v in PRINTED.items()})
        table = pd.concat([table.iloc[:, ::-1], table[:1].map(lambda _: "")])
        meta = {"ID": range(1, 22), "Start time": "3/2/26 9:00:00", "Completion time": "3/2/26 9:20:00"}
        write_xlsx(tmp_path / f"{name}.xlsx", Sheet1=table.assign(**meta))
    assert_reads_as(tmp_path, PEOPLE)
    assert tool_of(tmp_path) == {"Microsoft Forms"}


def test_redcap_reads_codes_from_its_dictionary(tmp_path):
    dictionary = [["Variable / Field Name", "Field Type", "Field Label", "Choices, Calculations, OR Slider Labels"]]
    table = pd.DataFrame({"record_id": SERIAL, "redcap_repeat_instrument": "", "kap_complete": 2})
    for i, name in enumerate(FIELDS):
        scale = QUESTIONS[name].choices
        codes = {choice: len(scale.names) - position for position, choice in enumerate(scale.names)}
        listed = " | ".join(f"{code}, {label}" for code, label in zip(codes.values(), scale.labels, strict=True))
        dictionary.append([f"kap_{i}", "radio", PRINTED[name], listed])
        table[f"kap_{i}"] = PEOPLE[name].map(lambda cell, codes=codes: codes.get(cell, ""))
    write_csv(tmp_path / "data.csv", pd.concat([table, table[:2].assign(redcap_repeat_instrument="visit")]))
    write_csv(tmp_path / "dictionary.csv", dictionary)
    assert_reads_as(tmp_path, PEOPLE)
    assert tool_of(tmp_path) == {"REDCap"}


def test_qualtrics_wording_outranks_its_numbers(tmp_path):
    names = ["ResponseId", "Q7", *(f"Q1_{i}" for i in range(1, 17)), "Q2", "Q3", "Q4", "Q5", "Q6"]
    wordings = ["Response ID", "Age", *(f"Do you agree? - {PRINTED[n]}" if n in ITEMS else PRINTED[n] for n in FIELDS)]
    rows = [[f"R_{i}", 4, *row] for i, row in enumerate(cells(WORDS)[1:])]
    for third in ([[json.dumps({"ImportId": name}) for name in names]], []):
        assert_reads_as(write_csv(tmp_path / "a.csv", [names, wordings, *third, *rows]), PEOPLE)


def test_surveymonkey_with_a_column_for_each_choice(tmp_path):
    top = ["Respondent ID", "How far do you agree?", *[""] * 15, PRINTED["has_net"], "", *map(PRINTED.get, FIELDS[17:])]
    second = ["", *map(PRINTED.get, ITEMS), "Yes", "No", *["Response"] * 4]
    rows = []
    for i, row in enumerate(cells(WORDS)[1:]):
        has_net = [choice if row[16] == choice else "" for choice in ("Yes", "No")]
        rows.append([11_000_000_000 + i, *row[:16], *has_net, *row[17:]])
    assert_reads_as(write_csv(tmp_path / "a.csv", [top, second, *rows]), PEOPLE)
    assert tool_of(tmp_path) == {"SurveyMonkey"}
