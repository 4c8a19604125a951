"""SPSS and Stata files, whose cells are codes with labels."""

import codecs
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.errors import InputError
from awarenet.reading.files.sheet import TOP_ROWS, Sheet, as_text, categorical, check_columns
from awarenet.settings import file_setting


def is_spss(content: bytes) -> bool:
    return content[:4] in (b"$FL2", b"$FL3")


def is_stata(content: bytes) -> bool:
    older = len(content) > 100 and 104 <= content[0] <= 115 and content[1:3] in (b"\x01\x01", b"\x02\x01")
    return older or content.startswith(b"<stata_dta>")


def read_labelled(name: str, source: bytes | Path, spss: bool, encoding: str | None) -> Sheet:
    """Read an SPSS or Stata file. If `source` is a path, only the requested columns are loaded into memory."""
    import pyreadstat  # It is imported here because most surveys do not need it.

    reader: Any = pyreadstat.read_sav if spss else pyreadstat.read_dta
    # None stands for the encoding that the file declares, or Windows-1252 for Stata 13 and older, which declare none.
    # UTF-8 must not come first: it would read the Windows-1252 text "café" as "caf", without an error.
    encodings: list[str | None] = [_system_name(encoding)] if encoding else [None, "UTF-8", "WINDOWS-1252"]

    def read(**options: Any) -> tuple[pd.DataFrame, Any]:
        for attempt in encodings:
            file = str(source) if isinstance(source, Path) else io.BytesIO(source)
            try:
                return reader(file, user_missing=True, encoding=attempt, **options)
            except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError) as error:
                failure = error
        raise _unopened_error(name, failure, encoding)

    check_columns(name, len(read(metadataonly=True)[1].column_names))
    start, meta = read(row_limit=TOP_ROWS)
    names = list(meta.column_names)
    labels = {
        i: {as_text(code): label for code, label in meta.variable_value_labels.get(column, {}).items()}
        for i, column in enumerate(names)
    }

    loaded: dict[int, pd.Categorical] = {}  # Columns are cached, because each read passes over the whole file.

    def load(columns: Sequence[int]) -> pd.DataFrame:
        if wanted := [i for i in columns if i not in loaded]:
            table, found = read(usecols=[names[i] for i in wanted])
            for i in wanted:
                codes, values = pd.factorize(table[names[i]])
                sheet.declared_missing[i] = {as_text(value) for value in values if _is_missing(value, names[i], found)}
                # Code -2 puts the variable's name in the first row. Code -1, for an empty value, gives "".
                loaded[i] = categorical([*map(as_text, values.tolist()), names[i], ""]).take(np.append(-2, codes))
        return pd.DataFrame({i: loaded[i] for i in columns})

    top = [names, *([as_text(cell) for cell in row] for row in start.to_numpy(object))]
    wordings = {i: label for i, label in enumerate(meta.column_labels) if label}
    # Cases are numbered from 1, as SPSS and Stata show them, which puts the names in row 0.
    sheet = Sheet(name, top, load, wordings=wordings, labels=labels)
    return sheet


def _system_name(encoding: str) -> str:
    """The name by which the system's converter knows an encoding that Python may call latin-1 or utf_8."""
    try:
        return codecs.lookup(encoding).name.removesuffix("-sig").replace("iso8859", "iso-8859").replace("mac-", "mac")
    except LookupError:
        return encoding


def _unopened_error(name: str, failure: Exception, encoding: str | None) -> InputError:
    tried = f" with the encoding {encoding}" if encoding else ""
    hint = (
        "If the file is damaged, export it again. If its text has another encoding, add this line to survey.yaml, "
        "with the name of that encoding, such as cp850, cp1251 or cp1256:"
    )
    line = file_setting(name, "encoding: cp850")
    return InputError(name, f"the file cannot be opened{tried} ({failure}).", f"{hint}\n\n{line}")


def _is_missing(value: Any, column: str, meta: Any) -> bool:
    spans = meta.missing_ranges.get(column, [])
    return value in meta.missing_user_values.get(column, []) or any(s["lo"] <= value <= s["hi"] for s in spans)
