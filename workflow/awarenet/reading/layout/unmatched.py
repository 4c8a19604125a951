"""Columns that were expected and not found, or found and not used."""

import json
from collections.abc import Sequence
from difflib import get_close_matches

from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural, some, suggest
from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.decisions import Decision, UndecidedError, columns_for, leaving_out
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.headers import HeaderIndex, HeaderReader
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.recognising import BY_NUMBER_ALONE
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import IGNORE
from awarenet.text import key, tidy

_A_SLIP = 0.85  # how alike two headers are, if one is the other misspelt


def check_columns(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    _refuse_absent(layouts, config)
    _check_absent_questions(layouts, config, issue_log)
    for layout in layouts:
        _say_what_is_doubtful(layout, config, issue_log)
        _say_what_was_not_used(layout, config, issue_log)
    if not any("net_use" in layout.matches.columns for layout in layouts):
        _say_if_members_are_columns(layouts, issue_log)


def _texts(layout: Layout, columns: Sequence[int] | None = None) -> list[str]:
    headers = layout.headers if columns is None else [layout.headers[i] for i in columns]
    return [tidy(text) for texts in headers for text in texts if text.strip()]


def _refuse_absent(layouts: Sequence[Layout], config: ReaderConfig) -> None:
    """A named column must be somewhere, and a column of the design must be everywhere."""
    questionnaire = config.questionnaire
    found = {name for layout in layouts for name, how in layout.matches.how.items() if how == BY_SETTINGS}
    designed = {name for layout in layouts for name in DESIGN if name in layout.matches.how}
    for layout in layouts:
        # Members and their households lend each other their columns, but the design is the households'.
        kin = [each for each in layouts if each.parent and each.parent.sheet is layout.sheet]
        kin += [each for each in layouts if layout.parent and each.sheet is layout.parent.sheet]
        sheet, present = layout.sheet, {name: how for each in [*kin, layout] for name, how in each.matches.how.items()}
        named = config.named(config.settings.for_file(sheet.file, sheet.name))
        for name, headers in named.items():
            if name not in found and name not in config.selectors and headers != [IGNORE]:
                cause = f"there is no column '{headers[0]}', which survey.yaml names for {name}."
                raise InputError(sheet.name, cause, suggest(headers[0], _texts(layout)))
        for role, name in config.selectors.items():
            if role not in present:
                cause = f"there is no column '{name}', which survey.yaml names."
                raise InputError(sheet.name, cause, suggest(name, _texts(layout)))
        for name in sorted(designed - (present if layout.parent else layout.matches.how).keys()):
            if any(name in each.matches.how for each in kin):
                cause = f"there is no {name} column, and members take theirs from their household."
                raise InputError(sheet.name, cause, "Give this table the column that its members' table has.")
            hint = "Every file needs it. If its header differs here, list both headers under 'columns'."
            options = (
                *columns_for(name, layout, filter(layout.header, range(len(layout.headers)))),
                leaving_out(sheet.name),
            )
            which = Decision(f"Which column of {sheet.name} is the {name}?", options)
            raise UndecidedError(sheet.name, f"there is no {name} column, though another file has one.", hint, [which])
        for name, (header, *_) in questionnaire.columns.items():
            if name in DESIGN and name not in present and name not in named:
                cause, hint = f"{sheet.name} has no column '{header}'.", suggest(header, _texts(layout))
                raise questionnaire.document.error(("questions", name, "header"), cause, hint)


def _check_absent_questions(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    questionnaire = config.questionnaire
    asked = [q for q in questionnaire.questions.values() if any(q.column in each.matches.columns for each in layouts)]
    for layout in layouts:
        alike = {name for each in layouts if bool(each.parent) == bool(layout.parent) for name in each.matches.columns}
        if lacking := [q.name for q in asked if q.column in alike and q.column not in layout.matches.columns]:
            hint = "If it is there under another header, list both headers under 'columns' in survey.yaml."
            issue_log.warn(
                f"no column was found for {some(lacking, 6)}, which another file has.",
                hint,
                layout.sheet.name,
                caveat=Caveat.LEFT_OUT,
            )
    for name, entry in questionnaire.file.questions.items():
        if entry.if_absent and name not in {question.name for question in asked}:
            issue_log.warn(f"No file has {name}.", entry.if_absent)
    if questionnaire.shipped:
        return
    ignored = {config.column(name) for name, headers in config.settings.columns.items() if headers == [IGNORE]}
    absent = [q for q in questionnaire.questions.values() if q not in asked and q.column not in ignored]
    spare = [text for layout in layouts for text in _texts(layout, layout.spare_columns())]
    for question in absent:
        _refuse_wrong_header(question, spare, config)
    names = [question.name for question in absent if not question.optional]
    names += [name for name in questionnaire.columns if not any(name in each.matches.how for each in layouts)]
    if names := [name for name in names if name not in ignored]:
        issue_log.warn(
            f"No column was found for {some(names, 8)}, so the results and any score go without.",
            f"If the files have such a column, give its `header` in {questionnaire.document.name}.",
            caveat=Caveat.LEFT_OUT,
        )


def _refuse_wrong_header(question: Question, spare: list[str], config: ReaderConfig) -> None:
    """A questionnaire that rounds share may list what one round lacks. Otherwise a lost header is a mistake."""
    header = next(iter(question.headers), "")
    misspelt = get_close_matches(header.lower(), map(str.lower, spare), n=1, cutoff=_A_SLIP)
    is_its_own = config.file is not None and not config.settings.questionnaire
    if header and (misspelt or (is_its_own and question.column in config.vital and not question.optional)):
        suggestion = f"{suggest(header, spare)} " if spare else ""
        hint = f"{suggestion}If the survey did not ask it, remove it here, or add to survey.yaml: "
        raise config.questionnaire.document.error(
            ("questions", question.name, "header"),
            f"no file has a column '{header}', for {question.name}.",
            f"{hint}columns: {{{question.name}: {IGNORE}}}",
        )


def _say_what_is_doubtful(layout: Layout, config: ReaderConfig, issue_log: IssueLog) -> None:
    matches, file = layout.matches, layout.sheet.name
    if matches.rejected:
        name, column = next(iter(matches.rejected.items()))
        issue_log.warn(
            f"{some(matches.rejected)} were not read, since the columns with their numbers seem to ask something else.",
            f'If they are the same questions, name them in survey.yaml, as in columns: {{{name}: "#{column + 1}"}}.',
            file,
            caveat=Caveat.LEFT_OUT,
        )
    if loose := [name for name in matches.columns if matches.how[name] == BY_NUMBER_ALONE]:
        hint = "Check in the table of columns that they ask the same."
        issue_log.warn(
            f"{some(loose)} were found by number, and are worded differently.", hint, file, caveat=Caveat.MISREAD
        )


def _say_what_was_not_used(layout: Layout, config: ReaderConfig, issue_log: IssueLog) -> None:
    questionnaire, matches, file = config.questionnaire, layout.matches, layout.sheet.name
    spare = layout.spare_columns()
    if not questionnaire.shipped:
        _say_which_fields_are_unlisted(layout, spare, config, issue_log)
    elif not config.items and (left := [layout.header(i)[:60] for i in spare if _holds_agreement(layout, i)]):
        say = issue_log.note if set(questionnaire.statements) <= matches.columns.keys() else issue_log.warn
        hint = "To score them, list every statement under likert: items in survey.yaml."
        say(f"{plural(len(left), 'column')} of agreement matched none of our statements: {some(left, 3)}.", hint, file)
    for name, usual in DESIGN.items():
        seen = [layout.header(i) for i in spare if key(layout.headers[i][0].rpartition("/")[2]) in map(key, usual)]
        if seen and name not in matches.columns and not layout.parent:
            line = f"columns: {{{name}: {json.dumps(seen[0], ensure_ascii=False)}}}"
            hint = f"If it is the sampling {name}, add to survey.yaml: {line}"
            issue_log.warn(f"the column '{seen[0]}' was seen and not used.", hint, file, seen[0])


def _say_if_members_are_columns(layouts: Sequence[Layout], issue_log: IssueLog) -> None:
    for layout in layouts:
        if len(columns := HeaderIndex(layout.headers).numbered(["net_use"])) > 1:
            problem = f"{some(map(layout.header, columns), 3)} were not read, since each member needs a row."
            issue_log.warn(problem, "Export the repeat group in long format, as a table of its own.", layout.sheet.name)


def _say_which_fields_are_unlisted(layout: Layout, spare: list[int], config: ReaderConfig, issue_log: IssueLog) -> None:
    ours = default_questionnaire().questions
    unlisted = [ours[name] for name in FIELDS if name not in config.questionnaire.by_name]
    reader = HeaderReader([question for question in unlisted if question.is_found_loosely])
    for i in spare:
        read = [reader.read(text) for text in layout.headers[i]]
        if name := next((found for header in read if (found := header.named or header.worded)), None):
            problem = f"the column '{layout.header(i)[:80]}' was not read, since the questionnaire does not list it."
            issue_log.warn(
                problem, f"If it is our field {name}, add '{name}: {{}}' to the questions.", layout.sheet.name
            )


def _holds_agreement(layout: Layout, column: int) -> bool:
    labels = layout.sheet.labels.get(column, {})
    cells = [labels.get(row[column], row[column]) for row in layout.first_rows[:20] if row[column].strip()]
    return sum(len(cell) > 2 and key(cell) in AGREEMENT.by_word for cell in cells) > len(cells) / 2
