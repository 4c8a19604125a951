"""Decide which column holds which question or field. The settings go first, then exact headers, then likeness."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES
from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS, DESIGN_HEADERS, question_names
from awarenet.reading.layout.headers import HeaderIndex, HeaderReader
from awarenet.reading.layout.recognising import BY_NAME, recognise_questions
from awarenet.reading.layout.tick_columns import Ticks, find_ticks
from awarenet.reading.roles import AMONG, HOUSEHOLD, IGNORE, KEYS_IN_PARTS
from awarenet.text import key

BY_SETTINGS, BY_QUESTIONNAIRE, BY_FORM = "survey.yaml", "questionnaire", "our form"
_OF_HOUSEHOLDS = [*ATTRIBUTES[HOUSEHOLD], "_index", "_parent_index", "PARENT_KEY", "KEY"]
Named = Mapping[str, Sequence[str]]


@dataclass
class Matches:
    """The first finding for a field stands."""

    columns: dict[str, list[int]] = field(default_factory=dict)
    how: dict[str, str] = field(default_factory=dict)
    ticks: dict[str, Ticks] = field(default_factory=dict)
    rejected: dict[str, int] = field(default_factory=dict)
    consent: int | None = None  # the column that marks an export of one of our forms

    def add(self, name: str, columns: list[int], how: str) -> None:
        if columns and name not in self.columns:
            self.columns[name], self.how[name] = columns, how

    def remove(self, name: str) -> None:
        self.columns.pop(name, None)
        self.how.pop(name, None)
        self.rejected.pop(name, None)


class Matcher:
    """`before_overlay` may have statements that `likert` has replaced, by whose names it can still call a column."""

    def __init__(
        self, questionnaire: Questionnaire, before_overlay: Questionnaire | None = None, confirmed: bool = False
    ) -> None:
        self.questionnaire, self.confirmed = questionnaire, confirmed
        every = {**(before_overlay or questionnaire).questions, **questionnaire.questions}
        self.loose = {column: question for column, question in every.items() if question.is_found_loosely}
        self.exact = {column: q for column, q in questionnaire.questions.items() if column not in self.loose}
        self.reader = HeaderReader(list(self.loose.values()))
        self.answer_words = {word for q in every.values() for word in q.choices.by_word}
        self._questions, self._form_names = every, question_names(questionnaire)

    def match(self, headers: Sequence[Sequence[str]], named: Named) -> Matches:
        """`headers` holds each column's texts from the top down, and `named` the headers given in the settings."""
        index, matches = HeaderIndex(headers), Matches()
        matches.consent = next(iter(index.find(CONSENT_HEADERS)), None)
        for name, wanted in named.items():
            matches.add(name, index.in_order(wanted) if name == HOUSEHOLD else index.find(wanted), BY_SETTINGS)
        self._match_exact(index, matches, named)
        self._match_loose(headers, matches, may_be_whole_form=not named)
        for column, question in self.loose.items():
            if question.kind is Kind.SEVERAL:
                found = [text for i in matches.columns.get(column, []) for text in headers[i] if text]
                self._match_ticks(index, matches, question, [found, *self.headers_of(question)])
        self._match_attributes_and_design(index, matches)
        for name, wanted in named.items():
            if list(wanted) == [IGNORE] and matches.how.get(name) != BY_SETTINGS:
                matches.remove(name)
        return matches

    def add_household_fields(self, headers: Sequence[Sequence[str]], matches: Matches, named: Named) -> None:
        """For a table that has turned out to be of households, or of their members."""
        index = HeaderIndex(headers)
        for column, question in self.exact.items():
            if question.only_if_named and column not in named:
                matches.add(column, _free(index, [question.name], self._taken(matches)), BY_QUESTIONNAIRE)

    def is_question(self, name: str) -> bool:
        return name in self._questions

    def names_a_question(self, cell: str) -> bool:
        header = self.reader.read(cell)
        return bool(header.worded or header.named or (header.number and key(cell).startswith("q")))

    def headers_of(self, question: Question) -> list[list[str]]:
        """What may head its column, the likeliest first. The last is for an export of the question's own form."""
        name = self._form_names[question.column]
        in_a_form = [name, question.numbered_wording, f"{question.numbered_wording} - {name}"]
        return [list(question.headers or [question.name]), [question.wording, *question.other_wordings], in_a_form]

    def _taken(self, matches: Matches) -> set[int]:
        return {i for name, columns in matches.columns.items() if name in self._questions for i in columns}

    def _match_exact(self, index: HeaderIndex, matches: Matches, named: Named) -> None:
        is_of_households = matches.consent is not None or holds_households(index, matches.columns)
        sought = {
            column: self.headers_of(question)
            for column, question in self.exact.items()
            if column not in named and (is_of_households or not question.only_if_named)
        }
        # A header that is exactly one question's must not be taken for another's, which is nearly the same.
        for column, wanted in list(sought.items()):
            if self.exact[column].counted_cells:
                matches.add(column, index.numbered(sought.pop(column)[0]), BY_QUESTIONNAIRE)
            else:
                matches.add(column, index.exactly(wanted[0]), BY_QUESTIONNAIRE)
        for column, question in self.exact.items():
            if question.kind is Kind.SEVERAL and list(named.get(column, [])) != [IGNORE]:
                self._match_ticks(index, matches, question, sought.get(column) or [list(named[column])])
        for attempt in range(3):
            for column, wanted in sought.items():
                if column not in matches.columns:
                    matches.add(column, _free(index, wanted[attempt], self._taken(matches)), BY_QUESTIONNAIRE)

    def _match_ticks(self, index: HeaderIndex, matches: Matches, question: Question, wanted: list[list[str]]) -> None:
        column = question.column
        others = self._taken(matches) - set(matches.columns.get(column, []))
        summary = matches.columns.get(column) or next(filter(None, (_free(index, each, others) for each in wanted)), [])
        stems = [*dict.fromkeys(header for each in wanted for header in each)]
        ticks = find_ticks(index.headers, question.choices, stems, summary, others)
        # A lone column such as stop_reason_other holds what was typed.
        if len(ticks) > 1 or (ticks and len(question.choices.labels) == 1):
            matches.ticks[column] = ticks
            matches.columns[column] = sorted({*summary, *ticks})
            matches.how.setdefault(column, BY_QUESTIONNAIRE)

    def _match_loose(self, headers: Sequence[Sequence[str]], matches: Matches, may_be_whole_form: bool) -> None:
        settled = {i: name for name, columns in matches.columns.items() if name in self.loose for i in columns}
        taken = {i for name, columns in matches.columns.items() if name in self.exact for i in columns}
        if not self.loose:
            return
        recognised = recognise_questions(
            headers, self.loose, self.reader, settled, taken, may_be_whole_form, self.confirmed
        )
        matches.rejected = {column: i for column, i in recognised.rejected.items() if column not in matches.columns}
        for column, (places, how) in recognised.found.items():
            matches.add(column, places, how)

    def _match_attributes_and_design(self, index: HeaderIndex, matches: Matches) -> None:
        taken = self._taken(matches)
        for name, wanted in self.questionnaire.columns.items():
            first_found = next(filter(None, (index.find([header]) for header in wanted)), [])
            parts = index.in_order(wanted) if name == HOUSEHOLD else index.find(wanted)
            matches.add(name, parts if name in KEYS_IN_PARTS else first_found, BY_QUESTIONNAIRE)
        for header in (
            header
            for column in self.questionnaire.questions.keys() & matches.columns
            for header in self._questions[column].among
        ):
            matches.add(AMONG + header, index.find([header]), BY_QUESTIONNAIRE)
        for name, options in DESIGN_HEADERS.items() if matches.consent is not None else ():
            if name == "cluster" or name in self.questionnaire.columns:
                matches.add(name, next(filter(None, (_free(index, [each], taken) for each in options)), []), BY_FORM)
        read = ((self.reader.read(text).attribute, i) for i, texts in enumerate(index.headers) for text in texts)
        for (name, _), i in sorted((attribute, i) for attribute, i in read if attribute and i not in taken):
            if name not in self.questionnaire.by_name:
                matches.add(name, [i], BY_NAME)


def holds_households(index: HeaderIndex, named: Container[str] = ()) -> bool:
    """Words such as nets and stayed are our fields only beside one another, or beside a household's key."""
    plain = [name for name, entry in FIELDS.items() if entry.plain_name and (name in named or index.find([name]))]
    return len(plain) > 1 or HOUSEHOLD in named or bool(index.find(_OF_HOUSEHOLDS))


def _free(index: HeaderIndex, wanted: Sequence[str], taken: set[int]) -> list[int]:
    return [i for i in index.exactly(wanted) if i not in taken] or index.loosely(wanted, taken)
