"""Recognise questions by name, by similar wording, or by number if nothing contradicts that number."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from awarenet.questionnaire.questions import Question
from awarenet.reading.layout.headers import Header, HeaderReader
from awarenet.reading.layout.wording import could_be
from awarenet.text import number

BY_WORDING, BY_NAME, BY_NUMBER = "wording", "name", "number"
BY_NUMBER_ALONE = "number, with other wording"
_LEAST_BARE_NUMBERS = 10  # A row of answers does not count 1, 2, 3 and so on for this long.

Match = tuple[list[int], str]  # These are a question's columns, and how they were recognised.


@dataclass(frozen=True)
class Recognised:
    found: dict[str, Match]
    rejected: dict[str, int]  # These columns have a question's number, but were not accepted as that question.


def recognise_questions(
    headers: Sequence[Sequence[str]],
    questions: Mapping[str, Question],
    reader: HeaderReader,
    assigned: Mapping[int, str],
    taken: Container[int],
    may_be_whole_form: bool,
    confirmed: bool,
) -> Recognised:
    """Collect what each header says, and then decide on each question's columns.

    Args:
        headers: Each column's texts, from the top down.
        questions: The questions to look for, by their `column`.
        reader: A header reader for those questions.
        assigned: The columns that the user has named for those questions.
        taken: The columns that other questions already have.
        may_be_whole_form: Whether numbers count whatever their wording, if every numbered question is present.
        confirmed: Whether the user has confirmed the questionnaire, so that numbers count whatever their wording.
    """
    evidence = _Evidence(headers, questions)
    for i, texts in enumerate(headers):
        if i not in taken:
            evidence.add_column(i, [reader.read(text) for text in texts], assigned.get(i))
    accept_any_wording = confirmed or (may_be_whole_form and evidence.is_whole_form())
    shifted = evidence.questions_with_shifted_numbers()
    result = Recognised({}, {})
    for column, question in questions.items():
        numbered = evidence.numbered.get(column, {})
        trusted = {} if column in shifted else numbered
        if match := _decide(question, evidence.identified.get(column, {}), trusted, accept_any_wording):
            result.found[column] = match
        elif numbered:
            result.rejected[column] = next(iter(numbered))
    return result


class _Evidence:
    """What the headers of one table say about each question.

    Attributes:
        identified: For each question, the columns that have its wording or its name, and which of the two they have.
        numbered: For each question, the columns that have only its number, and the words beside that number.
        renumbered: For each question whose number heads the column of another question, that other question.
    """

    def __init__(self, headers: Sequence[Sequence[str]], questions: Mapping[str, Question]) -> None:
        self.identified: dict[str, dict[int, str]] = defaultdict(dict)
        self.numbered: dict[str, dict[int, list[str]]] = defaultdict(dict)
        self.renumbered: dict[str, str] = {}
        self._headers, self._questions = headers, questions
        self._by_number = {question.number: column for column, question in questions.items() if question.number}
        self._bare_numbers = _bare_numbers(headers, len(self._by_number))
        self._text_counts = Counter(text for texts in headers for text in texts)

    def add_column(self, i: int, read: Sequence[Header], assigned: str | None) -> None:
        """`read` has what each of the column's texts says. `assigned` is the question that the user named for it."""
        number_row, of_number = self._question_by_number(i, read)
        worded = next((header.worded for header in reversed(read) if header.worded), None)
        column = assigned or worded or next((header.named for header in read if header.named), None)
        if column:
            self.identified[column][i] = BY_WORDING if worded else BY_NAME
            if of_number and of_number != column:
                self.renumbered[of_number] = column
        elif of_number:
            self.numbered[of_number][i] = self._words_beside_number(i, read, number_row)

    def is_whole_form(self) -> bool:
        """Whether every numbered question has a column, and no number belongs to another question."""
        present = self.identified.keys() | self.numbered.keys()
        return not self.renumbered and present.issuperset(self._by_number.values())

    def questions_with_shifted_numbers(self) -> set[str]:
        """If one number heads another question, no number in that part of the form can be trusted.

        The form has two parts: the built-in fields, and the other questions. Questions that only swap numbers with
        each other do not shift the rest.
        """
        numbers_of, found_as = set(self.renumbered), set(self.renumbered.values())
        if numbers_of == found_as:
            return set()
        parts = {self._questions[column].is_field for column in numbers_of | found_as}
        return {column for column, question in self._questions.items() if question.is_field in parts}

    def _question_by_number(self, i: int, read: Sequence[Header]) -> tuple[int, str | None]:
        """Return the header row that has the column's number, and the question that has this number."""
        for row, header in enumerate(read):
            if header.number:
                return row, self._by_number.get(header.number)
        if i in self._bare_numbers:
            return 0, self._by_number.get(self._bare_numbers[i])
        return 0, None

    def _words_beside_number(self, i: int, read: Sequence[Header], number_row: int) -> list[str]:
        words: list[str] = []
        for row, header in enumerate(read):
            # Text above the number is part of the wording too, unless it also heads other columns.
            if row >= number_row or self._text_counts[self._headers[i][row]] == 1:
                words.extend(header.other_words)
        return words


def _decide(
    question: Question, identified: Mapping[int, str], numbered: Mapping[int, list[str]], accept_any_wording: bool
) -> Match | None:
    """Take the strongest evidence: wording, then a name, then a number alone, then a number with other wording."""
    if BY_WORDING in identified.values():
        return sorted(identified), BY_WORDING
    number_only = [i for i, words in numbered.items() if not words]
    if identified:
        return sorted([*identified, *number_only]), BY_NAME
    if number_only:
        return number_only, BY_NUMBER
    likely = [i for i, words in numbered.items() if accept_any_wording or could_be(question, words)]
    return (likely, BY_NUMBER_ALONE) if likely else None


def _bare_numbers(headers: Sequence[Sequence[str]], most: int) -> dict[int, int]:
    """Find the number of each column, if the headers are simply 1, 2, 3 and so on."""
    found = {i: value for i, texts in enumerate(headers) for text in texts if (value := number(text)) is not None}
    counts_up = list(found.values()) == list(range(1, len(found) + 1))
    fits = _LEAST_BARE_NUMBERS <= len(found) <= most
    return {i: int(value) for i, value in found.items()} if counts_up and fits else {}
