"""Decide which column holds which question or field: first by the settings, then by exact and by similar headers."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field

from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.questions import Kind, Question, Questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES
from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS, DESIGN_HEADERS, question_names
from awarenet.reading.layout.headers import HeaderIndex, HeaderReader
from awarenet.reading.layout.recognising import BY_NAME, recognise_questions
from awarenet.reading.layout.tick_columns import Ticks, find_ticks, is_a_lettered_box
from awarenet.reading.roles import AMONG, HOUSEHOLD, IGNORE, KEYS_IN_PARTS
from awarenet.text import key

BY_SETTINGS, BY_QUESTIONNAIRE, BY_FORM = "survey.yaml", "questionnaire", "our form"
_OF_HOUSEHOLDS = [*ATTRIBUTES[HOUSEHOLD], "_index", "_parent_index", "PARENT_KEY", "KEY"]
Named = Mapping[str, Sequence[str]]


@dataclass
class Matches:
    """The columns that were found for each question, attribute or role. A later match does not replace the first."""

    columns: dict[str, list[int]] = field(default_factory=dict)
    how: dict[str, str] = field(default_factory=dict)
    ticks: dict[str, Ticks] = field(default_factory=dict)
    rejected: dict[str, int] = field(default_factory=dict)  # Each has a question's number, but seems to be another.
    consent: int | None = None  # This column marks an export of a form that awarenet wrote.

    def add(self, name: str, columns: list[int], how: str) -> None:
        if columns and name not in self.columns:
            self.columns[name], self.how[name] = columns, how

    def remove(self, name: str) -> None:
        self.columns.pop(name, None)
        self.how.pop(name, None)
        self.rejected.pop(name, None)


class Matcher:
    """Matches the headers of any sheet to one questionnaire.

    `before_overlay` is the questionnaire before the setting `likert` replaced its statements. Those statements are
    still matched, because `likert: items` may refer to a column by one of their names.
    """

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
        if self.loose:
            self._match_loose(headers, matches, may_be_whole_form=not named)
            self._match_loose_ticks(index, matches)
        taken = self._taken(matches)
        self._match_listed_attributes(index, matches)
        self._match_among(index, matches)
        if matches.consent is not None:
            self._match_design_of_our_form(index, matches, taken)
        self._match_usual_attributes(headers, matches, taken)
        for name, wanted in named.items():
            if list(wanted) == [IGNORE] and matches.how.get(name) != BY_SETTINGS:
                matches.remove(name)
        return matches

    def add_household_fields(self, headers: Sequence[Sequence[str]], matches: Matches, named: Named) -> None:
        """Match the fields with everyday names, such as nets, once a table is known to hold households or members."""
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
        """List a question's possible headers in three groups, with the most likely first.

        The groups are its stated headers, its wordings, and its headers in an export of a form that awarenet wrote.
        """
        name = self._form_names[question.column]
        in_a_form = [name, question.numbered_wording, f"{question.numbered_wording} - {name}"]
        return [list(question.headers or [question.name]), [question.wording, *question.other_wordings], in_a_form]

    def _taken(self, matches: Matches) -> set[int]:
        return {i for name, columns in matches.columns.items() if name in self._questions for i in columns}

    def _match_exact(self, index: HeaderIndex, matches: Matches, named: Named) -> None:
        sought = self._sought_headers(index, matches, named)
        # Exact matches come first, so that no question takes another's column because their headers are similar.
        for column, wanted in list(sought.items()):
            if self.exact[column].counted_cells:
                matches.add(column, index.numbered(wanted[0]), BY_QUESTIONNAIRE)
                del sought[column]
            else:
                matches.add(column, index.exactly(wanted[0]), BY_QUESTIONNAIRE)
        for column, question in self.exact.items():
            if question.kind is Kind.SEVERAL and list(named.get(column, [])) != [IGNORE]:
                self._match_ticks(index, matches, question, sought.get(column) or [list(named[column])])
        for group in range(3):
            for column, wanted in sought.items():
                if column not in matches.columns:
                    matches.add(column, _free(index, wanted[group], self._taken(matches)), BY_QUESTIONNAIRE)

    def _sought_headers(self, index: HeaderIndex, matches: Matches, named: Named) -> dict[str, list[list[str]]]:
        """List the possible headers of each exactly matched question whose column the settings do not name."""
        is_of_households = matches.consent is not None or holds_households(index, matches.columns)
        return {
            column: self.headers_of(question)
            for column, question in self.exact.items()
            if column not in named and (is_of_households or not question.only_if_named)
        }

    def _match_ticks(self, index: HeaderIndex, matches: Matches, question: Question, wanted: list[list[str]]) -> None:
        column = question.column
        others = self._taken(matches) - set(matches.columns.get(column, []))
        summary = matches.columns.get(column) or _first_free(index, wanted, others)
        stems = [*dict.fromkeys(header for each in wanted for header in each)]
        ticks = find_ticks(index.headers, question.choices, stems, summary, others)
        # A single column such as stop_reason_other holds free text, and not ticks.
        if len(ticks) > 1 or (ticks and len(question.choices.labels) == 1):
            matches.ticks[column] = ticks
            lists = [i for i in summary if not is_a_lettered_box(index.headers, i)]
            matches.columns[column] = sorted({*lists, *ticks})
            matches.how.setdefault(column, BY_QUESTIONNAIRE)

    def _match_loose(self, headers: Sequence[Sequence[str]], matches: Matches, may_be_whole_form: bool) -> None:
        assigned = {i: name for name, columns in matches.columns.items() if name in self.loose for i in columns}
        taken = {i for name, columns in matches.columns.items() if name in self.exact for i in columns}
        recognised = recognise_questions(
            headers, self.loose, self.reader, assigned, taken, may_be_whole_form, self.confirmed
        )
        matches.rejected = {column: i for column, i in recognised.rejected.items() if column not in matches.columns}
        for column, (places, how) in recognised.found.items():
            matches.add(column, places, how)

    def _match_loose_ticks(self, index: HeaderIndex, matches: Matches) -> None:
        for column, question in self.loose.items():
            if question.kind is Kind.SEVERAL:
                found = [text for i in matches.columns.get(column, []) for text in index.headers[i] if text]
                self._match_ticks(index, matches, question, [found, *self.headers_of(question)])

    def _match_listed_attributes(self, index: HeaderIndex, matches: Matches) -> None:
        """Match the attributes and design variables that the questionnaire lists. A key may have several columns."""
        for name, wanted in self.questionnaire.columns.items():
            if name == HOUSEHOLD:
                columns = index.in_order(wanted)
            elif name in KEYS_IN_PARTS:
                columns = index.find(wanted)
            else:
                columns = index.first_found(wanted)
            matches.add(name, columns, BY_QUESTIONNAIRE)

    def _match_among(self, index: HeaderIndex, matches: Matches) -> None:
        """Match the columns that decide which rows a question applies to."""
        for column, question in self.questionnaire.questions.items():
            if column in matches.columns:
                for header in (each.header for conditions in question.among.values() for each in conditions):
                    matches.add(AMONG + header, index.find([header]), BY_QUESTIONNAIRE)

    def _match_design_of_our_form(self, index: HeaderIndex, matches: Matches, taken: set[int]) -> None:
        for name, options in DESIGN_HEADERS.items():
            if name == "cluster" or name in self.questionnaire.columns:
                matches.add(name, _first_free(index, [[header] for header in options], taken), BY_FORM)

    def _match_usual_attributes(self, headers: Sequence[Sequence[str]], matches: Matches, taken: set[int]) -> None:
        """Match attributes by the headers in `vocabulary.yaml`. Each takes the column with the best rank."""
        read = ((self.reader.read(text).attribute, i) for i, texts in enumerate(headers) for text in texts)
        for (name, _), i in sorted((attribute, i) for attribute, i in read if attribute and i not in taken):
            if name not in self.questionnaire.by_name:
                matches.add(name, [i], BY_NAME)


def holds_households(index: HeaderIndex, named: Container[str] = ()) -> bool:
    """Whether a table has a household's key, or several of the fields with everyday names, such as nets and stayed."""
    plain = [name for name, entry in FIELDS.items() if entry.plain_name and (name in named or index.find([name]))]
    return len(plain) > 1 or HOUSEHOLD in named or bool(index.find(_OF_HOUSEHOLDS))


def _free(index: HeaderIndex, wanted: Sequence[str], taken: set[int]) -> list[int]:
    return [i for i in index.exactly(wanted) if i not in taken] or index.loosely(wanted, taken)


def _first_free(index: HeaderIndex, groups: Sequence[Sequence[str]], taken: set[int]) -> list[int]:
    """Try each group of headers in turn, and return the first columns found that are not taken."""
    for wanted in groups:
        if columns := _free(index, wanted, taken):
            return columns
    return []
