"""One select-all question in every usual layout: the draft finds it, and the reader counts it."""

import json

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import yaml

from awarenet.cli import main
from support import cells, indicators, write_csv, write_xlsx

LABELS = ["Fever", "Joint pain", "Chills, shivering or sweats", "Loss of appetite", "Rash"]
CODES = ["fever", "joint_pain", "chills", "appetite", "rash"]
NUMBERS = list("12345")
WORDING = "Which are signs of malaria?"
COUNT = 80


def ticks_of(seed):
    rng = np.random.default_rng(seed)
    ticks = rng.random((COUNT, 5)) < [0.7, 0.4, 0.5, 0.3, 0.2]
    ticks[~ticks.any(axis=1), rng.integers(5)] = True
    ticks[:6] = False  # they were not asked
    return ticks


def listed(ticks, options, separator, end=""):
    return [separator.join(np.array(options)[row]) + end if row.any() else "" for row in ticks]


def boxes(ticks, headers, yes="1", no="0", unasked=""):
    return {
        h: np.where(ticks.any(axis=1), np.where(ticks[:, i], yes or LABELS[i], no), unasked)
        for i, h in enumerate(headers)
    }


def typed_too(texts):
    return [f"{text}, my own idea {i}" if i % 9 == 8 else text for i, text in enumerate(texts)]


REDCAP = {"record_id": range(COUNT), "kap_complete": 2}
LAYOUTS = {
    "odk": lambda t: (CODES, {"group-signs": listed(t, CODES, " ")}),
    "odk with numbers": lambda t: (NUMBERS, {"signs": listed(t, NUMBERS, " ")}),
    "numbers with commas": lambda t: (NUMBERS, {"signs": listed(t, NUMBERS, ",")}),
    "kobo labels": lambda t: (LABELS, {WORDING: listed(t, LABELS, " ")}),
    "kobo both": lambda t: (LABELS, {WORDING: listed(t, LABELS, " ")} | boxes(t, [f"{WORDING}/{x}" for x in LABELS])),
    "kobo with an empty list": lambda t: (CODES, {"g/signs": ""} | boxes(t, [f"g/signs/{x}" for x in CODES])),
    "kobo boxes": lambda t: (CODES, boxes(t, [f"g/signs/{x}" for x in CODES], "True", "False")),
    "surveycto": lambda t: (NUMBERS, {"signs": listed(t, NUMBERS, " ")} | boxes(t, [f"signs_{x}" for x in NUMBERS])),
    "underscores": lambda t: (
        CODES,
        boxes(t, [f"signs_{x}" for x in CODES]) | {"signs_other": [f"x {i}" if i == 9 else "" for i in range(COUNT)]},
    ),
    "bare headers": lambda t: (LABELS, {WORDING: listed(t, LABELS, " ")} | boxes(t, LABELS)),
    "google": lambda t: (LABELS, {WORDING: listed(t, LABELS, ", ")}),
    "google with typed answers": lambda t: (LABELS, {WORDING: typed_too(listed(t, LABELS, ", "))}),
    "google download": lambda t: (LABELS, {WORDING: listed(t, LABELS, ";")}),
    "microsoft": lambda t: (LABELS, {WORDING: listed(t, LABELS, ";", ";")}),
    "arabic commas": lambda t: (LABELS, {WORDING: listed(t, LABELS, "، ")}),
    "letters": lambda t: (list("ABCDE"), {"signs": listed(t, list("ABCDE"), "")}),
    "lines": lambda t: (LABELS, {WORDING: listed(t, LABELS, "\n")}),
    "redcap": lambda t: (NUMBERS, REDCAP | boxes(t, [f"signs___{x}" for x in NUMBERS], unasked="0")),
    "redcap labels": lambda t: (
        LABELS,
        REDCAP | boxes(t, [f"{WORDING} (choice={x})" for x in LABELS], "Checked", "Unchecked", "Unchecked"),
    ),
    "brackets": lambda t: (LABELS, boxes(t, [f"Signs (all that apply) [{x}]" for x in LABELS], "Yes", "No", "N/A")),
    "crosses": lambda t: (LABELS, boxes(t, [f"Signs - {x}" for x in LABELS], "x", "")),
}


