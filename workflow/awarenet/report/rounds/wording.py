"""A change between rounds, as a table and a sentence write it."""

from functools import partial

from awarenet.report.numbers import Number, Style, fixed, known, percent, span, style_of
from awarenet.report.rounds.changes import Change
from awarenet.results.indicators import Unit
from awarenet.results.study_tables import DifferenceInDifferences

_UNITS = {Unit.SHARE: " percentage points", Unit.POINTS: " points", Unit.PER_DAY: " per day", Unit.NUMBER: ""}


def level(unit: Unit) -> Style:
    """Shares keep a decimal here, since a change is often only a few points."""
    return partial(percent, places=1) if unit is Unit.SHARE else style_of(unit)


def size(unit: Unit) -> Style:
    """How to write a difference. That of a share is in percentage points."""
    if unit is not Unit.SHARE:
        return style_of(unit)
    return lambda share: fixed(None if share is None else 100 * share, 1)


def signed(unit: Unit) -> Style:
    def style(value: Number) -> str:
        text = size(unit)(value)
        return f"+{text}" if value is not None and known(value) and value > 0 and text.strip("0.") else text

    return style


def change_in_words(change: Change) -> str:
    unit, found = change.after.unit, change.comparison
    old, new = level(unit)(found.estimate_before), level(unit)(found.estimate_after)
    start = f"{change.title}, among {change.denominator}, was {old} before and {new} after"
    if found.lower <= 0 <= found.upper:
        interval = span(found.lower, found.upper, signed(unit))
        return f"{start}, a difference of {signed(unit)(found.difference)}{_UNITS[unit]} (95% CI {interval})."
    least, most = sorted([abs(found.lower), abs(found.upper)])  # A fall has a positive interval.
    stated = f"{size(unit)(abs(found.difference))}{_UNITS[unit]} (95% CI {span(least, most, size(unit))})"
    return f"{start}, a {'rise' if found.difference > 0 else 'fall'} of {stated}."


def difference_in_words(row: DifferenceInDifferences, change: Change) -> str:
    unit = change.after.unit
    if row.estimate is None or row.lower is None or row.upper is None:
        return f"For “{change.title}”, the difference in differences cannot be judged. {row.note}"
    stated = f"{signed(unit)(row.estimate)}{_UNITS[unit]} (95% CI {span(row.lower, row.upper, signed(unit))})"
    return f"For “{change.title}”, the difference in differences was {stated}."
