"""Ways in which a survey could give a wrong number without a word."""

import pandas as pd
import pyreadstat
import pytest

from awarenet.questionnaire.choices import AGREEMENT
from awarenet.reading.steps import read_survey
from support import (
    ITEMS,
    assert_reads_as,
    by_hand,
    cells,
    estimates,
    folder_of,
    in_words,
    paste_lines,
    respondents,
    validation_error,
    warnings,
    write_csv,
    write_xlsx,
)

PEOPLE = respondents()
WITH_IDS = respondents(extra=["id"])
BACKWARDS = PEOPLE.replace(dict(zip("12345", "54321", strict=True)))


def kobo(table, ids):
    return table.assign(_id=ids, _uuid="u", _submission_time="2026-03-02", _validation_status="")


def test_keys_that_a_spreadsheet_has_cut_short_link_nobody(tmp_path):
    assert_reads_as(write_csv(tmp_path / "a.csv", kobo(PEOPLE, "1.14E+11")), PEOPLE)


def test_two_servers_that_each_count_from_one(tmp_path):
    write_csv(tmp_path / "a.csv", kobo(PEOPLE[:20], range(20)))
    write_csv(tmp_path / "b.csv", kobo(PEOPLE[20:], range(20)))
    assert_reads_as(tmp_path, PEOPLE)
    assert "counted as different people" in warnings(tmp_path)


def test_a_renamed_download_is_judged_by_its_size(tmp_path):
    write_csv(tmp_path / "s_-_2026-03-02-10-00-00.csv", kobo(PEOPLE[:20], range(20)))
    write_csv(tmp_path / "final.csv", kobo(PEOPLE, range(40)).assign(_validation_status=["Not Approved"] + [""] * 39))
    assert_reads_as(tmp_path, PEOPLE[1:])
    assert "taken as the newer" in warnings(tmp_path)


def test_ids_that_lost_their_zeros(tmp_path):
    write_csv(tmp_path / "a.csv", PEOPLE.assign(id=[f"{i:03}" for i in range(40)])[:30])
    write_xlsx(tmp_path / "b.xlsx", data=PEOPLE.assign(id=range(40))[10:])
    assert_reads_as(tmp_path, PEOPLE)


def test_an_earlier_download_without_ids_is_left_out_with_a_warning(tmp_path):
    write_csv(tmp_path / "a.csv", PEOPLE.drop(columns=ITEMS))
    write_csv(tmp_path / "b.csv", PEOPLE.drop(columns=ITEMS)[:25])
    assert estimates(tmp_path)["respondents"] == 40
    assert "its 25 rows are among the 40 of a.csv" in warnings(tmp_path)


