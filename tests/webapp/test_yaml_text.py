from textwrap import dedent

import pytest
from hypothesis import given
from hypothesis import strategies as st

from awarenet.webapp.merging import merge, put
from awarenet.webapp.yaml_text import rewritten
from awarenet.yamlfile import parse_yaml

BY_HAND = """\
# Our district, 2026
questions:
  # Agreed with the clinic
  cause:
    header: 'Cause # 1'   # as the form has it
    answers: &shared {007: yes, 1: true, 1.0: "no"}
    # check with the team

  trust: {kind: scale, answers: *shared}
  net_use:
groups: [cause]  # for the annex
# The end
"""


def changed(text, *changes):
    data = parse_yaml(text, "").data or {}
    for keys, value in changes:
        put(data, keys.split("."), value)
    return rewritten(text, data, "a.yaml")


def test_only_what_changes_is_written_differently():
    result = changed(BY_HAND, ("questions.cause.right", ["yes"]), ("groups", ["cause", "trust"]))
    assert result == BY_HAND.replace("    # check", '    right: ["yes"]\n    # check').replace(
        "[cause]", "[cause, trust]"
    )


def test_comments_outlast_their_entry_and_an_alias_outlasts_its_anchor():
    result = changed(BY_HAND, ("questions.cause", None))
    for comment in ("# Agreed with the clinic", "# as the form has it", "# check with the team", "# The end"):
        assert comment in result
    assert parse_yaml(result, "").data["questions"]["trust"]["answers"] == {"007": "yes", "1": "true", "1.0": "no"}


def test_a_change_to_shared_answers_reaches_one_question():
    questions = parse_yaml(changed(BY_HAND, ("questions.cause.answers.007", "maybe")), "").data["questions"]
    assert (questions["cause"]["answers"]["007"], questions["trust"]["answers"]["007"]) == ("maybe", "yes")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "population: 9\n"),
        ("# nothing yet\n", "# nothing yet\npopulation: 9\n"),
        ("title: |\n  a\n\n  # b\n", "title: |\n  a\n\n  # b\npopulation: 9\n"),
        ("models:\n  - hong  # first\n  - ojo", "models:\n  - hong  # first\n  - ojo\npopulation: 9\n"),
    ],
)
def test_adding_a_setting(text, expected):
    assert changed(text, ("population", "9")) == expected


@given(
    st.text(st.characters(exclude_categories=["Cs"]), max_size=12) | st.sampled_from(["null", "~", "*", "No", "- a"])
)
def test_any_text_comes_back_as_it_was(text):
    wanted = {"title": text, "answers": {"q": {text: text}}, "keep": {"q": [text]}}
    assert parse_yaml(rewritten("# ours\ntitle: x\n", wanted, "a.yaml"), "").data == wanted


def merged(*texts):
    data, conflicts = merge(*(parse_yaml(dedent(text), "").data or {} for text in texts))
    return data, [conflict.keys for conflict in conflicts]


def test_lists_of_names_take_both_sides_changes():
    assert merged("groups: [a, b]", "groups: [a, c]", "groups: [a, b, d]") == ({"groups": ["a", "d", "c"]}, [])


def test_two_orders_of_one_scale_conflict():
    orders = ("{1: a, 2: b, 3: c}", "{2: b, 1: a, 3: c}", "{3: c, 2: b, 1: a}")
    _, conflicts = merged(*(f"questions: {{q: {{answers: {order}}}}}" for order in orders))
    assert conflicts == [("questions", "q", "answers")]
