"""Say who the rows of a women's or children's recode are, from the ages in the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from awarenet.arrays import Array
from awarenet.drafting.columns import Column
from awarenet.drafting.recodes import STANDARD
from awarenet.errors import some
from awarenet.reading.answers.cells import split_code
from awarenet.reading.answers.select_all import tick_state
from awarenet.reading.files.sheet import where
from awarenet.text import number

_SAMPLING_SLACK = 3  # years by which a small sample may fall short of the ages that were eligible
_LEAST_CODE = 96  # An age in years from this up is a code for no answer.
_LIVING = "those who are alive"
Columns = Mapping[str, Column]


@dataclass(frozen=True)
class Population:
    wording: str
    among: dict[str, tuple[float, float]] = field(default_factory=dict)  # the rows that belong to it
    notes: tuple[str, ...] = ()
    among_label: str = ""


def women_in(columns: Columns) -> Population:
    is_ever_married = (_numbers(columns.get(STANDARD["ever_married_sample"])) == 1).any()
    who = "ever-married women" if is_ever_married else "women"
    years = _numbers(columns.get(STANDARD["women"]["years"]))
    years = years[years < _LEAST_CODE]
    if not len(years):
        return Population(who)
    lowest, highest = map(int, STANDARD["women"]["usual_ages"])
    youngest = lowest if 0 <= years.min() - lowest <= _SAMPLING_SLACK else years.min()
    oldest = highest if 0 <= highest - years.max() <= _SAMPLING_SLACK else years.max()
    return Population(f"{who} aged {youngest:g}–{oldest:g}")


def children_in(columns: Columns) -> Population:
    """The children are those who are alive, and no older than those whose net use was asked."""
    among, is_alive = _living(columns)
    column, per_year, ages = _ages(columns)
    is_known = np.isfinite(ages) & is_alive
    if not is_known.any():
        return Population("children", among, _note_on_deaths(among), _LIVING)
    use = columns.get(STANDARD["children"]["net_use"])
    was_asked = is_known & where(use.cells, str.strip) if use else is_known
    oldest = max(int(ages[was_asked if was_asked.any() else is_known].max() // per_year), 0)
    limit = (oldest + 1) * per_year - 1
    if column and per_year == 1 and not among and not is_known.all():  # A child who has died has no age in years.
        among = {column.header: (0, limit)}
    notes, label = _note_on_deaths(among), _LIVING
    if (ages[is_known] > limit).any():
        if column is None:
            return Population("children", among, notes, label)
        label = _LIVING if among else "those of that age"
        among = among | {column.header: (0, limit)}
    wording = "children under five" if oldest == 4 else f"children under {oldest + 1}"
    return Population(wording, among, notes, label)


def _note_on_deaths(among: Mapping[str, object]) -> tuple[str]:
    if among:
        return (f"Children who have died count in no estimate, because `among` sets a condition on {some(among)}.",)
    return (f"The file does not say who is alive ({STANDARD['alive']}). Check that it has only living children.",)


def _living(columns: Columns) -> tuple[dict[str, tuple[float, float]], Array]:
    """Return the condition that a child is alive, and the rows that meet it."""
    column = columns.get(STANDARD["alive"])
    if column is None:
        return {}, np.array(True)

    def is_yes(cell: str) -> bool:
        label = column.labels.get(cell.strip(), cell)
        state = tick_state(split_code(label)[1] or label)
        return number(cell) == 1 if state is None else state

    code = next((value for cell in column.counts if is_yes(cell) and (value := number(cell)) is not None), 1)
    return {column.header: (code, code)}, where(column.cells, is_yes)


def _ages(columns: Columns) -> tuple[Column | None, int, Array]:
    """Return the column of the children's ages, its units in a year, and the ages. They may also come from dates."""
    of_children = STANDARD["children"]
    for name, per_year in [(of_children["years"], 1), *((name, 12) for name in of_children["months"])]:
        ages = _numbers(columns.get(name))
        if per_year == 1:
            ages = np.where(ages < _LEAST_CODE, ages, np.nan)
        if np.isfinite(ages).any():
            return columns[name], per_year, ages
    interview, birth = (_numbers(columns.get(STANDARD["dates"][event])) for event in ("interview", "birth"))
    return None, 12, interview - birth


def _numbers(column: Column | None) -> Array:
    if column is None:
        return np.array([np.nan])
    values = np.array([number(cell) for cell in column.cells.cat.categories], float)
    return values[column.cells.cat.codes.to_numpy()]
