"""Three-way merge of two sets of changes to one YAML document, as git merges two branches."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

Data = dict[str, Any]  # as `yamlfile` reads it: mappings, lists and text
Keys = tuple[str, ...]
_ABSENT: Any = object()
_NAME_LISTS = ("groups", "awareness", "scores")  # these are merged as sets, so both sides may add and remove names


class Conflict(NamedTuple):
    keys: Keys
    mine: object
    theirs: object

    def __str__(self) -> str:
        def shown(value: object) -> str:
            return "nothing" if value is _ABSENT else json.dumps(value, ensure_ascii=False)

        return f"Under {' › '.join(self.keys)} it now has {shown(self.theirs)}, and you chose {shown(self.mine)}."


def merge(base: Data, mine: Data, theirs: Data) -> tuple[Data, list[Conflict]]:
    """Return the merged data and the conflicts. Where both sides changed the same entry, the result has `mine`."""
    conflicts: list[Conflict] = []
    return _merged(base, mine, theirs, (), conflicts), conflicts


def is_same(one: object, other: object) -> bool:
    """Compare two values, including the order of keys, because that order defines a scale."""
    return one is other or (_ABSENT not in (one, other) and json.dumps(one) == json.dumps(other))


def _merged(base: Any, mine: Any, theirs: Any, keys: Keys, conflicts: list[Conflict]) -> Any:
    if is_same(mine, base) or is_same(mine, theirs):
        return theirs
    if is_same(theirs, base):
        return mine
    # A question's setting, such as its answers, is one decision. Two versions of it are never mixed.
    is_setting_of_a_question = len(keys) > 2 and keys[0] == "questions"
    if _are_all(dict, base, mine, theirs) and not is_setting_of_a_question:
        return _merged_mappings(base if isinstance(base, dict) else {}, mine, theirs, keys, conflicts)
    if _are_all(list, base, mine, theirs) and keys[0] in _NAME_LISTS:
        return _merged_names(base if isinstance(base, list) else [], mine, theirs)
    conflicts.append(Conflict(keys, mine, theirs))
    return mine


def _are_all(kind: type, base: object, mine: object, theirs: object) -> bool:
    """Whether all three versions have this type. The base may also be absent or empty."""
    base_fits = base is _ABSENT or base is None or isinstance(base, kind)
    return base_fits and isinstance(mine, kind) and isinstance(theirs, kind)


def _merged_names(base: list[str], mine: list[str], theirs: list[str]) -> list[str]:
    kept = [name for name in theirs if name in mine or name not in base]
    added = [name for name in mine if name not in base and name not in kept]
    return kept + added


def _merged_mappings(base: Data, mine: Data, theirs: Data, keys: Keys, conflicts: list[Conflict]) -> Data:
    order, previous = list(theirs), None
    for key in mine:  # a key that only `mine` has goes after the key that precedes it there
        if key not in order:
            order.insert(0 if previous is None else order.index(previous) + 1, key)
        previous = key
    found = {
        key: _merged(base.get(key, _ABSENT), mine.get(key, _ABSENT), theirs.get(key, _ABSENT), (*keys, key), conflicts)
        for key in order
    }
    return {key: value for key, value in found.items() if value is not _ABSENT}


def put(data: Data, keys: Sequence[str], value: object) -> None:
    """Set the entry under these keys. None removes it, along with any mappings that become empty."""
    first, *rest = keys
    if rest:
        inner = data[first] if isinstance(data.get(first), dict) else {}
        put(inner, rest, value)
        value = inner or None
    if value is None:
        data.pop(first, None)
    else:
        data[first] = value
