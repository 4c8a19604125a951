"""A likely sampling weight is pointed out by the draft, and by a warning until it is named or ignored."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from awarenet.check import Check
from awarenet.drafting.draft import write_draft
from support import estimates, folder_of, indicators, respondents, warnings

USE = ["Yes", "No", "No", "No"] * 10
SCALED = [1.581608, 0.418392, 0.754321, 1.245679] * 10
LARGE = [1581608, 418392, 754321, 1245679] * 10
KILOGRAMS = [51.5, 63.2, 70.4, 58.1] * 10


def survey_with(folder, header, label, values, **others):
    table = pd.DataFrame({"net_use": USE, header: values, **others})
    pyreadstat.write_sav(table, folder / "a.sav", column_labels={header: label} if label else None)
    message = write_draft(folder)
    return message, (folder / "questionnaire.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("header", "label", "values"),
    [
        *((name, "", SCALED) for name in ("hhweight", "wmweight", "pweight", "samp_wt", "ponderation", "wt_round2")),
        *((name, "", LARGE) for name in ("V005", "hv005", "FinalWgt", "poids_menage", "perweight")),
        ("x17", "Children under 5's sample weight", SCALED),
        ("x17", "Coefficient de pondération", LARGE),
        ("weight", "", SCALED),
    ],
)
def test_a_weight_is_pointed_out_until_its_line_is_added(tmp_path, header, label, values):
    message, text = survey_with(tmp_path, header, label, values)
    line = f"weight: {{header: {header}}}"
    assert line in message
    assert "coordinates" not in text
    assert "unweighted" in warnings(tmp_path)
    assert f'columns: {{weight: "{header}"}}' in warnings(tmp_path)
    assert estimates(tmp_path)["b"] == pytest.approx(0.25)
    (tmp_path / "questionnaire.yaml").write_text(text.replace(f"# {line}", line), encoding="utf-8")
    assert "unweighted" not in warnings(tmp_path)
    assert estimates(tmp_path)["b"] == pytest.approx(1.581608 / 4)


@pytest.mark.parametrize(
    ("header", "label", "values", "others"),
    [
        ("hw2", "child's weight in kilograms (1 decimal)", [105, 98, 143, 120] * 10, {}),
        ("weight", "Weight in kg", KILOGRAMS, {}),
        ("weight", "", KILOGRAMS, {"height": [150.5, 160.5] * 20}),
        ("weight_kg", "", KILOGRAMS, {}),
        ("child_weight", "", [9.5, 12.1] * 20, {}),
        ("birthweight", "", [1.5, 2.1] * 20, {}),
        ("v005", "", [1, 2, 3, 4] * 10, {}),
        ("pond", "", [0, 1] * 20, {}),
        ("weight", "", ["Normal", "Low"] * 20, {}),
    ],
)
def test_other_columns_stay_questions(tmp_path, header, label, values, others):
    message, text = survey_with(tmp_path, header, label, values, **others)
    assert "unweighted" not in message + text + warnings(tmp_path)
    assert any(name.startswith(header) for name in indicators(tmp_path))


def test_without_a_draft_the_warning_reaches_the_brief_until_the_weight_is_ignored(tmp_path):
    people = respondents().assign(hhweight=SCALED, wmweight=np.flip(SCALED), psu=[1, 2, 3, 4] * 10)
    assert "'wmweight' was seen and not used" in warnings(folder_of(tmp_path, people))
    assert "UNWEIGHTED" in Check(tmp_path).survey.import_summary.doubts
    assert "not used" not in warnings(folder_of(tmp_path, people, "columns: {weight: ignore, cluster: ignore}"))


def test_a_weight_that_is_listed_as_a_question_is_still_pointed_out(tmp_path):
    table = pd.DataFrame({"net_use": USE, "hhweight": SCALED})
    folder_of(tmp_path, table, questionnaire="questions: {net_use: {}, hhweight: {kind: number}}")
    assert "unweighted" in warnings(tmp_path)
