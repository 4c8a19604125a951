"""Keep names, phone numbers, addresses and coordinates out of everything that is written."""

import re
from collections.abc import Set

from awarenet.questionnaire.vocabulary import USUAL_SCALES
from awarenet.text import tidy, words

WITHHELD = "(withheld)"
PERSONAL_HEADER = re.compile(r"\b(names?|surname|firstname|lastname|fullname|nom|prenom|nome)\b")
_CONTACT = re.compile(
    r"[^\s@]@[\w-]+\.\w"  # e-mail
    r"|\b\d{1,3}(?:\.\d{1,3}){3}\b|(?:[0-9a-fA-F]{0,4}:){3,}[0-9a-fA-F]"  # IP address
    r"|\d[.,]\d{3,}[\s,;]+-?\d+[.,]\d{3,}|\d\s?°"  # coordinates
    r"|(?<![\w-])(?!\d{4}-\d\d-\d\d)(?:[A-Za-z]{3,6}\W?)?\+?(?:\d[\s()./-]{0,2}){8,14}\d(?![\w-])"  # phone
)
_PRECISE = re.compile(r"\d[.,]\d{4,}|(?:\d\D{0,2}){7}")  # a coordinate, or digits enough for a number to call
_ANSWER_WORDS = {
    word for scale in USUAL_SCALES.values() for texts in scale.choices.values() for t in texts for word in words(t)
}
_LONGEST_SHOWN = 80


def is_contact(text: str) -> bool:
    return bool(_CONTACT.search(text))


def in_message(value: str) -> str:
    """For a refusal, which goes only to the screen and the log, and is no use without the values."""
    value = tidy(value)
    return WITHHELD if len(value) > 2 * _LONGEST_SHOWN or is_contact(value) or _PRECISE.search(value) else value


def shown(value: str, names: Set[str] = frozenset()) -> str:
    """A cell that could not be read may hold anything. `names` are the words of the file's name columns."""
    value = tidy(value)
    said = re.findall(r"[^\W\d_]+", value)
    # After the first word, a capital marks a name.
    capitalised = [word for word in said[1:] if word.istitle()] + said * (len(said) > 1 and value.isupper())
    is_name = set(words(" ".join(capitalised))) - _ANSWER_WORDS or (set(words(value)) - _ANSWER_WORDS) & names
    return WITHHELD if len(value) > _LONGEST_SHOWN or is_name or is_contact(value) or _PRECISE.search(value) else value
