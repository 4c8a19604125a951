"""Derive recruitment from a population, or fit it to a population and a prevalence."""

from dataclasses import dataclass, field

import numpy as np

from awarenet.arrays import Array
from awarenet.model.equilibria.balance import points_at, states_at
from awarenet.model.equilibria.branch_point import BranchPoint
from awarenet.model.equilibria.continuation import Branch
from awarenet.model.equilibria.core import ModelCore
from awarenet.model.equilibria.implications import implications, life_spans

_MOST_ROUNDS = 60
_CLOSE = 1e-9
_SAME = 1e-6
_SCANNED = np.linspace(-14, 14, 141)  # log factors on the recruitment of mosquitoes


class NoFitError(Exception):
    """No fit exists. The message gives the reason as a clause, for use inside a sentence."""


@dataclass(frozen=True)
class Solutions:
    """Fitted parameter values and steady states, with one column for each draw.

    A draw that has no stable state with the target prevalence is NaN in `states` and in its recruitment.
    """

    values: Array
    states: Array


@dataclass(frozen=True)
class Fit(Solutions):
    """A fit of one set of values, which fits of similar values start from.

    `population` is None unless the recruitment of people was scaled to it. `others` are the factors on the fitted
    recruitment of mosquitoes that give the same prevalence.
    """

    population: float | None = None
    others: list[float] = field(default_factory=list)


def with_population(model: ModelCore, values: Array, population: float) -> Array:
    """Scale the recruitment of people until the disease-free state holds `population`; NaN if it never does."""
    values, system = values.copy(), model.system
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            factor = population / model.threshold.disease_free(values)[system.people].sum(axis=0)
            if not (np.abs(factor - 1) > _CLOSE).any():
                break
            values[system.recruit_people] *= factor
    values[system.recruit_people] *= np.where(np.abs(factor - 1) <= _CLOSE, 1, np.nan)
    return values


def can_hold(model: ModelCore, values: Array, population: float) -> bool:
    """Whether the recruitment of people can be scaled to this population, with no change in any life span."""
    if not model.system.recruit_people:
        return False
    both = np.hstack([values, with_population(model, values, population)])
    return _unchanged(life_spans(model.structure, model.threshold.disease_free(both), both))


def first_fit(model: ModelCore, values: Array, prevalence: float, population: float | None) -> Fit:
    """Find every stable state with this prevalence, and return the one whose recruitment is nearest to that given."""
    system = model.system
    if system.timed:
        raise NoFitError("its rates depend on time, so it has no steady state")
    if not system.recruit_mosquitoes:
        raise NoFitError("its file names no parameter for the recruitment of mosquitoes")
    roots = _roots(model, values, prevalence)
    nearest = np.abs(roots[-1]).argmin()
    others = np.exp(np.delete(roots[-1], nearest) - roots[-1, nearest]).tolist()
    point = roots[:, [nearest]]
    own_size = Fit(model.fitter.scaled(values, point[-1])[0], states_at(point), None, others)
    if not (population and system.recruit_people):
        return own_size
    resized = fit(model, values, np.array([prevalence]), Fit(own_size.values, own_size.states, population))
    both, states = np.hstack([own_size.values, resized.values]), np.hstack([own_size.states, resized.states])
    if _unchanged(np.vstack([model.threshold.local_r0(both), life_spans(model.structure, states, both)])):
        return Fit(resized.values, resized.states, population, others)
    return own_size


def fit(model: ModelCore, values: Array, prevalence: Array, near: Fit, nearer: Solutions | None = None) -> Solutions:
    """Fit many draws, starting from the fit `near`, or from each draw's own start in `nearer` where it has one.

    If prevalence first rises and then falls with recruitment, only fits on the same side of the peak as `near` count.
    """
    system, count = model.system, values.shape[1]
    values = values.copy()
    fitted = system.recruit_mosquitoes + (system.recruit_people if near.population else [])
    nearer = nearer or near
    usable = np.isfinite(nearer.states).all(axis=0)
    values[fitted] = np.where(usable, nearer.values[fitted], near.values[fitted])
    start = np.where(usable, nearer.states, near.states)
    prevalence = np.where((prevalence > 0) & (prevalence < 1), prevalence, np.nan)
    found = _from_guess(model, values, prevalence, near, points_at(start, np.zeros(count)))
    if model.structure.has_strains:  # In some draws another strain may win, or strains may coexist.
        for guess in (_leading_strain, _along_the_curve):
            if len(draws := np.flatnonzero(np.isnan(found.states).any(axis=0) & np.isfinite(prevalence))):
                points = guess(model, values[:, draws], prevalence[draws])
                again = _from_guess(model, values[:, draws], prevalence[draws], near, points)
                found.values[:, draws], found.states[:, draws] = again.values, again.states
    if near.others:
        found.states[:, _rises(model, found) != _rises(model, near)] = np.nan
    found.values[fitted] = np.where(np.isfinite(found.states).all(axis=0), found.values[fitted], np.nan)
    return found


def remarks(model: ModelCore, found: Fit) -> list[str]:
    """Return warnings if the fit is one of several, or if it implies values far from those of field studies."""
    said = []
    if found.others:
        row = model.system.recruit_mosquitoes[0]
        name, value = model.system.parameters[row], found.values[row, 0]
        others = " and ".join(f"{value * factor:.3g}" for factor in found.others)
        said.append(
            f"The model {model.name} has more than one fit to this prevalence. {name} = {value:.3g} was taken, "
            f"as the nearest to the file's value; the others are at {others}."
        )
    if odd := [each for each in implications(model.structure, found.states, found.values) if each.implausible]:
        figures = "; ".join(each.wording.format(_two_digits(each.value)) for each in odd)
        said.append(
            f"Once fitted, the model {model.name} is implausible, being far from the field's values: {figures}."
        )
    return said


