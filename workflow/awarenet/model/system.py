"""A model's flows as algebra: the ODE, its Jacobian, and which states carry infection."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.expressions import parse
from awarenet.model.kernel import Kernel, eigenvalues, matrices
from awarenet.model.spec import Spec, check_all_used
from awarenet.yamlfile import Document

SURVEY_SYMBOLS = {name: sympy.Symbol(name) for name in ("b", "M", "omega_u", "omega_a", "ownership")}


class System:
    def __init__(self, spec: Spec, document: Document) -> None:
        self.spec, self.document = spec, document
        self.states, self.parameters = list(spec.states), list(spec.parameters)
        self.x = [sympy.Symbol(name) for name in self.states]
        self.p = [sympy.Symbol(name) for name in self.parameters]
        names = {symbol.name: symbol for symbol in self.x + self.p}
        for name, text in spec.definitions.items():
            names[name] = parse(text, names, document.place("definitions", name))
        self.names = names
        self.rates = [parse(f.rate, names, document.place("flows", i, "rate")) for i, f in enumerate(spec.flows)]
        check_all_used(spec, document)
        # What each parameter that a survey can supply is, in terms of the survey's estimates.
        self.feeds = {
            name: parse(parameter.survey, SURVEY_SYMBOLS, document.place("parameters", name, "survey"))
            for name, parameter in spec.parameters.items()
            if parameter.survey
        }

        # enters[i, k] is 1 where flow k enters state i.
        self.enters = np.array([[flow.to == state for flow in spec.flows] for state in self.states], float)
        self.leaves = np.array([[flow.origin == state for flow in spec.flows] for state in self.states], float)
        self.infects = np.array([flow.infection for flow in spec.flows])
        self.people = self.rows(spec.people)
        self.mosquitoes = self.rows(spec.mosquitoes)
        self.infected_people = self.rows(spec.infected_people)
        self.recruit_people = [self.parameters.index(name) for name in spec.recruitment.people]
        self.recruit_mosquitoes = [self.parameters.index(name) for name in spec.recruitment.mosquitoes]
        self.derivatives = [self.total(row) for row in self.enters - self.leaves]
        self.populated = self._populated_without_disease()
        self.no_disease = {x: sympy.S.Zero for i, x in enumerate(self.x) if i not in self.populated}
        self.carriers = self._carriers()

    def rows(self, states: Iterable[str]) -> list[int]:
        return [self.states.index(state) for state in states]

    def total(self, weights: Array) -> Any:
        return sympy.Add(*(int(weight) * rate for weight, rate in zip(weights, self.rates, strict=True)))

    def kernel(self, expressions: Iterable[Any]) -> Kernel:
        return Kernel(expressions, self.x, self.p)

    @cached_property
    def rate_slopes(self) -> Any:
        """The derivative of each flow (row) by each state (column)."""
        return sympy.Matrix([[rate.diff(x) if rate.has(x) else 0 for x in self.x] for rate in self.rates])

    def slopes(self, weights: Array) -> Any:
        return sympy.Matrix(weights.astype(int)) * self.rate_slopes

    @cached_property
    def flows(self) -> Kernel:
        return self.kernel(self.rates)

    @cached_property
    def drift(self) -> Kernel:
        return self.kernel(self.derivatives)

    @cached_property
    def jacobian(self) -> Kernel:
        return self.kernel(self.slopes(self.enters - self.leaves).flat())

    @cached_property
    def counting(self) -> tuple[Kernel, Callable[[], Kernel]]:
        """The drift and the Jacobian with one more state, last, that counts people's new infections."""
        into_people = self.infects & self.enters[self.people].any(axis=0)
        weights, states = np.vstack([self.enters - self.leaves, into_people]), [*self.x, sympy.Dummy()]

        @cache
        def jacobian() -> Kernel:
            return Kernel(self.slopes(weights).row_join(sympy.zeros(len(states), 1)).flat(), states, self.p)

        return Kernel(map(self.total, weights), states, self.p), jacobian

    def growth_rate(self, states: Array, values: Array) -> Array:
        """The largest real part among the full Jacobian's eigenvalues. Below zero means stable."""
        return eigenvalues(matrices(self.jacobian(states, values), len(self.x))).real.max(axis=1)

    def prevalence(self, states: Array) -> Array:
        """The share of people infected, with states along the first axis."""
        return states[self.infected_people].sum(axis=0) / states[self.people].sum(axis=0)

    def _populated_without_disease(self) -> list[int]:
        """The states that recruitment reaches while nobody is infected."""
        uninfected = {self.names[flow.to]: sympy.S.Zero for flow in self.spec.flows if flow.infection and flow.to}
        populated = set()
        for group, recruiters in (("people", self.recruit_people), ("mosquitoes", self.recruit_mosquitoes)):
            members = getattr(self.spec, group)
            own = [
                (f, rate) for f, rate in zip(self.spec.flows, self.rates, strict=True) if {f.origin, f.to} & {*members}
            ]
            recruited = {
                self.states.index(flow.to)
                for flow, rate in own
                if flow.to and flow.origin not in members and not flow.infection and rate.xreplace(uninfected) != 0
            }
            if not recruited or not any(rate.has(*(self.p[i] for i in recruiters)) for _, rate in own):
                raise self.document.error(
                    ("recruitment", group),
                    f"no flow recruits {group} with this parameter, so there is no unique disease-free state.",
                    "Add a flow with 'to' but no 'from', whose rate holds the parameter.",
                )
            populated |= recruited
        for _ in self.states:
            empty = {x: sympy.S.Zero for i, x in enumerate(self.x) if i not in populated}
            populated |= {
                self.states.index(flow.to)
                for flow, rate in zip(self.spec.flows, self.rates, strict=True)
                if flow.to and not flow.infection and rate.xreplace(empty) not in (0, sympy.nan)
            }
        return sorted(populated)

    def _carriers(self) -> list[int]:
        """The states of the next-generation matrix: those from which a new infection can follow."""
        for k, (flow, rate) in enumerate(zip(self.spec.flows, self.rates, strict=True)):
            if not flow.infection:
                continue
            if self.states.index(flow.to or "") in self.populated or rate.xreplace(self.no_disease) != 0:
                raise self.document.error(
                    ("flows", k),
                    f"'{flow.to}' fills even when nobody is infected, so there is no disease-free state.",
                    "An infection's rate must vanish without infected states, and its 'to' must not be recruited.",
                )
        slopes = self.rate_slopes.xreplace(self.no_disease)
        for k in range(slopes.rows):
            if slopes.row(k).has(sympy.zoo, sympy.nan, sympy.oo):
                cause = "this rate has no finite slope when nobody is infected, so there is no R0."
                raise self.document.error(("flows", k), cause, "Do not divide by an infected state or take its root.")
        if healthy := [self.states[i] for i in self.infected_people if i in self.populated]:
            cause = f"'{healthy[0]}' holds people even when nobody is infected."
            raise self.document.error(("infected_people",), cause, "List only states that an infection leads to.")
        absent = [i for i in range(len(self.x)) if i not in self.populated]
        leading, carriers = self.infects, []
        for _ in self.states:
            carriers = [i for i in absent if any(slopes[int(k), i] != 0 for k in np.flatnonzero(leading))]
            leading = self.infects | self.enters[carriers].any(axis=0)
        for k, flow in enumerate(self.spec.flows):
            from_healthy = flow.origin and self.states.index(flow.origin) in self.populated
            if from_healthy and not flow.infection and self.enters[carriers, k].any():
                cause = f"this flow takes the healthy state '{flow.origin}' to the infected state '{flow.to}'."
                raise self.document.error(("flows", k), cause, "Mark it with 'infection: true'.")
            if flow.infection and self.leaves[carriers, k].any() and any(slopes.row(k)):
                cause = f"those in '{flow.origin}' are already infected, so this flow is no new infection."
                raise self.document.error(("flows", k), cause, "Remove 'infection: true' from it.")
        if not self.enters[carriers][:, self.infects].any():
            raise self.document.error(
                ("flows",),
                "no infected state leads to a new infection, so there is no R0.",
                "Make each infection's rate proportional to an infectious state.",
            )
        return carriers
