"""The table of stages is complete, and a job gets only what its row declares."""

import json
from pathlib import Path
from pkgutil import resolve_name

import grimp
import pandas as pd
import pytest

from awarenet import InputError
from awarenet.paths import RAW
from awarenet.study import fingerprints, job
from awarenet.study.request import Job
from awarenet.study.stages import STAGES, stages_before
from awarenet.study.study import Study
from support import folder_of, respondents


@pytest.fixture
def in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fingerprints.raw_digests.cache_clear()
    folder_of(RAW / "a", respondents(), "population: 5000")


@pytest.mark.parametrize("stage", STAGES, ids=lambda stage: stage.name)
def test_a_stage_has_its_function_and_follows_those_that_it_reads(stage):
    assert callable(resolve_name(stage.function))
    assert set(stages_before(stage)) <= set(STAGES[: STAGES.index(stage)])


def test_the_code_that_a_stage_declares_includes_what_its_packages_import():
    """Otherwise a change to that code would leave stale results. An earlier stage's code reruns this stage too."""
    graph = grimp.build_graph("awarenet", cache_dir=None)
    packages = {name.split(".")[1] for name in graph.modules if name.count(".") > 1}

    def covered(stage):
        return set(packages if stage.code is None else stage.code).union(*map(covered, stages_before(stage)))

    for stage in STAGES:
        for package in stage.code or ():
            imported = {name.split(".")[1] for name in graph.find_upstream_modules(f"awarenet.{package}", True)}
            assert imported & packages <= covered(stage) | set(fingerprints.EVERY_JOBS_CODE), (stage.name, package)


def test_an_unknown_stage_is_an_error(in_a_study):
    with pytest.raises(InputError, match=r"there is no stage 'scenario'\.\nDid you mean 'scenarios'"):
        Study().request("scenario", "a", "hong")
    request = json.loads(Path(Study().request("read", "a")).read_text())
    Path("request.json").write_text(json.dumps(request | {"stage": "unheard_of"}))
    assert "there is no stage 'unheard_of'" in job.run("request.json")


def test_a_job_cannot_read_a_setting_that_its_stage_does_not_declare(in_a_study):
    estimating = Job(**json.loads(Path(Study({"draws": 300}).request("estimate", "a")).read_text()))
    assert estimating.study.draws == 300
    with pytest.raises(LookupError, match="reads the setting 'population'"):
        assert estimating.survey.population


@pytest.mark.parametrize(
    ("file", "column", "value", "stage"),
    [
        ("data/processed/a/responses.csv", "has_net", "perhaps", "estimate"),
        ("results/surveys/a/indicators.csv", "estimate", "high", "options"),
        ("results/surveys/a/draws.csv", "b", "47", "options"),
        ("results/surveys/a/questions.csv", "count", "2.5", "survey_figures"),
    ],
)
def test_a_damaged_table_fails_the_next_stage_with_its_row_and_column(in_a_study, file, column, value, stage):
    assert [job.run(Study().request(name, "a")) for name in ("read", "estimate")] == [None, None]
    table = pd.read_csv(file, dtype=str)
    table.loc[3, column] = value
    table.to_csv(file, index=False)
    assert job.run(Study().request(stage, "a")).startswith(f"{file}, row 5, column '{column}': '{value}' is not valid")
