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
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.typing import ColorType
from PIL import Image

from awarenet.report.figures.fonts import USUAL, fit_fonts
from awarenet.report.html import LACKING_FONTS
from awarenet.tables import atomic_write, write_text

# Okabe and Ito's colours, which stay apart under every common kind of colour blindness.
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
INK, GREY, PALE = "#222222", "#777777", "#DDDDDD"
SERIES = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
DASHES = ("-", "--", "-.", ":")
WIDTH = 6.3  # inches: the width of the text on an A4 page
_DPI = 300
_BRIGHTNESS = (0.299, 0.587, 0.114)  # of red, green and blue
_JOINERS = "\u200c\u200d\u00a0"  # These are unprintable, but hold the letters of some scripts, or words, together.
_STYLE: dict[Any, Any] = {
    "font.family": [USUAL, "sans-serif"],
    "font.size": 9.5,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # which spares a search for its place at each drawing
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
    "hatch.linewidth": 0.35,
    "svg.fonttype": "none",
    "svg.hashsalt": "awarenet",
}


@contextmanager
def drawing(path: Path, height: float, width: float = WIDTH, is_flat: bool = False) -> Iterator[Figure]:
    """Yield an empty figure, then save it as SVG and as PNG at 300 dpi.

    A figure that `is_flat` has a few plain colours, so its PNG can have a palette and be much smaller.
    """
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        figure = Figure(figsize=(width, height), dpi=_DPI, layout="constrained")
        canvas = FigureCanvasAgg(figure)
        yield figure
        _pin_empty_labels(figure)
        _draw(figure, canvas)
        if any("Glyph" in str(warning.message) for warning in caught):
            if lacking := fit_fonts(figure):
                write_text(path.with_suffix(LACKING_FONTS), ", ".join(lacking))
            _draw(figure, canvas)
        with atomic_write(path.with_suffix(".png")) as partial:
            # `savefig` would draw the figure a second time, and compress it more slowly.
            pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
            if is_flat:
                pixels = _with_a_palette(pixels)
            pixels.save(partial, "PNG", dpi=(_DPI, _DPI), compress_level=6 if is_flat else 1)
        with atomic_write(path.with_suffix(".svg")) as partial:
            figure.savefig(partial, format="svg", metadata={"Date": None, "Creator": None})


def _pin_empty_labels(figure: Figure) -> None:
    """To place an axis's label, Matplotlib measures every tick label again at each drawing, even if it has no text."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if not axis.get_label_text():
            axis.set_label_coords(0.5, 0.5)


def _with_a_palette(pixels: Image.Image) -> Image.Image:
    """Each colour of the palette is a mean, which would turn white into a very pale grey."""
    reduced = pixels.quantize(method=Image.Quantize.FASTOCTREE)
    reduced.putpalette([255 if level > 252 else level for level in reduced.getpalette() or []])
    return reduced


def _draw(figure: Figure, canvas: FigureCanvasAgg) -> None:
    figure.set_layout_engine("constrained")
    canvas.draw()
    figure.set_layout_engine(None)  # or the SVG would work the layout out again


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


def ink_on(colour: ColorType) -> str:
    """White on a dark colour, and dark on a light one."""
    return "white" if np.dot(to_rgb(colour), _BRIGHTNESS) < 0.5 else INK
