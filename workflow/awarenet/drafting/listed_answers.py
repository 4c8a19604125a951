"""Tell whether a column holds several answers in a cell, and which answers those are.

No list of answers is known, so the cells must show where one ends and the next begins: what ends some cell can end an
answer, and what begins some cell can begin one.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise

from awarenet.text import spelling, tidy, words

_SEPARATORS = (*";|\n┋、；؛،，,", "/", "+")
_COMPASS = set(words("north south east west central nord sud est ouest centre norte sul leste oeste centro"))
_MOST_ANSWERS = 40
_MOST_CELLS = 5000
Parts = list[re.Match[str]]


def listed_answers(cells: Counter[str]) -> Counter[str] | None:
    """How many gave each answer, those who typed their own included. None if the cells are not lists."""
    common = dict(cells.most_common(_MOST_CELLS))
    for separator in (each for each in _SEPARATORS if any(each in cell for cell in common)):
        lists = _split_at_mark(common, separator)
        if _are_lists(lists, common, least_combinations=1 + (separator in "/+")):
            return _count(lists, common)
    if all(re.fullmatch("[A-Z]+", cell) and list(cell) == sorted(set(cell)) for cell in common):  # as DHS writes them
        lists = {cell: list(cell) for cell in common}
    elif _COMPASS.issuperset(word for cell in common for word in words(cell)):
        return None  # North East is not North and East
    else:
        lists = _split_at_spaces(common)
    return _count(lists, common) if _are_lists(lists, common, least_combinations=2) else None


def _cut(cell: str, parts: Parts, is_boundary: Callable[[str, str], bool]) -> Iterator[str]:
    start = parts[0].start()
    for one, other in pairwise(parts):
        if is_boundary(spelling(one[0]), spelling(other[0])):
            yield tidy(cell[start : one.end()])
            start = other.start()
    yield tidy(cell[start : parts[-1].end()])


def _parts(cells: Mapping[str, int], pattern: str) -> tuple[dict[str, Parts], set[str], set[str]]:
    """Each cell's parts, and those that begin and that end some cell."""
    found = {cell: [part for part in re.finditer(pattern, cell) if part[0].strip()] for cell in cells}
    found = {cell: parts for cell, parts in found.items() if parts}
    first, last = ({spelling(parts[end][0]) for parts in found.values()} for end in (0, -1))
    return found, first, last


def _split_at_mark(cells: Mapping[str, int], separator: str) -> dict[str, list[str]]:
    in_a_number = r"(?<=\d),(?=\d+\s*[^\W\d])"  # as in "1,5 km"
    parts, first, last = _parts(cells, rf"(?:\([^()]*\)|{in_a_number}|[^{re.escape(separator)}])+")
    whole = last | {spelling(a[0]) for each in parts.values() for a, b in pairwise(each) if spelling(b[0]) in first}
    return {cell: list(_cut(cell, each, lambda one, _: one in whole)) for cell, each in parts.items()}


def _split_at_spaces(cells: Mapping[str, int]) -> dict[str, list[str]]:
    parts, first, last = _parts(cells, r"\S+")
    lists = {
        cell: list(_cut(cell, each, lambda one, other: one in last and other in first)) for cell, each in parts.items()
    }
    answers = _count(lists, cells)
    are_codes = all(re.fullmatch(r"[a-z\d_. -]+", answer) for answer in answers)
    if are_codes and sum(count for answer, count in answers.items() if " " not in answer) > 0.75 * answers.total():
        return {cell: cell.split() for cell in lists} if _are_lists(lists, cells, 2) else lists
    known = sorted(answers, key=len, reverse=True)
    return {cell: [part for answer in each for part in _apart(answer, known)] for cell, each in lists.items()}


def _apart(answer: str, known: list[str]) -> list[str]:
    """An answer that never came first, or never last, is still joined to its neighbour. Its capital shows where."""
    for other in known[: _MOST_CELLS // 10] if answer[:1].isupper() else ():
        after, before = answer.removeprefix(f"{other} "), answer.removesuffix(f" {other}")
        is_sentence_case = any(word.islower() for each in known[:_MOST_ANSWERS] for word in each.split())
        if is_sentence_case and after != answer and after[0].isupper():
            return [other, *_apart(after, known)]
        if is_sentence_case and before != answer and other[0].isupper():
            return [*_apart(before, known), other]
    return [answer]


def _count(lists: Mapping[str, list[str]], cells: Mapping[str, int]) -> Counter[str]:
    first_spelling: dict[str, str] = {}
    found: Counter[str] = Counter()
    for cell, answers in lists.items():
        for answer in dict.fromkeys(first_spelling.setdefault(spelling(each), each) for each in answers):
            found[answer] += cells[cell]
    return found


def _are_lists(lists: Mapping[str, list[str]], cells: Mapping[str, int], least_combinations: int) -> bool:
    """A few answers must recur, in different company and in lists of different lengths, and make up most cells."""
    recurring = {spelling(answer) for answer, count in _count(lists, cells).items() if count > 1}
    said = {cell: [spelling(answer) for answer in answers] for cell, answers in lists.items()}
    follows: dict[str, set[str]] = defaultdict(set)
    for answers in said.values():
        for earlier, answer in pairwise(["", *answers]):
            follows[answer].add(earlier)
    # "Incomplete" after both Primary and Secondary is no answer of its own. A true list has answers in the middle.
    leading = set().union(*follows.values())
    has_middle = any(follows[answer] - {""} for answer in recurring & leading)
    free = {answer for answer in recurring if "" in follows[answer] or (has_middle and len(follows[answer]) > 1)}
    combinations = {tuple(answers) for answers in said.values() if len(free.intersection(answers)) > 1}
    covered = sum(cells[cell] for cell, answers in said.items() if recurring.issuperset(answers))
    lengths = {len(answers) for answers in said.values()}
    is_ranking = lengths == {len(recurring)}
    is_varied = len(lengths) > 1 or (least_combinations == 1 and len(combinations) > 2 and not is_ranking)
    is_short_list = len(recurring) <= _MOST_ANSWERS and covered > 0.5 * sum(cells.values())
    return is_varied and is_short_list and len(combinations) >= least_combinations
