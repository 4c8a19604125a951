"""The sensitivity stage: which inputs drive R0 and infections, and which is most worth measuring."""

from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.analysis.dynamics import course, introduction
from awarenet.analysis.place import PREVALENCE, SURVEY, Place
from awarenet.analysis.prcc import prcc
from awarenet.analysis.sobol import Indices, sobol
from awarenet.analysis.uncertainty import R0, load_draws
from awarenet.arrays import Array
from awarenet.tables import write_json, write_table

SURVEY_GROUP = "(survey)"


def save_sensitivity(place: Place, folder: Path, samples: int, years: int, seed: int) -> None:
    model = place.model
    draws, values = load_draws(place, folder)
    inputs = {name: draws[name].to_numpy() for name in [*place.survey_inputs, *place.ranges]}
    indices = sobol_of_r0(place, samples, seed)
    table = prcc(inputs, draws[R0].to_numpy())
    table = table.iloc[np.argsort(-table["prcc"].abs().to_numpy(float), kind="stable")]
    elasticities = dict(zip(model.baseline, model.threshold.elasticities(place.values), strict=True))
    table["elasticity"] = table["parameter"].map(elasticities)
    table["source"] = table["parameter"].map(place.sources | {PREVALENCE: SURVEY})
    by_name = indices.table.set_index("parameter")
    for order in ("first", "total"):
        table[f"sobol_{order}"] = table["parameter"].map(by_name[order])
    write_table(folder / "sensitivity.csv", table)
    write_table(folder / "sobol.csv", indices.table.sort_values("first", ascending=False, kind="stable"))

    days = np.unique(np.round(np.geomspace(7, 365 * years, 14)))
    infected = course(model, values, introduction(model, values), days)[0]
    over_time = [prcc(inputs, infected[:, i]).assign(day=day) for i, day in enumerate(days)]
    write_table(folder / "sensitivity_over_time.csv", pd.concat(over_time))
    write_json(
        folder / "sensitivity.json",
        {
            "draws_without_r0": int(draws[R0].isna().sum()),
            "solutions_failed": int((np.isnan(infected).any(axis=1) & draws[R0].notna()).sum()),
            "sobol_samples": indices.samples,
            "sobol_failed": indices.failed,
            "sobol_largest_change": indices.largest_change,
            "sobol_converged": indices.converged,
            "sobol_first_order_only": indices.first_order_only,
            "sobol_of_logarithm": indices.of_logarithm,
        },
    )


def sobol_of_r0(place: Place, samples: int, seed: int) -> Indices:
    """The survey's estimates are correlated, so they move as one input: a whole draw of the bootstrap."""
    r0 = place.model.threshold.r0
    # A fit lets every parameter reach R0, through the recruitment that it needs.
    ranges = {k: span for k, span in place.ranges.items() if place.fit or k in place.model.threshold.influential}
    survey = place.survey_inputs
    # Ordered by their R0, the draws make a smooth input, on which a Sobol sequence converges quickly.
    order = np.argsort(r0(place.derive(survey)[0]), kind="stable")

    def function(uniform: Array) -> Array:
        inputs = {
            name: low + (high - low) * row for (name, (low, high)), row in zip(ranges.items(), uniform, strict=False)
        }
        picked = order[(uniform[-1] * len(order)).astype(int)]
        inputs |= {name: drawn[picked] for name, drawn in survey.items()}
        return r0(place.derive(inputs)[0]) + np.zeros(uniform.shape[1])

    return sobol(function, [*ranges, *[SURVEY_GROUP] * bool(survey or not ranges)], samples, seed, or_logarithm=True)
