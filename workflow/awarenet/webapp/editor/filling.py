"""Fill the form with a row for each question, and a row for each column that no question reads."""

import json
from collections import Counter
from collections.abc import Iterator

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry, Reason
from awarenet.drafting.our_fields import design_of, likely_field
from awarenet.drafting.screening import PERSONAL, PLACES, why_left_out
from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.overlay import with_fields, with_microscopy, with_statements
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.answers.cells import given_meaning
from awarenet.reading.layout.headers import HeaderReader
from awarenet.reading.layout.matching import Matcher
from awarenet.reading.reader_config import EVERY_STATEMENT
from awarenet.reading.roles import IGNORE, KEYS_IN_PARTS
from awarenet.settings import SurveySettings
from awarenet.text import key, slug, unused_name
from awarenet.webapp.editor import answers
from awarenet.webapp.editor.form import BETWEEN_SCORES, Cell, Form, Part, Row
from awarenet.webapp.editor.roles import roles_in
from awarenet.webapp.sources import Sources, in_their_places

PARTS = {
    "cluster": "Cluster",
    "stratum": "Stratum",
    "weight": "Sampling weight",
    "household": "Household",
    "id": "Respondent's id",
    "site": "Site",
    "zone": "Zone",
    "region": "Region",
    "sex": "Sex",
    "age": "Age",
    "enumerator": "Enumerator",
}
_USUAL_SCORES = ("knowledge", "attitude", "practice")
_Ticks = dict[Column, int | None]  # for each tick column of a select-all question, the position of its answer


