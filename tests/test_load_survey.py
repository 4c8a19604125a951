"""`awarenet.load_survey` gives a notebook what the workflow writes. All answers are invented."""

import pandas as pd
import pytest

import awarenet
from support import ROOT, by_hand, folder_of, respondents, with_corrected_labels

STORED = ROOT / "tests/stored/format-1-options"


def test_the_parameters_are_those_worked_out_by_hand_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = respondents()
    folder = folder_of(tmp_path / "survey", table)
    files = sorted(tmp_path.rglob("*"))
    for path in (folder, str(folder / "answers.csv")):
        survey = awarenet.load_survey(path)
        found = {"respondents": len(survey.responses), **survey.parameters["estimate"]}
        assert found == pytest.approx(by_hand(table))
        assert survey.responses["has_net"].tolist() == table["has_net"].tolist()
    assert sorted(tmp_path.rglob("*")) == files


def test_the_tables_are_those_that_the_release_wrote():
    survey = awarenet.load_survey(STORED / "study/data/raw/district")
    for name, index in (("indicators", "indicator"), ("parameters", "parameter")):
        expected = pd.read_csv(STORED / f"results/{name}.csv", index_col=index)
        found = getattr(survey, name)
        found = found[found.index.isin(expected.index)]  # A later version may add rows and columns.
        pd.testing.assert_frame_equal(found[list(expected)], with_corrected_labels(expected), rtol=1e-9)
    expected = (STORED / "processed/responses.csv").read_text(encoding="utf-8")
    assert survey.responses.to_csv(index=False, float_format="%.12g", lineterminator="\n") == expected
    assert survey.issues.dropna(subset="row")["row"].tolist() == [5, 6, 9, 32, 101]
    assert {type(warning) for warning in survey.warnings} == {str}


def test_a_tally_has_estimates_and_no_responses():
    survey = awarenet.load_survey(ROOT / "data/raw/hong-2025")
    assert survey.responses.empty
    assert survey.indicators.loc["ownership", "estimate"] == pytest.approx(234 / 357)


def test_a_missing_survey_is_an_input_error(tmp_path):
    with pytest.raises(awarenet.InputError, match="nowhere"):
        awarenet.load_survey(tmp_path / "nowhere")
