"""Find the table in one sheet: its header rows, its tool, and the column of each field."""

from dataclasses import dataclass

from awarenet.errors import InputError
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import ATTRIBUTES, PLACES, ROUNDS, is_about_last_night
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
from awarenet.reading.layout.tools import Tool
from awarenet.reading.roles import EVENT, KEYS, PLACE, TOOL
from awarenet.text import key, tidy

NOT_RECOGNISED = "no question was recognised"
_SURELY_THE_HEADER = 5
_MOST_TITLE_ROWS = 5


@dataclass(frozen=True, eq=False)
class Layout:
    sheet: Sheet
    rows: HeaderRows
    matches: Matches
    tool: Tool
    is_about_last_night: bool = False  # its question on net use
    parent: "Layout | None" = None  # of a list of members, that of their households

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

    def spare_columns(self) -> list[int]:
        used = {i for columns in self.matches.columns.values() for i in columns}
        return [i for i in range(len(self.headers)) if i not in used and self.header(i)]


def find_layout(sheet: Sheet, matcher: Matcher, named: Named) -> Layout | str:
    """The layout, or else why this sheet holds no answers."""
    if not any(map(filled, sheet.top)):
        return "empty"
    best = _best_row(sheet, matcher, named)
    tool = tool_around(sheet, best or 0)
    if tool.not_answers or best is None:
        return tool.not_answers or NOT_RECOGNISED
    select_all = [q for q in matcher.exact.values() if q.kind is Kind.SEVERAL]
    spanning = {key(header) for q in select_all for each in matcher.headers_of(q) for header in each}
    rows = header_rows(sheet, best, tool, matcher, lambda text: key(text) in spanning)
    matches = matcher.match(rows.texts, named)
    layout = Layout(sheet, rows, matches, tool, _is_about_last_night(rows, matches, matcher))
    asked = [i for name, columns in layout.matches.columns.items() if matcher.is_question(name) for i in columns]
    if not asked:
        return NOT_RECOGNISED
    if _lists_questions(layout, set(asked), matcher):
        return "a list of questions, not of respondents"
    _check_no_unheaded_choices(layout, asked)
    return _with_other_roles(layout, matcher)


def layout_without_questions(sheet: Sheet, matcher: Matcher, named: Named) -> Layout:
    """A table of households may hold only their places and their design."""
    first = likeliest_header_row(sheet)
    tool = tool_around(sheet, first)
    rows = header_rows(sheet, first, tool, matcher, lambda _: False)
    return _with_other_roles(Layout(sheet, rows, matcher.match(rows.texts, named), tool), matcher)


def _with_other_roles(layout: Layout, matcher: Matcher) -> Layout:
    for role, column in tool_columns(layout.rows, layout.tool).items():
        if role not in matcher.questionnaire.by_name:
            layout.matches.add(role, [column], layout.tool.name)
    index = HeaderIndex(layout.headers)
    for role, usual in ((EVENT, ROUNDS), (PLACE, PLACES)):
        layout.matches.add(role, next(filter(None, (index.find([header]) for header in usual)), [])[:1], BY_NAME)
    return layout


def _is_about_last_night(rows: HeaderRows, matches: Matches, matcher: Matcher) -> bool:
    """By its header or its wording. Skip rules that the questionnaire itself states hold whatever the wording."""
    questionnaire = matcher.questionnaire
    if (
        "net_use" not in matches.columns
        or {"skip_if", "ask_if"} & questionnaire.file.questions["net_use"].model_fields_set
    ):
        return False
    headers = [text for i in matches.columns["net_use"] for text in rows.texts[i]]
    return any(map(is_about_last_night, [*headers, questionnaire.questions["net_use"].wording]))


def tool_columns(rows: HeaderRows, tool: Tool) -> dict[str, int]:
    """The columns that the tool itself fills in, by their roles."""
    patterns = {name if name in ATTRIBUTES else TOOL + name: pattern for name, pattern in tool.fields.items()}
    patterns |= dict(zip(KEYS, tool.keys, strict=False))
    return {role: i for role, pattern in patterns.items() if (i := rows.column_of(pattern)) is not None}


def _best_row(sheet: Sheet, matcher: Matcher, named: Named) -> int | None:
    """The row that names the most questions. Files with labels always start with their names."""
    best, most = None, 0.0
    for position, row in enumerate(sheet.top[:1] if sheet.wordings or sheet.labels else sheet.top):
        if not any(row):
            continue
        found = matcher.match(column_texts(sheet, [row]), named)
        asked = [name for name in found.columns if matcher.is_question(name)]
        # Cells that are the answers to a select-all question head its columns only in the first such row.
        asked = [name for name in asked if best is None or name not in found.ticks]
        stated = sum(found.how[name] in (BY_SETTINGS, BY_QUESTIONNAIRE) for name in asked)
        score: float = len(asked) + (_SURELY_THE_HEADER - 1) * stated
        # Other fields break a tie with a title that happens to word one question.
        score += 0.01 * len(found.columns) if score else 0
        if score > most:
            best, most = position, score
        may_be_title = best is not None and filled(sheet.top[best]) == 1
        if best is not None and most >= _SURELY_THE_HEADER and position > best + _MOST_TITLE_ROWS * may_be_title:
            break
    return best


def _lists_questions(layout: Layout, columns: set[int], matcher: Matcher) -> bool:
    """A codebook names questions down a column, where a table has answers."""
    rows = layout.first_rows

    def names_a_question(cell: str) -> bool:
        return key(cell) not in matcher.answer_words and matcher.names_a_question(cell)

    return len(columns) <= 3 and any(
        sum(names_a_question(row[i]) for row in rows) >= min(2, len(rows)) > 0 for i in columns
    )


def _check_no_unheaded_choices(layout: Layout, asked: list[int]) -> None:
    """One column for each choice, under a merged header, would otherwise be read as its first choice alone."""
    unheaded = [i + 1 for i in asked if i + 1 < len(layout.headers) and not layout.header(i + 1)]
    spread = [i - 1 for i in unheaded if any(row[i].strip() for row in layout.first_rows)]
    if len(spread) > 1:
        cause = f"the answers to '{layout.header(spread[0])}' seem to be spread over columns without headers."
        raise InputError(layout.sheet.name, cause, "Give each question one column that holds the answer itself.")
