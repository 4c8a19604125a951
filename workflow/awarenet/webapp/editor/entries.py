"""A row as its entry under `questions`."""

import json

from awarenet.errors import InputError
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.text import key, number
from awarenet.webapp.editor.form import Row
from awarenet.webapp.merging import Data, is_same, put

# Keys that the form has no control for, with the kinds that take them.
_TAKEN_BY = {"unlisted": (Kind.ONE, Kind.SEVERAL), "compare_reversed": (Kind.SCALE,), "count": (Kind.NUMBER,)}


def one_or_more(headers: list[str]) -> str | list[str]:
    return headers[0] if len(headers) == 1 else headers


def new_meanings(before: Row, row: Row) -> dict[str, str]:
    """By cell. With one meaning changed, bare codes are all spelt out, since the usual ones no longer follow."""
    earlier = {answer.cell.text: answer.label for answer in before.answers if before.role == row.role}
    changed = {
        each.cell.text: each.label for each in row.answers if each.label != earlier.get(each.cell.text, each.read_as)
    }
    if row.is_own:
        return changed if before.role == row.role else {}
    return {each.cell.text: each.label for each in row.answers if each.label != each.read_as} if changed else {}


def changed_entry(written: Data | None, before: Row, row: Row) -> Data | None:
    """Only the keys that the user changed are touched."""
    if row == before:
        return written
    entry, was = dict(written or {}), _keys_of(before)
    named = entry.get("header") or []
    is_found_by_header = row.headers[0] in ([named] if isinstance(named, str) else named)
    if row.headers != before.headers or (row.key != before.key and not is_found_by_header):
        header = one_or_more(row.headers)
        entry = {"header": header} | entry | {"header": header}
    if before.role != row.role and not (before.is_own and row.is_own):
        gone = ("answers", "unlisted", "compare_reversed", "count")
        entry = {name: value for name, value in entry.items() if name not in gone}
        was["answers"] = None
        if row.is_own and row.wording not in row.headers:
            entry.setdefault("wording", row.wording)
    for name, value in _keys_of(row).items():
        if not is_same(value, was[name]):
            put(entry, [name], value)
    if row.is_own:
        return {name: value for name, value in entry.items() if row.role in _TAKEN_BY.get(name, (row.role,))}
    if row.role in FIELDS and (meanings := new_meanings(before, row)):
        earlier = entry.get("answers") or {}
        kept = earlier.items() if isinstance(earlier, dict) else ()
        changed = set(map(key, meanings))
        whole = {cell: label for cell, label in kept if key(cell) not in changed} | meanings
        put(entry, ["answers"], {cell: label for cell, label in whole.items() if label != ""} or None)
    return entry


def _keys_of(row: Row) -> Data:
    """What the row's controls say, with None for a key that is not written."""
    listed = {answer.cell.text: answer.label for answer in row.answers if answer.label and row.is_own}
    right = [answer.label for answer in row.answers if answer.is_right and answer.label not in ("", MISSING)]
    return {
        "kind": row.role if row.is_own else None,
        "answers": (list(listed) if list(listed) == list(listed.values()) else listed) or None,
        "right": list(dict.fromkeys(right)) or None if row.role in (Kind.ONE, Kind.SEVERAL) else None,
        "reverse": "true" if row.reverse and row.role == Kind.SCALE else None,
        "range": _range(row) if row.role == Kind.NUMBER else None,
        "ask_if": json.loads(row.ask_if) if row.ask_if else None,
    }


def _range(row: Row) -> list[str] | None:
    if not row.lowest and not row.highest:
        return None
    lowest, highest = number(row.lowest), number(row.highest)
    if lowest is None or highest is None:
        raise InputError(row.name, "its range needs two numbers.", "Give the lowest and the highest, or neither.")
    return [f"{lowest:.15g}", f"{highest:.15g}"]
