"""Report the columns that were expected and not found, or found and not used."""

import json
from collections.abc import Sequence

from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.headers import HeaderIndex, HeaderReader
from awarenet.reading.layout.missing_columns import check_missing_questions, check_required_columns
from awarenet.reading.layout.recognising import BY_NUMBER_ALONE
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.reader_config import ReaderConfig
from awarenet.text import key


def check_columns(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    check_required_columns(layouts, config)
    check_missing_questions(layouts, config, issue_log)
    for layout in layouts:
        _warn_of_uncertain_numbers(layout, issue_log)
        spare = layout.spare_columns()
        if not config.questionnaire.shipped:
            _warn_of_unlisted_fields(layout, spare, config, issue_log)
        elif not config.items:
            _report_unmatched_statements(layout, spare, config, issue_log)
        if not layout.parent:
            _warn_of_unused_design(layout, spare, issue_log)
    if not any("net_use" in layout.matches.columns for layout in layouts):
        _warn_of_members_in_wide_format(layouts, issue_log)


def _warn_of_uncertain_numbers(layout: Layout, issue_log: IssueLog) -> None:
    """Report the columns that have a question's number but other wording, whether they were read or not."""
    matches, file = layout.matches, layout.sheet.name
    if matches.rejected:
        name, column = next(iter(matches.rejected.items()))
        issue_log.warn(
            f"{some(matches.rejected)} were not read, since the columns with their numbers seem to ask something else.",
            f'If they are the same questions, name them in survey.yaml, as in columns: {{{name}: "#{column + 1}"}}.',
            file,
            caveat=Caveat.LEFT_OUT,
        )
    if reworded := [name for name in matches.columns if matches.how[name] == BY_NUMBER_ALONE]:
        problem = f"{some(reworded)} were found by number, and are worded differently."
        hint = "Check in the table of columns that they ask the same."
        issue_log.warn(problem, hint, file, caveat=Caveat.MISREAD)


def _report_unmatched_statements(layout: Layout, spare: list[int], config: ReaderConfig, issue_log: IssueLog) -> None:
    headers = [layout.header(i)[:60] for i in spare if _holds_agreement(layout, i)]
    if not headers:
        return
    problem = f"{plural(len(headers), 'column')} of agreement matched none of our statements: {some(headers, 3)}."
    hint = "To score them, list every statement under likert: items in survey.yaml."
    if set(config.questionnaire.statements) <= layout.matches.columns.keys():
        issue_log.note(problem, hint, layout.sheet.name)
    else:
        issue_log.warn(problem, hint, layout.sheet.name)


def _warn_of_unused_design(layout: Layout, spare: list[int], issue_log: IssueLog) -> None:
    """Report a column that looks like a weight, stratum or cluster. It is read only if the user names it."""
    without_group = {i: key(layout.headers[i][0].rpartition("/")[2]) for i in spare}
    for name, usual_headers in DESIGN.items():
        usual = set(map(key, usual_headers))
        seen = [layout.header(i) for i in spare if without_group[i] in usual]
        if seen and name not in layout.matches.columns:
            line = f"columns: {{{name}: {json.dumps(seen[0], ensure_ascii=False)}}}"
            hint = f"If it is the sampling {name}, add to survey.yaml: {line}"
            issue_log.warn(f"the column '{seen[0]}' was seen and not used.", hint, layout.sheet.name, seen[0])


def _warn_of_members_in_wide_format(layouts: Sequence[Layout], issue_log: IssueLog) -> None:
    for layout in layouts:
        if len(columns := HeaderIndex(layout.headers).numbered(["net_use"])) > 1:
            problem = f"{some(map(layout.header, columns), 3)} were not read, since each member needs a row."
            issue_log.warn(problem, "Export the repeat group in long format, as a table of its own.", layout.sheet.name)


def _warn_of_unlisted_fields(layout: Layout, spare: list[int], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Report a column that looks like a built-in field, if the user's questionnaire does not list that field."""
    built_in = default_questionnaire().questions
    unlisted = [built_in[name] for name in FIELDS if name not in config.questionnaire.by_name]
    reader = HeaderReader([question for question in unlisted if question.is_found_loosely])
    for i in spare:
        if name := _field_of(layout.headers[i], reader):
            problem = f"the column '{layout.header(i)[:80]}' was not read, since the questionnaire does not list it."
            hint = f"If it is our field {name}, add '{name}: {{}}' to the questions."
            issue_log.warn(problem, hint, layout.sheet.name)


def _field_of(texts: Sequence[str], reader: HeaderReader) -> str | None:
    for header in map(reader.read, texts):
        if name := header.named or header.worded:
            return name
    return None


def _holds_agreement(layout: Layout, column: int) -> bool:
    labels = layout.sheet.labels.get(column, {})
    cells = [labels.get(row[column], row[column]) for row in layout.first_rows[:20] if row[column].strip()]
    return sum(len(cell) > 2 and key(cell) in AGREEMENT.by_word for cell in cells) > len(cells) / 2
