"""The questionnaire's form, filled in as a browser would, and judged by what the survey then gives."""

import re
import shutil

import pytest
from werkzeug.datastructures import MultiDict

from awarenet.yamlfile import read_yaml
from support import ROOT, by_hand, folder_of, indicators, respondents, write_csv

FORM = "/surveys/a/questionnaire"
ROWS = [
    ["Cause", "Trust", "Slept", "Heard", "Where"],
    *[["Mosquitoes", "Much", "1", "Yes", "Radio"]] * 30,
    *[["The sun", "Little", "2", "Yes", "School"]] * 9,
    ["Mosqitoes", "Little", "2", "No", ""],
]
OURS = """\
# Agreed with the clinic
questions:
  cause: {header: Cause, kind: one, answers: [Mosquitoes, The sun], right: [Mosquitoes], hint: Do not prompt}
  trust:
    header: Trust
    kind: scale  # lowest first
    answers: [Little, Much]
  heard: {header: Heard, kind: one, answers: ["Yes", "No"]}
  where: {header: Where, kind: one, answers: [Radio, School], ask_if: {heard: ["Yes"]}}
scores:
  knowledge: {questions: [cause], label: What people know}
awareness: [knowledge, trust]
groups: [heard]
"""


@pytest.fixture
def ours(raw):
    return folder_of(raw / "a", ROWS, "# by hand\nmodels: [ojo]\n", OURS)


def data(file):
    return read_yaml(file).data


def redrawn(screen, number, role):
    """Replace a row's fields with those of another role, as the browser's script does."""
    action = screen.buttons["Save"][0]
    sent = [(name, role if name == f"r{number}.role" else value) for name, value in screen.forms[action]]
    html = screen.visitor.client.post(
        f"{action}/rows/{number}", data=MultiDict(sent), base_url=screen.visitor.base
    ).text
    screen.forms[action][:] = [field for field in screen.forms[action] if not field[0].startswith(f"r{number}.")]
    screen.lists[:] = [each for each in screen.lists if not each[0][0].startswith(f"r{number}.")]
    screen.feed(f'<form action="{action}">{html}')
    return screen


@pytest.mark.parametrize("example", ["example-kap", "example-field", "hong-2025"])
def test_saving_an_untouched_form_changes_no_file(visitor, raw, example):
    shutil.copytree(ROOT / "data/raw" / example, raw / "a")
    assert "are saved" in visitor.get(FORM).press("Save").text
    for file in (raw / "a").iterdir():
        assert file.read_bytes() == (ROOT / "data/raw" / example / file.name).read_bytes()


def test_rows_show_answers_with_their_counts(visitor, ours):
    shown = re.findall(r'class="cell">(.*?)</span>\s*<span class="n">(\d*)', visitor.get(FORM).html)
    assert shown[:5] == [("Mosquitoes", "30"), ("The sun", "9"), ("Mosqitoes", "1"), ("Little", "10"), ("Much", "30")]


def test_select_all_answers_are_counted_one_by_one(visitor, raw):
    cells = ["Fever; Rash"] * 7 + ["Fever"] * 5 + ["Rash; Cough"] * 3 + ["Cough"] * 2
    folder_of(raw / "a", [["signs", "age", "id"], *([cell, 30, i] for i, cell in enumerate(cells))])
    shown = re.findall(r'class="cell">(.*?)</span>\s*<span class="n">(\d*)', visitor.get(FORM).html)
    assert dict(shown) == {"Fever": "12", "Rash": "10", "Cough": "5"}


def test_what_was_written_by_hand_is_kept(visitor, ours):
    visitor.get(FORM).press("Save", {"r1.reverse": "on", "population": "226.100", "prevalence": "28 %"})
    assert (ours / "questionnaire.yaml").read_text() == OURS.replace("Much]\n", "Much]\n    reverse: true\n")
    assert (ours / "survey.yaml").read_text() == "# by hand\nmodels: [ojo]\npopulation: 226100\nprevalence: 0.28\n"


def test_a_new_name_is_followed_everywhere(visitor, ours):
    (ours / "survey.yaml").write_text("answers: {cause: {Mosqitoes: Mosquitoes}}\n")
    before = indicators(ours)
    visitor.get(FORM).press("Save", {"r0.name": "trust", "r1.name": "cause", "r2.name": "told"})
    after, written = indicators(ours), data(ours / "questionnaire.yaml")
    assert (after["M"], after["knowledge"], after["trust"]) == (before["M"], before["knowledge"], before["cause"])
    assert (written["groups"], written["questions"]["where"]["ask_if"]) == (["told"], {"told": ["Yes"]})
    assert written["questions"]["trust"]["hint"] == "Do not prompt"


