"""A compiled model with its R0 and its equilibrium solvers. Fitting, summaries and `Model` are built on it."""

from copy import copy
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import some
from awarenet.model.definition.inputs import Values, value_table
from awarenet.model.definition.periodicity import Periodicity
from awarenet.model.definition.spec import read_spec
from awarenet.model.definition.structure import Structure
from awarenet.model.definition.system import System
from awarenet.model.definition.units import unit_warnings
from awarenet.model.equilibria.balance import EndemicSolver, ScaledQuantity
from awarenet.model.equilibria.continuation import Branch
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.equilibria.periodic_r0 import PeriodicR0
from awarenet.model.solvers.integrator import Integrator

_ACCURACY_OF_DRAWS = 1e-4
_NO_STEADY_STATE_HINT = (
    "Give every state a way out, such as a death rate above zero, and recruit at a rate of its own. "
    "If the flows keep a population constant, give its size under 'totals'. "
    "If it could stay in either of two uninfected states for ever, add births and deaths, however slow."
)
_CONTRADICTED = (
    "The next-generation matrix of {infected} disagrees with the stability of the disease-free state, so no R0 is "
    "given. Check that 'infection: true' marks every flow that makes a new infection, including infection from parent "
    "to offspring, and that no other state can grow from zero."
)


class ModelCore:
    """The internal interface of a model. It works on arrays, and gives NaN for a draw that has no result.

    In every method, `values` has one row for each parameter and one column for each draw.
    """

    def __init__(self, path: Path) -> None:
        self.spec, document, declared = read_spec(path)
        self.path, self.name = path, path.stem
        self.states = tuple(self.spec.states)
        self.baseline = {name: parameter.value for name, parameter in self.spec.parameters.items()}
        self.system = System(self.spec, document, declared)
        self.integrator = Integrator(self.system)
        baseline = self.values()
        self.structure = Structure(self.system, baseline)
        self.warnings = unit_warnings(self.spec) + self.structure.warnings
        self.threshold = Threshold(self.structure, baseline)
        self.steady_state = self.threshold.steady_state
        self.periodic: PeriodicR0 | None = None
        self.timing: list[str] = []  # the parameters that set the period
        if self.system.period:
            periodicity = Periodicity(self.structure.probes, self.system.period)
            if periodicity.repeats(baseline)[0]:
                self.periodic = PeriodicR0(self.threshold, self.integrator, periodicity)
                self.timing = [self.system.parameters[row] for row in periodicity.timing]
        self.cannot_vary_alone = {*self.structure.balanced, *self.timing}
        self._check_disease_free_state(baseline)

    def _check_disease_free_state(self, baseline: Array) -> None:
        """Require a disease-free state and an R0. A model whose rates depend on time gets only a warning."""
        document, disease_free = self.system.document, self.threshold.baseline_disease_free
        is_missing = np.isnan(disease_free).any()
        if self.system.timed:
            if is_missing:
                cause = "There is no disease-free state for a survey's runs to start from."
                self.warnings.append(f"{cause} {_NO_STEADY_STATE_HINT}")
            return
        if is_missing:
            cause = "the model has no unique disease-free state: without malaria its numbers grow, drift or cycle."
            raise document.error(("flows",), cause, _NO_STEADY_STATE_HINT)
        if np.isnan(self.threshold.spectral_radius(disease_free, baseline)).any():
            cause = "an infection can last for ever, so there is no R0."
            raise document.error(("flows",), cause, _NO_STEADY_STATE_HINT)

    @cached_property
    def for_draws(self) -> Self:
        """This model, or if it is periodic, a copy that is accurate to about four digits and several times as fast."""
        if not self.periodic:
            return self
        rough = copy(self)
        rough.integrator = Integrator(self.system, _ACCURACY_OF_DRAWS)
        rough.periodic = PeriodicR0(self.threshold, rough.integrator, self.periodic.periodicity, _ACCURACY_OF_DRAWS)
        return rough

    def values(self, parameters: Values | None = None) -> Array:
        """Validate the given parameters, and return them as `values`. The others take their baseline."""
        bounds = {name: parameter.bounds for name, parameter in self.spec.parameters.items()}
        return value_table(self.name, parameters or {}, self.baseline, "parameter", bounds)

    def named(self, state: Array) -> dict[str, float]:
        """Return the first column of `state`, keyed by the names of the states."""
        return dict(zip(self.states, state[:, 0].tolist(), strict=True))

    def r0_at(self, values: Array) -> Array:
        """Return each draw's R0, or NaN where it is undefined."""
        if self.periodic:
            return self.periodic.r0(values)
        if self.system.timed:
            return np.full(values.shape[1], np.nan)
        return self.threshold.r0(values)

    def why_no_r0(self, values: Array) -> str:
        """Explain to the user why the first draw has no R0."""
        if self.system.timed and not self.system.period:
            return "The rates depend on time, so there is no R0. If they repeat, give the model its 'period'."
        if self.system.timed and not (self.periodic and self.periodic.periodicity.repeats(values)[0]):
            return "The rates do not repeat after one 'period', so there is no R0."
        if self.threshold.imported(values)[0]:
            flow = self.spec.flows[self.structure.imports[0]]
            return f"Infection is imported into {flow.to}, so there is no disease-free state and no R0."
        if self.periodic:
            unchecked = self.periodic.r0(values, checked=False)
        else:
            unchecked = self.threshold.spectral_radius(self.threshold.disease_free(values), values)
        if np.isfinite(unchecked[0]):
            return _CONTRADICTED.format(infected=some([self.states[i] for i in self.structure.carriers], 12))
        if self.periodic:
            return "No single disease-free cycle was found, or the rates change too fast within their 'period'."
        return f"There is no unique disease-free state with people in it at these values. {_NO_STEADY_STATE_HINT}"

    def disease_free_at(self, values: Array) -> Array:
        """Return the disease-free state at day 0, as it would be without imported infection."""
        if not self.periodic:
            return self.threshold.disease_free(values)
        states = self.periodic.at_day_zero(values)
        if len(lost := np.flatnonzero(np.isnan(states).any(axis=0))):
            states[:, lost] = self.threshold.disease_free(values[:, lost])
        return states

    def with_some_mosquitoes(self, values: Array) -> Array:
        """Replace a mosquito recruitment of zero, which cannot be scaled, with its baseline."""
        values, rows = values.copy(), self.system.recruit_mosquitoes
        if not values[rows].any():
            values[rows] = self.values()[rows]
        return values

    def branch(self, values: Array, stride: float = 1.0) -> Branch:
        """Trace each draw's branch of endemic equilibria. A smaller `stride` gives more points."""
        return Branch(self.branch_solver, values, stride)

    @cached_property
    def fitter(self) -> EndemicSolver:
        """The solver that scales the recruitment of mosquitoes, as a fit to a prevalence does."""
        return EndemicSolver(self.threshold, ScaledQuantity.RECRUITMENT)

    @cached_property
    def branch_solver(self) -> EndemicSolver:
        """The solver for continuation.

        It scales the recruitment of mosquitoes if R0 squared is proportional to that. Otherwise it scales the flows
        that infect people.
        """
        scales = np.array([0.0, -8.0, 8.0])
        r0 = self.fitter.r0(np.repeat(self.values(), len(scales), axis=1), scales)
        proportional = r0[0] > 0 and np.allclose(r0, r0[0] * np.exp(scales / 2), rtol=1e-6, atol=0)
        return self.fitter if proportional else EndemicSolver(self.threshold, ScaledQuantity.INFECTION)
