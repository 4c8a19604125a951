"""The golden files: the tables, JSON files and briefs that two studies are known to give.

After a change that is meant to alter a result, run `python tests/golden_files.py` and review the difference in git.
"""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from lxml import html

TESTS = Path(__file__).parent
GOLDEN = TESTS / "golden"
STUDIES = ("examples", "stored")
FEW_DRAWS = "draws: 200\npaths: 20\nsobol_samples: 256\nyears: 1\n"
MOST_ROWS = 150
RECORDED_JSON = ("statistics.json", "options.json", "summary.json", "scenarios.json")


def awarenet(*arguments):
    done = subprocess.run([sys.executable, "-m", "awarenet", *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def run_study(name, folder):
    if name == "stored":
        shutil.copytree(TESTS / "stored/format-1-options/study", folder)
    else:
        awarenet("init", folder, "--example")
        (folder / "config/config.yaml").write_text(FEW_DRAWS + "compare: [hong-2025, example-field]\n")
    awarenet("run", folder)
    return folder


def sampled_rows(file):
    """The table as text, indexed by line. Of a long table, evenly spaced rows and the last one are kept."""
    table = pd.read_csv(file, dtype=str, keep_default_na=False)
    if file.name == "sobol.csv":  # Rounding error decides the order of the indices that are zero.
        table = table.sort_values("parameter", ignore_index=True)
    step = 1 + 2 * (len(table) // MOST_ROWS)
    is_kept = (table.index % step == 0) | (table.index == len(table) - 1)
    return table[is_kept].rename_axis("line")


def brief_of(report):
    """The brief's text, with a line for each heading, paragraph, list item and table row."""
    brief = html.parse(report.open("rb")).find(".//section[@id='brief']")
    blocks = brief.iter("h1", "h2", "p", "li", "tr")
    return "".join(" ".join(" ".join(block.itertext()).split()) + "\n" for block in blocks)


def record(name, study):
    def golden_path(file):
        path = GOLDEN / name / file.relative_to(study)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    shutil.rmtree(GOLDEN / name, ignore_errors=True)
    for file in [*study.glob("data/processed/**/*.csv"), *study.glob("results/**/*.csv")]:
        sampled_rows(file).to_csv(golden_path(file), lineterminator="\n")
    for file in study.glob("results/**/*.json"):
        if file.name in RECORDED_JSON:
            shutil.copyfile(file, golden_path(file))
    for report in study.glob("results/surveys/*/report.html"):
        golden_path(report).with_name("brief.txt").write_text(brief_of(report), encoding="utf-8")


if __name__ == "__main__":
    for study_name in STUDIES:
        with TemporaryDirectory() as scratch:
            record(study_name, run_study(study_name, Path(scratch, "study")))
