"""What an age that is not a plain number says: an age with its unit, or a band of ages."""

import math
import re
from typing import NamedTuple

from awarenet.reading.answers.labelled_codes import NUMBER_WORDS
from awarenet.text import number, tidy, without_accents

_PER_YEAR = {
    r"years?|yrs?|y/?o|y|ans?|anos?": 1,
    r"months?|mo?nths?|mths?|mos?|mois|mes(?:es)?": 12,
    r"weeks?|wks?|semaines?|semanas?": 52.18,
    r"days?|jours?|dias?": 365.25,
}
_AMOUNT = rf"(\d{{1,3}}(?:[.,]\d+)?) ?({'|'.join(_PER_YEAR)})?\b\.?"
_IN_UNITS = re.compile(rf"(?:about |around |approx\.? |environ |~ ?)?{_AMOUNT}(?:,? ?(?:and |et |e )?{_AMOUNT})?")
# Clinics write nine months as 9/12, three weeks as 3/52 and five days as 5/7.
_FRACTION = re.compile(r"(?:(\d{1,2}) )?(\d{1,3}) ?/ ?(12|52|365|7)")
_BETWEEN = re.compile(rf"(?:between |entre |de |from )?{_AMOUNT} ?(?:[-–—_]|to|a|and|et|e) ?{_AMOUNT}")
_BELOW = re.compile(rf"(?:<|-|under|below|less than|younger than|moins de?|menos de|menor de|u)[ '_-]?{_AMOUNT}")
_UP_TO = re.compile(rf"(?:<=|≤|up to|ate) ?{_AMOUNT}|{_AMOUNT} ?(?:and|or|&|et|ou) (?:under|below|less|younger|moins)")
_FROM = re.compile(
    rf"(?:>=?|≥|over|above|more than|older than|plus de|mais de|maior de)[ _]?{_AMOUNT}"
    rf"|{_AMOUNT}[ _]?(?:\+|plus|(?:and|or|&|et|ou|e) (?:over|above|more|older|up|plus|mais)|above)(?: (\w+))?"
)
_MONTH_NAME = re.compile(r"\b(jan|fe[bv]|mar|a[pvb]r|ma[yi]\b|ju[nl]|jui|aug|aou|se[pt]t?|oct|nov|de[cz])", re.I)


class AgeSpan(NamedTuple):
    """The ages in years from `start`, up to but not including `end`. The band 15-24 ends at 25."""

    start: float
    end: float


def age_in_years(text: str) -> float | None:
    """Read 30, "30 years", "18 months" or "9/12". An age in smaller units is rounded down to whole years."""
    if (years := number(text)) is not None:
        return years
    text = _plain(text)
    if fraction := _FRACTION.fullmatch(text):
        per_year = 365 if fraction[3] == "7" else int(fraction[3])
        return float(int(fraction[1] or 0) + int(fraction[2]) // per_year)
    if found := _IN_UNITS.fullmatch(text):
        first, unit, second, second_unit = found.groups()
        if second is None and _per_year(unit) == 1:
            return _years(first, unit)
        if second is None or (unit and _per_year(second_unit) > _per_year(unit)):
            return float(math.floor(_years(first, unit) + _years(second or "0", second_unit)))
    span = age_span(text)
    return 0.0 if span and span.end <= 1 and _BELOW.fullmatch(text) else None


def age_span(text: str) -> AgeSpan | None:
    """Read a band such as 15-24, "6 to 59 months", "under 5" or 60+."""
    text = _plain(text)
    if found := _BETWEEN.fullmatch(text):
        low, low_unit, high, unit = found.groups()
        span = AgeSpan(_years(low, low_unit or unit), _years(high, unit or low_unit, more=1))
        return span if span.start < span.end else None
    if found := _BELOW.fullmatch(text):
        return AgeSpan(0, _years(found[1], found[2]))
    if found := _UP_TO.fullmatch(text):
        return AgeSpan(0, _years(found[1] or found[3], found[2] or found[4], more=1))
    if found := _FROM.fullmatch(text):
        return AgeSpan(_years(found[1] or found[3], found[2] or found[4] or found[5]), math.inf)
    return None


def names_a_month(text: str) -> bool:
    """A spreadsheet shows an age that it took for a date as 27-Jan."""
    return bool(_MONTH_NAME.search(_plain(text)))


def _plain(text: str) -> str:
    bare = without_accents(tidy(text).casefold())
    named_band = re.fullmatch(r"[^\d()]+\((.+)\)", bare)  # As in "adult (18 or older)".
    return in_digits(re.sub(r"^aged? | (?:old|of age)\b", "", named_band[1] if named_band else bare))


def in_digits(text: str) -> str:
    """Write "under five" as "under 5"."""
    return re.sub(r"[^\W\d]+", lambda word: str(NUMBER_WORDS.get(word[0].lower(), word[0])), text)


def _per_year(unit: str | None) -> float:
    return next((count for pattern, count in _PER_YEAR.items() if re.fullmatch(pattern, unit or "")), 1)


def _years(amount: str, unit: str | None, more: int = 0) -> float:
    return (float(amount.replace(",", ".")) + more) / _per_year(unit)
