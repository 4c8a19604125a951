import pytest

from awarenet import InputError
from awarenet.yamlfile import parse_yaml


def test_scalars_mean_what_they_say():
    assert parse_yaml("a: [yes, no, 007, 1:30, ~]", "f").data == {"a": ["yes", "no", "007", "1:30", None]}


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 100_000,
        "".join(" " * i + "a:\n" for i in range(50)),
        "a: &a [*a]",
        "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12)),
    ],
    ids=["brackets", "indents", "loop", "anchors that multiply"],
)
def test_too_much_nesting_is_refused(text):
    with pytest.raises(InputError, match="nested more than"):
        parse_yaml(text, "f")


def test_a_syntax_error_gives_the_line():
    with pytest.raises(InputError, match="f, line 2"):
        parse_yaml("a: 1\nb: c: d", "f")
