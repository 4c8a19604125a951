"""Turn arithmetic typed by a user into sympy, without ever evaluating the text.

Only numbers, names, `+ - * / ** ^`, brackets and a few functions are allowed. Every step keeps
numbers and powers small, because sympy computes integer powers exactly, however long that takes.
"""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import sympy

from awarenet.errors import InputError, suggest

MAX_LENGTH = 4000
MAX_DEPTH = 60
MAX_POWER = 50
_LARGEST_EXACT = 1000


class mod(sympy.Function):  # SymPy prints a function by the name of its class.
    """The remainder, with the sign of the divisor. SymPy's own `Mod` rewrites its arguments and has no derivative."""

    @classmethod
    def eval(cls, dividend: Any, divisor: Any) -> Any:
        if divisor.is_zero:
            raise ZeroDivisionError
        return dividend % divisor if dividend.is_Number and divisor.is_Number else None

    def fdiff(self, argindex: int = 1) -> Any:
        dividend, divisor = self.args
        return sympy.S.One if argindex == 1 else (self - dividend) / divisor


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "exp": sympy.exp,
    "log": sympy.log,
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "min": sympy.Min,
    "max": sympy.Max,
    "mod": mod,
}
# Derivatives are taken by a complex step, which `abs` would lose. So it is allowed only where none is needed.
WITH_ABS = FUNCTIONS | {"abs": sympy.Abs}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{NUMBER.pattern}|(?P<name>{NAME.pattern})")
_FORBIDDEN_CHARACTER = re.compile(r"[^A-Za-z0-9_.,+\-*/^()\s]|(?<![A-Za-z0-9_])_")


def parse(
    text: str,
    names: Mapping[str, Any],
    place: str,
    functions: Mapping[str, Callable[..., Any]] = FUNCTIONS,
    longest: int = MAX_LENGTH,
) -> Any:
    """Build the expression, with each name replaced by its entry in `names`."""
    return _Parser(text, names, place, functions).parse(longest)


class _Parser:
    """Builds one expression from Python's syntax tree.

    In the tree, every name starts with an added underscore. That lets keywords such as `lambda` be names.
    """

    def __init__(
        self, text: str, names: Mapping[str, Any], place: str, functions: Mapping[str, Callable[..., Any]]
    ) -> None:
        self.text, self.names, self.place, self.functions = text, names, place, functions
        self.syntax_hint = f"Use numbers, names, + - * / ** and brackets, and the functions {', '.join(functions)}."
        self._checked: set[Any] = set()

    def parse(self, longest: int) -> Any:
        if len(self.text) > longest:
            raise self._error(f"there are more than {longest:,} characters", "Name its parts under 'definitions'.")
        if forbidden := _FORBIDDEN_CHARACTER.search(self.text):
            raise self._error(f"{forbidden.group()!r} is not allowed", self.syntax_hint)
        tree = self._syntax_tree()
        try:
            return self._build(tree, 0)
        except InputError:
            raise
        except (ArithmeticError, ValueError, TypeError):  # sympy raises the last two if it compares complex numbers.
            raise self._invalid_number() from None

    def _syntax_tree(self) -> ast.AST:
        one_line = " ".join(self.text.split())
        prefixed = _TOKEN.sub(lambda token: f"_{token[0]}" if token["name"] else token[0], one_line)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return ast.parse(prefixed.replace("^", "**"), mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise self._error("the arithmetic cannot be read", f"Check the brackets. {self.syntax_hint}") from None

    def _build(self, node: ast.AST, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise self._error("the nesting is too deep", "Write it with fewer steps.")
        match node:
            case ast.Constant(value=int() | float() as value):
                result = sympy.Integer(value) if isinstance(value, int) else sympy.Float(value)
            case ast.Name(id=prefixed):
                result = self._look_up(prefixed[1:])
            case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
                result = _OPERATORS[type(op)](self._build(operand, depth + 1))
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                result = sympy.Add(*(sign * self._build(term, depth + 1) for sign, term in _terms(node)))
            case ast.BinOp(op=op) if type(op) in _OPERATORS:
                result = self._binary_operation(node, depth)
            case ast.Call(func=ast.Name(id=prefixed)):
                result = self._call(prefixed[1:], node, depth)
            case _:
                raise self._error("this syntax is not allowed", self.syntax_hint)
        return self._with_small_numbers(result)

    def _look_up(self, name: str) -> Any:
        if name not in self.names:
            raise self._error(f"unknown name '{name}'", suggest(name, self.names))
        return sympy.sympify(self.names[name], strict=True)

    def _binary_operation(self, node: ast.BinOp, depth: int) -> Any:
        left, right = self._build(node.left, depth + 1), self._build(node.right, depth + 1)
        if isinstance(node.op, ast.Pow):
            self._check_exponent(right)
        return _OPERATORS[type(node.op)](left, right)

    def _call(self, name: str, node: ast.Call, depth: int) -> Any:
        if name not in self.functions or node.keywords:
            raise self._error(f"'{name}' is not a function", f"To multiply, write *. {self.syntax_hint}")
        takes_any_number = name in ("min", "max")
        if not node.args or not (takes_any_number or len(node.args) == (2 if name == "mod" else 1)):
            raise self._error(f"'{name}' has the wrong number of arguments", self.syntax_hint)
        return self.functions[name](*(self._build(argument, depth + 1) for argument in node.args))

    def _with_small_numbers(self, expression: Any) -> Any:
        """Check every power and number, and turn all numbers but small fractions into floats."""
        as_floats, waiting = {}, [expression]
        while waiting:
            if (part := waiting.pop()) in self._checked:
                continue
            waiting += part.args
            if part.is_Pow:
                self._check_exponent(part.exp)
            if part.is_number:
                size = _magnitude(part)
                if size == math.inf:
                    raise self._invalid_number()
                is_small_fraction = part.is_Rational and max(size, part.q) <= _LARGEST_EXACT
                if not (part.is_Float or is_small_fraction):
                    as_floats[part] = sympy.Float(float(part))
        expression = expression.xreplace(as_floats)
        self._checked.add(expression)
        return expression

    def _check_exponent(self, exponent: Any) -> None:
        if exponent.is_number and _magnitude(exponent) > MAX_POWER:
            raise self._error("a power is too large", f"Keep powers between -{MAX_POWER} and {MAX_POWER}.")

    def _invalid_number(self) -> InputError:
        return self._error("a number is too large or is undefined", "Look for a division by zero.")

    def _error(self, cause: str, hint: str) -> InputError:
        shown = f"{self.text[:70]}…" if len(self.text) > 70 else self.text
        return InputError(self.place, f"{cause} in '{shown}'.", hint)


def _terms(node: ast.AST) -> list[tuple[int, ast.AST]]:
    """Flatten a chain of + and - into signed terms, so that a sum over many states does not count as deep nesting."""
    terms: list[tuple[int, ast.AST]] = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        terms.append((1 if isinstance(node.op, ast.Add) else -1, node.right))
        node = node.left
    return [(1, node), *reversed(terms)]


def numbers_in(text: str) -> set[float]:
    return {float(token[0]) for token in _TOKEN.finditer(text) if not token["name"]}


def names_in(text: str) -> set[str]:
    return {token["name"] for token in _TOKEN.finditer(text) if token["name"]}


def _magnitude(number: Any) -> float:
    """Return the absolute value of a constant, or infinity if it is complex or undefined."""
    try:
        size = abs(float(number))
    except (TypeError, OverflowError):
        return math.inf
    return math.inf if math.isnan(size) else size
