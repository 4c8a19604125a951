"""The adjoint system and the optimality conditions of a control problem, by Pontryagin's minimum principle."""

from functools import cache
from typing import Any

import sympy

from awarenet.model.control.problem import ControlProblem

_LETTERS = ("lambda", "psi", "xi", "chi", "zeta", "Psi")
_STEP = sympy.Function("step")  # SymPy writes θ for the slope of min and max, which many models use as a name.
_LONGEST_IN_PLACE = 6  # operations; a longer derivative of a definition gets an equation of its own


class AdjointSystem:
    """The symbolic system, with time in the unit of the model's file.

    Attributes:
        variables: The adjoint variable of each state.
        equations: For each state, the terms whose sum is the derivative of its adjoint variable by time.
        gains: For each control, the terms whose sum is its weight × (best value - lowest value), if that is in range.
        partials: The derivatives of the model's definitions that those terms name.
    """

    def __init__(self, problem: ControlProblem) -> None:
        self.problem, self.system = problem, problem.system
        stems = {name.partition("_")[0] for name in self.system.names}
        self.letter = next((letter for letter in _LETTERS if letter not in stems), "Upsilon")
        self.variables = {
            name: sympy.Symbol(rf"\{self.letter}_{{{sympy.latex(state)}}}")
            for name, state in zip(self.system.states, self.system.x, strict=True)
        }
        # The objective is an integral over days, whatever the unit of the equations.
        self.days_a_unit = sympy.nsimplify(self.system.days_a_unit, rational=True, tolerance=1e-9)
        self.partials: dict[Any, Any] = {}
        self._of_definition = cache(self._derivative_of_definition)
        self.equations = [self._fall_of_hamiltonian(state) for state in self.system.x]
        self.gains = [self._fall_of_hamiltonian(control) for control in problem.symbols]

    def _fall_of_hamiltonian(self, by: Any) -> list[Any]:
        """Return the terms of -∂H/∂by, without the cost. Each has the adjoint variables at the two ends of a flow."""
        slopes: dict[Any, Any] = {}
        for flow, rate in zip(self.system.spec.flows, self.system.written_rates, strict=True):
            ends = self.variables.get(flow.origin or "", 0) - self.variables.get(flow.to or "", 0)
            slopes[ends] = slopes.get(ends, 0) + self._derivative(rate, by)
        terms = [
            -self.days_a_unit * self._derivative(self.problem.burden, by),
            *(ends * slope for ends, slope in slopes.items()),
        ]
        return [term for term in terms if term != 0]

    def _derivative(self, expression: Any, by: Any) -> Any:
        """Differentiate through the definitions by the chain rule, so that the result keeps their names."""
        named = sorted(expression.free_symbols & self.system.definitions.keys(), key=str)
        through = [expression.diff(name) * slope for name in named if (slope := self._of_definition(name, by)) != 0]
        return sympy.Add(expression.diff(by), *through)

    def _derivative_of_definition(self, name: Any, by: Any) -> Any:
        slope = self._derivative(self.system.definitions[name], by)
        if sympy.count_ops(slope) <= _LONGEST_IN_PLACE:
            return slope
        partial = sympy.Symbol(rf"\tfrac{{\partial {sympy.latex(name)}}}{{\partial {sympy.latex(by)}}}")
        self.partials[partial] = slope
        return partial


def as_latex(problem: ControlProblem) -> str:
    """Return the objective, the adjoint equations and the optimal controls, for a document that loads amsmath."""
    adjoint, system, unit = AdjointSystem(problem), problem.system, problem.model.spec.time_unit
    # An adjoint variable or a partial derivative is named by its LaTeX, which SymPy must not rewrite.
    as_named = {symbol: symbol.name for symbol in (*adjoint.variables.values(), *adjoint.partials)}

    def written(expression: Any) -> str:
        with_steps = expression.replace(sympy.Heaviside, lambda argument, *_: _STEP(argument))
        return str(sympy.latex(with_steps, symbol_names=as_named, mul_symbol=r"\,"))

    def summed(terms: list[Any]) -> str:
        """Write each term on a line of its own."""
        signed = [text if text.startswith("-") else f"+ {text}" for text in map(written, terms)]
        return " \\\\\n&\\quad ".join(signed).removeprefix("+ ") or "0"

    costs, optima, days_a_unit = [], [], "" if adjoint.days_a_unit == 1 else written(adjoint.days_a_unit)
    for control, symbol, gains in zip(problem.controls, map(written, problem.symbols), adjoint.gains, strict=True):
        numbers = control.lowest, control.highest, control.weight
        lowest, highest, weight = (written(sympy.Float(each, 6)).removesuffix(".0") for each in numbers)
        effort, offset = (rf"\left({symbol} - {lowest}\right)", f"{lowest} + ") if control.lowest else (symbol, "")
        divisor = weight if adjoint.days_a_unit == 1 else rf"{days_a_unit}\cdot {weight}"
        costs.append(rf"\frac{{{weight}}}{{2}} {{{effort}}}^2")
        gain = rf"\Phi_{{{symbol}}}"
        clipped = rf"\min\left({highest}, \max\left({lowest}, {offset}\frac{{{gain}}}{{{divisor}}}\right)\right)"
        switched = rf"\begin{{cases}} {highest} & {gain} > 0 \\ {lowest} & {gain} < 0 \end{{cases}}"
        optima += [rf"{gain} &= {summed(gains)}", rf"{{{symbol}}}^* &= {clipped if control.weight else switched}"]
    end = f"{problem.days / system.days_a_unit:g}"
    integrand = " + ".join([written(problem.burden), *costs])
    equations = [
        rf"\frac{{d{variable.name}}}{{dt}} &= {summed(terms)}"
        for variable, terms in zip(adjoint.variables.values(), adjoint.equations, strict=True)
    ]
    is_implicit = not system.symbols_under([term for terms in adjoint.gains for term in terms]).isdisjoint(
        problem.symbols
    )
    parts = [
        rf"With $t$ in {unit}s, the controls minimise",
        _aligned([rf"J &= {days_a_unit}\int_0^{{{end}}} \left[{integrand}\right] dt"]),
        rf"The adjoint variables are zero at $t = {end}$, and follow",
        _aligned(equations),
        "The optimal controls satisfy these conditions"
        + (", whose right sides hold them too." if is_implicit else "."),
        _aligned(optima),
    ]
    if adjoint.partials:
        partials = [f"{partial.name} &= {written(slope)}" for partial, slope in adjoint.partials.items()]
        parts += ["The derivatives of the model's definitions are", _aligned(partials)]
    if any(r"\operatorname{step}" in part for part in parts):
        parts.append(r"Here $\operatorname{step}(x)$ is 1 if $x > 0$, and 0 if $x < 0$.")
    return "\n".join([*parts, ""])


def _aligned(equations: list[str]) -> str:
    return "\n".join([r"{\allowdisplaybreaks\begin{align*}", " \\\\\n".join(equations), r"\end{align*}}"])
