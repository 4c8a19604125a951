"""Select-all questions whose columns are a stem and a letter, as in DHS and MICS files."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import yaml

from awarenet.drafting.draft import write_draft
from support import folder_of, indicators, warnings

COUNT = 60
TICKS = np.random.default_rng(4).random((COUNT, 8)) < [0.7, 0.4, 0.5, 0.3, 0.2, 0.6, 0.4, 0.5]
WAYS = {
    "s504a": "ways to avoid malaria: sleep under a net",
    "s504b": "ways to avoid malaria: coil",
    "s504x": "ways to avoid malaria: other",
}
SOURCES = {
    "s504aa": "heard malaria message on the radio",
    "s504ab": "heard malaria message on the television",
    "s504ax": "heard malaria message on the other",
}


def write_dhs(folder, labels, cells=None, codes=None):
    """Each column has the ticks at its position, unless `cells` gives it others."""
    table = pd.DataFrame(TICKS[:, : len(labels)].astype(float), columns=list(labels)).assign(**(cells or {}))
    value_labels = dict.fromkeys(labels, codes or {0: "no", 1: "yes", 8: "don't know"})
    table["sex"] = ["F", "M"] * (COUNT // 2)
    pyreadstat.write_dta(table, folder / "a.dta", column_labels=labels, variable_value_labels=value_labels)


def select_all_in_draft(folder):
    write_draft(folder)
    questions = yaml.safe_load((folder / "questionnaire.yaml").read_text(encoding="utf-8"))["questions"]
    return {name: entry for name, entry in questions.items() if entry["kind"] == "several"}


def shares(folder, name):
    return [share for indicator, share in indicators(folder).items() if indicator.startswith(f"{name}=")]


@pytest.mark.parametrize("answers", ["{a: net, b: coil, x: other}", "[sleep under a net, coil, other]"])
def test_a_questionnaire_names_the_stem(tmp_path, answers):
    write_dhs(tmp_path, WAYS | SOURCES)
    entries = f"ways: {{header: S504, kind: several, answers: {answers}}}"
    entries += ", heard: {header: s504a, kind: several, answers: {a: radio, b: tv, x: other}}"
    (tmp_path / "questionnaire.yaml").write_text(f"questions: {{{entries}}}")
    assert shares(tmp_path, "ways") + shares(tmp_path, "heard") == pytest.approx(TICKS[:, :6].mean(axis=0))
    assert not warnings(tmp_path)


@pytest.mark.parametrize("no", [0, 2])
def test_the_draft_takes_the_answers_from_the_ends_of_the_labels(tmp_path, no):
    labels = WAYS | SOURCES
    cells = {name: np.where(TICKS[:, i], 1, no) for i, name in enumerate(labels)}
    write_dhs(tmp_path, labels, cells, {no: "no", 1: "yes"})
    drafted = select_all_in_draft(tmp_path)
    assert drafted["s504"]["wording"] == "ways to avoid malaria"
    assert drafted["s504"]["answers"] == {"a": "sleep under a net", "b": "coil", "x": "other"}
    assert list(drafted["s504a"]["answers"].values()) == ["radio", "television", "other"]
    assert shares(tmp_path, "s504") + shares(tmp_path, "s504a") == pytest.approx(TICKS[:, :6].mean(axis=0))


def test_a_filter_question_an_unused_answer_and_two_questions_under_one_stem(tmp_path):
    labels = {"s5": "heard a message", "s5a": "source: radio", "s5b": "na - source: film", "s5c": "source: other"}
    labels |= {"s5d": "message: use a net", "s5e": "message: other"}
    asked = TICKS[:, 0]
    cells = {name: np.where(asked, TICKS[:, i], np.nan) for i, name in enumerate(labels) if i}
    write_dhs(tmp_path, labels, cells | {"s5b": np.nan})
    first, second = select_all_in_draft(tmp_path)
    assert shares(tmp_path, first) + shares(tmp_path, second) == pytest.approx(TICKS[asked][:, [1, 3, 4, 5]].mean(0))
    assert indicators(tmp_path)["s5=yes"] == pytest.approx(asked.mean())
    assert "could not be read" not in warnings(tmp_path)


@pytest.mark.parametrize(
    ("labels", "cells"),
    [
        ({"hv243a": "has mobile telephone", "hv243b": "has watch", "hv243c": "has animal-drawn cart"}, {}),
        ({"s1a": "household owns a radio", "s1b": "household owns a bicycle"}, {}),
        (WAYS, {"s504b": np.where(TICKS[:, 7], TICKS[:, 1], np.nan)}),
        (WAYS, {"s504b": np.where(TICKS[:, 7], TICKS[:, 1], 8)}),
    ],
    ids=["no stem", "no real stem", "asked of fewer people", "with don't know"],
)
def test_separate_questions_stay_apart(tmp_path, labels, cells):
    write_dhs(tmp_path, labels, cells)
    assert not select_all_in_draft(tmp_path)


@pytest.mark.parametrize("has_labels", [True, False])
def test_columns_that_hold_their_own_letter(tmp_path, has_labels):
    answers = {"A": "Hospital", "N": "Shop", "X": "Other", "Y": "Nowhere"}
    ticks, silent = TICKS[:, :4].copy(), np.arange(COUNT) < 5
    ticks[:15] = False  # Five gave no response, and ten were not asked.
    table = pd.DataFrame(
        {f"CA6{x}": np.where(silent, "?", np.where(ticks[:, i], x, "")) for i, x in enumerate(answers)}
    )
    table = table.assign(CA6NR=np.where(silent, "?", ""), sex=["F", "M"] * (COUNT // 2))
    if has_labels:
        labels = {f"CA6{x}": f"Place sought care: {text}" for x, text in (answers | {"NR": "No response"}).items()}
        codes = {f"CA6{x}": {"?": "NO RESPONSE", x: text.upper()} for x, text in answers.items()}
        pyreadstat.write_sav(table, tmp_path / "a.sav", column_labels=labels, variable_value_labels=codes)
    else:
        folder_of(tmp_path, table)
    assert select_all_in_draft(tmp_path)["CA6"]["answers"] == (answers if has_labels else list(answers))
    assert shares(tmp_path, "CA6") == pytest.approx(ticks[ticks.any(axis=1)].mean(axis=0))
    assert not any(name.startswith("CA6NR") for name in indicators(tmp_path))


def test_a_box_of_letters_counts_wherever_it_stands_and_whichever_letter_it_holds(tmp_path):
    boxes = {f"q2{letter}": [letter if i == row else "" for row in range(5)] * 4 for i, letter in enumerate("ABCXZ")}
    table = pd.DataFrame(boxes).rename(columns={"q2X": "q2Z", "q2Z": "q2X"})
    table.insert(2, "sex", ["F", "M"] * 10)
    select_all_in_draft(folder_of(tmp_path, table))
    assert shares(tmp_path, "q2") == pytest.approx([0.2] * 5)
    assert "Check q2Z, q2X" in (tmp_path / "questionnaire.yaml").read_text(encoding="utf-8")


def test_n_means_no_in_columns_of_y_and_n(tmp_path):
    table = pd.DataFrame({"q1m": ["Y", "N", "N", "N"] * 5, "q1n": "N"})
    folder_of(tmp_path, table, questionnaire="questions: {q1: {kind: several, answers: {m: Net, n: Coil}}}")
    assert indicators(tmp_path) == {"q1=Net": 0.25, "q1=Coil": 0}


def test_further_questions_after_a_list_are_not_its_boxes(tmp_path):
    table = pd.DataFrame({"q5": ["a", "a b", "a", "a"] * 5, "q5a": [0, 1] * 10, "q5b": 1})
    folder_of(tmp_path, table, questionnaire="questions: {q5: {kind: several, answers: {a: Net, b: Coil}}}")
    assert indicators(tmp_path) == {"q5=Net": 1, "q5=Coil": 0.25}
