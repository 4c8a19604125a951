"""Turn the sheets of a survey into tables, and say what was found in each."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.errors import InputError, some, suggest
from awarenet.questionnaire.questions import DESIGN, ITEMS, UNREADABLE
from awarenet.reading.answers.table import Table, read_table
from awarenet.reading.files.sheet import Sheet, categorical
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import AREA, GROUPS, KEEP, Plan
from awarenet.reading.layout.header_rows import Layout, find_layout
from awarenet.reading.layout.matching import BY_SETTINGS, IGNORE
from awarenet.reading.layout.unmatched import say_what_some_files_lack, say_what_was_not_matched
from awarenet.reading.respondents.stray_rows import set_aside_strays
from awarenet.text import number, tidy

_PLAIN_TAB = re.compile(r"(sheet|feuil(le)?|planilha|folha|data|table)\W*\d*", re.IGNORECASE)
_SUMMARY_TAB = re.compile(r"\b(summar|frequenc|pivot|totals?\b|means\b|medians|stat(istic)?s|r[eé]sum)", re.IGNORECASE)
_LEAST_ROWS_OF_DATA = 5


def open_tables(place: str, sheets: Sequence[Sheet], plan: Plan, findings: Findings) -> list[Table]:
    tables, unknown = [], []
    for sheet in sheets:
        own = plan.settings.for_file(sheet.file, sheet.name)
        named = plan.named(own)
        layout = "survey.yaml says to skip it" if own.skip else find_layout(sheet, named)
        if isinstance(layout, str):
            findings.skip(sheet.name, layout)
            unknown += [sheet] * layout.startswith("no question")
            continue
        _fill_roles(layout, plan, named)
        table = read_table(layout, plan, own) if layout.questions else None
        if table and len(table.rows) and not (len(sheets) > 1 and _is_notes(table)):
            tables.append(table)
        else:
            findings.skip(sheet.name, "no answers under its headers")
    if not tables:
        raise _nothing_found(place, unknown, plan, findings)
    for sheet in unknown:
        if _looks_like_data(sheet):
            mend = "If it holds answers, name its columns in survey.yaml."
            findings.warn("this table was left out, since no question was recognised in it.", mend, sheet.name)
    tables = _without_summaries(tables, findings)
    _sites_from_tabs(tables, plan, findings)
    _check_named(tables, plan)
    say_what_some_files_lack(tables, plan, findings)
    for table in tables:
        say_what_was_not_matched(table.layout, plan, findings)
        set_aside_strays(table, findings)
    return tables


def _fill_roles(layout: Layout, plan: Plan, named: dict[str, list[str]]) -> None:
    """Where the settings give a field's name in place of a header, use that field's column."""
    matches = layout.matches
    for role, name in ({role: headers[0] for role, headers in named.items()} | plan.selectors).items():
        if role.startswith((KEEP, AREA, "item")) or (role in DESIGN and name in GROUPS):
            matches.add(role, matches.columns.get(name, []), BY_SETTINGS)
    for name in ITEMS if plan.settings.likert.items else []:
        matches.columns.pop(name, None)
        matches.doubted.pop(name, None)


def _headers(layout: Layout) -> list[str]:
    return [tidy(text) for texts in layout.headers for text in texts if text.strip()]


def _check_named(tables: Sequence[Table], plan: Plan) -> None:
    """A named column must be somewhere, and a column of the design must be everywhere."""
    found = {name for t in tables for name, how in t.layout.matches.how.items() if how == BY_SETTINGS}
    designed = {name for table in tables for name in DESIGN if name in table.raw}
    for table in tables:
        for name, headers in plan.named(table.settings).items():
            if name not in found and name not in plan.selectors and headers != [IGNORE]:
                cause = f"there is no column '{headers[0]}', which survey.yaml names for {name}."
                raise InputError(table.name, cause, suggest(headers[0], _headers(table.layout)))
        for role, name in plan.selectors.items():
            if role not in table.raw:
                cause = f"there is no column '{name}', which survey.yaml names."
                raise InputError(table.name, cause, suggest(name, _headers(table.layout)))
        for name in sorted(designed - table.raw.keys()):
            mend = "Every file needs it. If its header differs here, list both headers under 'columns'."
            raise InputError(table.name, f"there is no {name} column, though another file has one.", mend)


def _is_notes(table: Table) -> bool:
    """A note that happens to begin with a question's number or name."""
    answers = np.array(list(table.answers.values()))
    coded = any(number(cell) is not None for name in table.answers for cell in table.raw[name].cat.categories)
    explicit = BY_SETTINGS in table.layout.matches.how.values()
    narrow = len(answers) == 1 and len(table.raw) == 1 and len(table.rows) < 30
    return narrow and not (explicit or coded or (answers >= 0).any()) and bool((answers == UNREADABLE).any())


def _looks_like_data(sheet: Sheet) -> bool:
    return sum(sum(bool(cell.strip()) for cell in row) >= 4 for row in sheet.top) > _LEAST_ROWS_OF_DATA


def _nothing_found(place: str, unknown: Sequence[Sheet], plan: Plan, findings: Findings) -> InputError:
    skipped = "".join(f"\n  {entry['file']}: {entry['why']}" for entry in findings.skipped[:20])
    if not unknown:
        return InputError(place, f"there are no answers here.{skipped}", "Add an export with a row a respondent.")
    sheet = unknown[0]
    row = max(sheet.top[:10], key=lambda cells: sum(bool(cell.strip()) for cell in cells))
    headers = [tidy(cell)[:80] for cell in row if cell.strip()]
    named = [name for names in plan.named(plan.settings.for_file(sheet.file)).values() for name in names]
    lost = f" survey.yaml names {some(named)}." if named else ""
    cause = f"no question was recognised.{lost}\nIts columns are: {some(headers, 40)}."
    lines = "columns:\n  net_use: HEADER\nlikert:\n  items: [HEADER, HEADER]"
    return InputError(sheet.name, cause, f"Name the columns that hold answers in survey.yaml:\n\n{lines}")


def _without_summaries(tables: list[Table], findings: Findings) -> list[Table]:
    """A sheet called Summary, beside a longer one, holds figures about the respondents."""
    kept = []
    for table in tables:
        sheet = table.layout.sheet
        longer = any(t.layout.sheet.file == sheet.file and len(t.rows) > len(table.rows) for t in tables)
        if longer and _SUMMARY_TAB.search(sheet.tab):
            findings.skip(sheet.name, "a summary, by its name")
            findings.warn("this sheet was taken for a summary.", "If it holds respondents, rename it.", sheet.name)
        else:
            kept.append(table)
    return kept


def _sites_from_tabs(tables: Sequence[Table], plan: Plan, findings: Findings) -> None:
    for table in tables:
        sheet = table.layout.sheet
        several = sum(other.layout.sheet.file == sheet.file for other in tables) > 1
        if several and "site" not in table.raw and not _PLAIN_TAB.fullmatch(sheet.tab):
            if table.settings.columns.get("site") == [IGNORE]:
                continue
            wanted = {role: headers[0] for role, headers in table.settings.columns.items()} | plan.selectors
            for role in ["site", *(role for role, name in wanted.items() if name == "site")]:
                table.raw[role] = pd.Series(categorical([sheet.tab] * len(table.rows)), index=table.rows)
                table.layout.matches.how[role] = BY_SETTINGS
            findings.note("the sheets have no site column.", "Each sheet's name was taken as its site.", sheet.file)
