"""Tell the value labels that name an amount, such as 0 "none", from those that mark a code, such as 994 "absent"."""

import re
from collections.abc import Collection, Mapping

from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.text import key, number, tidy, words

_NUMBERED = re.compile(r"\[(-?\d{1,5})\] ?(\S.*)|(-?\d{1,5})(?:\.|\)|:| =) (\S.*)")
_NO_ANSWER = re.compile(
    r"(other|others|autres?|outr[oa]s?)$|.*\b("
    r"absente?|ausente|missing|manquante?|refus\w*|recus\w*|declined|unknown|inconnue?|inconsistent|incoherent|flagged"
    r"|invalid\w*|undetermined|indetermin\w*|inconclusive|dk|nsp|skipped|lost|damaged|insufficient"
    r"|(not|non|nao|t|pas) (present\w*|found|know\w*|sure|remember|recall|stated|asked|measured|weighed|tested?|done"
    r"|recorded|reported|available|applicable|eligible|selected|collected|taken|mesure|sab\w+)|sai[st] pas"
    r"|no (answer|response|data|result|sample|consent|measurement))\b"
)
_SPELT_OUT = words("zero one two three four five six seven eight nine ten eleven twelve")
NUMBER_WORDS = {word: value for value, word in enumerate(_SPELT_OUT)}
_TOPS_OF_RATINGS = (3, 4, 5, 6, 7, 10, 100)


def split_numbered(text: str) -> tuple[str, str] | None:
    """The code and the label in "1. yes" or "[1] yes", as Stata and R write a labelled value."""
    found = _NUMBERED.fullmatch(tidy(text))
    return (key(found[1] or found[3]), found[2] or found[4]) if found else None


def without_code(label: str) -> str:
    parts = split_numbered(label)
    return parts[1] if parts else label


def says_no_answer(label: str) -> bool:
    """Whether a value label gives a reason why there is no answer, such as "not present" or "sample not found"."""
    label = without_code(label)
    is_usual = key(label) in NO_ANSWER and number(label) is None
    return is_usual or bool(_NO_ANSWER.match(" ".join(words(label))))


def names_its_amount(value: float, label: str) -> bool:
    """As in 95 "95+", 7 "seven or more" and 1 "less than 2". Any label of 0 does so, unless it says no answer."""
    if says_no_answer(label):
        return False
    said = words(without_code(label))
    named = {float(digits) for digits in re.findall(r"\d+", " ".join(said))}
    named |= {float(NUMBER_WORDS[word]) for word in said if word in NUMBER_WORDS}
    step = -1 if {"more", "over", "above"} & set(said) else 1 if {"less", "under", "below"} & set(said) else 0
    return value in (0, number(without_code(label))) or bool({value, value + step} & named)


def labelled_codes(labels: Mapping[str, str], values: Collection[float], may_be_rating: bool) -> set[float]:
    """The labelled values that are not amounts. `values` are the distinct numbers in the column."""
    by_value = {value: label for code, label in labels.items() if (value := number(code)) is not None and label.strip()}
    amounts = {value for value, label in by_value.items() if names_its_amount(value, label)}
    if may_be_rating:
        points = {value for value, label in by_value.items() if not says_no_answer(label)}
        amounts |= _points_of_a_rating(points, {value for value in values if value not in by_value})
    return by_value.keys() - amounts


def _points_of_a_rating(labelled: set[float], unlabelled: set[float]) -> set[float]:
    """A rating has labels at both ends, or at one end that its other values reach, or on every point."""
    bottom = min((value for value in labelled if value in (0, 1) or -value in labelled), default=None)
    tops = [top for top in _TOPS_OF_RATINGS if top in labelled and top >= max(unlabelled, default=0)]
    low, high = min(unlabelled, default=1), max(unlabelled, default=0)
    if bottom is not None and bottom <= low and tops:
        low, high = bottom, max(tops)
    elif bottom is not None and not unlabelled:
        low = high = bottom
    elif high + 1 in labelled & {5, 10}:
        high += 1
    else:
        return labelled & {1} if low == 2 and high <= 10 else set()
    while not unlabelled and high + 1 in labelled:
        high += 1
    return {value for value in labelled if low <= value <= high}
