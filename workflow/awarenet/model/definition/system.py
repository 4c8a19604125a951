"""A model's flows and outputs as compiled arithmetic. Rates are per day, whatever the file's unit of time."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.definition.expressions import MAX_LENGTH, parse
from awarenet.model.definition.groups import AsDeclared
from awarenet.model.definition.kernel import Kernel, needed_by
from awarenet.model.definition.notation import LONGEST_WRITTEN_OUT
from awarenet.model.definition.spec import Spec, check_all_used
from awarenet.model.definition.units import DAYS, converts
from awarenet.settings import SURVEY_QUANTITIES
from awarenet.yamlfile import Document

SURVEY_SYMBOLS = {name: sympy.Symbol(name) for name in SURVEY_QUANTITIES}
SURVEY_RATES = ("omega_u", "omega_a")
_CELLS_A_BLOCK = 150_000  # flows × states × draws; the derivatives of a block then fit in the processor's cache


class System:
    """The symbolic form of a model, and the kernels that are compiled from it.

    Attributes:
        x, p: The symbols of the states and of the parameters.
        people, mosquitoes, infected_people: Rows of the states.
        recruit_people, recruit_mosquitoes: Rows of the parameters.
        infects, infects_people: For each flow, whether it is a new infection, and whether it is one of people.
        timed: Whether the rates or the prevalence depend on time.
        period: The period of those rates in days, if the file gives one.
        fills, leaves: Matrices of states by flows, which hold 1 where a flow goes to, or comes from, a state.
        counters: Rows of the states that only accumulate, such as deaths so far.
        enters: `fills` without the counters. They have no steady state, so only solutions over time fill them.
        change: The stoichiometric matrix, `enters - leaves`.
        newly_infected: Rows of the states that a new infection enters.
        block: How many draws to process at once.
    """

    def __init__(self, spec: Spec, document: Document, declared: AsDeclared) -> None:
        self.spec, self.document, self.declared_as = spec, document, declared.names
        self.declared_rates = declared.rates or [flow.rate for flow in spec.flows]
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

        self.names = {symbol.name: symbol for symbol in self.x + self.p}
        self.definitions: dict[Any, Any] = {}
        self._parse_definitions()
        self.written_rates = [self._expression(flow.rate, "flows", i, "rate") for i, flow in enumerate(spec.flows)]
        self.rates = [self._per_day(rate) for rate in self.written_rates]
        self.totals = {group: self._total(group, text) for group, text in spec.totals.items()}
        self.outputs = self._outputs()
        self.feeds = self._feeds()
        check_all_used(spec, document, declared.names)

        used = self.symbols_under([*self.rates, self.outputs["prevalence"]])
        self.timed = self.day in used
        # If only the output `cases` depends on time, the model still has steady states.
        self.cases_are_timed = self.timed or self.day in self.symbols_under([self.outputs["cases"]])
        self.period = spec.period * self.days_a_unit if spec.period and self.timed else None

        self.fills = self._incidence_matrix(flow.to for flow in spec.flows)
        self.leaves = self._incidence_matrix(flow.origin for flow in spec.flows)
        self.counters = self._counters(used)
        self.enters = self.fills.copy()
        self.enters[self.counters] = 0
        self.change = self.enters - self.leaves
        self.newly_infected: list[int] = np.flatnonzero(self.enters[:, self.infects].any(axis=1)).tolist()

    def _incidence_matrix(self, ends: Iterable[str | None]) -> Array:
        flow_ends = list(ends)
        return np.array([[end == state for end in flow_ends] for state in self.states], float)

    def _counters(self, used: set[Any]) -> list[int]:
        others = [i for i in range(len(self.x)) if i not in self.people + self.mosquitoes]
        return [i for i in others if self.x[i] not in used and not self.leaves[i].any()]

    def _parse_definitions(self) -> None:
        spec = self.spec
        for name, meaning in (("t", self.day / self.days_a_unit), ("pi", sympy.Float(np.pi, 17))):
            if name not in self.names and name not in spec.definitions:
                self.names[name] = sympy.Symbol(name)
                self.definitions[self.names[name]] = meaning
        for name, text in spec.definitions.items():
            meaning = self._expression(text, "definitions", name)
            self.names[name] = sympy.Symbol(name)
            self.definitions[self.names[name]] = meaning

    def _expression(self, text: str, *location: str | int) -> Any:
        longest = LONGEST_WRITTEN_OUT if self.spec.groups else MAX_LENGTH
        return parse(text, self.names, self.document.place(*location), longest=longest)

    def _per_day(self, rate: Any) -> Any:
        return rate if self.days_a_unit == 1 else rate / self.days_a_unit

    def _total(self, group: str, text: str) -> Any:
        size = self._expression(text, "totals", group)
        if self.symbols_under([size]) & {*self.x, self.day} or size.is_nonpositive:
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
            if name not in self.names:  # A later output may use this one.
                self.names[name] = sympy.Symbol(name)
                self.definitions[self.names[name]] = meaning
        return outputs

    def _feeds(self) -> dict[str, Any]:
        """Return, for each parameter that a survey can supply, its expression in the survey's estimates."""
        return {name: self._feed(name, p.survey) for name, p in self.spec.parameters.items() if p.survey}

    def _feed(self, name: str, text: str) -> Any:
        names = dict(SURVEY_SYMBOLS)
        if self.days_a_unit != 1 and not converts(text, self.spec.time_unit, "day"):
            names |= {rate: self.days_a_unit * names[rate] for rate in SURVEY_RATES}
        return parse(text, names, self.document.place("parameters", name, "survey"))

    def symbols_under(self, expressions: list[Any]) -> set[Any]:
        parts = [*expressions, *needed_by(expressions, self.definitions).values()]
        return set().union(*(part.free_symbols for part in parts))

    def sum_of_states(self, rows: Sequence[int]) -> Any:
        return sympy.Add(*(self.x[i] for i in rows))

    def rows(self, states: Iterable[str]) -> list[int]:
        return [self.states.index(state) for state in states]

    def separate_parts(self, rows: Sequence[int]) -> list[list[int]]:
        """Split these states into the components that flows connect, such as patches that nobody leaves."""
        touched = (self.enters + self.leaves)[list(rows)]
        joined = np.linalg.matrix_power(touched @ touched.T + np.eye(len(rows)) > 0, len(rows))
        parts = (tuple(rows[i] for i in np.flatnonzero(each).tolist()) for each in joined)
        return [list(part) for part in dict.fromkeys(parts)]

    @property
    def parts_of_others(self) -> list[list[int]]:
        """The `separate_parts` of the states that are neither people, nor mosquitoes, nor counters."""
        listed = {*self.people, *self.mosquitoes, *self.counters}
        others = [i for i in range(len(self.x)) if i not in listed]
        return self.separate_parts(others) if others else []

    def reached_from(self, states: Iterable[int], among: Iterable[int] | None = None) -> set[int]:
        """Return these states and all that flows lead to from them, passing only through the states in `among`."""
        reached = set(states)
        allowed = set(range(len(self.x)) if among is None else among)
        while True:
            onward = self.enters[:, self.leaves[sorted(reached)].any(axis=0)].any(axis=1)
            if not (new := set(np.flatnonzero(onward).tolist()) & allowed - reached):
                return reached
            reached |= new

    def total(self, weights: Array, rates: Sequence[Any] | None = None) -> Any:
        """Return the sum of the flows' rates, each multiplied by its whole-number weight."""
        return sympy.Add(*(int(weights[k]) * (rates or self.rates)[k] for k in np.flatnonzero(weights).tolist()))

    def derivatives(self, rates: Sequence[Any] | None = None) -> list[Any]:
        return [self.total(weights, rates) for weights in self.fills - self.leaves]

    def kernel(self, expressions: Iterable[Any]) -> Kernel:
        """Compile expressions into a kernel that takes the states as `clocked` returns them."""
        return Kernel(expressions, [*self.x, self.day] if self.timed else self.x, self.p, self.definitions)

    def clocked(self, states: Array, day: Array | float = 0.0) -> Array:
        """Return the states, with the day as one more row if the rates depend on it."""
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

    def prevalence_over_time(self, solutions: Array, days: Array, values: Array) -> Array:
        """Return the prevalence as (draws, days), from `solutions` of the shape (draws, days, states)."""
        states = self.clocked(solutions.reshape(-1, len(self.x)).T, np.tile(days, len(solutions)))
        return self.prevalence(states, np.repeat(values, len(days), axis=1)).reshape(solutions.shape[:2])

    @cached_property
    def every_output(self) -> Kernel:
        """The kernel of all outputs. It always takes the day as a row after the states."""
        return Kernel(self.outputs.values(), [*self.x, self.day], self.p, self.definitions)

    def infected_share(self, states: Array) -> Array:
        return states[self.infected_people].sum(axis=0) / states[self.people].sum(axis=0)
