"""Tell the user of columns that were expected and not found, or found and not used."""

import json
from collections.abc import Sequence

from awarenet.errors import plural, some
from awarenet.questionnaire.questions import DESIGN, ITEMS, LIKERT
from awarenet.reading.answers.table import Table
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Plan
from awarenet.reading.layout.header_rows import Layout
from awarenet.reading.layout.matching import BY_NUMBER_ALONE
from awarenet.text import key


def say_what_was_not_matched(layout: Layout, plan: Plan, findings: Findings) -> None:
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


def say_what_some_files_lack(tables: Sequence[Table], plan: Plan, findings: Findings) -> None:
    asked = [name for name in plan.questions if any(name in table.answers for table in tables)]
    for table in tables:
        if lacking := [name for name in asked if name not in table.answers]:
            mend = "If it is there under another header, list both headers under 'columns' in survey.yaml."
            findings.warn(f"no column was found for {some(lacking, 6)}, which another file has.", mend, table.name)
