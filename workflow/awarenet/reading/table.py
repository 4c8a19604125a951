"""One sheet's rows on their way through the reader: each field's text, and the meaning of each answer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.vocabulary import BLANK, COUNTS, OF_A_PERSON
from awarenet.reading.answers.among import AppliedAmong
from awarenet.reading.files.sheet import recode
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.settings import FileSettings, Holds

DECLARED_MISSING = "no answer"  # The label of a value that its file declares missing.


@dataclass(frozen=True, eq=False)
class Table:
    """No step changes a table; each returns a new one. All arrays and columns have an entry for each of `rows`.

    Attributes:
        rows: The number of each row, as a spreadsheet shows it.
        raw: The cells of each question, field or role, as categorical text.
        labels: What the file says that its codes mean.
        answers: Each question's answers, as `Question` describes them. UNREADABLE marks a value that failed the schema.
        assumed: Which cells are bare codes that were read in the usual way.
        disputed: The questions whose codes the file and the questionnaire explain differently.
        margin: The first columns, where a totals row has its label.
        names: The words in columns that hold people's names.
        reason: Why each row was set aside. It is empty for a row that counts.
        among: For each question with `among`, the conditions that were applied.
    """

    layout: Layout
    settings: FileSettings
    rows: Array
    raw: Mapping[str, pd.Series]
    labels: Mapping[str, Mapping[str, str]]
    answers: Mapping[str, Array]
    assumed: Mapping[str, Array]
    disputed: frozenset[str]
    margin: list[pd.Series]
    names: set[str]
    reason: Array
    among: Mapping[str, AppliedAmong] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.layout.sheet.name

    @property
    def is_roster(self) -> bool:
        return self.layout.parent is not None and not self.lists_nets

    @property
    def lists_nets(self) -> bool:
        return self.layout.holds is Holds.NETS

    @property
    def is_a_row_a_household(self) -> bool:
        """Whether the table has a household's counts, and no question about one person."""
        return not self.answers.keys().isdisjoint(COUNTS) and OF_A_PERSON.isdisjoint(self.answers)

    def header(self, name: str) -> str:
        columns = self.layout.matches.columns.get(name)
        return self.layout.header(columns[0]) if columns else name

    def short_header(self, name: str) -> str:
        columns = self.layout.matches.columns.get(name)
        return self.layout.short_header(columns[0]) if columns else name

    def source_of(self, name: str, positions: Array) -> tuple[str, Array]:
        """The table and the row numbers of a field's cells. A joined column keeps those of the table it came from."""
        columns, rows = self.layout.matches.columns.get(name), self.rows[positions]
        origin = self.layout.sheet.origins.get(columns[0]) if columns else None
        if origin is None or not np.isin(rows, origin.rows.index).all():
            return self.name, rows
        return origin.name, origin.rows[rows].to_numpy()

    def text(self, name: str) -> pd.Series:
        """A field's cells, as their labels where the file has any."""
        labels = self.labels.get(name)
        return recode(self.raw[name], lambda cell: labels.get(cell.strip(), cell)) if labels else self.raw[name]

    @cached_property
    def counted(self) -> Array:
        return self.reason == ""

    @cached_property
    def kept(self) -> Array:
        """The positions of the rows that still count."""
        return np.flatnonzero(self.counted)

    @cached_property
    def asked_anyway(self) -> dict[str, Array]:
        """Who answered a question about net use last night. The usual skip logic does not apply to them."""
        if "net_use" not in self.answers or not self.layout.is_about_last_night:
            return {}
        return {"net_use": self.answers["net_use"] != BLANK}

    def setting_aside(self, which: Array, reason: str | Array) -> Table:
        """Set these rows aside. A row that is already set aside keeps its first reason."""
        which = which & self.counted
        return replace(self, reason=np.where(which, reason, self.reason)) if which.any() else self

    def setting_aside_at(self, positions: Array, reasons: str | Array) -> Table:
        which, reason = np.zeros(len(self.rows), bool), np.full(len(self.rows), "", object)
        which[positions], reason[positions] = True, reasons
        return self.setting_aside(which, reason)
