"""A header such as Q1 is not enough."""

import json

import numpy as np
import pandas as pd
import pytest

from support import ITEMS, by_hand, cells, estimates, folder_of, paste_lines, respondents, validation_error

PEOPLE = respondents(60)
NUMBERED = PEOPLE[ITEMS].rename(columns=str.upper)


def codes(*highest):
    rng = np.random.default_rng(0)
    return pd.DataFrame({f"Q{i}": rng.integers(1, top + 1, 40) for i, top in enumerate(highest, 1)})


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (codes(2, 2, 2), "never reach 5"),
        (codes(4, 4, 4, 4), "never reach 5"),
        (pd.concat([codes(5, 5, 5), codes(5, 5, 5)[:2].assign(Q2=7)]), "run past 5"),
        (codes(5, 2, 5, 5, 3, 5), "different ranges"),
    ],
)
def test_codes_that_speak_against_it_are_an_error_until_it_is_confirmed(tmp_path, table, says):
    message = validation_error(folder_of(tmp_path, table))
    assert all(text in message for text in (says, "awarenet draft", "questionnaire: hong"))
    assert "questionnaire" not in message.split("\n\n")[-1]
    scored = table.to_numpy()[table.to_numpy() <= 5]
    assert estimates(folder_of(tmp_path, table, "questionnaire: hong"))["M"] == pytest.approx(scored.mean())


@pytest.mark.parametrize(
    "table",
    [NUMBERED, NUMBERED.assign(Q12=["1", "2"] * 30), codes(4, 4).assign(has_net="yes"), codes(4, 4).assign(Q3="Agree")],
    ids=["all five codes", "one statement that nobody agrees with", "a question on nets", "a label"],
)
def test_any_other_file_is_read(tmp_path, table):
    assert estimates(folder_of(tmp_path, table))["M"] > 1


def test_our_statements_coded_from_zero_can_be_explained(tmp_path):
    folder_of(tmp_path, NUMBERED.replace(dict(zip("12345", "01234", strict=True))))
    paste_lines(tmp_path, *"12345")
    assert estimates(tmp_path)["M"] == pytest.approx(by_hand(PEOPLE)["M"])


@pytest.mark.parametrize(
    "wordings",
    [
        ["年龄组", "教育程度", "满意度"],
        ["Umri", "Elimu", "Kazi yako"],
        ["বয়স", "শিক্ষা", "পেশা"],
        ["¿Edad?", "¿Nivel de estudios?", "Ingresos"],
    ],
)
@pytest.mark.parametrize("layout", ["below", "above", "qualtrics"])
def test_a_row_of_other_wording_is_heeded_in_any_language(tmp_path, wordings, layout):
    names, *rows = cells(codes(5, 5, 5))
    header = {"below": [names, wordings], "above": [wordings, names]}
    header["qualtrics"] = [names, wordings, [json.dumps({"ImportId": name}) for name in names]]
    message = validation_error(folder_of(tmp_path, [*header[layout], *rows]))
    assert all(text in message for text in ("no question was recognised", "awarenet draft"))
    assert estimates(folder_of(tmp_path, [*header[layout], *rows], "questionnaire: hong"))["respondents"] == 40


def test_the_true_headers_are_listed_with_the_likeliest_first(tmp_path):
    header = [*(f"asset_{i}x" for i in range(50)), "", "owns_radio", "dort_sous_moustiquaire"]
    rows = [["Survey of 2026"], header, *[["Secret"] * 51 + ["yes", "a"]] * 9]
    message = validation_error(folder_of(tmp_path, rows))
    assert "Its columns are: dort_sous_moustiquaire, owns_radio, asset_0x" in message
    assert "Secret" not in message