def test_a_misspelling_is_merged_and_a_relabelled_answer_stays_right(visitor, ours):
    visitor.get(FORM).choose("r0.a2.label", "Mosquitoes").press("Save")
    assert indicators(ours)["knowledge"] == pytest.approx(31 / 40)
    visitor.get(FORM).press("Save", {"r0.a0.label": "Bites", "r0.a2.label": "Bites"})
    assert indicators(ours)["cause=Bites"] == indicators(ours)["knowledge"] == pytest.approx(31 / 40)


def test_codes_of_a_net_question_are_asked_for_and_never_guessed(visitor, ours):
    screen = redrawn(visitor.get(FORM), 4, "net_use")
    assert [field[1] for field, _ in screen.lists if field[0].startswith("r4.a")] == ["", ""]
    screen.choose("r4.a0.label", "Never").choose("r4.a1.label", "Always").press("Save")
    assert indicators(ours)["b"] == pytest.approx(10 / 40)


def test_a_question_left_out_leaves_its_score(visitor, ours):
    visitor.get(FORM).press("Save", {"r0.role": ""})
    written = data(ours / "questionnaire.yaml")
    assert ("scores" in written, written["awareness"], "cause" in written["questions"]) == (False, ["trust"], False)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"r2.score": "attitude"}, "'heard' cannot be scored"),
        ({"r1.name": "cause"}, "would both have this name"),
        ({"prevalence": "28"}, "not a share from 0 to 1"),
        ({"population": "2.5"}, "not a number of people"),
    ],
)
def test_an_invalid_value_saves_nothing_and_loses_no_choice(visitor, ours, fields, said):
    screen = visitor.get(FORM).press("Save", fields | {"title": "Typed", "r1.order": ["1", "0"]})
    assert (screen.status, said in screen.text) == (400, True)
    assert ((ours / "questionnaire.yaml").read_text(), "title" in data(ours / "survey.yaml")) == (OURS, False)
    screen.press("Save", {"r2.score": "", "r1.name": "trust", "prevalence": "", "population": ""})
    assert data(ours / "survey.yaml")["title"] == "Typed"
    assert data(ours / "questionnaire.yaml")["questions"]["trust"]["answers"] == ["Much", "Little"]


def test_two_tabs_and_an_edit_by_hand_all_count(visitor, raw):
    folder = folder_of(raw / "a", ROWS)
    first, second = visitor.get(FORM), visitor.get(FORM)
    first.press("Save", {"title": "First", "r0.a0.right": "on", "r1.group": "on"})
    with (folder / "questionnaire.yaml").open("a") as file:
        file.write("title: By hand  # mine\n")
    second.press("Save", {"population": "900", "r3.group": "on", "part.cluster": "Where"})
    written = data(folder / "questionnaire.yaml")
    assert data(folder / "survey.yaml") == {"title": "First", "population": "900"}
    assert (written["groups"], written["questions"]["Cause"]["right"]) == (["Trust", "Heard"], ["Mosquitoes"])
    assert written["questions"]["cluster"] == {"header": "Where"}
    assert "title: By hand  # mine" in (folder / "questionnaire.yaml").read_text()


def test_two_changes_to_one_thing_are_shown_as_a_conflict(visitor, ours):
    screen = visitor.get(FORM)
    (ours / "survey.yaml").write_text("title: Theirs\n")
    screen = screen.press("Save", {"title": "Mine", "r1.reverse": "on"})
    assert (screen.status, 'it now has "Theirs", and you chose "Mine"' in screen.text) == (409, True)
    assert (ours / "questionnaire.yaml").read_text() == OURS
    (ours / "survey.yaml").write_text("title: Theirs again\n")
    screen = screen.press("Save")
    assert screen.status == 409
    screen.press("Save")
    assert data(ours / "survey.yaml") == {"title": "Mine"}
    assert "reverse: true" in (ours / "questionnaire.yaml").read_text()


def test_a_broken_file_is_fixed_as_text_and_an_edit_meanwhile_is_shown(visitor, ours):
    (ours / "survey.yaml").write_text("titel: Ours\n")
    screen = visitor.get(FORM)
    assert "Did you mean 'title'?" in screen.text
    (ours / "survey.yaml").write_text("population: 7\n")
    screen = screen.press("Save", {"text": ["title: Ours\r\n", OURS]})
    assert (screen.status, "population: 7" in screen.text) == (409, True)
    assert screen.press("Save", {"text": ["title: [\n", OURS]}).status == 400
    screen.press("Save")
    assert (ours / "survey.yaml").read_text() == "title: Ours\n"


def test_starting_again_keeps_the_old_questionnaire(visitor, ours):
    assert "This is a draft" in visitor.get("/surveys/a/text").press("Start the questionnaire again").text
    assert (ours / "earlier_questionnaire.yaml").read_text() == OURS