class Filler:
    """Matches the survey's columns to a questionnaire as the reader would, and fills the form from the matches."""

    def __init__(self, form: Form, chosen: Questionnaire, settings: SurveySettings, sources: Sources) -> None:
        self.form, self.settings = form, settings
        self.entries = {} if form.shipped else chosen.file.questions
        self.own = {name for name, entry in self.entries.items() if entry.kind}  # even if named like a built-in field
        chosen = with_fields(chosen, [name for name in FIELDS if name in settings.columns])
        self.questionnaire = with_statements(chosen, settings.likert.items)
        if settings.test == "microscopy":
            self.questionnaire = with_microscopy(self.questionnaire)
        self._our_wordings = HeaderReader([default_questionnaire().questions[name] for name in FIELDS])
        self.columns = in_their_places(sources.columns)
        places = range(max(self.columns, default=-1) + 1)
        texts = [self.columns[i].texts if i in self.columns else ("",) for i in places]
        self.matches = Matcher(self.questionnaire, chosen, form.names_shipped).match(texts, self._named())

    def fill(self) -> None:
        form, file = self.form, self.questionnaire.file
        form.headers = [column.header for column in self.columns.values()]
        form.roles = roles_in(self.questionnaire, self.own)
        form.scores = list(
            dict.fromkeys([*file.scores, *(name for name in _USUAL_SCORES if name not in file.questions)])
        )
        form.awareness = [name for name in file.awareness if name in file.scores]
        form.parts = [self._part(name) for name in PARTS if name in DESIGN or name not in self.questionnaire.by_name]
        form.rows = list(self._question_rows())
        form.rows += self._other_rows()

    def _named(self) -> dict[str, list[str]]:
        """Return the headers that `survey.yaml` names, by the reader's name for each column."""
        by_name = self.questionnaire.by_name
        items = zip(self.questionnaire.awareness, self.settings.likert.items, strict=False)
        named = {column: [header] for column, header in items}
        for name, headers in self.settings.columns.items():
            is_question = name in by_name and name not in DESIGN
            named[by_name[name].column if is_question else name] = headers
        return named

    def _columns_of(self, name: str) -> list[Column]:
        return [self.columns[i] for i in self.matches.columns.get(name, []) if i in self.columns]

    def _part(self, name: str) -> Part:
        usual = [] if self.form.shipped and name not in DESIGN else self.questionnaire.columns.get(name, [])
        written = [header for header in self.settings.columns.get(name, usual) if header != IGNORE]
        found = [column.header for column in self._columns_of(name)]
        headers = found or written
        return Part(name=name, headers=headers if name in KEYS_IN_PARTS else headers[:1])

    def _question_rows(self) -> Iterator[Row]:
        for name in self.questionnaire.file.questions:
            question = self.questionnaire.by_name.get(name)
            if question is None or self.settings.columns.get(name) == [IGNORE]:
                continue
            if self._columns_of(question.column) or name in self.entries or name in self.settings.columns:
                yield self._question_row(question)

    def _question_row(self, question: Question) -> Row:
        columns = self._columns_of(question.column)
        ticks = {self.columns[i]: answer for i, answer in self.matches.ticks.get(question.column, {}).items()}
        row = self._row_without_answers(question, columns, ticks)
        cells = [] if row.has_tick_columns else answers.pooled_cells(columns)
        if row.has_tick_columns:
            row.summary = f"From {len(ticks)} columns, one for each answer"
        elif columns:
            row.cells, row.summary = answers.commonest(cells), answers.summary_of(cells)
        if row.is_own:
            self._add_own_choices(row, question)
        if question.kind is not Kind.NUMBER:
            self._add_answers(row, question, cells, ticks)
        return row

    def _row_without_answers(self, question: Question, columns: list[Column], ticks: _Ticks) -> Row:
        is_own = question.name in self.own
        whole_columns = [] if ticks else columns  # each of these holds the whole question, and not just one answer
        return Row(
            headers=[column.header for column in whole_columns] or self._expected_headers(question),
            wording=whole_columns[0].wording if whole_columns and not is_own else question.wording,
            role=question.kind.value if is_own else question.name,
            table=columns[0].table if columns else "",
            name=question.name,
            has_tick_columns=any(answer is not None for answer in ticks.values()),
            is_lost=bool(self.columns) and not columns,
            remarks=list(self._remarks(question)),
        )

    def _expected_headers(self, question: Question) -> list[str]:
        return self._named().get(question.column) or list(question.headers) or [question.name]

    def _add_answers(self, row: Row, question: Question, cells: list[Cell], ticks: _Ticks) -> None:
        row.parts = answers.parts_of(cells)
        chosen = answers.times_chosen(question.choices, ticks, cells) if question.kind is Kind.SEVERAL else None
        if row.is_own:
            self._add_own_answers(row, question, cells if chosen is None else row.parts, chosen)
        else:
            self._add_fixed_answers(row, question, chosen)

    def _add_own_answers(self, row: Row, question: Question, cells: list[Cell], chosen: Counter[int] | None) -> None:
        row.answers = answers.own_answers(question, self.entries[question.name].answers, cells, chosen)
        if row.has_tick_columns:
            row.parts = [answer.cell.model_copy() for answer in row.answers]
        elif not row.summary:  # a tally, or a column that no file has
            for answer in row.answers:
                answer.cell.count = None
        if field := self._suggested_field(row, question):
            row.remarks.append(f"Consider reading this as “{self.form.roles[field].label}”.")

    def _add_fixed_answers(self, row: Row, question: Question, chosen: Counter[int] | None) -> None:
        if row.has_tick_columns and chosen is not None:
            row.parts = [Cell(text=label, count=chosen[i]) for i, label in enumerate(question.choices.labels)]
        cells = row.parts if chosen is not None and row.parts else row.cells
        row.reverse = question.kind is Kind.SCALE and any(map(row.is_called, self.settings.likert.reverse))
        meanings = list(self.form.roles[question.name].meanings)
        row.answers = answers.fixed_answers(question.choices, meanings, cells, row.wording, self._given(question))

    def _suggested_field(self, row: Row, question: Question) -> str | None:
        """Return a free built-in field that the user's question resembles. Only the user can confirm it."""
        taken = {name for name, each in self.questionnaire.by_name.items() if each.is_field}
        read = self._our_wordings.read(row.wording)
        entry = Entry(row.name, question.kind, row.headers[0], row.wording, self.entries[row.name].answers)
        name = read.named or read.worded or likely_field(entry, taken)
        return name if name in self.form.roles and name not in taken else None

    def _add_own_choices(self, row: Row, question: Question) -> None:
        file, entry = self.questionnaire.file, self.entries[question.name]
        row.reverse, row.is_group = entry.reverse, question.name in file.groups
        if entry.range:
            row.lowest, row.highest = f"{entry.range[0]:.15g}", f"{entry.range[1]:.15g}"
        row.score = BETWEEN_SCORES.join(name for name, score in file.scores.items() if question.name in score.questions)
        row.ask_if = json.dumps(entry.ask_if) if entry.ask_if else ""

    def _given(self, question: Question) -> dict[str, int]:
        """Return the meanings that `survey.yaml` gives to the question's cell values."""
        written = self.settings.answers
        shared = written.get(EVERY_STATEMENT, {}) if question.is_statement else {}
        meanings = shared | written.get(question.name, {})
        found = {key(cell): given_meaning(question, text) for cell, text in meanings.items()}
        return {cell: meaning for cell, meaning in found.items() if meaning is not None}

    def _remarks(self, question: Question) -> Iterator[str]:
        """Warn if `survey.yaml` has a setting for the question that the row does not show."""
        name, settings = question.name, self.settings
        names = {name, EVERY_STATEMENT} if question.is_statement else {name}
        by_file = any(names & {*own.answers, *own.columns} for own in settings.files.values())
        by_survey = not names.isdisjoint(settings.answers) or name in settings.likert.reverse
        if by_file or (by_survey and name in self.own):
            yield "A choice under “Resolved” on the survey's first screen also applies to it, and takes priority."

    def _other_rows(self) -> list[Row]:
        """Return a row for each column that no question reads, each with an unused name."""
        asked = {column for name in self.questionnaire.questions for column in self._columns_of(name)}
        names = {*self.questionnaire.file.questions, *PARTS, *FIELDS}
        rows = []
        for column in self.columns.values():
            if column not in asked:
                name = unused_name(slug(column.header, 30) or "question", names)
                names.add(name)
                rows.append(self._other_row(column, name))
        return rows

    def _other_row(self, column: Column, name: str) -> Row:
        cells = answers.pooled_cells([column])
        reason = why_left_out(column)
        return Row(
            headers=[column.header],
            wording=column.wording,
            table=column.table,
            name=name,
            cells=answers.commonest(cells),
            parts=[] if reason else answers.parts_of(cells),
            summary=answers.summary_of(cells),
            remarks=self._other_remarks(column, reason),
            is_private=reason in (PERSONAL, PLACES),
        )

    def _other_remarks(self, column: Column, reason: Reason | None) -> list[str]:
        if parts := [label.lower() for name, label in PARTS.items() if column in self._columns_of(name)]:
            return [f"Read as {' and '.join(parts)}."]
        if variable := design_of(column):
            return [f"If this is the sampling {variable}, choose it under Design."]
        if reason:
            return [f"Left out: {reason}."]
        return []
