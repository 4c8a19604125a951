"""A model's names as mathematics: `beta_max` is β with max below it."""

import re
import unicodedata

from markupsafe import Markup

_NAME = re.compile(r"([A-Za-z]+?)(\d*)((?:_\w*)?)")
_TOKEN = re.compile(
    r"(?P<function>[a-z]+(?=\s*\())|(?P<name>[A-Za-z]\w*)|(?P<number>[\d.]+(?:[eE][-+]?\d+)?)"
    r"|(?:\*\*|\^)\s*(?P<exponent>[\w.]++)(?!\s*[(\[^]|\s*\*\*|(?<=\d[eE])[-+])|(?P<power>\*\*|\^)|[-+*/(),\[\]]"
)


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


def as_mathtext(name: str) -> str:
    """The name as Matplotlib's mathematics, without the dollar signs."""
    letter, below = parts_of(name)
    return f"{letter}_{{{below}}}" if below else letter


def rate_as_mathtext(rate: str) -> list[str]:
    """A rate from a model's file, in pieces between which a line may break."""
    pieces, tokens = [""], list(_TOKEN.finditer(rate))
    # Without dots, a/N S would read as a/(N S), and names of several letters would run together.
    needs_dots = "/" in rate or any(len(parts_of(token["name"] or "")[0]) > 1 for token in tokens)
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        if token["function"]:
            pieces[-1] += rf"\mathrm{{{token[0]}}}"
        elif token["name"]:
            pieces[-1] += f"{{{as_mathtext(token[0])}}}"
        elif token["number"]:
            pieces[-1] += rf"\mathrm{{{token[0].replace('-', '{-}')}}}"
        elif token["exponent"]:
            pieces[-1] += f"{{}}^{{{as_mathtext(token['exponent'])}}}"
        elif token["power"]:
            pieces[-1] += r"\wedge "
        elif token[0] == "*":
            pieces.append(r"\,{\cdot}\," if needs_dots or (following and following["number"]) else r"\,\,")
        elif token[0] in "+-":
            pieces.append(rf"\,{{{token[0]}}}\,")
        else:
            pieces[-1] += token[0]
    return [piece for piece in pieces if piece]


def symbol(name: str) -> Markup:
    letter, below = parts_of(name)
    if not below:
        return Markup("<math><mi>{}</mi></math>").format(letter)
    return Markup("<math><msub><mi>{}</mi><mi>{}</mi></msub></math>").format(letter, below)
