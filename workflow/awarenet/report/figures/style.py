"""One look for every figure, and the files that each is saved as."""

import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, MaxNLocator
from PIL import Image

from awarenet.report.figures.fonts import USUAL, fit_fonts
from awarenet.report.html import LACKING_FONTS
from awarenet.tables import whole_file, write_text

# Okabe and Ito's colours, which stay apart under every common kind of colour blindness.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
INK, GREY, PALE = "#222222", "#777777", "#DDDDDD"
SERIES = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
DASHES = ("-", "--", "-.", ":")
WIDTH = 6.3  # inches: the width of the text on an A4 page
_DPI = 300
_JOINERS = "\u200c\u200d"  # unprintable, but part of the spelling in several scripts
_STYLE: dict[Any, Any] = {
    "font.family": [USUAL, "sans-serif"],
    "font.size": 9.5,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=SERIES),
    "grid.color": "#EAEAEA",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.7,
    "text.parse_math": False,  # a site called $x$ is a name
    "svg.fonttype": "none",
    "svg.hashsalt": "awarenet",
}


@contextmanager
def drawing(path: Path, height: float, width: float = WIDTH) -> Iterator[Figure]:
    """Yield an empty figure, then save it as SVG and as PNG at 300 dpi."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # The report says which font is lacking, and the SVG leaves its text to the reader's fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), dpi=_DPI, layout="constrained")
        canvas = FigureCanvasAgg(figure)
        yield figure
        if lacking := fit_fonts(figure):
            write_text(path.with_suffix(LACKING_FONTS), ", ".join(lacking))
        figure.get_layout_engine().execute(figure)  # type: ignore[union-attr]
        figure.set_layout_engine(None)  # or each format would work the layout out again
        with whole_file(path.with_suffix(".png")) as partial:
            canvas.draw()
            # Without the channel for transparency, and packed lightly, it is saved in two thirds of the time.
            pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
            pixels.save(partial, "png", dpi=(_DPI, _DPI), compress_level=1)
        with whole_file(path.with_suffix(".svg")) as partial:
            figure.savefig(partial, format="svg", metadata={"Date": None, "Creator": None})


def wrapped(text: str, width: int, lines: int = 2) -> str:
    printable = "".join(c if c.isprintable() or c in _JOINERS else " " for c in text)
    return "\n".join(textwrap.wrap(printable, width, max_lines=lines, placeholder="…"))


def short_ticks(axis: Any, count: int = 4) -> None:
    """Few ticks, written as 20k or 1.5M with no offset to miss."""

    def label(value: float, _: Any) -> str:
        size, mark = next(((s, m) for s, m in ((1e9, "bn"), (1e6, "M"), (1e3, "k")) if abs(value) >= s), (1, ""))
        return f"{value / size:.6g}{mark}".replace("-", "−")

    axis.set_major_locator(MaxNLocator(count))
    axis.set_major_formatter(FuncFormatter(label))


def name_rows(axes: Axes, labels: list[str]) -> None:
    """Label rows 0, 1, 2 and so on, from the top down."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
