"""Text encodings.

Markup and numbers are ASCII in nearly every encoding, so the bytes go to the tokenizer as they
are and only names are decoded, one by one. A bad byte thus costs no more than one letter.
"""

import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

from ...errors import ArgumentError
from .archives import read_head
from .warning_codes import WarningCounter

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_UNMARKED = (  # without a mark, a wide encoding shows by the NUL bytes between ASCII letters
    (rb"(?:[\t-~]\0\0\0){2}", "utf-32-le"),
    (rb"(?:\0\0\0[\t-~]){2}", "utf-32-be"),
    (rb"(?:[\t-~]\0){4}", "utf-16-le"),
    (rb"(?:\0[\t-~]){4}", "utf-16-be"),
)

_HEAD_BYTES = 1024
"""Enough for a byte-order mark and XML's declaration."""

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})""")
_REFERENCE = re.compile(
    r"&(?:#0*(?P<decimal>[0-9]{1,7});|#[xX]0*(?P<hex>[0-9a-fA-F]{1,6});|(?P<name>\w{2,4});)?",
    re.ASCII,
)
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
ILLEGAL_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_RARE = "[\u0180-\u019f\u01b1-\u0217\u021c-\u02af\u0370-\u1dff]"
_MIXED_SCRIPTS = re.compile(f"[A-Za-z]{_RARE}|{_RARE}[A-Za-z]")
"""A letter of another script within a Latin word: bytes of a code page that pass as UTF-8."""


def _code_page(name: str) -> str | None:
    """Python's name for an encoding that leaves ASCII alone, or None."""
    markup = '<gpx a="+1.5-"/>'
    try:
        page = codecs.lookup(name).name
        if "escape" in page or page == "idna":  # codecs of Python that are no encodings of files
            return None
        if markup.encode().decode(page) != markup:
            return None
    except (LookupError, ValueError):
        return None
    return "cp1252" if page == "iso8859-1" else page  # as browsers do, since writers mix them up


def check_encoding(name: str) -> str:
    """Python's name for the code page that the user gave. Raises `ArgumentError` if it is none."""
    if page := _code_page(name):
        return page
    raise ArgumentError(
        f"unknown encoding {name!r}: give a code page such as cp1250 (UTF-16 needs no option)"
    )


def _referred_to(reference: re.Match[str]) -> str | None:
    """The character that a reference stands for, or None if XML knows no such reference."""
    if reference["decimal"]:
        code = int(reference["decimal"])
    elif reference["hex"]:
        code = int(reference["hex"], 16)
    else:
        return _ENTITIES.get(reference["name"])
    return chr(code) if code <= sys.maxunicode else None


def unescape(text: str) -> tuple[str, bool]:
    """`text` with XML's own references resolved, and whether it was legal.

    >>> unescape("B&amp;B &#x17D;"), unescape("B&B")
    (('B&B Ž', True), ('B&B', False))
    """
    legal = True

    def resolve(reference: re.Match[str]) -> str:
        nonlocal legal
        character = _referred_to(reference)
        if character is None:
            legal = False
            return reference[0]
        return character

    text, replaced = ILLEGAL_IN_XML.subn("\ufffd", _REFERENCE.sub(resolve, text))
    return text, legal and not replaced


def _is_single_byte(page: str) -> bool:
    sample = b"\xb0\xa1\xe0\xe1"  # two characters in the code pages of East Asia
    return len(sample.decode(page, "replace")) == len(sample)


