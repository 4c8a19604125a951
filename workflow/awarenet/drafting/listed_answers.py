"""Decide whether a column's cells are lists of answers, and find those answers.

The possible answers are not known, so the boundaries between them are inferred from the cells. Text that ends some cell
can end an answer, and text that begins some cell can begin an answer.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from itertools import pairwise

from awarenet.drafting.joined_answers import count_parts, identity, with_joined_answers_split
from awarenet.text import spelling, tidy, words

_WEAK_SEPARATORS = ("/", "+")  # these are also common inside one answer, as in "Farmer/fisher"
_SEPARATORS = (*";|\n┋、；؛،，,", *_WEAK_SEPARATORS)
_COMPASS = set(words("north south east west central nord sud est ouest centre norte sul leste oeste centro"))
_MOST_ANSWERS = 40
_MOST_WORDS = 400
_MOST_CELLS = 5000
_MOST_COMPARED = 500
_LONGEST_ACRONYM = 4
Parts = list[re.Match[str]]


def listed_answers(cells: Counter[str]) -> Counter[str] | None:
    """Count how many respondents gave each answer, typed ones included. Return None if the cells are not lists."""
    common = dict(cells.most_common(_MOST_CELLS))
    if not _have_few_words(common):
        return None
    if lists := _lists_with_separators(common):
        return _count(lists, common)
    if all(map(_is_run_of_letters, common)):
        lists = {cell: list(cell) for cell in common}
    elif _COMPASS.issuperset(word for cell in common for word in words(cell)):
        return None  # "North East" is one answer, and not North and East
    else:
        lists = _split_at_spaces(common)
    return _count(lists, common) if _are_lists(lists, common, least_combinations=2) else None


def _have_few_words(cells: Mapping[str, int]) -> bool:
    """Whether the commonest words make up most cells. This spares free text the slower tests."""
    said = {cell: re.findall(r"\w+", cell.casefold()) for cell in cells}
    usual = {word for word, _ in count_parts(said, cells).most_common(_MOST_WORDS)}
    return sum(count for cell, count in cells.items() if usual.issuperset(said[cell])) > 0.5 * sum(cells.values())


def _lists_with_separators(cells: Mapping[str, int]) -> dict[str, list[str]] | None:
    """Split at the first separator that gives lists. Teams may type differently, so the parts can be lists in turn."""
    used = [separator for separator in _SEPARATORS if any(separator in cell for cell in cells)]
    for i, separator in enumerate(used):
        lists = _split_at_separator(cells, separator)
        for further in used[i + 1 :]:
            lists = _split_further(lists, cells, further)
        lists = with_joined_answers_split(lists, cells)
        if _are_lists(lists, cells, _least_combinations(separator)):
            return lists
    return None


def _split_further(lists: dict[str, list[str]], cells: Mapping[str, int], separator: str) -> dict[str, list[str]]:
    parts = count_parts(lists, cells)
    inner = _split_at_separator(parts, separator)
    is_used = any(len(each) > 1 for each in inner.values())
    if not is_used or not _are_lists(with_joined_answers_split(inner, parts), parts, _least_combinations(separator)):
        return lists
    return {cell: [each for part in own for each in inner.get(part, [part])] for cell, own in lists.items()}


def _least_combinations(separator: str) -> int:
    return 2 if separator in _WEAK_SEPARATORS else 1


def _is_run_of_letters(cell: str) -> bool:
    """Whether the cell lists answers as DHS does: a capital letter for each, in alphabetical order."""
    return bool(re.fullmatch("[A-Z]+", cell)) and list(cell) == sorted(set(cell))


def _cut(cell: str, parts: Parts, is_boundary: Callable[[str, str], bool]) -> Iterator[str]:
    """Cut the cell between each two neighbouring parts for which `is_boundary` is true."""
    start = parts[0].start()
    for left, right in pairwise(parts):
        if is_boundary(spelling(left[0]), spelling(right[0])):
            yield tidy(cell[start : left.end()])
            start = right.start()
    yield tidy(cell[start : parts[-1].end()])


def _parts(cells: Mapping[str, int], pattern: str) -> tuple[dict[str, Parts], set[str], set[str]]:
    """Return each cell's parts, the parts that begin some cell, and the parts that end some cell."""
    found = {cell: [part for part in re.finditer(pattern, cell) if part[0].strip()] for cell in cells}
    found = {cell: parts for cell, parts in found.items() if parts}
    first = {spelling(parts[0][0]) for parts in found.values()}
    last = {spelling(parts[-1][0]) for parts in found.values()}
    return found, first, last


