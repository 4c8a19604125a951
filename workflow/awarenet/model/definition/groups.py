"""Expand the groups in a model file into plain names, so that no later step needs to know about groups."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from awarenet.errors import InputError, some
from awarenet.model.definition.expressions import NAME
from awarenet.model.definition.notation import At, Notation, NotationError, PastTheEndError, free_groups
from awarenet.yamlfile import Document, Location

_MEMBER = re.compile(r"[A-Za-z0-9_]+")


@dataclass
class AsDeclared:
    """How the file writes what has been expanded: `names` has `S` for `S_child`, and `rates` has each flow's rate."""

    names: dict[str, str] = field(default_factory=dict)
    rates: list[str] = field(default_factory=list)


def write_out_groups(document: Document, most: int) -> tuple[Document, AsDeclared]:
    """Return the expanded document. If it has no groups, nothing is recorded as declared."""
    if not isinstance(document.data, dict) or not document.data.get("groups"):
        return document, AsDeclared()
    writer = _Writer(document, most)
    return writer.written_out(), writer.declared


def _is_list_of_members(given: object) -> bool:
    if not isinstance(given, list) or not given:
        return False
    are_names = all(isinstance(member, str) and _MEMBER.fullmatch(member) for member in given)
    return are_names and len(set(given)) == len(given)


