"""Find fonts for labels in scripts that Matplotlib's own font lacks."""

import unicodedata
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

USUAL = "DejaVu Sans"
_FONT_OF_SCRIPT = dict.fromkeys(("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH"), "CJK")


def fit_fonts(figure: Figure) -> list[str]:
    """Give each text the installed fonts that it needs. Returns the names of fonts that would draw the rest."""
    lacking = set()
    for text in figure.findobj(Text):
        if unusual := [c for c in text.get_text() if not c.isascii() and not _usual().get_char_index(ord(c))]:
            families = {character: _family_with(character) for character in unusual}
            text.set_fontfamily([USUAL, *dict.fromkeys(filter(None, families.values())), "sans-serif"])
            lacking |= {_font_for(character) for character, family in families.items() if not family}
    return sorted(lacking)


@cache
def _usual() -> FT2Font:
    return FT2Font(font_manager.findfont(USUAL))


@cache
def _installed() -> list[tuple[str, frozenset[int]]]:
    """Each font's file and characters, the plain sans-serif ones first. Matplotlib's own list may be out of date."""
    fonts = []
    for file in sorted(
        font_manager.findSystemFonts(), key=lambda file: ("Sans" not in file, "Regular" not in file, file)
    ):
        with suppress(RuntimeError, OSError):
            font = FT2Font(file)
            if font.scalable and not font.style_flags and "lastresort" not in font.family_name.replace(" ", "").lower():
                fonts.append((file, frozenset(font.get_charmap())))
    return fonts


@cache
def _family_with(character: str) -> str | None:
    return next((_family_in(file) for file, characters in _installed() if ord(character) in characters), None)


@cache
def _family_in(file: str) -> str:
    font_manager.fontManager.addfont(file)
    return FT2Font(file).family_name


def _font_for(character: str) -> str:
    if unicodedata.category(character).startswith("S"):
        return "Noto Sans Symbols"
    script = unicodedata.name(character, "UNKNOWN").replace("-", " ").split()[0]
    return f"Noto Sans {_FONT_OF_SCRIPT.get(script, script.capitalize())}"
