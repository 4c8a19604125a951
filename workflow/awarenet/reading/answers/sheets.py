"""Read each layout's table, and leave out the sheets that turn out to hold no respondents."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.answers.columns import read_table
from awarenet.reading.files.sheet import Sheet, categorical
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.layout.survey_layouts import nothing_found, warn_of_unrecognised
from awarenet.reading.layout.unmatched import check_columns
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import IGNORE, LINK
from awarenet.reading.table import Table
from awarenet.text import number

_PLAIN_TAB = re.compile(r"(sheet|feuil(le)?|planilha|folha|data|table)\W*\d*", re.IGNORECASE)


def read_tables(
    sheets: Sequence[Sheet], layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog
) -> list[Table]:
    tables = []
    for layout in layouts:
        has_questions = not {LINK, *config.questions}.isdisjoint(layout.matches.columns)
        table = read_table(layout, config, issue_log) if has_questions else None
        if table and len(table.rows) and not (len(sheets) > 1 and not layout.parent and _is_notes(table)):
            tables.append(table)
        elif not layout.is_derived:
            issue_log.skip(layout.sheet.name, "no answers under its headers")
    if not tables:
        raise nothing_found(sheets, config, issue_log)
    warn_of_unrecognised(sheets, config, issue_log)
    tables = [_with_site_from_tab(table, tables, config, issue_log) for table in tables]
    check_columns([table.layout for table in tables], config, issue_log)
    return tables


def _is_notes(table: Table) -> bool:
    """Whether the sheet is only a note that happens to begin with a question's number or name."""
    if (
        len(table.raw) > 1
        or not table.answers
        or len(table.rows) >= 30
        or BY_SETTINGS in table.layout.matches.how.values()
    ):
        return False
    ((name, answers),) = table.answers.items()
    coded = any(number(cell) is not None for cell in table.raw[name].cat.categories)
    return not (coded or np.any(answers >= 0)) and bool((answers == UNREADABLE).any())


def _with_site_from_tab(table: Table, tables: Sequence[Table], config: ReaderConfig, issue_log: IssueLog) -> Table:
    """Where a workbook has several sheets of respondents and no site column, each sheet's name is its site."""
    sheet, matches = table.layout.sheet, table.layout.matches
    has_neighbours = sum(t.layout.sheet.file == sheet.file and not t.layout.parent for t in tables) > 1
    has_site = "site" in table.raw or "site" in config.questionnaire.by_name
    if (
        not has_neighbours
        or has_site
        or table.layout.parent
        or _PLAIN_TAB.fullmatch(sheet.tab)
        or table.settings.columns.get("site") == [IGNORE]
    ):
        return table
    issue_log.note("the sheets have no site column.", "Each sheet's name was taken as its site.", sheet.file)
    named = {**config.questionnaire.columns, **table.settings.columns}
    wanted = {role: headers[0] for role, headers in named.items()} | config.selectors
    roles = ["site", *(role for role, name in wanted.items() if name == "site")]
    site = pd.Series(categorical([sheet.tab] * len(table.rows)), index=table.rows)
    layout = replace(table.layout, matches=replace(matches, how=matches.how | dict.fromkeys(roles, BY_SETTINGS)))
    return replace(table, layout=layout, raw={**table.raw, **dict.fromkeys(roles, site)})
