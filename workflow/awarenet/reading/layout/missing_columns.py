"""Report the columns that the settings or the questionnaire expect, and that a table does not have."""

from collections.abc import Collection, Sequence
from difflib import get_close_matches

from awarenet.caveats import Caveat
from awarenet.errors import InputError, some, suggest
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.decisions import Decision, UndecidedError, columns_for, leaving_out
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.layout.usual_design import offer_of_substitute
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import AREA, IGNORE
from awarenet.settings import Holds
from awarenet.text import tidy

_MISSPELT_SIMILARITY = 0.85  # If two headers are this similar, one is probably a misspelling of the other.


def check_required_columns(layouts: Sequence[Layout], config: ReaderConfig) -> None:
    """A column that the settings name must be in some table, and a design variable must be in every table."""
    found_by_settings = {name for layout in layouts for name, how in layout.matches.how.items() if how == BY_SETTINGS}
    design = sorted(DESIGN.keys() & _matched_names(layouts))
    for layout in layouts:
        # Members can use their household's columns, and the reverse. But the design must be in the households' table.
        in_linked_tables = _matched_names(_linked_tables(layout, layouts))
        available = in_linked_tables | layout.matches.how.keys()
        if layout.holds is Holds.NETS:
            continue  # Nets take their design and their place from their households.
        _check_named_columns(layout, found_by_settings, available, config)
        for name in design:
            if name not in (available if layout.parent else layout.matches.how):
                raise _missing_design_error(name, layout, members_have_it=name in in_linked_tables)
        _check_design_of_questionnaire(layout, available, config)


