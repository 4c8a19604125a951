"""A job reruns exactly when its request changes."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from awarenet import InputError
from awarenet.estimation.outputs import parameter_estimates
from awarenet.estimation.statistics import Statistics
from awarenet.paths import PACKAGE, PROCESSED, RAW, SURVEYS
from awarenet.reading.processed import load_processed
from awarenet.reading.steps import read_survey
from awarenet.study import fingerprints, job
from awarenet.study.host import Host
from awarenet.study.run import Run
from awarenet.study.study import Study
from awarenet.tables import read_json, write_text
from golden_files import FEW_DRAWS
from support import ROOT, folder_of, respondents, with_corrected_labels, write_csv

MODEL_STAGES = {"model", "sensitivity", "scenarios", "model_figures"}
EVERYTHING = {"read", "estimate", "options", "areas", "survey_figures", *MODEL_STAGES, "report"}
FROM_THE_MODEL = {*MODEL_STAGES, "report"}
FROM_THE_AREAS = {"areas", "survey_figures", "report"}


def requests(survey="a"):
    for cached in (fingerprints.file_digest, fingerprints.raw_digests, fingerprints.code_digest, fingerprints.versions):
        cached.cache_clear()
    study = Study()
    return {stage: study.request(stage, survey, "hong" if stage in MODEL_STAGES else "") for stage in EVERYTHING}


def changed(before):
    return {stage for stage, request in requests().items() if request != before[stage]}


def run(survey, *stages):
    return [job.run(requests(survey)[stage]) for stage in stages]


@pytest.fixture(autouse=True)
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder_of(RAW / "a", respondents())
    Path("config").mkdir()


@pytest.mark.parametrize(
    ("file", "text", "stages"),
    [
        ("data/raw/a/more.csv", "q1\n3", EVERYTHING),
        ("data/raw/a/~$lock.xlsx", "x", set()),
        ("data/raw/b.csv", "q1\n3", set()),
        ("data/raw/a/survey.yaml", "likert: {reverse: [q12]}", EVERYTHING),
        ("data/raw/a/questionnaire.yaml", "questions: {net_use: {}}", EVERYTHING),
        ("data/raw/a/survey.yaml", "population: 5000", {"options", *FROM_THE_AREAS, *FROM_THE_MODEL}),
        ("data/raw/a/survey.yaml", "child_prevalence: {rapid: 0.3}", {"options", *FROM_THE_AREAS}),
        ("config/config.yaml", "options: {net_price: 3}", {"options", *FROM_THE_AREAS}),
        ("data/raw/a/survey.yaml", "title: New", {"report"}),
        ("config/config.yaml", "seed: 2", EVERYTHING - {"read"}),
        ("config/config.yaml", "scenarios: {}", {"scenarios", "model_figures", "report"}),
    ],
)
def test_what_a_change_reruns(file, text, stages):
    before = requests()
    Path(file).write_text(text)
    assert changed(before) == stages


def test_a_change_to_a_shared_questionnaire_reruns_everything():
    (RAW / "a/survey.yaml").write_text("questionnaire: ../ours.yaml")
    (RAW / "ours.yaml").write_text("questions: {net_use: {}}")
    before = requests()
    (RAW / "ours.yaml").write_text("questions: {net_use: {}, has_net: {}}")
    assert changed(before) == EVERYTHING


@pytest.mark.parametrize(("path", "stages"), [("map.geojson", EVERYTHING), ("../shared.geojson", FROM_THE_AREAS)])
def test_a_change_to_a_map_runs_the_survey_again(path, stages):
    (RAW / "a/survey.yaml").write_text(f"areas: {{map: {path}}}")
    (RAW / "a" / path).write_text("{}")
    before = requests()
    (RAW / "a" / path).write_text("{ }")
    assert changed(before) == stages
    assert list(Study().entries) == ["a"]


def test_results_follow_the_code_and_the_packages(tmp_path, monkeypatch):
    monkeypatch.setattr(fingerprints, "PACKAGE", shutil.copytree(PACKAGE, tmp_path / "library"))
    before = requests()
    with (tmp_path / "library/model/solvers/ode.py").open("a") as module:
        module.write("\n")
    assert changed(before) == {"options", *FROM_THE_AREAS, *FROM_THE_MODEL}
    monkeypatch.setattr(fingerprints.metadata, "version", lambda name: "99")
    assert changed(before) == EVERYTHING


def test_a_job_whose_output_is_blocked_says_so():
    run("a", "read")
    Path("results/surveys/a/items.csv/in the way").mkdir(parents=True)
    assert run("a", "estimate")[0].startswith("results/surveys/a/items.csv: cannot be written")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("parameters: {hong: {muv: 1}}", "line 1: unknown parameter 'muv'.\nDid you mean 'mu_v'"),
        ("parameters: {ojo: {b: 1}}", "'ojo' is not one of this survey's models"),
        ("models: [hnog]", "Did you mean 'hong'"),
    ],
)
def test_wrong_model_settings(settings, message):
    (RAW / "a/survey.yaml").write_text(settings)
    assert message in str(run("a", "read")[0] or run("a", "estimate", "model")[1])


def test_a_national_file_is_split_into_domains():
    people = respondents(240, extra=["site", "cluster"]).rename(columns={"site": "lga"})
    folder_of(RAW / "a", people, "columns: {cluster: cluster}\npopulation: 9\nsplit: {by: lga, areas: areas.csv}")
    write_csv(RAW / "a/areas.csv", [["lga", "population", "prevalence"], ["kala'a", "12,000", "20%"]])
    requests()
    entries = Study().entries
    assert len(entries) == 7
    assert (entries["a-Kala-a"].settings.population, entries["a-Kala-a"].settings.prevalence) == (12_000, 0.2)
    assert entries["a-Munga"].settings.population is None
    assert run("a-Munga", "read", "estimate") == [None, None]
    kept = Statistics(read_survey(folder_of(Path("kept"), people, "columns: {cluster: cluster}\nkeep: {lga: Munga}")))
    found = pd.read_csv("results/surveys/a-Munga/parameters.csv").loc[0, ["estimate", "se"]].tolist()
    assert found == pytest.approx([kept.estimates["b"].estimate, kept.estimates["b"].se])
    write_csv(RAW / "a/areas.csv", [["lga", "population"], ["Mungo", 5]])
    assert "there is no row for 'Munga'" in run("a", "read")[0]


def test_an_area_has_its_own_child_prevalence_and_never_the_nations():
    people = respondents(240, extra=["site"])
    folder_of(RAW / "a", people, "child_prevalence: {microscopy: 0.4}\nsplit: {by: site, areas: areas.csv}")
    write_csv(RAW / "a/areas.csv", [["site", "child_prevalence", "incidence"], ["Munga", "12%", "1,310"]])
    assert run("a-Munga", "read", "estimate", "options") == [None] * 3
    about = read_json(Path("results/surveys/a-Munga/options.json"))
    assert (about["prevalence_used"], about["child_prevalence"]["test"], about["incidence"]) == (
        0.12,
        "microscopy",
        1310,
    )
    assert Study().entries["a-Kala-a"].settings.child_prevalence is None


def test_the_programme_model_is_fitted_to_children_only():
    (RAW / "a/survey.yaml").write_text("models: [programme]\nprevalence: 0.1\nchild_prevalence: {microscopy: 0.3}")
    Path("config/config.yaml").write_text("draws: 200\npaths: 20\nyears: 1")
    run("a", "read", "estimate")
    assert job.run(Study().request("model", "a", "programme")) is None
    assert read_json(Path("results/surveys/a/programme/summary.json"))["prevalence"] == 0.3


def test_snakemakes_own_settings_may_give_the_format_and_take_the_blame():
    assert Study({"format": 1}).settings.format == "1"
    with pytest.raises(InputError, match=r"^--config or --configfile: 'draws' cannot be used"):
        Study({"draws": 3})


def test_a_retired_survey_replaces_no_earlier_one_and_a_users_folder_stays(capsys):
    for version in ("first", "second"):
        write_text(SURVEYS / "gone/statistics.json", version)
        write_text(SURVEYS / "my notes/plan.txt", "mine")
        run = Run(Study(), Host(object()))
        run.begin()
        run.close()
        run.lock.release()
    assert [file.read_text() for file in sorted(Path("results/retired").glob("*/*"))] == ["first", "second"]
    assert (SURVEYS / "my notes/plan.txt").exists()
    assert "to results/retired/gone-2" in capsys.readouterr().err


def test_what_format_1_stored_still_opens():
    """The files in tests/stored are never rewritten: users hold the like of them."""
    stored = ROOT / "tests/stored/format-1"
    shutil.copytree(stored / "study", ".", dirs_exist_ok=True)
    assert run("village", "read", "estimate") == [None, None]
    assert job.run(Study().request("model", "village", "mine")) is None
    expected = pd.read_csv(stored / "parameters.csv")["estimate"].tolist()
    for folder in (stored / "processed", PROCESSED / "village"):
        found = parameter_estimates(Statistics(load_processed(folder)), {})
        assert [parameter.estimate for parameter in found] == pytest.approx(expected)


def test_a_stored_questionnaire_with_households_still_opens():
    stored = ROOT / "tests/stored/format-1-households"
    shutil.copytree(stored / "study", ".", dirs_exist_ok=True)
    assert run("villages", "read", "estimate", "options") == [None] * 3
    expected = pd.read_csv(stored / "indicators.csv", index_col="indicator")["estimate"].to_dict()
    del expected["stayed=Yes"], expected["stayed=No"]  # They were 100% and 0%, since only those who stayed count.
    for folder in (stored / "processed", PROCESSED / "villages"):
        estimates = Statistics(load_processed(folder)).estimates
        assert {name: estimates[name].estimate for name in expected} == pytest.approx(expected)


def test_a_stored_study_with_its_own_questionnaire_and_options_still_opens():
    stored = ROOT / "tests/stored/format-1-options"
    shutil.copytree(stored / "study", ".", dirs_exist_ok=True)
    shutil.copytree(stored / "processed", PROCESSED / "district")
    assert run("district", "estimate", "options") == [None, None]
    for name in ("indicators.csv", "parameters.csv", "draws.csv", "options.csv"):
        expected, found = (pd.read_csv(folder / name) for folder in (stored / "results", SURVEYS / "district"))
        # A later version may add rows and columns. The first column is each table's key.
        found = found[found.iloc[:, 0].isin(expected.iloc[:, 0])].reset_index(drop=True)
        pd.testing.assert_frame_equal(found[list(expected)], with_corrected_labels(expected), rtol=1e-5)


@pytest.mark.parametrize(
    ("study", "survey", "expected"),
    [
        ("campaign_effect: 0.2", "campaign_range: [0.1, 0.3]", [0.1, 0.3]),
        ("campaign_range: [0.1, 0.3]", "campaign_effect: 0.2", [0.1, 0.3]),
        ("campaign_range: [0, 0.1]", "campaign_effect: 0.2", [0, 0.56]),
        ("campaign_effect: 0.2", "campaign_range: [0, 0.1]", "survey.yaml, line 1.*holds the campaign_effect, 0.2"),
        ("campaign_range: [0.1, 0.3]", "visits: 1", "config.yaml, line 1.*holds the campaign_effect, 0.05"),
        ("visits: 1", "campaign_range: [0.1, 0]", "survey.yaml, line 1.*lowest first"),
        ("net_price: 0", "net_delivery: 0", "survey.yaml, line 1.*a price above zero"),
    ],
)
def test_options_are_checked_once_the_surveys_and_the_studys_are_merged(study, survey, expected):
    folder_of(RAW / "a", respondents(60), f"options: {{{survey}}}")
    Path("config/config.yaml").write_text(f"options: {{{study}}}")
    if isinstance(expected, str):
        assert re.search(expected, run("a", "read")[0], re.DOTALL)
    else:
        assert run("a", "read", "estimate", "options") == [None] * 3
        assert read_json(SURVEYS / "a/options.json")["settings"]["campaign_range"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("in_survey", "in_study", "expected"),
    [
        ("scenarios: {x: {b: 0.9, mu_vv: 0.1}}", "", "survey.yaml, line 1.*'mu_vv'.*Did you mean 'mu_v'"),
        ("", "scenarios:\n  x: {hong.gama: 0.1}", "config.yaml, line 2.*Did you mean 'hong.gamma'"),
        ("", "scenarios: {x: {hogn.gamma: 0.1}}", "Did you mean 'hong.gamma'"),
        ("", "scenarios: {x: {B: 0.9}}", "Did you mean 'b'"),
    ],
)
def test_a_misspelt_parameter_in_a_scenario_is_an_error(in_survey, in_study, expected):
    folder_of(RAW / "a", respondents(60), in_survey)
    Path("config/config.yaml").write_text(in_study)
    assert re.search(expected, run("a", "read", "estimate", "scenarios")[-1], re.DOTALL)


def test_a_change_for_another_surveys_model_is_no_error_and_is_not_listed():
    folder_of(RAW / "a", respondents(60))
    folder_of(RAW / "other", respondents(60), "models: [ojo]")
    Path("config/config.yaml").write_text(FEW_DRAWS + "scenarios: {x: {b: 0.9, p: 0.5, gambo.b: 0.1}}")
    assert run("a", "read", "estimate", "model", "scenarios") == [None] * 4
    assert pd.read_csv(SURVEYS / "a/hong/scenarios.csv")["changes"].tolist() == ["b = 0.9"]
