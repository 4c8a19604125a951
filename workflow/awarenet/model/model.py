"""A loaded model: the public face of the engine."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.model import ode, sde
from awarenet.model.balance import Balance
from awarenet.model.branch import Branch
from awarenet.model.catalog import model_file
from awarenet.model.checks import has_one_disease_free_state
from awarenet.model.spec import read_spec
from awarenet.model.system import System
from awarenet.model.threshold import Threshold

Values = Mapping[str, ArrayLike]
_NO_REST = "Give every state a way out, such as a death rate above zero, and recruit at a rate of its own."


class Model:
    """`parameters` maps names to numbers or to equally long arrays; the rest keep their baselines."""

    def __init__(self, path: Path) -> None:
        self.spec, document = read_spec(path)
        self.name = path.stem
        self.system = System(self.spec, document)
        self.threshold = Threshold(self.system)
        self.states = tuple(self.spec.states)
        self.baseline = {name: parameter.value for name, parameter in self.spec.parameters.items()}
        if not has_one_disease_free_state(self.threshold, self.values()):
            raise document.error(("flows",), "the model has no unique disease-free state.", _NO_REST)
        if np.isnan(self.threshold.r0(self.values())).any():
            raise document.error(("flows",), "an infection can last for ever, so there is no R0.", _NO_REST)

    @classmethod
    def load(cls, name_or_file: str | PathLike[str]) -> Model:
        return cls(model_file(name_or_file))

    def r0(self, parameters: Values | None = None) -> float | Array:
        """A number, or an array if any parameter is one."""
        values = self.values(parameters)
        found = self.threshold.r0(values)
        if np.isnan(found).any():
            cause = f"R0 is undefined at these values (set {np.isnan(found).argmax() + 1} of {len(found)})."
            raise InputError(self.name, cause, f"There must be a unique disease-free state. {_NO_REST}")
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
        found = ode.integrate(self.system.drift, lambda: self.system.jacobian, values, states, times)
        return self._finished(found[:, order])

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
        return self._finished(sde.sample(self.system, values, states, times, intensities, step, rng)[:, order])

    def summary(self, parameters: Values | None = None) -> dict[str, Any]:
        """R0, the critical R0, every equilibrium and the elasticities, at one set of values."""
        values = self.values(parameters)
        if values.shape[1] != 1:
            raise InputError(self.name, "a summary takes one value for each parameter.", "Pass numbers.")
        r0 = np.ravel(self.r0(parameters))[0]
        branch = curve = self.branch(values, stride=0.25)
        if not values[self.system.recruit_mosquitoes].any():  # zero cannot be scaled, and any other level will do
            usual = {name: self.baseline[name] for name in self.spec.recruitment.mosquitoes}
            curve = self.branch(self.values({**(parameters or {}), **usual}), stride=0.25)
        if not branch.complete[0]:
            raise self.system.document.error(
                ("recruitment", "mosquitoes"),
                f"R0 is {r0:.6g}, but its endemic states could not be followed as this parameter is scaled.",
                "Name a parameter that scales the number of mosquitoes without limit, and does nothing else.",
            )
        _, endemic, stable = branch.equilibria
        healthy = self.threshold.disease_free(values)
        return {
            "r0": float(r0),
            "critical_r0": float(curve.critical_r0[0]),
            "bifurcation": "backward" if curve.critical_r0[0] < 1 else "forward",
            "disease_free": self._named(healthy[:, 0]),
            "disease_free_stable": bool(self.system.growth_rate(healthy, values)[0] < 0),
            "endemic": [
                {"state": self._named(state), "stable": bool(flag)}
                for state, flag in zip(endemic.T, stable, strict=True)
            ],
            "elasticities": dict(zip(self.baseline, self.threshold.elasticities(values).tolist(), strict=True)),
        }

    def default_noise(self) -> dict[str, float]:
        """Modest intensities per square root of a day, unless the model file gives its own."""
        usual = dict.fromkeys(self.spec.people, 0.001) | dict.fromkeys(self.spec.mosquitoes, 0.05)
        return usual | self.spec.noise

    def values(self, parameters: Values | None = None) -> Array:
        """Checked values, one row a parameter and one column a set."""
        bounds = {name: parameter.bounds for name, parameter in self.spec.parameters.items()}
        return self._table(parameters or {}, self.baseline, "parameter", bounds)

    def branch(self, values: Array, stride: float = 1.0) -> Branch:
        return Branch(self.balance, self.threshold, values, stride)

    @cached_property
    def balance(self) -> Balance:
        return Balance(self.system)

    def _named(self, state: Array) -> dict[str, float]:
        return dict(zip(self.states, state.tolist(), strict=True))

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
