"""The look of everything that matplotlib draws for us."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager

from .colours import INK, MUTED, RULE

_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans",
    "Arial Unicode MS",
    "Microsoft YaHei",
    "Yu Gothic",
)
"""For the scripts that DejaVu Sans lacks. Those that are installed are tried in this order."""

_SETTINGS: dict[Any, Any] = {
    "text.parse_math": False,  # a $ in a name is no TeX
    "text.color": INK,
    "font.size": 9,
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "tracklog",  # the same figure gives the same bytes
    "pdf.fonttype": 42,
    "ps.fonttype": 42,  # matplotlib 3.11 splits a PDF's fonts by this: else at every 256 signs
}


@cache
def font_families() -> list[str]:
    """The font that comes with matplotlib, and then the installed ones that cover more scripts."""
    installed = set(font_manager.fontManager.get_font_names())
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]


@contextmanager
def figure_style() -> Iterator[None]:
    """Make and save figures within this, so that the user's own settings do not change them."""
    settings: dict[Any, Any] = {
        name: value for name, value in mpl.rcParamsDefault.items() if name != "backend"
    }
    settings.update(_SETTINGS)
    settings["font.family"] = font_families()
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
