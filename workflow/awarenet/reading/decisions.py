"""Validation errors that a person can resolve. The web app offers as options what the message offers as YAML."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from awarenet.errors import InputError
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.table import Table


@dataclass(frozen=True)
class Setting:
    """One entry of `survey.yaml`. `keys` is its path from the top of the file."""

    keys: tuple[str, ...]
    value: str | list[str]


@dataclass(frozen=True)
class Option:
    label: str
    settings: tuple[Setting, ...]
    is_stated: bool = False  # The files themselves state it, so it may be selected in advance.


@dataclass(frozen=True)
class Decision:
    question: str
    options: tuple[Option, ...]
    as_a_number: Option | None = None  # Its last setting takes a number that the user types.


@dataclass(frozen=True)
class FaultyCells:
    """Cells that only `corrections.csv` can fix."""

    table: Table
    column: str
    positions: Sequence[int]


class UndecidedError(InputError):
    """A validation error, with the decisions or the corrections that would resolve it."""

    def __init__(
        self, place: object, cause: str, hint: str, decisions: Iterable[Decision] = (), cells: FaultyCells | None = None
    ) -> None:
        super().__init__(place, cause, hint)
        self.decisions, self.cells = tuple(decisions), cells


class UnconfirmedError(InputError):
    """A result would rest on a guess. The user resolves this error by describing the questions."""


def option(label: str, keys: Sequence[str], value: str | list[str]) -> Option:
    return Option(label, (Setting(tuple(keys), value),))


def leaving_out(sheet: str) -> Option:
    return option(f"Leave out {sheet}", ("files", sheet, "skip"), "true")


def columns_for(name: str, layout: Layout, places: Iterable[int]) -> list[Option]:
    """An option for each of these columns to be `name` in this sheet. One without a unique header goes by number."""
    keys, first_texts = ("files", layout.sheet.name, "columns", name), [texts[0] for texts in layout.headers]

    def header(i: int) -> str:
        return first_texts[i] if first_texts[i].strip() and first_texts.count(first_texts[i]) == 1 else f"#{i + 1}"

    return [option(f"Column {i + 1}: {layout.header(i)}", keys, header(i)) for i in places]