@dataclass(frozen=True)
class NameDecoder:
    """Decodes names in `page`; unless that is `forced`, valid UTF-8 is believed before it."""

    page: str
    forced: bool
    warnings: WarningCounter

    def __call__(self, raw: bytes, line: int) -> str:
        """The text of the name `raw`. `line` is where it stands, for a warning."""
        text, legal = unescape(self._decode(raw, line).replace("\r\n", "\n"))
        if not legal:
            self.warnings.add("bad-text", line=line)
        return text.strip()

    def _likely_pages(self, raw: bytes) -> tuple[str, str]:
        """Text in a single-byte page is hardly ever valid UTF-8; a short Japanese name can be."""
        utf8_by_chance = _MIXED_SCRIPTS.search(raw.decode("utf-8", "replace"))
        if _is_single_byte(self.page) and not utf8_by_chance:
            return "utf-8", self.page
        return self.page, "utf-8"

    def _decode(self, raw: bytes, line: int) -> str:
        if self.forced or raw.isascii():
            return raw.decode(self.page, "replace")
        for page in self._likely_pages(raw):
            with suppress(UnicodeError):
                text = raw.decode(page)
                if page != self.page:
                    self.warnings.add("encoding", line=line, detail=f"read as {page}")
                return text
        # Neither fits. If a part is valid UTF-8, the name is damaged and not in another page.
        partly_utf8 = not raw.decode("utf-8", "ignore").isascii()
        page = "cp1252" if self.page in ("utf-8", "ascii") and not partly_utf8 else self.page
        self.warnings.add("encoding", line=line, detail=f"read as {page}; see --encoding")
        return raw.decode(page, "replace")


def _transcode(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """From `encoding` to UTF-8."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for chunk in chunks:
        try:
            yield decoder.decode(chunk).encode("utf-8", "replace")
        except UnicodeError:  # a broken escape sequence can overflow a stateful decoder
            decoder.reset()
            yield chunk


def _evident_encoding(head: bytes) -> tuple[str | None, bytes]:
    """The form of Unicode that the first bytes prove, if any, and `head` without its mark."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, head[len(mark) :]
    for pattern, encoding in _UNMARKED:
        if re.match(pattern, head):
            return encoding, head
    return None, head


def _declared_encoding(head: bytes, evident: str | None) -> str:
    """As XML's declaration spells it. Empty if there is none."""
    if evident:
        head = head.decode(evident, "ignore").encode()
    declaration = _DECLARED.match(head)
    return declaration[1].decode() if declaration else ""


def _can_be_true(declared: str, evident: str | None) -> bool:
    if evident is None:
        return _code_page(declared) is not None
    family = evident.removesuffix("-le").removesuffix("-be").replace("-", "")
    return re.sub("[-_]", "", declared).lower().replace("ucs2", "utf16").startswith(family)


def ascii_compatible(
    head: bytes, rest: Iterator[bytes], encoding: str | None, warnings: WarningCounter
) -> tuple[Iterator[bytes], NameDecoder]:
    """The document without byte-order mark, in an encoding that the tokenizer can read.

    `head` is its start and `rest` the chunks after that. `encoding` is the user's word, which
    overrides the declaration. With the chunks comes the decoder for the names in them.
    """
    evident, head = _evident_encoding(head)
    declared = _declared_encoding(head, evident)
    if encoding:
        page = encoding
    elif evident:
        page = "utf-8"
    else:
        page = _code_page(declared) or "utf-8"
    if declared and not encoding and not _can_be_true(declared, evident):
        warnings.add("encoding", detail=f"{declared} is declared, read as {evident or page}")
    chunks = chain([head], rest)
    is_wide = evident not in (None, "utf-8")
    shifts_ascii = page.startswith(("iso2022", "hz"))  # there, `<` may be half of a character
    if is_wide or shifts_ascii:
        return _transcode(chunks, evident or page), NameDecoder("utf-8", False, warnings)
    return chunks, NameDecoder(page, encoding is not None, warnings)


def decoded(chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    """Text in any encoding. Without a mark or a declaration: UTF-8, or else Windows-1252."""
    head = read_head(chunks, _HEAD_BYTES)
    chunks, names = ascii_compatible(head, chunks, encoding, WarningCounter(""))
    on_error = _AS_CP1252 if names.page == "utf-8" else "replace"
    decoder = codecs.getincrementaldecoder(names.page)(on_error)
    for chunk in chunks:
        try:
            yield decoder.decode(chunk)
        except UnicodeError:
            decoder.reset()


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """An error handler for decoders, which reads the offending bytes as Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


_AS_CP1252 = "tracklog.cp1252"
codecs.register_error(_AS_CP1252, _as_cp1252)
