"""The fields that are not questions: who, where and when."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import NO_ANSWER, RECODABLE, SEXES
from awarenet.reading.answers.labelled_codes import without_code
from awarenet.reading.files.sheet import categorical, recode
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import PERSONAL_HEADER, WITHHELD, is_contact, shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.ages import checked_ages
from awarenet.reading.roles import AREA, IDENTIFIERS, LISTED_AREA, STAMP
from awarenet.reading.table import Table
from awarenet.text import is_error, key, spelling, tidy, words

_WHOLE = re.compile(r"(\d+)[.,]0+|0*(\d+)")
_ZONE = re.compile(r"(?<=\d)Z$|\s*(?:GMT|UTC)?[+-]\d\d?:?\d\d$|\s*(?:GMT|UTC)[+-]\d\d?$|\s(?![AP]M)[A-Z]{3,4}$")
_TIME = re.compile(r"[T\s,]+\d{1,2}:\d\d.*")
_DAY = re.compile(r"\d{1,4}[-/. ](\d\d?|[^\W\d]{3,9})[-/., ]+\d{1,4}|[^\W\d]{3,9}\.? \d\d?,? \d{4}")
_DATES = ("date", STAMP, "start")


def describe_people(tables: Sequence[Table], config: ReaderConfig, identify: bool, issue_log: IssueLog) -> pd.DataFrame:
    """The attributes of the rows that count, with the file and row of each."""
    kept = [table.kept for table in tables]
    present, pool = {name for table in tables for name in table.raw}, partial(pooled, tables, kept)

    def groups(role: str) -> pd.Series:
        return one_spelling(pool(partial(group, role=role, config=config)))

    columns = {name: groups(name) for name in RECODABLE if name in present}
    if "age" in present:
        columns["age"] = pool(partial(checked_ages, issue_log=issue_log))
    if "enumerator" in present:
        columns["enumerator"] = without_names(one_spelling(pool(partial(as_written, name="enumerator"))), "E", True)
    if identify and not present.isdisjoint(IDENTIFIERS):
        columns["id"] = pool(identifiers)
    if identify and not present.isdisjoint(_DATES):
        columns["date"] = pool(dates)
    split, listed_by = config.settings.split, config.settings.areas_by if config.settings.area_columns else None
    if by := split.by if split else listed_by:
        columns["area"] = _areas([groups(AREA + header) for header in by])
    if listed_by and listed_by != by:
        columns[LISTED_AREA] = _areas([groups(AREA + header) for header in listed_by])
    return pd.DataFrame(columns | _sources(tables), copy=False)


def _areas(groups: Sequence[pd.Series]) -> pd.Series:
    """Each row's area, named by all of these columns. It is empty if any of them is."""
    parts = [column.astype(str) for column in groups]
    area = reduce(lambda left, right: left + ", " + right, parts)
    return area.where(np.all([part != "" for part in parts], axis=0), "").astype("category")


def _sources(tables: Sequence[Table]) -> dict[str, pd.Series]:
    numbers = np.repeat(np.arange(len(tables)), [len(table.kept) for table in tables])
    files = categorical([table.name for table in tables]).take(numbers)
    return {"file": pd.Series(files), "row": pd.Series(np.concatenate([table.rows[table.kept] for table in tables]))}


def as_written(table: Table, name: str) -> pd.Series | None:
    return table.raw.get(name)


def pooled(tables: Sequence[Table], kept: Sequence[Array], read: Callable[[Table], pd.Series | None]) -> pd.Series:
    """Join one column of all the tables, at the positions in `kept`. A table without the column gives empty cells."""
    parts = []
    for table, rows in zip(tables, kept, strict=True):
        column = read(table)
        parts.append(categorical([""]).take(np.zeros(len(rows), int)) if column is None else column.array.take(rows))
    as_objects = [pd.Categorical.from_codes(p.codes, p.categories.astype(object), validate=False) for p in parts]
    return pd.Series(as_objects[0] if len(parts) == 1 else pd.api.types.union_categoricals(as_objects))


def one_spelling(column: pd.Series) -> pd.Series:
    """Names that differ only in case or spacing take their commonest spelling, and 007 is 7."""
    spellings: dict[str, str] = {}

    def plain(cell: str) -> str:
        whole = _WHOLE.fullmatch(cell := tidy(cell))
        return (whole[1] or whole[2]) if whole else cell

    column = recode(column, plain)
    for cell in column.value_counts(sort=False).sort_values(ascending=False, kind="stable").index:
        spellings.setdefault(cell.casefold(), cell)
    return recode(column, lambda cell: spellings[cell.casefold()])


