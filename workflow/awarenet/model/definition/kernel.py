"""Compile sympy expressions into NumPy code that evaluates them, and their derivatives, for all draws at once."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import sympy

from awarenet.arrays import Array

# A complex step gives a derivative that is exact to rounding, as nothing is subtracted (Squire and Trapp, 1998).
STEP = 1e-30
_LARGEST_EXPONENT = 700
_SMALL_EXPONENT = 1e-4  # below it, four terms of a series are exact to rounding
_EXPREL = sympy.Function("exprel")


class Kernel:
    """Expressions in states and parameters. Arrays have one row for each name and one column for each draw.

    `definitions` are evaluated in order and once each, so the cost follows the length of the model file. Parts that
    depend on no state are evaluated once by `constants`, and not at every step of a solver.
    """

    def __init__(
        self,
        expressions: Iterable[Any],
        states: Sequence[Any],
        parameters: Sequence[Any],
        definitions: Mapping[Any, Any] | None = None,
    ) -> None:
        entries = [sympy.sympify(expression) for expression in expressions]
        self.size = len(entries)
        self._filled = [i for i, entry in enumerate(entries) if entry != 0]
        self.zeros = [i for i, entry in enumerate(entries) if entry == 0]
        needed = needed_by(entries, definitions or {})
        # The user's names are replaced first, so that none of them reaches the generated code.
        neutral = {symbol: sympy.Symbol(f"v{i}") for i, symbol in enumerate([*states, *parameters, *needed])}
        hoister = _Hoister({neutral[state] for state in states})
        for symbol, meaning in needed.items():
            hoister.define(neutral[symbol], _with_limits(meaning.xreplace(neutral)))
        varying = [hoister.hoist(_with_limits(entries[i].xreplace(neutral))) for i in self._filled]
        self._constants = _compile([neutral[symbol] for symbol in parameters], hoister.constant_steps, [*hoister.fixed])
        arguments = [*(neutral[state] for state in states), *hoister.fixed.values()]
        self._varying = _compile(arguments, hoister.varying_steps, varying)

    def constants(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            rows = self._constants(*values)
        table = np.empty((len(rows), values.shape[1]), np.result_type(values, float))
        for i, row in enumerate(rows):
            table[i] = row
        return table

    def evaluate(self, states: Array, constants: Array, out: Array | None = None, times: Array | float = 1.0) -> Array:
        """Return the expressions times `times`. Rows of `out` whose expression is zero are left as they are."""
        if out is None:
            out = np.zeros((self.size, states.shape[1]), constants.dtype)
        for i, row in zip(self._filled, self._varying(*states, *constants), strict=True):
            np.multiply(row, times, out=out[i])
        return out

    def slopes(
        self,
        states: Array,
        constants: Array,
        along: Sequence[int],
        lengths: Array | float = 1.0,
        step: float = STEP,
        out: Array | None = None,
    ) -> Array:
        """Return the derivatives by the states in `along`, times `lengths`, as (expressions, along, draws)."""
        nudged = np.empty((len(states), len(along), states.shape[1]), complex)
        nudged[:] = states[:, None]
        nudged.imag[along, range(len(along))] = step * lengths
        found = np.empty((self.size, *nudged.shape[1:])) if out is None else out
        found[self.zeros] = 0
        with np.errstate(all="ignore"):
            for i, row in zip(self._filled, self._varying(*nudged, *constants), strict=True):
                np.multiply(row.imag, 1 / step, out=found[i])
        return found

    def at_one_point(self, values: Array) -> Callable[..., Array]:
        """Return a function of one number for each state, for SciPy's solvers. It has far less overhead than arrays."""
        constants, filled = tuple(self.constants(values)[:, 0]), np.array(self._filled, int)

        def evaluated(*states: float) -> Array:
            found = np.zeros(self.size)
            found[filled] = self._varying(*states, *constants)
            return found

        return evaluated

    def __call__(self, states: Array, values: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.evaluate(states, self.constants(values))


class _Hoister:
    """Replaces each part of an expression that depends on no state with a named constant."""

    def __init__(self, states: set[Any]) -> None:
        self.fixed: dict[Any, Any] = {}
        self.constant_steps: list[tuple[Any, Any]] = []
        self.varying_steps: list[tuple[Any, Any]] = []
        self._moving = set(states)
        self._moves = cache(lambda part: part in self._moving or any(map(self._moves, part.args)))

    def define(self, symbol: Any, meaning: Any) -> None:
        if self._moves(meaning):
            self._moving.add(symbol)
            self.varying_steps.append((symbol, self.hoist(meaning)))
        else:
            self.constant_steps.append((symbol, meaning))

    def hoist(self, part: Any) -> Any:
        if part.is_Number or part in self._moving:
            return part
        if not self._moves(part):
            return self.fixed.setdefault(part, sympy.Symbol(f"c{len(self.fixed)}"))
        if part.is_Add:  # a*x + b*x becomes (a + b)*x, with one product in place of two
            like: dict[Any, Any] = {}
            for still, varying in map(self._split, part.args):
                like[varying] = like.get(varying, 0) + still
            return sympy.Add(*(self.hoist(still) * self.hoist(varying) for varying, still in like.items()))
        if part.is_Mul:
            still, varying = self._split(part)
            return sympy.Mul(self.hoist(still), *map(self.hoist, sympy.Mul.make_args(varying)))
        return part.func(*map(self.hoist, part.args))

    def _split(self, product: Any) -> tuple[Any, Any]:
        varying, still = sympy.sift(sympy.Mul.make_args(product), self._moves, binary=True)
        return sympy.Mul(*still), sympy.Mul(*varying)


def needed_by(expressions: Iterable[Any], definitions: Mapping[Any, Any]) -> dict[Any, Any]:
    """Return the definitions that these expressions use, directly or indirectly, in the order of definition."""
    used = set().union(*(expression.free_symbols for expression in expressions))
    for symbol in reversed(list(definitions)):
        if symbol in used:
            used |= definitions[symbol].free_symbols
    return {symbol: meaning for symbol, meaning in definitions.items() if symbol in used}


def evaluate(expression: Any, known: Mapping[str, Any]) -> Array:
    """Evaluate one expression, given a number or an array for each of its names. Arrays must be equally long."""
    symbols = sorted(expression.free_symbols, key=str)
    rows = np.broadcast_arrays(np.zeros(1), *(known[symbol.name] for symbol in symbols))
    return Kernel([expression], [], [sympy.Dummy(), *symbols])(np.empty((0, len(rows[0]))), np.array(rows))[0]


def _exp(power: Array) -> Array:
    """Limit a complex power. A real infinity is harmless in 1/(1 + exp(x)), but a complex one ruins the derivative."""
    return np.exp(np.minimum(power, _LARGEST_EXPONENT) if np.iscomplexobj(power) else power)


def _with_limits(expression: Any) -> Any:
    """Give a ratio such as Dietz's h/(exp(h/r) - 1) its limit at h = 0, by writing exp(x) - 1 as x*exprel(x)."""

    def rewritten(product: Any) -> Any:
        factors = product.as_powers_dict()
        for base in factors:
            constant, rest = base.as_coeff_Add()
            sign, power = rest.as_coeff_Mul()
            if not (isinstance(power, sympy.exp) and (constant + sign).is_zero):
                continue
            cancels = any(part in factors and not part.is_number for part in power.exp.as_powers_dict())
            if cancels:
                return product.xreplace({base: sign * power.exp * _EXPREL(power.exp)})
        return product

    return expression.replace(lambda part: part.is_Mul, rewritten) if expression.has(sympy.exp) else expression


def _exprel(power: Array) -> Array:
    """Return (exp(x) - 1)/x. SciPy's `exprel` takes no complex numbers."""
    small = np.abs(power) < _SMALL_EXPONENT
    large = np.where(small, 1, np.minimum(power, _LARGEST_EXPONENT))
    return np.where(small, 1 + power / 2 * (1 + power / 3 * (1 + power / 4)), np.expm1(large) / large)


def _mod(dividend: Array, divisor: Array) -> Array:
    """Return the remainder. NumPy's `mod` takes no complex numbers."""
    return dividend - divisor * np.floor(np.real(dividend) / np.real(divisor))


_OWN_FUNCTIONS = {"exp": _exp, "exprel": _exprel, "mod": _mod}


def _compile(
    arguments: Sequence[Any], steps: list[tuple[Any, Any]], expressions: list[Any]
) -> Callable[..., list[Array]]:
    def shared_parts(parts: list[Any]) -> Any:
        shared, reduced = sympy.cse(parts, symbols=sympy.numbered_symbols("t"), order="none", list=False)
        return [*steps, *shared], reduced

    # Naming the module "numpy" would import all of NumPy's submodules, which takes a fifth of a second.
    own_names = {name: name for name in _OWN_FUNCTIONS}
    style = {"fully_qualified_modules": False, "inline": True, "order": "none", "user_functions": own_names}
    printer = sympy.printing.numpy.NumPyPrinter(style)
    options = {"printer": printer, "cse": shared_parts, "docstring_limit": 0, "use_imps": False}
    return sympy.lambdify(arguments, expressions, [dict(_OWN_FUNCTIONS)], **options)


def in_blocks(function: Callable[..., Array], size: int, *arrays: Array) -> Array:
    """Apply a function to `size` draws at a time, which bounds its memory. Draws lie along the last axis."""
    starts = range(0, max(arrays[0].shape[-1], 1), size)
    return np.concatenate([function(*(array[..., i : i + size] for array in arrays)) for i in starts], axis=-1)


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
    """Return the eigenvalues of a stack of matrices, with NaN for any matrix that is not finite."""
    usable = np.isfinite(matrix).all(axis=(1, 2))
    found = np.full(matrix.shape[:2], np.nan, dtype=complex)
    found[usable] = np.linalg.eigvals(matrix[usable])
    return found


def exponentials(matrices: Array) -> Array:
    """Exponentiate a stack of matrices at once, by scaling and squaring. SciPy's `expm` takes them one by one."""
    stack = matrices.reshape(-1, *matrices.shape[-2:])
    sizes = np.nan_to_num(np.abs(stack).sum(axis=2).max(axis=1, initial=0))
    halvings = np.ceil(np.log2(4 * np.clip(sizes, 0.25, 2.0**38)))
    small, identity = stack / 2 ** halvings[:, None, None], np.eye(stack.shape[-1])
    found = identity + small / 9
    for order in range(8, 0, -1):
        found = small @ found
        found /= order
        found += identity
    for done in range(int(halvings.max(initial=0))):
        waiting = found[halvings > done]
        found[halvings > done] = waiting @ waiting
    return found.reshape(matrices.shape)
