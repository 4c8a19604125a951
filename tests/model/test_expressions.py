from contextlib import suppress

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from awarenet import InputError
from awarenet.model.definition.expressions import WITH_ABS, parse

NAMES = {name: sympy.Symbol(name) for name in ("S", "I", "N", "E", "gamma", "beta", "lambda", "x")}


def test_names_that_python_and_sympy_reserve_are_plain_symbols():
    found = parse("lambda*S*I/N + gamma^2 - beta*E + 1e-1", NAMES, "here")
    assert float(found.subs(dict(zip(NAMES.values(), range(1, 9), strict=True)))) == pytest.approx(14 / 3 + 1.1)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')", "x.real", "[x]", "x if x else x", "open(x)", "x(1)", "", "x x", "1j", "x, x", "007",
        "9**9**9", "(9**50)**50", "((x**50)**50)**50", "exp(exp(exp(9)))", "1e999", "1/0", "x/(x-x)", "sqrt(-1)",
        "log(0)", "(" * 400 + "x" + ")" * 400, "-" * 900 + "x", "x+" * 2000 + "x", "exp()", "exp(x, x)", "x\0",
        "min(S, log(min(S, log(0.5))))",
    ],
)  # fmt: skip
def test_an_invalid_expression_is_a_validation_error(text):
    with pytest.raises(InputError, match="here"):
        parse(text, NAMES, "here", WITH_ABS)


_LEAVES = st.sampled_from([*NAMES, "0", "1", "2", "9", "49", "0.5", "1e300", "1e-300", "99999999999999999999"])
_ARITHMETIC = st.recursive(
    _LEAVES,
    lambda parts: (
        st.builds("({}{}{})".format, parts, st.sampled_from(["+", "-", "*", "/", "**", "^"]), parts)
        | st.builds("{}({})".format, st.sampled_from(["exp", "log", "sqrt", "abs", "-"]), parts)
        | st.builds("{}({},{})".format, st.sampled_from(["min", "max"]), parts, parts)
    ),
    max_leaves=16,
)


@given(_ARITHMETIC | st.text(max_size=40) | st.text("xSI0129e.+-*/^(), _", max_size=25))
def test_any_text_gives_a_real_expression_in_the_known_names_or_a_message(text):
    with suppress(InputError):
        found = parse(text, NAMES, "here", WITH_ABS)
        assert found.free_symbols <= set(NAMES.values())
        assert not found.has(sympy.I, sympy.zoo, sympy.nan, sympy.oo)
