"""Turn arithmetic typed by a user into sympy, without ever evaluating the text.

Only numbers, names, `+ - * / ** ^`, brackets and a few functions pass. Every step keeps
numbers and powers small, since sympy works out integer powers exactly and at any cost.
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

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "exp": sympy.exp,
    "log": sympy.log,
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "min": sympy.Min,
    "max": sympy.Max,
}
# Slopes are taken by a complex step, which `abs` would lose. So it serves only where no slope is needed.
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
_FOREIGN = re.compile(r"[^A-Za-z0-9_.,+\-*/^()\s]|(?<![A-Za-z0-9_])_")


def parse(
    text: str,
    names: Mapping[str, Any],
    place: str,
    functions: Mapping[str, Callable[..., Any]] = FUNCTIONS,
    longest: int = MAX_LENGTH,
) -> Any:
    """Build the expression, with each name replaced by its entry in `names`."""
    allowed = f"Use numbers, names, + - * / ** and brackets, and the functions {', '.join(functions)}."

    def refuse(cause: str, hint: str = allowed) -> InputError:
        return InputError(place, f"{cause} in '{text[:70]}{'…' if len(text) > 70 else ''}'.", hint)

    def build(node: ast.AST, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise refuse("the nesting is too deep", "Write it with fewer steps.")
        match node:
            case ast.Constant(value=int() | float() as value):
                result = sympy.Integer(value) if isinstance(value, int) else sympy.Float(value)
            case ast.Name(id=marked):
                if marked[1:] not in names:
                    raise refuse(f"unknown name '{marked[1:]}'", suggest(marked[1:], names))
                result = sympy.sympify(names[marked[1:]], strict=True)
            case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
                result = _OPERATORS[type(op)](build(operand, depth + 1))
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                result = sympy.Add(*(sign * build(term, depth + 1) for sign, term in _terms(node)))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                sides = build(left, depth + 1), build(right, depth + 1)
                if isinstance(op, ast.Pow) and _too_high(sides[1]):
                    raise refuse("a power is too large", f"Keep powers between -{MAX_POWER} and {MAX_POWER}.")
                result = _OPERATORS[type(op)](*sides)
            case ast.Call(func=ast.Name(id=marked), args=args, keywords=[]) if marked[1:] in functions:
                if not args or (len(args) > 1 and marked[1:] not in ("min", "max")):
                    raise refuse(f"'{marked[1:]}' has the wrong number of arguments")
                result = functions[marked[1:]](*(build(arg, depth + 1) for arg in args))
            case ast.Call(func=ast.Name(id=marked)):
                raise refuse(f"'{marked[1:]}' is not a function", f"To multiply, write *. {allowed}")
            case _:
                raise refuse("this syntax is not allowed")
        return tamed(result)

    checked: set[Any] = set()

    def tamed(result: Any) -> Any:
        inexact, waiting = {}, [result]
        while waiting:
            if (part := waiting.pop()) in checked:
                continue
            waiting += part.args
            if part.is_Pow and _too_high(part.exp):
                raise refuse("a power is too large", f"Keep powers between -{MAX_POWER} and {MAX_POWER}.")
            if part.is_number:
                if not (value := _real(part)) < math.inf:
                    raise refuse("a number is too large or is undefined", "Look for a division by zero.")
                if not (part.is_Float or (part.is_Rational and max(value, part.q) <= _LARGEST_EXACT)):
                    inexact[part] = sympy.Float(float(part))
        result = result.xreplace(inexact)
        checked.add(result)
        return result

    if len(text) > longest:
        raise refuse(f"there are more than {longest:,} characters", "Name its parts under 'definitions'.")
    if foreign := _FOREIGN.search(text):
        raise refuse(f"{foreign.group()!r} is not allowed")
    # A prefix lets Python's parser accept `lambda` and its other keywords as names.
    marked = _TOKEN.sub(lambda token: f"_{token[0]}" if token["name"] else token[0], " ".join(text.split()))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(marked.replace("^", "**"), mode="eval")
    except (SyntaxError, RecursionError, MemoryError):
        raise refuse("the arithmetic cannot be read", f"Check the brackets. {allowed}") from None
    try:
        return build(tree.body, 0)
    except InputError:
        raise
    except (ArithmeticError, ValueError, TypeError):  # the last two are sympy's, for comparing what is not real
        raise refuse("a number is too large or is undefined", "Look for a division by zero.") from None


def _terms(node: ast.AST) -> list[tuple[int, ast.AST]]:
    """A chain of + and - as signed terms, so that a sum over many states does not count as deep."""
    terms: list[tuple[int, ast.AST]] = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        terms.append((1 if isinstance(node.op, ast.Add) else -1, node.right))
        node = node.left
    return [(1, node), *reversed(terms)]


def numbers_in(text: str) -> set[float]:
    return {float(token[0]) for token in _TOKEN.finditer(text) if not token["name"]}


def names_in(text: str) -> set[str]:
    return {token["name"] for token in _TOKEN.finditer(text) if token["name"]}


def _too_high(exponent: Any) -> bool:
    return bool(exponent.is_number) and _real(exponent) > MAX_POWER


def _real(number: Any) -> float:
    """The size of a constant; infinite if it is complex or undefined."""
    try:
        size = abs(float(number))
    except (TypeError, OverflowError):
        return math.inf
    return math.inf if math.isnan(size) else size
