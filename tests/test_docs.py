"""The manual agrees with the product."""

import doctest
import importlib
import pkgutil
import re

import pytest

import awarenet
from awarenet import results
from awarenet.report.numbers import figure
from awarenet.results.table import Table
from awarenet.study.stages import STAGES
from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/*.md"))]
OUTPUTS = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")


def test_the_documented_columns_are_those_of_the_schemas():
    modules = (
        importlib.import_module(f"{results.__name__}.{each.name}") for each in pkgutil.iter_modules(results.__path__)
    )
    tables = {value for module in modules for value in vars(module).values() if isinstance(value, Table)}
    documented = [
        (file, re.sub(r"(\w+)±", r"\1, \1_lower, \1_upper", columns).split(", "))
        for file, columns in re.findall(r"^\| `(?:[\w<>]+/)?(\w+\.csv)` \| `([^`]+)` \|", OUTPUTS, re.MULTILINE)
    ]
    assert sorted(documented) == sorted((table.file, list(table.schema.columns)) for table in tables)


def test_every_stage_is_among_the_documented_rules():
    rules = OUTPUTS.partition("## Rules")[2].partition("\n## ")[0]
    assert [stage.name for stage in STAGES if f"`{stage.name}`" not in rules] == []


def test_the_examples_of_the_python_interface_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = doctest.testfile(
        str(ROOT / "docs/python.md"), False, optionflags=doctest.NORMALIZE_WHITESPACE, encoding="utf-8"
    )
    docstrings = doctest.testmod(awarenet)
    assert (page.failed, docstrings.failed) == (0, 0)
    assert min(page.attempted, docstrings.attempted) > 0


def test_the_readme_gives_the_estimates_for_hong():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    for row in awarenet.load_survey(ROOT / "data/raw/hong-2025").parameters.itertuples():
        assert f"| {figure(row.estimate)} | {figure(row.lower)} to {figure(row.upper)} |" in readme


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"
