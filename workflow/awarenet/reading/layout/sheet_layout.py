"""Find the table in one sheet: its header rows, its tool, and the column of each field."""

from collections.abc import Callable
from dataclasses import dataclass

from awarenet.errors import InputError
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import ATTRIBUTES, PLACES, ROUNDS, SURVEY_NAMES, TICKS, is_about_last_night
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.layout.header_rows import (
    HeaderRows,
    column_texts,
    filled,
    header_rows,
    likeliest_header_row,
    tool_around,
)
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import BY_QUESTIONNAIRE, BY_SETTINGS, Matcher, Matches, Named
from awarenet.reading.layout.recognising import BY_NAME
from awarenet.reading.layout.stacked_headers import find_stack
from awarenet.reading.layout.tools import Tool
from awarenet.reading.roles import EVENT, KEYS, LINK, PLACE, SURVEY_NAME, TOOL
from awarenet.results.import_summary import TableRole
from awarenet.settings import Holds
from awarenet.text import header_key, key, tidy

NOT_RECOGNISED = "no question was recognised"
_SURELY_THE_HEADER = 5
_MOST_TITLE_ROWS = 5
_TICK_WORDS = TICKS.keys() | YES_NO.by_word.keys()


@dataclass(frozen=True, eq=False)
class Layout:
    sheet: Sheet
    rows: HeaderRows
    matches: Matches
    tool: Tool
    is_about_last_night: bool = False  # This describes the sheet's question on net use.
    # `decide_tables` fills in the remaining attributes.
    holds: Holds = Holds.RESPONDENTS
    evidence: str = ""  # This says why it is taken to hold that.
    parent: "Layout | None" = None  # For a list of members or nets, this is the layout of their households' table.
    parent_key: str = LINK  # This is the role of the parent's column that holds the list's key.
    joined_tables: tuple[TableRole, ...] = ()
    is_derived: bool = False  # Its rows were made from the rows of another layout of the same sheet.

    @property
    def parent_sheet(self) -> Sheet | None:
        return self.parent.sheet if self.parent else None

    @property
    def headers(self) -> list[list[str]]:
        return self.rows.texts

    @property
    def first_rows(self) -> list[list[str]]:
        return self.sheet.top[self.rows.first_data :]

    def header(self, column: int) -> str:
        return " · ".join(dict.fromkeys(tidy(text) for text in self.headers[column] if text.strip()))

    def short_header(self, column: int) -> str:
        """The header by which the settings can name a column. It lacks the variable label."""
        return self.header(column).partition(" · ")[0]

    def spare_columns(self) -> list[int]:
        used = {i for columns in self.matches.columns.values() for i in columns}
        return [i for i in range(len(self.headers)) if i not in used and self.header(i)]


def find_layout(sheet: Sheet, matcher: Matcher, named: Named) -> Layout | str:
    """Return the sheet's layout, or else the reason why it holds no answers."""
    if not any(map(filled, sheet.top)):
        return "empty"
    best = _best_row(sheet, matcher, named)
    tool = tool_around(sheet, best or 0)
    if tool.not_answers or best is None:
        return tool.not_answers or NOT_RECOGNISED
    rows = header_rows(sheet, best, tool, matcher, _select_all_header_test(matcher))
    layout = with_columns_matched(sheet, rows, tool, matcher, named)
    asked = [i for name, columns in layout.matches.columns.items() if matcher.is_question(name) for i in columns]
    if not asked:
        return NOT_RECOGNISED
    if _lists_questions(layout, set(asked), matcher):
        return "a list of questions, not of respondents"
    _check_no_unheaded_choices(layout, asked)
    return layout


def layout_without_questions(sheet: Sheet, matcher: Matcher, named: Named) -> Layout:
    """Lay out a sheet in which no question was found. It may still list households, with their places and design."""
    first = likeliest_header_row(sheet)
    tool = tool_around(sheet, first)
    rows = header_rows(sheet, first, tool, matcher, lambda _: False)
    return with_columns_matched(sheet, rows, tool, matcher, named)


def with_columns_matched(sheet: Sheet, rows: HeaderRows, tool: Tool, matcher: Matcher, named: Named) -> Layout:
    matches = matcher.match(rows.texts, named)
    _remove_bookkeeping(matches, rows, tool, matcher)
    return _with_other_roles(Layout(sheet, rows, matches, tool, _is_about_last_night(rows, matches, matcher)), matcher)


def _remove_bookkeeping(matches: Matches, rows: HeaderRows, tool: Tool, matcher: Matcher) -> None:
    """A column such as "Points - Do you own a net?" repeats a question's header, and holds no answer to it."""
    for name, columns in matches.columns.items():
        if matcher.is_question(name) and len(columns) > 1:
            own = [i for i in columns if not tool.is_bookkeeping(rows.texts[i][0])] or columns
            matches.columns[name] = own
            if name in matches.ticks:
                matches.ticks[name] = {i: choice for i, choice in matches.ticks[name].items() if i in own}