def group(table: Table, role: str, config: ReaderConfig) -> pd.Series | None:
    """A site, zone, sex or area, with the meanings that the settings and the questionnaire give its codes."""
    if role not in table.raw:
        return None
    name, columns = role.removeprefix(AREA), table.layout.matches.columns
    for column, answers in table.answers.items():
        question = config.questions[column]
        is_own_choice = question.kind in (Kind.ONE, Kind.SCALE) and not question.is_field
        if role != name and is_own_choice and not config.questionnaire.shipped and columns[column] == columns.get(role):
            labels = np.array([*question.choices.labels, ""], object)
            return pd.Series(categorical(labels[np.maximum(answers, -1)]), index=table.rows)
    recodes = {**_listed_codes(table, role, config), **table.settings.answers.get(name, {})}
    given = {spelling(cell): text or "" for cell, text in recodes.items()}
    # An entry that matches a cell exactly applies to that cell alone. The others match loosely.
    present = (
        set(map(spelling, [*table.raw[role].cat.categories, *table.labels.get(role, {}).values()])) if given else set()
    )
    loosely = {key(cell): text for cell, text in given.items() if cell not in present}

    def meaning(cell: str) -> str:
        label = table.labels.get(role, {}).get(cell.strip(), cell)
        entries = (given.get(spelling(each), loosely.get(key(each))) for each in (cell, label))
        text = next((entry for entry in entries if entry is not None), "" if is_error(cell) else label)
        if role == "sex":
            word = key(without_code(text))
            return "" if word in NO_ANSWER else SEXES.get(word, shown(text, table.names))
        return WITHHELD if is_contact(text) else text

    return recode(table.raw[role], meaning)


def _listed_codes(table: Table, role: str, config: ReaderConfig) -> Mapping[str, str]:
    """A shipped questionnaire's codes apply only to cells without a label, and only if the labels agree with them."""
    listed, labels = config.questionnaire.recodes.get(role.removeprefix(AREA), {}), table.labels.get(role, {})
    if not config.questionnaire.shipped:
        return listed
    stated = {code: SEXES.get(key(without_code(label))) for code, label in labels.items()}
    if any(sex and listed.get(code) != sex for code, sex in stated.items()):
        return {}
    return {code: text for code, text in listed.items() if code not in labels}


def dates(table: Table) -> pd.Series | None:
    """The date as it was written. Nothing is computed from it, so the order of day and month does not matter."""

    def day(cell: str) -> str:
        cell = _TIME.sub("", cell.strip())
        return cell if _DAY.fullmatch(cell) else ""

    name = next((name for name in _DATES if name in table.raw), None)
    return recode(table.raw[name], day) if name else None


def identifiers(table: Table) -> pd.Series | None:
    """Each row's id. One that is a name, phone number or address is left out, and the file and row identify the row."""
    name = next((name for name in IDENTIFIERS if name in table.raw), None)
    if name is None:
        return None
    personal = name == "id" and re.search(rf"{PERSONAL_HEADER.pattern}|phone|mail", " ".join(words(table.header(name))))
    return recode(
        table.raw[name],
        lambda cell: "" if personal or (name == "id" and _is_personal(cell)) else cell.strip(),
    )


def _is_personal(cell: str) -> bool:
    return (len(cell) > 8 and is_contact(cell)) or (len(cell) > 2 and not any(map(str.isdigit, cell)))


def without_names(column: pd.Series, prefix: str, always: bool = False) -> pd.Series:
    """Replace values that could be personal by numbers, in the order in which they first occur."""
    if not (always or any(map(is_contact, column.cat.categories.tolist()))):
        return column
    numbers = {cell: f"{prefix}{i}" for i, cell in enumerate((c for c in column.unique() if c), 1)}
    return recode(column, lambda cell: numbers.get(cell, ""))


def minutes(table: Table) -> Array:
    """The length of each interview, where the tool recorded it."""
    if "duration" in table.raw:
        return pd.to_numeric(table.raw["duration"].astype(object), errors="coerce").to_numpy(float) / 60
    if "start" not in table.raw or "end" not in table.raw:
        return np.full(len(table.rows), np.nan)
    # Both ends share a time zone, so it is dropped: pandas reads GMT+1 with the wrong sign.
    length = (_times(table.raw["end"]) - _times(table.raw["start"])) / np.timedelta64(1, "m")
    return np.where(length >= 0, length, np.nan)


def _times(column: pd.Series) -> Array:
    cells = pd.Series(column.cat.categories, dtype=object).str.strip().str.replace(_ZONE, "", regex=True)
    cells = cells.where(cells.str.contains(":"))
    times = pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True)
    if times.isna().all():
        # The time of day is enough for a length, and avoids guessing which number is the month.
        clock = cells.str.extract(r"(\d{1,2}):(\d\d)(?::(\d\d))?\s*([AaPp])?")
        hours, noon = clock[0].astype(float), clock[3].str.lower()
        hours = hours.where(noon.isna(), hours % 12 + 12 * (noon == "p"))
        seconds = 3600 * hours + 60 * clock[1].astype(float) + clock[2].astype(float).fillna(0)
        times = pd.to_datetime(seconds, unit="s", utc=True)
    return times.dt.tz_localize(None).to_numpy("datetime64[s]")[column.cat.codes.to_numpy()]
