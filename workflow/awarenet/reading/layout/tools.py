"""Recognise a data-collection tool by its headers, as `tools.yaml` describes them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from awarenet.text import key, number, tidy
from awarenet.yamlfile import read_own_yaml


@dataclass(frozen=True)
class Tool:
    """An entry of `tools.yaml`, which explains each key. `Tool()` stands for a table from no known tool."""

    name: str = ""
    marks: Sequence[str] = ()
    keys: Sequence[str] = ()
    fields: dict[str, str] = field(default_factory=dict)
    parent_keys: dict[str, str] = field(default_factory=dict)
    bookkeeping: Sequence[str] = ()
    set_aside: dict[str, dict[str, str]] = field(default_factory=dict)
    second_row: Sequence[str] = ()
    spans: str = ""
    ticks_everyone: str = ""
    not_answers: str = ""

    def is_bookkeeping(self, header: str) -> bool:
        return any(fits(header, pattern) for pattern in self.bookkeeping)


TOOLS = [Tool(name, **entry) for name, entry in read_own_yaml(Path(__file__).with_name("tools.yaml")).items()]


def fits(text: str, pattern: str) -> bool:
    """Whether a cell matches a pattern of `tools.yaml`. Case is ignored, and ? is not a wildcard."""
    text = key(text) if number(text) is not None else tidy(text).casefold()
    options = pattern.casefold().replace("?", "[?]").split("|")
    return bool(text) and any(fnmatchcase(text, option) for option in options)


def column_of(row: Sequence[str], pattern: str) -> int | None:
    return next((i for i, cell in enumerate(row) if fits(cell, pattern)), None)


def recognise(rows: Sequence[Sequence[str]]) -> Tool:
    cells = {cell for row in rows for cell in row if cell}
    known = (tool for tool in TOOLS if all(any(fits(cell, mark) for cell in cells) for mark in tool.marks))
    return next(known, Tool())
