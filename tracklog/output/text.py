"""Text from a log stays text, wherever it is shown."""

import re

_UNPRINTABLE = re.compile(
    "["
    "\0-\x1f\x7f-\x9f"  # control characters
    "\u2028\u2029"  # line and paragraph separators
    "\u202a-\u202e\u2066-\u2069"  # changes of the direction of writing
    "\ud800-\udfff\ufffe\uffff"  # not characters at all
    "]"
)


def printable(text: str) -> str:
    r"""Control and direction characters spelt out, so that no terminal or viewer obeys them.

    >>> print(printable("a\x1b[31m"))
    a\x1b[31m
    """
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def for_spreadsheet(text: str) -> str:
    """`text` made printable, with an apostrophe first if a spreadsheet would run it as a formula.

    >>> print(for_spreadsheet("=1+1"), for_spreadsheet("A=B"))
    '=1+1 A=B
    """
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def shortened(text: str, most: int) -> str:
    """`text` made printable, and cut to `most` characters.

    >>> shortened("Ostrava", 7), shortened("Ostrava", 5)
    ('Ostrava', 'Ostr…')
    """
    text = printable(text)
    return text if len(text) <= most else text[: most - 1] + "…"
