"""R0, the equilibria and the bifurcation at one set of values, with a reason for each result that is missing."""

from dataclasses import dataclass, field

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.model.equilibria.continuation import Branch
from awarenet.model.equilibria.core import ModelCore
from awarenet.model.equilibria.endemic import Stability, endemic_states
from awarenet.model.equilibria.long_run import Cycle

_OF_THE_CURVE = ("critical_r0", "bifurcation", "folds")
_OF_THE_THRESHOLD = ("r0", "disease_free", "disease_free_stable", "disease_free_stability", "elasticities")
_IN_THE_LONG_RUN = ("endemic", "cycles")


@dataclass
class Equilibrium:
    state: dict[str, float]
    stable: bool
    prevalence: float
    stability: str


@dataclass
class Summary:
    """`Model.summary` returns this as a dict, and documents each field."""

    r0: float | None = None
    critical_r0: float | None = None
    bifurcation: str | None = None
    folds: list[float] | None = None
    disease_free: dict[str, float] | None = None
    disease_free_stable: bool | None = None
    disease_free_stability: str | None = None
    endemic: list[Equilibrium] | None = None
    cycles: list[Cycle] | None = None
    burns_out: bool = False
    elasticities: dict[str, float] | None = None
    reasons: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def summarise(model: ModelCore, values: Array) -> Summary:
    summary = Summary(warnings=list(model.warnings))
    r0 = float(model.r0_at(values)[0])
    summary.burns_out = bool(r0 != 0 and model.structure.burns_out(values)[0])
    if np.isnan(r0):
        summary.reasons |= dict.fromkeys((*_OF_THE_THRESHOLD, *_OF_THE_CURVE), model.why_no_r0(values))
    else:
        _add_threshold(summary, model, values, r0)
    if model.system.timed:
        unsteady = "The rates depend on time, so there is no steady state."
        summary.reasons = dict.fromkeys((*_IN_THE_LONG_RUN, *_OF_THE_CURVE), unsteady) | summary.reasons
        return summary
    if np.isnan(model.disease_free_at(values)).any():
        summary.reasons |= dict.fromkeys(_IN_THE_LONG_RUN, model.why_no_r0(values))
        return summary
    branch = model.branch(values, stride=0.25)
    _add_equilibria(summary, model, branch)
    if summary.r0 is not None:
        _add_bifurcation(summary, model, branch)
    return summary


def _add_threshold(summary: Summary, model: ModelCore, values: Array, r0: float) -> None:
    healthy = model.disease_free_at(values)
    summary.r0, summary.disease_free = r0, model.named(healthy)
    if model.system.timed:  # R0 has been checked against the growth of infection over a period.
        if_it_dies_out = Stability.NEUTRAL if summary.burns_out else Stability.STABLE
        stability = if_it_dies_out if r0 < 1 else Stability.UNSTABLE
    else:
        stability = Stability.of(model.steady_state.spectrum(healthy, values))
    summary.disease_free_stability, summary.disease_free_stable = stability.value, stability is not Stability.UNSTABLE
    if r0 > 0:
        summary.elasticities = dict(zip(model.baseline, elasticities(model, values).tolist(), strict=True))
        if model.timing:
            summary.reasons["elasticities"] = f"There is none for {some(model.timing)}, which the 'period' fixes."
    else:
        summary.elasticities = dict.fromkeys(model.baseline, np.nan)
        summary.reasons["elasticities"] = "R0 is zero, so it has no relative change."


def _add_equilibria(summary: Summary, model: ModelCore, branch: Branch) -> None:
    found, values = endemic_states(branch), branch.values
    if found.is_undecided and not found.cycles:
        summary.reasons["cycles"] = (
            "A solution that was followed settled on neither a steady state nor a regular cycle."
        )
    else:
        summary.cycles = found.cycles
    if not branch.complete[0]:
        if not found.states.size:
            summary.reasons["endemic"] = (
                "The curve of endemic states could not be followed, and an outbreak reached no endemic steady state."
            )
            return
        summary.warnings.append("The curve of endemic states could not be followed, so there may be more than one.")
    equilibria = []
    for state in found.states.T[..., None]:
        stability = Stability.of(model.steady_state.spectrum(state, values))
        prevalence = float(model.system.prevalence(state, values)[0, 0])
        equilibria.append(
            Equilibrium(model.named(state), stability is not Stability.UNSTABLE, prevalence, stability.value)
        )
    summary.endemic = sorted(equilibria, key=lambda equilibrium: equilibrium.prevalence)


def _add_bifurcation(summary: Summary, model: ModelCore, branch: Branch) -> None:
    if summary.r0 == 0:  # Zero mosquitoes cannot be scaled, but every other number of them gives the same branch.
        branch = model.branch(model.with_some_mosquitoes(branch.values), stride=0.25)
    if branch.r0[0] == 0:
        summary.reasons |= dict.fromkeys(_OF_THE_CURVE, "Nothing is transmitted, so no scaling brings R0 to 1.")
    elif summary.burns_out:
        cause = "Nobody who can be infected is ever replaced, so there is no endemic state at any R0."
        summary.reasons |= dict.fromkeys(_OF_THE_CURVE, cause)
    elif not branch.complete[0]:
        summary.reasons |= dict.fromkeys(_OF_THE_CURVE, "The curve of endemic states could not be followed.")
    elif summary.r0 and summary.r0 < branch.critical_r0[0] and (summary.endemic or summary.cycles):
        cause = "Infection lasts here in a state that is not on the curve from R0 = 1, so that curve sets no limit."
        summary.reasons |= dict.fromkeys(_OF_THE_CURVE, cause)
    else:
        summary.critical_r0, summary.folds = float(branch.critical_r0[0]), branch.folds().tolist()
        summary.bifurcation = "backward" if branch.starts_backward() else "forward"


def elasticities(model: ModelCore, values: Array) -> Array:
    """Return d log R0 / d log p at one set of values, by central differences, or one-sided ones at an upper bound."""
    step = 1e-3 if model.periodic else 1e-5  # A periodic R0 may carry the error of an adaptive solver.
    factors = np.exp(np.kron(np.eye(len(values)), step * np.array([-2, -1, 0, 1])))
    highest = np.array([parameter.bounds[1] for parameter in model.spec.parameters.values()])
    with np.errstate(all="ignore"):
        lower, low, centre, high = np.log(model.r0_at(values * factors)).reshape(len(values), 4).T
        rise = np.where(values[:, 0] * np.exp(step) > highest, 3 * centre - 4 * low + lower, high - low)
    return np.where(np.isin(list(model.baseline), model.timing), np.nan, np.round(rise / (2 * step), 9))
