"""The text that `awarenet model` prints. It defines every name before it uses it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from awarenet.model.definition.inputs import Values
from awarenet.model.equilibria.core import ModelCore

# The dict that `Model.summary` or `describe` returns.
Data = Mapping[str, Any]
_LARGEST_MATRIX = 12


def persistence(summary: Data) -> str:
    """Say whether malaria persists. The answer comes from the equilibria, since it can persist with R0 below 1."""
    r0 = summary["r0"]
    in_cycles = " or ".join(map(_cycle_in_words, summary["cycles"] or []))
    if summary["endemic"] is None:
        return f"Malaria persists in {in_cycles}." if in_cycles else _invasion_only(r0, summary["reasons"]["endemic"])
    endemic = any(equilibrium["stable"] for equilibrium in summary["endemic"])
    is_below_one = r0 is not None and r0 < 1
    if endemic:
        also = f" It can also follow {in_cycles}." if in_cycles else ""
        if is_below_one:
            beside = "a stable endemic state exists beside the disease-free one"
            return f"Malaria can persist although R0 is below 1: {beside}.{also}"
        return f"Malaria persists: a stable endemic state exists.{also}"
    if in_cycles:
        levels = " and ".join(_percent(equilibrium["prevalence"]) for equilibrium in summary["endemic"])
        persists = "can persist although R0 is below 1," if is_below_one else "persists"
        unstable = f" The endemic state, at {levels}, is unstable." if levels else ""
        return f"Malaria {persists} in {in_cycles}.{unstable}"
    if summary["burns_out"] and not is_below_one:
        return "An outbreak burns out, because nobody who can be infected is ever replaced. No endemic state exists."
    if r0 is None:
        return "No stable endemic state was found, and without R0 it is not known whether malaria invades."
    if r0 > 1:
        return "Malaria invades, but no stable endemic state or regular cycle was found. It may kill its hosts off."
    if summary["endemic"]:
        return "A few infections die out. Endemic states exist, though none is stable."
    return "Malaria dies out: R0 is below 1 and no endemic state exists."


def _cycle_in_words(cycle: Data) -> str:
    swing = f"{_percent(cycle['lowest_prevalence'])} to {_percent(cycle['highest_prevalence'])}"
    return f"a cycle of {cycle['period_days']:,.0f} days, in which prevalence swings from {swing}"


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def _invasion_only(r0: float | None, why_no_equilibria: str) -> str:
    if r0 is None:
        return why_no_equilibria
    invasion = "Malaria invades." if r0 > 1 else "A few infections die out."
    return f"{invasion} {why_no_equilibria}"


def bifurcation_in_words(summary: Data) -> str:
    if summary["bifurcation"] == "forward" and summary["folds"]:
        return "forward bifurcation, with a later fold"
    return f"{summary['bifurcation']} bifurcation"


def as_text(model: ModelCore, parameters: Values | None, summary: Data, about: Data) -> str:
    checks = [f"{'ok' if c['passed'] else 'FAILED'}: {c['name']}. {c['detail']}" for c in about["checks"]]
    warnings = [f"Warning: {warning}" for warning in summary["warnings"]]
    parts = [
        _heading(model.name, about),
        _verdict(summary, about),
        _states(summary, about, [model.states[i] for i in model.system.counters]),
        _parameters(model, parameters, summary),
        _definitions(model),
        _next_generation(about),
        checks + warnings,
    ]
    return "\n\n".join("\n".join(line.rstrip() for line in part) for part in parts if part)


def _heading(name: str, about: Data) -> list[str]:
    lines = [f"{about['title']} ({name})"]
    if about["citation"]:
        lines.append(about["citation"])
    place = about["calibrated_to"]
    lines.append(f"Its values were fitted to {place}." if place else "Its values were never fitted to a place.")
    return lines


def _verdict(summary: Data, about: Data) -> list[str]:
    if summary["r0"] is None:
        lines = [summary["reasons"]["r0"]]
    else:
        kind = "of the periodic system, per" if about["period"] else "per"
        by_bite = "bite generation; the Ross-Macdonald number is its square"
        lines = [f"R0 = {summary['r0']:.6g} ({kind} {by_bite if about['counts_bites'] else 'generation of infection'})"]
    if summary["critical_r0"] is not None:
        lines.append(f"Critical R0 = {summary['critical_r0']:.6g} ({bifurcation_in_words(summary)})")
    elif summary["r0"] is not None and summary["endemic"] is not None:
        lines.append(f"There is no critical R0. {summary['reasons']['critical_r0']}")
    if (outcome := persistence(summary)) not in lines:
        lines.append(outcome)
    if summary["disease_free_stability"] == "neutral":
        lines.append("The disease-free state is neutral: a small disturbance does not grow, and does not fully fade.")
    return lines


class _StateColumn(NamedTuple):
    title: str
    stability: str
    state: Mapping[str, float]


def _states(summary: Data, about: Data, counters: list[str]) -> list[str]:
    columns = [_StateColumn("Endemic", each["stability"], each["state"]) for each in summary["endemic"] or []]
    if summary["disease_free"]:
        columns.insert(0, _StateColumn("Disease-free", summary["disease_free_stability"], summary["disease_free"]))
    width = max(len("States"), 2 + max(map(len, about["states"])))

    def row(label: str, cells: list[str], note: str = "") -> str:
        return label.ljust(width) + "".join(f"{cell:>14}" for cell in cells) + f"  {note}"

    lines = [row("States", [column.title for column in columns])]
    if columns:
        stability = [column.stability for column in columns]
        lines.append(row("", stability, "(at the start of each period)" if about["period"] else ""))
    for name, meaning in about["states"].items():
        sizes = ["only counts" if name in counters else f"{column.state[name]:.6g}" for column in columns]
        lines.append(row(f"  {name}", sizes, meaning))
    return lines


def _parameters(model: ModelCore, parameters: Values | None, summary: Data) -> list[str]:
    values = dict(zip(model.baseline, model.values(parameters)[:, 0], strict=True))
    slopes = summary["elasticities"] if summary["r0"] else {}
    width = max(len("Parameters"), 2 + max(map(len, values), default=0))
    header = "Parameters".ljust(width) + f"{'Value':>14}"
    if slopes:
        header += f"{'Elasticity':>12}  (% change in R0 for a 1% rise)"
    lines = [header]
    for name in sorted(values, key=lambda name: -abs(np.nan_to_num(slopes.get(name, 0)))):
        parameter = model.spec.parameters[name]
        slope = f"{slopes[name] + 0.0:>+12.4f}".replace("+nan", "none") if slopes else ""
        meaning = ", ".join(filter(None, [parameter.meaning, parameter.unit]))
        lines.append(f"  {name}".ljust(width) + f"{values[name]:>14.6g}{slope}  {meaning}")
    return lines


def _definitions(model: ModelCore) -> list[str]:
    lines = [f"  {name} = {text}" for name, text in model.spec.definitions.items()]
    if model.system.timed and "t" not in {*model.baseline, *model.states, *model.spec.definitions}:
        lines.insert(0, f"  t = the time, in {model.spec.time_unit}s")
    return ["Definitions", *lines] if lines else []


def _next_generation(about: Data) -> list[str]:
    if about["F"] is None or len(about["F"]) > _LARGEST_MATRIX:
        return []
    lines = [f"Next generation, for {', '.join(about['infected_states'])}, per {about['time_unit']}"]
    for name, meaning in (("F", "new infections"), ("V", "every other change")):
        lines.append(f"{name}, {meaning}:")
        for i, row in enumerate(about[name]):
            formulas = f" = [{', '.join(about[f'{name}_formula'][i])}]" if about[f"{name}_formula"] else ""
            lines.append(f"  [{', '.join(f'{value:.6g}' for value in row)}]{formulas}")
    if about["r0_formula"]:
        lines += [f"R0 = {about['r0_formula']}", "at the disease-free state"]
        lines += [f"  {name} = {formula}" for name, formula in (about["disease_free_formulas"] or {}).items()]
    return lines
