"""Turn an XLSForm's `relevant` into skip rules, where it says no more than they can."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

_VALUE = r"""(?:'([^']*)'|"([^"]*)"|(-?\d+))"""
_COMPARISON = re.compile(rf"\$\{{([^}}]+)\}}\s*(!?=)\s*{_VALUE}")
_SELECTED = re.compile(rf"selected\s*\(\s*\$\{{([^}}]+)\}}\s*(,)\s*{_VALUE}\s*\)")
_NOT = re.compile(r"not\s*(\(.*\))", re.DOTALL)


@dataclass(frozen=True)
class Condition:
    """The gate has one of these answers, or with `holds` false none of them."""

    filter_question: str
    answers: tuple[str, ...]
    holds: bool


def skip_conditions(
    expressions: Sequence[str], choices: Mapping[str, Sequence[str]], select_all: Container[str] = ()
) -> tuple[list[Condition], list[str]]:
    """What must all be true for a question to be asked, and the parts of the expressions that say something else.

    `choices` has the names of the choices of each question that may serve as a gate.
    """
    conditions: dict[tuple[str, bool], Condition] = {}
    others = []
    for part in (part for expression in expressions for part in _terms(expression, "and")):
        found = _condition(part)
        # To equal an answer of a select-all question is to have chosen that one alone.
        is_whole_list = any(test[1] in select_all for test in _COMPARISON.finditer(part))
        if found is None or is_whole_list or not set(found.answers) <= set(choices.get(found.filter_question, ())):
            others.append(part)
            continue
        earlier = conditions.get((found.filter_question, found.holds))
        if earlier and found.holds and set(earlier.answers) != set(found.answers):
            others.append(part)  # it needs both answers, and a rule takes either
        else:
            answers = dict.fromkeys([*(earlier.answers if earlier else ()), *found.answers])
            conditions[found.filter_question, found.holds] = Condition(
                found.filter_question, tuple(answers), found.holds
            )
    return list(conditions.values()), others


def _condition(text: str) -> Condition | None:
    if len(options := _terms(text, "or")) > 1:
        found = [each for option in options if (each := _condition(option)) and each.holds]
        if len(found) < len(options) or len({each.filter_question for each in found}) > 1:
            return None
        return Condition(found[0].filter_question, tuple(answer for each in found for answer in each.answers), True)
    text = options[0]
    if (negated := _NOT.fullmatch(text)) and _is_bracketed(negated[1]):
        inner = _condition(negated[1])
        return inner and Condition(inner.filter_question, inner.answers, not inner.holds)
    if test := _COMPARISON.fullmatch(text) or _SELECTED.fullmatch(text):
        return Condition(test[1], (test[3] or test[4] or test[5] or "",), test[2] != "!=")
    return None


def _depths(text: str) -> list[int]:
    """How many brackets are open after each character. A quotation counts as one more."""
    depths, depth, quote = [], 0, ""
    for character in text:
        if quote or character in "'\"":
            quote = "" if character == quote else quote or character
        else:
            depth += (character == "(") - (character == ")")
        depths.append(depth + bool(quote))
    return depths


def _is_bracketed(text: str) -> bool:
    return text.startswith("(") and text.endswith(")") and all(_depths(text)[:-1])


def _terms(text: str, operator: str) -> list[str]:
    """The terms that an operator joins at the top of an expression. "or" binds less tightly than "and"."""
    text = text.strip()
    if _is_bracketed(text):
        return _terms(text[1:-1], operator)
    depths = _depths(text)
    joints = [found for found in re.finditer(r"(?<![\w{.-])(and|or)(?![\w}.-])", text) if not depths[found.start()]]
    loosest = "or" if any(joint[1] == "or" for joint in joints) else "and"
    cuts = [joint.span() for joint in joints if joint[1] == operator == loosest]
    if not cuts:
        return [text]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(text)]
    return [term for start, end in zip(starts, ends, strict=True) for term in _terms(text[start:end], operator)]
