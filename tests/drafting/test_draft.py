"""Drafts from values, labels, a dictionary, a form and a tally."""

import re
import shutil

import pandas as pd
import pyreadstat
import pytest
import yaml

from awarenet.check import Check
from awarenet.cli import main
from awarenet.reading.processed import save_survey
from awarenet.reading.steps import read_survey
from support import (
    SHARED,
    by_hand,
    estimates,
    folder_of,
    indicators,
    needs_shared,
    respondents,
    validation_error,
    write_csv,
    write_xlsx,
)


def drafted(folder):
    assert main(["draft", str(folder)]) == 0
    text = (folder / "questionnaire.yaml").read_text(encoding="utf-8")
    return yaml.safe_load(text), text


def test_a_survey_that_is_not_ours_is_pointed_to_draft_which_never_replaces_a_file(tmp_path, capsys):
    assert f"awarenet draft {tmp_path}" in validation_error(
        folder_of(tmp_path, [["cause"], ["Sun"], ["Sun"], ["Rain"], ["Rain"]])
    )
    _, text = drafted(tmp_path)
    assert main(["draft", str(tmp_path)]) == 1
    assert "never replaces" in capsys.readouterr().err
    assert (tmp_path / "questionnaire.yaml").read_text(encoding="utf-8") == text


def test_nothing_is_decided_and_nothing_personal_is_taken(tmp_path):
    count = range(40)
    table = pd.DataFrame(
        {
            "Timestamp": [f"2026/03/02 9:{i:02}:00 AM" for i in count],
            "Head of household": [f"Given{i} Family{i}" for i in count],
            "What is your name?": ["Secretone", "Secrettwo"] * 20,
            "Supervisor": ["Secretthree", "Secretfour"] * 20,
            "Number": [f"0803555{i:04}" for i in count],
            "x": [f"10.2345{i}" for i in count],
            "If other, which?": ["Dr Secretsix", ""] * 20,
            "Portable": [f"7{i}5{i:02}550"[:8].ljust(8, "1") for i in count],
            "Comments": ["Secretfive", ""] * 20,
            "Do you have a phone?": ["Yes", "No"] * 20,
            "Did you sleep under a net last night?": ["Yes", "No"] * 20,
            "Name one sign of malaria": ["Fever"] * 20 + ["Rash"] * 19 + ["ask Secretone"],
            "Nets work": ["Agree", "Neutral", "Disagree", "Agree"] * 10,
            "weight": [1, 2.5] * 20,
            "psu": [1, 2, 3, 4] * 10,
        }
    )
    draft, text = drafted(folder_of(tmp_path / "raw", table))
    assert [entry["header"] for entry in draft["questions"].values()] == list(table.columns[9:13])
    assert draft.keys() == {"questions"}
    assert {entry["kind"] for entry in draft["questions"].values()} == {"one"}
    assert all(
        said in text
        for said in ("# weight: {header: weight}", "call it net_use", "A scale?", "free text:", "coordinates: x")
    )
    assert estimates(tmp_path / "raw")["b"] is None
    save_survey(read_survey(tmp_path / "raw"), tmp_path / "out")
    written = text + "".join(file.read_text(encoding="utf-8") for file in (tmp_path / "out").iterdir())
    assert not re.search("Secret|Given|0803|10.2345", written)


def test_closed_questions_are_kept_whatever_their_headers_hold(tmp_path):
    headers = ["Name the vector", "Name of the drug taken", "Type of phone", "Please specify your occupation"]
    table = pd.DataFrame(dict.fromkeys(headers, ["Alpha", "Beta"] * 5))
    table["Heard?"] = ["Yes", "Y", "yes", "N", "No"] * 2
    table["Safe"] = ["Agree"] * 6 + ["Neutral", "Disagree", "Strongly agree", "Strongly disagree"]
    drafted(folder_of(tmp_path, table))
    assert sorted(indicators(tmp_path).values()) == pytest.approx([0.1] * 4 + [0.4] + [0.5] * 8 + [0.6] * 2)


def test_columns_named_like_built_in_fields_are_drafted_as_those_fields(tmp_path):
    drafted(folder_of(tmp_path, people := respondents(60)))
    assert estimates(tmp_path) == pytest.approx(by_hand(people) | {"M": None})


