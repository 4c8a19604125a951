"""Run Snakemake in a study's folder, and show its progress in place of its output."""

import os
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from awarenet.paths import project_root

SUMMARY_MARK = "AWARENET_SUMMARY_MARK"  # names a variable: a line to print before the run's summary
_MARK = "(run summary)"
_STEPS = re.compile(r"(\d+) of (\d+) steps")
# These ask Snakemake a question, or for its own output.
_WANTS_OUTPUT = re.compile(r"-[a-zA-Z]*[np][a-zA-Z]*|--(dry-?run|verbose|printshellcmds|debug.*|help)")
_LINES_OF_PROGRESS = 5


def launch(folder: Path, flags: Sequence[str], own_output: bool) -> int:
    root = project_root()
    where = ["--workflow-profile", str(root / "profiles/default"), "--snakefile", str(root / "workflow/Snakefile")]
    command = [sys.executable, "-m", "snakemake", *where]
    if own_output or any(map(_WANTS_OUTPUT.fullmatch, flags)):
        return subprocess.run([*command, "--quiet=host", *flags], cwd=folder).returncode
    environment = os.environ | {SUMMARY_MARK: _MARK, "PYTHONIOENCODING": "utf-8:backslashreplace"}
    with subprocess.Popen(
        [*command, *flags], cwd=folder, env=environment, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
    ) as snakemake:
        assert snakemake.stderr
        lines: list[str] = []
        _show_progress(_steps_in(snakemake.stderr, lines))
    own, ran, summary = "".join(lines).partition(f"{_MARK}\n")
    if not ran or (snakemake.returncode and "\nFailed: " not in summary):
        print(own, end="", file=sys.stderr)
    elif "Nothing to be done" in own:
        print("Nothing to be done: all is up to date.", file=sys.stderr)
    print(summary, end="", file=sys.stderr)
    return snakemake.returncode


def _steps_in(output: Iterable[str], kept: list[str]) -> Iterator[tuple[int, int]]:
    for line in output:
        kept.append(line)
        if steps := _STEPS.match(line):
            yield int(steps[1]), int(steps[2])


def _show_progress(steps: Iterable[tuple[int, int]]) -> None:
    if sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(bar_format="{percentage:3.0f}% {bar} {n} of {total} steps, {elapsed}", total=1, leave=False) as bar:
            for bar.n, bar.total in steps:
                bar.refresh()
        return
    shown = 0
    for done, total in steps:
        if (reached := done * _LINES_OF_PROGRESS // total) > shown:
            shown = reached
            print(f"{done} of {total} steps done", file=sys.stderr, flush=True)