def _select_all_header_test(matcher: Matcher) -> Callable[[str], bool]:
    """Make a test for the headers of select-all questions, which may be merged over a column for each choice."""
    select_all = [question for question in matcher.exact.values() if question.kind is Kind.SEVERAL]
    keys = {header_key(header) for question in select_all for group in matcher.headers_of(question) for header in group}
    return lambda text: header_key(text) in keys


def _with_other_roles(layout: Layout, matcher: Matcher) -> Layout:
    for role, column in tool_columns(layout.rows, layout.tool).items():
        if role not in matcher.questionnaire.by_name:
            layout.matches.add(role, [column], layout.tool.name)
    index = HeaderIndex(layout.headers)
    for role, usual in ((EVENT, ROUNDS), (PLACE, PLACES)):
        layout.matches.add(role, index.first_found(usual)[:1], BY_NAME)
    for header in SURVEY_NAMES:
        layout.matches.add(SURVEY_NAME + header, index.find([header])[:1], BY_NAME)
    return layout


def _is_about_last_night(rows: HeaderRows, matches: Matches, matcher: Matcher) -> bool:
    """Whether the header or the wording of net_use is about last night, so that its default skip logic is lifted."""
    questionnaire = matcher.questionnaire
    if "net_use" not in matches.columns:
        return False
    # Skip logic that the questionnaire itself states applies whatever the wording is.
    if {"skip_if", "ask_if"} & questionnaire.file.questions["net_use"].model_fields_set:
        return False
    headers = [text for i in matches.columns["net_use"] for text in rows.texts[i]]
    return any(map(is_about_last_night, [*headers, questionnaire.questions["net_use"].wording]))


def tool_columns(rows: HeaderRows, tool: Tool) -> dict[str, int]:
    """Find the columns that the tool itself fills in, by their roles."""
    patterns = {name if name in ATTRIBUTES else TOOL + name: pattern for name, pattern in tool.fields.items()}
    patterns |= dict(zip(KEYS, tool.keys, strict=False))
    return {role: i for role, pattern in patterns.items() if (i := rows.column_of(pattern)) is not None}


def _best_row(sheet: Sheet, matcher: Matcher, named: Named) -> int | None:
    """Find the row that names the most questions. In a file with labels, only the first row can be the header."""
    candidates = sheet.top[:1] if sheet.wordings or sheet.labels else sheet.top
    best, best_score = None, 0.0
    for position, row in enumerate(candidates):
        if not any(row):
            continue
        score = _header_score(matcher.match(column_texts(sheet, [row]), named), matcher, count_ticks=best is None)
        if score > best_score:
            best, best_score = position, score
        if best is not None and best_score >= _SURELY_THE_HEADER:
            # A row with a single filled cell may be a title, so the search goes on for a few more rows.
            look_ahead = _MOST_TITLE_ROWS if filled(sheet.top[best]) == 1 else 0
            if position > best + look_ahead:
                break
    if best is None and (stack := find_stack(sheet)):
        return stack.rows[-1]  # The questionnaire may name each item together with its section.
    return best


def _header_score(found: Matches, matcher: Matcher, count_ticks: bool) -> float:
    """Score a row as the header. A question counts for more if the settings or the questionnaire state its header.

    The choices of a select-all question can be headers or answers. Pass `count_ticks` only until a row has scored.
    """
    asked = [name for name in found.columns if matcher.is_question(name) and (count_ticks or name not in found.ticks)]
    if not asked:
        return 0
    score = sum(_SURELY_THE_HEADER if found.how[name] in (BY_SETTINGS, BY_QUESTIONNAIRE) else 1 for name in asked)
    # Other fields break a tie with a title that happens to have the wording of one question.
    return score + 0.01 * len(found.columns)


def _lists_questions(layout: Layout, columns: set[int], matcher: Matcher) -> bool:
    """Whether the sheet is a codebook, which has the names of questions where a data table would have answers."""
    rows = layout.first_rows

    def names_a_question(cell: str) -> bool:
        return key(cell) not in matcher.answer_words and matcher.names_a_question(cell)

    if len(columns) > 3 or not rows:
        return False
    return any(sum(names_a_question(row[i]) for row in rows) >= min(2, len(rows)) for i in columns)


def _check_no_unheaded_choices(layout: Layout, asked: list[int]) -> None:
    """If a merged header covers one column for each choice, only the first choice would be read."""
    unheaded = [i + 1 for i in asked if i + 1 < len(layout.headers) and not layout.header(i + 1)]

    def could_be_a_choice(i: int) -> bool:
        """A column of words that is filled only beside an answer is a remark on it, such as its grade."""
        rows = [row for row in layout.first_rows if row[i].strip()]
        is_a_remark = all(row[i - 1].strip() for row in rows) and not all(key(row[i]) in _TICK_WORDS for row in rows)
        return bool(rows) and not is_a_remark

    spread = [i - 1 for i in unheaded if could_be_a_choice(i)]
    if len(spread) > 1:
        cause = f"the answers to '{layout.header(spread[0])}' seem to be spread over columns without headers."
        raise InputError(layout.sheet.name, cause, "Give each question one column that holds the answer itself.")
