"""Join two sets of changes to one YAML document, as git joins two branches."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

Data = dict[str, Any]  # as `yamlfile` reads it: mappings, lists and text
Keys = tuple[str, ...]
_ABSENT: Any = object()
_SETS = ("groups", "awareness", "scores")  # lists of names, to which each side may add


class Conflict(NamedTuple):
    keys: Keys
    mine: object
    theirs: object

    def __str__(self) -> str:
        def said(value: object) -> str:
            return "nothing" if value is _ABSENT else json.dumps(value, ensure_ascii=False)

        return f"Under {' › '.join(self.keys)} it now has {said(self.theirs)}, and you chose {said(self.mine)}."


def merge(base: Data, mine: Data, theirs: Data) -> tuple[Data, list[Conflict]]:
    """Where both sides changed one entry, the result has mine, and the clash is listed."""
    conflicts: list[Conflict] = []
    return _merged(base, mine, theirs, (), conflicts), conflicts


def is_same(one: object, other: object) -> bool:
    """In order too, which is the meaning of a scale's answers."""
    return one is other or (_ABSENT not in (one, other) and json.dumps(one) == json.dumps(other))


def _merged(base: Any, mine: Any, theirs: Any, keys: Keys, conflicts: list[Conflict]) -> Any:
    if is_same(mine, base) or is_same(mine, theirs):
        return theirs
    if is_same(theirs, base):
        return mine
    is_one_decision = len(keys) > 2 and keys[0] == "questions"
    is_new = base in (_ABSENT, None)
    if _are_all(dict, mine, theirs) and (is_new or isinstance(base, dict)) and not is_one_decision:
        return _merged_mappings({} if is_new else base, mine, theirs, keys, conflicts)
    if _are_all(list, mine, theirs) and (is_new or isinstance(base, list)) and keys[0] in _SETS:
        before = [] if is_new else base
        kept = [name for name in theirs if name in mine or name not in before]
        return [*kept, *(name for name in mine if name not in before and name not in kept)]
    conflicts.append(Conflict(keys, mine, theirs))
    return mine


def _are_all(kind: type, *values: object) -> bool:
    return all(isinstance(value, kind) for value in values)


def _merged_mappings(base: Data, mine: Data, theirs: Data, keys: Keys, conflicts: list[Conflict]) -> Data:
    order, previous = list(theirs), None
    for key in mine:  # a key that only I have goes where I put it
        if key not in order:
            order.insert(0 if previous is None else order.index(previous) + 1, key)
        previous = key
    found = {
        key: _merged(base.get(key, _ABSENT), mine.get(key, _ABSENT), theirs.get(key, _ABSENT), (*keys, key), conflicts)
        for key in order
    }
    return {key: value for key, value in found.items() if value is not _ABSENT}


def put(data: Data, keys: Sequence[str], value: object) -> None:
    """None removes the entry, and then whatever mappings it leaves empty."""
    first, *rest = keys
    if rest:
        inner = data[first] if isinstance(data.get(first), dict) else {}
        put(inner, rest, value)
        value = inner or None
    if value is None:
        data.pop(first, None)
    else:
        data[first] = value
