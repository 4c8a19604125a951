"""Give a form a row for each question, and for each column that no question reads."""

import json
from collections import Counter
from collections.abc import Iterator

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry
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


class Filler:
    def __init__(self, form: Form, chosen: Questionnaire, settings: SurveySettings, sources: Sources) -> None:
        self.form, self.settings = form, settings
        self.entries = {} if form.shipped else chosen.file.questions
        self.own = {name for name, entry in self.entries.items() if entry.kind}  # even under the name of a field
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
        by_name = self.questionnaire.by_name
        items = zip(self.questionnaire.awareness, self.settings.likert.items, strict=False)
        return {column: [header] for column, header in items} | {
            by_name[name].column if name in by_name and name not in DESIGN else name: headers
            for name, headers in self.settings.columns.items()
        }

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
        name, columns = question.name, self._columns_of(question.column)
        ticks = {self.columns[i]: answer for i, answer in self.matches.ticks.get(question.column, {}).items()}
        is_own = name in self.own
        row = Row(
            headers=[column.header for column in columns if not ticks]
            or self._named().get(question.column)
            or list(question.headers)
            or [name],
            wording=columns[0].wording if columns and not ticks and not is_own else question.wording,
            role=question.kind.value if is_own else name,
            table=columns[0].table if columns else "",
            name=name,
            has_tick_columns=any(answer is not None for answer in ticks.values()),
            is_lost=bool(self.columns) and not columns,
            remarks=list(self._remarks(question)),
        )
        cells = [] if row.has_tick_columns else answers.pooled_cells(columns)
        if row.has_tick_columns:
            row.summary = f"From {len(ticks)} columns, one for each answer"
        elif columns:
            row.cells, row.summary = answers.commonest(cells), answers.summary_of(cells)
        if row.is_own:
            self._add_own_choices(row, question)
        if question.kind is not Kind.NUMBER:
            row.parts = answers.parts_of(cells)
            chosen = answers.times_chosen(question.choices, ticks, cells) if question.kind is Kind.SEVERAL else None
            if row.is_own:
                self._add_own_answers(row, question, cells if chosen is None else row.parts, chosen)
            else:
                self._add_fixed_answers(row, question, chosen)
        return row

    def _add_own_answers(self, row: Row, question: Question, cells: list[Cell], chosen: Counter[int] | None) -> None:
        row.answers = answers.own_answers(question, self.entries[question.name].answers, cells, chosen)
        if row.has_tick_columns:
            row.parts = [answer.cell.model_copy() for answer in row.answers]
        elif not row.summary:  # a tally, or a lost column
            for answer in row.answers:
                answer.cell.count = None
        row.remarks += self._may_be(row, question)

    def _add_fixed_answers(self, row: Row, question: Question, chosen: Counter[int] | None) -> None:
        if row.has_tick_columns and chosen is not None:
            row.parts = [Cell(text=label, count=chosen[i]) for i, label in enumerate(question.choices.labels)]
        cells = row.cells if chosen is None else row.parts or row.cells
        row.reverse = question.kind is Kind.SCALE and any(map(row.is_called, self.settings.likert.reverse))
        meanings = list(self.form.roles[question.name].meanings)
        row.answers = answers.fixed_answers(question.choices, meanings, cells, row.wording, self._given(question))

    def _may_be(self, row: Row, question: Question) -> list[str]:
        """Only a person can say that a question of theirs is one of our fields."""
        taken = {name for name, each in self.questionnaire.by_name.items() if each.is_field}
        read = self._our_wordings.read(row.wording)
        entry = Entry(row.name, question.kind, row.headers[0], row.wording, self.entries[row.name].answers)
        name = read.named or read.worded or likely_field(entry, taken)
        return (
            [f"Perhaps to be read as “{self.form.roles[name].label}”."]
            if name and name not in taken and name in self.form.roles
            else []
        )

    def _add_own_choices(self, row: Row, question: Question) -> None:
        file, entry = self.questionnaire.file, self.entries[question.name]
        row.reverse, row.is_group = entry.reverse, question.name in file.groups
        row.lowest, row.highest = (f"{end:.15g}" for end in entry.range) if entry.range else ("", "")
        row.score = BETWEEN_SCORES.join(name for name, score in file.scores.items() if question.name in score.questions)
        row.ask_if = json.dumps(entry.ask_if) if entry.ask_if else ""

    def _given(self, question: Question) -> dict[str, int]:
        written = self.settings.answers
        meanings = (written.get(EVERY_STATEMENT, {}) if question.is_statement else {}) | written.get(question.name, {})
        found = {key(cell): given_meaning(question, text) for cell, text in meanings.items()}
        return {cell: meaning for cell, meaning in found.items() if meaning is not None}

    def _remarks(self, question: Question) -> Iterator[str]:
        name, settings = question.name, self.settings
        names = {name, EVERY_STATEMENT} if question.is_statement else {name}
        by_file = any(names & {*own.answers, *own.columns} for own in settings.files.values())
        is_overlaid = name in self.own and (names & settings.answers.keys() or name in settings.likert.reverse)
        if by_file or is_overlaid:
            yield "A choice under “Settled” on the survey's first screen also applies to it, and wins."

    def _other_rows(self) -> list[Row]:
        asked = {column for name in self.questionnaire.questions for column in self._columns_of(name)}
        names, rows = {*self.questionnaire.file.questions, *PARTS, *FIELDS}, []
        for column in (column for column in self.columns.values() if column not in asked):
            cells, reason = answers.pooled_cells([column]), why_left_out(column)
            parts = [label.lower() for name, label in PARTS.items() if column in self._columns_of(name)]
            names.add(name := unused_name(slug(column.header, 30) or "question", names))
            row = Row(headers=[column.header], wording=column.wording, name=name, cells=answers.commonest(cells))
            row.table = column.table
            row.summary, row.is_private = answers.summary_of(cells), reason in (PERSONAL, PLACES)
            row.parts = [] if reason else answers.parts_of(cells)
            if parts:
                row.remarks = [f"Read as {' and '.join(parts)}."]
            elif part := design_of(column):
                row.remarks = [f"If this is the sampling {part}, choose it under Design."]
            elif reason:
                row.remarks = [f"Among {reason}."]
            rows.append(row)
        return rows
