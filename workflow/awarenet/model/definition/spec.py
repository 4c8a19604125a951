"""The schema of a model file, and the checks that need no algebra."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from awarenet.errors import suggest
from awarenet.model.catalog import has_no_source
from awarenet.model.definition.expressions import NAME, names_in
from awarenet.model.definition.groups import AsDeclared, write_out_groups
from awarenet.yamlfile import AnyNames, Document, Location, Names, Strict, read_yaml

MAX_STATES = 100
MAX_ENTRIES = 2000
POPULATIONS = ("people", "mosquitoes")
Limit = Annotated[float, Field(allow_inf_nan=True)]


class Parameter(Strict):
    value: float
    unit: str = ""
    meaning: str = ""
    source: str = ""
    bounds: tuple[Limit, Limit] = (0.0, math.inf)
    range: tuple[float, float] | None = None
    fixed: bool = False
    survey: str | None = None
    assumption: str = ""
    doubt: str = ""

    @property
    def is_assumed(self) -> bool:
        """Whether the file gives no source for the value."""
        return has_no_source(self.source)

    @model_validator(mode="before")
    @classmethod
    def _bare_number(cls, data: Any) -> Any:
        return {"value": data} if isinstance(data, str) else data


class Flow(Strict):
    origin: str | None = Field(None, alias="from")
    to: str | None = None
    rate: str
    infection: bool = False


class Recruitment(Strict):
    people: AnyNames = []
    mosquitoes: AnyNames = []


class Spec(Strict):
    """The contents of a model file, after its groups have been expanded."""

    format: Literal["1"] = "1"
    title: str = ""
    citation: str = ""
    calibrated_to: str = ""
    time_unit: Literal["day", "week", "month", "year"] = "day"
    period: PositiveFloat | None = None
    groups: dict[str, Names] = {}
    states: dict[str, str] = Field(min_length=2, max_length=MAX_STATES)
    people: Names
    infected_people: Names
    mosquitoes: AnyNames = []
    recruitment: Recruitment = Recruitment()
    totals: dict[str, str] = {}
    parameters: dict[str, Parameter] = Field(max_length=MAX_ENTRIES)
    definitions: dict[str, str] = Field({}, max_length=MAX_ENTRIES)
    flows: list[Flow] = Field(max_length=MAX_ENTRIES)
    outputs: dict[str, str] = Field({}, max_length=MAX_ENTRIES)
    starts: list[dict[str, NonNegativeFloat]] = Field([], max_length=4)
    noise: dict[str, NonNegativeFloat] = {}


def read_spec(path: Path) -> tuple[Spec, Document, AsDeclared]:
    """Return the model, the document that knows its lines, and how the file writes each expanded entry."""
    document, declared = write_out_groups(read_yaml(path), MAX_ENTRIES)
    spec = document.parse(Spec)
    for check in (_check_names, _check_references, _check_values, _check_flows, _check_populations, _check_infection):
        check(spec, document)
    return spec, document, declared


def _check_names(spec: Spec, document: Document) -> None:
    seen: dict[str, str] = {}
    for section in ("states", "parameters", "definitions", "outputs"):
        for name in getattr(spec, section):
            if not NAME.fullmatch(name):
                hint = "Start with a letter from a to z, then use letters, digits and _."
                raise document.error((section, name), f"'{name}' cannot be a name.", hint)
            if name in seen and section != "outputs":
                cause = f"'{name}' is already listed under '{seen[name]}'."
                raise document.error((section, name), cause, "Rename one of the two.")
            seen[name] = section


def _check_references(spec: Spec, document: Document) -> None:
    states, parameters = list(spec.states), list(spec.parameters)
    populations = [group for group in POPULATIONS if getattr(spec, group)]
    # Each entry holds a place, the names there, the names that are allowed there, and what to call an allowed name.
    references: list[tuple[Location, Iterable[str | None], list[str], str]] = [
        (("people",), spec.people, states, "a state"),
        (("mosquitoes",), spec.mosquitoes, [s for s in states if s not in spec.people], "a mosquito state"),
        (("infected_people",), spec.infected_people, spec.people, "listed under 'people'"),
        (("recruitment", "people"), spec.recruitment.people, parameters, "a parameter"),
        (("recruitment", "mosquitoes"), spec.recruitment.mosquitoes, parameters, "a parameter"),
        (("totals",), spec.totals, [*populations, *states], "a population or a state"),
        (("noise",), spec.noise, states, "a state"),
    ]
    for i, start in enumerate(spec.starts):
        references.append((("starts", i), start, states, "a state"))
    for i, flow in enumerate(spec.flows):
        references.append((("flows", i), [flow.origin, flow.to], states, "a state"))
    for location, names, known, kind in references:
        given = [name for name in names if name is not None]
        for name in given:
            if name not in known:
                raise document.error(location, f"'{name}' is not {kind}.", suggest(name, known))
            if given.count(name) > 1:
                raise document.error(location, f"'{name}' is named twice.", "Name it once.")


def _check_values(spec: Spec, document: Document) -> None:
    for name, parameter in spec.parameters.items():
        low, high = parameter.bounds
        if not low <= parameter.value <= high:
            cause = f"{name} = {parameter.value:g} lies outside its bounds, {low:g} to {high:g}."
            raise document.error(("parameters", name, "value"), cause, "Correct the value or the bounds.")
        if parameter.range and not low <= parameter.range[0] <= parameter.value <= parameter.range[1] <= high:
            cause = f"the range of {name} must hold its value and lie inside its bounds, {low:g} to {high:g}."
            raise document.error(("parameters", name, "range"), cause, "Write it as [lowest, highest].")


def _check_flows(spec: Spec, document: Document) -> None:
    for i, flow in enumerate(spec.flows):
        if flow.origin is None and flow.to is None:
            raise document.error(("flows", i), "this flow touches no state.", "Give it 'from', 'to' or both.")
        if flow.infection and flow.to is None:
            raise document.error(("flows", i), "this infection leads nowhere.", "Give it a 'to' state.")


def _check_populations(spec: Spec, document: Document) -> None:
    """A state belongs to a population if members of that population both enter it and come back from it."""
    for group in POPULATIONS:
        members = getattr(spec, group)
        destinations = {flow.to for flow in spec.flows if flow.origin in members}
        origins = {flow.origin for flow in spec.flows if flow.to in members}
        if left_out := sorted(state for state in destinations & origins if state and state not in members):
            cause = f"{group} pass through '{left_out[0]}', which is not listed here."
            raise document.error((group,), cause, "Add it, or the totals will be wrong.")


def _check_infection(spec: Spec, document: Document) -> None:
    if not any(flow.infection and flow.to in spec.people for flow in spec.flows):
        hint = "Add 'infection: true' to each flow that makes a new infection, in people and in mosquitoes."
        raise document.error(("flows",), "no flow into people is marked as infection.", hint)


def check_all_used(spec: Spec, document: Document, declared_as: dict[str, str]) -> None:
    """Reject unused parameters. Call this after parsing, so that a misspelt name is first reported as unknown."""
    expressions = [*(flow.rate for flow in spec.flows), *spec.outputs.values(), *spec.totals.values()]
    used = set().union(*map(names_in, expressions))
    for name in reversed(spec.definitions):
        if name in used:
            used |= names_in(spec.definitions[name])
    used = {declared_as.get(name, name) for name in used}
    for name in spec.parameters:
        if declared_as.get(name, name) not in used:
            cause = f"the parameter '{name}' is unused."
            raise document.error(("parameters", name), cause, "Use it in a flow's rate, or remove it.")
