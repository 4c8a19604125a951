import pytest

from support import folder_of, indicators

PROBLEMS, SAVE = "/surveys/a/problems", "Save the corrections"
HEAD = "id,field,old,new,reason\n"


@pytest.fixture
def folder(raw):
    rows = [[f"R{i}", "never"] for i in range(58)]
    return folder_of(raw / "a", [["id", "net_use"], ["X1", "alwys"], ["", "=1+1"], *rows])


def test_a_correction_is_a_line_and_the_export_is_untouched(visitor, folder):
    export = (folder / "answers.csv").read_bytes()
    assert "2 answers cannot be read" in visitor.get("/surveys/a/").text
    screen = visitor.get(PROBLEMS).choose("p0.action", "Always").choose("p1.action", "No answer")
    assert "There are none" in screen.press(SAVE, {"p0.reason": "on the form, p. 2"}).text
    lines = 'X1,net_use,alwys,Always,"on the form, p. 2"\nanswers.csv:3,net_use,\'=1+1,,\n'
    assert (folder / "corrections.csv").read_text() == HEAD + lines
    assert indicators(folder)["b"] == pytest.approx(1 / 59)
    assert (folder / "answers.csv").read_bytes() == export


def test_a_spreadsheets_layout_and_a_line_added_meanwhile_are_kept(visitor, folder):
    screen = visitor.get(PROBLEMS).choose("p0.action", "Always")
    (folder / "corrections.csv").write_bytes("Reason;ID;field;old;new;by\r\nvérifié;R1;drop;;;me".encode("cp1252"))
    screen.press(SAVE)
    expected = "Reason;ID;field;old;new;by\nvérifié;R1;drop;;;me\n;X1;net_use;alwys;Always;\n"
    assert (folder / "corrections.csv").read_text(encoding="utf-8-sig") == expected
    assert indicators(folder)["b"] == pytest.approx(1 / 58)


def test_two_tabs_give_one_answer_one_line(visitor, folder):
    first, second = visitor.get(PROBLEMS), visitor.get(PROBLEMS)
    first.choose("p0.action", "Always").press(SAVE)
    said = second.choose("p0.action", "Never").choose("p1.action", "Never").press(SAVE).text
    assert "1 answer had been resolved or changed meanwhile" in said
    assert [line.split(",")[3] for line in (folder / "corrections.csv").read_text().split()] == [
        "new",
        "Always",
        "Never",
    ]


def test_a_line_that_causes_a_validation_error_is_taken_back(visitor, folder):
    kept = 'R1,drop,,,"two\nlines"\n\n'
    (folder / "corrections.csv").write_text(f"{HEAD}{kept}R2,net_use,always,never,\n")
    assert "Go to the corrections" in visitor.get("/surveys/a/").text
    stale = visitor.get(PROBLEMS)
    visitor.get(PROBLEMS).press("Take back corrections.csv, row 4")
    assert (folder / "corrections.csv").read_text() == HEAD + kept
    assert stale.press("Take back corrections.csv, row 4").status == 400


def test_a_correction_of_a_select_all_answer_outlasts_a_new_name(visitor, raw):
    questionnaire = "questions: {signs: {header: Which signs, kind: several, answers: [Fever, Rash, Cough]}}"
    folder = folder_of(raw / "a", [["Which signs"], ["Fvr+rsh"], *[["Cough"]] * 39], "", questionnaire)
    visitor.get(PROBLEMS).press(SAVE, {"p0.new": ["Fever", "Rash"]})
    visitor.get("/surveys/a/questionnaire").press("Save", {"r0.name": "symptoms"})
    assert indicators(folder)["symptoms=Fever"] == indicators(folder)["symptoms=Rash"] == pytest.approx(1 / 40)
