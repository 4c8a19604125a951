"""Compile sympy expressions into NumPy code that takes all draws at once."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array


class Kernel:
    """Expressions in states and parameters. Arrays hold one row a name and one column a draw.

    Parts that hold no state are worked out once by `constants`, and not at every step of a solver.
    """

    def __init__(self, expressions: Iterable[Any], states: Sequence[Any], parameters: Sequence[Any]) -> None:
        moving = set(states)
        fixed: dict[Any, Any] = {}

        def hoist(part: Any) -> Any:
            if part.is_Number or part in moving:
                return part
            if not part.free_symbols & moving:
                return fixed.setdefault(part, sympy.Symbol(f"c{len(fixed)}"))
            if part.is_Add:  # a*x + b*x becomes (a + b)*x, with one product in place of two
                like: dict[Any, Any] = {}
                for term in part.args:
                    still, varying = term.as_independent(*states, as_Add=False)
                    like[varying] = like.get(varying, 0) + still
                return sympy.Add(*(hoist(still) * hoist(varying) for varying, still in like.items()))
            if part.is_Mul:
                still, varying = part.as_independent(*states, as_Add=False)
                return sympy.Mul(hoist(still), *map(hoist, sympy.Mul.make_args(varying)))
            return part.func(*map(hoist, part.args))

        entries = [sympy.sympify(expression) for expression in expressions]
        self.size = len(entries)
        self._filled = [i for i, entry in enumerate(entries) if entry != 0]
        self.zeros = [i for i, entry in enumerate(entries) if entry == 0]
        # The user's names are replaced first, so that none of them reaches the generated code.
        neutral = {symbol: sympy.Symbol(f"v{i}") for i, symbol in enumerate([*states, *parameters])}
        states = [neutral[symbol] for symbol in states]
        moving = set(states)
        varying = [hoist(entries[i].xreplace(neutral)) for i in self._filled]
        self._constants = _compile([neutral[symbol] for symbol in parameters], list(fixed))
        self._varying = _compile([*states, *fixed.values()], varying)

    def constants(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            rows = self._constants(*values)
        table = np.empty((len(rows), values.shape[1]))
        for i, row in enumerate(rows):
            table[i] = row
        return table

    def evaluate(self, states: Array, constants: Array, out: Array | None = None, times: Array | float = 1.0) -> Array:
        """The expressions, multiplied by `times`. Rows of `out` whose expression is zero are left as they are."""
        if out is None:
            out = np.zeros((self.size, states.shape[1]))
        for i, row in zip(self._filled, self._varying(*states, *constants), strict=True):
            np.multiply(row, times, out=out[i])
        return out

    def __call__(self, states: Array, values: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.evaluate(states, self.constants(values))


def evaluate(expression: Any, known: Mapping[str, Any]) -> Array:
    """One expression, from the numbers or equally long arrays that its names stand for."""
    symbols = sorted(expression.free_symbols, key=str)
    rows = np.broadcast_arrays(np.zeros(1), *(known[symbol.name] for symbol in symbols))
    return Kernel([expression], [], [sympy.Dummy(), *symbols])(np.empty((0, len(rows[0]))), np.array(rows))[0]


def _compile(arguments: Sequence[Any], expressions: list[Any]) -> Callable[..., list[Array]]:
    def shared_parts(parts: list[Any]) -> Any:
        return sympy.cse(parts, symbols=sympy.numbered_symbols("t"), order="none", list=False)

    # Naming the module "numpy" would import all of NumPy's submodules, which takes a fifth of a second.
    printer = sympy.printing.numpy.NumPyPrinter({"fully_qualified_modules": False, "inline": True})
    return sympy.lambdify(arguments, expressions, [{}], printer=printer, cse=shared_parts, docstring_limit=0)


def matrices(rows: Array, height: int) -> Array:
    """Reshape a kernel's flat rows into one matrix a draw."""
    return rows.T.reshape(rows.shape[1], height, len(rows) // height)


def solve_each(matrix: Array, right: Array) -> Array:
    """Solve a stack of linear systems. A singular one gives NaN and does not stop the rest."""
    try:
        return np.linalg.solve(matrix, right)
    except np.linalg.LinAlgError:
        with np.errstate(all="ignore"):
            usable = np.isfinite(np.linalg.slogdet(matrix)[1])
        solution = np.full(right.shape, np.nan)
        solution[usable] = np.linalg.solve(matrix[usable], right[usable])
        return solution


def eigenvalues(matrix: Array) -> Array:
    """Eigenvalues of a stack of matrices, with NaN for any that is not finite."""
    usable = np.isfinite(matrix).all(axis=(1, 2))
    found = np.full(matrix.shape[:2], np.nan, dtype=complex)
    found[usable] = np.linalg.eigvals(matrix[usable])
    return found
