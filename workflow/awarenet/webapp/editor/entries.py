"""Turn a row of the form into its entry under `questions` in `questionnaire.yaml`."""

import json

from awarenet.errors import InputError
from awarenet.questionnaire.building import FIELDS
from awarenet.questionnaire.choices import MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.text import key, number
from awarenet.webapp.editor.form import Row
from awarenet.webapp.merging import Data, is_same, put

# Keys that the form has no control for, each with the kinds of question that allow it.
_ALLOWED_FOR = {
    "unlisted": (Kind.ONE, Kind.SEVERAL),
    "compare_reversed": (Kind.SCALE,),
    "count": (Kind.NUMBER,),
    "not_counted": (Kind.NUMBER,),
}


def one_or_more(headers: list[str]) -> str | list[str]:
    return headers[0] if len(headers) == 1 else headers


def new_meanings(before: Row, row: Row) -> dict[str, str]:
    """Return the meanings to save, by cell value.

    For a question with fixed answers, one change saves the meanings of all its unlabelled codes, because the reader
    then stops assuming the usual coding.
    """
    has_same_role = before.role == row.role
    earlier = {answer.cell.text: answer.label for answer in before.answers} if has_same_role else {}
    changed = {
        each.cell.text: each.label for each in row.answers if each.label != earlier.get(each.cell.text, each.read_as)
    }
    if row.is_own:
        return changed if has_same_role else {}
    if not changed:
        return {}
    return {each.cell.text: each.label for each in row.answers if each.label != each.read_as}


def changed_entry(written: Data | None, before: Row, row: Row) -> Data | None:
    """Return the entry `written` with the user's changes to its row. Keys that the user did not change are kept."""
    if row == before:
        return written
    entry = _with_header(written or {}, before, row)
    old_values = _values_of_controls(before)
    if before.role != row.role and not (before.is_own and row.is_own):
        _reset_for_new_role(entry, row)
        old_values["answers"] = None
    for name, value in _values_of_controls(row).items():
        if not is_same(value, old_values[name]):
            put(entry, [name], value)
    if row.is_own:
        _remove_keys_of_other_kinds(entry, row)
    elif row.role in FIELDS:
        _update_meanings(entry, new_meanings(before, row))
    return entry


def _with_header(entry: Data, before: Row, row: Row) -> Data:
    """Return a copy of the entry. It gains a header if its column changed, or if only its old name found the column."""
    written = entry.get("header") or []
    is_found_by_header = row.headers[0] in ([written] if isinstance(written, str) else written)
    if row.headers == before.headers and (row.key == before.key or is_found_by_header):
        return dict(entry)
    other_keys = {name: value for name, value in entry.items() if name != "header"}
    return {"header": one_or_more(row.headers), **other_keys}


def _reset_for_new_role(entry: Data, row: Row) -> None:
    for name in ("answers", *_ALLOWED_FOR):
        entry.pop(name, None)
    if row.is_own and row.wording not in row.headers:
        entry.setdefault("wording", row.wording)


def _remove_keys_of_other_kinds(entry: Data, row: Row) -> None:
    for name, kinds in _ALLOWED_FOR.items():
        if row.role not in kinds:
            entry.pop(name, None)


def _update_meanings(entry: Data, meanings: dict[str, str]) -> None:
    """Add the meanings to a built-in field's `answers`. An empty meaning removes the earlier one."""
    if not meanings:
        return
    earlier = entry["answers"] if isinstance(entry.get("answers"), dict) else {}
    changed = set(map(key, meanings))
    merged = {cell: label for cell, label in earlier.items() if key(cell) not in changed} | meanings
    put(entry, ["answers"], {cell: label for cell, label in merged.items() if label != ""} or None)


def _values_of_controls(row: Row) -> Data:
    """Return the value of each key that the row's controls set. None means that the key is not written."""
    return {
        "kind": row.role if row.is_own else None,
        "answers": _answers(row) if row.is_own else None,
        "right": _right_answers(row) if row.role in (Kind.ONE, Kind.SEVERAL) else None,
        "reverse": "true" if row.reverse and row.role == Kind.SCALE else None,
        "range": _range(row) if row.role == Kind.NUMBER else None,
        "ask_if": json.loads(row.ask_if) if row.ask_if else None,
    }


def _answers(row: Row) -> list[str] | dict[str, str] | None:
    """Return a list if each value is its own label, and otherwise a mapping from values to labels."""
    labels = {answer.cell.text: answer.label for answer in row.answers if answer.label}
    if not labels:
        return None
    return list(labels) if all(cell == label for cell, label in labels.items()) else labels


def _right_answers(row: Row) -> list[str] | None:
    right = [answer.label for answer in row.answers if answer.is_right and answer.label not in ("", MISSING)]
    return list(dict.fromkeys(right)) or None


def _range(row: Row) -> list[str] | None:
    if not row.lowest and not row.highest:
        return None
    lowest, highest = number(row.lowest), number(row.highest)
    if lowest is None or highest is None:
        raise InputError(row.name, "its range needs two numbers.", "Give the lowest and the highest, or neither.")
    return [f"{lowest:.15g}", f"{highest:.15g}"]
