"""Whole surveys: validation errors, duplicates, corrections, quality and privacy."""

import random
import shutil

import pandas as pd
import pytest

from awarenet.questionnaire.vocabulary import USUAL_SCALES
from awarenet.reading.processed import load_processed, save_survey
from awarenet.reading.steps import read_survey
from support import (
    FIELDS,
    ITEMS,
    QUESTIONS,
    assert_reads_as,
    cells,
    estimates,
    folder_of,
    in_words,
    paste_lines,
    respondents,
    validation_error,
    write_csv,
    write_xlsx,
)

PEOPLE = respondents()
SPELLINGS = {tuple(scale.choices): scale.choices for scale in USUAL_SCALES.values()}
WITH_IDS = respondents(extra=["id"])


@pytest.mark.parametrize("seed", range(40))
def test_random_layouts_read_back(tmp_path, seed):
    rng = random.Random(seed)
    people = respondents(rng.randint(12, 50), seed)
    cut = rng.randint(3, len(people) - 3)
    for i, part in enumerate([people[:cut], people[cut:]]):
        style = rng.choice(["{name}", "Q{n}", "Question {n}", "grp/Q.{n}", "{n}. {ours}", "{paper}", "Grid [{paper}]"])
        case = rng.choice([str, str.upper, str.lower, " {} ".format])
        table = part.copy()
        for name in FIELDS if rng.random() < 0.7 else []:
            table[name] = [
                cell and case(rng.choice(SPELLINGS[QUESTIONS[name].choices.names][cell])) for cell in part[name]
            ]
        table.columns = [
            case(style.format(name=q.name, n=q.number, ours=q.wording, paper=q.other_wordings[0]))
            for q in map(QUESTIONS.get, FIELDS)
        ]
        table["remarks"] = "none"
        margin = [""] * rng.randint(0, 2)
        rows = [margin + row for row in cells(table[rng.sample(list(table), len(table.columns))])]
        rows.insert(rng.randint(1, len(rows)), [])
        rows = [["Survey of 2026"], []][: rng.randint(0, 2)] + rows
        if rng.random() < 0.3:
            write_xlsx(tmp_path / f"{i}.xlsx", data=rows)
        else:
            write_csv(
                tmp_path / f"{i}.csv", rows, rng.choice(["utf-8-sig", "utf-16", "cp1252"]), delimiter=rng.choice(",;\t")
            )
    assert_reads_as(tmp_path, people)


def test_invalid_values_become_missing_and_each_is_listed(tmp_path):
    table = PEOPLE.copy()
    table.loc[[0, 1, 2], "q3"] = ["2.7", "abc", "-1"]
    issues = read_survey(folder_of(tmp_path, table)).issues.query("column == 'q3'")
    assert issues[["file", "row", "value"]].to_numpy().tolist() == [
        ["answers.csv", i + 2, table["q3"][i]] for i in range(3)
    ]
    table.loc[[0, 1, 2], "q3"] = ""
    assert_reads_as(tmp_path, table)


def test_bare_likert_codes_are_always_announced(tmp_path):
    assert "1 was read as strongly disagree" in str(read_survey(folder_of(tmp_path, PEOPLE)).import_summary.notes)
    assert "1 was read" not in str(read_survey(folder_of(tmp_path, in_words(PEOPLE))).import_summary.notes)


@pytest.mark.parametrize(
    ("codes", "named"),
    [
        ({"net_use": {"always": "1", "sometimes": "2", "never": "3"}}, "'net_use'"),
        ({"net_use": {"always": "2", "sometimes": "1", "never": "0"}}, "'net_use'"),
        ({"has_net": {"yes": "1", "no": "2"}}, "'has_net'"),
        ({"started": {"over_a_year": "1", "under_a_year": "2"}}, "'started'"),
        ({item: dict(zip("12345", "01234", strict=True)) for item in ITEMS}, "0, 1, 2, 3, 4"),
        ({item: dict(zip("12345", "12467", strict=True)) for item in ITEMS}, "1, 2, 4, 6, 7"),
    ],
)
def test_ambiguous_codes_are_an_error_that_the_lines_offered_fix(tmp_path, codes, named):
    message = validation_error(folder_of(tmp_path, PEOPLE.replace(codes)))
    assert named in message
    meanings = {code: answer for answer, code in next(iter(codes.values())).items()}
    paste_lines(tmp_path, *(meanings[code] for code in sorted(meanings)))
    assert_reads_as(tmp_path, PEOPLE)


def test_lines_for_one_file_do_not_reach_another(tmp_path):
    write_csv(tmp_path / "a.csv", PEOPLE[:20])
    write_csv(tmp_path / "b.csv", PEOPLE[20:].replace(dict(zip("12345", "01234", strict=True))))
    paste_lines(tmp_path, *"12345")
    assert_reads_as(tmp_path, PEOPLE)


