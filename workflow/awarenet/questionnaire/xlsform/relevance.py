"""Convert an XLSForm's `relevant` expressions into skip rules, as far as skip rules can express them."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace

_VALUE = r"""(?:'([^']*)'|"([^"]*)"|(-?\d+))"""
_COMPARISON = re.compile(rf"\$\{{([^}}]+)\}}\s*(!?=)\s*{_VALUE}")
_SELECTED = re.compile(rf"selected\s*\(\s*\$\{{([^}}]+)\}}\s*(,)\s*{_VALUE}\s*\)")
_NOT = re.compile(r"not\s*(\(.*\))", re.DOTALL)
_OPERATOR = re.compile(r"(?<![\w{.-])(and|or)(?![\w}.-])")


@dataclass(frozen=True)
class Condition:
    """The filter question has one of these answers. If `holds` is false, it has none of them."""

    filter_question: str
    answers: tuple[str, ...]
    holds: bool


def skip_conditions(
    expressions: Sequence[str], choices: Mapping[str, Sequence[str]], select_all: Container[str] = ()
) -> tuple[list[Condition], list[str]]:
    """Return the conditions that must all be true for a question to be asked, and the terms that were not converted.

    `choices` gives the choice names of each question that may be a filter question.
    """
    conditions: dict[tuple[str, bool], Condition] = {}
    unconverted = []
    terms = [term for expression in expressions for term in _terms(expression, "and")]
    for term in terms:
        condition = _usable_condition(term, choices, select_all)
        if condition is not None and (condition.filter_question, condition.holds) in conditions:
            condition = _both(conditions[condition.filter_question, condition.holds], condition)
        if condition is None:
            unconverted.append(term)
        else:
            conditions[condition.filter_question, condition.holds] = condition
    return list(conditions.values()), unconverted


def _usable_condition(term: str, choices: Mapping[str, Sequence[str]], select_all: Container[str]) -> Condition | None:
    # A select-all question equals an answer only if no other answer was chosen. A skip rule cannot express that.
    if any(comparison[1] in select_all for comparison in _COMPARISON.finditer(term)):
        return None
    condition = _condition(term)
    if condition is None or not set(condition.answers) <= set(choices.get(condition.filter_question, ())):
        return None
    return condition


def _both(first: Condition, second: Condition) -> Condition | None:
    """Join two conditions with "and". They must have the same filter question and the same value of `holds`."""
    if first.holds and set(first.answers) != set(second.answers):
        return None  # Together they require two answers, but a skip rule accepts either one.
    return Condition(first.filter_question, _distinct_answers([first, second]), first.holds)


def _either(alternatives: Sequence[str]) -> Condition | None:
    """Join terms with "or". This works only if each term requires an answer to the same filter question."""
    conditions = []
    for alternative in alternatives:
        condition = _condition(alternative)
        if condition is None or not condition.holds:
            return None
        conditions.append(condition)
    if len({condition.filter_question for condition in conditions}) > 1:
        return None
    return Condition(conditions[0].filter_question, _distinct_answers(conditions), True)


def _distinct_answers(conditions: Sequence[Condition]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(answer for condition in conditions for answer in condition.answers))


def _condition(text: str) -> Condition | None:
    alternatives = _terms(text, "or")
    if len(alternatives) > 1:
        return _either(alternatives)
    text = alternatives[0]
    negation = _NOT.fullmatch(text)
    if negation and _is_bracketed(negation[1]):
        inner = _condition(negation[1])
        return None if inner is None else replace(inner, holds=not inner.holds)
    test = _COMPARISON.fullmatch(text) or _SELECTED.fullmatch(text)
    if test is None:
        return None
    filter_question, operator, single_quoted, double_quoted, integer = test.groups()
    return Condition(filter_question, (single_quoted or double_quoted or integer or "",), operator != "!=")


def _depths(text: str) -> list[int]:
    """Count the brackets that are open after each character. An open quotation counts as one more bracket."""
    depths, depth, open_quote = [], 0, ""
    for character in text:
        if open_quote:
            if character == open_quote:
                open_quote = ""
        elif character in "'\"":
            open_quote = character
        elif character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        depths.append(depth + 1 if open_quote else depth)
    return depths


def _is_bracketed(text: str) -> bool:
    return text.startswith("(") and text.endswith(")") and all(_depths(text)[:-1])


def _terms(text: str, operator: str) -> list[str]:
    """Split an expression at an operator, outside any brackets. "or" binds less tightly than "and"."""
    text = text.strip()
    if _is_bracketed(text):
        return _terms(text[1:-1], operator)
    depths = _depths(text)
    outermost = [found for found in _OPERATOR.finditer(text) if depths[found.start()] == 0]
    loosest = "or" if any(found[0] == "or" for found in outermost) else "and"
    if not outermost or operator != loosest:
        return [text]
    terms, start = [], 0
    for found in outermost:
        if found[0] == operator:
            terms += _terms(text[start : found.start()], operator)
            start = found.end()
    return terms + _terms(text[start:], operator)
