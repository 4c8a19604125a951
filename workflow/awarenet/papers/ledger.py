"""Recompute each number that a paper prints, and give it a verdict by a tolerance."""

import operator
from decimal import Decimal

from awarenet.papers.claims_file import Claim
from awarenet.papers.paper import Paper
from awarenet.results.papers import FindingRow, LedgerRow, PrintedAs, Verdict

_BOUNDS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FORMULA_TOLERANCE = 1e-6


def agrees(printed: str, computed: float, tolerance: float | None = None) -> tuple[bool, float | None]:
    """Return whether the values agree, and the tolerance that was applied.

    By default a number may differ by one in its last digit, because papers both round and truncate. A bound or a range
    has no tolerance.
    """
    match printed.split():
        case [sign, bound]:
            return _BOUNDS[sign](computed, float(bound)), None
        case [low, "to", high]:
            return float(low) <= computed <= float(high), None
    tolerance = tolerance or 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return abs(computed - float(printed)) <= tolerance, tolerance


def ledger(paper: Paper) -> list[LedgerRow]:
    return [
        _ledger_row(paper, claim, name, printed)
        for claim in paper.contents.claims
        for name, printed in (claim.each or {"": claim.printed}).items()
    ]


def findings(paper: Paper) -> list[FindingRow]:
    return [
        FindingRow(paper.name, each.place, each.finding, paper.value(each.computed, paper.at(each.at)), each.why)
        for each in paper.contents.findings
    ]


def _printed_as(claim: Claim, printed: str) -> PrintedAs:
    if claim.formula:
        return PrintedAs.FORMULA
    if claim.in_words or printed.startswith(tuple(_BOUNDS)):
        return PrintedAs.WORDS
    return PrintedAs.NUMBER


def _verdict(claim: Claim, holds: bool) -> Verdict:
    if not holds:
        return Verdict.NOT_REPRODUCED
    return Verdict.UNDER_A_READING if claim.reading else Verdict.REPRODUCED


def _ledger_row(paper: Paper, claim: Claim, name: str, printed: str) -> LedgerRow:
    parameters, text, tolerance = paper.at(claim.at), claim.computed.replace("{}", name), claim.tolerance
    computed = paper.elasticity(text, name, parameters) if claim.elasticity else paper.value(text, parameters)
    if claim.formula:
        value = paper.value(claim.formula, parameters)
        printed, tolerance = f"{value:.8g}", tolerance or _FORMULA_TOLERANCE * abs(value)
    holds, tolerance = agrees(printed, computed, tolerance)
    return LedgerRow(
        paper=paper.name,
        place=claim.place,
        claim=claim.claim.replace("{}", name),
        printed=printed,
        computed=computed,
        tolerance=tolerance,
        verdict=_verdict(claim, holds),
        why=f"Reading: {claim.reading} {claim.why}" if claim.reading else claim.why,
        printed_as=_printed_as(claim, printed),
    )
