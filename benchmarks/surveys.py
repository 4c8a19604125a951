"""Reading, the bootstrap and whole runs, on invented respondents."""

import os
import shutil
import sys
import tracemalloc
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from awarenet.estimation.statistics import Statistics
from awarenet.examples.field import invent
from awarenet.reading.steps import read_survey
from awarenet.study.study import Study
from timing import AWARENET, fastest, peak_memory, run, say, unit


def large_file() -> None:
    with TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small.csv"), Path(scratch, "large.csv")
        for path, count in ((small, 100_000), (large, 1_000_000)):
            invent(count, 1).to_csv(path, index=False)
        pandas = [sys.executable, "-c", "import sys, pandas; pandas.read_csv(sys.argv[1], dtype=str)", large]
        check = [*AWARENET, "check", "--json"]
        mine, tenth, theirs = fastest(
            lambda: run([*check, large]), lambda: run([*check, small]), lambda: run(pandas), rounds=3
        )
        memory = peak_memory([*check, large])
    measured = f"{mine:.1f} s against {theirs:.1f} s, {mine / theirs:.1f}×; {memory:.2f} GB"
    say("`awarenet check`, 1,000,000 respondents", measured, "4× `read_csv`, 2 GB", mine <= 4 * theirs and memory < 2)
    say("the same against 100,000", f"{mine / tenth:.1f}× the time", "12×", mine <= 12 * tenth)


