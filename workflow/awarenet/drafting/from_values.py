"""Draft a question from one column: from its value labels if it has any, and otherwise from its cells."""

import re
from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import replace

import numpy as np

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry, Reason
from awarenet.drafting.joined_answers import made_of_other_answers
from awarenet.drafting.listed_answers import listed_answers
from awarenet.drafting.screening import EMPTY, FREE_TEXT, is_free_text, is_usual_answer, may_be_listed
from awarenet.errors import plural, some
from awarenet.questionnaire.choices import AGREEMENT, MISSING, YES_NO, Choices
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import DONT_KNOW, NO_ANSWER, is_catch_all, is_other
from awarenet.reading.answers.numbers import parse_numbers
from awarenet.text import key, number, tidy, words

_MOST_CODES = 11  # as in a scale from 0 to 10
_MAY_BE_TYPED = "may be free text, and will count as"
_ASKS_A_NUMBER = re.compile(
    r"\b(how many|how old|number of|num|combien|nombre|quantos|age|years|months|days|size|count)\b"
)


def from_column(name: str, column: Column, name_words: Set[str]) -> Entry | Reason:
    """Return the column's entry, or the reason for leaving it out. `name_words` are words from people's names."""
    entry = Entry(name, Kind.ONE, column.header, column.wording)
    if _has_labelled_answers(column):
        return replace(entry, answers=_labelled_answers(column))
    if not column.answers:
        return EMPTY
    may_hold_lists = not column.numbers or _are_pairs_of_codes(column)
    if may_hold_lists and (chosen := listed_answers(column.answers)):
        remark = "Its cells were read as lists of answers. If each cell is one answer, write `kind: one`."
        entry_or_reason = _with_answers(replace(entry, kind=Kind.SEVERAL, remarks=(remark,)), chosen, name_words)
        return _with_doubts(entry_or_reason) if isinstance(entry_or_reason, Entry) else entry_or_reason
    if column.numbers or _are_amounts(column):
        return _numeric(entry, column)
    if is_free_text(column):
        return FREE_TEXT
    return _with_answers(entry, column.answers, name_words)


def _with_doubts(entry: Entry) -> Entry:
    if joined := made_of_other_answers(entry.answers):
        remark = f"These may each be a list of other answers: {some(joined, 5)}. If so, remove them from the answers."
        return replace(entry, remarks=(*entry.remarks, remark))
    return entry


def label_or_missing(label: str) -> str:
    """Return the tidied label, or `MISSING` for a refusal. "Don't know" is kept, since it counts as a wrong answer."""
    is_answer = key(label) not in NO_ANSWER or key(label) in DONT_KNOW or number(label) is not None
    return tidy(label) if is_answer else MISSING


def _has_labelled_answers(column: Column) -> bool:
    """Whether the value labels describe the answers. Those of a count often describe only its missing-value codes."""
    labels_an_answer = any(
        key(label) not in NO_ANSWER and code not in column.declared_missing for code, label in column.labels.items()
    )
    return labels_an_answer and len(column.answers.keys() - column.labels.keys()) <= _MOST_CODES


def _labelled_answers(column: Column) -> dict[str, str]:
    unlabelled = {cell: cell for cell in column.answers if cell not in column.labels}
    answers = {code: label_or_missing(label or code) for code, label in (column.labels | unlabelled).items()}
    for code in column.declared_missing & answers.keys():
        if key(answers[code]) not in DONT_KNOW:
            answers[code] = MISSING
    if not unlabelled:
        return answers
    return {code: answers[code] for code in _in_order(answers)}


def _are_pairs_of_codes(column: Column) -> bool:
    """Whether cells such as "1,2", "1,3" and "2,3" are lists of two codes, and not numbers with a decimal comma."""
    pairs = [cell.split(",") for cell in column.answers if "," in cell]
    rising = all(len(pair) == 2 and all(map(str.isdigit, pair)) and 0 < int(pair[0]) < int(pair[1]) for pair in pairs)
    return rising and len({second for _, second in pairs}) > 1 and len(pairs) > 2


def _are_amounts(column: Column) -> bool:
    """Whether there are many distinct answers, and the reader can parse nearly all of them as numbers."""
    values, _ = parse_numbers(list(column.answers))
    return len(values) > _MOST_CODES and bool((~np.isnan(values)).mean() > 0.9)


def _numeric(entry: Entry, column: Column) -> Entry:
    """Draft a column of numbers as unlabelled codes if they look like codes, and otherwise as a quantity."""
    codes = [cell for cell, value in column.numbers.items() if value.is_integer() and 0 <= value <= 100]
    if not _are_codes(codes, column):
        return replace(entry, kind=Kind.NUMBER)
    listed = [*map(key, _in_order(codes)), *(cell for cell in column.answers if key(cell) in DONT_KNOW)]
    remark = "Unlabelled codes: give each a label, as in {1: Yes, 2: No}. If they are amounts, write `kind: number`."
    return replace(entry, answers={code: code for code in listed}, remarks=(remark,))


