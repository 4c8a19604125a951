"""The layout of each sheet that holds answers, or the reason that the survey has none."""

from collections.abc import Sequence

from awarenet.errors import InputError, some
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.vocabulary import DESIGN, RECODABLE
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Instructions
from awarenet.reading.layout.header_rows import filled
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.sheet_layout import NOT_RECOGNISED, Layout, find_layout
from awarenet.reading.roles import AREA, KEEP
from awarenet.text import tidy

SKIPPED_BY_SETTINGS = f"{SURVEY_FILE} says to skip it"
_LEAST_ROWS_OF_DATA = 5


def find_layouts(sheets: Sequence[Sheet], instructions: Instructions, findings: Findings) -> list[Layout]:
    layouts = []
    for sheet in sheets:
        own = instructions.settings.for_file(sheet.file, sheet.name)
        named = instructions.named(own)
        layout = SKIPPED_BY_SETTINGS if own.skip else find_layout(sheet, instructions.matcher, named)
        if isinstance(layout, str):
            findings.skip(sheet.name, layout)
        else:
            _fill_roles(layout, instructions, named)
            layouts.append(layout)
    return layouts


def _fill_roles(layout: Layout, instructions: Instructions, named: dict[str, list[str]]) -> None:
    """Where the settings give a field's name in place of a header, use that field's column."""
    matches, questionnaire = layout.matches, instructions.questionnaire
    wanted = {role: headers[0] for role, headers in {**questionnaire.columns, **named}.items()}
    for role, name in (wanted | instructions.selectors).items():
        if role.startswith((KEEP, AREA)) or role in instructions.items or (role in DESIGN and name in RECODABLE):
            question = questionnaire.by_name.get(name)
            matches.add(role, matches.columns.get(question.column if question else name, []), BY_SETTINGS)
    for replaced in instructions.chosen.questions.keys() - questionnaire.questions.keys():
        matches.remove(replaced)


def unrecognised(sheets: Sequence[Sheet], findings: Findings) -> list[Sheet]:
    names = {entry.file for entry in findings.skipped if entry.why == NOT_RECOGNISED}
    return [sheet for sheet in sheets if sheet.name in names]


def warn_of_unrecognised(sheets: Sequence[Sheet], findings: Findings) -> None:
    for sheet in unrecognised(sheets, findings):
        if sum(filled(row) >= 4 for row in sheet.top) > _LEAST_ROWS_OF_DATA:
            mend = "If it holds answers, name its columns in survey.yaml."
            findings.warn("this table was left out, since no question was recognised in it.", mend, sheet.name)


def nothing_found(sheets: Sequence[Sheet], instructions: Instructions, findings: Findings) -> InputError:
    if not (unknown := unrecognised(sheets, findings)):
        skipped = "".join(f"\n  {entry.file}: {entry.why}" for entry in findings.skipped[:20])
        return InputError(
            instructions.survey, f"there are no answers here.{skipped}", "Add an export with a row a respondent."
        )
    sheet = unknown[0]
    headers = [tidy(cell)[:80] for cell in max(sheet.top[:10], key=filled) if cell.strip()]
    named = instructions.named(instructions.settings.for_file(sheet.file))
    lost = f" survey.yaml names {some(header for each in named.values() for header in each)}." if named else ""
    cause = f"{NOT_RECOGNISED}.{lost}\nIts columns are: {some(headers, 40)}."
    if not instructions.questionnaire.shipped:
        mend = (
            f"Give each question in {instructions.file} its column's `header`, or move that file away and start again: "
        )
        return InputError(sheet.name, cause, mend + instructions.draft_command)
    lines = "columns:\n  net_use: HEADER\nlikert:\n  items: [HEADER, HEADER]"
    mend = f"{instructions.offer_of_draft}\nOr name the columns that hold our questions in survey.yaml:\n\n{lines}"
    return InputError(sheet.name, cause, mend)
