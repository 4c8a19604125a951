"""A control problem in survey.yaml, as docs/own-model.md gives it."""

import shutil

import pytest

from awarenet.study.request import JobName
from awarenet.study.study import Study
from awarenet.tables import read_json, read_table
from model_files import CONTROL_IN_A_SURVEY, TUTORIAL
from support import ROOT


def add_survey(study, settings):
    folder = study.raw / "a"
    shutil.copytree(ROOT / "data/raw/hong-2025", folder, dirs_exist_ok=True)
    (folder / "ross-macdonald.yaml").write_text(TUTORIAL, encoding="utf-8")
    (folder / "survey.yaml").write_text(f"prevalence: 0.3\npopulation: 20000\n{settings}")


def test_the_problem_starts_from_the_fitted_place_and_leaves_nothing_when_it_is_removed(study):
    add_survey(study, CONTROL_IN_A_SURVEY)
    study.run()
    results, page = study.surveys / "a/ross-macdonald", study.surveys / "a/report.html"
    assert read_json(results / "control.json")["start"]["I"] == pytest.approx(6000)
    assert read_table(results / "control.csv")["strategy"].tolist() == ["none", "use"]
    assert read_table(results / "control_curves.csv")["value"].min() == pytest.approx(181.5 / 357)
    assert "the state that was fitted to this place" in page.read_text(encoding="utf-8")
    assert "values from the literature" not in page.read_text(encoding="utf-8")
    add_survey(study, "models: [ross-macdonald.yaml]")
    study.run()
    assert not list(results.rglob("control*"))
    assert "Optimal control" not in page.read_text(encoding="utf-8")


def test_only_a_model_with_a_problem_has_the_job_and_an_error_names_its_line(study, monkeypatch):
    monkeypatch.chdir(study.path)
    add_survey(study, CONTROL_IN_A_SURVEY.replace("yaml]", "yaml, hong]").replace("use:", "uze:"))
    assert [job for job in Study().all_jobs() if job.stage == "control"] == [JobName("control", "a", "ross-macdonald")]
    said = study.run("results/surveys/a/ross-macdonald/control.csv", succeeds=False)
    assert "survey.yaml, line 9: 'uze' is no parameter" in said
