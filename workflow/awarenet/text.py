"""Compare text whatever its case, accents, spacing and punctuation."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache
from itertools import chain, count

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})?", re.IGNORECASE | re.ASCII)
_ERROR = re.compile(r"#(?!NULL!)[A-Z][A-Z/0_ ]+[!?]|Err:5\d\d")
_SIGNS = {"<": " less than ", ">": " more than ", "+ve": "positive", "−": "-", "_x000d_": " "}
_MARKUP = re.compile(r"</?(?:span|b|i|u|p|div|br|strong|em|font)\b[^<>]*>|&nbsp;", re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\0"))


def tidy(text: str) -> str:
    """Single spaces, no invisible characters, and UTF-8 that was once read as Windows text put right."""
    if not text.isascii():
        try:
            text = text.encode("cp1252").decode("utf-8")
        except UnicodeError:
            text = text.replace("´", "'")
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE)
    return " ".join(text.split())


def number(text: str) -> float | None:
    """Reads 4, 4.0, 4,0 and 4E+00 alike."""
    text = tidy(text).lstrip("'").replace("−", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def is_error(text: str) -> bool:
    """What a spreadsheet shows where a formula has failed."""
    return bool(_ERROR.fullmatch(text.strip()))


def words(text: str) -> list[str]:
    text = _MARKUP.sub(" ", tidy(text)).casefold()
    for sign, meaning in _SIGNS.items():
        text = text.replace(sign, meaning)
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare)


@lru_cache(maxsize=50_000)
def key(text: str) -> str:
    """What two spellings of one answer or header have in common."""
    value = number(text)
    if value is not None:
        return f"{value + 0.0:.15g}"
    if is_error(text):
        return text.strip()
    letters = "".join(words(text))
    # Digits that only punctuation keeps apart, as in "1-2" or "=4", must not turn into a number.
    return letters if letters and not letters.isdigit() else tidy(text).replace(" ", "")


def spelling(text: str) -> str:
    """Stricter than `key`: only case, spacing and the way of writing a number are ignored, so A+ is not A-."""
    return key(text) if number(text) is not None else tidy(text).casefold()


def slug(text: str, most: int = 60) -> str:
    """A name of plain letters, digits and underscores. Empty for text in other scripts."""
    return "_".join(word for word in words(text) if word.isascii())[:most].strip("_")


def unused_name(name: str, taken: Container[str]) -> str:
    """The name itself, or the first of name_2, name_3 and so on that is free."""
    candidates = chain([name], (f"{name}_{i}" for i in count(2)))
    return next(candidate for candidate in candidates if candidate not in taken)
