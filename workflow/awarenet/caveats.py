"""How a warning could change a survey's conclusions, in words for a reader who is no analyst."""

from collections.abc import Iterable
from enum import Enum


class Caveat(Enum):
    """The gravest first."""

    FEW_PEOPLE = "So few people took part that every figure is rough."
    USE_OVERSTATED = "Blank or partial answers may make the figures on nets too high."
    COUNTED_TWICE = "Some people may have been counted twice, or by mistake."
    ROUNDS = "Surveys from different times may have been counted as one."
    MISREAD = "Some answers may have been misread."
    LEFT_OUT = "Some people or answers are missing, and may differ from the rest."
    UNWEIGHTED = "The survey seems to have sampling weights that were not used, so the figures may be biased."
    FEW_PLACES = "The answers come from very few places, and may not hold elsewhere."
    TOO_SURE = "The ranges may be too narrow, as neighbours tend to answer alike."
    SCORING = "The scores may not measure what they are meant to."

    def warning(self, text: str) -> "WarningWithCaveat":
        warning = WarningWithCaveat(text)
        warning.caveat = self
        return warning


class WarningWithCaveat(str):
    """A warning that could change the conclusions. A plain `str` is one that could not."""

    caveat: Caveat


def caveats_in(warnings: Iterable[str]) -> list[str]:
    return sorted({warning.caveat.name for warning in warnings if isinstance(warning, WarningWithCaveat)})
