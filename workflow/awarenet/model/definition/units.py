"""A model's unit of time, and warnings about parameters whose `unit` names a different one."""

import re

from awarenet.errors import some
from awarenet.model.definition.expressions import names_in, numbers_in
from awarenet.model.definition.spec import Spec

DAYS = {"day": 1.0, "week": 7.0, "month": 365 / 12, "year": 365.0}
_SPELLINGS = {
    "day": r"days?|daily|(?<=/)d|d(?=\^?\(?[-−⁻])",
    "week": r"weeks?|weekly|wks?",
    "month": r"months?|monthly|mo",
    "year": r"years?|yearly|yrs?|annual(?:ly)?|annum|(?<=/)y|y(?=\^?\(?[-−⁻])",
}
_TOLERANCE = 0.02  # Some authors take a month as 30 days, and others as 30.4.


def converts(text: str, unit: str, other: str) -> bool:
    """Whether an expression holds the number that turns one unit of time into the other."""
    ratio = max(DAYS[unit] / DAYS[other], DAYS[other] / DAYS[unit])
    return ratio > 1 and any(abs(number / ratio - 1) < _TOLERANCE for number in numbers_in(text))


def unit_warnings(spec: Spec) -> list[str]:
    """Warn of parameters in another unit of time, unless every expression that uses them converts them."""
    expressions = [*spec.definitions.values(), *(flow.rate for flow in spec.flows), *spec.outputs.values()]
    contradicting: dict[str, list[str]] = {}
    for name, parameter in spec.parameters.items():
        units = _time_units(parameter.unit)
        if units and spec.time_unit not in units:
            uses = (text for text in expressions if name in names_in(text))
            if not all(converts(text, units[0], spec.time_unit) for text in uses):
                contradicting.setdefault(units[0], []).append(name)
    return [
        f"The unit of {some(names)} is in {unit}s, but the model's rates are read as per {spec.time_unit}. "
        f"If all of them are per {unit}, write 'time_unit: {unit}' in its file. If not, convert each where it is used."
        for unit, names in contradicting.items()
    ]


def _time_units(unit: str) -> list[str]:
    return [name for name, spelt in _SPELLINGS.items() if re.search(rf"(?<![a-z])(?:{spelt})(?![a-z])", unit.lower())]
