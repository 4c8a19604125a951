"""Joint draws of the estimates, by Rao and Wu's bootstrap of sampling units within strata."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from awarenet.arrays import Array, interval, stream
from awarenet.estimation.design.families import Family
from awarenet.estimation.design.linearisation import Estimate, Estimator
from awarenet.estimation.design.sample_design import Design

_CELLS_AT_ONCE = 200_000


def replicate_totals(design: Design, columns: list[Array], count: int, rng: np.random.Generator) -> Array:
    """Returns a row for each replicate. A stratum of n units draws n − 1, and scales their weights by n / (n − 1)."""
    if len(design.stratum) < 2:
        design = design.unclustered()
    order = np.argsort(design.stratum, kind="stable")
    strata, starts, present = np.unique(design.stratum[order], return_index=True, return_counts=True)
    # A unit alone in its stratum gets an empty partner, so it counts twice or not at all.
    sizes = np.maximum(design.sizes[strata], 2)
    totals = np.column_stack([design.unit_totals(column) for column in columns])[order]
    totals *= np.repeat(sizes / (sizes - 1), present)[:, None]

    # NumPy is far quicker with one number than with an array of one, and draws the same values.
    trials, chance = (
        (int(sizes[0]) - 1, float(present[0] / sizes[0])) if len(sizes) == 1 else (sizes - 1, present / sizes)
    )

    def times_drawn(replicates: int) -> Array:
        """A row for each replicate, and a column for each unit."""
        inside, uniform = np.empty((replicates, len(sizes)), np.intp), []
        for row in inside:
            # Draws that fall on units outside this domain add nothing, so only their number is drawn.
            drawn = row[:] = rng.binomial(trials, chance)
            uniform.append(rng.random(drawn if isinstance(drawn, int) else drawn.sum()))
        first_of_stratum = np.arange(replicates)[:, None] * len(totals) + starts
        choices, first = (
            np.repeat(each.ravel(), inside.ravel()) for each in np.broadcast_arrays(present, first_of_stratum)
        )
        picks = (np.concatenate(uniform) * choices).astype(np.intp) + first
        return np.bincount(picks, minlength=replicates * len(totals)).reshape(replicates, -1).astype(float)

    batch = max(_CELLS_AT_ONCE // len(totals), 1)
    return np.vstack([times_drawn(min(batch, count - done)) @ totals for done in range(0, count, batch)])


def joint_draws(
    estimates: Mapping[str, Estimate],
    families: Mapping[str, Family],
    design: Design,
    count: int,
    seed: int,
) -> tuple[pd.DataFrame, dict[str, int]]:
    """Returns the draws, and for each estimate how many of them the bootstrap could not supply.

    That happens when nobody or everybody said yes. Such draws come from the estimate's own Jeffreys distribution.
    """
    estimators = {name: families[name].indicators[name].estimator for name in estimates}
    used = list(dict.fromkeys((families[name], column) for name in estimates for column in estimators[name].uses))
    summed = [family.of_each(name) for family, name in used]
    totals = replicate_totals(design, summed, count, stream(seed, "bootstrap")) if used else np.empty((count, 0))
    draws, filled = {}, {}
    for name, found in estimates.items():
        estimator = estimators[name]
        values = np.full(count, np.nan)
        if estimator.uses and found.se > 0:
            values[:] = estimator.formula(
                {each: totals[:, used.index((families[name], each))] for each in estimator.uses}
            )
        lacking = np.isnan(values)
        if lacking.any():
            values[lacking] = _jeffreys(estimator, found, stream(seed, f"alone {name}"), count)[lacking]
        draws[name], filled[name] = np.clip(values, estimator.low, estimator.high), int(lacking.sum())
    return pd.DataFrame(draws, index=pd.RangeIndex(count)), filled


def _jeffreys(estimator: Estimator, found: Estimate, rng: np.random.Generator, count: int) -> Array:
    span = estimator.high - estimator.low
    share = min(max((found.estimate - estimator.low) / span, 0), 1)
    trials = share * (1 - share) * (span / found.se) ** 2 if found.se > 0 else found.n
    return estimator.low + span * rng.beta(share * trials + 0.5, (1 - share) * trials + 0.5, count)


def widened(draws: Array, estimator: Estimator, found: Estimate) -> Array:
    """Stretch each side of the draws, if need be, until their central 95% reaches the estimate's interval.

    The bootstrap is too narrow where clusters or answers are few. Stretching keeps the order, and so the correlations.
    """
    reached = np.abs(np.subtract(interval(draws), found.estimate))
    wanted = np.abs(np.subtract((found.lower, found.upper), found.estimate))
    down, up = np.maximum(np.divide(wanted, reached, out=np.ones(2), where=reached > 1e-9 * wanted), 1)
    distance = draws - found.estimate
    return np.clip(found.estimate + distance * np.where(distance < 0, down, up), estimator.low, estimator.high)
