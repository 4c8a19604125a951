"""Run the benchmarks, or those named: python benchmarks/run.py [NAME]..."""

import os
import platform
import sys

# One core for every contender. This must come before NumPy is imported.
os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

import national
import numerics
import surveys
from coverage_study import coverage
from timing import say


def intervals() -> None:
    shares = coverage(4000)
    measured = ", ".join(f"{name} {share:.1%}" for name, share in shares.items())
    say("Coverage over 4,000 clustered surveys", measured, "93–97%", all(0.93 <= s <= 0.97 for s in shares.values()))


BENCHMARKS = {
    "ode": numerics.ode,
    "sde": numerics.sde,
    "sobol": numerics.sobol_indices,
    "check": surveys.large_file,
    "recodes": surveys.large_recode,
    "bootstrap": surveys.bootstrap,
    "coverage": intervals,
    "survey": surveys.one_survey,
    "seasonal": surveys.seasonal_survey,
    "control": numerics.optimal_control,
    "options": surveys.options_stage,
    "areas": surveys.areas,
    "maps": national.districts_and_maps,
    "load": numerics.large_model,
    "many": surveys.many_surveys,
}

if __name__ == "__main__":
    if set(sys.argv[1:]) - BENCHMARKS.keys():
        sys.exit(f"The benchmarks are: {', '.join(BENCHMARKS)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Measured | Target |\n|---|---|---|")
    for name in sys.argv[1:] or BENCHMARKS:
        BENCHMARKS[name]()
