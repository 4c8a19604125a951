"""Numbers with sensible digits."""

import math
from collections.abc import Callable
from typing import NamedTuple

from awarenet.results.indicators import IndicatorEstimate, Unit

NONE = "–"
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NO_CHANGE = 1e-9
Number = float | None
Style = Callable[[Number], str]


class Stated(NamedTuple):
    value: str
    interval: str = ""


def known(value: Number) -> bool:
    return value is not None and math.isfinite(value)


def fixed(value: Number, places: int = 2) -> str:
    if value is None or not known(value):
        return NONE
    # Without the first rounding, a rise and the matching fall could land on different sides of a half.
    return f"{round(round(value, places + 9), places) + 0.0:,.{places}f}".replace("-", "−")


def figure(value: Number, digits: int = 3) -> str:
    """To so many significant digits, but whole numbers in full."""
    if value is None or not known(value) or value == 0:
        return "0" if value == 0 else NONE
    mantissa, power = f"{value:.{digits - 1}e}".split("e")
    if -5 <= int(power) < 9:
        return fixed(value, max(digits - 1 - int(power), 0))
    return f"{mantissa.replace('-', '−')} × 10{str(int(power)).translate(_SUPERSCRIPT)}"


def beside_one(value: Number) -> str:
    """An R0, with enough digits to show which side of 1 it is on."""
    digits = next((d for d in range(3, 9) if value is None or value == 1 or float(f"{value:.{d}g}") != 1), 9)
    return figure(value, digits)


def percent(share: Number, places: int = 0) -> str:
    """Only exactly none is written as 0%, and only exactly all as 100%."""
    if share is None or not known(share):
        return NONE
    text = fixed(100 * share, places)
    if float(text.replace("−", "-").replace(",", "")) in (0, 100) and 1e-9 < share < 1 - 1e-9:
        return f"<{10**-places:g}%" if share < 0.5 else f">{100 - 10**-places:g}%"
    return f"{text}%"


def fall_or_rise(change: Number, lower: Number, upper: Number, less: str = "fewer", more: str = "more") -> Stated:
    """A relative change in words, as in "40% fewer" with "21% to 56%". A fall has a positive interval."""
    return _in_words(change, lower, upper, percent, less, more)


def fewer_or_more(change: Number, lower: Number, upper: Number) -> Stated:
    """The same for a change in a count per 1,000 people."""
    return _in_words(change, lower, upper, amount, "fewer", "more")


def _in_words(change: Number, lower: Number, upper: Number, style: Style, less: str, more: str) -> Stated:
    if change is None or not known(change):
        return Stated(NONE)

    def worded(value: float) -> str:
        return f"{style(abs(value))} {less if value < 0 else more}" if abs(value) > _NO_CHANGE else "no change"

    if lower is None or upper is None or not known(lower) or upper - lower < _NO_CHANGE:
        return Stated(worded(change))
    if abs(change) > _NO_CHANGE and (upper < _NO_CHANGE if change < 0 else lower > -_NO_CHANGE):
        return Stated(worded(change), span(min(abs(lower), abs(upper)), max(abs(lower), abs(upper)), style))
    return Stated(worded(change), f"{worded(lower)} to {worded(upper)}")


def odds(ratio: Number, shows_side: bool = False) -> str:
    """An odds ratio, to two decimals as journals print it. With `shows_side`, one near 1 gets a third."""
    if shows_side and ratio is not None and round(ratio, 2) == 1:
        return fixed(ratio, 3)
    return fixed(ratio) if ratio is None or 0.095 <= ratio < 100 else figure(ratio, 2)


def year(value: Number) -> str:
    return fixed(value, 1).replace(",", "").removesuffix(".0")


def as_given(value: Number) -> str:
    """A median or a quartile, which is often a whole number."""
    return fixed(value, 0) if value is not None and float(value).is_integer() else figure(value)


def span(lower: Number, upper: Number, style: Style = figure) -> str:
    return f"{style(lower)} to {style(upper)}" if known(lower) or known(upper) else NONE


def p_value(value: Number) -> str:
    return "< 0.001" if value is not None and value < 0.001 else fixed(value, 3)


def style_of(unit: Unit) -> Style:
    """How to write an indicator of this unit."""
    styles: dict[Unit, Style] = {
        Unit.POINTS: fixed,
        Unit.PER_DAY: figure,
        Unit.NUMBER: figure,
    }
    return styles.get(unit, percent)


def amount(value: Number) -> str:
    """A count per 1,000 people."""
    return fixed(value, 0 if value is None or abs(value) >= 10 or abs(value) < 0.05 else 1)


def stated(found: IndicatorEstimate) -> str:
    """An estimate with its confidence interval, for a sentence."""
    style = style_of(found.unit)
    unit = " per day" if found.unit is Unit.PER_DAY else ""
    return f"{style(found.estimate)}{unit} (95% CI {span(found.lower, found.upper, style)})"


def dollars(value: Number, digits: int = 2) -> str:
    """A modelled cost, to so many significant digits and one more from $1,000: $0.92, $5.40, $18, $670 or $1,590."""
    if value is None or not known(value):
        return "no limit" if value == math.inf else NONE
    return price(float(f"{value:.{digits + (value >= 1000)}g}"))


def price(value: float) -> str:
    """A price as it was given, to the cent."""
    return "<$0.01" if 0 < value < 0.005 else f"${fixed(value, 2).removesuffix('.00')}"


def points(share: float) -> str:
    """A difference of two shares, in percentage points."""
    text = f"{float(f'{100 * share:.2g}'):,g}"
    return f"{text} point" if text == "1" else f"{text} points"
