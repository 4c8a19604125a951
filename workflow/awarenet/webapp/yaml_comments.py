"""Take the comments out of a YAML text, and put them back into a changed one."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import takewhile

import yaml


@dataclass
class Comments:
    """Comments, by the number of their line among the lines that hold data. Blank lines count as comments."""

    above: defaultdict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    beside: defaultdict[int, str] = field(default_factory=lambda: defaultdict(str))


def without_comments(text: str) -> tuple[list[str], Comments]:
    """Return the lines that hold data, without their comments, and the comments themselves."""
    in_scalars = {
        place
        for token in yaml.scan(text, Loader=yaml.BaseLoader)
        if isinstance(token, yaml.ScalarToken)
        for place in range(token.start_mark.index, token.end_mark.index)
    }
    bare: list[str] = []
    comments, start = Comments(), 0
    lines = text.removesuffix("\n").split("\n") if text else []
    for line in lines:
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
    """Put each comment back at its line. If that line has changed, use the line that took its place."""
    moved, after_last_kept = _new_places(before, lines)
    placed = Comments()
    for old, new in sorted(moved.items()):
        old_line = before[old] if old < len(before) else ""
        trailing = _trailing_comments(comments.above[old], old_line)
        if trailing:
            placed.above[_end_of_block(lines, after_last_kept[old], _indent(trailing[0]))] += trailing
        placed.above[new] += comments.above[old][len(trailing) :]
        if inline := comments.beside[old]:
            has_same_key = new < len(lines) and _first_key(lines[new]) == _first_key(old_line)
            if has_same_key and not placed.beside[new]:
                placed.beside[new] = inline
            else:
                placed.above[new].append(" " * _indent(old_line) + inline.strip())
    whole = [each for i, line in enumerate(lines) for each in (*placed.above[i], line + placed.beside[i])]
    return "".join(f"{line}\n" for line in [*whole, *placed.above[len(lines)]])


def _new_places(before: list[str], lines: list[str]) -> tuple[dict[int, int], dict[int, int]]:
    """Map the number of each old line, and of the end of the text, to two places in the new lines.

    The first is the line's own new place. The second is the place after the last unchanged line above it.
    """
    if not before:
        return {0: 0}, {0: 0}
    moved, after_last_kept = {len(before): len(lines)}, {0: 0}
    alike = SequenceMatcher(None, [*map(str.strip, before)], [*map(str.strip, lines)], autojunk=False)
    for change, start, end, new_start, new_end in alike.get_opcodes():
        for old in range(start, end):
            moved[old] = min(new_start + old - start, new_end)
            after_last_kept[old + 1] = moved[old] + 1 if change == "equal" else after_last_kept[old]
    return moved, after_last_kept


def _trailing_comments(comments: list[str], next_line: str) -> list[str]:
    """Return the leading comments that are indented further than the next line. They belong to the entry above."""
    return list(takewhile(lambda comment: comment.strip() and _indent(comment) > _indent(next_line), comments))


def _end_of_block(lines: list[str], start: int, indent: int) -> int:
    """Return the number of the first line from `start` that is indented less than `indent`, or else the end."""
    return next((i for i in range(start, len(lines)) if _indent(lines[i]) < indent), len(lines))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _first_key(line: str) -> str:
    return line.partition(":")[0].strip()
