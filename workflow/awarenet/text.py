"""Normalise text, so that it can be compared whatever its case, accents, spacing and punctuation."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})?", re.IGNORECASE | re.ASCII)
_ERROR = re.compile(r"#(?!NULL!)[A-Z][A-Z/0_ ]+[!?]|Err:5\d\d")
_SIGNS = {"<": " less than ", ">": " more than ", "+ve": "positive", "−": "-", "_x000d_": " "}
_MARKUP = re.compile(r"</?(?:span|b|i|u|p|div|br|strong|em|font)\b[^<>]*>|&nbsp;", re.IGNORECASE)
_PLACEHOLDER = re.compile(r"\$\{[^{}]*\}")  # An XLSForm puts an earlier answer here.
_OF_A_NAME = re.compile("name|nom", re.IGNORECASE)
_BETWEEN_NUMBERS = re.compile(r"(?<=\d) (?=\d)")
_THOUSANDS = re.compile(r"(?<=\d)[,.' ](?=\d{3}(?!\d))")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\0"))


def tidy(text: str) -> str:
    """Collapse spaces, remove invisible characters, and repair UTF-8 that was wrongly decoded as Windows-1252."""
    if not text.isascii():
        try:
            text = text.encode("cp1252").decode("utf-8")
        except UnicodeError:
            text = text.replace("´", "'")
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def number(text: str) -> float | None:
    """Parse a number written as 4, 4.0, 4,0 or 4E+00. Return None for any other text."""
    text = tidy(text).lstrip("'").replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def is_error(text: str) -> bool:
    """Whether the text is what a spreadsheet shows for a failed formula, such as #REF!."""
    return bool(_ERROR.fullmatch(text.strip()))


def words(text: str) -> list[str]:
    """Split text into lower-case words, without accents or HTML tags."""
    text = _MARKUP.sub(" ", tidy(text)).casefold()
    for sign, meaning in _SIGNS.items():
        text = text.replace(sign, meaning)
    return re.findall(r"[^\W_]+", without_accents(text))


def without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def _joined_words(text: str) -> str:
    """Join the words of a text, with a full stop between two numbers so that they do not become one."""
    return _BETWEEN_NUMBERS.sub(".", " ".join(words(text))).replace(" ", "")


@lru_cache(maxsize=50_000)
def key(text: str) -> str:
    """Normalise an answer for look-up, ignoring case, accents, spacing and punctuation.

    "1-2 times" differs from "12 times", but "1,000 naira" is the same as "1000 naira".
    """
    value = number(text)
    if value is not None:
        return f"{value + 0.0:.15g}"  # Adding zero turns -0 into 0.
    if is_error(text):
        return text.strip()
    letters = _joined_words(_THOUSANDS.sub("", tidy(text)))
    # Text such as "1-2" or "=4" keeps its punctuation, or it would have the same key as a number.
    return letters if letters.strip("0123456789.") else tidy(text).replace(" ", "")


@lru_cache(maxsize=50_000)
def header_key(text: str) -> str:
    """Normalise a header for look-up. Q_12 is the same as Q12 and HML10$1 as hml10_1, but Q1.2 differs from Q12.

    Unlike in an answer, 1.10 differs from 1.1, because both are the numbers of questions.
    """
    value, letters = number(text), _joined_words(text)
    is_one_number = letters.isdigit() or (value is not None and value.is_integer())
    return letters if letters and not is_one_number and not is_error(text) else key(text)


def spelling(text: str) -> str:
    """Normalise more strictly than `key`. Only case, spacing and number format are ignored, so A+ differs from A-."""
    return key(text) if number(text) is not None else tidy(text).casefold()


def slug(text: str, most: int = 60) -> str:
    """Make a name from ASCII letters, digits and underscores. It is empty for text in other scripts."""
    return "_".join(word for word in words(text) if word.isascii())[:most].strip("_")


def unused_name(name: str, taken: Container[str]) -> str:
    """Return the name if it is free, or else the first free one of name_2, name_3 and so on."""
    candidate, suffix = name, 1
    while candidate in taken:
        suffix += 1
        candidate = f"{name}_{suffix}"
    return candidate


def is_a_name(text: str) -> bool:
    """Whether a text is a column's short name, such as v025 or goes_away, and not a word or a phrase."""
    return bool(re.fullmatch(r"[!-~]*[\d_][!-~]*", text))


def readable(text: str) -> str:
    """A wording as a reader should see it: without markup, a form's placeholders, or the underscores of a name."""
    text = _PLACEHOLDER.sub(lambda found: "[name]" if _OF_A_NAME.search(found[0]) else "[...]", text)
    text = tidy(_MARKUP.sub(" ", text))
    if not is_a_name(text):
        return text
    without_group = re.sub(r"^(\w*[^\W\d]\w*/)+(?=[^\W\d])", "", text)
    return tidy(without_group.replace("_", " ")) or text


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]