def test_a_shared_questionnaire_is_changed_where_it_lies(visitor, raw):
    folder = folder_of(raw / "a", ROWS, "questionnaire: ../ours.yaml\n")
    (raw / "ours.yaml").write_text(OURS)
    visitor.get(FORM).press("Save", {"r1.reverse": "on"})
    assert "reverse: true" in (raw / "ours.yaml").read_text()
    assert not (folder / "questionnaire.yaml").exists()


def test_a_shipped_questionnaire_is_adjusted_in_the_settings(visitor, raw):
    table = respondents(60)
    folder = folder_of(raw / "a", table.rename(columns={"net_use": "x"}).replace({"x": {"never": "nope"}}))
    screen = redrawn(visitor.get(FORM), 20, "net_use")
    unknown = next(field[0] for field, _ in screen.lists if field[0].startswith("r20.a") and not field[1])
    screen.choose(unknown, "Never").press("Save")
    assert data(folder / "survey.yaml") == {"columns": {"net_use": "x"}, "answers": {"net_use": {"nope": "never"}}}
    assert indicators(folder)["b"] == pytest.approx(by_hand(table)["b"])


def test_two_files_may_head_one_field_differently(visitor, raw):
    folder = folder_of(
        raw / "a", [["Heard", "Cause", "Slept"], *[["Yes", "Sun", "Always"], ["No", "Rain", "Never"]] * 10]
    )
    write_csv(folder / "b.csv", [["Heard", "Cause", "Dormi"], *[["Yes", "Sun", "Toujours"]] * 10])
    visitor.get(FORM).press("Save", {"r2.role": "net_use", "r3.role": "net_use"})
    assert indicators(folder)["b"] == pytest.approx(20 / 30)


def test_a_point_that_nobody_chose_is_added_to_a_scale(visitor, ours):
    screen = visitor.get(FORM).press("Save", {"r1.added": "None at all"})
    assert ("was added at the end" in screen.text, (ours / "questionnaire.yaml").read_text()) == (True, OURS)
    screen.press("Save", {"r1.order": ["2", "0", "1"]})
    assert indicators(ours)["trust"] == pytest.approx((10 * 0.5 + 30) / 40)


def test_the_columns_of_a_wide_recode_are_not_loaded(visitor, raw):
    spare = [f"sh{i}" for i in range(400)]
    rows = ([1, i, i % 4, 1, 1, i % 2, *"0" * 400] for i in range(8))
    folder = folder_of(raw / "a", [["hv005", "hv001", "hv021", "hv022", "hv103", "hml12", *spare], *rows])
    screen = visitor.get(FORM)
    assert ("too many columns to list" in screen.text, "sh399" in screen.html) == (True, False)
    screen.press("Save", {"title": "Ours"})
    assert data(folder / "survey.yaml") == {"title": "Ours", "questionnaire": "dhs"}


def test_prevalence_among_children(visitor, ours):
    visitor.get(FORM).choose("child_test", "Microscopy").press("Save", {"child_prevalence": "11%"})
    assert data(ours / "survey.yaml")["child_prevalence"] == {"microscopy": "0.11"}


def test_a_question_of_ones_own_may_have_the_name_of_a_field(visitor, raw):
    questionnaire = "questions:\n  net_use: {kind: one, answers: [Fishing, Always, Never, Fencing]}\n"
    folder = folder_of(raw / "a", [["net_use"], *[["Fencing"], ["Fencing"], ["Always"]] * 9], "", questionnaire)
    visitor.get(FORM).press("Save", {"r0.a1.right": "on"})
    assert data(folder / "questionnaire.yaml")["questions"]["net_use"]["right"] == ["Always"]
    redrawn(visitor.get(FORM), 0, "net_use").choose("r0.a0.label", "Never").press("Save")
    assert indicators(folder)["b"] == pytest.approx(1 / 3)


def test_two_columns_of_one_file_cannot_be_one_field(visitor, ours):
    assert visitor.get(FORM).press("Save", {"r2.role": "has_net", "r4.role": "has_net"}).status == 400


def test_a_statement_of_a_shipped_questionnaire_is_reversed_and_restored(visitor, raw):
    folder = folder_of(raw / "a", respondents(20))
    visitor.get(FORM).press("Save", {"r11.reverse": "on"})
    assert data(folder / "survey.yaml") == {"likert": {"reverse": ["q12"]}}
    visitor.get(FORM).press("Save", {"title": "Ours"})
    assert "likert" in data(folder / "survey.yaml")
    visitor.get(FORM).press("Save", {"r11.reverse": None})
    assert data(folder / "survey.yaml") == {"title": "Ours"}
