"""From a survey's sheets to the layouts that are read, each with its role and only the questions of that role."""

from collections.abc import Sequence

from awarenet.errors import some
from awarenet.questionnaire.vocabulary import OF_A_NET
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.layout.sheet_layout import Layout, layout_without_questions
from awarenet.reading.layout.survey_layouts import fill_roles, find_layouts, unrecognised
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import KEYS, LINK
from awarenet.reading.structure.deciding import decide_tables
from awarenet.reading.structure.nets import nets_in_columns
from awarenet.settings import Holds


def layouts_to_read(sheets: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> list[Layout]:
    """The tables of respondents or households come first, then any of members, and then any of nets."""
    by_sheet = {layout.sheet: layout for layout in find_layouts(sheets, config, issue_log)}
    # A table without a question may still hold the households, or the background of the same people.
    for sheet in unrecognised(sheets, issue_log):
        by_sheet[sheet] = layout_without_questions(sheet, config.matcher, config.named_for(sheet))
    candidates = [by_sheet[sheet] for sheet in sheets if sheet in by_sheet]
    _prefer_named_columns(candidates, config, issue_log)
    layouts = decide_tables(candidates, config, issue_log)
    for layout in layouts:
        fill_roles(layout, config)
    if not any(layout.holds is Holds.NETS for layout in layouts):
        layouts += [nets for layout in layouts if not layout.parent and (nets := nets_in_columns(layout, config))]
    _keep_questions_to_their_level(layouts, config, issue_log)
    return layouts


def _prefer_named_columns(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Once a table has the header that the user named, no other table's column is guessed to be that question."""
    for column, question in config.questions.items():
        having = [layout for layout in layouts if column in layout.matches.columns]
        if len(having) < 2 or not question.headers or config.questionnaire.shipped:
            continue
        named = [layout for layout in having if _has_named_header(layout, column, question.headers)]
        for layout in (layout for layout in having if named and layout not in named):
            if not _are_of_one_form(layout, named[0]):
                problem = (
                    f"the column '{layout.header(layout.matches.columns[column][0])}' was not read as {question.name}."
                )
                issue_log.note(problem, f"The questionnaire names '{question.headers[0]}' for it.", layout.sheet.name)
                layout.matches.remove(column)


def _has_named_header(layout: Layout, column: str, headers: Sequence[str]) -> bool:
    return layout.matches.how[column] == BY_SETTINGS or bool(HeaderIndex(layout.headers).find(headers))


def _are_of_one_form(layout: Layout, other: Layout) -> bool:
    """Another team's file may have the question under its name or wording, and then has the other columns too."""
    own, theirs = (set(each.matches.columns) for each in (layout, other))
    return own == theirs or len(own & theirs) > 0.75 * len(own | theirs)


def _keep_questions_to_their_level(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    """A net has no sex, age or net use of its own, and a person or a household does not answer for one net."""
    net_fields = {name for name in OF_A_NET if name in config.questions and config.questions[name].is_field}
    lists_of_nets = [layout for layout in layouts if layout.holds is Holds.NETS]
    people = [layout for layout in layouts if layout.holds is not Holds.NETS]
    in_lists = {name for layout in lists_of_nets for name in layout.matches.columns if name in OF_A_NET}
    for layout in people:
        # A DHS member recode repeats, for each person, what the household recode says of that person's net.
        is_expected = config.file is not None and config.questionnaire.shipped
        hint = "It is read only in a list of nets. If this table is one, give it holds: nets in survey.yaml."
        _remove(layout, net_fields | in_lists, None if is_expected else hint, config, issue_log)
    of_people = {name for layout in people for name in layout.matches.columns}
    of_people |= {column for column, question in config.questions.items() if question.is_field} - OF_A_NET
    for layout in lists_of_nets:
        for role in layout.matches.columns.keys() - {*config.questions, LINK, *KEYS, "id"}:
            layout.matches.remove(role)
        hint = "It was taken for a question about people or households. If it is about nets, give it another name, "
        hint += "such as net_slept_under."
        _remove(layout, of_people & config.questions.keys(), hint, config, issue_log)


def _remove(layout: Layout, names: set[str], hint: str | None, config: ReaderConfig, issue_log: IssueLog) -> None:
    found = sorted(names & layout.matches.columns.keys())
    if found and hint:
        headers = some((f"'{layout.header(layout.matches.columns[name][0])[:60]}'" for name in found), 6)
        is_field = any(config.questions[name].is_field for name in found)
        say = issue_log.warn if is_field else issue_log.note
        say(f"{headers} was not read in this table.", hint, layout.sheet.name)
    for name in found:
        layout.matches.remove(name)