def test_one_questionnaire_on_two_sheets(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", A=WITH_IDS[["id", *ITEMS]], B=WITH_IDS.drop(columns=ITEMS))
    assert_reads_as(tmp_path, PEOPLE)


@pytest.mark.parametrize("name", ["survey.yml", "Survey.yaml", "survey.yaml.txt", "corrections (1).csv"])
def test_misnamed_settings(tmp_path, name):
    write_csv(tmp_path / "a.csv", PEOPLE)
    (tmp_path / name).write_text("keep: {sex: female}")
    assert "only a file called exactly" in validation_error(tmp_path)


def test_settings_for_a_file_that_is_not_there(tmp_path):
    assert "Did you mean 'answers.csv'" in validation_error(
        folder_of(tmp_path, PEOPLE, "files: {answers.cvs: {skip: true}}")
    )


def test_a_question_that_one_file_lacks(tmp_path):
    write_csv(tmp_path / "a.csv", PEOPLE[:36])
    write_csv(tmp_path / "b.csv", PEOPLE[36:].rename(columns={"net_use": "frequency"}))
    assert "b.csv: no column was found for net_use" in warnings(tmp_path)


def test_blanks_that_may_be_people_with_no_net(tmp_path):
    table = PEOPLE.drop(columns="has_net")
    assert "net use is too high" in warnings(folder_of(tmp_path, table, "questionnaire: hong"))


def test_files_that_are_each_wrong_in_their_own_way(tmp_path):
    write_csv(tmp_path / "a.csv", PEOPLE[:20].replace(dict(zip("12345", "01234", strict=True))))
    write_csv(tmp_path / "b.csv", PEOPLE[20:].replace({"yes": "1", "no": "2"}))
    paste_lines(tmp_path, *"12345", "yes", "no", "yes", "no")
    assert_reads_as(tmp_path, PEOPLE)


@pytest.mark.parametrize("note", ["Strongly agree (1), Agree (2)", "1. Strongly agree 2. Agree", "Key: SA=1, SD=5"])
@pytest.mark.parametrize("above", [True, False])
def test_a_legend_above_or_below_the_table(tmp_path, note, above):
    rows = cells(BACKWARDS)
    write_csv(tmp_path / "a.csv", [[note], [], *rows] if above else [*rows, [], [note]])
    paste_lines(tmp_path)
    assert_reads_as(tmp_path, PEOPLE)


def test_a_legend_for_yes_and_no(tmp_path):
    write_csv(tmp_path / "a.csv", [["0 = Yes, 1 = No"], *cells(PEOPLE.replace({"yes": "0", "no": "1"}))])
    paste_lines(tmp_path)
    assert_reads_as(tmp_path, PEOPLE)


def test_bare_codes_beside_a_file_whose_labels_run_backwards(tmp_path):
    labels = {"q1": {float(i): AGREEMENT.labels[5 - i] for i in range(1, 6)}}
    pyreadstat.write_sav(pd.DataFrame({"q1": [1.0, 2.0]}), tmp_path / "a.sav", variable_value_labels=labels)
    write_csv(tmp_path / "b.csv", [["q1"], [1], [5], [2]])
    assert "a.sav gives such codes an unusual meaning" in validation_error(tmp_path)
    paste_lines(tmp_path, *"125")


@pytest.mark.parametrize(
    ("heavy", "worth"), [("1.800", 1800), ("1,800", 1800), ("1.800.000", 1.8e6), ("1800,5", 1800.5)]
)
def test_weights_with_a_mark_between_thousands(tmp_path, heavy, worth):
    folder_of(tmp_path, [["net_use", "w"], ["always", heavy], ["never", 900]], "columns: {weight: w}")
    assert estimates(tmp_path)["b"] == pytest.approx(worth / (worth + 900))


def test_keep_follows_corrections_and_meanings_and_reports_a_slip(tmp_path):
    rows = [
        ["id", "net_use", "sex", "here"],
        [1, "always", 2, "Y"],
        [2, "never", 1, "yes"],
        [3, "never", 1, "yes"],
        [4, "never", 2, "N"],
    ]
    write_csv(tmp_path / "corrections.csv", [["id", "field", "old", "new", "reason"], [2, "sex", 1, 2, ""]])
    folder_of(tmp_path, rows, "answers: {sex: {2: female}}\nkeep: {sex: [female, femal], here: yes}")
    assert list(read_survey(tmp_path).people["id"]) == ["1", "2"]
    assert "nobody has sex = femal." in warnings(tmp_path)


def test_rows_and_sheets_of_statistics_are_no_respondents(tmp_path):
    footer = [[label, *[value] * 16] for label, value in (("Mean", 3.2), ("SD", 1.1), ("Min", 1), ("Max", 5))]
    write_xlsx(tmp_path / "a.xlsx", data=[*cells(WITH_IDS), *footer], Summary=[["site", *ITEMS], ["Munga", *[3] * 16]])
    assert_reads_as(tmp_path, PEOPLE)


def test_a_village_called_soma_is_no_sum(tmp_path):
    assert_reads_as(folder_of(tmp_path, PEOPLE.assign(site=["Munga"] * 38 + ["Soma"] * 2)), PEOPLE)


def test_a_sheets_name_serves_as_its_site_everywhere(tmp_path):
    write_xlsx(tmp_path / "a.xlsx", Munga=PEOPLE[:15], Pella=PEOPLE[15:])
    (tmp_path / "survey.yaml").write_text("columns: {cluster: site}\nkeep: {site: Munga}")
    assert_reads_as(tmp_path, PEOPLE[:15])


def test_lines_that_a_spreadsheet_folded_into_one_cell(tmp_path):
    assert_reads_as(
        write_csv(tmp_path / "a.csv", [[";".join(row)] for row in cells(in_words(PEOPLE))], quoting=1), PEOPLE
    )


def test_exports_pasted_below_one_another(tmp_path):
    assert_reads_as(write_csv(tmp_path / "a.csv", cells(PEOPLE[:20]) + cells(PEOPLE[20:])), PEOPLE)
    assert "another order" in validation_error(
        write_csv(tmp_path / "a.csv", cells(PEOPLE[:20]) + cells(PEOPLE.iloc[20:, ::-1]))
    )


def test_a_tally_saved_twice(tmp_path):
    for name, separator in (("a.csv", ","), ("b.csv", ";")):
        write_csv(
            tmp_path / name,
            [["question", "answer", "count"], ["respondents", "", 9], ["has_net", "yes", 4]],
            delimiter=separator,
        )
    assert estimates(tmp_path)["respondents"] == 9


def test_figures_under_a_table_need_no_label(tmp_path):
    assert_reads_as(folder_of(tmp_path, [*cells(WITH_IDS), ["", *[4] * 16]]), PEOPLE)


def test_values_that_cannot_be_shown_are_mapped_all_at_once(tmp_path):
    table = PEOPLE.assign(
        had_net=[f"ring 0803555{i:04}" if had == "yes" else had for i, had in enumerate(PEOPLE["had_net"])]
    )
    assert "0803555" not in validation_error(folder_of(tmp_path, table))
    paste_lines(tmp_path, "yes")
    assert_reads_as(tmp_path, PEOPLE)


def test_blanks_in_the_only_question_are_warned_of_and_can_be_given_a_meaning(tmp_path):
    table = WITH_IDS[["id", "net_use"]]
    assert "rows hold no answer" in warnings(folder_of(tmp_path, table))
    folder_of(tmp_path, table, 'answers: {net_use: {"": never}}')
    assert estimates(tmp_path)["b"] == pytest.approx(by_hand(PEOPLE)["b"])
