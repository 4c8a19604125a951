"""The notation for groups, such as ages or patches: indices and sums.

`S[age, patch]` becomes `S_child_north` and so on. An expression is written once for each combination of members. In it,
a name refers to the current member of each of its groups, unless an index picks another. An index is a member, an alias
(a second name for the group), or a neighbour such as `age+1`.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from awarenet.errors import some, suggest
from awarenet.model.definition.expressions import MAX_DEPTH, NAME, NUMBER

LONGEST_WRITTEN_OUT = 40_000
_INDEXED = re.compile(rf"(?P<name>{NAME.pattern})(?:\s*\[(?P<index>[^\[\]]*)\])?")
_TOKEN = re.compile(rf"(?P<sum>sum\s*\()|{NUMBER.pattern}|{_INDEXED.pattern}|\S|\s+")
_NEIGHBOUR = re.compile(rf"(?P<group>{NAME.pattern})\s*(?P<shift>[-+]\s*[0-9]{{1,3}})?")
_BRACKET_DEPTH = {"(": 1, ")": -1}
At = Mapping[str, str]  # the current member of each group


class NotationError(Exception):
    """Its arguments are a cause and a hint. The caller adds the line."""


class PastTheEndError(NotationError):
    """An index such as `age+1` points before the first member or after the last."""


@dataclass(frozen=True)
class _Index:
    """Either a named `member`, or the member that is `shift` places after the current member of `group`."""

    member: str = ""
    group: str = ""
    shift: int = 0


@dataclass(frozen=True)
class _Reference:
    name: str
    indices: tuple[_Index, ...]


@dataclass(frozen=True)
class _Sum:
    body: "list[_Piece]"
    over: tuple[str, ...]


_Piece = str | _Reference | _Sum


def free_groups(pieces: Sequence[_Piece]) -> list[str]:
    """Return the groups by which an expression differs, leaving out those that it sums over."""
    found: list[str] = []
    for piece in pieces:
        if isinstance(piece, _Reference):
            found += [index.group for index in piece.indices if index.group]
        elif isinstance(piece, _Sum):
            found += [group for group in free_groups(piece.body) if group not in piece.over]
    return list(dict.fromkeys(found))


class Notation:
    """Reads text with indices and sums, and writes it for given members."""

    def __init__(self, members: Mapping[str, list[str]], most: int) -> None:
        self.members, self.most = members, most
        self.groups_of: dict[str, list[str]] = {}

    def declare(self, key: str) -> tuple[str, list[str]]:
        """Return the name and the groups of a key such as `S[age, patch]`."""
        found = _INDEXED.fullmatch(key.strip())
        if not found or found["index"] is None:
            return key, []
        groups = [self._group(group) for group in found["index"].split(",")]
        if len(set(groups)) < len(groups):
            hint = "Give the group a second name under 'groups', as in 'source: patch', and use each once."
            raise NotationError(f"'{key}' names a group twice.", hint)
        return found["name"], groups

    def combinations(self, groups: Sequence[str]) -> Iterator[dict[str, str]]:
        if prod(len(self.members[group]) for group in groups) > self.most:
            raise NotationError(f"{some(groups)} make over {self.most:,} combinations.", "Use fewer members.")
        return (dict(zip(groups, chosen, strict=True)) for chosen in product(*(self.members[g] for g in groups)))

    def read(self, text: str) -> list[_Piece]:
        return self._read(_TOKEN.finditer(text), depth=0)

    def write(self, pieces: Sequence[_Piece], at: At) -> str:
        if unbound := [group for group in free_groups(pieces) if group not in at]:
            group = unbound[0]
            cause = f"this differs by {group}, but the flow or entry that uses it does not."
            hint = (
                f"Add it up with sum(), pick one member as in x[{self.members[group][0]}], "
                f"or declare the entry over {group}."
            )
            raise NotationError(cause, hint)
        return self._joined("", (self._write(piece, at) for piece in pieces))

    def every(self, text: str) -> list[str]:
        """Return all the names that a reference stands for."""
        pieces = self.read(text)
        return [self.write(pieces, at) for at in self.combinations(free_groups(pieces))]

    def _group(self, name: str) -> str:
        if name.strip() not in self.members:
            raise NotationError(f"'{name.strip()}' is not a group.", suggest(name.strip(), self.members))
        return name.strip()

    def _read(self, tokens: Iterator[re.Match[str]], depth: int) -> list[_Piece]:
        """Read to the end of the text. Inside a sum, read to its closing bracket, and mark its own commas as ";"."""
        if depth > MAX_DEPTH:
            raise NotationError("sums are nested too deep.", "Name the inner ones under 'definitions'.")
        pieces: list[_Piece] = []
        brackets = 0
        for token in tokens:
            brackets += _BRACKET_DEPTH.get(token[0], 0)
            if depth and brackets < 0:
                return pieces
            if token["sum"]:
                pieces.append(self._sum(self._read(tokens, depth + 1)))
            elif token["name"] in self.groups_of:
                pieces.append(self._reference(token["name"], token["index"]))
            elif token["index"] is not None:
                cause = f"'{token['name']}' has an index, but is not declared over groups."
                raise NotationError(cause, f"Remove the index, or declare it as {token['name']}[{token['index']}].")
            elif depth and not brackets and token[0] == ",":
                pieces.append(";")
            else:
                pieces.append(token[0])
        if depth:
            raise NotationError("a sum is not closed.", "Check the brackets.")
        return pieces

    def _sum(self, inside: list[_Piece]) -> _Sum:
        """`sum(x)` runs over every group of x, and `sum(x, age)` over those named."""
        if ";" in inside:
            end = inside.index(";")
            named = "".join(str(piece) for piece in inside[end + 1 :]).split(";")
            return _Sum(inside[:end], tuple(map(self._group, named)))
        if not (over := free_groups(inside)):
            raise NotationError("nothing in this sum differs by group.", "Remove it, or name a group: sum(x, age).")
        return _Sum(inside, tuple(over))

    def _reference(self, name: str, index: str | None) -> _Reference:
        groups = self.groups_of[name]
        entries = [entry.strip() for entry in index.split(",")] if index is not None else []
        chosen: dict[str, _Index] = {}
        for entry in entries:
            fits = {g: found for g in groups if g not in chosen and (found := self._index(entry, g))}
            if not fits:
                known = [each for group in groups for each in (group, *self.members[group])]
                raise NotationError(f"'{entry}' is no index of {name}[{', '.join(groups)}].", suggest(entry, known))
            if len(fits) > 1 and len(entries) < len(groups):
                hint = f"Give every index, in the order of {name}[{', '.join(groups)}]."
                raise NotationError(f"'{entry}' fits more than one group of {name}.", hint)
            first = next(iter(fits))
            chosen[first] = fits[first]
        return _Reference(name, tuple(chosen.get(group, _Index(group=group)) for group in groups))

    def _index(self, entry: str, group: str) -> _Index | None:
        if entry in self.members[group]:
            return _Index(member=entry)
        found = _NEIGHBOUR.fullmatch(entry)
        if found and self.members.get(found["group"]) is self.members[group]:
            return _Index(group=found["group"], shift=int("".join((found["shift"] or "0").split())))
        return None

    def _write(self, piece: _Piece, at: At) -> str:
        if isinstance(piece, _Reference):
            return "_".join([piece.name, *(index.member or self._member(index, at) for index in piece.indices)])
        if isinstance(piece, _Sum):
            terms = (self.write(piece.body, {**at, **inner}).strip() for inner in self.combinations(piece.over))
            return f"({self._joined(' + ', terms)})"
        return piece

    def _member(self, index: _Index, at: At) -> str:
        members = self.members[index.group]
        position = members.index(at[index.group]) + index.shift
        if not 0 <= position < len(members):
            cause = f"'{at[index.group]}' has no neighbour at {index.group}{index.shift:+}."
            raise PastTheEndError(cause, "Put the neighbour in a flow's 'from' or 'to', which skips the ends.")
        return members[position]

    @staticmethod
    def _joined(separator: str, parts: Iterator[str]) -> str:
        text = next(parts, "")
        for part in parts:
            text += separator + part
            if len(text) > LONGEST_WRITTEN_OUT:
                raise NotationError("this is too long once its sums are written out.", "Name its parts.")
        return text
