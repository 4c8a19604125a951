"""The order in which rows are set aside, until each respondent stands once."""

import re
from collections.abc import Sequence

import numpy as np

from awarenet.errors import InputError, plural, some
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.files.sheet import where
from awarenet.reading.findings import Findings
from awarenet.reading.instructions import Instructions
from awarenet.reading.respondents.corrections import corrected
from awarenet.reading.respondents.design import (
    SampleDesign,
    read_design,
    warn_if_clusters_restart,
    without_zero_weights,
)
from awarenet.reading.respondents.duplicates import without_duplicates
from awarenet.reading.respondents.keep import only_kept
from awarenet.reading.respondents.rounds import refuse_pooled_rounds, with_instruments_joined
from awarenet.reading.respondents.stray_rows import without_strays
from awarenet.reading.roles import VERDICT
from awarenet.reading.table import Table

NO_ANSWERS = "no answers"


def count_respondents(
    tables: Sequence[Table], instructions: Instructions, findings: Findings
) -> tuple[list[Table], SampleDesign]:
    tables = [with_instruments_joined(without_strays(table, findings)) for table in tables]
    # Where a tool's key links the copies, its verdict waits: an older copy must not stand in for one rejected since.
    tables = [table if table.layout.tool.keys else _without_rejected(table) for table in tables]
    tables = [_without_rejected(table) for table in without_duplicates(tables, findings)]
    sampled = [_without_empty(table) for table in corrected(tables, instructions, findings)]
    kept = [without_zero_weights(table, findings) for table in only_kept(sampled, instructions, findings)]
    if not any(len(table.kept) for table in kept):
        reasons = some(sorted({kind_of(reason) for table in kept for reason in set(table.reason)}))
        cause = f"every row was set aside ({reasons})."
        raise InputError(instructions.survey, cause, "Check that this is the right export.")
    refuse_pooled_rounds(kept, instructions, findings)
    design = read_design(sampled, kept)
    warn_if_clusters_restart(kept, design, findings)
    for table in kept:
        _warn_of_hidden_rows(table, findings)
    return kept, design


def kind_of(reason: str) -> str:
    """A reason without the row that it points to."""
    return re.sub(r"^(a duplicate) of .*|^(dropped by \S+), .*", r"\1\2", reason)


def _without_rejected(table: Table) -> Table:
    if VERDICT not in table.raw:
        return table
    return table.setting_aside(where(table.raw[VERDICT], bool), table.raw[VERDICT].to_numpy(object))


def _without_empty(table: Table) -> Table:
    return table.setting_aside(np.all([answers == BLANK for answers in table.answers.values()], axis=0), NO_ANSWERS)


def _warn_of_hidden_rows(table: Table, findings: Findings) -> None:
    hidden = table.rows[table.counted & np.isin(table.rows, list(table.layout.sheet.hidden_rows))]
    if len(hidden):
        findings.warn(
            f"{plural(len(hidden), 'hidden or filtered row')} counted, like any other (rows {some(hidden, 6)}).",
            "To leave people out, use 'keep' in survey.yaml, or drop them in corrections.csv.",
            table.name,
        )
