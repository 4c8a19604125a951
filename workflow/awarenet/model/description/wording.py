"""What `awarenet model` prints. Every name in it is defined before it is used."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from awarenet.model.definition.inputs import Values
from awarenet.model.equilibria.core import ModelCore

Data = Mapping[str, Any]
_LARGEST_MATRIX = 12


def persistence(summary: Data) -> str:
    """What the equilibria say. R0 below 1 is never enough for "dies out"."""
    r0 = summary["r0"]
    if summary["endemic"] is None:
        start = "" if r0 is None else "Malaria invades. " if r0 > 1 else "A few infections die out. "
        return f"{start}{summary['reasons']['endemic']}"
    endemic = any(equilibrium["stable"] for equilibrium in summary["endemic"])
    if endemic and r0 is not None and r0 < 1:
        return "Malaria can persist although R0 is below 1: a stable endemic state exists beside the disease-free one."
    if endemic:
        return "Malaria persists: a stable endemic state exists."
    if r0 is None or r0 > 1:
        return "Malaria invades, but no endemic state is stable, so it may cycle, or kill its hosts off."
    if summary["endemic"]:
        return "A few infections die out. Endemic states exist, though none is stable."
    return "Malaria dies out: R0 is below 1 and no endemic state exists."


def bifurcation_in_words(summary: Data) -> str:
    if summary["bifurcation"] == "forward" and summary["folds"]:
        return "forward bifurcation, with a later fold"
    return f"{summary['bifurcation']} bifurcation"


def as_text(model: ModelCore, parameters: Values | None, summary: Data, about: Data) -> str:
    fitted = about["calibrated_to"]
    heading = [
        f"{about['title']} ({model.name})",
        *filter(None, [about["citation"]]),
        f"Its values were fitted to {fitted}." if fitted else "Its values were never fitted to a place.",
    ]
    checks = [f"{'ok' if c['passed'] else 'FAILED'}: {c['name']}. {c['detail']}" for c in about["checks"]]
    warnings = [f"Warning: {warning}" for warning in summary["warnings"]]
    parts = [
        heading,
        _verdict(summary, about),
        _states(summary, about, [model.states[i] for i in model.system.counters]),
        _parameters(model, parameters, summary),
        _definitions(model),
        _next_generation(about),
        checks + warnings,
    ]
    return "\n\n".join("\n".join(line.rstrip() for line in part) for part in parts if part)


def _verdict(summary: Data, about: Data) -> list[str]:
    if summary["r0"] is None:
        lines = [summary["reasons"]["r0"]]
    else:
        kind = "of the periodic system, per" if about["period"] else "per"
        lines = [f"R0 = {summary['r0']:.6g} ({kind} bite generation; the Ross-Macdonald number is its square)"]
    if summary["critical_r0"] is not None:
        lines.append(f"Critical R0 = {summary['critical_r0']:.6g} ({bifurcation_in_words(summary)})")
    elif summary["r0"] is not None and summary["endemic"] is not None:
        lines.append(f"There is no critical R0. {summary['reasons']['critical_r0']}")
    return [*lines, persistence(summary)]


def _states(summary: Data, about: Data, counters: list[str]) -> list[str]:
    columns = [("Endemic", each["stable"], each["state"]) for each in summary["endemic"] or []]
    if summary["disease_free"]:
        columns.insert(0, ("Disease-free", summary["disease_free_stable"], summary["disease_free"]))
    width = max(len("States"), 2 + max(map(len, about["states"])))
    lines = ["States".ljust(width) + "".join(f"{title:>14}" for title, _, _ in columns)]
    if columns:
        when = "  (at the start of each period)" * bool(about["period"])
        lines += [" " * width + "".join(f"{'stable' if stable else 'unstable':>14}" for _, stable, _ in columns) + when]
    for name, meaning in about["states"].items():
        if name in counters:
            lines.append(f"  {name}".ljust(width) + f"{'only counts':>14}" * len(columns) + f"  {meaning}")
            continue
        lines.append(
            f"  {name}".ljust(width) + "".join(f"{state[name]:>14.6g}" for *_, state in columns) + f"  {meaning}"
        )
    return lines


def _parameters(model: ModelCore, parameters: Values | None, summary: Data) -> list[str]:
    values = dict(zip(model.baseline, model.values(parameters)[:, 0], strict=True))
    slopes = {} if "elasticities" in summary["reasons"] else summary["elasticities"]
    width = max(len("Parameters"), 2 + max(map(len, values), default=0))
    lines = [
        "Parameters".ljust(width)
        + f"{'Value':>14}"
        + f"{'Elasticity':>12}  (% change in R0 for a 1% rise)" * bool(slopes)
    ]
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
