"""An optimal control problem: minimise the integral of burden + Σ weight/2 × (control - its lowest value)²."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.model.definition.expressions import parse
from awarenet.model.definition.kernel import Kernel
from awarenet.model.equilibria.core import ModelCore
from awarenet.settings import ControlProblemSettings


@dataclass(frozen=True)
class Control:
    """`today` is the value that the parameter has when it is no control."""

    name: str
    lowest: float
    highest: float
    weight: float
    today: float


class ControlProblem:
    """`start` and `values` have one column. `place` names an entry of the settings, given its keys, for an error."""

    def __init__(
        self,
        model: ModelCore,
        settings: ControlProblemSettings,
        start: Array,
        values: Array,
        place: Callable[..., str],
    ) -> None:
        self.model, self.system, self.days, self.start = model, model.system, settings.days, start[:, 0]
        self.controls = [self._control(name, settings, values, place("controls", name)) for name in settings.controls]
        self.symbols = [self.system.names[control.name] for control in self.controls]
        self.burden = self._burden(settings.burden, place("burden"))
        self._constant = [row for row, symbol in enumerate(self.system.p) if symbol not in self.symbols]
        self.constant_values = values[self._constant]
        lowest = [control.lowest for control in self.controls]
        at_start = self.rates(np.array([*self.start, *lowest, 0.0])[:, None], self.constant_values)
        if not np.isfinite(at_start).all():
            cause = "the rates or the burden are undefined at the start, with every control at its lowest value."
            raise InputError(place(), cause, "Check that the start holds people, and that nothing divides by zero.")

    def _control(self, name: str, settings: ControlProblemSettings, values: Array, place: str) -> Control:
        parameters, given = self.model.spec.parameters, settings.controls[name]
        if name not in parameters:
            raise InputError(place, f"'{name}' is no parameter of {self.model.name}.", suggest(name, parameters))
        today, (least, most) = float(values[self.system.parameters.index(name), 0]), parameters[name].bounds
        lowest, highest = today if given.range[0] == "today" else given.range[0], given.range[1]
        if not least <= lowest < highest <= most:
            cause = f"the range of {name}, {lowest:g} to {highest:g}, must rise and lie within {least:g} to {most:g}."
            raise InputError(place, cause, "Write it as [lowest, highest].")
        return Control(name, lowest, highest, given.weight, today)

    def _burden(self, text: str, place: str) -> Any:
        system = self.system
        burden = parse(text, {name: system.outputs[name] for name in ("prevalence", "cases")} | system.names, place)
        if system.symbols_under([burden]).isdisjoint(system.x):
            hint = f"Name the states that do harm, as in '{' + '.join(self.model.spec.infected_people)}'."
            raise InputError(place, f"the burden '{text}' depends on no state of the model.", hint)
        return burden

    @cached_property
    def rates(self) -> Kernel:
        """Each state's derivative, the burden and the new infections of people, by states, controls and the day."""
        system = self.system
        expressions = [*system.derivatives(), self.burden, system.total(system.infects_people)]
        constant = [system.p[row] for row in self._constant]
        return Kernel(expressions, [*system.x, *self.symbols, system.day], constant, system.definitions)
