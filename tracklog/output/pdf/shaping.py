"""Text that takes more than putting one letter after the other.

ReportLab does not join Arabic letters, run from right to left, place marks or fall back on another
font, and cannot embed the usual fonts for Chinese, Japanese and Korean. So matplotlib chooses and
places the glyphs of such text, and they are drawn as outlines.
"""

import unicodedata
from functools import cache, lru_cache
from itertools import groupby

from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from reportlab.pdfgen.canvas import Canvas

from ..figure_style import font_families
from .paths import stamp, stamp_of

_GLYPH_SIZE = 100
"""Glyphs are placed and stored at this size in points, and scaled where they are drawn."""

_LEFT_TO_RIGHT_MARK = "\u200e"


def is_right_to_left(letter: str) -> bool:
    return unicodedata.bidirectional(letter) in ("R", "AL")


def _with_fixed_arrows(text: str) -> str:
    """Between names that run from right to left, "from → to" would else point at "from"."""
    if "→" not in text or not any(map(is_right_to_left, text)):
        return text
    mark = _LEFT_TO_RIGHT_MARK
    return mark + text.replace("→", f"{mark}→{mark}")


def _properties(families: list[str], bold: bool) -> FontProperties:
    return FontProperties(family=families, weight="bold" if bold else "normal", size=_GLYPH_SIZE)


@cache
def _font_files(bold: bool) -> list[str]:
    return [findfont(_properties([family], bold)) for family in font_families()]


@lru_cache(4096)
def shaped_width(text: str, bold: bool) -> float:
    """The width of `text` in a font of size 1."""
    properties = _properties(font_families(), bold)
    width, _, _ = text_to_path.get_text_width_height_descent(text, properties, ismath=False)
    return float(width) / _GLYPH_SIZE


def draw_shaped(canvas: Canvas, text: str, size: float, bold: bool) -> None:
    """Draw the outlines of `text` from the canvas's origin, in its present colour."""
    font = get_font(_font_files(bold))
    font.set_size(_GLYPH_SIZE, 72)
    placed, outlines, _ = text_to_path.get_glyphs_with_font(font, _with_fixed_arrows(text))
    canvas.saveState()
    canvas.scale(size / _GLYPH_SIZE, size / _GLYPH_SIZE)
    for glyph, x, y, _ in placed:
        vertices, codes = outlines[glyph]
        if len(vertices):  # a space has none
            outline = Path(vertices, codes).cleaned(curves=True)
            stamp(canvas, stamp_of(canvas, outline, stroke=False, fill=True), x, y)
    canvas.restoreState()


def in_visual_order(text: str) -> str:
    r"""With each phrase that runs from right to left turned round, as viewers expect to find it.

    >>> in_visual_order("1 \u05d0\u05d1 \u05d2 x") == "1 \u05d2 \u05d1\u05d0 x"
    True
    """
    phrases = []
    for backwards, words in groupby(text.split(" "), lambda word: any(map(is_right_to_left, word))):
        phrase = " ".join(words)
        phrases.append(phrase[::-1] if backwards else phrase)
    return " ".join(phrases)
