"""Write outputs whole or not at all, and read them back."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

PARTIAL_SUFFIX = ".partial"
_FORMULA = re.compile(r"\s*[=@]|\s*[+-](?![\d.,]*$)")


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield a temporary path that replaces `path` only once the block has finished."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        yield partial
        partial.replace(path)
    except OSError as failure:
        raise OSError(failure.errno, failure.strerror or str(failure), str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic_write(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")


def plain(value: Any) -> Any:
    """The value as JSON can hold it: a record as a dict, NumPy's values as Python's, and NaN as None."""
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, float):
        return float(f"{value:.13g}") + 0.0 if math.isfinite(value) else None
    return value


def write_json(path: Path, value: Any) -> None:
    write_text(path, json.dumps(plain(value), indent=1, ensure_ascii=False) + "\n")


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def as_text_cell(value: Any) -> Any:
    """A leading apostrophe stops a spreadsheet from running the cell as a formula."""
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def without_apostrophes(text: str) -> str:
    """The apostrophe that kept a spreadsheet from running a cell is no part of its text."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text


def write_table(path: Path, table: pd.DataFrame) -> None:
    safe = table.copy()
    for name in table.columns:
        if table[name].dtype.kind == "O":
            changed = {cell: text for cell in table[name].unique() if (text := as_text_cell(cell)) is not cell}
            if changed:
                safe[name] = table[name].astype(object).replace(changed)
    with atomic_write(path) as partial:
        header = [as_text_cell(name) for name in table.columns]
        safe.to_csv(partial, index=False, header=header, float_format="%.12g", lineterminator="\n")


def read_table(path: Path, text: tuple[str, ...] = ()) -> pd.DataFrame:
    """Only an empty cell is missing: a site may be called None or NA. Columns in `text` stay text."""
    import pandas as pd

    return pd.read_csv(path, keep_default_na=False, na_values=[""], dtype=dict.fromkeys(text, str))


def cells_of(table: pd.DataFrame) -> list[tuple[Any, ...]]:
    """The table's rows as Python's own values, with None for what is missing."""
    columns = (column.astype(object).where(column.notna(), None).tolist() for _, column in table.items())
    return list(zip(*columns, strict=True))