def _write_recode(path: Path, rows: int, columns: int) -> None:
    """An invented member recode in Stata's format, a cluster at a time to spare memory."""
    rng, block = np.random.default_rng(1), 200
    ones, household = np.ones(block), np.arange(block) // 5
    design = pd.DataFrame({"hv001": ones, "hv021": ones, "hv022": ones, "hv024": ones, "hv005": ones}, dtype=np.int32)
    asked = {"hv002": household, "hv103": 1, "hml12": rng.integers(0, 4, block), "hml16": rng.integers(0, 80, block)}
    filler = pd.DataFrame(rng.integers(0, 9, (block, columns - 9))).add_prefix("sh")
    small = pd.concat([pd.DataFrame(asked), filler], axis=1).astype(np.int8)
    pd.concat([design, small], axis=1).to_stata(path, write_index=False, version=114, byteorder="little")
    content, size = path.read_bytes(), block * (4 * design.shape[1] + small.shape[1])
    head, body = content[:-size], np.frombuffer(content[-size:], np.uint8).reshape(block, -1).copy()
    with path.open("wb") as file:
        file.write(head[:6] + rows.to_bytes(4, "little") + head[10:])  # the header's count of rows
        for cluster in range(rows // block):
            numbers = np.array([cluster, cluster, cluster // 50, cluster // 250, 1_000_000 + cluster], "<i4")
            body[:, : numbers.nbytes] = numbers.view(np.uint8)
            file.write(body)


def large_recode() -> None:
    with TemporaryDirectory() as scratch:
        _write_recode(Path(scratch, "XXPR.DTA"), 200_000, 8000)
        check = [*AWARENET, "check", "--json", scratch]
        (time,), memory = fastest(lambda: run(check), rounds=1), peak_memory(check)
    work = "`awarenet check`, a Stata recode of 8,000 columns and 200,000 rows"
    say(work, f"{time:.0f} s; {memory:.2f} GB", "30 s, 1 GB", time < 30 and memory < 1)


def bootstrap() -> None:
    with TemporaryDirectory() as scratch:
        invent(100_000, 1).to_csv(Path(scratch, "a.csv"), index=False)
        for design, settings in (("no clusters", ""), ("clusters", "columns: {stratum: zone, cluster: cluster}")):
            Path(scratch, "survey.yaml").write_text(settings)
            statistics = Statistics(read_survey(Path(scratch)))
            (time,) = fastest(lambda statistics=statistics: statistics.draws(1000, 1), rounds=2)
            tracemalloc.start()
            statistics.draws(1000, 1)
            memory = tracemalloc.get_traced_memory()[1] / 1e9
            tracemalloc.stop()
            work = f"1,000 bootstrap draws of 100,000, {design}"
            say(work, f"{time:.2f} s; {memory:.2f} GB allocated", "10 s, 1 GB", time < 10 and memory < 1)


def _study(folder: Path, surveys: int) -> list[object]:
    shutil.rmtree(folder, ignore_errors=True)
    run([*AWARENET, "init", folder])
    for seed in range(surveys):
        invent(400, seed).to_csv(folder / f"data/raw/survey-{seed}.csv", index=False)
    return [*AWARENET, "run", folder, "--cores", 2]


def one_survey() -> None:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "study")
        memory = peak_memory(_study(folder, 1))
        whole = min(
            fastest(lambda command=command: run(command), rounds=1)[0]
            for command in (_study(folder, 1) for _ in range(3))
        )
        again, check = fastest(
            lambda: run([*AWARENET, "run", folder]), lambda: run([*AWARENET, "check", folder / "data/raw/survey-0.csv"])
        )
        (papers,) = fastest(lambda: run([*AWARENET, "run", folder, "papers"]), rounds=1)
    models = fastest(
        *(lambda name=name: run([*AWARENET, "model", name]) for name in ("hong", "ojo", "oluwafemi", "gambo")), rounds=2
    )
    say("One unit", f"{unit():.1f} s")
    measured = f"{whole:.1f} s, {whole / unit():.1f} units; {memory:.2f} GB"
    say("One fitted survey of 400, to all its outputs", measured, "5 units, 1 GB", whole <= 5 * unit() and memory < 1)
    for work, time in (("the same with nothing changed", again), ("`awarenet check` on it", check)):
        say(work, f"{time:.1f} s, {time / unit():.2f} unit", "0.8 unit", time <= 0.8 * unit())
    say("`awarenet model`, the slowest of four", f"{max(models):.1f} s", "5 s", max(models) < 5)
    say("The papers", f"{papers:.0f} s", "60 s", papers < 60)


def seasonal_survey() -> None:
    with TemporaryDirectory() as scratch:
        command = _study(Path(scratch, "study"), 1)
        Path(scratch, "study/config/config.yaml").write_text(f"models: ['{Path(__file__).with_name('seasonal.yaml')}']")
        (time,) = fastest(lambda: run(command), rounds=1)
    say("One survey with a stiff seasonal model", f"{time / unit():.1f} units", "15 units", time <= 15 * unit())


def options_stage() -> None:
    with TemporaryDirectory() as scratch, chdir(scratch):
        run([*_study(Path("study"), 1), "results/surveys/survey-0/options.csv"])
        os.chdir("study")
        job = [sys.executable, "-m", "awarenet.study.job", "options", Study().request("options", "survey-0")]
        (time,) = fastest(lambda: run(job))
    say(
        "The options stage, in a process of its own", f"{time:.1f} s, {time / unit():.2f} unit", "1 unit", time < unit()
    )


def areas() -> None:
    for count in (12, 37):
        with TemporaryDirectory() as scratch:
            command, folder = _study(Path(scratch, "study"), 0), Path(scratch, "study/data/raw/national")
            folder.mkdir()
            people = pd.concat(invent(400, seed).assign(area=f"Area {seed}") for seed in range(count))
            people.drop(columns="id").to_csv(folder / "answers.csv", index=False)
            (folder / "survey.yaml").write_text("split: {by: area}")
            (time,) = fastest(lambda command=command: run(command), rounds=1)
        each = time / count / unit()
        say(f"Each area of a split into {count}", f"{time:.0f} s in all, {each:.2f} units", "1.2 units", each <= 1.2)


def many_surveys() -> None:
    each = {}
    with TemporaryDirectory() as scratch:
        for count in (10, int(os.getenv("SURVEYS", "100"))):
            command = _study(Path(scratch, "study"), count)
            Path(scratch, "study/data/raw/broken.csv").write_text("net_use\n1\n2\n3\n")
            (time,) = fastest(lambda command=command: run(command, succeeds=False), rounds=1)
            reports, each[count] = len(list(Path(scratch).rglob("report.html"))), time / count
            measured = f"{time:.0f} s, {each[count]:.1f} s a survey; {reports} reports"
            say(
                f"{count} surveys and a broken one",
                measured,
                "linear within 20%" * (count > 10),
                reports == count and each[count] <= 1.2 * each[10],
            )
