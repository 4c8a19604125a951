"""A paper's file in `claims/`, and the quantities that its claims may name."""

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
from awarenet.model.model import Model
from awarenet.yamlfile import Strict, read_yaml

_CONVERGED_SAMPLES = 200_000
_TEST_PATHS = 4000
_STEP = 1e-4


class Claim(Strict):
    """`printed` is a number, a bound or a range; `formula` is a printed formula. `each` repeats the claim."""

    place: str
    claim: str
    computed: str
    why: str
    printed: str = ""
    formula: str = ""
    each: dict[str, str] = {}
    elasticity: bool = False
    in_words: bool = False
    at: str = ""
    reading: str = ""
    tolerance: float | None = None


class Finding(Strict):
    """A result of our own, on which the paper says nothing. So it gets no verdict."""

    place: str
    finding: str
    computed: str
    why: str
    at: str = ""


class Figure(Strict):
    number: str
    kind: str
    caption: str
    at: str = ""
    state: str = ""
    of: str = ""
    parameters: list[str] = []
    groups: list[list[str]] = []
    levels: list[float] = []
    show: dict[str, str] = {}


class Contents(Strict):
    paper: str
    note: str
    sets: dict[str, dict[str, str]]
    claims: list[Claim]
    findings: list[Finding]
    figures: list[Figure]
    definitions: dict[str, str] = {}
    ranges: dict[str, tuple[float, float]] = {}
    noise: dict[str, float] = {}
    start: dict[str, float] = {}
    days: float = 365


class Paper:
    def __init__(self, path: Path, seed: int) -> None:
        self.name, self.seed = path.stem, seed
        self.contents = read_yaml(path).parse(Contents)
        self.model = Model.load(self.name)
        self.prcc = cache(self._prcc)
        self._summary = cache(lambda values: self.model.summary(dict(values)))

    def at(self, name: str) -> dict[str, float]:
        """The printed parameters, with one named set of changes."""
        changes = self.contents.sets[name] if name else {}
        return self.model.baseline | {key: self.value(text, self.model.baseline) for key, text in changes.items()}

    def value(self, text: str, parameters: dict[str, float]) -> float:
        names = {name: sympy.Float(self._quantity(name, parameters), 17) for name in names_in(text) - {"sqrt"}}
        return float(parse(text, names, self.name))

    def elasticity(self, text: str, parameter: str, parameters: dict[str, float]) -> float:
        shifted = (parameters | {parameter: parameters[parameter] * np.exp(step)} for step in (-_STEP, _STEP))
        low, high = (self.value(text, values) for values in shifted)
        return float(np.log(high / low) / (2 * _STEP))

    def _prcc(self, samples: int) -> pd.DataFrame:
        inputs = latin_hypercube(self.contents.ranges, samples, self.seed)
        return prcc(inputs, np.asarray(self.model.r0(inputs))).set_index("parameter")

    @cached_property
    def _ensemble(self) -> pd.DataFrame:
        table = ode_and_sde(self.model, {}, self.model.spec.starts[:1], np.array([365.0]), _TEST_PATHS, self.seed)
        return table.set_index("state")

    def _quantity(self, name: str, parameters: dict[str, float]) -> Any:
        model, values = self.model, self.model.values(parameters)
        if name in parameters:
            return parameters[name]
        if text := self.contents.definitions.get(name) or model.spec.definitions.get(name):
            return self.value(text, parameters)

        def summary() -> Any:
            return self._summary(tuple(parameters.items()))

        def noisy_ratio(state: str) -> Any:
            start, column = model.spec.starts[0], model.states.index(state)
            paths = model.sample_paths([10], start, parameters, self.contents.noise, 200, seed=self.seed)
            return np.median(paths[:, 0, column]) / model.solve([10], start, parameters)[0, 0, column]

        whole = {
            "R0": lambda: model.r0(parameters),
            "critical_R0": lambda: summary()["critical_r0"],
            "stable_endemic_states": lambda: sum(each["stable"] for each in summary()["endemic"]),
            "growth_rate": lambda: model.steady_state.growth_rate(model.threshold.disease_free(values), values)[0],
            "prevalence": lambda: model.system.infected_share(model.branch(values).stable_state())[0],
            "highest_prevalence": lambda: model.branch(values).diagram().prevalence.max(),
            "usual_half_width": lambda: np.median([(b - a) / (b + a) for a, b in self.contents.ranges.values()]),
        }
        by_prefix = {
            "free_": lambda state: summary()["disease_free"][state],
            "endemic_": lambda state: summary()["endemic"][-1]["state"][state],
            "elasticity_": lambda key: summary()["elasticities"][key],
            "prevalence_elasticity_": lambda key: self.elasticity("prevalence", key, parameters),
            "prcc_rank_": lambda key: self.prcc(_CONVERGED_SAMPLES)["prcc"].abs().rank(ascending=False)[key],
            "sde_excess_": lambda state: self._ensemble.eval("(mean - ode) / mean_error")[state],
            "noisy_ratio_": noisy_ratio,
        }
        if name in whole:
            return whole[name]()
        prefix = next(prefix for prefix in by_prefix if name.startswith(prefix))
        return by_prefix[prefix](name.removeprefix(prefix))
