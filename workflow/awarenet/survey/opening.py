"""Turn the sheets of a survey into tables, and say what was found in each."""

import json
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.errors import InputError, plural, some, suggest
from awarenet.survey.answers import legend
from awarenet.survey.files.sheet import Sheet, categorical
from awarenet.survey.findings import Findings
from awarenet.survey.layout import Layout, find_layout
from awarenet.survey.matching import BY_NUMBER_ALONE, BY_SETTINGS, IGNORE
from awarenet.survey.plan import AREA, KEEP, Plan
from awarenet.survey.questionnaire import DESIGN, ITEMS, LIKERT, UNREADABLE
from awarenet.survey.stray_rows import set_aside_strays
from awarenet.survey.table import Table, read_table
from awarenet.survey.text import key, number, tidy

_PLAIN_TAB = re.compile(r"(sheet|feuil(le)?|planilha|folha|data|table)\W*\d*", re.IGNORECASE)
_LEAST_ROWS_OF_DATA = 5


def open_tables(place: str, sheets: Sequence[Sheet], plan: Plan, findings: Findings) -> list[Table]:
    tables, unknown = [], []
    for sheet in sheets:
        own = plan.settings.for_file(sheet.file, sheet.name)
        layout = "survey.yaml says to skip it" if own.skip else find_layout(sheet, plan.named(own))
        if isinstance(layout, str):
            findings.skip(sheet.name, layout)
            unknown += [sheet] * layout.startswith("no question")
            continue
        _fill_roles(layout, plan, plan.named(own))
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
    _check_named(tables, plan)
    for table in tables:
        _say_what_was_not_matched(table.layout, plan, findings)
        set_aside_strays(table, findings)
    _sites_from_tabs(tables, findings)
    return tables


def notes_run_backwards(sheets: Sequence[Sheet], tables: Sequence[Table]) -> str | None:
    """The first sheet whose title, notes or codebook gives the Likert codes another meaning than the usual."""
    bodies = {id(table.layout.sheet): table.layout.first_data for table in tables}
    for sheet in sheets:
        for row in sheet.top[: bodies.get(id(sheet))]:
            filled = [cell.strip() for cell in row if cell.strip()]
            for text in [*filled, "=".join(filled[-2:])] if len(filled) < 8 else []:
                if any(LIKERT.by_code.get(c) == 4 - m for c, m in legend(LIKERT, text).items() if m in (0, 4)):
                    return sheet.name
    return None


def _fill_roles(layout: Layout, plan: Plan, named: dict[str, list[str]]) -> None:
    """Where the settings give a field's name in place of a header, use that field's column."""
    matches = layout.matches
    wanted = {role: headers[0] for role, headers in named.items()}
    wanted |= {KEEP + header: header for header in plan.settings.keep}
    wanted |= {AREA + header: header for header in (plan.settings.split.by if plan.settings.split else [])}
    for role, name in wanted.items():
        if role.startswith((KEEP, AREA, "item")):
            matches.add(role, matches.columns.get(name, []), BY_SETTINGS)
        if role.startswith((KEEP, AREA)) and role not in matches.columns:
            cause = f"there is no column '{name}', which survey.yaml names."
            raise InputError(layout.sheet.name, cause, suggest(name, _headers(layout)))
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
            if name not in found and headers != [IGNORE]:
                cause = f"there is no column '{headers[0]}', which survey.yaml names for {name}."
                raise InputError(table.name, cause, suggest(headers[0], _headers(table.layout)))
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


def _say_what_was_not_matched(layout: Layout, plan: Plan, findings: Findings) -> None:
    matches, file = layout.matches, layout.sheet.name
    if matches.doubted:
        name, column = next(iter(matches.doubted.items()))
        findings.warn(
            f"{some(matches.doubted)} were not read, since the columns with their numbers seem to ask something else.",
            f'If they are the same questions, name them in survey.yaml, as in columns: {{{name}: "#{column + 1}"}}.',
            file,
        )
    if loose := [name for name in layout.questions if matches.how[name] == BY_NUMBER_ALONE]:
        mend = "Check in the table of columns that they ask the same."
        findings.warn(f"{some(loose)} were found by number, and are worded differently.", mend, file)
    used = {i for columns in matches.columns.values() for i in columns}
    spare = [i for i in range(len(layout.headers)) if i not in used and layout.header(i)]
    rows = layout.sheet.top[layout.first_data :][:20]

    def holds_agreement(i: int) -> bool:
        cells = [layout.sheet.labels.get(i, {}).get(row[i], row[i]) for row in rows if row[i].strip()]
        return sum(len(cell) > 2 and key(cell) in LIKERT.by_word for cell in cells) > len(cells) / 2

    if not plan.settings.likert.items and (left := [layout.header(i)[:60] for i in spare if holds_agreement(i)]):
        say = findings.note if set(ITEMS) <= matches.columns.keys() else findings.warn
        mend = "To score them, list every statement under likert: items in survey.yaml."
        say(
            f"{plural(len(left), 'column')} of agreement matched none of our statements: {some(left, 3)}.",
            mend,
            file,
        )
    for name, usual in DESIGN.items():
        seen = [layout.header(i) for i in spare if key(layout.headers[i][0].rpartition("/")[2]) in map(key, usual)]
        if seen and name not in matches.columns:
            line = f"columns: {{{name}: {json.dumps(seen[0], ensure_ascii=False)}}}"
            mend = f"If it is the sampling {name}, add to survey.yaml: {line}"
            findings.warn(f"the column '{seen[0]}' was seen and not used.", mend, file, seen[0])


def _sites_from_tabs(tables: Sequence[Table], findings: Findings) -> None:
    for table in tables:
        sheet = table.layout.sheet
        several = sum(other.layout.sheet.file == sheet.file for other in tables) > 1
        if several and "site" not in table.raw and not _PLAIN_TAB.fullmatch(sheet.tab):
            table.raw["site"] = pd.Series(categorical([sheet.tab] * len(table.rows)), index=table.rows)
            findings.note("the sheets have no site column.", "Each sheet's name was taken as its site.", sheet.file)
