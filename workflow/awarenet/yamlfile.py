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
# The keys and list positions that lead from the top of a file to one of its entries.
Location = tuple[str | int, ...]
# A user may write one name, or a list of names.
AnyNames = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
Names = Annotated[AnyNames, Field(min_length=1)]
# For each score, this gives the lowest value of each band, as a number or as a percentage of the score's range.
Bands = dict[str, dict[str, Annotated[str, Field(pattern=r"^-?\d*\.?\d+ ?%?$")]]]


class Strict(BaseModel):
    """A base for settings, in which an unknown key is a validation error and an empty value means the default."""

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
    """The data of a YAML file, with the line number of each entry for error messages."""

    name: str
    data: Any
    lines: dict[Location, int]

    def place(self, *location: str | int) -> str:
        """Name the file and the line of an entry. If the file lacks that entry, use the nearest one that holds it."""
        while location and location not in self.lines:
            location = location[:-1]
        return f"{self.name}, line {self.lines[location]}" if location else self.name

    def error(self, location: Location, cause: str, hint: str) -> InputError:
        return InputError(self.place(*location), cause, hint)

    def parse(self, shape: type[Parsed]) -> Parsed:
        try:
            return shape.model_validate({} if self.data is None else self.data)
        except ValidationError as failure:
            raise self._explain(failure) from None

    def _explain(self, failure: ValidationError) -> InputError:
        """Report the most deeply nested of pydantic's errors, which is the most specific."""
        deepest = max(failure.errors(), key=lambda error: len(error["loc"]))
        location, cause = tuple(deepest["loc"]), deepest.get("ctx", {}).get("error")
        key = ".".join(str(part) for part in location) or "the file"
        if isinstance(cause, UnknownKeyError):
            hint = suggest(cause.key, cause.known)
            return self.error((*location, cause.key), f"unknown key '{cause.key}'.", hint)
        if deepest["type"] == "missing":
            return self.error(location, f"'{key}' is missing.", "Add it.")
        needs_mapping = deepest["type"] in ("model_type", "dict_type")
        hint = "Write it as 'key: value' entries" if needs_mapping else str(cause or deepest["msg"])
        found = f" as {deepest['input']!r}" if isinstance(deepest["input"], str | int | float) else ""
        return self.error(location, f"'{key}' cannot be used{found[:80]}.", hint.rstrip(".") + ".")


def read_yaml(path: Path) -> Document:
    """Read every scalar as text, so that `yes`, `no` and `007` stay as written. pydantic converts numbers later."""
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
    """Check the depth on PyYAML's flat stream of events, because building its tree of nodes is recursive."""
    # PyYAML's scanner takes quadratic time on a long run of opening brackets.
    if "[" * MAX_DEPTH in text or "{" * MAX_DEPTH in text:
        raise InputError(name, cause, "Flatten the file.")
    depth = 0
    for event in yaml.parse(text, Loader=yaml.BaseLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            depth += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            depth -= 1
        if depth > MAX_DEPTH:
            raise InputError(name, cause, "Flatten the file.")


def read_own_yaml(path: Path) -> Any:
    """Read a file that ships with the package. It is trusted, so its size and depth are not checked."""
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    return yaml.load(path.read_text(encoding="utf-8"), Loader=loader)
