"""A model's structure as plain data, and its equations in LaTeX."""

import html
import re
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.catalog import published_models
from awarenet.model.definition.inputs import Values
from awarenet.model.description.checks import structural_checks
from awarenet.model.equilibria.closed_forms import ClosedForms
from awarenet.model.equilibria.core import ModelCore

_LATEX_SPECIALS = {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$"}


def _written(model: ModelCore) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the definitions and the derivatives as the file writes them, without substituting any definition."""
    system = model.system
    definitions = {name: system.definitions[system.names[name]] for name in model.spec.definitions}
    derivatives = system.derivatives(system.written_rates)
    return definitions, dict(zip(model.states, derivatives, strict=True))


def _shortened(formulas: ClosedForms, expression: Any) -> Any:
    """Replace each part of the expression that equals one of the model's definitions with that definition's name."""
    for symbol, meaning in reversed(formulas.meanings.items()):
        if not meaning.is_Atom and symbol.name in formulas.system.spec.definitions:
            expression = expression.xreplace({meaning: symbol})
    return expression


def describe(model: ModelCore, parameters: Values | None = None) -> dict[str, Any]:
    """Return the model's structure, checks and next-generation matrices. A matrix or formula that it lacks is None."""
    values, threshold = model.values(parameters), model.threshold
    definitions, derivatives = _written(model)
    new, onward = _next_generation(model, values)
    return {
        "name": model.name,
        "title": model.spec.title or model.name,
        "is_shipped": model.path == published_models().get(model.name),
        "citation": model.spec.citation,
        "calibrated_to": model.spec.calibrated_to,
        "time_unit": model.spec.time_unit,
        "period": model.spec.period if model.system.period else None,
        "states": model.spec.states,
        "declared_as": {state: model.system.declared_as.get(state, state) for state in model.states},
        "people": model.spec.people,
        "infected_people": model.spec.infected_people,
        "mosquitoes": model.spec.mosquitoes,
        "flows": [
            flow.model_dump(by_alias=True) | {"declared_rate": rate}
            for flow, rate in zip(model.spec.flows, model.system.declared_rates, strict=True)
        ],
        "equations": _equations(definitions, derivatives),
        "equations_mathml": _mathml(model, definitions, derivatives),
        "outputs": model.spec.outputs,
        "infected_states": [model.states[i] for i in model.structure.carriers],
        "every_infected_state": [model.states[i] for i in model.structure.infected],
        "seeded_states": [model.states[i] for i in model.structure.grow_only_from_themselves],
        "counts_bites": model.structure.counts_bites,
        "F": new,
        "V": onward,
        **_formulas(model),
        "checks": [vars(check) for check in structural_checks(threshold, values)],
    }


def _next_generation(model: ModelCore, values: Array) -> tuple[Array | None, Array | None]:
    """Return F and V in the file's unit of time."""
    threshold, days = model.threshold, model.system.days_a_unit
    if model.system.timed or not np.isfinite(threshold.r0(values)[0]):
        return None, None
    new, onward = threshold.next_generation(threshold.disease_free(values), values)
    return new[0] * days + 0.0, onward[0] * days + 0.0  # Adding zero turns -0.0 into 0.0.


def _equations(definitions: dict[str, Any], derivatives: dict[str, Any]) -> list[str]:
    sides = [(f"d{state}/dt", rate) for state, rate in derivatives.items()] + list(definitions.items())
    return [f"{left} = {sympy.sstr(right, full_prec=False)}" for left, right in sides]


def _mathml(model: ModelCore, definitions: dict[str, Any], derivatives: dict[str, Any]) -> list[str]:
    def markup(expression: Any) -> str:
        text = sympy.mathml(expression, printer="presentation").replace("<mo>-</mo>", "<mo>−</mo>")
        return re.sub(r"&(?!lt;|gt;|amp;)#?\w+;", lambda entity: html.unescape(entity[0]), text)

    slope = "<mfrac><mrow><mi>d</mi>{}</mrow><mrow><mi>d</mi><mi>t</mi></mrow></mfrac>"
    sides = [(slope.format(markup(sympy.Symbol(state))), rate) for state, rate in derivatives.items()]
    sides += [(markup(sympy.Symbol(name)), meaning) for name, meaning in definitions.items()]
    if (formulas := model.threshold.formulas) and formulas.readable_r0 is not None:
        sides.append(("<msub><mi>R</mi><mn>0</mn></msub>", _shortened(formulas, formulas.readable_r0)))
    return [f"{left}<mo>=</mo>{markup(right)}" for left, right in sides]


def _formulas(model: ModelCore) -> dict[str, Any]:
    formulas = model.threshold.formulas
    if formulas is None:
        return dict.fromkeys(("F_formula", "V_formula", "r0_formula", "disease_free_formulas"))

    def text(expression: Any) -> str:
        return str(_shortened(formulas, expression))

    disease_free = None
    if formulas.disease_free is not None:
        populated = [model.states[i] for i in model.structure.populated]
        disease_free = dict(zip(populated, map(text, formulas.disease_free), strict=True))
    return {
        "F_formula": [list(map(text, row)) for row in formulas.F.tolist()],
        "V_formula": [list(map(text, row)) for row in formulas.V.tolist()],
        "r0_formula": None if formulas.readable_r0 is None else text(formulas.readable_r0),
        "disease_free_formulas": disease_free,
    }


def as_latex(model: ModelCore, parameters: Values | None = None) -> str:
    """Return the equations, R0 and the parameter table, for a document that loads amsmath."""

    def name(text: str) -> str:
        return str(sympy.latex(sympy.Symbol(text)))

    def escaped(text: str) -> str:
        return re.sub(r"[&%$#_{}\\^~<>]", lambda found: _LATEX_SPECIALS.get(found[0], "\\" + found[0]), text)

    definitions, derivatives = _written(model)
    equations = [rf"\frac{{d{name(state)}}}{{dt}} &= {sympy.latex(rate)}" for state, rate in derivatives.items()]
    equations += [rf"{name(defined)} &= {sympy.latex(meaning)}" for defined, meaning in definitions.items()]
    if (formulas := model.threshold.formulas) and formulas.readable_r0 is not None:
        r0 = sympy.latex(_shortened(formulas, formulas.readable_r0))
        equations.append(rf"R_0 &= \left. {r0} \right|_{{\text{{disease-free}}}}")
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
