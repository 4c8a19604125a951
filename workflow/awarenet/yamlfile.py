"""Read a user's YAML file into a pydantic model, with errors that give the line."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from awarenet.errors import InputError, suggest

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_ENTRIES = 100_000
Location = tuple[str | int, ...]
# One name, or a list of them.
AnyNames = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
Names = Annotated[AnyNames, Field(min_length=1)]
# For each score, the lowest value of each of its bands: a number, or a percentage of the score's range.
Bands = dict[str, dict[str, Annotated[str, Field(pattern=r"^-?\d*\.?\d+ ?%?$")]]]


class Strict(BaseModel):
    """Settings that refuse unknown keys."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in known:
                raise UnknownKeyError(str(key), known)
        return {key: value for key, value in data.items() if value is not None}


class UnknownKeyError(ValueError):
    def __init__(self, key: str, known: list[str]) -> None:
        super().__init__(key)
        self.key, self.known = key, known


Parsed = TypeVar("Parsed", bound=BaseModel)


@dataclass(frozen=True)
class Document:
    """Plain data, and the line on which each entry stands."""

    name: str
    data: Any
    lines: dict[Location, int]

    def place(self, *location: str | int) -> str:
        while location and location not in self.lines:
            location = location[:-1]
        return f"{self.name}, line {self.lines[location]}" if location else self.name

    def error(self, location: Location, cause: str, hint: str) -> InputError:
        return InputError(self.place(*location), cause, hint)

    def parse(self, shape: type[Parsed]) -> Parsed:
        try:
            return shape.model_validate({} if self.data is None else self.data)
        except ValidationError as failure:
            first = max(failure.errors(), key=lambda error: len(error["loc"]))
        location, cause = tuple(first["loc"]), first.get("ctx", {}).get("error")
        key = ".".join(str(part) for part in location) or "the file"
        if isinstance(cause, UnknownKeyError):
            hint = suggest(cause.key, cause.known)
            raise self.error((*location, cause.key), f"unknown key '{cause.key}'.", hint)
        if first["type"] == "missing":
            raise self.error(location, f"'{key}' is missing.", "Add it.")
        shapeless = first["type"] in ("model_type", "dict_type")
        hint = "Write it as 'key: value' entries" if shapeless else str(cause or first["msg"])
        found = f" as {first['input']!r}" if isinstance(first["input"], str | int | float) else ""
        raise self.error(location, f"'{key}' cannot be used{found[:80]}.", hint.rstrip(".") + ".")


def read_yaml(path: Path) -> Document:
    """Every scalar stays text, so `yes`, `no` and `007` mean what they say. pydantic makes the numbers."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(path, f"the file is larger than {MAX_BYTES:,} bytes.", "Is it the right file?")
        content = path.read_bytes()
    except OSError as failure:
        raise InputError(path, f"cannot be read ({failure.strerror}).", "Check the path.") from None
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return parse_yaml(text, str(path))


def parse_yaml(text: str, name: str) -> Document:
    lines: dict[Location, int] = {}
    too_deep = f"entries are nested more than {MAX_DEPTH} deep, or number over {MAX_ENTRIES:,}."

    def build(node: yaml.Node, location: Location) -> Any:
        place = f"{name}, line {node.start_mark.line + 1}"
        if len(location) > MAX_DEPTH or len(lines) > MAX_ENTRIES:
            raise InputError(place, too_deep, "Flatten the file, and check its anchors.")
        if isinstance(node, yaml.ScalarNode):
            return None if not node.style and node.value in ("", "~", "null") else node.value
        if isinstance(node, yaml.SequenceNode):
            lines.update({(*location, i): item.start_mark.line + 1 for i, item in enumerate(node.value)})
            return [build(item, (*location, i)) for i, item in enumerate(node.value)]
        mapping = {}
        for key, value in node.value:
            place = f"{name}, line {key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(place, "a key must be plain text.", "Put it in quotes.")
            if key.value in mapping:
                raise InputError(place, f"'{key.value}' appears twice.", "Join the two entries into one.")
            lines[(*location, key.value)] = key.start_mark.line + 1
            mapping[key.value] = build(value, (*location, key.value))
        return mapping

    try:
        _check_depth(text, name, too_deep)
        root = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.YAMLError as failure:
        mark = getattr(failure, "problem_mark", None)
        raise InputError(
            f"{name}, line {mark.line + 1}" if mark else name,
            f"this is not valid YAML ({getattr(failure, 'problem', None) or 'an unreadable character'}).",
            "Indent with spaces, and put quotes around text that holds a colon, comma or bracket.",
        ) from None
    return Document(name, None if root is None else build(root, ()), lines)


def _check_depth(text: str, name: str, cause: str) -> None:
    """PyYAML composes recursively, so depth is measured on its flat stream of events first."""
    if "[" * MAX_DEPTH in text or "{" * MAX_DEPTH in text:  # its scanner is quadratic in such runs
        raise InputError(name, cause, "Flatten the file.")
    depth = 0
    for event in yaml.parse(text, Loader=yaml.BaseLoader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_DEPTH:
            raise InputError(name, cause, "Flatten the file.")


def read_own_yaml(path: Path) -> Any:
    """Read a file that ships with the package, which needs no guards."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    return yaml.load(path.read_text(encoding="utf-8"), Loader=loader)
