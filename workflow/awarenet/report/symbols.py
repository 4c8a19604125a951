"""A model's names as mathematics: `beta_max` is β with max below it."""

import re
import unicodedata

from markupsafe import Markup

_NAME = re.compile(r"([A-Za-z]+?)(\d*)((?:_\w*)?)")


def parts_of(name: str) -> tuple[str, str]:
    """The letter and its subscript."""
    found = _NAME.fullmatch(name)
    if not found:
        return name, ""
    stem, digits, rest = found.groups()
    case = "CAPITAL" if stem[0].isupper() else "SMALL"
    try:
        stem = unicodedata.lookup(f"GREEK {case} LETTER {stem.upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        stem = found[1]
    return stem, ", ".join(filter(None, [digits, *rest.split("_")]))


def symbol(name: str) -> Markup:
    letter, below = parts_of(name)
    if not below:
        return Markup("<math><mi>{}</mi></math>").format(letter)
    return Markup("<math><msub><mi>{}</mi><mi>{}</mi></msub></math>").format(letter, below)
