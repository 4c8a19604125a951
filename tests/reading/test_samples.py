"""Sample files and public data that are kept outside the project."""

import json
import re

import pytest

from awarenet.drafting.draft import write_draft
from awarenet.estimation.statistics import Statistics
from awarenet.reading.steps import read_survey
from support import SHARED, estimates, indicators, needs_shared, validation_error, warnings

pytestmark = needs_shared
FOLDERS = sorted(path for path in SHARED.glob("field-files/*") if path.is_dir())


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda path: path.name)
def test_field_files(folder):
    if folder.name.startswith("refuse"):
        assert "answers:" in validation_error(folder)
    else:
        assert estimates(folder) == pytest.approx(json.loads((folder.parent / "expected.json").read_text()))


@pytest.mark.parametrize(
    ("folder", "name", "value", "se", "digits"),
    [
        ("dhs-model", "b", 0.402093, 0.0118, 4),
        ("kenya-highlands", "b", 0.196897, 0.019803, 6),
        ("kenya-highlands", "prevalence", 0.153640, 0.018877, 6),
        ("bangladesh-antibiotics", "M", 3.554924, None, 0),
    ],
)
def test_public_data(folder, name, value, se, digits):
    found = Statistics(read_survey(SHARED / "public-data" / folder)).estimates[name]
    assert round(found.estimate, 6) == value
    assert se is None or round(found.se, digits) == se


@pytest.mark.parametrize("file", sorted(SHARED.glob("public-data/reader-fixtures/*")), ids=lambda path: path.name)
def test_other_peoples_files_open_and_list_their_columns(file):
    assert "no question was recognised.\nIts columns are: " in validation_error(file)


HARD_CASES = json.loads((SHARED / "hard-cases/expected.json").read_text()) if SHARED.is_dir() else {}


@pytest.mark.parametrize("name", HARD_CASES)
def test_hard_cases(name):
    expected, folder = HARD_CASES[name], SHARED / "hard-cases" / name
    if expected.get("stops") or name in ("dhs-net-type-proposal", "net-column-not-listed"):
        assert re.search(str(expected.get("or_stops", "")).replace("True", ""), validation_error(folder))
        return
    found = indicators(folder) | {"respondents": estimates(folder)["respondents"]}
    assert {key: found[key] for key in expected.get("gives", {})} == pytest.approx(expected.get("gives", {}))
    assert re.search(expected.get("warns", ""), warnings(folder))


SURVEY_CASES = json.loads((SHARED / "survey-cases/expected.json").read_text()) if SHARED.is_dir() else {}
CASES_THAT_STOP = {"dhs-two-surveys": "hv000", "unconfirmed": "awarenet draft"}


@pytest.mark.parametrize("name", SURVEY_CASES)
def test_survey_cases(tmp_path, name):
    expected, folder = SURVEY_CASES[name], tmp_path
    for file in (SHARED / "survey-cases" / name).iterdir():
        (folder / file.name).write_bytes(file.read_bytes())
    if expected.get("draft"):
        write_draft(folder)
        assert not re.search(expected.get("draft_lacks", "(?!)"), (folder / "questionnaire.yaml").read_text())
    if name in CASES_THAT_STOP:
        assert CASES_THAT_STOP[name] in validation_error(folder)
        return
    found = indicators(folder) | {"respondents": estimates(folder)["respondents"]}
    gives = {key: value for key, value in expected.get("gives", {}).items() if key not in expected.get("or_absent", [])}
    assert {key: found[key] for key in gives} == pytest.approx(gives, abs=5e-6)  # Some are given to five places.
    assert found.keys().isdisjoint([*expected.get("absent", []), *expected.get("or_absent", [])])
    assert re.search(expected.get("warns", ""), warnings(folder))


def test_dhs_recodes_at_their_full_width():
    found = Statistics(read_survey(SHARED / "public-data/dhs-full-width.zip")).estimates
    expected = {"access": 0.347319, "b": 0.369488, "use_gap": 0.045411, "nets_used": 0.890019}
    assert {name: round(found[name].estimate, 6) for name in expected} == expected
    assert round(found["nets_used"].se, 6) == 0.015253


@pytest.mark.parametrize("name", ["household-counts", "roster-repeat"])
def test_households(name):
    expected, found = (
        json.loads((SHARED / "households/expected.json").read_text())[name],
        indicators(SHARED / "households" / name),
    )
    assert {key: found[key] for key in expected} == pytest.approx(expected)
