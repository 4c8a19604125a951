"""A JSON file that passes between stages, and holds one typed record."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import TypeAdapter, ValidationError

from awarenet.errors import InputError
from awarenet.results.checked_csv import REBUILD_HINT
from awarenet.tables import plain, read_json, write_json

Record = TypeVar("Record")


@dataclass(frozen=True, eq=False)
class JsonFile(Generic[Record]):
    """JSON has no NaN, so a number that may be NaN is declared as `float | None` and is read back as None."""

    file: str
    record: type[Record]

    @cached_property
    def _adapter(self) -> TypeAdapter[Record]:
        return TypeAdapter(self.record)

    def write(self, folder: Path, record: Record) -> None:
        data = plain(record)
        self._adapter.validate_python(data)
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
