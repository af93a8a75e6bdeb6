"""Text on a PDF page: measured, wrapped and written. Sizes and positions are in points."""

import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import matplotlib as mpl
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ..colours import INK, MUTED
from .shaping import draw_shaped, in_visual_order, is_right_to_left, shaped_width

_INVISIBLE = 3
"""PDF's mode for text that can be found and copied, but is not painted."""


class TextStyle(NamedTuple):
    size: float = 8.5
    bold: bool = False
    colour: str = INK


BODY = TextStyle()
TITLE = TextStyle(17, bold=True)
NOTE = TextStyle(7.5, colour=MUTED)


class Line(NamedTuple):
    """Text, and the left end of its baseline from the lower left corner of the page."""

    x: float
    y: float
    text: str


@cache
def font_name(bold: bool) -> str:
    """ReportLab's name for DejaVu Sans, which comes with matplotlib."""
    file = "DejaVuSans-Bold" if bold else "DejaVuSans"
    name = f"tracklog-{file}"
    pdfmetrics.registerFont(TTFont(name, Path(mpl.get_data_path(), "fonts", "ttf", f"{file}.ttf")))
    return name


def _in_font(letter: str, bold: bool) -> bool:
    """ReportLab can draw a letter beyond U+FFFF, but records the wrong one for copying."""
    code = ord(letter)
    return code <= 0xFFFF and code in pdfmetrics.getFont(font_name(bold)).face.charToGlyph


@cache
def _stands_alone(letter: str, bold: bool) -> bool:
    is_mark_or_joiner = unicodedata.category(letter) in ("Mn", "Mc", "Me", "Cf")
    return _in_font(letter, bold) and not is_mark_or_joiner and not is_right_to_left(letter)


def _is_plain(text: str, bold: bool) -> bool:
    """Whether ReportLab can set the text by itself, as it can Latin, Greek and Cyrillic."""
    return text.isascii() or all(_stands_alone(letter, bold) for letter in text)


@lru_cache(4096)
def text_width(text: str, style: TextStyle) -> float:
    if _is_plain(text, style.bold):
        return float(pdfmetrics.stringWidth(text, font_name(style.bold), style.size))
    return style.size * shaped_width(text, style.bold)


def wrapped(text: str, room: float, style: TextStyle) -> list[str]:
    """Break `text` into lines no wider than `room`: at spaces, or within a word that is too long.

    >>> wrapped("to the office and back", 60, BODY)
    ['to the office', 'and back']
    """
    if text_width(text, style) <= room:
        return [text]
    lines = []
    line = ""
    for word in text.split(" "):
        longer = f"{line} {word}" if line else word
        if text_width(longer, style) <= room:
            line = longer
            continue
        if line:
            lines.append(line)
        line = word
        while len(line) > 1 and text_width(line, style) > room:
            count = _letters_that_fit(line, room, style)
            lines.append(line[:count])
            line = line[count:]
    return [*lines, line]


def _letters_that_fit(word: str, room: float, style: TextStyle) -> int:
    """At least one."""
    counts = range(1, len(word))
    return max(bisect_right(counts, room, key=lambda count: text_width(word[:count], style)), 1)


def write_lines(canvas: Canvas, lines: Sequence[Line], style: TextStyle) -> None:
    """Write some `lines` of one style, such as the cells of a row."""
    if all(_is_plain(line.text, style.bold) for line in lines):
        _write_plain(canvas, lines, style)
        return
    for line in lines:
        if _is_plain(line.text, style.bold):
            _write_plain(canvas, [line], style)
        else:
            _write_shaped(canvas, line, style)


def _write_plain(canvas: Canvas, lines: Sequence[Line], style: TextStyle) -> None:
    block = canvas.beginText()
    block.setFont(font_name(style.bold), style.size)
    block.setFillColor(style.colour)
    for line in lines:
        block.setTextOrigin(line.x, line.y)
        block.textLine(line.text)
    canvas.drawText(block)


def _write_shaped(canvas: Canvas, line: Line, style: TextStyle) -> None:
    canvas.saveState()
    canvas.translate(line.x, line.y)
    canvas.setFillColor(style.colour)
    draw_shaped(canvas, line.text, style.size, style.bold)
    _write_for_searching(canvas, line.text, style)
    canvas.restoreState()


def _write_for_searching(canvas: Canvas, text: str, style: TextStyle) -> None:
    """Lay unseen text over outlines, so that they can be found, copied and read aloud."""
    font = font_name(style.bold)
    unshaped_width = pdfmetrics.stringWidth(text, font, style.size)
    block = canvas.beginText()
    block.setFont(font, style.size)
    block.setTextRenderMode(_INVISIBLE)
    if unshaped_width:
        block.setHorizScale(100 * text_width(text, style) / unshaped_width)
    visual = in_visual_order(text)
    block.textLine(visual)
    if all(_in_font(letter, style.bold) for letter in text):
        canvas.drawText(block)
    else:
        # The font cannot name these letters. PDF's ActualText can, but has no call in ReportLab.
        canvas.addLiteral(f"/Span <</ActualText <FEFF{visual.encode('utf-16-be').hex()}>>> BDC")
        canvas.drawText(block)
        canvas.addLiteral("EMC")
