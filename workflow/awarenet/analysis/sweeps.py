"""How a model responds as one or two parameters go through several values."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.model.model import Model
from awarenet.results.model_tables import PREVALENCE


def curves(
    model: Model,
    point: Mapping[str, float],
    name: str,
    levels: Sequence[float],
    start: Mapping[str, float],
    days: Array,
) -> pd.DataFrame:
    """Solve from one start at each level of a parameter. A solution that fails leaves its rows empty."""
    values, at_point = model.values({**point, name: levels}), model.values(point)
    begin = np.array([[start.get(state, 0.0)] * len(levels) for state in model.states])
    for total in model.structure.declared_totals:  # The parameter may be the size of a population.
        begin[total.rows] *= total.size(values) / total.size(at_point)
    solved = model.integrator.solve(values, begin, days)
    sizes = np.array([model.system.prevalence_over_time(solved, days, values), *np.moveaxis(solved, -1, 0)])
    index = pd.MultiIndex.from_product([[PREVALENCE, *model.states], levels, days], names=["output", "value", "day"])
    table = pd.DataFrame({"parameter": name, "size": sizes.ravel()}, index).reset_index()
    return table.assign(r0=table["value"].map(dict(zip(levels, model.r0_at(values), strict=True))))


def contours(model: Model, point: Mapping[str, float], ranges: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    """R0 on a grid over the two `ranges`. It is empty wherever there is no R0."""
    count, (x_name, y_name) = 21 if model.periodic else 41, ranges
    x, y = (axis.ravel() for axis in np.meshgrid(*(np.linspace(*ends, count) for ends in ranges.values())))
    r0 = model.r0_at(model.values({**point, x_name: x, y_name: y}))
    return pd.DataFrame({"x_parameter": x_name, "y_parameter": y_name, "x": x, "y": y, "r0": r0})