class _Writer:
    """Rewrites each section of the file. An entry of the wrong shape is left unchanged, for the schema to report."""

    def __init__(self, document: Document, most: int) -> None:
        self.source, self.most = document, most
        self.lines = dict(document.lines)
        self.declared = AsDeclared()
        self.location: Location = ("groups",)

    def written_out(self) -> Document:
        data = dict(self.source.data)
        rewriters: dict[str, Callable[[str, Any], Any]] = {
            **dict.fromkeys(("states", "parameters", "definitions", "outputs"), self._declarations),
            **dict.fromkeys(("people", "infected_people", "mosquitoes", "recruitment"), self._names),
            **dict.fromkeys(("starts", "noise"), self._by_state),
            "totals": self._totals,
            "flows": self._flows,
        }
        try:
            data["groups"] = self._members(data["groups"])
            self.notation = Notation(data["groups"], self.most)
            self._learn_groups()
            for section, rewrite in rewriters.items():
                self.location = (section,)
                data[section] = rewrite(section, data.get(section))
        except NotationError as error:
            raise InputError(self.source.place(*self.location), *error.args) from None
        return Document(self.source.name, data, self.lines)

    def _members(self, groups: Any) -> dict[str, list[str]]:
        """Return each group's members. An alias shares its group's list object, by which `Notation` recognises it."""
        hint = "Write each group as in 'age: [child, adult]', with members of letters, digits and _."
        if not isinstance(groups, dict):
            raise NotationError("these are not groups.", hint)
        members: dict[str, list[str]] = {}
        for name, given in groups.items():
            self.location = ("groups", name)
            if isinstance(given, str) and given in members:
                members[name] = members[given]
                continue
            if not (_is_list_of_members(given) and NAME.fullmatch(name)):
                raise NotationError(f"'{name}' is neither a list of different members nor an earlier group.", hint)
            members[name] = list(given)
        return members

    def _learn_groups(self) -> None:
        seen: set[str] = set()
        for section in ("states", "parameters", "definitions"):
            entries = self.source.data.get(section)
            if not isinstance(entries, dict):
                continue
            for key in entries:
                self.location = (section, key)
                name, groups = self.notation.declare(key)
                if name in seen:
                    raise NotationError(f"'{name}' is declared twice.", "Rename one of the two.")
                seen.add(name)
                if groups:
                    self.notation.groups_of[name] = groups

    def _declarations(self, section: str, entries: Any) -> Any:
        if not isinstance(entries, dict):
            return entries
        written: dict[str, Any] = {}
        for key, entry in entries.items():
            self.location = (section, key)
            name, groups = self.notation.declare(key)
            for at in self.notation.combinations(groups):
                own = "_".join([name, *at.values()])
                if own in written:
                    raise NotationError(f"'{own}' is declared twice.", "Rename one of the two.")
                written[own] = self._entry(section, entry, at)
                self.lines[section, own] = self.source.lines[self.location]
                self.declared.names[own] = name
            if len(written) > self.most:
                raise NotationError(f"there are over {self.most:,} {section}.", "Use fewer members.")
        return written

    def _entry(self, section: str, entry: Any, at: At) -> Any:
        def labelled(meaning: Any) -> Any:
            return f"{meaning} ({', '.join(at.values())})" if at and isinstance(meaning, str) else meaning

        if section == "states":
            return labelled(entry)
        if section != "parameters":
            return self.notation.write(self.notation.read(entry), at) if isinstance(entry, str) else entry
        keys = entry if isinstance(entry, dict) else {"value": entry}
        return keys | {"value": self._value(keys.get("value"), at), "meaning": labelled(keys.get("meaning"))}

    def _value(self, value: Any, at: At) -> Any:
        """Pick the value for these members. A number applies to all. Lists are nested in the order of the groups."""
        if not isinstance(value, list):
            return value
        for group, member in at.items():
            members = self.notation.members[group]
            if not isinstance(value, list) or len(value) != len(members):
                cause = f"this needs a value for each {group}: {some(members)}."
                raise NotationError(cause, "Give one number for all, or a list in that order, nested for each group.")
            value = value[members.index(member)]
        return value

    def _names(self, section: str, names: Any) -> Any:
        if isinstance(names, dict):
            return {key: self._names(section, each) for key, each in names.items()}
        listed = [names] if isinstance(names, str) else names
        if not isinstance(listed, list) or not all(isinstance(name, str) for name in listed):
            return names
        return [each for name in listed for each in self.notation.every(name)]

    def _by_state(self, section: str, entries: Any) -> Any:
        if isinstance(entries, list):
            return [self._by_state(section, each) for each in entries]
        if not isinstance(entries, dict):
            return entries
        return {each: value for name, value in entries.items() for each in self.notation.every(name)}

    def _totals(self, section: str, totals: Any) -> Any:
        """Give a total for each member of a state over groups, with the size written for that member."""
        if not isinstance(totals, dict):
            return totals
        written: dict[str, Any] = {}
        for key, size in totals.items():
            self.location = (section, key)
            state = self.notation.read(key)
            for at in self.notation.combinations(free_groups(state)):
                own = self.notation.write(state, at)
                written[own] = self._entry(section, size, at)
                self.lines[section, own] = self.source.lines[self.location]
        return written

    def _flows(self, section: str, flows: Any) -> Any:
        if not isinstance(flows, list):
            return flows
        self.lines = {place: line for place, line in self.lines.items() if place[0] != section or len(place) == 1}
        written: list[Any] = []
        for i, flow in enumerate(flows):
            self.location = (section, i)
            for each in self._instances(flow):
                self.lines[section, len(written)] = self.source.lines[self.location]
                written.append(each)
                self.declared.rates.append(str(flow.get("rate")) if isinstance(flow, dict) else "")
            if len(written) > self.most:
                raise NotationError(f"there are over {self.most:,} flows.", "Use fewer members.")
        return written

    def _instances(self, flow: Any) -> Iterator[Any]:
        """Yield one flow for each combination of the groups of its two ends."""
        if not isinstance(flow, dict):
            yield flow
            return
        read, write = self.notation.read, self.notation.write
        ends = {key: read(flow[key]) for key in ("from", "to") if isinstance(flow.get(key), str)}
        rate = read(flow["rate"]) if isinstance(flow.get("rate"), str) else None
        for at in self.notation.combinations(free_groups([piece for end in ends.values() for piece in end])):
            try:
                states = {key: write(end, at) for key, end in ends.items()}
            except PastTheEndError:
                continue
            if at and states.get("from") == states.get("to"):
                continue
            instance = flow | states
            if rate is not None:
                instance["rate"] = write(rate, at)
            yield instance
