"""The order in which rows are set aside, until each respondent is counted once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural, some
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.files.sheet import where
from awarenet.reading.households.members import Roster, linked, numbers_in_pool, only_those_who_stayed, roster_sizes
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.corrections import corrected
from awarenet.reading.respondents.deduplication import without_duplicates
from awarenet.reading.respondents.design import (
    SampleDesign,
    read_design,
    warn_if_clusters_restart,
    with_valid_design,
)
from awarenet.reading.respondents.keep import only_kept
from awarenet.reading.respondents.non_respondents import without_non_respondents
from awarenet.reading.respondents.rounds import check_rounds, with_instruments_joined
from awarenet.reading.respondents.separate_surveys import check_one_survey, warn_of_distant_dates
from awarenet.reading.roles import HOUSEHOLD, LINK, VERDICT
from awarenet.reading.survey import HOUSEHOLD_SIZE, IS_MEMBER
from awarenet.reading.table import Table

NO_ANSWERS = "no answers"


@dataclass(frozen=True)
class CountedTables:
    """The tables, in which each row counts or has its reason for being set aside.

    Attributes:
        tables: First those of respondents or households, and then any of members.
        nets: The lists of nets.
        config: The configuration that they were read with.
    """

    tables: list[Table]
    nets: list[Roster]
    design: SampleDesign
    config: ReaderConfig

    @property
    def households(self) -> list[Table]:
        return [table for table in self.tables if not table.is_roster]

    @property
    def correctable(self) -> list[Table]:
        """The tables whose rows a correction can name."""
        every = [*self.tables, *(roster.table for roster in self.nets)]
        return [table for table in every if not table.layout.is_derived]


def count_respondents(tables: Sequence[Table], config: ReaderConfig, issue_log: IssueLog) -> CountedTables:
    check_one_survey(tables, config)
    tables = _cleaned(tables, config, issue_log)
    sampled = [table if LINK in table.raw else _without_empty(table) for table in tables if not table.layout.parent]
    count = len(sampled)
    rosters = linked([table for table in tables if table.is_roster], sampled, issue_log)
    nets = linked([table for table in tables if table.lists_nets], sampled, issue_log)
    sizes = roster_sizes(rosters, sampled)

    stayed = sampled if rosters else [only_those_who_stayed(table, issue_log) for table in sampled]
    tables = only_kept([*stayed, *(roster.table for roster in rosters)], config, issue_log)
    kept = [with_valid_design(table, issue_log) for table in tables[:count]]
    rosters = [replace(each, table=table).following(kept) for each, table in zip(rosters, tables[count:], strict=True)]
    tables = [*kept, *(roster.table for roster in rosters)]
    if not any(len(table.kept) for table in tables[count:] or kept):
        raise _nobody_left(tables, config)
    check_rounds(kept, config, issue_log)
    warn_of_distant_dates(kept, issue_log)
    design = read_design(sampled, kept, stayed, issue_log)
    warn_if_clusters_restart(kept, design, issue_log)
    for table in tables:
        _warn_of_hidden_rows(table, issue_log)
    design = _with_members(design, rosters, kept, sizes) if rosters else design
    return CountedTables(tables, [roster.following(kept) for roster in nets], design, config)


def _cleaned(tables: Sequence[Table], config: ReaderConfig, issue_log: IssueLog) -> list[Table]:
    """Set aside totals and duplicates, and apply the corrections."""
    derived_lists = [table for table in tables if table.layout.is_derived and table.lists_nets]
    tables = [with_instruments_joined(without_non_respondents(t, issue_log)) for t in tables if t not in derived_lists]
    households = _each_once([table for table in tables if not table.layout.parent], issue_log)
    lists = [table for table in tables if table.layout.parent]
    if any(table.layout.is_derived for table in households):
        return [*households, *corrected(lists, config, issue_log)]
    return [*corrected([*households, *lists], config, issue_log), *derived_lists]


def _nobody_left(tables: Sequence[Table], config: ReaderConfig) -> InputError:
    reasons = some(sorted({kind_of(reason) for table in tables for reason in set(table.reason)} - {""}))
    return InputError(config.survey, f"every row was set aside ({reasons}).", "Check that this is the right export.")


def _each_once(tables: Sequence[Table], issue_log: IssueLog) -> list[Table]:
    # Where a tool's key links the copies, duplicates go first. Otherwise an older copy would replace a rejected one.
    tables = [table if table.layout.tool.keys else _without_rejected(table) for table in tables]
    return [_without_rejected(table) for table in without_duplicates(list(map(_identified, tables)), issue_log)]


def _identified(table: Table) -> Table:
    """A household's key serves as its id, where it has no other."""
    role = HOUSEHOLD if LINK not in table.raw and table.is_a_row_a_household else LINK
    if role not in table.raw or table.layout.tool.keys:
        return table
    return replace(table, raw={"id": table.raw[role], **table.raw})


def _with_members(
    design: SampleDesign, rosters: Sequence[Roster], households: Sequence[Table], sizes: Array
) -> SampleDesign:
    """A member's row repeats the household's design, and both have the household's number."""
    listed = sizes[np.concatenate([table.counted for table in households])]
    columns = design.columns.assign(
        **{HOUSEHOLD: np.arange(len(listed)) + 1, HOUSEHOLD_SIZE: np.where(listed, listed, np.nan)}
    )
    members = columns.iloc[numbers_in_pool(rosters, households)].assign(**{IS_MEMBER: True})
    return replace(design, columns=pd.concat([columns.assign(**{IS_MEMBER: False}), members], ignore_index=True))


def kind_of(reason: str) -> str:
    """A reason without the row that it points to."""
    return re.sub(r"^(its household: )?(?:(a duplicate) of .*|(dropped by \S+), .*)", r"\1\2\3", reason)


def _without_rejected(table: Table) -> Table:
    if VERDICT not in table.raw:
        return table
    return table.setting_aside(where(table.raw[VERDICT], bool), table.raw[VERDICT].to_numpy(object))


def _without_empty(table: Table) -> Table:
    return table.setting_aside(np.all([answers == BLANK for answers in table.answers.values()], axis=0), NO_ANSWERS)


def _warn_of_hidden_rows(table: Table, issue_log: IssueLog) -> None:
    hidden = table.rows[table.counted & np.isin(table.rows, list(table.layout.sheet.hidden_rows))]
    if len(hidden):
        issue_log.warn(
            f"{plural(len(hidden), 'hidden or filtered row')} counted, like any other (rows {some(hidden, 6)}).",
            "To leave people out, use 'keep' in survey.yaml, or drop them in corrections.csv.",
            table.name,
            caveat=Caveat.COUNTED_TWICE,
        )