def check_missing_questions(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Report the questions that only some tables have, and then those that no table has."""
    questionnaire, matched = config.questionnaire, _matched_names(layouts)
    people = [layout for layout in layouts if layout.holds is not Holds.NETS]
    for layout in people:
        _warn_of_questions_in_other_files(layout, people, config, issue_log)
    asked = {question.name for question in questionnaire.questions.values() if question.column in matched}
    for name, entry in questionnaire.file.questions.items():
        if entry.if_absent and name not in asked:
            issue_log.warn(f"No file has {name}.", entry.if_absent)
    if not questionnaire.shipped:
        _check_own_questionnaire(layouts, config, issue_log)


def _matched_names(layouts: Sequence[Layout]) -> set[str]:
    return {name for layout in layouts for name in layout.matches.columns}


def _linked_tables(layout: Layout, layouts: Sequence[Layout]) -> list[Layout]:
    """Find the lists of members that belong to this table, or the table of households that it belongs to."""
    people = [other for other in layouts if other.holds is not Holds.NETS]
    return [other for other in people if other.parent_sheet is layout.sheet or layout.parent_sheet is other.sheet]


def _texts(layout: Layout, columns: Sequence[int] | None = None) -> list[str]:
    headers = layout.headers if columns is None else [layout.headers[i] for i in columns]
    return [tidy(text) for texts in headers for text in texts if text.strip()]


def _check_named_columns(
    layout: Layout, found_anywhere: Collection[str], available: Collection[str], config: ReaderConfig
) -> None:
    """A column under `columns` may be in any table. One under `keep` or `split` must be available to every table."""
    for name, headers in config.named_for(layout.sheet).items():
        if name not in found_anywhere and name not in config.selectors and headers != [IGNORE]:
            cause = f"there is no column '{headers[0]}', which survey.yaml names for {name}."
            raise InputError(layout.sheet.name, cause, suggest(headers[0], _texts(layout)))
    for role, header in config.selectors.items():
        if role not in available:
            if role.startswith(AREA) and not (config.settings.split or config.settings.areas.by):
                cause = "there is no column 'region', and survey.yaml names no other column of areas."
                raise InputError(layout.sheet.name, cause, "Add its header as 'by', as in areas: {by: district}.")
            cause = f"there is no column '{header}', which survey.yaml names."
            raise InputError(layout.sheet.name, cause, suggest(header, _texts(layout)))


def _missing_design_error(name: str, layout: Layout, members_have_it: bool) -> InputError:
    sheet = layout.sheet.name
    if members_have_it:
        cause = f"there is no {name} column, and members take theirs from their household."
        return InputError(sheet, cause, "Give this table the column that its members' table has.")
    with_header = [i for i in range(len(layout.headers)) if layout.header(i)]
    options = (*columns_for(name, layout, with_header), leaving_out(sheet))
    decision = Decision(f"Which column of {sheet} is the {name}?", options)
    hint = "Every file needs it. If its header differs here, list both headers under 'columns'."
    return UndecidedError(sheet, f"there is no {name} column, though another file has one.", hint, [decision])


def _check_design_of_questionnaire(layout: Layout, available: Collection[str], config: ReaderConfig) -> None:
    """A design variable that the questionnaire lists must be available, unless the settings name its column."""
    named = config.named_for(layout.sheet)
    for name, headers in config.questionnaire.columns.items():
        if name in DESIGN and name not in available and name not in named:
            cause, hint = f"{layout.sheet.name} has no column '{headers[0]}'.", suggest(headers[0], _texts(layout))
            hint = offer_of_substitute(layout, name, headers[0]) or hint
            raise config.questionnaire.document.error(("questions", name, "header"), cause, hint)


def _warn_of_questions_in_other_files(
    layout: Layout, layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog
) -> None:
    """A list of members is compared only with other such lists, and any other table only with the rest."""
    in_same_kind = _matched_names([other for other in layouts if bool(other.parent) == bool(layout.parent)])
    only_elsewhere = in_same_kind - layout.matches.columns.keys()
    if lacking := [question.name for column, question in config.questions.items() if column in only_elsewhere]:
        problem = f"no column was found for {some(lacking, 6)}, which another file has."
        hint = "If it is there under another header, list both headers under 'columns' in survey.yaml."
        issue_log.warn(problem, hint, layout.sheet.name, caveat=Caveat.LEFT_OUT)


def _check_own_questionnaire(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Report the entries of a user's own questionnaire that have no column in any table."""
    questionnaire, matched = config.questionnaire, _matched_names(layouts)
    ignored = {config.column(name) for name, headers in config.settings.columns.items() if headers == [IGNORE]}
    accounted_for = matched | ignored
    absent = [question for column, question in config.questions.items() if column not in accounted_for]
    _check_headers_of_absent(absent, layouts, config)
    names = [question.name for question in absent if not question.optional]
    names += [name for name in questionnaire.columns if name not in matched]
    if names := [name for name in names if name not in ignored]:
        issue_log.warn(
            f"No column was found for {some(names, 8)}, so the results and any score leave them out.",
            f"If the files have such a column, give its `header` in {questionnaire.document.name}.",
            caveat=Caveat.LEFT_OUT,
        )


def _check_headers_of_absent(absent: Sequence[Question], layouts: Sequence[Layout], config: ReaderConfig) -> None:
    spare = [text for layout in layouts for text in _texts(layout, layout.spare_columns())]
    for question in absent:
        if _has_wrong_header(question, spare, config):
            suggestion = f"{suggest(question.headers[0], spare)} " if spare else ""
            hint = f"{suggestion}If the survey did not ask it, remove it here, or add to survey.yaml: "
            raise config.questionnaire.document.error(
                ("questions", question.name, "header"),
                f"no file has a column '{question.headers[0]}', for {question.name}.",
                f"{hint}columns: {{{question.name}: {IGNORE}}}",
            )


def _has_wrong_header(question: Question, spare: Sequence[str], config: ReaderConfig) -> bool:
    """Whether a header that matched no column is a mistake, and not just a question that this survey did not ask.

    It is a mistake if an unused column has nearly the same header. It is also one if the question is essential and the
    questionnaire is in the survey's own folder. A questionnaire that rounds share may list what one round lacks.
    """
    if not question.headers or not question.headers[0]:
        return False
    if get_close_matches(question.headers[0].lower(), map(str.lower, spare), n=1, cutoff=_MISSPELT_SIMILARITY):
        return True
    is_in_own_folder = config.file is not None and not config.settings.questionnaire
    return is_in_own_folder and question.column in config.vital and not question.optional
