"""Paragraphs, tables and matplotlib figures go in; a PDF of A4 pages comes out.

ReportLab writes the file. `pages` sets one block under the other, and `tables` sizes their columns.
`lettering` measures and writes text, with `shaping` for the scripts that ReportLab cannot set.
`figures` lets matplotlib draw on a page, by way of `paths`, so that figures stay vectors.
"""

from .lettering import BODY, NOTE, TITLE, TextStyle
from .pages import Pages, pdf_pages

__all__ = ["BODY", "NOTE", "TITLE", "Pages", "TextStyle", "pdf_pages"]
