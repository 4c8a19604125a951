"""Valid questionnaire files, and the validation errors for invalid ones."""

import shutil

import pytest

from awarenet.check import Check
from awarenet.questionnaire.catalog import questionnaire_file
from support import folder_of, indicators, respondents, validation_error, warnings

ROWS = [["a", "b2", "n"], ["x", "y", 1], ["y", "y", 3]]
A = "questions:\n  a: {kind: one, answers: [x, y]}\n"


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        ("questions:\n  a:\n    kind: single", 3, "'one', 'several', 'scale' or 'number'"),
        ("questions:\n  a:\n    kind: one\n    answer: [x]", 4, "Did you mean 'answers'"),
        ("questions:\n  a: {kind: one}", 2, "lists no answers"),
        ("questions:\n  a: {kind: one, answers: [x, x]}", 2, "'x' is listed twice"),
        ("questions:\n  a:\n    kind: one\n    answers: [x: 1, y]", 4, "quotes around"),
        ("questions:\n  a:\n    kind: one\n    answers: [Fever, Rash]\n    right: [Feverr]", 5, "Did you mean 'Fever'"),
        ("questions:\n  a:\n    kind: scale\n    answers: [x, y]\n    right: [x]", 5, "takes no 'right'"),
        ("questions:\n  a:\n    kind: one\n    answers: [x, y]\n    reverse: true", 5, "make the kind scale"),
        ("questions:\n  a: {kind: scale, answers: [x]}", 2, "a scale needs two"),
        ("questions:\n  n: {kind: number, range: [5, 1]}", 2, "runs backwards"),
        ("questions:\n  netuse: {header: a}", 2, "Did you mean 'net_use'"),
        ("questions:\n  net_use: {header: a, answers: {x: often}}", 2, "not one of the answers to net_use"),
        ("questions:\n  a=b: {kind: number}", 2, "cannot be empty or hold '='"),
        (A + "  sex: {right: [x]}", 3, "give it a kind"),
        (A + "  c: {kind: one, header: b22, answers: [x, y], right: x}\nscores: {k: [c]}", 3, "Did you mean 'b2'"),
        (A + "  weight: {header: wt}", 3, "has no column 'wt'"),
        (A + "  b2: {kind: one, answers: [y], ask_if: {a: [z]}}", 3, "'z' is not one of the answers to a"),
        (A + "  b2: {kind: one, answers: [y], ask_if: {b2: [y]}}", 3, "lead back to itself"),
        (A + "scores:\n  k:\n    - a", 5, "List its right answers"),
        (A + "scores:\n  k: [aa]", 4, "Did you mean 'a'"),
        (A + "scores:\n  a: [a]", 4, "cannot name a score"),
        (A + "awareness: [knowledge]", 3, "'knowledge' is not one of"),
        (A + "  n: {kind: number}\ngroups: [n]", 4, "does not put each person in one group"),
        ("title: x\nquestions: {}", 2, "there is no question"),
    ],
)
def test_a_wrong_file_gets_its_line_the_cause_and_a_fix(tmp_path, text, line, says):
    message = validation_error(folder_of(tmp_path, ROWS, "", text))
    assert f"questionnaire.yaml, line {line}: " in message
    assert says in message


def test_the_shipped_questionnaire_is_a_file_like_any_users(tmp_path):
    folder_of(tmp_path, respondents(80))
    as_default = Check(tmp_path).as_data()["indicators"]
    shutil.copy(questionnaire_file("hong"), tmp_path / "questionnaire.yaml")
    assert Check(tmp_path).as_data()["indicators"] == as_default


def test_rounds_share_a_file_and_one_may_lack_a_question(tmp_path):
    (tmp_path / "ours.yaml").write_text(A + "  c: {kind: one, header: Later, answers: [x], right: x}\nscores: {k: c}")
    folder = folder_of(tmp_path / "round", ROWS, "questionnaire: ../ours.yaml")
    assert indicators(folder) == {"a=x": 0.5, "a=y": 0.5}
    assert "No column was found for c" in warnings(folder)
    assert "has a questionnaire.yaml too" in validation_error(folder_of(folder, ROWS, "questionnaire: ../ours.yaml", A))


@pytest.mark.parametrize(
    ("file", "text", "says"),
    [("survey.yaml", "questionnaire: hnog", "Did you mean 'hong'"), ("questionnaire.yml", A, "called exactly")],
)
def test_a_questionnaire_that_would_not_be_used_is_an_error(tmp_path, file, text, says):
    (folder_of(tmp_path, respondents()) / file).write_text(text)
    assert says in validation_error(tmp_path)
