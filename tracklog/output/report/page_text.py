"""Text on a PDF page: measured, wrapped and written.

matplotlib takes half a millisecond to set a string, and the tables of a year have ten thousand.
So each different text is set once, and the figures of long tables need no setting at all.
"""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from .figures import INK

SIZE = 8.5
"""Of ordinary text, in points."""

_FIGURE = re.compile(r"(?:[\d :.,+–-]|min|[shd]\b)+", re.ASCII)


class Lettering(NamedTuple):
    text: str
    size: float
    weight: str
    colour: str


@cache
def _letter_width(letter: str, weight: str) -> float:
    """In a font of size 1."""
    font = FontProperties(size=100, weight=weight)
    with_it, without = (
        text_to_path.get_text_width_height_descent(t, font, False)[0] for t in (f"|{letter}|", "||")
    )
    return float(with_it - without) / 100


@lru_cache(4096)
def text_width(text: str, size: float = SIZE, weight: str = "normal") -> float:
    return size * sum(_letter_width(letter, weight) for letter in text)


def wrapped(text: str, room: float, size: float = SIZE, weight: str = "normal") -> list[str]:
    if text_width(text, size, weight) <= room:
        return [text]
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and text_width(f"{lines[-1]} {word}", size, weight) > room:
            lines.append("")
        for letter in " " * bool(lines[-1]) + word:
            if text_width(lines[-1] + letter, size, weight) > room:
                lines.append("")
            lines[-1] += letter
    return lines


def is_figure(text: str) -> bool:
    """A number, date or duration. Every viewer's Helvetica has its signs, and none needs escaping.

    >>> is_figure("1 h 05 min"), is_figure("(1)")
    (True, False)
    """
    return bool(_FIGURE.fullmatch(text))


def without_ligatures(text: Text) -> Text:
    """From matplotlib 3.11 on, one "fi" would have its font embedded a second time."""
    if hasattr(text, "set_fontfeatures"):
        text.set_fontfeatures(["-liga"])
    return text


_FEATURES = without_ligatures(Text())


def _operators(renderer: Any, context: Any, lettering: Lettering) -> bytes:
    """What matplotlib writes for this text at the origin."""
    font, written = FontProperties(size=lettering.size, weight=lettering.weight), list[bytes]()
    renderer.file.write = written.append
    try:
        renderer.draw_text(context, 0, 0, lettering.text, font, 0, mtext=_FEATURES)
    finally:
        del renderer.file.write
    return b"".join(written)


class PageText(Artist):
    """All the text of a page, for the PDF renderer alone.

    `known` is shared by the pages of one file, as its fonts are.
    """

    def __init__(self, known: dict[Lettering, bytes]) -> None:
        super().__init__()
        self._known = known
        self.lines: list[tuple[float, float, Lettering]] = []
        self.figures: list[tuple[float, float, str, bool]] = []  # the last: aligned to the right

    def draw(self, renderer: Any) -> None:
        context, colour = renderer.new_gc(), None

        def use(wanted: str) -> None:
            context.set_foreground(wanted)
            renderer.check_gc(context, context.get_rgb())

        for x, y, lettering in self.lines:
            if lettering.colour != colour:
                use(colour := lettering.colour)
            if lettering not in self._known:
                self._known[lettering] = _operators(renderer, context, lettering)
            renderer.file.write(b"q 1 0 0 1 %.3f %.3f cm\n%bQ\n" % (x, y, self._known[lettering]))
        if self.figures:
            use(INK)
            self._draw_figures(renderer)

    def _draw_figures(self, renderer: Any) -> None:
        with rc_context({"pdf.use14corefonts": True}):
            font = FontProperties(family="Helvetica", size=SIZE, weight="medium")
            width = cache(lambda sign: renderer.get_text_width_height_descent(sign, font, False)[0])
            operators = [b"BT %b %g Tf" % (renderer.file.fontName(font).pdfRepr(), SIZE)]
            for x, y, text, right in self.figures:
                left = x - sum(map(width, text)) if right else x
                operators.append(b"1 0 0 1 %.3f %.3f Tm (%b) Tj" % (left, y, text.encode("cp1252")))
        renderer.file.write(b"\n".join([*operators, b"ET\n"]))