def test_a_note_that_reverses_the_codes_is_an_error(tmp_path):
    backwards = PEOPLE.replace(dict(zip("12345", "54321", strict=True)))
    write_xlsx(tmp_path / "a.xlsx", data=backwards, key=[["1 = Strongly agree, 5 = Strongly disagree"]])
    paste_lines(tmp_path)
    assert_reads_as(tmp_path, PEOPLE)


@pytest.mark.parametrize("twin", ["Q17", "has_net"])
def test_two_columns_for_one_question(tmp_path, twin):
    header, *rows = cells(PEOPLE)
    assert "could each be has_net" in validation_error(
        folder_of(tmp_path, [[*header, twin], *([*row, "no"] for row in rows)])
    )
    paste_lines(tmp_path, '"#17"')
    assert_reads_as(tmp_path, PEOPLE)


def test_part_of_the_scale_is_scored_as_usual_with_a_warning(tmp_path):
    rows = [["a", "b"], ["agree", "agree"], ["neutral", "disagree"]]
    folder_of(tmp_path, rows, "likert: {items: [a, b], reverse: [b]}")
    assert estimates(tmp_path) == {"respondents": 2, "M": 13 / 4, "b": None, "omega_u": None, "omega_a": None}
    assert "only part of the five-point scale" in read_survey(tmp_path).import_summary.warnings[0]


def test_no_net_wins_over_always(tmp_path):
    rows = [
        ["has_net", "net_use", "had_net", "stop_reason"],
        ["no", "always", "yes", "other"],
        ["yes", "always", "yes", ""],
    ]
    assert estimates(folder_of(tmp_path, rows))["b"] == 0.5
    assert read_survey(tmp_path).issues[["row", "column", "action"]].to_numpy().tolist() == [
        [2, "net_use", "not counted"]
    ]


def test_none_and_na_are_text_and_yes_is_no_boolean(tmp_path):
    rows = [["site", "use", "hv103"], ["None", "None", "yes"], ["NA", "ITN", "Yes"], ["x", "ITN", "no"]]
    folder_of(
        tmp_path / "raw",
        rows,
        "columns: {net_use: use}\nanswers: {net_use: {None: never, ITN: always}}\nkeep: {hv103: yes}",
    )
    assert estimates(tmp_path / "raw")["b"] == 0.5
    save_survey(read_survey(tmp_path / "raw"), tmp_path / "out")
    assert list(load_processed(tmp_path / "out").people["site"]) == ["None", "NA"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("populaton: 5", "line 1: unknown key 'populaton'.\nDid you mean 'population'"),
        ("title: x\nprevalence: 25", "line 2: 'prevalence' cannot be used"),
        ("columns: {netuse: x}", "Did you mean 'net_use'"),
        ("columns: {weight: hasnet2}", "there is no column 'hasnet2'"),
        ("answers: {net_use: {x: often}}", "Use one of: always, sometimes, never, missing"),
        ("keep: {has_net: maybe}", "nobody has has_net = maybe"),
        ("likert: {reverse: [q17]}", "'q17' is not one of the statements"),
    ],
)
def test_wrong_settings(tmp_path, settings, message):
    assert message in validation_error(folder_of(tmp_path, PEOPLE, settings))


def test_a_weight_counts_only_when_named(tmp_path):
    assert_reads_as(folder_of(tmp_path, PEOPLE.assign(weight=range(40, 80))), PEOPLE)
    assert "'weight' was seen and not used" in read_survey(tmp_path).import_summary.warnings[0]


@pytest.mark.parametrize(("weight", "message"), [("", "missing"), ("-2", "negative"), ("heavy", "not a number")])
def test_bad_weights(tmp_path, weight, message):
    folder_of(tmp_path, PEOPLE.assign(w=[weight] + ["1,5"] * 39), "columns: {weight: w}")
    assert "answers.csv, row 2, column 'w'" in validation_error(tmp_path)
    assert message in validation_error(tmp_path)


def test_a_zero_weight_is_set_aside_with_a_warning(tmp_path):
    assert_reads_as(folder_of(tmp_path, PEOPLE.assign(w=[0] + [2] * 39), "columns: {weight: w}"), PEOPLE[1:])
    assert "weight of zero" in read_survey(tmp_path).import_summary.warnings[0]


