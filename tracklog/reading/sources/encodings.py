"""Text encodings.

Markup and numbers are ASCII in nearly every encoding, so the bytes go to the tokenizer as they
are and only names are decoded, one by one. A bad byte thus costs no more than one letter.
"""

import codecs
import re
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
_UNMARKED = (
    (rb"(?:[\t-~]\0\0\0){2}", "utf-32-le"),
    (rb"(?:\0\0\0[\t-~]){2}", "utf-32-be"),
    (rb"(?:[\t-~]\0){4}", "utf-16-le"),
    (rb"(?:\0[\t-~]){4}", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})""")
_ASCII_SAMPLE = b'<gpx a="+1.5-"/>\\u'
_REFERENCE = re.compile(r"&(?:#0*([0-9]{1,7});|#[xX]0*([0-9a-fA-F]{1,6});|(\w{2,4});)?", re.ASCII)
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
ILLEGAL_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


_RARE = "[\u0180-\u019f\u01b1-\u0217\u021c-\u02af\u0370-\u1dff]"
_MIXED_SCRIPTS = re.compile(f"[A-Za-z]{_RARE}|{_RARE}[A-Za-z]")
"""A letter of another script within a Latin word: bytes of a code page that pass as UTF-8."""


def _code_page(name: str) -> str | None:
    """Python's name for an encoding that leaves ASCII alone, or None."""
    with suppress(LookupError, ValueError):
        name = codecs.lookup(name).name
        if "escape" not in name and name != "idna":
            plain = _ASCII_SAMPLE.decode(name)[:-2] == _ASCII_SAMPLE.decode()[:-2]
            return ("cp1252" if name == "iso8859-1" else name) if plain else None
    return None


def check_encoding(name: str) -> str:
    if page := _code_page(name):
        return page
    raise ArgumentError(
        f"unknown encoding {name!r}: give a code page such as cp1250 (UTF-16 needs no option)"
    )


def unescape(text: str) -> tuple[str, bool]:
    """`text` with XML's own references resolved, and whether it was legal."""
    legal = True

    def resolve(match: re.Match[str]) -> str:
        nonlocal legal
        code = int(match[1]) if match[1] else int(match[2], 16) if match[2] else -1
        if 0 <= code <= 0x10FFFF:
            return chr(code)
        legal &= match[3] in _ENTITIES
        return _ENTITIES.get(match[3], match[0])

    text, illegal = ILLEGAL_IN_XML.subn("\ufffd", _REFERENCE.sub(resolve, text))
    return text, legal and not illegal


@dataclass(frozen=True)
class NameDecoder:
    """Decodes names in `page`; unless that is `forced`, valid UTF-8 is believed before it."""

    page: str
    forced: bool
    warnings: WarningCounter

    def __call__(self, raw: bytes, line: int) -> str:
        text, legal = unescape(self._decode(raw, line).replace("\r\n", "\n"))
        if not legal:
            self.warnings.add("bad-text", line=line)
        return text.strip()

    def _decode(self, raw: bytes, line: int) -> str:
        if self.forced or raw.isascii():
            return raw.decode(self.page, "replace")
        # Text in a single-byte page is hardly ever valid UTF-8; a short Japanese name can be.
        single_byte = len(b"\xb0\xa1\xe0\xe1".decode(self.page, "replace")) == 4
        by_chance = _MIXED_SCRIPTS.search(raw.decode("utf-8", "replace"))
        for page in ("utf-8", self.page) if single_byte and not by_chance else (self.page, "utf-8"):
            with suppress(UnicodeError):
                text = raw.decode(page)
                if page != self.page:
                    self.warnings.add("encoding", line=line, detail=f"read as {page}")
                return text
        mostly_utf8 = not raw.decode("utf-8", "ignore").isascii()
        page = self.page if mostly_utf8 or self.page not in ("utf-8", "ascii") else "cp1252"
        self.warnings.add("encoding", line=line, detail=f"read as {page}; see --encoding")
        return raw.decode(page, "replace")


def _transcode(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for chunk in chunks:
        try:
            yield decoder.decode(chunk).encode("utf-8", "replace")
        except UnicodeError:  # a broken escape sequence can overflow a stateful decoder
            decoder.reset()
            yield chunk


def ascii_compatible(
    head: bytes, rest: Iterator[bytes], encoding: str | None, warnings: WarningCounter
) -> tuple[Iterator[bytes], NameDecoder]:
    """The document without byte-order mark, in an encoding that the tokenizer can read."""
    mark, actual = next((pair for pair in _MARKS if head.startswith(pair[0])), (b"", ""))
    actual = actual or next((name for form, name in _UNMARKED if re.match(form, head)), "")
    head = head[len(mark) :]
    declaration = _DECLARED.match(head.decode(actual, "ignore").encode() if actual else head)
    declared = declaration[1].decode() if declaration else ""
    page = encoding or (None if actual else _code_page(declared)) or "utf-8"
    said = re.sub("[-_]", "", declared).lower().replace("ucs2", "utf16")
    as_declared = (
        said.startswith(actual.replace("-", "")[:5]) if actual else _code_page(declared) is not None
    )
    if declared and not as_declared and not encoding:
        warnings.add("encoding", detail=f"{declared} is declared, read as {actual or page}")
    chunks = chain([head], rest)
    if actual not in ("", "utf-8") or page.startswith(("iso2022", "hz")):
        return _transcode(chunks, actual or page), NameDecoder("utf-8", False, warnings)
    return chunks, NameDecoder(page, encoding is not None, warnings)


def decoded(chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    """Text in any encoding. Without a mark or a declaration: UTF-8, or else Windows-1252."""
    head = read_head(chunks, 1024)
    chunks, names = ascii_compatible(head, chunks, encoding, WarningCounter(""))
    decoder = codecs.getincrementaldecoder(names.page)(
        "cp1252" if names.page == "utf-8" else "replace"
    )
    for chunk in chunks:
        try:
            yield decoder.decode(chunk)
        except UnicodeError:
            decoder.reset()


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("cp1252", _as_cp1252)
