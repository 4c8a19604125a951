"""Changes and mishaps between and during runs."""

import os
import re
import subprocess
import sys
import termios
import time

import pandas as pd
import psutil

from awarenet.paths import STATE
from support import ROOT, folder_of, respondents, write_csv

ESTIMATES = ["results/surveys/a/parameters.csv", "results/surveys/b/parameters.csv"]


def test_a_file_replaced_by_an_older_one_reruns_its_survey_and_no_other(study):
    for name in "ab":
        write_csv(study.raw / name / "{x}.csv", [["net_use"], ["always"], ["never"]])
    study.run(*ESTIMATES)
    untouched = (study.path / ESTIMATES[1]).stat().st_mtime_ns
    (study.surveys / "a/report.html").write_text("from before")
    os.utime(write_csv(study.raw / "a/{x}.csv", [["net_use"], ["always"], ["always"]]), (1, 1))
    study.run(*ESTIMATES)
    assert pd.read_csv(study.path / ESTIMATES[0])["estimate"][0] == 1
    assert (study.path / ESTIMATES[1]).stat().st_mtime_ns == untouched
    assert not (study.surveys / "a/report.html").exists()


def test_one_file_of_an_awkwardly_named_survey_runs_only_its_own_stages(study):
    write_csv(study.raw / "Hong [2025].csv", [["net_use"], ["always"], ["never"]])
    study.run("results/surveys/Hong [2025]/parameters.csv")
    assert (study.surveys / "Hong [2025]/parameters.csv").is_file()
    assert not (study.surveys / "Hong [2025]/options.csv").exists()
    assert not (study.path / "results/evidence").exists()


def test_touch_never_makes_old_numbers_current(study):
    write_csv(study.raw / "a.csv", [["net_use"], ["always"], ["never"]])
    study.run(ESTIMATES[0])
    write_csv(study.raw / "a.csv", [["net_use"], ["always"], ["always"]])
    study.run(ESTIMATES[0], "--touch")
    study.run(ESTIMATES[0])
    assert pd.read_csv(study.path / ESTIMATES[0])["estimate"][0] == 1


def test_as_a_module_of_another_workflow(study):
    write_csv(study.raw / "a.csv", [["net_use"], ["always"], ["never"]])
    example = re.search(
        r"```python\n(module .*?)```", (ROOT / "config/README.md").read_text(encoding="utf-8"), re.DOTALL
    )
    (study.path / "Snakefile").write_text(example[1].replace("path/to/awarenet", ROOT.as_posix()))
    command = [sys.executable, "-m", "snakemake", "--cores", "1", ESTIMATES[0]]
    subprocess.run(command, cwd=study.path, check=True, capture_output=True)
    assert pd.read_csv(study.path / ESTIMATES[0])["estimate"][0] == 0.5


def test_a_terminal_gets_a_bar_and_a_flag_brings_snakemakes_own_output(study):
    write_csv(study.raw / "a.csv", [["net_use"], ["always"], ["never"]])
    ours, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run(study.command(ESTIMATES[0]), stderr=terminal, check=True)
    os.close(terminal)
    assert re.search(r"\r100% \S+ 2 of 2 steps", os.read(ours, 100_000).decode())
    os.close(ours)
    assert "rule estimate:" in study.run("--snakemake-output", "--force", ESTIMATES[0])


def test_no_raw_files_is_an_error(study):
    assert "there is no survey here" in study.run(succeeds=False)
    assert not (study.path / "results/index.html").exists()


def test_an_output_that_cannot_be_written(study):
    folder_of(study.raw / "a", [["net_use"], ["always"], ["never"]])
    (study.path / "results").write_text("a file, where a folder should be")
    assert "results/surveys: cannot be written" in study.run(ESTIMATES[0], succeeds=False)
    (study.path / "results").unlink()
    study.run(ESTIMATES[0])


def test_a_second_run_is_turned_away_and_a_killed_one_is_finished_with_the_same_tables(new_study):
    steady, killed = new_study(), new_study()
    for study in (steady, killed):
        raw = write_csv(study.raw / "a.csv", respondents()).read_bytes()
    targets = ["results/surveys/a/hong/scenarios.csv", "results/surveys/a/options.csv"]
    steady.run(*targets, "--cores", "2")

    first = psutil.Popen(killed.command(*targets, "--cores", "1"), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        while not (killed.surveys / "a/hong/draws.csv").exists():
            assert first.poll() is None
            time.sleep(0.01)
    finally:
        family = [first, *first.children(recursive=True)]
        for process in family:
            process.suspend()
    try:
        assert "another run is at work in this folder" in killed.run(succeeds=False)
    finally:
        for process in family:
            process.kill()
        psutil.wait_procs(family)
    whole = steady.tables()
    assert killed.tables().items() < whole.items()

    killed.run(*targets, "--cores", "1")
    assert killed.tables() == whole
    assert (killed.raw / "a.csv").read_bytes() == raw
    assert not [path for path in killed.path.rglob("*.partial") if STATE.name not in path.parts]
