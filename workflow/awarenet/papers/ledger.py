"""Compute each printed number, and let a tolerance give the verdict."""

import operator
from decimal import Decimal
from typing import Any

from awarenet.papers.paper import Claim, Paper

REPRODUCED, UNDER_A_READING, NOT_REPRODUCED = (
    "reproduced",
    "reproduced under a stated reading",
    "not reproduced",
)
COLUMNS = ["paper", "place", "claim", "printed", "computed", "tolerance", "verdict", "why", "printed_as"]
FINDING_COLUMNS = ["paper", "place", "finding", "computed", "why"]
_BOUNDS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FORMULA_TOLERANCE = 1e-6


def agrees(printed: str, computed: float, tolerance: float | None = None) -> tuple[bool, float | None]:
    """A number may be off by one in its last digit, since papers both round and cut. A bound has no slack."""
    match printed.split():
        case [sign, bound]:
            return _BOUNDS[sign](computed, float(bound)), None
        case [low, "to", high]:
            return float(low) <= computed <= float(high), None
    tolerance = tolerance or 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return abs(computed - float(printed)) <= tolerance, tolerance


def ledger(paper: Paper) -> list[dict[str, Any]]:
    return [
        _line(paper, claim, name, printed)
        for claim in paper.contents.claims
        for name, printed in (claim.each or {"": claim.printed}).items()
    ]


def findings(paper: Paper) -> list[dict[str, Any]]:
    return [
        {"paper": paper.name, **each.model_dump(), "computed": paper.value(each.computed, paper.at(each.at))}
        for each in paper.contents.findings
    ]


def _printed_as(claim: Claim, printed: str) -> str:
    if claim.formula:
        return "formula"
    return "words" if claim.in_words or printed.startswith(tuple(_BOUNDS)) else "number"


def _line(paper: Paper, claim: Claim, name: str, printed: str) -> dict[str, Any]:
    parameters, text, tolerance = paper.at(claim.at), claim.computed.replace("{}", name), claim.tolerance
    computed = paper.elasticity(text, name, parameters) if claim.elasticity else paper.value(text, parameters)
    if claim.formula:
        value = paper.value(claim.formula, parameters)
        printed, tolerance = f"{value:.8g}", tolerance or _FORMULA_TOLERANCE * abs(value)
    holds, tolerance = agrees(printed, computed, tolerance)
    return {
        "paper": paper.name,
        "place": claim.place,
        "claim": claim.claim.replace("{}", name),
        "printed": printed,
        "printed_as": _printed_as(claim, printed),
        "computed": computed,
        "tolerance": tolerance,
        "verdict": NOT_REPRODUCED if not holds else UNDER_A_READING if claim.reading else REPRODUCED,
        "why": f"Reading: {claim.reading} {claim.why}" if claim.reading else claim.why,
    }
