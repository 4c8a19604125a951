"""Read the questions of a team's XLSForm from the cells of its sheets."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from awarenet.text import tidy

Rows = Sequence[Sequence[str]]
_SELECT = re.compile(r"select[ _](one|multiple|all that apply)(?: from)? (\S+)( or[ _]other)?", re.IGNORECASE)
_KNOWN_TYPE = re.compile(r"select[ _](one|multiple)|(begin|end)[ _]|(text|integer|decimal|note|calculate)$")
_MARKUP = re.compile(r"<[^<>]*>|\*\*|__|^#+\s")


@dataclass(frozen=True)
class FormSheets:
    file: str
    survey: Rows
    choices: Rows
    settings: Rows


@dataclass(frozen=True)
class FormQuestion:
    name: str
    type: str  # "select_one" and "select_multiple" without their lists
    labels: tuple[str, ...]  # one for each language
    choices: Mapping[str, tuple[str, ...]]  # each name's labels
    conditions: tuple[str, ...]  # its own `relevant`, and that of each group around it
    appearance: str
    in_repeat: bool


def _header(cell: str) -> str:
    return re.sub(r"\s*::?\s*", "::", tidy(cell).lower()).replace("list name", "list_name")


def form_part(top: Rows) -> str | None:
    """Which sheet of an XLSForm these first rows look like."""
    headers = [_header(cell) for cell in top[0]] if top else []
    if {"type", "name"} <= set(headers):
        types = [kind for row in top[1:] if (kind := tidy(row[headers.index("type")]).lower())]
        return "survey" if sum(bool(_KNOWN_TYPE.match(kind)) for kind in types) > len(types) / 3 else None
    if "list_name" in headers:
        return "choices"
    return "settings" if {"form_title", "form_id", "default_language", "version"} & set(headers) else None


def _records(rows: Rows) -> Iterator[dict[str, str]]:
    headers = [_header(cell) for cell in rows[0]] if rows else []
    for row in rows[1:]:
        yield {header: tidy(cell) for header, cell in zip(headers, row, strict=True) if header}


def _labels(record: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(text for header, text in record.items() if header.partition("::")[0] == "label" and text)


def plain_label(label: str) -> str:
    return tidy(_MARKUP.sub("", label))


def form_title(form: FormSheets) -> str:
    return next((record.get("form_title", "") for record in _records(form.settings)), "")


def read_form(form: FormSheets) -> Iterator[FormQuestion]:
    lists: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for record in _records(form.choices):
        if name := record.get("name") or record.get("value"):
            lists[record["list_name"]].setdefault(name, _labels(record) or (name,))
    open_groups: list[tuple[bool, str]] = []  # whether each is a repeat, and its condition
    for record in _records(form.survey):
        kind = record["type"]
        condition = record.get("relevant") or record.get("relevance") or record.get("bind::relevant", "")
        if re.match(r"begin[ _]", kind, re.IGNORECASE):
            open_groups.append(("repeat" in kind.lower(), condition))
        elif re.match(r"end[ _]", kind, re.IGNORECASE):
            del open_groups[-1:]
        elif kind and record["name"]:
            choices: dict[str, tuple[str, ...]] = {}
            if select := _SELECT.fullmatch(kind):
                kind = "select_one" if select[1].lower() == "one" else "select_multiple"
                choices = lists[select[2]] | ({"other": ("Other",)} if select[3] else {})
            yield FormQuestion(
                record["name"],
                kind.lower(),
                _labels(record),
                choices,
                tuple(filter(None, [*(outer for _, outer in open_groups), condition])),
                record.get("appearance", ""),
                any(is_repeat for is_repeat, _ in open_groups),
            )
