"""Validate the values that a caller gives for a model's parameters, states and days, and turn them into arrays."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest

# For each name, a number or a flat array with one entry for each set of values.
Values = Mapping[str, ArrayLike]


def value_table(
    model_name: str,
    given: Values,
    defaults: Mapping[str, float],
    kind: str,
    bounds: Mapping[str, tuple[float, float]] | None = None,
) -> Array:
    """Return an array with one row for each name in `defaults` and one column for each set of values.

    `kind` is what an error message calls the names. A name without `bounds` may have any value from zero upward.
    """
    rows: dict[str, Array | float] = dict(defaults)
    for name in given:
        if name not in defaults:
            raise InputError(model_name, f"unknown {kind} '{name}'.", suggest(name, defaults))
        rows[name] = row = np.asarray(given[name], float)
        low, high = (bounds or {}).get(name, (0, np.inf))
        invalid = ~(np.isfinite(row) & (row >= low) & (row <= high))
        if invalid.any():
            cause = f"the {kind} {name} = {row[invalid][0]:g} lies outside its bounds."
            raise InputError(model_name, cause, f"Give a finite value from {low:g} to {high:g}.")
    shapes = {np.shape(row) for row in rows.values()} - {(), (1,)}
    if len(shapes) > 1 or any(len(shape) > 1 or shape == (0,) for shape in shapes):
        cause = f"arrays have the shapes {sorted(shapes)}."
        raise InputError(model_name, cause, "Give numbers, or flat arrays of equal length.")
    return np.array(np.broadcast_arrays(*map(np.atleast_1d, rows.values())), float)


def with_equal_columns(model_name: str, values: Array, states: Array, count: int | None = None) -> tuple[Array, Array]:
    """Broadcast parameter values and states to `count` columns, or by default to the larger of their two counts."""
    count = count or max(values.shape[1], states.shape[1])
    if {values.shape[1], states.shape[1]} - {1, count}:
        cause = f"arrays in 'parameters' and 'start' must all hold {count} values."
        raise InputError(model_name, cause, "Give one value for each set or path, or a single number.")
    return np.broadcast_to(values, (len(values), count)), np.broadcast_to(states, (len(states), count))


def ascending_days(model_name: str, days: ArrayLike) -> tuple[Array, Array | slice]:
    """Return the distinct days in ascending order, and the index that restores the order in which they were given."""
    given = np.atleast_1d(np.asarray(days, float))
    if given.ndim != 1 or not given.size or not (np.isfinite(given) & (given >= 0)).all():
        raise InputError(model_name, "'days' must list times from day 0 onward.", "Try days=[10, 100].")
    ascending, order = np.unique(given, return_inverse=True)
    if np.array_equal(ascending, given):
        return ascending, slice(None)  # A slice does not copy the solution.
    return ascending, order
