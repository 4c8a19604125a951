"""The three changes of docs/architecture.md, made to a copy of the workflow exactly as that page gives them."""

import json
import os
import re
import shutil
import subprocess
import sys
from textwrap import dedent

import docx
import openpyxl
import pandas as pd
import pytest
from lxml import html

from golden_files import FEW_DRAWS
from support import ROOT, folder_of

pytestmark = pytest.mark.xdist_group("extending")
LABEL = "Net use of people aged 50 and over"
RESULTS = "results/surveys/village"


def blocks_under(heading):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    section = page.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return [dedent(block) for block in re.findall(r"```\w+\n(.*?) *```", section, re.DOTALL)]


def insert(file, text, before):
    head, found, tail = file.read_text(encoding="utf-8").rpartition(before)
    assert found
    file.write_text(head + text + found + tail, encoding="utf-8")


def run_module(checkout, *arguments):
    environment = os.environ | {"PYTHONPATH": str(checkout / "workflow")}
    command = [sys.executable, "-m", *arguments]
    return subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)


def snakemake(checkout, *flags):
    return run_module(checkout, "snakemake", "--cores", "2", *flags)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    root = tmp_path_factory.mktemp("checkout")
    shutil.copytree(ROOT / "workflow", root / "workflow", ignore=shutil.ignore_patterns("__pycache__"))
    library = root / "workflow/awarenet"

    (definitions,) = blocks_under("Add an indicator")
    insert(library / "estimation/indicators/registry.py", definitions, before=")\n")

    template, section = blocks_under("Add a report section")
    (library / "report/templates/sections/precision.html").write_text(template, encoding="utf-8")
    sheet = 'lambda report: {"precision": report.survey.frame(indicators.INDICATORS)[["title", "se"]]}'
    with_sheet = section.rstrip("),\n") + f", sheets=[{sheet}]),"
    insert(library / "report/sections.py", with_sheet, before='Section("analyst"')

    function, row, rule = blocks_under("Add a stage")
    (library / "study/jobs/counts.py").write_text(function, encoding="utf-8")
    insert(library / "study/stages.py", row, before='Stage("evidence"')
    insert(root / "workflow/rules/survey.smk", f"{rule}\n\n", before="rule estimate:")

    rows = [["net_use", "age", "sex"], *[["always", 60, "f"], ["always", 20, "f"], *[["never", 70, "m"]] * 3] * 30]
    folder_of(root / "data/raw/village", rows)
    (root / "config").mkdir()
    (root / "config/config.yaml").write_text(FEW_DRAWS + "seed: 7\nscenarios: {}\n")
    done = snakemake(root)
    assert done.returncode == 0, done.stderr
    return root


def word_text(checkout):
    document = docx.Document(checkout / RESULTS / "report.docx")
    return [(paragraph.style.name, paragraph.text) for paragraph in document.paragraphs]


def test_the_indicator_appears_in_every_output(checkout):
    folder = checkout / RESULTS
    found = pd.read_csv(folder / "indicators.csv", index_col="indicator").loc["use_over_50"]
    assert found[["estimate", "n", "denominator", "source"]].tolist() == [
        0.25,
        120,
        "people aged 50 and over",
        "survey",
    ]
    by_sex = pd.read_csv(folder / "subgroups.csv").query("indicator == 'use_over_50' and by == 'sex'")
    assert by_sex["estimate"].tolist() == [1, 0]

    page = html.parse((folder / "report.html").open("rb"))
    for section in ("nets", "groups"):
        assert LABEL in page.find(f".//div[@data-section='{section}']").text_content()
    assert "aged 50" in (folder / "figures/subgroups.svg").read_text(encoding="utf-8")
    rows = [row.cells for table in docx.Document(folder / "report.docx").tables for row in table.rows]
    assert [cells[3].text[:3] for cells in rows if cells[0].text == LABEL and cells[3:]] == ["25%"]
    assert LABEL in [cell.value for cell in openpyxl.load_workbook(folder / "tables.xlsx")["indicators"]["B"]]
    assert LABEL in (checkout / "results/index.html").read_text(encoding="utf-8")


def test_the_indicator_of_households_leaves_out_a_missing_count(checkout, tmp_path):
    rows = [["members", "nets"], [4, 0], [2, 1], [5, 2], [3, 3], [6, 1], [7, ""]]
    checked = json.loads(run_module(checkout, "awarenet", "check", "--json", folder_of(tmp_path, rows)).stdout)
    assert checked["indicators"]["two_nets"]["estimate"] == pytest.approx(2 / 5)
    assert checked["denominators"]["two_nets"] == "households"


def test_the_section_appears_in_the_page_the_word_file_and_the_workbook(checkout):
    page = html.parse((checkout / RESULTS / "report.html").open("rb"))
    assert page.find(".//nav/a[@href='#precision']").text == "Precision"
    assert "The precision of each key indicator" in page.find(".//section[@id='survey']").text_content()
    headings = [text for style, text in word_text(checkout) if style in ("Heading 1", "Heading 2")]
    assert headings.index("Results") < headings.index("Precision") < headings.index("Limitations")
    assert "precision" in openpyxl.load_workbook(checkout / RESULTS / "tables.xlsx").sheetnames


def test_the_stage_runs_with_its_settings_and_again_when_they_change(checkout):
    assert (checkout / RESULTS / "counts.csv").read_text() == "key_indicators,seed\n2,7\n"
    for setting, runs_again in (("years=2", False), ("seed=8", True)):
        planned = snakemake(checkout, "--dry-run", "--config", setting)
        assert ("rule counts:" in planned.stdout + planned.stderr) == runs_again


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('request("counts")', 'request("count")', "there is no stage 'count'"),
        ("rule counts:", "rule counting:", "The stage 'counts' has no rule"),
    ],
)
def test_a_stage_and_its_rule_need_each_other(checkout, tmp_path, old, new, message):
    for folder in ("workflow", "data/raw"):
        shutil.copytree(checkout / folder, tmp_path / folder)
    changed = tmp_path / "workflow/rules/survey.smk"
    changed.write_text(changed.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    done = snakemake(tmp_path, "--dry-run")
    assert done.returncode != 0
    assert message in done.stdout + done.stderr