def _two_digits(value: float) -> str:
    """Round to two significant digits, and write 1,200 in place of 1.2e+03."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,g}"


def _from_guess(model: ModelCore, values: Array, prevalence: Array, near: Fit, points: Array) -> Solutions:
    system, values, lack = model.system, values.copy(), np.zeros(len(prevalence))
    with np.errstate(all="ignore"):
        for _ in range(_MOST_ROUNDS):
            points = model.fitter.at_prevalence(points, values, prevalence)
            if near.population:
                lack = np.log(near.population / np.exp(points[system.people]).sum(axis=0))
            if not (np.abs(lack) > _CLOSE).any():
                break
            # Where only proportions matter, as in most models, one such step gives the answer.
            values[system.recruit_people] *= np.exp(lack)
            points += lack
        values, states = model.fitter.scaled(values, points[-1])[0], states_at(points)
    return Solutions(values, np.where(_is_valid(model, states, values) & (np.abs(lack) <= _CLOSE), states, np.nan))


def _leading_strain(model: ModelCore, values: Array, prevalence: Array) -> Array:
    return BranchPoint(model.fitter, values).seeded(prevalence)


def _along_the_curve(model: ModelCore, values: Array, prevalence: Array) -> Array:
    """Return the point of each draw's branch nearest this prevalence. The branch follows the strains that invade."""
    points = Branch(model.fitter, values).points
    reached = np.array([model.system.prevalence(states_at(step), values)[0] for step in points])
    nearest = np.nan_to_num(np.abs(reached - prevalence), nan=np.inf).argmin(axis=0)
    return points[nearest, :, np.arange(len(nearest))].T


def _is_valid(model: ModelCore, states: Array, values: Array) -> Array:
    """Whether each state is stable, keeps every constant total, and has its recruitment within bounds."""
    rows, steady_state = model.system.recruit_mosquitoes, model.threshold.steady_state
    lowest, highest = np.array([parameter.bounds for parameter in model.spec.parameters.values()])[rows].T[..., None]
    within = ((values[rows] >= lowest) & (values[rows] <= highest)).all(axis=0)
    conserved = np.ones(len(within), bool)
    if model.structure.totals:
        conserved &= np.isfinite(model.threshold.disease_free(values)).all(axis=0)
    return (steady_state.growth_rate(states, values) < 0) & within & conserved


def _rises(model: ModelCore, at: Solutions) -> Array:
    """Whether prevalence rises with the recruitment of mosquitoes."""
    points = points_at(at.states, np.zeros(at.states.shape[1]))
    lower = 0.9999 * model.system.prevalence(at.states, at.values)[0]
    return np.asarray(model.fitter.at_prevalence(points, at.values, lower)[-1] < 0)


def _unchanged(pairs: Array) -> bool:
    return bool(np.allclose(pairs[:, 0], pairs[:, 1], rtol=_SAME, atol=0))


def _roots(model: ModelCore, values: Array, prevalence: float) -> Array:
    """Return the point of every stable state that has this prevalence at some recruitment."""
    points, reached, stable = _sweep(model, values)
    if not stable.any():
        raise NoFitError("it has no stable endemic state at any number of mosquitoes")
    crosses = np.diff(reached < prevalence)
    beside_a_crossing = np.append(crosses, False) | np.append(False, crosses)
    beside_a_crossing[np.where(stable, np.abs(reached - prevalence), np.inf).argmin()] = True
    guesses = points[:, beside_a_crossing & stable & (0 < prevalence < 1)]
    repeated = np.repeat(values, guesses.shape[1], axis=1)
    roots = model.fitter.at_prevalence(guesses, repeated, np.full(guesses.shape[1], prevalence))
    roots = roots[:, _is_valid(model, states_at(roots), model.fitter.scaled(repeated, roots[-1])[0])]
    if not roots.shape[1]:
        raise NoFitError(f"its stable states reach only {_within_reach(reached, stable)} infected")
    roots = roots[:, np.argsort(roots[-1])]
    return roots[:, np.append(True, np.diff(roots[-1]) > _SAME)]


def _within_reach(reached: Array, stable: Array) -> str:
    runs = np.split(np.arange(len(stable)), np.flatnonzero(np.diff(stable)) + 1)
    spans = sorted((reached[run].min(), reached[run].max()) for run in runs if stable[run[0]])
    ranges = []
    for low, high in spans:
        start = f"{100 * low:.3g}%" if low > 1e-5 else "just above 0%"
        ranges.append(f"from {start} to {100 * high:.3g}%")
    return " and ".join(ranges)


def _sweep(model: ModelCore, values: Array) -> tuple[Array, Array, Array]:
    """Return endemic points over a wide range of recruitment, with the prevalence and the stability of each."""
    if model.branch_solver is model.fitter:
        branch = model.branch(values, stride=0.5)
        if branch.complete[0]:
            curve = branch.diagram()
            return curve.points, curve.prevalence, curve.stable
    # Otherwise the curve may be in pieces, so each level of recruitment is solved separately.
    scanned = model.fitter.scaled(np.repeat(values, len(_SCANNED), axis=1), _SCANNED)[0]
    states = model.branch(scanned).stable_state()
    reached = model.system.prevalence(states, scanned)[0]
    return points_at(states, _SCANNED), np.nan_to_num(reached), np.isfinite(reached)
