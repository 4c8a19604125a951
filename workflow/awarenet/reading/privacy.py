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
_PRECISE = re.compile(r"\d[.,]\d{4,}|(?:\d\D{0,2}){7}")  # A coordinate, or enough digits for a phone number.
_ANSWER_WORDS = {
    word for scale in USUAL_SCALES.values() for texts in scale.choices.values() for t in texts for word in words(t)
}
_LONGEST_SHOWN = 80


def is_contact(text: str) -> bool:
    return bool(_CONTACT.search(text))


def in_message(value: str) -> str:
    """A cell as a validation error shows it. Less is withheld here, since errors go only to the screen and the log."""
    value = tidy(value)
    return WITHHELD if len(value) > 2 * _LONGEST_SHOWN or is_contact(value) or _PRECISE.search(value) else value


def shown(value: str, names: Set[str] = frozenset()) -> str:
    """A cell as it may be written to a file. `names` are the words in the survey's columns of people's names."""
    value = tidy(value)
    is_personal = _may_be_a_name(value, names) or is_contact(value) or _PRECISE.search(value)
    return WITHHELD if len(value) > _LONGEST_SHOWN or is_personal else value


def _may_be_a_name(value: str, names: Set[str]) -> bool:
    said = re.findall(r"[^\W\d_]+", value)
    # After the first word, a capital marks a name. So do several words that are all in capitals.
    capitalised = [word for word in said[1:] if word.istitle()]
    if len(said) > 1 and value.isupper():
        capitalised += said
    has_capitalised_word = not _ANSWER_WORDS.issuperset(words(" ".join(capitalised)))
    return has_capitalised_word or any(word in names for word in set(words(value)) - _ANSWER_WORDS)
