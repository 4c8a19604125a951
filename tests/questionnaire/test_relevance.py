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
def test_what_a_rule_can_say(text, expected):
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
def test_what_it_cannot_is_handed_back_whole(text):
    assert skip_conditions([text], CHOICES) == ([], [text])


def test_a_select_all_question_that_equals_an_answer_has_no_other():
    assert skip_conditions(["${a} != '1'"], CHOICES, {"a"}) == ([], ["${a} != '1'"])


def test_the_part_that_must_hold_anyway_is_kept():
    assert skip_conditions(["${b} = 'yes' and ${age} > 4"], CHOICES) == (
        [Condition("b", ("yes",), True)],
        ["${age} > 4"],
    )
