"""A JSON file that passes between stages, and holds one typed record."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from pydantic import TypeAdapter, ValidationError

from awarenet.errors import REBUILD_HINT, InputError
from awarenet.tables import plain, read_json, write_json

if TYPE_CHECKING:
    from typing_extensions import TypeForm

Record = TypeVar("Record")


@dataclass(frozen=True)
class NotAvailable:
    """Takes the place of a result that cannot be computed."""

    why_not: str


@dataclass(frozen=True, eq=False)
class JsonFile(Generic[Record]):
    """JSON has no NaN, so a number that may be NaN is declared as `float | None` and is read back as None."""

    file: str
    record: TypeForm[Record]

    @cached_property
    def _adapter(self) -> TypeAdapter[Record]:
        return TypeAdapter(self.record)

    def parse(self, data: Record | Mapping[str, object]) -> Record:
        """The record as it would be read back from the file."""
        return self._adapter.validate_python(plain(data))

    def write(self, folder: Path, data: Record | Mapping[str, object]) -> None:
        """A mapping may have more keys than the record."""
        self.parse(data)
        write_json(folder / self.file, data)

    def read(self, folder: Path) -> Record:
        path = folder / self.file
        try:
            return self._adapter.validate_python(read_json(path))
        except (json.JSONDecodeError, UnicodeDecodeError) as error:
            raise InputError(path, f"this is not valid JSON ({error}).", REBUILD_HINT) from None
        except ValidationError as failure:
            first = failure.errors()[0]
            key = ".".join(map(str, first["loc"]))
            raise InputError(f"{path}, key '{key}'", f"this is not valid ({first['msg']}).", REBUILD_HINT) from None
