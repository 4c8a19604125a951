"""A model at one survey's site: where each parameter comes from, and joint draws of them all."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from awarenet.analysis.effort import affordable_draws
from awarenet.analysis.sampling import latin_hypercube, usual_range
from awarenet.arrays import Array
from awarenet.errors import InputError
from awarenet.model.definition.kernel import evaluate
from awarenet.model.definition.system import SURVEY_RATES
from awarenet.model.equilibria.fitting import (
    Fit,
    NoFitError,
    Solutions,
    can_hold,
    first_fit,
    fit,
    remarks,
    with_population,
)
from awarenet.model.model import Model
from awarenet.paths import SURVEY_FILE
from awarenet.results.model_tables import PREVALENCE, ParameterSource


@dataclass
class SiteCalibration:
    """`estimates` and `survey_draws` hold only what the survey measured.

    `model` becomes the model that serves for many draws, and `exact_model` is the one that was given.
    """

    model: Model
    estimates: Mapping[str, float]
    survey_draws: pd.DataFrame
    population: float | None = None
    prevalence: float | None = None
    overrides: Mapping[str, float] = field(default_factory=dict)
    given_ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.exact_model, self.model = self.model, self.model.for_draws
        model = self.model
        self.warnings: list[str] = []
        self.survey_draws = self.survey_draws.head(affordable_draws(model, len(self.survey_draws)))
        fed = self._fed(self.estimates)
        self.sources = {
            name: ParameterSource.ASSUMED if parameter.is_assumed else ParameterSource.LITERATURE
            for name, parameter in model.spec.parameters.items()
        }
        self.sources |= dict.fromkeys(fed, ParameterSource.SURVEY) | dict.fromkeys(self.overrides, ParameterSource.USER)
        self.given = model.values({**fed, **self.overrides})

        self.measured_prevalence = self.prevalence is None and "prevalence" in self.estimates
        if self.measured_prevalence:
            self.prevalence = self.estimates["prevalence"]
        elif "prevalence" in self.estimates:
            self.warnings.append("The prevalence in survey.yaml was used in place of the survey's test results.")
        if self.population and self._set_by_user(model.spec.recruitment.people, "the population"):
            self.population = None
        if self.overrides and np.isnan(model.threshold.disease_free(self.given)).any():
            hint = "Check 'parameters' in survey.yaml, and that every state has a way out."
            raise InputError(model.name, "at this survey's values there is no single disease-free state.", hint)

        self.fit: Fit | None = None
        self.why_unfitted = "no steady state" if model.system.timed else "no prevalence"
        if self.prevalence is not None:
            self._fit(self.prevalence)
        # The population that the recruitment of people is scaled to. Any other only scales the counts reported.
        self.recruited: float | None = None
        self.values: Array = self.given
        if self.fit:
            self.recruited, self.values = self.fit.population, self.fit.values
        elif self.population and can_hold(model, self.given, self.population):
            self.recruited, self.values = self.population, with_population(model, self.given, self.population)
        if self.recruited:
            source = ParameterSource.FIT if self.fit else ParameterSource.POPULATION
            self.sources |= dict.fromkeys(model.spec.recruitment.people, source)
        self.point = dict(zip(model.system.parameters, self.values[:, 0].tolist(), strict=True))
        self._check_given_ranges()

    def _check_given_ranges(self) -> None:
        for name, (low, high) in self.given_ranges.items():
            if not self._is_sampled(name):
                self.warnings.append(f"The range given for {name} was not used, since {name} is not sampled here.")
            elif not low <= self.point[name] <= high:
                cause = f"the range of {name}, {low:g} to {high:g}, does not hold its value, {self.point[name]:g}."
                raise InputError(SURVEY_FILE, cause, f"Widen it, or set {name} under 'parameters' as well.")

    @cached_property
    def state(self) -> Array:
        """The fitted endemic state, or else the disease-free one."""
        return self.fit.states if self.fit else self.model.disease_free_at(self.values)

    @cached_property
    def count_scale(self) -> float:
        """What turns the model's own counts into the site's."""
        if self.recruited or not self.population:
            return 1.0
        return self.population / float(self.state[self.model.system.people].sum())

    def _is_sampled(self, name: str) -> bool:
        # In a fit, the recruitment of people only sets the scale.
        scale_only = self.fit is not None and name in self.model.spec.recruitment.people
        is_given = self.sources[name].is_of_the_file or self.sources[name] is ParameterSource.USER
        return is_given and not scale_only and name not in self.model.cannot_vary_alone

    def _fit(self, prevalence: float) -> None:
        model, recruiters = self.model, self.model.spec.recruitment.mosquitoes
        if self._set_by_user(recruiters, "the prevalence"):
            self.why_unfitted = "set by the user"
            return
        try:
            self.fit = first_fit(model, self.given, prevalence, self.population)
        except NoFitError as why:
            if not model.system.timed:
                beyond = "out of reach" if prevalence > 0 else "no infections"
                self.why_unfitted = beyond if recruiters else "no recruitment"
            self.warnings.append(
                f"The model {model.name} could not be fitted to a prevalence of {100 * prevalence:.3g}%: {why}."
            )
        else:
            self.sources |= dict.fromkeys(recruiters, ParameterSource.FIT)
            self.warnings += remarks(model, self.fit)

    def _set_by_user(self, names: list[str], setting: str) -> bool:
        chosen = [name for name in names if name in self.overrides]
        if chosen:
            self.warnings.append(f"survey.yaml sets {chosen[0]} of {self.model.name}, so {setting} was not used.")
        return bool(chosen)

    def _fed(self, survey: Mapping[str, float | Array]) -> dict[str, Array]:
        """The parameters that these survey quantities supply, kept within their bounds."""
        return {
            name: np.clip(evaluate(feed, survey), *self.model.spec.parameters[name].bounds)
            for name, feed in self.model.system.feeds.items()
            if name not in self.overrides and all(symbol.name in survey for symbol in feed.free_symbols)
        }

    @cached_property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """The range of each sampled parameter. A parameter that is derived or fitted is never sampled."""
        ranges = {}
        for name, parameter in self.model.spec.parameters.items():
            if self._is_sampled(name):
                own = parameter.range if self.sources[name].is_of_the_file else None
                usual = (0, 0) if parameter.fixed else usual_range(self.point[name], parameter.bounds)
                ranges[name] = self.given_ranges.get(name) or own or usual
        return {name: (low, high) for name, (low, high) in ranges.items() if high > low}

    @cached_property
    def survey_inputs(self) -> dict[str, Array]:
        """The survey's joint draws, as the model's parameters."""
        inputs = self._fed({name: self.survey_draws[name].to_numpy() for name in self.survey_draws.columns})
        if self.fit and self.measured_prevalence:
            inputs[PREVALENCE] = self.survey_draws["prevalence"].to_numpy()
        return inputs

    def inputs(self, count: int, seed: int) -> dict[str, Array]:
        """Everything that is uncertain, drawn together."""
        return self.survey_inputs | latin_hypercube(self.ranges, count, seed)

    def derive(self, inputs: Mapping[str, Array], nearer: Solutions | None = None) -> tuple[Array, Array | None]:
        """All parameters for each draw of the inputs, and the fitted endemic state if there is a fit."""
        count = max(map(len, inputs.values()), default=1)
        values = np.repeat(self.values, count, axis=1)
        for i, name in enumerate(self.model.baseline):
            if name in inputs:
                values[i] = inputs[name]
        if self.fit:
            prevalence = inputs.get(PREVALENCE, np.full(count, self.prevalence, float))
            found = fit(self.model, values, prevalence, self.fit, nearer)
            return found.values, found.states
        return with_population(self.model, values, self.recruited) if self.recruited else values, None

    def quantities(self, values: Array, survey: Mapping[str, float | Array]) -> dict[str, float | Array]:
        """The survey's quantities as these values have them, which may be the user's or the model file's."""
        names = list(self.model.baseline)
        factors = {name: feed.as_coeff_Mul() for name, feed in self.model.system.feeds.items()}
        same = {
            quantity.name: values[names.index(name)] / float(factor)
            for name, (factor, quantity) in factors.items()
            if quantity.is_Symbol and (factor == 1 or quantity.name in SURVEY_RATES)
        }
        return {**survey, **same}

    def changed(
        self, values: Array, survey: Mapping[str, float | Array], new: Mapping[str, float | Array]
    ) -> Array | None:
        """The values once some of the survey's quantities change; None if the model uses none of them.

        Recruitment stays as it was derived or fitted, since nets do not change the mosquitoes born.
        """
        today, out, used = self.quantities(values, survey), values.copy(), False
        for i, (name, parameter) in enumerate(self.model.spec.parameters.items()):
            feed = self.model.system.feeds.get(name)
            needs = {symbol.name for symbol in feed.free_symbols} if feed is not None else set()
            if needs & new.keys() and needs <= today.keys():
                shift = evaluate(feed, {**today, **new}) - evaluate(feed, today)
                out[i], used = np.clip(values[i] + shift, *parameter.bounds), True
        return out if used else None