def test_a_typed_workbook_with_a_title_totals_repeated_headers_and_a_sheet_for_each_village(tmp_path):
    rows = [["A survey"], [], ["No", "Why?", "Score", "Why?"], *([i, "Heat", 1 + i % 3, "Cost"] for i in range(12))]
    other = [["No", "Why?", "Score", "Why?"], *([i, "Smell", 3, "Far"] for i in range(12))]
    write_xlsx(tmp_path / "a.xlsx", North=[*rows, ["Mean", "", 2.1]], South=other, Notes=[["Rain"], ["stopped us"]])
    drafted(tmp_path)
    found = indicators(tmp_path)
    assert [found[name] for name in ("why=Heat", "why_2=Far", "Score=3", "site=North")] == pytest.approx(
        [0.5, 0.5, 2 / 3, 0.5]
    )


@pytest.mark.parametrize("kind", ["sav", "dta"])
def test_labels_of_spss_and_stata(tmp_path, kind):
    table = pd.DataFrame({"v1": [1, 2, 8, 9] * 5, "v2": [1, 3, 7, 7] * 5, "v3": [*range(20, 58, 2), 99]})
    labels = {
        "v1": {1: "Yes", 2: "No", 3: "Partly", 8: "Don't know", 9: "Refused"},
        "v2": {1: "Low", 7: "High"},
        "v3": {99: "Refused"},
    }
    getattr(pyreadstat, f"write_{kind}")(
        table, tmp_path / f"a.{kind}", column_labels={"v1": "Is it curable?"}, variable_value_labels=labels
    )
    assert drafted(tmp_path)[0]["questions"]["v1"]["wording"] == "Is it curable?"
    found = indicators(tmp_path)
    assert [found[name] for name in ("v1=Don't know", "v1=Partly", "v2=High", "v2=3", "v3")] == pytest.approx(
        [1 / 3, 0, 0.5, 0.25, 38]
    )


def test_a_redcap_dictionary(tmp_path):
    header = [
        "Variable / Field Name",
        "Field Type",
        "Field Label",
        "Choices, Calculations, OR Slider Labels",
        "Identifier?",
    ]
    fields = [
        ["who", "dropdown", "Who", "1, Secret", "y"],
        ["cause", "radio", "Cause?", "1, Bites | 2, Sun, or heat", ""],
    ]
    fields += [
        ["signs", "checkbox", "Signs?", "1, Fever | 2, Rash", ""],
        ["kids", "text", "Kids", "", ""],
        ["more", "notes", "More", "", ""],
    ]
    write_csv(tmp_path / "dictionary.csv", [header, *fields])
    rows = [[i, 1, 1 + i % 2, 1, i % 2, i % 3, "ok", 2] for i in range(12)]
    write_csv(
        tmp_path / "data.csv",
        [["record_id", "who", "cause", "signs___1", "signs___2", "kids", "more", "kap_complete"], *rows],
    )
    assert list(drafted(tmp_path)[0]["questions"]) == ["cause", "signs", "kids"]
    assert indicators(tmp_path) == {
        "cause=Bites": 0.5,
        "cause=Sun, or heat": 0.5,
        "signs=Fever": 1,
        "signs=Rash": 0.5,
        "kids": 1,
    }


SURVEY = [
    ["type", "name", "label::English", "label::French", "relevant"],
    ["start", "start", "", "", ""],
    ["text", "head", "Head", "Chef", ""],
    ["geopoint", "where", "Where", "Où", ""],
    ["select_one yn", "q1", "**Heard** of malaria?", "Entendu ?", ""],
    ["begin_group", "g", "", "", "${q1} = '1'"],
    ["select_multiple signs", "signs", "Signs?", "Signes ?", ""],
    ["integer", "weight", "Weight", "Poids en kg", "selected(${signs}, 'f')"],
    ["select_one yn", "b", "Treated?", "Traité ?", "${weight} > 20"],
    ["end_group", "", "", "", ""],
    ["begin_repeat", "kids", "", "", ""],
    ["integer", "kid_age", "Age", "Âge", ""],
    ["end_repeat", "", "", "", ""],
]
CHOICES = [["list_name", "name", "label::English", "label::French"], ["yn", 1, "Yes", "Oui"], ["yn", 2, "No", "Non"]]
CHOICES += [
    ["yn", 9, "Refused", "Refus"],
    ["signs", "f", "High fever", "Forte fièvre"],
    ["signs", "r", "Rash", "Éruption"],
]


