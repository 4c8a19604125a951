"""Survey states and runs. A fake run replaces the workflow, and ends only when the test tells it to."""

import os
import sys
import time
from pathlib import Path

import pytest
from filelock import FileLock

from awarenet.paths import LOGS, STATE, SURVEYS
from awarenet.webapp import study_link
from awarenet.webapp.runner import Progress
from awarenet.webapp.surveys import list_surveys, states_of
from support import folder_of, respondents

FAKE_RUN = """
import pathlib, sys, time
print("1 of 8 steps (12%) done\\n3 of 8 steps (38%) done")
while not pathlib.Path("finish").exists():
    time.sleep(0.01)
sys.exit("it went wrong")
"""


@pytest.fixture
def runner(workspace):
    workspace.runner.command, finish = [sys.executable, "-c", FAKE_RUN], Path("finish").absolute()
    yield workspace.runner
    finish.touch()


def until(condition):
    while not condition():
        time.sleep(0.01)


def states(workspace):
    return states_of(list(list_surveys().values()), workspace)


def with_report(name):
    (SURVEYS / name).mkdir(parents=True)
    (SURVEYS / name / "report.html").write_text("a report")


def test_each_state(workspace, raw, runner, monkeypatch):
    for name in ("new", "done", "changed"):
        folder_of(raw / name, respondents(10))
    folder_of(raw / "invalid", [["net_use"], ["1"], ["2"], ["3"]])
    folder_of(raw / "own", [["net_use", "colour"], *[["always", "Red"], ["never", "Blue"]] * 9])
    with_report("done")
    with_report("changed")
    monkeypatch.setattr(study_link, "current_reports", lambda: {"done"})
    without_a_run = {"new": "new", "done": "done", "changed": "out of date", "invalid": "needs an answer"}
    assert states(workspace) == without_a_run | {"own": "needs an answer"}
    runner.start()
    assert states(workspace) == without_a_run | dict.fromkeys(["new", "changed", "own"], "running")
    (raw / "done/survey.yaml").write_text("population: 100\n")
    assert states(workspace)["done"] == "running"


def test_a_run_shows_its_steps_and_its_failure_and_blocks_a_second_run(visitor, raw, runner):
    folder_of(raw / "a", respondents(10))
    first_tab, second_tab = visitor.get("/surveys/a/"), visitor.get("/")
    assert "A run is at work" in first_tab.press("Run").text
    until(lambda: runner.progress().steps)
    assert "Another run is already at work" in second_tab.press("Run").text
    assert runner.progress() == Progress(True, 3, 8)
    Path("finish").touch()
    until(lambda: not runner.progress().is_running)
    assert "it went wrong" in visitor.get("/").text


def test_a_run_from_the_terminal_is_seen(visitor, raw, runner):
    folder_of(raw / "a", respondents(10))
    tab = visitor.get("/")
    STATE.mkdir(parents=True)
    with FileLock(STATE / "run.lock"):
        assert "Another run is already at work" in tab.press("Run").text
    assert runner.progress() == Progress()


def test_a_failure_after_reading_is_shown(visitor, raw):
    from awarenet.study.job import FAILED

    folder_of(raw / "a", respondents(10))
    (LOGS / "surveys/a/hong").mkdir(parents=True)
    (log := LOGS / "surveys/a/hong/model.log").write_text(f"{FAILED}there is no parameter zeta.")
    changed = (raw / "a/survey.yaml").stat().st_mtime_ns
    os.utime(log, ns=(changed + 10**9,) * 2)
    assert "needs an answer The last run made no report.there is no parameter zeta." in visitor.get("/surveys/a/").text
    os.utime(log, ns=(changed - 10**9,) * 2)
    assert "zeta" not in visitor.get("/surveys/a/").text


def test_the_word_file_is_offered_once_it_is_there(visitor, raw, monkeypatch):
    monkeypatch.setattr(study_link, "current_reports", lambda: {"a"})
    folder_of(raw / "a", respondents(10))
    with_report("a")
    assert "Word file" not in visitor.get("/").text
    (SURVEYS / "a/report.docx").write_text("for Word")
    assert "Word file" in visitor.get("/").text
    assert visitor.get("/results/surveys/a/report.docx").html == "for Word"
