"""Find the layout of each sheet that holds answers, or explain why the survey has no such sheet."""

import re
from collections.abc import Sequence

from awarenet.caveats import Caveat
from awarenet.errors import InputError, some
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.choices import USUAL_CHOICES
from awarenet.questionnaire.vocabulary import DESIGN, RECODABLE
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.header_rows import filled
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.sheet_layout import NOT_RECOGNISED, Layout, find_layout, layout_without_questions
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import AREA, KEEP, TO_FILL_IN
from awarenet.text import key, tidy

SKIPPED_BY_SETTINGS = f"{SURVEY_FILE} says to skip it"
_LEAST_ROWS_OF_DATA, _LEAST_COLUMNS_OF_DATA = 5, 4
_ON_NETS = re.compile(r"net(?!work)|itn|llin|moustiq|mosquit|milda|rede\b|hml12", re.IGNORECASE)
_ON_MALARIA = re.compile(r"malaria|palud|rdt|sle+p|dorm", re.IGNORECASE)


def find_layouts(sheets: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> list[Layout]:
    """Lay out each sheet in which a question is recognised, and log why each other sheet is skipped."""
    layouts = []
    for sheet in sheets:
        own = config.settings.for_file(*sheet.names)
        layout = SKIPPED_BY_SETTINGS if own.skip else find_layout(sheet, config.matcher, config.named(own))
        if isinstance(layout, str):
            issue_log.skip(sheet.name, layout)
        else:
            layouts.append(layout)
    return layouts


def fill_roles(layout: Layout, config: ReaderConfig) -> None:
    """If the settings give a field's name in place of a header, use that field's column."""
    matches, questionnaire, named = layout.matches, config.questionnaire, config.named_for(layout.sheet)
    wanted = {role: headers[0] for role, headers in {**questionnaire.columns, **named}.items()}
    for role, name in (wanted | config.selectors).items():
        if role.startswith((KEEP, AREA)) or role in config.items or (role in DESIGN and name in RECODABLE):
            question = questionnaire.by_name.get(name)
            matches.add(role, matches.columns.get(question.column if question else name, []), BY_SETTINGS)
    for replaced in config.chosen.questions.keys() - questionnaire.questions.keys():
        matches.remove(replaced)


def unrecognised(sheets: Sequence[Sheet], issue_log: IssueLog) -> list[Sheet]:
    names = {entry.file for entry in issue_log.skipped if entry.why == NOT_RECOGNISED}
    return [sheet for sheet in sheets if sheet.name in names]


def warn_of_unrecognised(sheets: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> None:
    least_columns = min(len(config.questions) + 1, _LEAST_COLUMNS_OF_DATA)
    for sheet in unrecognised(sheets, issue_log):
        if sum(filled(row) >= least_columns for row in sheet.top) > _LEAST_ROWS_OF_DATA:
            hint = "If it holds answers, name its columns in survey.yaml, or start a questionnaire with: awarenet draft"
            issue_log.warn(
                "this table was left out, since no question was recognised in it.",
                hint,
                sheet.name,
                caveat=Caveat.LEFT_OUT,
            )


def nothing_found(sheets: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> InputError:
    if not (unknown := unrecognised(sheets, issue_log)):
        skipped = "".join(f"\n  {entry.file}: {entry.why}" for entry in issue_log.skipped[:20])
        hint = "Add an export with one row for each respondent."
        return InputError(config.survey, f"there are no answers here.{skipped}", hint)
    sheet = max(unknown, key=lambda each: sum(map(filled, each.top)))
    headers = likeliest_first(layout_without_questions(sheet, config.matcher, {}))
    cause = f"{NOT_RECOGNISED}."
    if named := config.named(config.settings.for_file(sheet.file)):
        cause += f" survey.yaml names {some(header for each in named.values() for header in each)}."
    cause += f"\nIts columns are: {some(headers, 40)}."
    return InputError(sheet.name, cause, _how_to_name_questions(headers, config))


def _how_to_name_questions(headers: Sequence[str], config: ReaderConfig) -> str:
    if not config.questionnaire.shipped:
        hint = f"Give each question in {config.file} its column's `header`, or move that file away and start again: "
        return hint + config.draft_command
    lines = [config.offer_of_draft]
    if config.file is None and any(config.matcher.reader.read(header).number for header in headers):
        lines.append(config.offer_to_confirm)
    lines += [
        "For a household's counts, name the columns of members, nets and sleepers under 'columns' in survey.yaml.",
        "Or name the columns that hold our questions in survey.yaml:",
        "",
        f"columns:\n  net_use: {TO_FILL_IN}\nlikert:\n  items: [{TO_FILL_IN}]",
    ]
    return "\n".join(lines)


def likeliest_first(layout: Layout, columns: Sequence[int] | None = None) -> list[str]:
    """List the sheet's headers: first those about nets, then about malaria, then those above familiar answers."""
    sheet, rows = layout.sheet, layout.rows
    known = {word for choices in USUAL_CHOICES.values() for word in choices.by_word if len(word) > 1}

    def likelihood(column: int) -> tuple[bool, bool, bool]:
        text, labels = " ".join(rows.texts[column]), sheet.labels.get(column, {})
        cells = [labels.get(row[column], row[column]) for row in sheet.top[rows.first_data :][:20]]
        return bool(_ON_NETS.search(text)), bool(_ON_MALARIA.search(text)), any(key(cell) in known for cell in cells)

    columns = sorted(range(len(rows.texts)) if columns is None else columns, key=likelihood, reverse=True)
    headers = [_header_for_message(rows.texts[column]) for column in columns]
    return [header for header in headers if header is not None]


def _header_for_message(texts: Sequence[str]) -> str | None:
    """Show a column's first text, with its second in brackets. Qualtrics' import ids, in braces, are left out."""
    shown = [tidy(text)[:80] for text in dict.fromkeys(texts) if text.strip() and not text.startswith("{")]
    if not shown:
        return None
    return f"{shown[0]} ({shown[1]})" if len(shown) > 1 else shown[0]
