"""Ways to time work, and to report it."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import cache

import psutil

UNIT = "import snakemake.cli, pandera.pandas, scipy.stats, statsmodels.api, matplotlib.pyplot, sympy"
AWARENET = [sys.executable, "-m", "awarenet"]


def fastest(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """The best time of each. They take turns, so that a busy spell falls on all alike."""
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            began = time.perf_counter()
            work()
            best[i] = min(best[i], time.perf_counter() - began)
    return best


def run(command: Sequence[object], succeeds: bool = True) -> None:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if (done.returncode == 0) != succeeds:
        sys.exit(done.stderr[-3000:])


def peak_memory(command: Sequence[object]) -> float:
    """Gigabytes, summed over the command's processes and sampled every 20 ms."""
    process, peak = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.02)
    return peak / 1e9


@cache
def unit() -> float:
    return fastest(lambda: run([sys.executable, "-c", UNIT]))[0]


def say(work: str, measured: str, target: str = "", met: bool = True) -> None:
    verdict = f"{target}: {'met' if met else 'MISSED'}" if target else ""
    print(f"| {work} | {measured} | {verdict} |", flush=True)
