"""Fill a template, with its figures inside it."""

import base64
import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from awarenet.report import numbers
from awarenet.report.results import input_name
from awarenet.tables import write_text

# Of figures in one page, which leaves room for the text under a limit of 3 MB.
_MOST_BYTES = 2_300_000


def write_page(path: Path, template: str, **content: Any) -> None:
    embedded = 0

    def picture(file: Path) -> dict[str, Any] | None:
        """None if the figure was not drawn. Its `source` is empty if the page is full."""
        nonlocal embedded
        if not file.with_suffix(".svg").is_file():
            return None
        svg = file.with_suffix(".svg").read_text(encoding="utf-8")
        svg = re.sub(r' d="[^"]*"', lambda d: " ".join(["", *re.sub(r"(\.\d\d)\d+", r"\1", d[0]).split()]), svg)
        source = "data:image/svg+xml;base64," + base64.b64encode(re.sub(r">\s+<", "><", svg).encode()).decode()
        embedded += len(source)
        return {"source": source * (embedded < _MOST_BYTES), "file": file.relative_to(path.parent).as_posix()}

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        lstrip_blocks=True,
    )
    helpers = ("figure", "fixed", "percent", "beside_one", "span", "p_value", "style_of", "known", "amount")
    environment.globals |= {name: getattr(numbers, name) for name in helpers}
    environment.globals |= {"picture": picture, "input_name": input_name}
    write_text(path, re.sub(r"\n\s*\n(?=\s*<)", "\n", environment.get_template(template).render(content)))
