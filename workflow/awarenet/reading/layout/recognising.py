"""Find questions by a name, by a wording close to their own, or by a number that nothing casts doubt on."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from awarenet.questionnaire.questions import Question
from awarenet.reading.layout.headers import HeaderReader
from awarenet.reading.layout.wording import could_be
from awarenet.text import number

BY_WORDING, BY_NAME, BY_NUMBER = "wording", "name", "number"
BY_NUMBER_ALONE = "number, with other wording"
_LEAST_BARE_NUMBERS = 10  # no row of answers counts upwards for so long


@dataclass(frozen=True)
class Recognised:
    found: dict[str, tuple[list[int], str]]  # each question's columns, and what showed them
    rejected: dict[str, int]  # columns that bear a question's number but were not taken for it


def recognise_questions(
    headers: Sequence[Sequence[str]],
    questions: Mapping[str, Question],
    reader: HeaderReader,
    settled: Mapping[int, str],
    taken: Container[int],
    may_be_whole_form: bool,
    confirmed: bool,
) -> Recognised:
    """`settled` holds the columns that the user has named for these questions, and `taken` those of others.

    With `confirmed`, the user has said that these are the questions, so numbers count whatever their wording.
    """
    by_number = {question.number: column for column, question in questions.items() if question.number}
    known: dict[str, dict[int, str]] = defaultdict(dict)
    numbered: dict[str, dict[int, list[str]]] = defaultdict(dict)  # with the words beside the number
    renumbered: dict[str, str] = {}
    bare = _bare_numbers(headers, len(by_number))
    bearers = Counter(text for texts in headers for text in texts)
    for i, texts in enumerate(headers):
        if i in taken:
            continue
        read = [reader.read(text) for text in texts]
        at = next((row for row, header in enumerate(read) if header.number), None)
        of_number = by_number.get((bare.get(i) if at is None else read[at].number) or 0)
        worded = next((header.worded for header in reversed(read) if header.worded), None)
        column = settled.get(i) or worded or next((header.named for header in read if header.named), None)
        if column:
            known[column][i] = BY_WORDING if worded else BY_NAME
            if of_number and of_number != column:
                renumbered[of_number] = column
        elif of_number:
            # What stands above the number is its wording too, unless it also heads other columns.
            own = [header for row, header in enumerate(read) if row >= (at or 0) or bearers[texts[row]] == 1]
            numbered[of_number][i] = [word for header in own for word in header.other_words]

    # Where one number means another question, the numbers of that part of the form cannot be trusted either.
    swapped = set(renumbered) == set(renumbered.values())
    shifted = set() if swapped else {questions[each].is_field for pair in renumbered.items() for each in pair}
    whole_form = may_be_whole_form and not renumbered and all(each in known | numbered for each in by_number.values())
    result = Recognised({}, {})
    for column, question in questions.items():
        trusted = {} if question.is_field in shifted else numbered[column]
        plain = [i for i, others in trusted.items() if not others]
        likely = [i for i, others in trusted.items() if confirmed or whole_form or could_be(question, others)]
        if known[column]:
            how = BY_WORDING if BY_WORDING in known[column].values() else BY_NAME
            result.found[column] = sorted([*known[column], *(plain if how == BY_NAME else [])]), how
        elif plain or likely:
            result.found[column] = (plain, BY_NUMBER) if plain else (likely, BY_NUMBER_ALONE)
        elif numbered[column]:
            result.rejected[column] = next(iter(numbered[column]))
    return result


def _bare_numbers(headers: Sequence[Sequence[str]], most: int) -> dict[int, int]:
    """Headers that are only 1, 2, 3 and so on."""
    found = {i: value for i, texts in enumerate(headers) for text in texts if (value := number(text)) is not None}
    counts_up = list(found.values()) == list(range(1, len(found) + 1))
    fits = _LEAST_BARE_NUMBERS <= len(found) <= most
    return {i: int(value) for i, value in found.items()} if counts_up and fits else {}
