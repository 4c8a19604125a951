"""Read a survey's folder or file: the order of the steps."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.errors import InputError
from awarenet.paths import settings_file
from awarenet.questionnaire.questions import BLANK, DESIGN, QUESTIONS
from awarenet.reading.account import NO_ANSWERS, account
from awarenet.reading.answers.legends import contrary_legends
from awarenet.reading.answers.refusal import refuse_doubtful
from awarenet.reading.answers.sheets import open_tables
from awarenet.reading.answers.table import Table
from awarenet.reading.answers.validation import validate
from awarenet.reading.files.dictionary import apply_dictionaries
from awarenet.reading.files.folder import Opener
from awarenet.reading.files.misplaced import check_folder
from awarenet.reading.files.sheet import Sheet, where
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Plan
from awarenet.reading.layout.header_rows import find_layout
from awarenet.reading.respondents import attributes
from awarenet.reading.respondents.corrections import apply_corrections, read_corrections
from awarenet.reading.respondents.duplicates import newest_first, set_aside_duplicates
from awarenet.reading.respondents.quality import flag_quality
from awarenet.reading.respondents.sample import count_units, select
from awarenet.reading.survey import Survey
from awarenet.reading.tally import read_tallies, tally_header
from awarenet.settings import read_survey_settings


def read_survey(path: Path, identify: bool = True) -> Survey:
    """Without `identify`, ids and dates are left out, which saves time when nothing will be written."""
    if not path.exists():
        raise InputError(path, "there is no such file or folder.", "Check the path.")
    plan, findings = Plan(*read_survey_settings(settings_file(path))), Findings()
    sheets = apply_dictionaries(list(Opener(plan.settings, findings.skip).survey(path)), findings.skip)
    seen = [name for sheet in sheets for name in (sheet.file, sheet.name)]
    check_folder(path, [*seen, *(entry["file"] for entry in findings.skipped)], plan, findings)
    tallies = [sheet for sheet in sheets if tally_header(sheet) and not plan.settings.for_file(sheet.name).skip]
    others = [sheet for sheet in sheets if sheet not in tallies]
    if tallies:
        return _from_tallies(path, tallies, others, plan, findings)
    tables = open_tables(str(path), sheets, plan, findings)

    # Where a tool's key links the copies, its verdict waits: an older copy must not stand in for one rejected since.
    _apply_verdicts([table for table in tables if not table.layout.tool.keys])
    set_aside_duplicates(newest_first(tables), findings)
    _apply_verdicts(tables)
    apply_corrections(read_corrections(path), tables, plan, findings)
    for table in tables:
        table.set_aside(np.all([answers == BLANK for answers in table.answers.values()], axis=0), NO_ANSWERS)
    strata, design = select(path, tables, plan, findings)
    refuse_doubtful(tables, plan, contrary_legends(sheets, tables))

    kept = [np.flatnonzero(table.counted) for table in tables]
    answers, answer_counts = validate(tables, kept, plan, findings)
    people = pd.DataFrame({**attributes.describe_people(tables, kept, plan, identify), **design, **answers}, copy=False)
    minutes = np.concatenate([attributes.minutes(table)[rows] for table, rows in zip(tables, kept, strict=True)])
    items = [name for name in plan.items if name in answers]
    about = {
        "tally": False,
        "fields": list(answers),
        "answers": answer_counts,
        "quality": flag_quality(people, items, minutes, findings),
        **account(tables, plan, findings),
    }
    return Survey(people, strata, findings.issues(), _about(plan, findings, items) | about)


def _apply_verdicts(tables: Sequence[Table]) -> None:
    for table in tables:
        if "verdict" in table.raw:
            table.set_aside(where(table.raw["verdict"], bool), table.raw["verdict"].to_numpy(object))


def _about(plan: Plan, findings: Findings, items: list[str]) -> dict[str, Any]:
    return {
        "items": {name: plan.questions[name].wording for name in items},
        "all_items": plan.items,
        "reversed": [name for name in plan.reversed if name in items or not items],
        "warnings": findings.warnings,
        "notes": findings.notes,
        "skipped": findings.skipped,
    }


def _from_tallies(path: Path, tallies: list[Sheet], others: list[Sheet], plan: Plan, findings: Findings) -> Survey:
    settings = plan.settings
    if settings.keep or settings.split or settings.columns.keys() & DESIGN.keys() or read_corrections(path):
        cause = "a tally has no respondents to keep, split, weight or correct."
        raise InputError(tallies[0].name, cause, "Remove those settings, or supply a row a respondent.")
    for sheet in others:
        layout = (
            "survey.yaml says to skip it" if settings.for_file(sheet.file, sheet.name).skip else find_layout(sheet, {})
        )
        if not isinstance(layout, str):
            cause = f"it holds respondents, and {tallies[0].name} is a tally, so people might count twice."
            raise InputError(sheet.name, cause, "Put the two in folders of their own.")
        findings.skip(sheet.name, layout)
    tally, people = read_tallies(tallies, plan, findings)
    counted = set(tally["question"])
    if plan.reversed and "likert" in counted:
        cause = "pooled counts cannot be reversed by statement."
        raise plan.document.error(("likert", "reverse"), cause, "Count each statement, or remove 'reverse'.")
    if "had_net" in counted and "stopped" not in counted:
        mend = "Add the row stopped,yes,N with the number who had a net and use none now."
        findings.warn("The count of had_net does not say how many stopped using a net.", mend)
    fields = [name for name in QUESTIONS if name in people and {"had_net": "stopped"}.get(name, name) in counted]
    about = {"tally": True, "fields": fields, "answers": [], "quality": {}, "columns": [], "set_aside": {}}
    files = [{"file": f, "tool": "Tally sheet", "read": n, "kept": n} for f, n in Counter(people["file"]).items()]
    about |= {"files": files, "rows_read": len(people), "rows_kept": len(people)}
    items = [name for name in plan.items if name in counted]
    strata = count_units(people[[]])
    return Survey(people[[*fields, "file"]], strata, findings.issues(), _about(plan, findings, items) | about, tally)
