"""A model's flows and outputs as compiled arithmetic. Whatever the file's unit of time, all here is per day."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.definition.expressions import MAX_LENGTH, parse
from awarenet.model.definition.kernel import Kernel, needed_by
from awarenet.model.definition.notation import LONGEST_WRITTEN_OUT
from awarenet.model.definition.spec import Spec, check_all_used
from awarenet.model.definition.units import DAYS, converts
from awarenet.yamlfile import Document

SURVEY_SYMBOLS = {name: sympy.Symbol(name) for name in ("b", "M", "omega_u", "omega_a", "ownership")}
SURVEY_RATES = ("omega_u", "omega_a")
_CELLS_A_BLOCK = 150_000  # flows times states times draws, so that the slopes stay in the processor's cache


class System:
    def __init__(self, spec: Spec, document: Document, declared_as: dict[str, str]) -> None:
        self.spec, self.document, self.declared_as = spec, document, declared_as
        self.states, self.parameters = list(spec.states), list(spec.parameters)
        self.x = [sympy.Symbol(name) for name in self.states]
        self.p = [sympy.Symbol(name) for name in self.parameters]
        self.days_a_unit = DAYS[spec.time_unit]
        self.day = sympy.Dummy("day")

        self.infects = np.array([flow.infection for flow in spec.flows])
        self.people = self.rows(spec.people)
        self.mosquitoes = self.rows(spec.mosquitoes)
        self.infected_people = self.rows(spec.infected_people)
        self.infects_people = self.infects & np.array([flow.to in spec.people for flow in spec.flows])
        self.recruit_people = [self.parameters.index(name) for name in spec.recruitment.people]
        self.recruit_mosquitoes = [self.parameters.index(name) for name in spec.recruitment.mosquitoes]
        self.block = max(_CELLS_A_BLOCK // (len(self.states) * len(spec.flows)), 32)

        self._parse()
        check_all_used(spec, document, declared_as)
        watched = self._symbols_under([*self.rates, self.outputs["prevalence"]])
        self.timed = self.day in watched
        # Cases that are reported by season need the time, but leave the model its steady states.
        self.cases_are_timed = self.timed or self.day in self._symbols_under([self.outputs["cases"]])
        self.period = spec.period * self.days_a_unit if spec.period and self.timed else None

        # fills[i, k] is 1 where flow k goes to state i, and leaves[i, k] where it comes from there.
        self.fills = np.array([[flow.to == state for flow in spec.flows] for state in self.states], float)
        self.leaves = np.array([[flow.origin == state for flow in spec.flows] for state in self.states], float)
        # A state that only counts, such as deaths so far, never rests. So all but solutions over time keep it empty.
        others = [i for i in range(len(self.x)) if i not in self.people + self.mosquitoes]
        self.counters = [i for i in others if self.x[i] not in watched and not self.leaves[i].any()]
        self.enters = self.fills.copy()
        self.enters[self.counters] = 0
        self.change = self.enters - self.leaves

    def _parse(self) -> None:
        spec = self.spec
        self.names = {symbol.name: symbol for symbol in self.x + self.p}
        self.definitions: dict[Any, Any] = {}
        for name, meaning in (("t", self.day / self.days_a_unit), ("pi", sympy.Float(np.pi, 17))):
            if name not in self.names and name not in spec.definitions:
                self.names[name] = sympy.Symbol(name)
                self.definitions[self.names[name]] = meaning
        for name, text in spec.definitions.items():
            meaning = self._expression(text, "definitions", name)
            self.names[name] = sympy.Symbol(name)
            self.definitions[self.names[name]] = meaning
        self.written_rates = [self._expression(flow.rate, "flows", i, "rate") for i, flow in enumerate(spec.flows)]
        self.rates = [self._per_day(rate) for rate in self.written_rates]
        self.totals = {group: self._total(group, text) for group, text in spec.totals.items()}
        self.outputs = self._outputs()
        # What each parameter that a survey can supply is, in terms of the survey's estimates.
        self.feeds = {name: self._feed(name, p.survey) for name, p in spec.parameters.items() if p.survey}

    def _expression(self, text: str, *location: str | int) -> Any:
        longest = LONGEST_WRITTEN_OUT if self.spec.groups else MAX_LENGTH
        return parse(text, self.names, self.document.place(*location), longest=longest)

    def _per_day(self, rate: Any) -> Any:
        return rate if self.days_a_unit == 1 else rate / self.days_a_unit

    def _total(self, group: str, text: str) -> Any:
        size = self._expression(text, "totals", group)
        if self._symbols_under([size]) & {*self.x, self.day} or size.is_nonpositive:
            cause = f"the total of {group} must be a fixed size above zero."
            raise self.document.error(("totals", group), cause, "Give a number or a parameter; 1 for shares.")
        return size

    def _outputs(self) -> dict[str, Any]:
        everyone = self.sum_of_states(self.people)
        outputs = {
            "prevalence": self.sum_of_states(self.infected_people) / everyone,
            "cases": self.total(self.infects_people) / everyone,
        }
        for name, text in self.spec.outputs.items():
            meaning = self._expression(text, "outputs", name)
            is_rate = name == "cases" and not converts(text, self.spec.time_unit, "day")
            outputs[name] = self._per_day(meaning) if is_rate else meaning
            if name not in self.names:  # so that a later output can build on it
                self.names[name] = sympy.Symbol(name)
                self.definitions[self.names[name]] = meaning
        return outputs

    def _feed(self, name: str, text: str) -> Any:
        names = dict(SURVEY_SYMBOLS)
        if self.days_a_unit != 1 and not converts(text, self.spec.time_unit, "day"):
            names |= {rate: self.days_a_unit * names[rate] for rate in SURVEY_RATES}
        return parse(text, names, self.document.place("parameters", name, "survey"))

    def _symbols_under(self, expressions: list[Any]) -> set[Any]:
        parts = [*expressions, *needed_by(expressions, self.definitions).values()]
        return set().union(*(part.free_symbols for part in parts))

    def sum_of_states(self, rows: Sequence[int]) -> Any:
        return sympy.Add(*(self.x[i] for i in rows))

    def rows(self, states: Iterable[str]) -> list[int]:
        return [self.states.index(state) for state in states]

    def separate_parts(self, rows: Sequence[int]) -> list[list[int]]:
        """These states, in the sets that flows among them join, such as patches that nobody leaves."""
        touched = (self.enters + self.leaves)[list(rows)]
        joined = np.linalg.matrix_power(touched @ touched.T + np.eye(len(rows)) > 0, len(rows))
        parts = (tuple(rows[i] for i in np.flatnonzero(each).tolist()) for each in joined)
        return [list(part) for part in dict.fromkeys(parts)]

    def total(self, weights: Array, rates: Sequence[Any] | None = None) -> Any:
        return sympy.Add(*(int(weights[k]) * (rates or self.rates)[k] for k in np.flatnonzero(weights).tolist()))

    def derivatives(self, rates: Sequence[Any] | None = None) -> list[Any]:
        return [self.total(weights, rates) for weights in self.fills - self.leaves]

    def kernel(self, expressions: Iterable[Any]) -> Kernel:
        """It takes states as `clocked` gives them."""
        return Kernel(expressions, [*self.x, self.day] if self.timed else self.x, self.p, self.definitions)

    def clocked(self, states: Array, day: Array | float = 0.0) -> Array:
        """The states, with the day as one more row if the rates depend on it."""
        return np.vstack([states, np.broadcast_to(day, states.shape[1])]) if self.timed else states

    @cached_property
    def flows(self) -> Kernel:
        return self.kernel(self.rates)

    @cached_property
    def drift(self) -> Kernel:
        return self.kernel(self.derivatives())

    @cached_property
    def prevalence(self) -> Kernel:
        return self.kernel([self.outputs["prevalence"]])

    @cached_property
    def every_output(self) -> Kernel:
        """It takes the states, and then always the day."""
        return Kernel(self.outputs.values(), [*self.x, self.day], self.p, self.definitions)

    def infected_share(self, states: Array) -> Array:
        return states[self.infected_people].sum(axis=0) / states[self.people].sum(axis=0)
