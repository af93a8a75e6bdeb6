"""The colours that pages, PDFs and figures share. `report/assets/report.css` repeats some."""

INK = "#1c2733"
MUTED = "#5b6875"
RULE = "#dde3e8"

BLUE, VERMILION, GREEN, PINK = "#0072b2", "#d55e00", "#009e73", "#cc79a7"
LINE_COLOURS = (BLUE, VERMILION, GREEN, PINK, "#e69f00", "#56b4e9")
"""Okabe and Ito's palette, which suits every kind of colour vision."""

OCHRE = "#a86f00"
"""Their orange, dark enough for a thin dotted line."""

SPEED_COLOURS = ("#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725")
"""Viridis, from slow to fast. It keeps its order in grey and for every kind of colour vision."""
