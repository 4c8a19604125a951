import pytest

from awarenet.questionnaire.xlsform.relevance import Condition, skip_conditions

CHOICES = {"a": ["1", "2", "x and y"], "b": ["yes", "no"]}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("${a} = 1", [("a", ("1",), True)]),
        ('${a}="x and y"', [("a", ("x and y",), True)]),
        ("${a} != '1' and ${a} != '2'", [("a", ("1", "2"), False)]),
        (
            "(selected(${a}, '1') or ${a}='2') and not(selected(${b},'no'))",
            [("a", ("1", "2"), True), ("b", ("no",), False)],
        ),
        ("not(${a} = '1' or ${a} = '2')", [("a", ("1", "2"), False)]),
    ],
)
def test_expressions_that_become_skip_rules(text, expected):
    assert skip_conditions([text], CHOICES) == ([Condition(*each) for each in expected], [])


@pytest.mark.parametrize(
    "text",
    [
        "${a} = 1 or ${b} = 'yes'",
        "${a} = 1 and ${b} = 'no' or ${a} = 2",
        "${age} >= 18",
        "${a} != ''",
        "${a} != 1 or ${a} != 2",
        "not(${a} = 1) or not(${b} = 'no')",
    ],
)
def test_other_expressions_are_returned_unchanged(text):
    assert skip_conditions([text], CHOICES) == ([], [text])


def test_comparing_a_select_all_question_with_an_answer_is_not_converted():
    assert skip_conditions(["${a} != '1'"], CHOICES, {"a"}) == ([], ["${a} != '1'"])


def test_the_convertible_part_of_an_and_becomes_a_rule():
    assert skip_conditions(["${b} = 'yes' and ${age} > 4"], CHOICES) == (
        [Condition("b", ("yes",), True)],
        ["${age} > 4"],
    )
