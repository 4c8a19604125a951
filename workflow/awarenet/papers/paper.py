"""A paper with its model, and the quantities that the expressions in its claims may name."""

from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import sympy

from awarenet.analysis.dynamics import ode_and_sde
from awarenet.analysis.prcc import prcc
from awarenet.analysis.sampling import latin_hypercube
from awarenet.model.definition.expressions import names_in, parse
from awarenet.model.description.checks import structural_checks
from awarenet.model.model import Model
from awarenet.papers.claims_file import ClaimsFile
from awarenet.yamlfile import read_yaml

_CONVERGED_SAMPLES = 200_000
_TEST_PATHS = 4000
_STEP = 1e-4
Parameters = dict[str, float]


class Paper:
    def __init__(self, path: Path, seed: int) -> None:
        self.name, self.seed = path.stem, seed
        self.contents = read_yaml(path).parse(ClaimsFile)
        self.model = Model.load(self.name)
        self.prcc = cache(self._prcc)
        self._cached_summary = cache(lambda values: self.model.summary(dict(values)))

    def at(self, name: str) -> Parameters:
        """Return the printed parameter values, after the named set of changes. An empty name changes nothing."""
        changes = self.contents.sets[name] if name else {}
        return self.model.baseline | {key: self.value(text, self.model.baseline) for key, text in changes.items()}

    def value(self, text: str, parameters: Parameters) -> float:
        """Evaluate an expression whose names are parameters, definitions, or results of the model such as `R0`."""
        names = {name: sympy.Float(self._quantity(name, parameters), 17) for name in names_in(text) - {"sqrt"}}
        return float(parse(text, names, self.name))

    def elasticity(self, text: str, parameter: str, parameters: Parameters) -> float:
        """Return the elasticity of an expression to one parameter, by central differences."""
        low = self.value(text, parameters | {parameter: parameters[parameter] * np.exp(-_STEP)})
        high = self.value(text, parameters | {parameter: parameters[parameter] * np.exp(_STEP)})
        return float(np.log(high / low) / (2 * _STEP))

    def _prcc(self, samples: int) -> pd.DataFrame:
        inputs = latin_hypercube(self.contents.ranges, samples, self.seed)
        return prcc(inputs, np.asarray(self.model.r0(inputs))).set_index("parameter")

    @cached_property
    def _sde_excess(self) -> pd.Series:
        """For each state, the SDE's mean minus the ODE after a year, in Monte Carlo standard errors."""
        table = ode_and_sde(self.model, {}, self.model.spec.starts[:1], np.array([365.0]), _TEST_PATHS, self.seed)
        by_state = table.set_index("state")
        return (by_state["mean"] - by_state["ode"]) / by_state["mean_error"]

    def _summary(self, parameters: Parameters) -> dict[str, Any]:
        return self._cached_summary(tuple(parameters.items()))

    def _quantity(self, name: str, parameters: Parameters) -> float:
        if name in parameters:
            return parameters[name]
        if text := self.contents.definitions.get(name) or self.model.spec.definitions.get(name):
            return self.value(text, parameters)
        return self._result(name, parameters)

    def _result(self, name: str, parameters: Parameters) -> float:
        model, values = self.model, self.model.values(parameters)
        match name:
            case "R0":
                return float(model.r0(parameters))
            case "critical_R0":
                return self._summary(parameters)["critical_r0"]
            case "stable_endemic_states":
                return sum(each["stable"] for each in self._summary(parameters)["endemic"])
            case "endemic_states":
                return len(self._summary(parameters)["endemic"])
            case "failed_checks_of_signs" | "failed_checks_of_totals":
                subject = "non-negative" if name.endswith("signs") else "bounded"
                return sum(
                    not check.passed for check in structural_checks(model.threshold, values) if subject in check.name
                )
            case "growth_rate":
                return model.steady_state.growth_rate(model.threshold.disease_free(values), values)[0]
            case "prevalence":
                return model.system.infected_share(model.branch(values).stable_state())[0]
            case "highest_prevalence":
                return model.branch(values).diagram().prevalence.max()
            case "usual_half_width":
                return float(np.median([(high - low) / (high + low) for low, high in self.contents.ranges.values()]))
        return self._prefixed_result(name, parameters)

    def _prefixed_result(self, name: str, parameters: Parameters) -> float:
        """Return a result whose name is a prefix and then a state or a parameter, as in `endemic_I_h`."""
        by_prefix: dict[str, Callable[[str], float]] = {
            "free_": lambda state: self._summary(parameters)["disease_free"][state],
            "endemic_": lambda state: self._summary(parameters)["endemic"][-1]["state"][state],
            "elasticity_": lambda key: self._summary(parameters)["elasticities"][key],
            "prevalence_elasticity_": lambda key: self.elasticity("prevalence", key, parameters),
            "prcc_rank_": lambda key: self.prcc(_CONVERGED_SAMPLES)["prcc"].abs().rank(ascending=False)[key],
            "sde_excess_": lambda state: self._sde_excess[state],
            "noisy_ratio_": lambda state: self._noisy_ratio(state, parameters),
        }
        for prefix, result in by_prefix.items():
            if name.startswith(prefix):
                return result(name.removeprefix(prefix))
        raise ValueError(f"The claims file of {self.name} names the unknown quantity '{name}'.")

    def _noisy_ratio(self, state: str, parameters: Parameters) -> float:
        """Return the SDE's median divided by the ODE after 10 days, with the noise that the paper prints."""
        model = self.model
        start, column = model.spec.starts[0], model.states.index(state)
        paths = model.sample_paths([10], start, parameters, self.contents.noise, 200, seed=self.seed)
        return np.median(paths[:, 0, column]) / model.solve([10], start, parameters)[0, 0, column]
