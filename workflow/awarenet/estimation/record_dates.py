"""When the survey's records were made, from their dates as the files wrote them."""

import re
from datetime import date

import numpy as np
import pandas as pd

from awarenet.reading.survey import IS_MEMBER
from awarenet.results.statistics import RecordDates

_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_WITH_A_NAMED_MONTH = re.compile(r"(?=.*[A-Za-z]{3})(?=.*\d{4})")
_FAR_OFF_DAYS = 180
_MOST_FAR_OFF = 0.05  # A larger share of records is no slip of a device's clock.
_MOSTLY = 0.8  # The share of records that must have a date, and of dates that must be readable.


def record_dates(people: pd.DataFrame) -> RecordDates | None:
    """Returns None if few records have a date, or if the day cannot be told from the month."""
    if "date" not in people:
        return None
    if IS_MEMBER in people:
        people = people[~people[IS_MEMBER]]
    counts = people["date"].value_counts()
    counts = counts[(counts > 0) & (counts.index != "")]
    if counts.sum() < _MOSTLY * len(people):
        return None
    texts = [str(text) for text in counts.index]
    readings = [[_parsed(text, day_first) for text in texts] for day_first in (True, False)]
    # A date such as 25/03/2025 can be read in only one order, which then holds for them all.
    fewest_unread = min(days.count(None) for days in readings)
    possible = {_range_of(days, counts.tolist()) for days in readings if days.count(None) == fewest_unread}
    return possible.pop() if len(possible) == 1 else None


def _parsed(text: str, day_first: bool) -> date | None:
    try:
        if found := _YEAR_FIRST.fullmatch(text):
            return date(*map(int, found.groups()))
        if found := _YEAR_LAST.fullmatch(text):
            first, second, year = map(int, found.groups())
            return date(year, second, first) if day_first else date(year, first, second)
        return pd.Timestamp(text).date() if _WITH_A_NAMED_MONTH.match(text) else None
    except ValueError:
        return None


def _range_of(days: list[date | None], counts: list[int]) -> RecordDates | None:
    read = sorted((day, count) for day, count in zip(days, counts, strict=True) if day)
    records = np.array([count for _, count in read])
    if not read or records.sum() < _MOSTLY * sum(counts):
        return None
    gaps = np.diff([day.toordinal() for day, _ in read], prepend=read[0][0].toordinal())
    period = np.cumsum(gaps > _FAR_OFF_DAYS)
    is_far_off = (np.bincount(period, records) < _MOST_FAR_OFF * records.sum())[period]
    kept = [day for (day, _), is_out in zip(read, is_far_off, strict=True) if not is_out]
    return RecordDates(kept[0], kept[-1], int(records[is_far_off].sum())) if kept else None
