"""What a lasting change in net use, or in the type of net, does to a model that was at its steady state."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from awarenet.arrays import Array
from awarenet.model.equilibria.balance import states_at
from awarenet.model.equilibria.branch_point import BranchPoint
from awarenet.model.equilibria.fitting import Fit, Solutions, fit
from awarenet.model.model import Model

# The model has one average net, which matches Imperial's over a campaign's whole cycle and not year by year.
PREVALENCE_DAY, CYCLE_DAYS = 730.0, 1095.0
_USUAL_PREVALENCE = 0.25


@dataclass(frozen=True)
class Ratios:
    """Ratios to no change, with a row for each draw: of prevalence on each day, and of cases up to the last day."""

    prevalence: Array
    cases: Array


def fitted(model: Model, values: Array, prevalence: Array) -> Solutions:
    """Fit each draw to its prevalence. A draw that cannot reach it is NaN."""
    return fit(model, values, prevalence, _usual_fit(model))


@lru_cache(maxsize=4)
def _usual_fit(model: Model) -> Fit:
    """A fit to start the others from. Starting at the branch point finds the one with the fewest mosquitoes."""
    values, prevalence = model.values(), np.array([_USUAL_PREVALENCE])
    guess = BranchPoint(model.fitter, values).seeded(_USUAL_PREVALENCE)
    found = fit(model, values, prevalence, Fit(model.fitter.scaled(values, guess[-1])[0], states_at(guess)))
    return Fit(found.values, found.states)


def use_row(model: Model) -> int:
    """The parameter that a survey's net use supplies."""
    return list(model.baseline).index(next(name for name, p in model.spec.parameters.items() if p.survey == "b"))


def with_use(model: Model, values: Array, use: Array) -> Array:
    changed = values.copy()
    changed[use_row(model)] = use
    return changed


def ratios(model: Model, today: Solutions, draws: Array, after: Array, days: Array) -> Ratios:
    """For each entry of `draws`, that draw of `today` with its values changed to the same column of `after`."""
    system, before, states = model.system, today.values[:, draws], today.states[:, draws]
    prevalence_today, cases_a_day = system.every_output(np.vstack([states, np.zeros(len(draws))]), before)[:2]
    cases = np.where(np.isfinite(states).all(axis=0), 1.0, np.nan)
    prevalence = np.repeat(cases[:, None], len(days), axis=1)
    # An unchanged draw stays at its steady state, so it is spared the solver and its rounding.
    changed = np.flatnonzero((after != before).any(axis=0))
    reached, counted = model.integrator.solve_and_count(after[:, changed], states[:, changed], days)
    prevalence[changed] = reached / prevalence_today[changed, None]
    cases[changed] = counted[:, -1] / (cases_a_day[changed] * days[-1])
    return Ratios(prevalence, cases)


def ratios_at_use(model: Model, today: Solutions, draws: Array, use: Array, days: Array) -> Ratios:
    """The ratios when only net use changes."""
    return ratios(model, today, draws, with_use(model, today.values[:, draws], use), days)


def mean_over_surveys(values: Array) -> Array:
    """The geometric mean along the last axis, which holds a trial's surveys."""
    return np.exp(np.log(values).mean(axis=-1))
