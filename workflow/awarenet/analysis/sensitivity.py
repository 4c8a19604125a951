"""The sensitivity stage: what would lower R0, and which inputs make it and the infections uncertain."""

from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.dynamics import introduction, trajectory
from awarenet.analysis.effort import affordable_sobol_samples
from awarenet.analysis.levers import levers
from awarenet.analysis.prcc import prcc
from awarenet.analysis.sobol import Indices, sobol
from awarenet.analysis.uncertainty import load_draws
from awarenet.arrays import Array
from awarenet.model.description.summary import elasticities
from awarenet.model.equilibria.fitting import Solutions
from awarenet.results.model_records import SENSITIVITY_RUN, SensitivityRun
from awarenet.results.model_tables import (
    LEVERS,
    PREVALENCE,
    R0,
    SENSITIVITY,
    SENSITIVITY_OVER_TIME,
    SOBOL,
    SURVEY_GROUP,
    ParameterSource,
)


def save_sensitivity(site: SiteCalibration, folder: Path, samples: int, years: int, seed: int) -> None:
    model = site.model
    draws, values = load_draws(site, folder)
    inputs = {name: draws[name].to_numpy() for name in [*site.survey_inputs, *site.ranges]}
    indices = sobol_of_r0(site, samples, seed)
    table = prcc(inputs, draws[R0].to_numpy())
    table = table.iloc[np.argsort(-table["prcc"].abs().to_numpy(float), kind="stable")]
    slopes = dict(zip(model.baseline, elasticities(site.exact_model, site.values), strict=True))
    table["elasticity"] = table["parameter"].map(slopes)
    table["source"] = table["parameter"].map(site.sources | {PREVALENCE: ParameterSource.SURVEY})
    by_name = indices.table.set_index("parameter")
    for order in ("first", "total"):
        table[f"sobol_{order}"] = table["parameter"].map(by_name[order])
    LEVERS.write(folder, levers(site, values))
    SENSITIVITY.write(folder, table)
    SOBOL.write(folder, indices.table.sort_values("first", ascending=False, kind="stable"))

    days = np.unique(np.round(np.geomspace(7, 365 * years, 14)))
    infected = trajectory(model, values, introduction(model, values), days)[0]
    over_time = [prcc(inputs, infected[:, i]).assign(day=day) for i, day in enumerate(days)]
    SENSITIVITY_OVER_TIME.write(folder, pd.concat(over_time))
    run = SensitivityRun(
        draws_without_r0=int(draws[R0].isna().sum()),
        solutions_failed=int((np.isnan(infected).any(axis=1) & draws[R0].notna().to_numpy()).sum()),
        sobol_samples=indices.samples,
        sobol_failed=indices.failed,
        sobol_largest_change=indices.largest_change,
        sobol_converged=indices.converged,
        sobol_first_order_only=indices.first_order_only,
        sobol_of_logarithm=indices.of_logarithm,
    )
    SENSITIVITY_RUN.write(folder, run)


def sobol_of_r0(site: SiteCalibration, samples: int, seed: int) -> Indices:
    """The survey's estimates are correlated, so they move as one input: a whole draw of the bootstrap."""
    r0, system = site.model.r0_at, site.model.system
    # A fit lets every parameter reach R0, through the recruitment that it needs.
    influential = site.ranges if site.fit or system.timed else site.model.structure.parameters_behind_r0()
    ranges = {name: span for name, span in site.ranges.items() if name in influential}
    samples = affordable_sobol_samples(site.model, len(ranges), samples)
    survey = site.survey_inputs
    # Ordered by their R0, the draws make a smooth input, on which a Sobol sequence converges quickly.
    order = np.argsort(r0(site.derive(survey)[0]), kind="stable")

    # Most later samples differ from the first in one input only, so its fits are a close start for theirs.
    first_fits: Solutions | None = None

    def function(uniform: Array) -> Array:
        inputs = {
            name: low + (high - low) * row for (name, (low, high)), row in zip(ranges.items(), uniform, strict=False)
        }
        picked = order[(uniform[-1] * len(order)).astype(int)]
        inputs |= {name: drawn[picked] for name, drawn in survey.items()}
        nonlocal first_fits
        values, states = site.derive(inputs, first_fits)
        if first_fits is None and states is not None:
            first_fits = Solutions(values, states)
        return r0(values) + np.zeros(uniform.shape[1])

    names = [*ranges, SURVEY_GROUP] if survey or not ranges else list(ranges)
    return sobol(function, names, samples, seed, or_logarithm=True, at_once=system.timed)
