"""Take the comments out of a YAML text, and put them back into a changed one."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import takewhile

import yaml


@dataclass
class Comments:
    """By the number of the line, among those that hold data. Blank lines count as comments."""

    above: defaultdict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    beside: defaultdict[int, str] = field(default_factory=lambda: defaultdict(str))


def without_comments(text: str) -> tuple[list[str], Comments]:
    in_scalars = {
        place
        for token in yaml.scan(text, Loader=yaml.BaseLoader)
        if isinstance(token, yaml.ScalarToken)
        for place in range(token.start_mark.index, token.end_mark.index)
    }
    bare: list[str] = []
    comments, start = Comments(), 0
    for line in text.removesuffix("\n").split("\n") if text else []:
        marks = (found for found in re.finditer(r"(^\s*|\s+)#", line) if start + found.end() - 1 not in in_scalars)
        cut = next((found.start() for found in marks), len(line))
        if line[:cut].strip() or start in in_scalars:
            comments.beside[len(bare)] = line[cut:]
            bare.append(line[:cut])
        else:
            comments.above[len(bare)].append(line)
        start += len(line) + 1
    return bare, comments


def with_comments(lines: list[str], before: list[str], comments: Comments) -> str:
    """Each goes back to its line. If that has changed, it goes to the line that took its place."""
    moved, after_last_kept = _whereabouts(before, lines)
    placed = Comments()
    for old, new in sorted(moved.items()):
        closing = _closing(comments.above[old], before[old] if old < len(before) else "")
        if closing:
            end = after_last_kept[old]
            while end < len(lines) and _indent(lines[end]) >= _indent(closing[0]):
                end += 1
            placed.above[end] += closing
        placed.above[new] += comments.above[old][len(closing) :]
        remark = comments.beside[old]
        if remark and new < len(lines) and _first_key(lines[new]) == _first_key(before[old]) and not placed.beside[new]:
            placed.beside[new] = remark
        elif remark:
            placed.above[new].append(" " * _indent(before[old]) + remark.strip())
    whole = [each for i, line in enumerate(lines) for each in (*placed.above[i], line + placed.beside[i])]
    return "".join(f"{line}\n" for line in [*whole, *placed.above[len(lines)]])


def _whereabouts(before: list[str], lines: list[str]) -> tuple[dict[int, int], dict[int, int]]:
    """For each old line, and for the end: its new place, and the place after the last unchanged line above it."""
    moved, after_last_kept = {len(before): len(lines)}, {0: 0}
    alike = SequenceMatcher(None, [*map(str.strip, before)], [*map(str.strip, lines)], autojunk=False)
    for change, start, end, new_start, new_end in alike.get_opcodes():
        for old in range(start, end):
            moved[old] = min(new_start + old - start, new_end)
            after_last_kept[old + 1] = moved[old] + 1 if change == "equal" else after_last_kept[old]
    return (moved if before else {0: 0}), after_last_kept


def _closing(comments: list[str], next_line: str) -> list[str]:
    """Comments that are indented further than the next line speak of the entry above them."""
    return list(takewhile(lambda comment: comment.strip() and _indent(comment) > _indent(next_line), comments))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _first_key(line: str) -> str:
    return line.partition(":")[0].strip()
