"""Closed forms for the next-generation matrices, the disease-free state and R0 of a small model."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import sympy

from awarenet.model.definition.expressions import mod
from awarenet.model.definition.kernel import Kernel
from awarenet.model.definition.structure import Structure
from awarenet.model.definition.system import System

# The algebra is limited by size and not by a time-out, so that every machine gives the same answer.
_MOST_STATES = 16
_MOST_NODES = 1500
_MOST_STATES_IN_FORMULA = 8
_MOST_ENTRIES_IN_FORMULA = 16
_MOST_OPERATIONS_SHOWN = 400


class ClosedForms:
    """Symbolic results, with rates in the file's unit of time.

    `meanings` holds each definition in terms of states and parameters, with no infection present.
    """

    def __init__(self, structure: Structure, meanings: dict[Any, Any], rates: list[Any]) -> None:
        self.structure, self.system = structure, structure.system
        system, carriers = self.system, structure.carriers
        no_disease = {system.x[i]: sympy.S.Zero for i in structure.absent}
        self.meanings = {symbol: meaning.xreplace(no_disease) for symbol, meaning in meanings.items()}
        slopes = [[_slope(rate, system.x[i]) for i in carriers] for rate in rates]
        by_carrier = sympy.Matrix(slopes).xreplace(no_disease)
        new = system.enters * system.infects
        self.F = sympy.Matrix(new[carriers].astype(int)) * by_carrier
        self.V = sympy.Matrix((new - system.change)[carriers].astype(int)) * by_carrier
        self._balance = sympy.Matrix([system.total(system.change[i], rates) for i in structure.populated])
        self._balance = self._balance.xreplace(no_disease)

    @classmethod
    def of(cls, structure: Structure) -> ClosedForms | None:
        """Return None if the model is large, depends on time, imports infection, or has min, max or mod of a state."""
        system = structure.system
        if len(system.x) > _MOST_STATES or system.timed or len(structure.imports):
            return None
        if _largest_expansion(system) > _MOST_NODES:
            return None
        # Numbers keep their names, because sympy would compute their powers exactly, however long that takes.
        meanings: dict[Any, Any] = {}
        for symbol, meaning in system.definitions.items():
            if not meaning.is_number:
                meanings[symbol] = meaning.xreplace(meanings)
        rates = [rate.xreplace(meanings) for rate in system.written_rates]
        corners = set().union(*(rate.atoms(sympy.Min, sympy.Max, mod) for rate in rates))
        if any(corner.has(*system.x) for corner in corners):
            return None
        formulas = cls(structure, meanings, rates)
        return None if formulas.F.row_join(formulas.V).has(sympy.nan, sympy.zoo) else formulas

    @cached_property
    def disease_free(self) -> list[Any] | None:
        """One formula for each populated state, if the disease-free equations are linear and few."""
        system = self.system
        slopes = self._balance.jacobian([system.x[i] for i in self.structure.populated])
        if self.structure.totals or slopes.has(*system.x):
            return None
        inverse = _inverse(-slopes)
        inflow = self._balance.xreplace(dict.fromkeys(system.x, sympy.S.Zero))
        return None if inverse is None else list(inverse * inflow)

    @cached_property
    def r0(self) -> Any | None:
        """R0 in the parameters and the disease-free states, if it is a root of a quadratic."""
        inverse = _inverse(self.V)
        if inverse is None:
            return None
        entered = [i for i in range(self.F.rows) if any(entry != 0 for entry in self.F.row(i))]
        if len(entered) > 5:
            return None
        pattern, meanings = _placeholders((self.F * inverse)[entered, entered])
        coefficients: list[Any] = pattern.charpoly().all_coeffs()
        # The padding serves where no infection or only one kind is possible, so that the degree is below two.
        _, first, second, *rest = [*coefficients, sympy.S.Zero, sympy.S.Zero]
        if any(coefficient != 0 for coefficient in rest):
            return None
        trace, product = (-first).xreplace(meanings), (-second).xreplace(meanings)
        if product == 0:
            return trace
        if trace == 0:
            return sympy.Pow(product, sympy.S.Half, evaluate=False)
        return (trace + sympy.sqrt(trace**2 + 4 * product)) / 2

    @cached_property
    def readable_r0(self) -> Any | None:
        too_long = self.r0 is None or sympy.count_ops(self.r0) > _MOST_OPERATIONS_SHOWN
        return None if too_long else self.r0

    @cached_property
    def r0_kernel(self) -> Kernel | None:
        return None if self.r0 is None else self.system.kernel([self.r0])

    @cached_property
    def disease_free_kernel(self) -> Kernel | None:
        return None if self.disease_free is None else self.system.kernel(self.disease_free)


def _largest_expansion(system: System) -> int:
    """Count the nodes of the largest rate or definition, as it would be with all definitions substituted."""
    sizes: dict[Any, int] = {}

    def size_of(expression: Any) -> int:
        return sum(sizes.get(part, 1) for part in sympy.preorder_traversal(expression))

    for symbol, meaning in system.definitions.items():
        sizes[symbol] = size_of(meaning)
    return max([*sizes.values(), *map(size_of, system.written_rates)])


def _slope(rate: Any, state: Any) -> Any:
    return rate.diff(state) if rate.has(state) else sympy.S.Zero


def _placeholders(matrix: Any) -> tuple[Any, dict[Any, Any]]:
    """Return the matrix with a short symbol for each entry that is not zero, and what the symbols stand for."""
    symbols = {entry: sympy.Symbol(f"_m{i}") for i, entry in enumerate(dict.fromkeys(matrix)) if entry != 0}
    return matrix.applyfunc(lambda entry: symbols.get(entry, 0)), {v: k for k, v in symbols.items()}


def _inverse(matrix: Any) -> Any | None:
    pattern, meanings = _placeholders(matrix)
    if matrix.rows > _MOST_STATES_IN_FORMULA or len(pattern.values()) > _MOST_ENTRIES_IN_FORMULA:
        return None
    if any(entry == 0 for entry in pattern.diagonal()):
        return None
    # Elimination gives nested fractions, which take very long to simplify if relapses join the states in loops.
    adjugate, determinant = pattern.adjugate(), sympy.factor(pattern.det(method="berkowitz"))
    return None if determinant == 0 else (adjugate.applyfunc(sympy.factor) / determinant).xreplace(meanings)
