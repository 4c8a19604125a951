"""Draft a question from one column: from its labels if it has any, and otherwise from its cells."""

import re
from collections import Counter
from collections.abc import Iterable, Set
from dataclasses import replace

from awarenet.drafting.columns import Column
from awarenet.drafting.entries import Entry
from awarenet.drafting.listed_answers import listed_answers
from awarenet.drafting.screening import EMPTY, FREE_TEXT, is_free_text, is_usual_answer, may_be_listed
from awarenet.errors import plural
from awarenet.questionnaire.choices import AGREEMENT, MISSING, YES_NO
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import DONT_KNOW, NO_ANSWER, is_catch_all, is_other
from awarenet.reading.answers.numbers import parse_numbers
from awarenet.text import key, number, tidy, words

_MOST_CODES = 11  # as in a scale from 0 to 10
_ASKS_A_NUMBER = re.compile(
    r"\b(how many|how old|number of|num|combien|nombre|quantos|age|years|months|days|size|count)\b"
)


def from_column(name: str, column: Column, names: Set[str]) -> Entry | str:
    """The question, or why the column is left out. `names` are words that belong to people's names."""
    entry = Entry(name, Kind.ONE, column.header, column.wording)
    if column.labels and len(column.answers.keys() - column.labels.keys()) <= _MOST_CODES and not _only_codes(column):
        return replace(entry, answers=_labelled_answers(column))
    if not column.answers:
        return EMPTY
    if (not column.numbers or _are_pairs_of_codes(column)) and (chosen := listed_answers(column.answers)):
        remark = "Its cells were taken for lists of answers. If each cell is one answer, make the kind one."
        return _with_answers(replace(entry, kind=Kind.SEVERAL, remarks=(remark,)), chosen, names)
    if column.numbers or _are_amounts(column):
        return _numeric(entry, column)
    return FREE_TEXT if is_free_text(column) else _with_answers(entry, column.answers, names)


def label_or_missing(label: str) -> str:
    """A refusal is no answer. Not knowing is one, since it is not the right one."""
    is_answer = key(label) not in NO_ANSWER or key(label) in DONT_KNOW or number(label) is not None
    return tidy(label) if is_answer else MISSING


def _only_codes(column: Column) -> bool:
    """Whether the labels only explain the codes for no answer, as those of a count do."""
    return all(key(label) in NO_ANSWER or code in column.declared_missing for code, label in column.labels.items())


def _labelled_answers(column: Column) -> dict[str, str]:
    unlabelled = {cell: cell for cell in column.answers if cell not in column.labels}
    answers = {code: label_or_missing(label or code) for code, label in (column.labels | unlabelled).items()}
    answers |= {
        code: MISSING for code in column.declared_missing & answers.keys() if key(answers[code]) not in DONT_KNOW
    }
    return {code: answers[code] for code in (_in_order(answers) if unlabelled else answers)}


def _are_pairs_of_codes(column: Column) -> bool:
    """1,2 and 1,3 and 2,3 beside 1 and 2 are no decimals."""
    pairs = [cell.split(",") for cell in column.answers if "," in cell]
    rising = all(len(pair) == 2 and all(map(str.isdigit, pair)) and 0 < int(pair[0]) < int(pair[1]) for pair in pairs)
    return rising and len({second for _, second in pairs}) > 1 and len(pairs) > 2


def _are_amounts(column: Column) -> bool:
    values = parse_numbers(list(column.answers))[0]
    return len(values) > _MOST_CODES and bool((values == values).mean() > 0.9)


def _numeric(entry: Entry, column: Column) -> Entry:
    codes = [cell for cell, value in column.numbers.items() if value.is_integer() and 0 <= value <= 100]
    invalid = sum(column.answers[cell] for cell in column.numbers if cell not in codes)  # as in a row of averages
    asks_a_number = any(_ASKS_A_NUMBER.search(" ".join(words(text))) for text in column.texts)
    is_sparse = bool(codes) and len(codes) > max(column.answers.total() / 2, 5)
    if not codes or len(codes) > _MOST_CODES or invalid > 2 or is_sparse or (asks_a_number and len(codes) > 2):
        return replace(entry, kind=Kind.NUMBER)
    listed = [*map(key, _in_order(codes)), *(cell for cell in column.answers if key(cell) in DONT_KNOW)]
    remark = "Bare codes: give each its label, as in {1: Yes, 2: No}. If they are amounts, make the kind number."
    return replace(entry, answers=dict(zip(listed, listed, strict=True)), remarks=(remark,))


def _with_answers(entry: Entry, counts: Counter[str], names: Set[str]) -> Entry | str:
    counts = Counter({tidy(answer): count for answer, count in counts.items() if label_or_missing(answer) != MISSING})
    counts = _with_synonyms_merged(counts)
    rare = [answer for answer, count in counts.items() if count == 1]
    are_codes = all(re.fullmatch(r"[a-z\d_.-]+", answer) for answer in counts)
    # Among many answers given once, none can be told from what somebody typed.
    lists_rare = are_codes or len(rare) <= (2 if entry.kind is Kind.SEVERAL else max(len(counts) - len(rare), 3))
    has_capitals = all(answer[0].isupper() for answer, count in counts.items() if count > 1)
    listed = [
        answer
        for answer, count in counts.most_common()
        if may_be_listed(answer, count, names)
        and (count > 1 or is_usual_answer(answer) or (lists_rare and not (has_capitals and answer.islower())))
    ]
    if not listed:
        return FREE_TEXT
    entry = replace(entry, answers={answer: answer for answer in _in_order(listed)})
    if typed := len(counts) - len(listed):
        other = next((answer for answer in listed if is_other(answer) and len(answer.split()) == 1), "Other")
        remark = f"{plural(typed, 'rare answer')} may be typed, and will count as {other}. List any that was offered."
        return replace(entry, unlisted=other, remarks=(*entry.remarks, remark))
    return entry


def _with_synonyms_merged(counts: Counter[str]) -> Counter[str]:
    """Y and Yes are one answer, under the longer word. The reader knows the other."""
    for usual in (YES_NO, AGREEMENT):
        meanings = {answer: usual.by_word.get(key(answer)) for answer in counts if key(answer) not in DONT_KNOW}
        if None not in meanings.values():
            word = {meanings[answer]: answer for answer in sorted(meanings, key=lambda a: (len(a) > 2, counts[a]))}
            merged: Counter[str] = Counter()
            for answer, count in counts.items():
                merged[word[meanings[answer]] if answer in meanings else answer] += count
            return merged
    return counts


def _in_order(answers: Iterable[str]) -> list[str]:
    """By their numbers or their usual order if all have one, and otherwise as they come. Catch-alls go last."""
    answers = list(answers)
    main = [answer for answer in answers if not is_catch_all(answer) or number(answer) is not None]
    digits = {answer: re.search(r"-?\d+" if answer[0] == "-" else r"\d+", answer.replace(",", "")) for answer in main}
    if all(digits.values()):
        main.sort(key=lambda answer: (int(digits[answer][0]), answer[0] != "<", answer[0] == ">"))  # type: ignore[index]
    for usual in (YES_NO, AGREEMENT):
        if all(key(answer) in usual.by_word and len(answer) > 1 for answer in main):
            main.sort(key=lambda answer, usual=usual: usual.by_word[key(answer)])  # type: ignore[misc]
    return [*main, *(answer for answer in answers if answer not in main)]
