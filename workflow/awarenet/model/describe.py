"""A model in words and in LaTeX."""

import re
from typing import Any

import sympy

from awarenet.model.checks import structural_checks
from awarenet.model.expressions import parse
from awarenet.model.model import Model, Values

_LATEX_SPECIALS = {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$"}


def _written(model: Model) -> tuple[dict[str, Any], dict[str, Any]]:
    """The definitions and the derivatives as the file has them, with no definition written out."""
    symbols = {name: sympy.Symbol(name) for name in model.system.names}
    definitions = {name: parse(text, symbols, model.name) for name, text in model.spec.definitions.items()}
    rates = [parse(flow.rate, symbols, model.name) for flow in model.spec.flows]
    signs = (model.system.enters - model.system.leaves).astype(int)
    derivatives = {
        state: sympy.Add(*(int(sign) * rate for sign, rate in zip(row, rates, strict=True)))
        for state, row in zip(model.states, signs, strict=True)
    }
    return definitions, derivatives


def _shortened(model: Model, expression: Any) -> Any:
    """Put the model's own names back for the parts that it defines."""
    for name in reversed(model.spec.definitions):
        meaning = model.system.names[name].xreplace(model.system.no_disease)
        if not meaning.is_Atom:
            expression = expression.xreplace({meaning: sympy.Symbol(name)})
    return expression


def describe(model: Model, parameters: Values | None = None) -> dict[str, Any]:
    """The model's structure, checks and next-generation matrices, as plain data."""
    values, threshold = model.values(parameters), model.threshold
    definitions, derivatives = _written(model)
    formula, at_rest = threshold.readable_formula(), threshold.disease_free_formulas
    new, onward = threshold.next_generation(values)
    healthy = [model.states[i] for i in model.system.populated]
    return {
        "name": model.name,
        "title": model.spec.title or model.name,
        "citation": model.spec.citation,
        "calibrated_to": model.spec.calibrated_to,
        "states": model.spec.states,
        "people": model.spec.people,
        "infected_people": model.spec.infected_people,
        "mosquitoes": model.spec.mosquitoes,
        "flows": [flow.model_dump(by_alias=True) for flow in model.spec.flows],
        "equations": [f"d{state}/dt = {rate}" for state, rate in derivatives.items()]
        + [f"{name} = {meaning}" for name, meaning in definitions.items()],
        "infected_states": [model.states[i] for i in model.system.carriers],
        "F": new[0],
        "V": onward[0],
        "F_formula": [[str(_shortened(model, entry)) for entry in row] for row in threshold.F.tolist()],
        "V_formula": [[str(_shortened(model, entry)) for entry in row] for row in threshold.V.tolist()],
        "r0_formula": None if formula is None else str(_shortened(model, formula)),
        "disease_free_formulas": at_rest
        and {s: str(_shortened(model, f)) for s, f in zip(healthy, at_rest, strict=True)},
        "checks": [vars(check) for check in structural_checks(model.system, values)],
    }


def persistence(summary: dict[str, Any]) -> str:
    """What the equilibria say. R0 below 1 is never enough for "dies out"."""
    endemic = any(equilibrium["stable"] for equilibrium in summary["endemic"])
    if endemic and summary["r0"] < 1:
        return "Malaria can persist although R0 is below 1: a stable endemic state exists beside the disease-free one."
    if endemic:
        return "Malaria persists: a stable endemic state exists."
    if summary["r0"] > 1:
        return "Malaria invades, but no endemic state is stable, so it may cycle."
    if summary["endemic"]:
        return "A few infections die out. Endemic states exist, though none is stable."
    return "Malaria dies out: R0 is below 1 and no endemic state exists."


def as_text(model: Model, parameters: Values | None = None) -> str:
    summary, about = model.summary(parameters), describe(model, parameters)

    def states(values: dict[str, float]) -> str:
        return ", ".join(f"{name} = {value:.6g}" for name, value in values.items())

    def matrix(name: str) -> list[str]:
        pairs = zip(about[name], about[f"{name}_formula"], strict=True)
        return [
            f"{name}:",
            *(f"  [{', '.join(f'{v:.6g}' for v in row)}] = [{', '.join(text)}]" for row, text in pairs),
        ]

    fitted = about["calibrated_to"]
    lines = [
        f"{about['title']} ({model.name})",
        *filter(None, [about["citation"]]),
        f"Its values were fitted to {fitted}." if fitted else "Its values were never fitted to a place.",
        "",
        f"R0 = {summary['r0']:.6g} (per bite generation; the Ross-Macdonald number is its square)",
        f"Critical R0 = {summary['critical_r0']:.6g} ({summary['bifurcation']} bifurcation)",
        persistence(summary),
        "",
        f"Disease-free state ({'stable' if summary['disease_free_stable'] else 'unstable'}):",
        f"  {states(summary['disease_free'])}",
    ]
    for equilibrium in summary["endemic"]:
        lines += [
            f"Endemic state ({'stable' if equilibrium['stable'] else 'unstable'}):",
            f"  {states(equilibrium['state'])}",
        ]
    ranked = sorted(summary["elasticities"].items(), key=lambda pair: -abs(pair[1]))
    lines += ["", "Elasticities (% change in R0 for a 1% rise):"]
    lines += [
        f"  {name:<14}{value:+.4f}  {model.spec.parameters[name].meaning}"
        for name, value in ranked
        if abs(value) > 1e-9
    ]
    lines += ["", f"Next generation, for {', '.join(about['infected_states'])}", *matrix("F"), *matrix("V")]
    if about["r0_formula"]:
        lines += [f"R0 = {about['r0_formula']}", "at the disease-free state"]
        lines += [f"  {name} = {formula}" for name, formula in (about["disease_free_formulas"] or {}).items()]
    lines += [
        "",
        *(f"{'ok' if c['passed'] else 'FAILED'}: {c['name']}. {c['detail']}" for c in about["checks"]),
    ]
    return "\n".join(lines)


def as_latex(model: Model, parameters: Values | None = None) -> str:
    """The equations, R0 and the parameter table, for a document that loads amsmath."""

    def name(text: str) -> str:
        return str(sympy.latex(sympy.Symbol(text)))

    def escaped(text: str) -> str:
        return re.sub(r"[&%$#_{}\\^~<>]", lambda found: _LATEX_SPECIALS.get(found[0], "\\" + found[0]), text)

    definitions, derivatives = _written(model)
    equations = [rf"\frac{{d{name(state)}}}{{dt}} &= {sympy.latex(rate)}" for state, rate in derivatives.items()]
    equations += [rf"{name(defined)} &= {sympy.latex(meaning)}" for defined, meaning in definitions.items()]
    if (formula := model.threshold.readable_formula()) is not None:
        equations.append(rf"R_0 &= \left. {sympy.latex(_shortened(model, formula))} \right|_{{\text{{disease-free}}}}")
    rows = [
        rf"${name(key)}$ & {escaped(p.meaning)} & {value:.6g} & {escaped(p.unit)} & "
        rf"{escaped(p.source) if value == p.value else 'set for this run'} \\"
        for (key, p), value in zip(model.spec.parameters.items(), model.values(parameters)[:, 0], strict=True)
    ]
    table = [
        r"\begin{tabular}{llrll}",
        r"Parameter & Meaning & Value & Unit & Source \\ \hline",
        *rows,
        r"\end{tabular}",
    ]
    return "\n".join([r"\begin{align}", " \\\\\n".join(equations), r"\end{align}", "", *table, ""])
