"""Fill a template, with its figures inside it, numbered."""

import base64
import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from awarenet.errors import plural, some
from awarenet.report import numbers
from awarenet.report.questions import numbered_wording
from awarenet.report.results import input_name
from awarenet.report.sentences import in_a_sentence, listed
from awarenet.report.symbols import symbol
from awarenet.results.areas import FEWEST_CLUSTERS
from awarenet.results.json_file import NotAvailable
from awarenet.tables import write_text
from awarenet.text import capitalised
from awarenet.yamlfile import read_own_yaml

LACKING_FONTS = ".lacks-fonts"  # the suffix of a note beside a figure whose text no installed font could draw
# Of figures in one page, which leaves room for the text under a limit of 3 MB.
_MOST_BYTES = 2_300_000
_VERBATIM_OR_R0 = re.compile(r"<(pre|code|script|style|title|math|h1)\b.*?</\1>|<[^>]*>|(\bR0\b)", re.DOTALL)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Picture:
    """`source` is None if the page is full."""

    source: str | None
    file: str
    lacking_fonts: str


@dataclass(frozen=True)
class Heading:
    level: int
    id: str
    text: str


class Page:
    """What a page gathers while it is filled: its numbers, headings and references."""

    def __init__(self, path: Path) -> None:
        self.path, self._embedded = path, 0
        self._numbers: Counter[str] = Counter()
        self._cited: set[str] = set()
        self.headings: list[Heading] = []

    def number(self, kind: str) -> str:
        self._numbers[kind] += 1
        return f"{kind} {self._numbers[kind]}."

    def next_number(self, kind: str) -> str:
        """For a sentence that refers to the next table or figure."""
        return f"{kind} {self._numbers[kind] + 1}"

    def heading(self, level: int, name: str, text: str) -> Markup:
        self.headings.append(Heading(level, name, text))
        return Markup('<h{0} id="{1}">{2}</h{0}>').format(level, name, text)

    def cite(self, key: str, in_brackets: bool = True) -> str:
        self._cited.add(key)
        authors, year = _references()[key][0], key[-4:]
        return f"{authors}, {year}" if in_brackets else f"{authors} ({year})"

    def references(self) -> list[str]:
        return sorted((_references()[key][1] for key in self._cited), key=str.casefold)

    def picture(self, file: Path, is_map: bool = False) -> Picture | None:
        """Embed a figure. Returns None if it was not drawn. Maps have a limit of their own, on their points."""
        if not file.with_suffix(".svg").is_file():
            return None
        svg = file.with_suffix(".svg").read_text(encoding="utf-8")
        svg = re.sub(r' d="[^"]*"', lambda d: " ".join(["", *re.sub(r"(\.\d\d)\d+", r"\1", d[0]).split()]), svg)
        source = "data:image/svg+xml;base64," + base64.b64encode(re.sub(r">\s+<", "><", svg).encode()).decode()
        self._embedded += 0 if is_map else len(source)
        note = file.with_suffix(LACKING_FONTS)
        return Picture(
            source if is_map or self._embedded < _MOST_BYTES else None,
            file.relative_to(self.path.parent).as_posix(),
            note.read_text(encoding="utf-8") if note.is_file() else "",
        )


@cache
def _references() -> dict[str, list[str]]:
    return read_own_yaml(Path(__file__).with_name("references.yaml"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        lstrip_blocks=True,
    )
    helpers: tuple[str, ...] = ("figure", "fixed", "percent", "beside_one", "amount", "p_value")
    helpers += ("span", "stated", "style_of", "known", "dollars", "price", "points")
    helpers += ("fall_or_rise", "fewer_or_more", "odds", "as_given", "year")
    environment.globals |= {name: getattr(numbers, name) for name in helpers}
    environment.globals |= {"input_name": input_name, "symbol": symbol, "numbered_wording": numbered_wording}
    environment.globals |= {"plural": plural, "some": some, "FEWEST_CLUSTERS": FEWEST_CLUSTERS}
    environment.filters |= {"listed": listed, "in_a_sentence": in_a_sentence, "capitalised": capitalised}
    environment.tests["unavailable"] = lambda value: isinstance(value, NotAvailable)
    environment.filters["yaml"] = partial(yaml.safe_dump, default_flow_style=None, sort_keys=False, allow_unicode=True)
    return environment


def filled(path: Path, template: str, **content: Any) -> str:
    """The page as it would stand at `path`."""
    html = _environment().get_template(template).render(content, page=Page(path))
    html = _VERBATIM_OR_R0.sub(lambda found: "<var>R</var><sub>0</sub>" if found[2] else found[0], html)
    return re.sub(r"\n\s*\n(?=\s*<)", "\n", _CONTROLS.sub(" ", html))


def write_page(path: Path, template: str, **content: Any) -> None:
    write_text(path, filled(path, template, **content))
