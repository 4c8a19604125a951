"""HTML's inline text and MathML as Word's runs and equations. Text only ever goes in as text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from docx.oxml.ns import qn
from lxml.etree import SubElement

Element = Any
_SMALL_HALF_POINTS = "16"
# MathML's element, Word's, and Word's name for each child.
_STRUCTURES = {
    "mfrac": ("f", ("num", "den")),
    "msub": ("sSub", ("e", "sub")),
    "msup": ("sSup", ("e", "sup")),
    "msubsup": ("sSubSup", ("e", "sub", "sup")),
}


@dataclass(frozen=True)
class Look:
    bold: bool = False
    italic: bool = False
    small: bool = False
    shift: str = ""


_LOOKS: dict[str, dict[str, Any]] = {
    **{tag: {"bold": True} for tag in ("b", "strong", "th")},
    **{tag: {"italic": True} for tag in ("i", "em", "var", "mi")},
    "small": {"small": True, "bold": False},
    "sub": {"shift": "subscript"},
    "sup": {"shift": "superscript"},
}


def add(parent: Element, tag: str, **attributes: str) -> Element:
    prefix = tag.split(":")[0]
    return SubElement(parent, qn(tag), {qn(f"{prefix}:{name}"): value for name, value in attributes.items()})


def write_runs(paragraph: Element, source: Element) -> None:
    """Add an element's text to a `w:p`, with its spaces collapsed as a browser would."""
    started, space = False, False
    for text, look in _pieces(source, Look()):
        if text is None:
            if started:
                add(add(paragraph, "w:r"), "w:br")
            started = False
        elif words := re.sub(r"[ \t\r\n]+", " ", text).strip(" "):
            follows_a_space = started and (space or text[0].isspace())
            write_run(paragraph, f" {words}" if follows_a_space else words, look)
            started, space = True, text[-1].isspace()
        else:
            space = True


def _pieces(element: Element, look: Look) -> Iterator[tuple[str | None, Look]]:
    """The element's text, piece by piece, with its look. None stands for a line break."""
    look = replace(look, **_LOOKS.get(element.tag, {}))
    if element.tag == "br" or (element.tag == "small" and _starts_a_line(element)):
        yield None, look
    if element.text:
        yield element.text, look
    for position, child in enumerate(element):
        if "screen" not in child.classes:
            yield from _pieces(child, replace(look, shift="subscript") if element.tag == "msub" and position else look)
        if child.tail:
            yield child.tail, look


def _starts_a_line(small: Element) -> bool:
    """A remark in a cell has a line of its own, unless the cell is a heading across the table."""
    cell = small.getparent()
    return cell.tag in ("td", "th") and cell.get("scope") != "rowgroup" and bool(small.text_content().strip())


def write_run(paragraph: Element, text: str, look: Look) -> None:
    run = add(paragraph, "w:r")
    if look != Look():
        style = add(run, "w:rPr")
        if look.bold:
            add(style, "w:b")
        if look.italic:
            add(style, "w:i")
        if look.small:
            add(style, "w:sz", val=_SMALL_HALF_POINTS)
        if look.shift:
            add(style, "w:vertAlign", val=look.shift)
    SubElement(run, qn("w:t"), {qn("xml:space"): "preserve"}).text = text


def write_equation(paragraph: Element, mathml: Element) -> None:
    _write_maths(add(add(paragraph, "m:oMathPara"), "m:oMath"), mathml)


def _write_maths(parent: Element, source: Element) -> None:
    if source.tag in _STRUCTURES:
        name, slots = _STRUCTURES[source.tag]
        structure = add(parent, f"m:{name}")
        for slot, child in zip(slots, source, strict=True):
            _write_maths(add(structure, f"m:{slot}"), child)
    elif source.tag == "mroot":
        root = add(parent, "m:rad")
        _write_maths(add(root, "m:deg"), source[1])
        _write_maths(add(root, "m:e"), source[0])
    elif len(source):
        if source.tag == "msqrt":
            root = add(parent, "m:rad")
            add(add(root, "m:radPr"), "m:degHide", val="1")
            add(root, "m:deg")
            parent = add(root, "m:e")
        for child in source:
            _write_maths(parent, child)
    elif text := (source.text or "").replace("\N{INVISIBLE TIMES}", "\N{THIN SPACE}"):
        add(add(parent, "m:r"), "m:t").text = text