@pytest.mark.parametrize(
    ("headers", "yes", "no", "fever", "rash", "labels"),
    [
        (["head", "q1", "g-signs", "g-weight", "g-b"], 1, 2, "f", "r", ("Yes", "High fever")),
        (
            ["Head", "**Heard** of malaria?", "Signs?", "Weight", "Treated?"],
            "Yes",
            "No",
            "High fever",
            "Rash",
            ("Yes", "High fever"),
        ),
        (
            ["Chef", "Entendu ?", "Signes ?", "Poids en kg", "Traité ?"],
            "Oui",
            "Non",
            "Forte fièvre",
            "Éruption",
            ("Oui", "Forte fièvre"),
        ),
    ],
)
def test_an_xlsform_beside_its_export(tmp_path, headers, yes, no, fever, rash, labels):
    write_xlsx(tmp_path / "form.xlsx", survey=SURVEY, choices=CHOICES, settings=[["form_title"], ["Our survey"]])
    rows = [["Secret", yes, f"{fever} {rash}", 30, no], ["Secret", yes, rash, 99, yes], ["Secret", no, fever, "", ""]]
    write_csv(tmp_path / "data.csv", [headers, *rows])
    draft, text = drafted(tmp_path)
    assert (draft["title"], list(draft["questions"])) == ("Our survey", ["q1", "signs", "weight", "b"])
    assert all(said in text for said in ("only if ${weight} > 20", "free text: head", "repeat group: kid_age"))
    found, (said_yes, said_fever) = indicators(tmp_path), labels
    assert [found[f"q1={said_yes}"], found[f"signs={said_fever}"], found["weight"]] == pytest.approx([2 / 3, 0.5, 30])
    assert estimates(tmp_path) == {"respondents": 3} | dict.fromkeys(["b", "M", "omega_u", "omega_a"])


def test_a_tally(tmp_path):
    folder_of(
        tmp_path, [["question", "answer", "count"], ["respondents", "", 10], ["Cause?", "Sun", 4], ["", "Bites", 6]]
    )
    assert "awarenet draft" in validation_error(tmp_path)
    drafted(tmp_path)
    assert indicators(tmp_path) == {"Cause?=Sun": 0.4, "Cause?=Bites": 0.6}


@needs_shared
def test_the_published_counts_of_a_real_survey(tmp_path):
    """CHIRAL Bangladesh's survey of 704 parents on antibiotics: its Tables 1, 2, 3 and 5."""
    shutil.copy(SHARED / "public-data/bangladesh-antibiotics/AMR_KAP_No_Code.xlsx", tmp_path)
    draft, _ = drafted(tmp_path)
    names, questions = list(draft["questions"]), draft["questions"]
    knowledge, attitude = names[11:23], names[23:26]
    for name in knowledge:
        questions[name]["right"] = re.search(r"\((\w+)\)$", questions[name]["header"])[1]
    for name in attitude:
        questions[name] |= {"kind": "scale", "answers": ["Agree", "Neutral", "Disagree"]}
    draft |= {"scores": {"knowledge": knowledge, "attitude": attitude}, "awareness": ["attitude"], "groups": names[1:3]}
    (tmp_path / "questionnaire.yaml").write_text(yaml.safe_dump(draft, sort_keys=False), encoding="utf-8")
    found = indicators(tmp_path)
    counts = {name: round(704 * share, 6) for name, share in found.items()}
    assert [counts[name] for name in knowledge] == [392, 180, 253, 559, 83, 240, 273, 330, 531, 299, 290, 238]
    assert [counts[f"{name}={answer}"] for name in attitude for answer in ("Agree", "Neutral", "Disagree")] == [
        110,
        22,
        572,
        110,
        29,
        565,
        194,
        61,
        449,
    ]
    sources = ["Information from prescribers", "Information from dispensers", "Internet", "Social media"]
    assert [counts[f"{names[39]}={source}"] for source in sources] == [607, 252, 213, 165]
    assert (counts[f"{names[1]}=Female"], counts[f"{names[2]}=Postgraduate"]) == (551, 175)
    assert (round(found["knowledge"], 6), round(found["M"], 6), Check(tmp_path).warnings) == (0.434186, 4.109848, [])