def assert_drafted_and_counted(folder, options, ticks):
    assert main(["draft", str(folder)]) == 0
    questions = yaml.safe_load((folder / "questionnaire.yaml").read_text(encoding="utf-8"))["questions"]
    (name,) = (name for name, entry in questions.items() if entry["kind"] == "several")
    assert len(questions) == 2
    assert len(questions[name]["answers"]) >= len(options)
    found = indicators(folder)
    assert [found[f"{name}={option}"] for option in options] == pytest.approx(ticks[6:].mean(axis=0))
    assert "my own idea" not in str(questions)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_with_one_header_row(tmp_path, layout, seed):
    options, columns = LAYOUTS[layout](ticks := ticks_of(seed))
    write_csv(tmp_path / "a.csv", pd.DataFrame(columns).assign(sex=["F", "M"] * 40))
    assert_drafted_and_counted(tmp_path, options, ticks)


@pytest.mark.parametrize("yes", ["", "1"])
def test_qualtrics(tmp_path, yes):
    table = pd.DataFrame({"ResponseId": [f"R_{i}" for i in range(COUNT)], "Q1": ["F", "M"] * 40})
    names, *rows = cells(
        table.assign(**boxes(ticks := ticks_of(0), [f"Q5_{x}" for x in NUMBERS], yes, ""), Q5_6_TEXT="")
    )
    wordings = ["Response ID", "Sex", *(f"{WORDING} - Selected Choice - {label}" for label in LABELS), "Other - Text"]
    write_csv(tmp_path / "a.csv", [names, wordings, [json.dumps({"ImportId": name}) for name in names], *rows])
    assert_drafted_and_counted(tmp_path, LABELS, ticks)


@pytest.mark.parametrize(
    ("first", "under_sex", "yes"), [("Respondent ID", "Response", ""), ("No", "", "x"), ("No", "", "1")]
)
def test_a_header_that_spans_its_answers(tmp_path, first, under_sex, yes):
    table = pd.DataFrame(
        {"id": range(1000, 1000 + COUNT), "sex": ["F", "M"] * 40} | boxes(ticks := ticks_of(0), LABELS, yes, "")
    )
    write_xlsx(
        tmp_path / "a.xlsx", data=[[first, "Sex", WORDING, "", "", "", ""], ["", under_sex, *LABELS], *cells(table)[1:]]
    )
    assert_drafted_and_counted(tmp_path, LABELS, ticks)


@pytest.mark.parametrize("no", ["2", "nan"])
def test_spss(tmp_path, no):
    headers = [f"q7_{x}" for x in NUMBERS]
    table = pd.DataFrame(boxes(ticks := ticks_of(0), headers, "1", no, "nan")).astype(float).assign(sex=["F", "M"] * 40)
    wordings = {header: f"Signs: {label}" for header, label in zip(headers, LABELS, strict=True)}
    labels = {header: {1: "Mentioned", 2: "Not mentioned"} for header in headers}
    if no == "nan":  # as Qualtrics writes it
        labels, wordings = {header: {1: label} for header, label in zip(headers, LABELS, strict=True)}, {}
    pyreadstat.write_sav(table, tmp_path / "a.sav", column_labels=wordings, variable_value_labels=labels)
    assert_drafted_and_counted(tmp_path, LABELS, ticks)


@pytest.mark.parametrize(
    "answers",
    [
        ["Strongly Agree", "Agree", "Disagree", "Strongly Disagree"],
        ["Yes", "Yes, always", "Yes, sometimes", "No", "No, never"],
        ["Employed", "Not employed", "Self employed", "Farmer/fisher", "Farmer"],
        ["primary", "secondary", "post secondary", "some primary", "none"],
        ["North", "South", "East", "West", "North East", "North West"],
        ["Primary", "Primary, incomplete", "Secondary", "Secondary, incomplete"],
        ["Cost;Time;Far;", "Time;Cost;Far;", "Far;Time;Cost;", "Far;Cost;Time;"],
        ["5000-10000", "10001-20000"],
        ["20:00", "21:00"],
        ["1,5 km", "2,5 km", "1 km", "5 km"],
    ],
)
def test_single_answers_that_hold_separators_are_not_lists(tmp_path, answers):
    write_csv(tmp_path / "a.csv", [["id", "x"], *enumerate(answers * 8)])
    main(["draft", str(tmp_path)])
    assert indicators(tmp_path) == pytest.approx({f"x={answer}": 1 / len(answers) for answer in answers})


def test_yes_or_no_questions_of_one_section_stay_apart(tmp_path):
    ticks = ticks_of(0)[6:]
    table = pd.DataFrame(
        boxes(ticks, [f"know/{x}" for x in CODES]) | boxes(ticks, [f"True? [{x}]" for x in LABELS], "Yes", "No")
    )
    write_csv(tmp_path / "a.csv", table.assign(**{"know/cause": ["Sun", "Rain"] * 37}))
    main(["draft", str(tmp_path)])
    assert "several" not in str(yaml.safe_load((tmp_path / "questionnaire.yaml").read_text(encoding="utf-8")))
