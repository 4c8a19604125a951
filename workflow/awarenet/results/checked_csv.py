"""Write and read a CSV file that must pass a pandera schema."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaError, SchemaErrorReason, SchemaErrors

from awarenet.errors import REBUILD_HINT, InputError, plural
from awarenet.tables import read_table, write_table

_FIRST_DATA_ROW = 2  # A spreadsheet shows the header as row 1.
_LONGEST_VALUE = 60


class SchemaViolationError(RuntimeError):
    """A stage made a table that fails its own schema. That is a fault in awarenet, and not in the user's files."""


def write_checked(path: Path, table: pd.DataFrame, schema: pa.DataFrameSchema) -> None:
    """Write the table as it is. It may have no column that the schema lacks."""
    if undeclared := [name for name in table if name not in schema.columns]:
        raise SchemaViolationError(f"{path}: the schema has no column '{undeclared[0]}'.")
    try:
        schema.validate(table.reset_index(drop=True), lazy=True)
    except SchemaErrors as errors:
        raise SchemaViolationError(": ".join(_first_failure(path, errors))) from None
    write_table(path, table)


def read_checked(path: Path, schema: pa.DataFrameSchema, text_columns: Collection[str] = ()) -> pd.DataFrame:
    """Read the table, or raise an `InputError` that names the row and column of its first invalid cell.

    Only an empty cell is missing. Columns that the schema does not name are allowed.
    """
    try:
        table = read_table(path, tuple(text_columns))
    except (pd.errors.ParserError, pd.errors.EmptyDataError, UnicodeDecodeError) as error:
        raise InputError(path, f"this is not a valid CSV file ({str(error).strip()}).", REBUILD_HINT) from None
    if not isinstance(table.index, pd.RangeIndex):  # pandas takes the extra cells for an index.
        raise InputError(f"{path}, row {_FIRST_DATA_ROW}", "this row has more cells than the header.", REBUILD_HINT)
    try:
        return schema.validate(table, lazy=True)
    except SchemaErrors as errors:
        raise InputError(*_first_failure(path, errors), REBUILD_HINT) from None


def _first_failure(path: Path, errors: SchemaErrors) -> tuple[str, str]:
    """The place and the cause of the failure that is nearest to the top of the file."""
    for error in errors.schema_errors:
        if error.reason_code is SchemaErrorReason.COLUMN_NOT_IN_DATAFRAME:
            return f"{path}, row 1", f"the column '{error.failure_cases}' is missing."
    cells: dict[tuple[int, str], str] = {}
    for error in errors.schema_errors:
        # A column of the wrong type fails as a whole. Its failed coercion points to the cells at fault.
        if isinstance(error.failure_cases, pd.DataFrame) and error.reason_code is not SchemaErrorReason.WRONG_DATATYPE:
            # A check across columns names the column to blame in its title.
            column = error.check.title if isinstance(error.schema, pa.DataFrameSchema) else error.schema.name
            for position in error.failure_cases["index"].dropna().unique():
                cells.setdefault((int(position), column), _rule_broken(error))
    if not cells:
        return str(path), f"the table is not valid ({errors.schema_errors[0]})."
    position, column = min(cells, key=lambda cell: cell[0])
    shown = _shown(errors.data[column].iloc[position])
    others = f" The file has {plural(len(cells) - 1, 'other invalid cell')}." if len(cells) > 1 else ""
    place = f"{path}, row {position + _FIRST_DATA_ROW}, column '{column}'"
    return place, f"{shown} is not valid here. {cells[position, column]}{others}"


def _shown(value: object) -> str:
    if value is None or value is pd.NA or value != value:
        return "an empty cell"
    return f"'{value:.12g}'" if isinstance(value, float) else f"'{str(value)[:_LONGEST_VALUE]}'"


def _rule_broken(error: SchemaError) -> str:
    """Each of our checks states its rule as a sentence in its `description`."""
    if error.reason_code is SchemaErrorReason.SERIES_CONTAINS_NULLS:
        return "The column needs a value in every row."
    if error.reason_code is SchemaErrorReason.SERIES_CONTAINS_DUPLICATES:
        return "No value may occur twice in the column."
    if error.reason_code is SchemaErrorReason.DATATYPE_COERCION:
        return "The value must be a number."
    return getattr(error.check, "description", None) or f"It fails the check {error.check}."
