"""What many tests share. `by_hand` is written from the definitions, with none of the library's code."""

import csv
import json
import re
from pathlib import Path
from textwrap import dedent

import pytest

from awarenet.check import Check
from awarenet.errors import InputError
from awarenet.examples.field import invent
from awarenet.questionnaire.building import default_questionnaire

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
MODELS = json.loads((ROOT / "tests/reference/models.json").read_text())
QUESTIONS, ITEMS = default_questionnaire().questions, default_questionnaire().statements
FIELDS = [*ITEMS, "has_net", "net_use", "started", "had_net", "stop_reason"]
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the sample files are not beside the checkout")


def respondents(count=40, seed=1, extra=()):
    return invent(count, seed)[[*extra, *FIELDS]]


def in_words(table):
    labels = {
        name: dict(zip(QUESTIONS[name].choices.names, QUESTIONS[name].choices.labels, strict=True)) for name in FIELDS
    }
    return table.replace({name: labels[name] for name in FIELDS if name in table})


def by_hand(table):
    """The four parameters, for net answers without gaps."""
    rows = table.to_dict("records")
    scores = [int(row[item]) for row in rows for item in ITEMS if row[item]]
    always, sometimes = (sum(row["net_use"] == use for row in rows) for use in ("always", "sometimes"))
    stopped = sum(row["had_net"] == "yes" and row["net_use"] in ("", "never") for row in rows)
    return {
        "respondents": len(rows),
        "b": (always + sometimes / 2) / len(rows),
        "M": sum(scores) / len(scores),
        "omega_u": sum(row["started"] == "under_a_year" for row in rows) / len(rows) / 365,
        "omega_a": (stopped + sometimes / 2) / len(rows) / 365,
    }


def cells(table):
    return [list(table.columns), *table.to_numpy().tolist()]


def write_csv(path, rows, encoding="utf-8", **dialect):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, **dialect).writerows(rows if isinstance(rows, list) else cells(rows))
    return path


def write_xlsx(path, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows if isinstance(rows, list) else cells(rows):
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)
    return path


def folder_of(path, rows, settings="", questionnaire=""):
    write_csv(path / "answers.csv", rows)
    (path / "survey.yaml").write_text(settings, encoding="utf-8")
    if questionnaire:
        (path / "questionnaire.yaml").write_text(dedent(questionnaire), encoding="utf-8")
    return path


def estimates(path):
    found = Check(path).as_data()
    return {"respondents": found["respondents"]} | {k: v and v["estimate"] for k, v in found["estimates"].items()}


def indicators(path):
    return {name: found["estimate"] for name, found in Check(path).as_data()["indicators"].items()}


def warnings(path):
    return " ".join(Check(path).warnings)


def assert_reads_as(path, table):
    assert estimates(path) == pytest.approx(by_hand(table), rel=1e-9)


def validation_error(path):
    with pytest.raises(InputError) as caught:
        Check(path)
    return str(caught.value)


def paste_lines(folder, *fillings):
    """Follow the hint of a validation error. While a blank is left in its lines, they must give an error too."""
    lines = validation_error(folder).split("\n\n")[-1]
    assert lines.count("___") == len(fillings), lines
    for filling in fillings:
        (folder / "survey.yaml").write_text(lines, encoding="utf-8")
        validation_error(folder)
        lines = lines.replace("___", filling, 1)
    (folder / "survey.yaml").write_text(lines, encoding="utf-8")


def assert_gives(folder, expected):
    found = indicators(folder)
    assert {name: found.get(name) for name in expected} == pytest.approx(expected)


def with_corrected_labels(released):
    """The release put our own wording into these labels, which the stored survey never asked."""
    corrections = {
        "Households with a treated net": "Households with a net",
        "Do you own an insecticide-treated net today?": "Has a net",
        "How often do you sleep under it?": "Use of a net",
        "How many people stayed in this household last night?": "People in the household",
        "How many treated nets does this household have?": "Nets in the household",
        "How many of the people who stayed slept under a treated net?": "People in the household who slept under a net",
        "Age in whole years of one child under five who is tested for malaria": "Age of the tested child, in years",
    }
    if "label" not in released:
        return released
    return released.assign(
        label=released["label"].replace({re.escape(k): v for k, v in corrections.items()}, regex=True)
    )