def _split_at_separator(cells: Mapping[str, int], separator: str) -> dict[str, list[str]]:
    in_brackets = r"\([^()]*\)"
    decimal_comma = r"(?<=\d),(?=\d+\s*[^\W\d])"  # as in "1,5 km"
    parts, first, last = _parts(cells, rf"(?:{in_brackets}|{decimal_comma}|[^{re.escape(separator)}])+")
    before_a_first = {
        spelling(left[0]) for each in parts.values() for left, right in pairwise(each) if spelling(right[0]) in first
    }
    endings = last | before_a_first
    return {cell: list(_cut(cell, each, lambda left, _: left in endings)) for cell, each in parts.items()}


def _split_at_spaces(cells: Mapping[str, int]) -> dict[str, list[str]]:
    parts, first, last = _parts(cells, r"\S+")
    lists = {
        cell: list(_cut(cell, each, lambda left, right: left in last and right in first))
        for cell, each in parts.items()
    }
    answers = _count(lists, cells)
    if not _are_codes(answers):
        return _split_at_capitals(lists, answers)
    if _are_lists(lists, cells, least_combinations=2):
        return {cell: cell.split() for cell in lists}
    return lists


def _are_codes(answers: Counter[str]) -> bool:
    """Whether the answers look like a form's choice names: in lower case, and mostly without spaces."""
    single_words = sum(count for answer, count in answers.items() if " " not in answer)
    return all(re.fullmatch(r"[a-z\d_. -]+", answer) for answer in answers) and single_words > 0.75 * answers.total()


def _split_at_capitals(lists: dict[str, list[str]], answers: Iterable[str]) -> dict[str, list[str]]:
    """Split further. An answer that never came first, or never last, is still joined to its neighbour.

    If the answers are in sentence case, a capital letter shows where the second one begins.
    """
    longest = sorted(answers, key=len, reverse=True)[:_MOST_COMPARED]
    is_sentence_case = any(word.islower() for answer in longest[:_MOST_ANSWERS] for word in answer.split())
    if not is_sentence_case:
        return lists
    return {cell: [part for answer in each for part in _split_off(answer, longest)] for cell, each in lists.items()}


def _split_off(answer: str, known: list[str]) -> list[str]:
    """Split known answers off the start and the end of this one."""
    if not answer[:1].isupper():
        return [answer]
    for other in known:
        after, before = answer.removeprefix(f"{other} "), answer.removesuffix(f" {other}")
        if after != answer and after[0].isupper():
            return [other, *_split_off(after, known)]
        if before != answer and other[0].isupper():
            return [*_split_off(before, known), other]
    return [answer]


def _count(lists: Mapping[str, list[str]], cells: Mapping[str, int]) -> Counter[str]:
    """Count the respondents who gave each answer, under its commonest spelling that begins with a capital."""
    counts = count_parts(lists, cells)
    best_first = sorted(counts, key=lambda each: (not _is_capitalised(each), -counts[each]))
    best = {identity(each): each for each in reversed(best_first)}
    return count_parts({cell: [best[identity(each)] for each in answers] for cell, answers in lists.items()}, cells)


def _is_capitalised(answer: str) -> bool:
    return answer[:1].isupper() and not (answer.isupper() and len(answer) > _LONGEST_ACRONYM)


def _are_lists(lists: Mapping[str, list[str]], cells: Mapping[str, int], least_combinations: int) -> bool:
    """Whether the split cells look like answers to a select-all question.

    A short list of recurring answers must make up most cells, in different combinations and in lists of varied length.
    """
    recurring = {identity(answer) for answer, count in _count(lists, cells).items() if count > 1}
    spelt = {cell: tuple(map(identity, answers)) for cell, answers in lists.items()}
    covered = sum(cells[cell] for cell, answers in spelt.items() if recurring.issuperset(answers))
    if len(recurring) > _MOST_ANSWERS or covered <= 0.5 * sum(cells.values()):
        return False
    combinations = _count_combinations(set(spelt.values()), recurring)
    if combinations < least_combinations:
        return False
    lengths = set(map(len, spelt.values()))
    is_ranking = lengths == {len(recurring)}
    return len(lengths) > 1 or (least_combinations == 1 and combinations > 2 and not is_ranking)


def _count_combinations(lists: Set[tuple[str, ...]], recurring: Set[str]) -> int:
    """Count the lists that hold two or more independent answers.

    An answer is independent if it starts some list, or if it follows several different answers. The second test would
    pass "incomplete" after both Primary and Secondary. So it applies only if some answer stands both before and after
    other answers, as happens in true lists.
    """
    start = ""
    predecessors: dict[str, set[str]] = defaultdict(set)
    for answers in lists:
        for earlier, answer in pairwise([start, *answers]):
            predecessors[answer].add(earlier)
    followed = set[str]().union(*predecessors.values())
    has_middle = any(predecessors[answer] - {start} for answer in recurring & followed)
    independent = {
        answer
        for answer in recurring
        if start in predecessors[answer] or (has_middle and len(predecessors[answer]) > 1)
    }
    return sum(len(independent.intersection(answers)) > 1 for answers in lists)
