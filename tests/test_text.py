import pytest

from awarenet.text import header_key, key


@pytest.mark.parametrize(
    ("one", "other"), [("Q1.2", "Q12"), ("hml3_2", "hml32"), ("1.10", "1.1"), ("Q1.200", "Q1200"), ("1 2", "12")]
)
def test_digits_in_a_header_do_not_merge(one, other):
    assert header_key(one) != header_key(other)


@pytest.mark.parametrize(
    ("one", "other"), [("HML10$1", "hml10_1"), ("Q_12", "Q12"), ("Q1.2", "q1_2"), ("4.0", "4"), ("Net use", "net_use")]
)
def test_other_punctuation_in_a_header_is_ignored(one, other):
    assert header_key(one) == header_key(other)


@pytest.mark.parametrize(("one", "other"), [("1-2 times", "12 times"), ("1.5 km", "15 km"), ("1-2", "1.2")])
def test_digits_in_an_answer_do_not_merge(one, other):
    assert key(one) != key(other)


@pytest.mark.parametrize(("one", "other"), [("1,000 naira", "1000 Naira"), ("1 - 2 times", "1_2_times")])
def test_an_answer_may_have_other_separators(one, other):
    assert key(one) == key(other)