def _are_codes(small_integers: list[str], column: Column) -> bool:
    distinct = len(small_integers)
    if not 0 < distinct <= _MOST_CODES:
        return False
    other_numbers = sum(column.answers[cell] for cell in column.numbers if cell not in small_integers)
    if other_numbers > 2:  # one or two may come from rows of averages
        return False
    seldom_repeat = distinct > max(column.answers.total() / 2, 5)
    asks_a_number = any(_ASKS_A_NUMBER.search(" ".join(words(text))) for text in column.texts)
    return not seldom_repeat and not (asks_a_number and distinct > 2)


def _with_answers(entry: Entry, counts: Counter[str], name_words: Set[str]) -> Entry | Reason:
    """List the answers that the form seems to have offered. Any others are taken as typed, and count as Other."""
    counts = _substantive(counts)
    listed = _offered_answers(counts, entry.kind, name_words)
    return _listing(entry, listed, typed=len(counts) - len(listed)) if listed else FREE_TEXT


def with_listed_answers(entry: Entry, column: Column, listed: list[str]) -> Entry:
    """Give a single-choice entry more answers. Fewer of the column's cells may then count as Other."""
    typed = _substantive(column.answers).keys() - listed if entry.unlisted else set()
    remarks = tuple(remark for remark in entry.remarks if _MAY_BE_TYPED not in remark)
    return _listing(replace(entry, unlisted="", remarks=remarks), listed, len(typed))


def _substantive(counts: Counter[str]) -> Counter[str]:
    given = {tidy(answer): count for answer, count in counts.items() if label_or_missing(answer) != MISSING}
    return _with_synonyms_merged(Counter(given))


def _listing(entry: Entry, listed: list[str], typed: int) -> Entry:
    """`typed` is the number of distinct answers that are not listed."""
    entry = replace(entry, answers={answer: answer for answer in _in_order(listed)})
    if not typed:
        return entry
    other = next((answer for answer in listed if is_other(answer) and len(answer.split()) == 1), "Other")
    remark = f"{plural(typed, 'rare answer')} {_MAY_BE_TYPED} {other}. List any that the form offered as a choice."
    return replace(entry, unlisted=other, remarks=(*entry.remarks, remark))


def _offered_answers(counts: Counter[str], kind: Kind | None, name_words: Set[str]) -> list[str]:
    """Return the answers that do not look typed by a respondent, the commonest first."""
    lists_rare_answers = _can_list_rare_answers(counts, kind)
    common_are_capitalised = all(answer[0].isupper() for answer, count in counts.items() if count > 1)

    def looks_offered(answer: str, count: int) -> bool:
        if count > 1 or is_usual_answer(answer):
            return True
        return lists_rare_answers and not (common_are_capitalised and answer.islower())

    return [
        answer
        for answer, count in counts.most_common()
        if may_be_listed(answer, count, name_words) and looks_offered(answer, count)
    ]


def _can_list_rare_answers(counts: Counter[str], kind: Kind | None) -> bool:
    """If many answers were given only once, the offered ones cannot be told from the typed ones, except as codes."""
    if all(re.fullmatch(r"[a-z\d_.-]+", answer) for answer in counts):
        return True
    given_once = list(counts.values()).count(1)
    limit = 2 if kind is Kind.SEVERAL else max(len(counts) - given_once, 3)
    return given_once <= limit


def _with_synonyms_merged(counts: Counter[str]) -> Counter[str]:
    """Count synonyms such as Y and Yes as one answer, under the full word. The reader recognises the others."""
    for usual in (YES_NO, AGREEMENT):
        meanings = {answer: usual.by_word.get(key(answer)) for answer in counts if key(answer) not in DONT_KNOW}
        if None in meanings.values():
            continue
        best_last = sorted(meanings, key=lambda answer: (len(answer) > 2, counts[answer]))
        best_word = {meanings[answer]: answer for answer in best_last}
        merged: Counter[str] = Counter()
        for answer, count in counts.items():
            word = best_word[meanings[answer]] if answer in meanings else answer
            merged[word] += count
        return merged
    return counts


def _in_order(answers: Iterable[str]) -> list[str]:
    """Sort the answers by their numbers or their usual order, if all have one. Catch-alls such as Other go last."""
    answers = list(answers)
    main = _by_number([answer for answer in answers if not is_catch_all(answer) or number(answer) is not None])
    for usual in (YES_NO, AGREEMENT):
        main = _by_usual_order(main, usual)
    return [*main, *(answer for answer in answers if answer not in main)]


def _by_number(answers: list[str]) -> list[str]:
    """Sort by the first number in each answer, with "<5" before "5-9" and ">5" after it, if all have a number."""
    ranks = {}
    for answer in answers:
        digits = re.search(r"-?\d+" if answer[0] == "-" else r"\d+", answer.replace(",", ""))
        if digits is None:
            return answers
        ranks[answer] = (int(digits[0]), answer[0] != "<", answer[0] == ">")
    return sorted(answers, key=lambda answer: ranks[answer])


def _by_usual_order(answers: list[str], usual: Choices) -> list[str]:
    """Sort the answers in the order of the usual choices, if all are words for those choices."""
    if all(key(answer) in usual.by_word and len(answer) > 1 for answer in answers):
        return sorted(answers, key=lambda answer: usual.by_word[key(answer)])
    return answers