class TestEachRespondentOnce:
    def test_a_file_copied_twice(self, tmp_path):
        shutil.copy(write_csv(tmp_path / "a.csv", PEOPLE), tmp_path / "a - Copy.csv")
        write_xlsx(tmp_path / "a.xlsx", data=PEOPLE)
        assert_reads_as(tmp_path, PEOPLE)

    def test_overlapping_downloads_with_an_edit(self, tmp_path):
        older = WITH_IDS[:25].copy()
        older.loc[22, ["q1", "q2"]] = "1"
        write_csv(tmp_path / "b 2026-03-01.csv", older)
        write_csv(tmp_path / "a 2026-03-09.csv", WITH_IDS[15:])
        assert_reads_as(tmp_path, PEOPLE)

    @pytest.mark.parametrize("fields", [FIELDS, ["net_use"]])
    def test_serial_numbers_that_restart(self, tmp_path, fields):
        people = PEOPLE.replace({"net_use": {"": "never"}})
        for i in (0, 20):
            write_csv(tmp_path / f"team{i}.csv", people[fields][i : i + 20].assign(id=range(20)))
        assert estimates(tmp_path)["respondents"] == 40

    def test_identical_answers_alone(self, tmp_path):
        twice = pd.concat([PEOPLE, PEOPLE[:5]])
        assert_reads_as(folder_of(tmp_path, twice.assign(id=range(45))), twice)
        assert read_survey(tmp_path).import_summary.quality["Near-copies"] == 5

    def test_a_row_entered_twice(self, tmp_path):
        assert_reads_as(folder_of(tmp_path, pd.concat([WITH_IDS, WITH_IDS[3:4]])), PEOPLE)


class TestCorrections:
    def correct(self, folder, *lines):
        table = WITH_IDS.copy()
        table.loc[0, "q1"] = "Agre"
        write_csv(folder / "corrections.csv", [["id", "field", "old", "new", "reason"], *lines])
        return folder_of(folder, table)

    def test_they_are_applied_and_logged(self, tmp_path):
        self.correct(tmp_path, ["R0001", "q1", "Agre", "Agree", "typo"], ["answers.csv:3", "drop", "", "", "a test"])
        expected = PEOPLE.copy()
        expected.loc[0, "q1"] = "4"
        assert_reads_as(tmp_path, expected.drop(1))
        assert list(read_survey(tmp_path).issues.dropna()["action"]) == ["corrected to 'Agree'", "set aside"]

    @pytest.mark.parametrize(
        ("line", "message"),
        [
            (["R0001", "q1", "3", "4", ""], "now holds 'Agre', not '3'"),
            (["R9", "q1", "Agre", "4", ""], "no respondents have the id"),
            (["R0001", "q99", "Agre", "4", ""], "no field 'q99'"),
            (["R0001", "q1", "Agre", "yes", ""], "no clear answer"),
        ],
    )
    def test_one_that_no_longer_fits_fails(self, tmp_path, line, message):
        assert "corrections.csv, row 2" in validation_error(self.correct(tmp_path, line))
        assert message in validation_error(tmp_path)


def test_quality_checks_flag_and_never_delete(tmp_path):
    table = respondents(120).assign(enumerator=["Amina", "Bala", "Chidi", "Dauda"] * 30)
    table.loc[table["enumerator"] == "Dauda", ITEMS[:14]] = "1"
    table.loc[0, ITEMS] = "4"
    table.loc[1, ["has_net", "net_use", "started", "had_net", "stop_reason"]] = ["yes", "never", "", "no", ""]
    assert_reads_as(folder_of(tmp_path, table), table)
    problems = read_survey(tmp_path).issues.dropna().groupby("row")["problem"].sum()
    assert "the same answer to every statement" in problems[2]
    assert "has a net now, but had none" in problems[3]
    assert "enumerator E4 stands apart in awareness" in problems[5]


def test_personal_data_is_never_written(tmp_path):
    secrets = ["Amina", "+234 803 555 0101", "a@example.org", "192.0.2.44", "10.23456 12.93456"]
    table = PEOPLE.assign(name="Amina Bello", phone=secrets[1], email=secrets[2], IPAddress=secrets[3], gps=secrets[4])
    table = table.assign(enumerator="Amina Bello", id=[f"0803555{i:04}" for i in range(40)], site=secrets[4])
    for item, secret in zip(ITEMS, secrets, strict=False):
        table.loc[0, item] = secret
    save_survey(read_survey(folder_of(tmp_path / "raw", table)), tmp_path / "out")
    written = "".join(path.read_text(encoding="utf-8") for path in (tmp_path / "out").iterdir())
    assert "(withheld)" in written
    assert [secret for secret in [*secrets, "0803555"] if secret in written] == []


def test_near_copies_differ_in_one_answer_at_most(tmp_path):
    table = pd.concat([PEOPLE, PEOPLE[:2]], ignore_index=True)
    table.loc[40, "q1"] = table.loc[41, "q1"] = table.loc[41, "q2"] = ""
    flagged = read_survey(folder_of(tmp_path, table)).issues.query("problem.str.contains('near-copy')")
    assert flagged[["row", "problem"]].to_numpy().tolist() == [[42, "a near-copy of answers.csv, row 2"]]
