"""The disease-free state, the next-generation matrix and R0 (van den Driessche and Watmough, 2002)."""

from functools import cached_property
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array
from awarenet.model.kernel import Kernel, eigenvalues, matrices, solve_each
from awarenet.model.system import System

# Sizes, not time-outs, bound the algebra, so that every machine gives the same answer.
_MOST_STATES_IN_FORMULA = 8
_MOST_ENTRIES_IN_FORMULA = 16
_MOST_OPERATIONS_SHOWN = 400


class Threshold:
    def __init__(self, system: System) -> None:
        self.system = system
        carriers, healthy = system.carriers, system.populated
        new = system.enters * system.infects
        self.F = system.slopes(new)[carriers, carriers].xreplace(system.no_disease)
        self.V = system.slopes(system.leaves + new - system.enters)[carriers, carriers].xreplace(system.no_disease)
        self._balance = sympy.Matrix([system.derivatives[i] for i in healthy]).xreplace(system.no_disease)
        self._balance_slopes = self._balance.jacobian([system.x[i] for i in healthy])
        self._linear = not self._balance_slopes.has(*system.x)
        self._at_rest = system.kernel([*self._balance, *self._balance_slopes])
        self._transmission = system.kernel([*self.F, *self.V])

    @cached_property
    def influential(self) -> list[str]:
        """The parameters that R0 can depend on."""
        return [p.name for p in self.system.p if any(part.has(p) for part in (self.F, self.V, self._balance))]

    def disease_free(self, values: Array, guess: float = 1e4) -> Array:
        """One column a draw; NaN where there is no single non-negative state."""
        healthy = self.system.populated
        states = np.zeros((len(self.system.x), values.shape[1]))
        if self._disease_free_kernel:
            states[healthy] = self._disease_free_kernel(states, values)
        else:
            states[healthy] = guess
            self._settle(states, values)
        valid = np.isfinite(states).all(axis=0) & (states >= -1e-9 * np.abs(states).max(axis=0)).all(axis=0)
        return np.where(valid, np.maximum(states, 0), np.nan)

    def _settle(self, states: Array, values: Array) -> None:
        """Implicit Euler steps that lengthen until they are Newton's, which finds the attracting state."""
        healthy, size = self.system.populated, len(self.system.populated)
        constants = self._at_rest.constants(values)
        with np.errstate(all="ignore"):
            for count in range(200):
                rows = self._at_rest.evaluate(states, constants)
                slopes = matrices(rows[size:], size)
                # Damping beyond the fastest growth stops a growing population from being stepped to zero.
                damping = 0 if self._linear else np.maximum(2 * eigenvalues(slopes).real.max(1), 0.7**count)
                shifted = np.multiply.outer(damping, np.eye(size)) - slopes
                change = solve_each(shifted, rows[:size].T[..., None])[..., 0].T
                states[healthy] = np.maximum(states[healthy] + change, 0 if self._linear else states[healthy] / 10)
                moving = (np.abs(change) > 1e-12 * np.abs(states).max(axis=0)).any(axis=0)
                if not moving.any():
                    break
        states[states < 1e-10 * states.max(axis=0)] = 0  # a population that dies out only nears zero
        states[:, moving] = np.nan

    def next_generation(self, values: Array) -> tuple[Array, Array]:
        """F and V, one matrix a draw."""
        new, onward = np.split(self._transmission(self.disease_free(values), values), 2)
        return matrices(new, self.F.rows), matrices(onward, self.F.rows)

    def r0(self, values: Array) -> Array:
        if self._r0_kernel is None:
            return self.spectral_radius(values)
        states = self.disease_free(values)
        found = self._r0_kernel(states, values)[0]
        return np.where(np.isfinite(found + states[0]), found, np.nan)

    def spectral_radius(self, values: Array) -> Array:
        new, onward = self.next_generation(values)
        return np.abs(eigenvalues(solve_each(onward, new))).max(axis=1)

    def elasticities(self, values: Array) -> Array:
        """d log R0 / d log p at one point, by central differences; one-sided where a bound leaves only one side."""
        step = 1e-5
        factors = np.exp(np.kron(np.eye(len(values)), step * np.array([-2, -1, 0, 1])))
        highest = np.array([parameter.bounds[1] for parameter in self.system.spec.parameters.values()])
        with np.errstate(all="ignore"):
            lower, low, centre, high = np.log(self.r0(values * factors)).reshape(len(values), 4).T
            slopes = np.where(values[:, 0] * np.exp(step) > highest, 3 * centre - 4 * low + lower, high - low) / (
                2 * step
            )
        return np.round(slopes, 9)

    @cached_property
    def disease_free_formulas(self) -> list[Any] | None:
        """One formula for each populated state, where the balance is linear and small."""
        if not self._linear:
            return None
        inverse = _inverse(-self._balance_slopes)
        inflow = self._balance.xreplace(dict.fromkeys(self.system.x, sympy.S.Zero))
        return None if inverse is None else list(inverse * inflow)

    @cached_property
    def formula(self) -> Any | None:
        """R0 in the parameters and the disease-free states, where it is a root of a quadratic."""
        inverse = _inverse(self.V)
        if inverse is None:
            return None
        entered = [i for i in range(self.F.rows) if any(entry != 0 for entry in self.F.row(i))]
        if len(entered) > 5:
            return None
        pattern, meanings = _placeholders((self.F * inverse)[entered, entered])
        coefficients: list[Any] = pattern.charpoly().all_coeffs()
        _, first, second, *rest = coefficients + [sympy.S.Zero] * (len(coefficients) < 3)
        if any(coefficient != 0 for coefficient in rest):
            return None
        trace, product = (-first).xreplace(meanings), (-second).xreplace(meanings)
        if product == 0:
            return trace
        if trace == 0:
            return sympy.Pow(product, sympy.S.Half, evaluate=False)
        return (trace + sympy.sqrt(trace**2 + 4 * product)) / 2

    def readable_formula(self) -> Any | None:
        too_long = self.formula is None or sympy.count_ops(self.formula) > _MOST_OPERATIONS_SHOWN
        return None if too_long else self.formula

    @cached_property
    def _r0_kernel(self) -> Kernel | None:
        return None if self.formula is None else self.system.kernel([self.formula])

    @cached_property
    def _disease_free_kernel(self) -> Kernel | None:
        formulas = self.disease_free_formulas
        return None if formulas is None else self.system.kernel(formulas)


def _placeholders(matrix: Any) -> tuple[Any, dict[Any, Any]]:
    """The matrix with a short symbol for each entry that is not zero, and what the symbols stand for."""
    symbols = {entry: sympy.Symbol(f"_m{i}") for i, entry in enumerate(dict.fromkeys(matrix)) if entry != 0}
    return matrix.applyfunc(lambda entry: symbols.get(entry, 0)), {v: k for k, v in symbols.items()}


def _inverse(matrix: Any) -> Any | None:
    pattern, meanings = _placeholders(matrix)
    if matrix.rows > _MOST_STATES_IN_FORMULA or len(pattern.values()) > _MOST_ENTRIES_IN_FORMULA:
        return None
    if any(entry == 0 for entry in pattern.diagonal()):
        return None
    inverse = pattern.LUsolve(sympy.eye(matrix.rows), iszerofunc=lambda entry: entry == 0)
    return inverse.applyfunc(sympy.factor).xreplace(meanings)
