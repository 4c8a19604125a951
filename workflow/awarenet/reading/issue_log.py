"""Everything that reading a survey has to tell its user."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.results.import_summary import Skipped
from awarenet.results.responses import ISSUES

ISSUE_COLUMNS = list(ISSUES.columns)
BARE_LIKERT = "Likert answers are bare codes.", "1 was read as strongly disagree and 5 as strongly agree."
Texts = str | list[str] | Array


@dataclass
class IssueLog:
    """Warnings change how the results should be read. Notes only record what was done."""

    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    _lines: list[pd.DataFrame] = field(default_factory=list)

    def rows(
        self, file: Texts, row: Array | float, problem: Texts, action: Texts, column: Texts = "", value: Texts = ""
    ) -> None:
        """Log one line for each entry of `row`. Each other argument is one text, or has an entry for each row."""
        if np.size(row):
            cells = (file, np.atleast_1d(row), column, value, problem, action)
            self._lines.append(pd.DataFrame(dict(zip(ISSUE_COLUMNS, cells, strict=True))))

    def warn(self, problem: str, action: str, file: str = "", column: str = "", caveat: Caveat | None = None) -> None:
        """Give a `caveat` if the problem could change the conclusions."""
        self._say(self.warnings, problem, action, file, column, caveat)

    def note(self, problem: str, action: str, file: str = "", column: str = "") -> None:
        self._say(self.notes, problem, action, file, column)

    def skip(self, file: str, why: str, rows: int | None = None) -> None:
        """A later reason for skipping a table replaces an earlier one."""
        self.take_back_skip(file)
        self.skipped.append(Skipped(file, why, rows))

    def take_back_skip(self, file: str) -> None:
        self.skipped[:] = [entry for entry in self.skipped if entry.file != file]

    def _say(
        self, said: list[str], problem: str, action: str, file: str, column: str, caveat: Caveat | None = None
    ) -> None:
        text = f"{file}: {problem} {action}" if file else f"{problem} {action}"
        if text not in said:
            said.append(caveat.warning(text) if caveat else text)
            self.rows(file, np.nan, problem, action, column)

    def issues(self) -> pd.DataFrame:
        skips = [(entry.file, np.nan, "", "", entry.why, "skipped") for entry in self.skipped]
        lines = [pd.DataFrame(skips, columns=ISSUE_COLUMNS), *self._lines] if skips else self._lines
        table = pd.concat(lines, ignore_index=True) if lines else pd.DataFrame(columns=ISSUE_COLUMNS)
        table["row"] = table["row"].astype("Int64")
        return table.sort_values(["file", "row"], kind="stable", na_position="first", ignore_index=True)
