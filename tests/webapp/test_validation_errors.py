"""Each validation error about columns or codes is resolved in the web app, and the estimate is then right."""

import pytest

from support import folder_of, indicators, write_csv

SURVEY, FORM, PROBLEMS = "/surveys/a/", "/surveys/a/questionnaire", "/surveys/a/problems"
SAVE = "Save these answers"


def codes(*counts):
    return [["net_use"], *([str(code)] for code, count in enumerate(counts, 1) for _ in range(count))]


def test_codes_that_could_run_either_way_and_undoing_the_answer(visitor, raw):
    folder = folder_of(raw / "a", codes(5, 3, 2), "title: Ours  # kept\n")
    resolved = visitor.get(SURVEY).choose("change", "Never", "Sometimes", "Always").press(SAVE)
    assert "Net use35%" in resolved.text
    assert "could run either way" in resolved.press("Undo answers net_use").text
    assert (folder / "survey.yaml").read_text() == "title: Ours  # kept\n"


def test_files_with_different_codes_are_resolved_separately(visitor, raw):
    folder = folder_of(raw / "a", codes(6, 4), "answers: {net_use: {nightly!: always}}\n")
    write_csv(folder / "b.csv", [*codes(2, 7), ["nightly!"]])
    visitor.get(SURVEY).choose("change", "Always", "Never", "Never", "Always").press(SAVE)
    assert indicators(folder)["b"] == pytest.approx((6 + 7 + 1) / 20)


def test_an_answer_given_meanwhile_is_not_overwritten(visitor, raw):
    folder = folder_of(raw / "a", codes(6, 4))
    first, second = visitor.get(SURVEY), visitor.get(SURVEY)
    first.choose("change", "Always", "Never").press(SAVE)
    assert "changed meanwhile" in second.choose("change", "Never", "Always").press(SAVE).text
    assert indicators(folder)["b"] == pytest.approx(0.6)


def test_a_word_among_counts_takes_a_number(visitor, raw):
    rows = [["members", "nets", "sleepers"], *[["4", "2", "4"]] * 10, *[["4", "aucune!x", "0"]] * 10]
    folder = folder_of(raw / "a", rows)
    visitor.get(SURVEY).press(SAVE, {"number": "0"})
    assert indicators(folder)["household_ownership"] == pytest.approx(0.5)


def test_two_columns_that_could_be_one_question(visitor, raw):
    folder = folder_of(raw / "a", [["net_use", "net_use"], *[["always", "never"]] * 3, ["never", "always"]])
    visitor.get(SURVEY).choose("change", "Column 2: net_use").press(SAVE)
    assert indicators(folder)["b"] == pytest.approx(0.25)


def test_the_same_people_in_two_rounds(visitor, raw):
    rows = [[f"P{i}", event, use] for i in range(20) for event, use in (("before", "never"), ("after", "always"))]
    folder = folder_of(raw / "a", [["record_id", "redcap_event_name", "net_use"], *rows])
    visitor.get(SURVEY).choose("change", "Only after").press(SAVE)
    assert indicators(folder)["b"] == 1


def test_a_weight_that_one_file_heads_differently(visitor, raw):
    folder = folder_of(raw / "a", [["net_use", "w"], *[["always", "3"]] * 5], "columns: {weight: w}\n")
    write_csv(folder / "b.csv", [["net_use", "pds"], *[["never", "1"]] * 5])
    visitor.get(SURVEY).choose("change", "Column 2: pds").press(SAVE)
    assert indicators(folder)["b"] == pytest.approx(0.75)


def test_a_column_that_is_no_longer_there(visitor, raw):
    questionnaire = "questions: {net_use: {header: slept}, cluster: {header: ward}}"
    folder = folder_of(
        raw / "a", [["sleeps", "net_use", "ea"], *[["always", "never", i] for i in range(5)]], "", questionnaire
    )
    assert "needs an answer" in visitor.get(SURVEY).text
    visitor.get(FORM).press("Save", {"r0.role": "", "r1.role": "net_use", "part.cluster": "ea"})
    assert indicators(folder)["b"] == 1


def test_a_scored_question_with_another_header(visitor, raw):
    questionnaire = "questions: {net_use: {}, q: {header: Trusts, kind: scale, answers: [a, b]}}\nawareness: q"
    folder = folder_of(raw / "a", [["net_use", "Faith"], *[["always", "b"]] * 5], "", questionnaire)
    assert "no file has a column 'Trusts'" in visitor.get(SURVEY).text
    visitor.get(FORM).choose("r1.header", "Faith").press("Save")
    assert indicators(folder)["M"] == 5


def test_numbered_columns_are_ours_only_once_the_user_says_so(visitor, raw):
    folder = folder_of(raw / "a", [[f"Q{i}" for i in range(1, 17)], *([str(1 + i % 3)] * 16 for i in range(30))])
    assert "seem to be your own" in visitor.get(SURVEY).text
    assert "This is a draft" in visitor.get(FORM).text
    visitor.get(f"{FORM}?start=hong").press("Save")
    assert indicators(folder)["M"] == pytest.approx(2)


def test_a_file_that_cannot_be_read_is_left_out_and_stays(visitor, raw):
    folder = folder_of(raw / "a", [["net_use"], ["always"], ["never"]])
    (folder / "b.xlsx").write_bytes(bytes(range(8)) * 99)
    assert "Net use50%" in visitor.get(SURVEY).press("Leave out b.xlsx").text
    assert (folder / "b.xlsx").is_file()


def test_missing_weights_are_filled_in_or_dropped(visitor, raw):
    rows = [["net_use", "w"], ["always", "1"], ["never", ""], ["never", "-1"], ["always", "1"]]
    folder = folder_of(raw / "a", rows, "columns: {weight: w}\n")
    assert "Go to the corrections" in visitor.get(SURVEY).text
    screen = visitor.get(PROBLEMS).choose("p1.action", "Drop the whole row")
    screen = screen.press("Save the corrections", {"p0.new": "heavy"})
    assert (screen.status, (folder / "corrections.csv").exists()) == (400, False)
    screen.press("Save the corrections", {"p0.new": "6"})
    assert indicators(folder)["b"] == pytest.approx(0.25)


def test_two_households_with_one_key(visitor, raw):
    folder = folder_of(raw / "a", [["hhid", "members", "nets"], ["A", 2, 1], ["B", 2, 0], ["B", 3, 2], ["C", 2, 1]])
    members = [[key, "yes", use] for key in "ABC" for use in ("always", "never")]
    write_csv(folder / "members.csv", [["hhid", "stayed", "net_use"], *members])
    assert "have the same key" in visitor.get(SURVEY).text
    visitor.get(PROBLEMS).choose("p1.action", "Drop the whole row").press("Save the corrections")
    assert indicators(folder)["household_ownership"] == pytest.approx(2 / 3)
