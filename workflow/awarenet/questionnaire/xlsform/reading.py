"""Read the questions of a team's XLSForm from the cells of its sheets."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from awarenet.text import tidy

Rows = Sequence[Sequence[str]]
_ChoiceList = dict[str, tuple[str, ...]]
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
    type: str  # For "select_one" and "select_multiple", the name of the choice list is left out.
    labels: tuple[str, ...]  # There is one label for each language.
    choices: Mapping[str, tuple[str, ...]]  # This maps each choice's name to its labels.
    conditions: tuple[str, ...]  # These are the `relevant` expressions of the question and of the groups around it.
    appearance: str
    in_repeat: bool


@dataclass(frozen=True)
class _Group:
    is_repeat: bool
    condition: str


def _header(cell: str) -> str:
    return re.sub(r"\s*::?\s*", "::", tidy(cell).lower()).replace("list name", "list_name")


def form_part(top: Rows) -> str | None:
    """Say which sheet of an XLSForm these first rows look like: survey, choices, settings, or None."""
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
    choice_lists = _choice_lists(form.choices)
    open_groups: list[_Group] = []
    for record in _records(form.survey):
        kind = record["type"]
        if re.match(r"begin[ _]", kind, re.IGNORECASE):
            open_groups.append(_Group("repeat" in kind.lower(), _relevant(record)))
        elif re.match(r"end[ _]", kind, re.IGNORECASE):
            if open_groups:
                open_groups.pop()
        elif kind and record["name"]:
            yield _question(record, choice_lists, open_groups)


def _choice_lists(rows: Rows) -> dict[str, _ChoiceList]:
    lists: dict[str, _ChoiceList] = defaultdict(dict)
    for record in _records(rows):
        if name := record.get("name") or record.get("value"):
            lists[record["list_name"]].setdefault(name, _labels(record) or (name,))
    return lists


def _relevant(record: Mapping[str, str]) -> str:
    return record.get("relevant") or record.get("relevance") or record.get("bind::relevant", "")


def _question(
    record: Mapping[str, str], choice_lists: Mapping[str, _ChoiceList], groups: Sequence[_Group]
) -> FormQuestion:
    kind = record["type"].lower()
    choices: _ChoiceList = {}
    if select := _SELECT.fullmatch(record["type"]):
        how_many, list_name, or_other = select.groups()
        kind = "select_one" if how_many.lower() == "one" else "select_multiple"
        choices = dict(choice_lists.get(list_name, {}))
        if or_other:
            choices["other"] = ("Other",)
    conditions = [*(group.condition for group in groups), _relevant(record)]
    return FormQuestion(
        name=record["name"],
        type=kind,
        labels=_labels(record),
        choices=choices,
        conditions=tuple(condition for condition in conditions if condition),
        appearance=record.get("appearance", ""),
        in_repeat=any(group.is_repeat for group in groups),
    )
