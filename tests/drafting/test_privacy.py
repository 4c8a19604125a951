"""A draft copies neither the names of the staff nor typed text, and keeps the questions that only look like those."""

import pandas as pd
import pyreadstat
import pytest
import yaml

from awarenet.drafting.draft import write_draft
from support import folder_of, write_xlsx

NAMES = ["Zorvan Telpo", "Quilla Marn", "Dravik Ossun", "Pelma Vortik"]
HEARD = {"heard": ["Yes", "No"] * 20}


def draft_of(folder, table=None):
    if table is not None:
        folder_of(folder, pd.DataFrame(HEARD | table))
    write_draft(folder)
    return (folder / "questionnaire.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "header",
    [
        *["intvwrname", "intname", "INTVWR", "enum_name", "enum", "enumid", "enmrtr", "supname", "supv", "sprvsr_nm"],
        *["nom_enqueteur", "nomenq", "NomAgent", "Superviseur", "Enquêtrice", "nome_inquiridor", "agent", "ra_name"],
        *["Data collector", "datacollector", "fieldworker", "team_leader", "filled_by", "grp/a3_interviewer2"],
        *["Nameofinterviewer", "Name of village head", "hhheadname", "4. Who conducted this interview?"],
        "Please select the name of the enumerator in this village",
    ],
)
def test_headers_of_names(tmp_path, header):
    assert "Zorvan" not in draft_of(tmp_path, {header: [name.split()[0] for name in NAMES] * 10})


@pytest.mark.parametrize(
    "table",
    [
        {"Team": NAMES * 10},
        {"interv": NAMES * 10},
        {"x1": [f"Mrs {name}" for name in NAMES] * 10},
        {"interviewer": NAMES * 10, "x1": NAMES[::-1] * 10},
        {f"Enumerators/{name}": [int(i == row) for row in range(4)] * 10 for i, name in enumerate(NAMES)},
    ],
)
def test_names_under_headers_that_say_little(tmp_path, table):
    assert "Zorvan" not in draft_of(tmp_path, table)


def test_names_that_nothing_marks_get_a_comment(tmp_path):
    assert "If these answers are people's names" in draft_of(tmp_path, {"x1": NAMES * 10})


@pytest.mark.parametrize(("header", "label"), [("a3", "Interviewer's full name (first and last)"), ("int_id", "")])
def test_value_labels_that_are_names(tmp_path, header, label):
    table = pd.DataFrame(HEARD | {header: [1, 2, 3, 4] * 10})
    names = {header: dict(enumerate(NAMES, 1))}
    pyreadstat.write_sav(table, tmp_path / "a.sav", column_labels={header: label}, variable_value_labels=names)
    assert "Zorvan" not in draft_of(tmp_path)


@pytest.mark.parametrize("export", [None, {"a3": [0, 1, 2, 3] * 10}])
def test_choices_of_a_form_that_are_names(tmp_path, export):
    survey = [
        ["type", "name", "label"],
        ["select_one who", "a3", "Data collector"],
        ["select_one yn", "heard", "Heard?"],
    ]
    choices = [["list_name", "name", "label"], ["yn", "Yes", "Yes"], ["yn", "No", "No"]]
    write_xlsx(tmp_path / "form.xlsx", survey=survey, choices=choices + [["who", *each] for each in enumerate(NAMES)])
    assert "Zorvan" not in draft_of(tmp_path, export)


@pytest.mark.parametrize("texts", [["secret aunt", "secret shop, secret aunt", "secret shop"], ["secret aunt"] * 3])
@pytest.mark.parametrize(
    "header",
    [
        *["source_oth", "sourceother", "spfysource", "q4_other_sp", "source_autre", "otherSource", "q4_txt"],
        *["Other (please specify)", "If other, what?", "Autre, à préciser", "Source of the net: other"],
        *["interviewernotes", "Commentaires", "Do you have any other comments on the campaign?", "Please explain"],
    ],
)
def test_headers_of_typed_text(tmp_path, header, texts):
    assert "secret" not in draft_of(tmp_path, {header: [*texts, "", "", "", "", ""] * 5})


def test_text_that_follows_the_answer_other(tmp_path):
    table = {"q4": ["Shop", "Clinic", "Other", "Other"] * 10, "q5": ["", "", "secret aunt", "secret school"] * 10}
    assert "secret" not in draft_of(tmp_path, table)


def test_one_recurring_text_does_not_become_a_box(tmp_path):
    boxes = {"signs_fever": [1, 0] * 20, "signs_rash": [1, 1, 0, 0] * 10, "signs_specify": ["secret", ""] * 20}
    text = draft_of(tmp_path, boxes)
    assert "secret" not in text
    assert yaml.safe_load(text)["questions"]["signs"]["answers"] == ["fever", "rash"]


def test_questions_that_only_look_personal_or_typed(tmp_path):
    headers = ["Name of village", "district_name", "facilityname", "Nom du quartier", "What is the name of your ward?"]
    headers += ["Name one symptom", "12. Name signs of malaria", "Nameonesymptom", "drugname", "intervention", "interv"]
    headers += ["support", "enum_area", "Team", "Interviewer: look at the net and record its colour", "mother"]
    headers += [
        "edu_mother",
        "agemother",
        "species",
        "Other sources of news",
        "Comment dormez-vous?",
        "Net was checked by a nurse",
    ]
    draft = yaml.safe_load(draft_of(tmp_path, {header: ["Alpha", "Beta"] * 20 for header in headers}))
    assert [entry.get("header", name) for name, entry in draft["questions"].items()] == ["heard", *headers]
