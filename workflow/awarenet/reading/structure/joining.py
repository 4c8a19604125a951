"""Join a table of more questions to the table of the same people, as if its columns had been there all along."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import InputError, plural, some
from awarenet.reading.files.sheet import Origin, Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.header_rows import HeaderRows
from awarenet.reading.layout.sheet_layout import Layout, with_columns_matched
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.structure.keys import Link
from awarenet.reading.structure.profile import Pair, Profile


def paired_rows(table: Profile, main: Profile, link: Link | None) -> pd.Series:
    """For each row of the main table that has one, give the number of its row in the other table."""
    if link is None:
        if len(table.rows) != len(main.rows):
            cause = f"it has {len(table.rows):,} rows and {main.name} has {len(main.rows):,}, and no key pairs them."
            raise InputError(
                table.name, cause, "Give both tables a column of ids, and name it as `key` in survey.yaml."
            )
        return pd.Series(table.rows, main.rows)
    _check_keys_are_unique(link)
    in_main, in_table = link.reversed.matching_rows
    return pd.Series(table.rows[in_table], main.rows[in_main])


def _check_keys_are_unique(link: Link) -> None:
    """A key may occur twice only in rows that are alike, since otherwise nobody can tell which answers go together."""
    for each in (link, link.reversed):
        keys, profile = each.keys[each.keys.isin(each.parent_keys)], each.table
        twice = keys[keys.duplicated(keep=False)]
        if twice.empty:
            continue
        profile.load(profile.by_header.values())
        rows = pd.DataFrame({i: profile.values(i).codes[twice.index] for i in profile.by_header.values()}, twice.index)
        differing = twice[rows.drop_duplicates().index].loc[lambda kept: kept.duplicated(keep=False)]
        if len(differing):
            places = some(profile.rows[differing.index[differing == differing.iloc[0]]])
            cause = f"these rows have the same value in {each.header}, so they cannot be joined to {each.parent.name}."
            hint = "Name more columns as `key` in survey.yaml, or correct the id in a copy of the file. "
            hint += "If the table lists members or nets, say so with `holds`."
            raise InputError(f"{profile.name}, rows {places}", cause, hint)


def report_unpaired(table: Profile, links: Sequence[Link], issue_log: IssueLog) -> None:
    """Log the rows of a table of more questions whose key is in none of the main tables."""
    is_paired = np.zeros(len(table.rows), bool)
    for link in links:
        is_paired[link.matching_rows[0]] = True
    if not is_paired.all():
        rows, mains = table.rows[~is_paired], some((link.parent.name for link in links), 3)
        issue_log.rows(table.name, rows, f"its key is not in {mains}", "set aside")
        problem = f"{plural(len(rows), 'row')} with no row of the same key in {mains} (rows {some(rows, 6)})."
        hint = f"They count in no estimate. Check their values in {links[0].header}."
        issue_log.warn(problem, hint, table.name, caveat=Caveat.LEFT_OUT)


def joined(main: Layout, pair: Pair, rows: pd.Series, key: Sequence[int], config: ReaderConfig) -> Layout:
    """Add to `main` the columns that only the pair's second table has. `rows` comes from `paired_rows`."""
    other = pair.second.layout
    added = [j for j in _own_columns(pair) if j not in key]
    sheet = _joined_sheet(main, other, added, rows)
    texts = [*main.headers, *(other.headers[j] for j in added)]
    depth = max(map(len, texts))
    # A column's variable label stays its last text.
    padded = [[*each[:-1], *[""] * (depth - len(each)), each[-1]] for each in texts]
    return with_columns_matched(
        sheet, HeaderRows(padded, main.rows.first_data), main.tool, config.matcher, config.named_for(sheet)
    )


def _own_columns(pair: Pair) -> list[int]:
    """Columns with the same header as another of their own table count too, which `Profile.by_header` omits."""
    layout, shared = pair.second.layout, set(pair.shared.values())
    return [j for j in range(len(layout.headers)) if j not in shared and layout.header(j)]


def _joined_sheet(main: Layout, other: Layout, added: Sequence[int], rows: pd.Series) -> Sheet:
    own, theirs, width = main.sheet, other.sheet, len(main.headers)
    source = dict(enumerate(added, width))

    def load(columns: Sequence[int]) -> pd.DataFrame:
        cells = own.load([i for i in columns if i < width] or [0])
        sheet.widths = own.widths
        if wanted := {i: source[i] for i in columns if i >= width}:
            more = theirs.load(list(wanted.values()))
            positions = more.index.get_indexer(pd.Index(rows.reindex(cells.index, fill_value=-1)))
            cells = pd.concat(
                [cells, pd.DataFrame({i: _taken(more[j], positions) for i, j in wanted.items()}, cells.index)], axis=1
            )
            sheet.declared_missing.update({i: theirs.declared_missing.get(j, set()) for i, j in wanted.items()})
        sheet.declared_missing.update(own.declared_missing)
        return cells[list(columns)]

    sheet = replace(
        own,
        load=load,
        wordings=own.wordings | {i: theirs.wordings[j] for i, j in source.items() if j in theirs.wordings},
        labels=own.labels | {i: theirs.labels[j] for i, j in source.items() if j in theirs.labels},
        declared_missing={},
        from_dictionary=own.from_dictionary | {i for i, j in source.items() if j in theirs.from_dictionary},
        origins=own.origins | dict.fromkeys(source, Origin(theirs.file, theirs.name, rows)),
    )
    more_top = load(list(source)).iloc[: len(own.top)].to_numpy(object).tolist() if source else [[]] * len(own.top)
    sheet.top = [[*left, *right] for left, right in zip(own.top, more_top, strict=False)]
    return sheet


def _taken(cells: pd.Series, positions: Array) -> pd.Categorical:
    """The cells at these positions. A negative position gives an empty cell."""
    values = cells.array if "" in cells.cat.categories else cells.cat.add_categories("").array
    return pd.Categorical(values.take(positions, allow_fill=True, fill_value=""))
