"""Symbols, fonts and PNG files."""

import pytest
from matplotlib import get_data_path
from PIL import Image

from awarenet.report.figures import fonts
from awarenet.report.figures.style import drawing
from awarenet.report.symbols import parts_of


@pytest.mark.parametrize(
    ("name", "parts"),
    [("beta_max", ("β", "max")), ("Lambda_h", ("Λ", "h")), ("q1", ("q", "1")), ("S_child_low", ("S", "child, low"))],
)
def test_symbols(name, parts):
    assert parts_of(name) == parts


@pytest.fixture
def installed(monkeypatch):
    """As if Matplotlib's STIX were the only font on the machine. It has a few Japanese signs."""
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", lambda: [f"{get_data_path()}/fonts/ttf/STIXGeneral.ttf"])
    yield
    fonts._installed.cache_clear()
    fonts._family_with.cache_clear()


def test_a_label_gets_an_installed_font_or_the_lacking_one_is_named(installed, tmp_path):
    fonts._installed.cache_clear()
    fonts._family_with.cache_clear()
    with drawing(tmp_path / "found", 1) as figure:
        label = figure.subplots().text(0, 0, "の")
    assert "STIXGeneral" in label.get_fontfamily()
    with drawing(tmp_path / "lacking", 1) as figure:
        figure.subplots().set_yticks([0, 1], ["ঢাকা", "北京"])
    assert [file.read_text() for file in tmp_path.glob("*.lacks-fonts")] == ["Noto Sans Bengali, Noto Sans CJK"]


def test_a_png_has_the_figures_size_at_300_dpi(tmp_path):
    with drawing(tmp_path / "plain", height=1, width=2) as figure:
        figure.set_facecolor("#0072B2")
    with Image.open(tmp_path / "plain.png") as image:
        assert (image.size, image.getpixel((5, 5))) == ((600, 300), (0x00, 0x72, 0xB2))
        assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
