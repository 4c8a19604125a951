"""A loaded model: the public face of the engine."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.model.catalog import model_file
from awarenet.model.definition.spec import read_spec
from awarenet.model.definition.structure import Structure
from awarenet.model.definition.system import System
from awarenet.model.definition.units import unit_warnings
from awarenet.model.description.summary import summarise
from awarenet.model.equilibria.balance import EndemicSolver, ScaledQuantity
from awarenet.model.equilibria.continuation import Branch
from awarenet.model.equilibria.fitting import NoFitError, first_fit, remarks
from awarenet.model.equilibria.implications import implications
from awarenet.model.equilibria.next_generation import Threshold
from awarenet.model.equilibria.periodic_r0 import PeriodicR0
from awarenet.model.solvers import sde
from awarenet.model.solvers.integrator import Integrator

Values = Mapping[str, ArrayLike]
_NO_STEADY_STATE_HINT = (
    "Give every state a way out, such as a death rate above zero, and recruit at a rate of its own. "
    "If the flows keep a population constant, give its size under 'totals'."
)


@dataclass(frozen=True)
class Fitted:
    """`state` is at rest under `parameters`. Its people, times `scale`, are the population."""

    parameters: dict[str, float]
    state: dict[str, float]
    scale: float
    implies: dict[str, float]
    warnings: list[str]


class Model:
    """`parameters` maps names to numbers or to equally long arrays; the rest keep their baselines."""

    def __init__(self, path: Path) -> None:
        self.spec, document, declared_as = read_spec(path)
        self.path, self.name = path, path.stem
        self.states = tuple(self.spec.states)
        self.baseline = {name: parameter.value for name, parameter in self.spec.parameters.items()}
        self.system = System(self.spec, document, declared_as)
        self.integrator = Integrator(self.system)
        usual = self.values()
        self.structure = Structure(self.system, usual)
        self.warnings = unit_warnings(self.spec) + self.structure.warnings
        self.threshold = Threshold(self.structure, usual)
        self.steady_state = self.threshold.steady_state
        period = self.system.period
        self.periodic: PeriodicR0 | None = None
        if period and self.structure.repeats:
            self.periodic = PeriodicR0(self.threshold, self.integrator, usual, period)
        healthy = self.threshold.baseline_disease_free
        if self.system.timed:
            if np.isnan(healthy).any():
                self.warnings.append(
                    f"There is no disease-free state for a survey's runs to start from. {_NO_STEADY_STATE_HINT}"
                )
            return
        if np.isnan(healthy).any():
            cause = "the model has no unique disease-free state: without malaria its numbers grow, drift or cycle."
            raise document.error(("flows",), cause, _NO_STEADY_STATE_HINT)
        if np.isnan(self.threshold.spectral_radius(healthy, usual)).any():
            raise document.error(
                ("flows",), "an infection can last for ever, so there is no R0.", _NO_STEADY_STATE_HINT
            )

    @classmethod
    def load(cls, name_or_file: str | PathLike[str]) -> Model:
        return cls(model_file(name_or_file))

    def r0(self, parameters: Values | None = None) -> float | Array:
        """A number, or an array if any parameter is one."""
        values = self.values(parameters)
        found = self.r0_at(values)
        if np.isnan(found).any():
            first = int(np.isnan(found).argmax())
            cause = f"R0 is undefined at these values (set {first + 1} of {len(found)})."
            raise InputError(self.name, cause, self.why_no_r0(values[:, [first]]))
        return found if any(np.ndim(value) for value in (parameters or {}).values()) else float(found[0])

    def r0_grid(self, axes: Values, parameters: Values | None = None) -> Array:
        """R0 at every pair of two parameters' values; the first runs down the rows."""
        if len(axes) != 2:
            raise InputError(self.name, f"a grid needs two parameters, not {len(axes)}.", "Name two.")
        mesh = np.meshgrid(*(np.asarray(axis, float) for axis in axes.values()), indexing="ij")
        spread = {name: points.ravel() for name, points in zip(axes, mesh, strict=True)}
        return np.reshape(self.r0({**(parameters or {}), **spread}), mesh[0].shape)

    def solve(self, days: ArrayLike, start: Values, parameters: Values | None = None) -> Array:
        """The ODE from `start` at day 0, as (sets, days, states). States not in `start` begin empty."""
        times, order = self._days(days)
        values, states = self._paired(start, parameters)
        return self._finished(self.integrator.solve(values, states, times)[:, order])

    def outputs(self, days: ArrayLike, start: Values, parameters: Values | None = None) -> dict[str, Array]:
        """`prevalence`, `cases` and the file's other outputs along the ODE, each as (sets, days)."""
        states, values = self.solve(days, start, parameters), self._paired(start, parameters)[0]
        sets, count = states.shape[:2]
        clocked = np.vstack([states.reshape(sets * count, -1).T, np.tile(np.asarray(days, float), sets)])
        found = self.system.every_output(clocked, np.repeat(values, count, axis=1))
        return dict(zip(self.system.outputs, found.reshape(-1, sets, count), strict=True))

    def fit(self, prevalence: float, parameters: Values | None = None, population: float | None = None) -> Fitted:
        """Scale the recruitment of mosquitoes until a stable endemic state has this prevalence."""
        values = self._one_set(parameters, "a fit")
        if np.ndim(prevalence) or not 0 <= prevalence <= 1 or not (population is None or 0 < population < np.inf):
            hint = "Give one share from 0 to 1 as the prevalence, and any population above zero."
            raise InputError(
                self.name, f"it cannot be fitted to {prevalence} of {population or 'any number of'} people.", hint
            )
        try:
            found = first_fit(self, self.with_some_mosquitoes(values), prevalence, population)
        except NoFitError as why:
            cause = f"it could not be fitted to a prevalence of {100 * prevalence:.3g}%: {why}."
            raise InputError(self.name, cause, "Use it unfitted, or change the model or its values.") from None
        warnings = remarks(self, found)
        for warning in warnings:
            logging.getLogger("awarenet").warning(warning)
        return Fitted(
            parameters=dict(zip(self.baseline, found.values[:, 0].tolist(), strict=True)),
            state=self.named(found.states),
            scale=population / float(found.states[self.system.people].sum()) if population else 1.0,
            implies={each.name: each.value for each in implications(self.structure, found.states, found.values)},
            warnings=warnings,
        )

    def sample_paths(
        self,
        days: ArrayLike,
        start: Values,
        parameters: Values | None = None,
        noise: float | Mapping[str, float] | None = None,
        paths: int = 1000,
        step: float = 0.1,
        seed: int = 1,
    ) -> Array:
        """The Itô SDE, as (paths, days, states). Arrays in `start` or `parameters` give one value a path."""
        if paths < 1 or not 0 < step < np.inf:
            raise InputError(self.name, "'paths' and 'step' must be above zero.", "Try paths=1000, step=0.1.")
        times, order = self._days(days)
        values, states = self._paired(start, parameters, paths)
        noise = self.default_noise() if noise is None else noise
        by_state = noise if isinstance(noise, Mapping) else dict.fromkeys(self.states, noise)
        intensities = self._table(by_state, dict.fromkeys(self.states, 0.0), "noise on the state")[:, 0]
        rng = np.random.Generator(np.random.SFC64(seed))
        constant = [total.rows for total in self.structure.declared_totals]
        found = sde.sample(self.system, values, states, times, intensities, step, rng, constant)
        return self._finished(found[:, order])

    def summary(self, parameters: Values | None = None) -> dict[str, Any]:
        """R0, the critical R0, every equilibrium and the elasticities. What cannot be had is None, with a reason."""
        return asdict(summarise(self, self._one_set(parameters, "a summary")))

    def default_noise(self) -> dict[str, float]:
        """Modest intensities per square root of a day, unless the model file gives its own."""
        usual = dict.fromkeys(self.spec.people, 0.001) | dict.fromkeys(self.spec.mosquitoes, 0.05)
        return usual | self.spec.noise

    def values(self, parameters: Values | None = None) -> Array:
        """Checked values, one row a parameter and one column a set."""
        bounds = {name: parameter.bounds for name, parameter in self.spec.parameters.items()}
        return self._table(parameters or {}, self.baseline, "parameter", bounds)

    def r0_at(self, values: Array) -> Array:
        """NaN for the draws that have none."""
        if self.periodic:
            return self.periodic.r0(values)
        return np.full(values.shape[1], np.nan) if self.system.timed else self.threshold.r0(values)

    def why_no_r0(self, values: Array) -> str:
        if self.system.timed and not self.system.period:
            return "The rates depend on time, so there is no R0. If they repeat, give the model its 'period'."
        if self.system.timed and not self.periodic:
            return "The rates do not repeat after one 'period', so there is no R0."
        if self.threshold.imported(values)[0]:
            flow = self.spec.flows[self.structure.imports[0]]
            return f"Infection is imported into {flow.to}, so there is no disease-free state and no R0."
        if self.periodic:
            return "No single disease-free cycle was found, or the rates change too fast within their 'period'."
        return f"There is no unique disease-free state with people in it at these values. {_NO_STEADY_STATE_HINT}"

    def disease_free_at(self, values: Array) -> Array:
        """At day 0, and as it would be with no imported infection."""
        steady = self.threshold.disease_free(values)
        if not self.periodic:
            return steady
        cycling = self.periodic.at_day_zero(values)
        return np.where(np.isfinite(cycling), cycling, steady)

    def with_some_mosquitoes(self, values: Array) -> Array:
        """A recruitment of zero cannot be scaled, so the file's takes its place."""
        values, rows = values.copy(), self.system.recruit_mosquitoes
        if not values[rows].any():
            values[rows] = self.values()[rows]
        return values

    def branch(self, values: Array, stride: float = 1.0) -> Branch:
        return Branch(self.branch_solver, values, stride)

    @cached_property
    def fitter(self) -> EndemicSolver:
        return EndemicSolver(self.threshold, ScaledQuantity.RECRUITMENT)

    @cached_property
    def branch_solver(self) -> EndemicSolver:
        """Equilibria are followed along the recruitment of mosquitoes only if R0 squared is proportional to it."""
        scales = np.array([0.0, -8.0, 8.0])
        r0 = self.fitter.r0(np.repeat(self.values(), len(scales), axis=1), scales)
        proportional = r0[0] > 0 and np.allclose(r0, r0[0] * np.exp(scales / 2), rtol=1e-6, atol=0)
        return self.fitter if proportional else EndemicSolver(self.threshold, ScaledQuantity.INFECTION)

    def named(self, state: Array) -> dict[str, float]:
        return dict(zip(self.states, state[:, 0].tolist(), strict=True))

    def _one_set(self, parameters: Values | None, what: str) -> Array:
        values = self.values(parameters)
        if values.shape[1] != 1:
            raise InputError(self.name, f"{what} takes one value for each parameter.", "Pass numbers.")
        return values

    def _table(
        self,
        given: Values,
        defaults: dict[str, float],
        kind: str,
        bounds: Mapping[str, tuple[float, float]] | None = None,
    ) -> Array:
        rows: dict[str, Any] = dict(defaults)
        for name in given:
            if name not in defaults:
                raise InputError(self.name, f"unknown {kind} '{name}'.", suggest(name, defaults))
            rows[name] = row = np.asarray(given[name], float)
            low, high = (bounds or {}).get(name, (0, np.inf))
            wrong = ~(np.isfinite(row) & (row >= low) & (row <= high))
            if wrong.any():
                cause = f"the {kind} {name} = {row[wrong][0]:g} lies outside its bounds."
                raise InputError(self.name, cause, f"Give a finite value from {low:g} to {high:g}.")
        shapes = {np.shape(row) for row in rows.values()} - {(), (1,)}
        if len(shapes) > 1 or any(len(shape) > 1 or shape == (0,) for shape in shapes):
            cause = f"arrays have the shapes {sorted(shapes)}."
            raise InputError(self.name, cause, "Give numbers, or flat arrays of equal length.")
        return np.array(np.broadcast_arrays(*map(np.atleast_1d, rows.values())), float)

    def _paired(self, start: Values, parameters: Values | None, paths: int | None = None) -> tuple[Array, Array]:
        values = self.values(parameters)
        states = self._table(start, dict.fromkeys(self.states, 0.0), "state")
        count = paths or max(values.shape[1], states.shape[1])
        if {values.shape[1], states.shape[1]} - {1, count}:
            cause = f"arrays in 'parameters' and 'start' must all hold {count} values."
            raise InputError(self.name, cause, "Give one value for each set or path, or a single number.")
        return np.broadcast_to(values, (len(values), count)), np.broadcast_to(states, (len(states), count))

    def _days(self, days: ArrayLike) -> tuple[Array, Array | slice]:
        """The days in ascending order, and how to restore the order given."""
        given = np.atleast_1d(np.asarray(days, float))
        if given.ndim != 1 or not given.size or not (np.isfinite(given) & (given >= 0)).all():
            raise InputError(self.name, "'days' must list times from day 0 onward.", "Try days=[10, 100].")
        times, order = np.unique(given, return_inverse=True)
        return times, slice(None) if np.array_equal(times, given) else order

    def _finished(self, found: Array) -> Array:
        failed = ~np.isfinite(found.sum(axis=(1, 2)))
        if failed.any():
            cause = f"{failed.sum()} of {len(failed)} solutions failed, first of all number {failed.argmax() + 1}."
            raise InputError(self.name, cause, "Check that 'start' holds people and that no rate divides by zero.")
        return found
