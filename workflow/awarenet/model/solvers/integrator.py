"""Integrate a model's ODE, with the extra states that it needs for the time and for counting cases."""

from functools import cached_property

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.definition.kernel import Kernel
from awarenet.model.definition.system import System
from awarenet.model.solvers import ode
from awarenet.model.solvers.pulses import step_that_meets_pulses

# If the rates depend on time, the step is limited. Otherwise a solver near a steady state could skip a whole season.
_MAX_STEP_DAYS = 5.0
_MIN_STEPS_PER_PERIOD = 24


class Integrator:
    """Solves one model's ODE. Each right-hand side is compiled once, when it is first needed.

    `rtol` is the relative error that is allowed in a step, if the rates depend on time.
    """

    def __init__(self, system: System, rtol: float = ode.RTOL) -> None:
        self.system, self.rtol = system, rtol

    def solve(self, values: Array, start: Array, days: Array) -> Array:
        """Return the states on the ascending `days`, as (draws, days, states)."""
        if self.system.timed:
            return self._integrate_with_clock(self._drift_with_clock, values, start, days)
        return ode.integrate(self.system.drift, values, start, days)

    def solve_and_count(self, values: Array, start: Array, days: Array) -> tuple[Array, Array]:
        """Return the prevalence, and the cumulative cases per person present at the start, each as (draws, days)."""
        system = self.system
        integrate = self._integrate_with_clock if system.cases_are_timed else ode.integrate
        solution = integrate(self._drift_with_cases, values, _with_zero_row(start), days)
        states, cases = solution[..., :-1], solution[..., -1]
        return system.prevalence_over_time(states, days, values), cases / start[system.people].sum(axis=0)[:, None]

    def _integrate_with_clock(self, drift: Kernel, values: Array, start: Array, days: Array) -> Array:
        """Integrate with the day as a last state, which is left out of the result."""
        step, rtol = min(_MAX_STEP_DAYS, (self.system.period or np.inf) / _MIN_STEPS_PER_PERIOD), self.rtol
        if self.system.timed:
            shorter = step_that_meets_pulses(self.system, values, start[: len(self.system.x)], days[-1], step)
            if shorter < step:  # The solver underestimates its error at the corners of a pulse.
                step, rtol = shorter, rtol / 100
        return ode.integrate(drift, values, _with_zero_row(start), days, step, rtol)[..., :-1]

    @cached_property
    def _drift_with_clock(self) -> Kernel:
        return self.system.kernel([*self.system.derivatives(), 1])

    @cached_property
    def _drift_with_cases(self) -> Kernel:
        system = self.system
        states = [*system.x, sympy.Dummy()]
        derivatives = [*system.derivatives(), system.outputs["cases"] * system.sum_of_states(system.people)]
        if system.cases_are_timed:
            states.append(system.day)
            derivatives.append(1)
        return Kernel(derivatives, states, system.p, system.definitions)


def _with_zero_row(states: Array) -> Array:
    return np.vstack([states, np.zeros(states.shape[1])])
