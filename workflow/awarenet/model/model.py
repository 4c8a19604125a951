"""The public Python interface: the `Model` that `awarenet.load_model` returns."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import asdict
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from awarenet.arrays import Array
from awarenet.errors import InputError
from awarenet.model.catalog import model_file
from awarenet.model.definition.inputs import Values, ascending_days, value_table, with_equal_columns
from awarenet.model.description.summary import summarise
from awarenet.model.equilibria.core import ModelCore
from awarenet.model.equilibria.fitting import NoFitError, first_fit, remarks
from awarenet.model.equilibria.implications import implications
from awarenet.model.records import Fitted, OptimalControl
from awarenet.model.solvers import sde
from awarenet.settings import ControlProblemSettings
from awarenet.yamlfile import Document


class Model(ModelCore):
    """A compartmental model of malaria transmission, read from a YAML file. Get one with `awarenet.load_model`.

    Most methods take `parameters`, which maps a parameter's name to a number or a flat array. Parameters that are
    left out keep their baseline. Arrays must be equally long, and their entries at one position form a *set* of values.
    A number, or an array of length 1, applies to every set. Each value must be finite and within its bounds.

    Parameters and states are in the model file's units. `days` are days, whatever the file's `time_unit`.

    Args:
        path: The model file.

    Attributes:
        states: The names of the states, as a tuple in the file's order. The last axis of a solution has this order.
            A state over groups appears once for each member, as in `I_child`.
        baseline: Each parameter's value in the model file, as a dict by name. Treat it as read-only.

    Raises:
        InputError: The file is not a valid model. The message gives the line, the cause and a hint.

    Examples:
        >>> model = awarenet.load_model("hong")
        >>> model.states
        ('S_u', 'S_a', 'H_i', 'R', 'S_v', 'V_i')
        >>> model.baseline["b"]
        0.645
    """

    @classmethod
    def load(cls, name_or_file: str | PathLike[str]) -> Model:
        """Load a model, as `awarenet.load_model` does.

        Args:
            name_or_file: The name of a shipped model, or the path of a model file.

        Returns:
            The validated and compiled model.

        Raises:
            InputError: There is no such model or file, or the file is not a valid model.

        Examples:
            >>> Model.load("ojo").name
            'ojo'
        """
        return cls(model_file(name_or_file))

    def r0(self, parameters: Values | None = None) -> float | Array:
        """Compute the basic reproduction number, R0.

        R0 is the spectral radius of the next-generation matrix. Where mosquitoes carry the infection, one bite counts
        as one generation, so the Ross-Macdonald number is its square. A model with a `period` gets the R0 of the
        periodic system. Every R0 is checked against the stability of the disease-free state.

        Args:
            parameters: Numbers or equally long arrays, by name. The default is the baseline.

        Returns:
            R0, which has no unit: a float, or an array of shape (sets,) if any parameter is an array.

        Raises:
            InputError: A parameter is unknown or invalid, or R0 is undefined for any set. It is undefined if infection
                is imported, if no unique disease-free state exists, if the rates vary in time and do not repeat, or if
                it fails that check.

        Examples:
            >>> model = awarenet.load_model("hong")
            >>> round(model.r0(), 3)
            0.591
            >>> model.r0({"b": [0.2, 0.8]}).round(3)
            array([0.757, 0.533])
        """
        values = self.values(parameters)
        r0 = self.r0_at(values)
        if np.isnan(r0).any():
            first = int(np.isnan(r0).argmax())
            cause = f"R0 is undefined at these values (set {first + 1} of {len(r0)})."
            raise InputError(self.name, cause, self.why_no_r0(values[:, [first]]))
        any_array = any(np.ndim(value) for value in (parameters or {}).values())
        return r0 if any_array else float(r0[0])

    def r0_grid(self, axes: Values, parameters: Values | None = None) -> Array:
        """Compute R0 for every combination of the values of two parameters.

        Args:
            axes: Exactly two parameters, each with a flat array of values. The arrays may differ in length.
            parameters: Numbers for other parameters, by name. The default is the baseline.

        Returns:
            An array of R0, with a row for each value of the first parameter and a column for each value of the second.

        Raises:
            InputError: `axes` does not name two parameters, or for any reason given under `r0`.

        Examples:
            >>> awarenet.load_model("hong").r0_grid({"b": [0, 0.5, 1], "M": [1, 5]}).round(2)
            array([[1.28, 0.66],
                   [1.06, 0.5 ],
                   [0.84, 0.34]])
        """
        if len(axes) != 2:
            raise InputError(self.name, f"a grid needs two parameters, not {len(axes)}.", "Name two.")
        mesh = np.meshgrid(*(np.asarray(axis, float) for axis in axes.values()), indexing="ij")
        combinations = {name: points.ravel() for name, points in zip(axes, mesh, strict=True)}
        return np.reshape(self.r0({**(parameters or {}), **combinations}), mesh[0].shape)

    def summary(self, parameters: Values | None = None) -> dict[str, Any]:
        """Analyse R0, the equilibria and the bifurcation at one set of values, as `awarenet model --json` does.

        Args:
            parameters: Numbers, by name. The default is the baseline.

        Returns:
            A dict with these keys. An entry that cannot be computed is None.

            - `r0`: the basic reproduction number.
            - `critical_r0`: the lowest R0 at which an endemic equilibrium exists, or 1 if none exists below 1.
            - `bifurcation`: "forward" or "backward", the direction in which the endemic branch leaves R0 = 1.
            - `folds`: a list of R0 at each fold (turning point) of that branch.
            - `disease_free`: the size of each state without infection; for a periodic model, as each period starts.
            - `disease_free_stable`: whether a small disturbance of that state stays small.
            - `disease_free_stability`: "stable" if it also fades, "neutral" if it does not, or else "unstable".
            - `endemic`: a list of the endemic equilibria, by rising infection. Each is a dict of `state` (sizes by
              name), `stable` (a bool), `prevalence` (a proportion) and `stability`.
            - `cycles`: a list of the lasting oscillations that were found around unstable equilibria. Each is a dict of
              `lowest_prevalence`, `highest_prevalence` and `period_days`.
            - `burns_out`: whether every outbreak must end, because nobody who can be infected is ever replaced.
            - `elasticities`: for each parameter, the per cent change in R0 for a 1% rise. They are NaN if R0 is 0.
            - `reasons`: for each key whose entry is None or NaN, a sentence that says why.
            - `warnings`: a list of sentences about the model file or the analysis.

        Raises:
            InputError: A parameter is unknown or invalid, or has more than one value.

        Examples:
            >>> summary = awarenet.load_model("hong").summary({"gamma": 0.0012, "delta": 0.0083})
            >>> round(summary["r0"], 3), round(summary["critical_r0"], 3), summary["bifurcation"]
            (0.673, 0.484, 'backward')
            >>> [equilibrium["stable"] for equilibrium in summary["endemic"]]
            [False, True]
        """
        return asdict(summarise(self, self._one_set(parameters, "a summary")))

    def solve(self, days: ArrayLike, start: Values, parameters: Values | None = None) -> Array:
        """Solve the ordinary differential equations (ODE) from day 0.

        Args:
            days: The times to report, in days from 0 upward. They may be in any order.
            start: The size of each state at day 0, as a number or as an array with one entry for each set.
                States that are left out start at 0.
            parameters: Numbers or equally long arrays, by name. The default is the baseline.

        Returns:
            The sizes of the states, with shape (sets, days, states). There is one set if no array was given.

        Raises:
            InputError: A name is unknown, a value or day is invalid, arrays differ in length, or a solution fails.

        Examples:
            >>> model = awarenet.load_model("hong")
            >>> solution = model.solve([10, 100], {"S_u": 900, "H_i": 100, "S_v": 5000}, {"b": [0.2, 0.8]})
            >>> solution.shape
            (2, 2, 6)
            >>> solution[:, -1, model.states.index("H_i")].round()
            array([4906., 4763.])
        """
        ascending, order = ascending_days(self.name, days)
        values, states = self._values_and_start(start, parameters)
        return self._require_finite(self.integrator.solve(values, states, ascending)[:, order])

    def outputs(self, days: ArrayLike, start: Values, parameters: Values | None = None) -> dict[str, Array]:
        """Solve the ODE as `solve` does, and evaluate the model's outputs along the solution.

        Args:
            days: The times to report, in days from 0 upward. They may be in any order.
            start: The size of each state at day 0, as for `solve`. States that are left out start at 0.
            parameters: Numbers or equally long arrays, by name. The default is the baseline.

        Returns:
            An array of shape (sets, days) for each output, by name. `prevalence` is the proportion of people who are
            infected, and `cases` is the rate of new infections per person per day, unless the file defines them
            otherwise. The file's other `outputs` follow, in the file's own units.

        Raises:
            InputError: For any reason given under `solve`.

        Examples:
            >>> outputs = awarenet.load_model("hong").outputs([0, 100], {"S_u": 900, "H_i": 100, "S_v": 5000})
            >>> list(outputs)
            ['prevalence', 'cases']
            >>> outputs["prevalence"].round(3)
            array([[0.1  , 0.486]])
        """
        states = self.solve(days, start, parameters)
        values, _ = self._values_and_start(start, parameters)
        sets, count = states.shape[:2]
        clocked = np.vstack([states.reshape(sets * count, -1).T, np.tile(np.asarray(days, float), sets)])
        outputs = self.system.every_output(clocked, np.repeat(values, count, axis=1))
        return dict(zip(self.system.outputs, outputs.reshape(-1, sets, count), strict=True))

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
        """Sample the Itô stochastic differential equation (SDE) dX = f(X) dt + noise · X dW, where f is the ODE.

        Each state has its own independent Wiener process W. States never become negative, and the noise does not
        change the size of a population that the file lists under `totals`.

        Args:
            days: The times to report, in days from 0 upward. They may be in any order.
            start: The size of each state at day 0, as a number or as an array with one entry for each path.
                States that are left out start at 0.
            parameters: Numbers, or arrays with one entry for each path, by name. The default is the baseline.
            noise: The intensity of the noise, per square root of a day. Give one number for all states, or numbers
                by state, in which case states that are left out have no noise. The default is `default_noise()`.
            paths: The number of paths. The default is 1000.
            step: The longest time step, in days. The default is 0.1.
            seed: The seed of the random numbers. The same arguments give the same paths. The default is 1.

        Returns:
            The sizes of the states, with shape (paths, days, states).

        Raises:
            InputError: `paths` or `step` is not above zero, `noise` is negative or names an unknown state, an array
                does not have one entry for each path, or for any reason given under `solve`.

        Examples:
            >>> model = awarenet.load_model("hong")
            >>> sample = model.sample_paths([10, 30], {"S_u": 900, "H_i": 100, "S_v": 5000}, noise=0.02, paths=200)
            >>> sample.shape
            (200, 2, 6)
            >>> sample[:, :, model.states.index("H_i")].mean(axis=0).round(-1)
            array([ 200., 1210.])
        """
        if paths < 1 or not 0 < step < np.inf:
            raise InputError(self.name, "'paths' and 'step' must be above zero.", "Try paths=1000, step=0.1.")
        ascending, order = ascending_days(self.name, days)
        values, states = self._values_and_start(start, parameters, paths)
        noise = self.default_noise() if noise is None else noise
        by_state = noise if isinstance(noise, Mapping) else dict.fromkeys(self.states, noise)
        intensities = self._state_table(by_state, "noise on the state")[:, 0]
        rng = np.random.Generator(np.random.SFC64(seed))
        constant = [total.rows for total in self.structure.declared_totals]
        sample = sde.sample(self.system, values, states, ascending, intensities, step, rng, constant)
        return self._require_finite(sample[:, order])

    def default_noise(self) -> dict[str, float]:
        """Give the noise that `sample_paths` uses by default.

        Returns:
            The intensity per square root of a day, by state. It is 0.001 for people and 0.05 for mosquitoes, unless
            the file gives another under `noise`. Any other state is left out, and has no noise.

        Examples:
            >>> awarenet.load_model("hong").default_noise()["V_i"]
            0.05
        """
        defaults = dict.fromkeys(self.spec.people, 0.001) | dict.fromkeys(self.spec.mosquitoes, 0.05)
        return defaults | self.spec.noise

    def fit(self, prevalence: float, parameters: Values | None = None, population: float | None = None) -> Fitted:
        """Scale the recruitment of mosquitoes until a stable endemic equilibrium has the given prevalence.

        If several recruitments give it, the one nearest to the starting value is taken. The result's warnings are
        also sent to the logger "awarenet".

        Args:
            prevalence: The target for the model's output `prevalence`, as a proportion above 0 and below 1.
            parameters: Numbers, by name. The default is the baseline. Any recruitment in it is a starting value.
            population: The number of people at the equilibrium. The recruitment of people is scaled to reach it, if
                that changes neither R0 nor a life span. Otherwise `Fitted.scale` holds the factor. By default the
                model keeps its own size.

        Returns:
            A `Fitted`, with the fitted `parameters`, the equilibrium `state`, `scale`, `implies` and `warnings`.

        Raises:
            InputError: An argument is invalid, or a parameter has more than one value. Or there is no fit, because
                the rates depend on time, the file names no recruitment of mosquitoes, or no stable equilibrium has
                this prevalence.

        Examples:
            >>> model = awarenet.load_model("hong")
            >>> fitted = model.fit(0.25, {"b": 0.5}, population=226_100)
            >>> round(model.r0(fitted.parameters), 2)
            2.36
            >>> model.outputs([365], fitted.state, fitted.parameters)["prevalence"].round(3)
            array([[0.25]])
        """
        values = self._one_set(parameters, "a fit")
        if np.ndim(prevalence) or not 0 <= prevalence <= 1 or not (population is None or 0 < population < np.inf):
            cause = f"it cannot be fitted to {prevalence} of {population or 'any number of'} people."
            hint = "Give one share from 0 to 1 as the prevalence, and any population above zero."
            raise InputError(self.name, cause, hint)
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

    def optimal_control(
        self,
        days: float,
        start: Values,
        controls: Mapping[str, Mapping[str, Any]],
        burden: str,
        parameters: Values | None = None,
    ) -> OptimalControl:
        """Find how some parameters should change over time, by Pontryagin's minimum principle.

        It minimises the integral over days of burden + Σ weight/2 × (control - its lowest value)². The search starts
        from no effort and from full effort, and returns the better result, which may be only a local optimum.

        Args:
            days: The length of time, in days.
            start: The size of each state at day 0. States that are left out start at 0.
            controls: For each parameter that is a control, a dict of its `range`, as [lowest, highest], and its
                `weight`. The lowest value may be "today", which is the parameter's value without control.
            burden: An expression in the model's names, such as "E_h + I_h". It may use `prevalence` and `cases`.
            parameters: Numbers for other parameters, by name. The default is the baseline.

        Returns:
            An `OptimalControl`, with the `objective`, the `cost`, and the `controls` on each of its `days`.

        Raises:
            InputError: An argument is invalid, or the search did not converge.

        Examples:
            >>> start, controls = {"S_u": 900, "H_i": 100, "S_v": 5000}, {"b": {"range": [0, 0.9], "weight": 100}}
            >>> best = awarenet.load_model("hong").optimal_control(100, start, controls, "H_i")
            >>> best.controls["b"][[0, -1]].round(1)
            array([0.9, 0. ])
        """
        from awarenet.model.control.adjoint import as_latex  # SciPy's optimisers are slow to import.
        from awarenet.model.control.problem import ControlProblem
        from awarenet.model.control.solver import Solver

        given = Document(self.name, {"days": days, "burden": burden, "controls": controls}, {})
        values, states = self._values_and_start(start, parameters)
        if values.shape[1] != 1:
            raise InputError(self.name, "a control problem takes one value for each name.", "Pass numbers.")
        problem = ControlProblem(self, given.parse(ControlProblemSettings), states, values, given.place)
        solver = Solver(problem)
        best = solver.solve(controls)
        if not solver.has_converged(best):
            hint = "Try larger weights, narrower ranges or fewer days, and check that the model can be solved."
            raise InputError(self.name, "the search for the optimal controls did not converge.", hint)
        return OptimalControl(
            objective=best.objective,
            cost=best.cost,
            infections=best.infections,
            days=best.days,
            controls=dict(zip(controls, best.controls.T, strict=True)),
            states=best.states,
            adjoints=best.adjoints,
            latex=as_latex(problem),
        )

    def _one_set(self, parameters: Values | None, what: str) -> Array:
        values = self.values(parameters)
        if values.shape[1] != 1:
            raise InputError(self.name, f"{what} takes one value for each parameter.", "Pass numbers.")
        return values

    def _state_table(self, given: Values, kind: str) -> Array:
        return value_table(self.name, given, dict.fromkeys(self.states, 0.0), kind)

    def _values_and_start(
        self, start: Values, parameters: Values | None, paths: int | None = None
    ) -> tuple[Array, Array]:
        return with_equal_columns(self.name, self.values(parameters), self._state_table(start, "state"), paths)

    def _require_finite(self, solutions: Array) -> Array:
        failed = ~np.isfinite(solutions.sum(axis=(1, 2)))
        if failed.any():
            cause = f"{failed.sum()} of {len(failed)} solutions failed. The first is number {failed.argmax() + 1}."
            raise InputError(self.name, cause, "Check that 'start' holds people and that no rate divides by zero.")
        return solutions
