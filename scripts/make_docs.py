"""Write the command reference and the tables of methods and formats.

python -m scripts.make_docs
"""

import inspect
import re
import textwrap
from collections.abc import Iterable, Sequence
from enum import EnumType
from pathlib import Path
from typing import Any, get_args

import numpy as np
from typer.main import get_command

from tracklog import destination, distance
from tracklog.cli.app import app
from tracklog.geodesy import METHODS
from tracklog.output.terminal.methods_view import methods_table
from tracklog.reading.formats.csv.dialects import DIALECTS
from tracklog.reading.formats.table import FORMATS
from tracklog.units import get_units

DOCS = Path(__file__).parents[1] / "docs"


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    return "".join(
        "| " + " | ".join(c.replace("|", r"\|") for c in line) + " |\n" for line in lines
    )


def _parameter(command: Any, given: Any) -> tuple[str, str, str]:
    kind = get_args(command.callback.__annotations__[given.name])[0]
    choices = " | ".join(
        c for k in get_args(kind) or [kind] if isinstance(k, EnumType) for c in k.__members__
    )
    if given.param_type_name == "argument":
        return f"`{given.metavar}`", given.help, ""
    value = "" if given.is_flag else given.metavar or choices
    default = getattr(given.default, "value", given.default)
    usage = f"{', '.join(given.opts)} {value}".strip()
    return (
        f"`{usage}`",
        given.help,
        "required" if given.required else f"`{default}`" if default else "",
    )


def cli_reference() -> str:
    group: Any = get_command(app)
    rows = {
        name: [_parameter(command, p) for p in command.params if not getattr(p, "hidden", False)]
        for name, command in group.commands.items()
    }
    readers = [name for name in rows if any(row[0] == "`FILE...`" for row in rows[name])]
    shared = [row for row in rows[readers[0]] if all(row in rows[name] for name in readers)]
    headers = ("argument", "meaning", "default")
    text = (
        "# Command reference\n\n<!-- Written by `python -m scripts.make_docs`. -->\n\n"
        "`tracklog --version` prints the version, and `--help` works after any command.\n\n"
        f"## Shared options\n\nOf {', '.join(f'`{name}`' for name in readers)}. These also accept "
        f"`--units` and `--tz` where they change nothing.\n\n{_table(headers, shared)}"
    )
    for name, command in group.commands.items():
        about, example = inspect.cleandoc(command.help).split("\b\nExample:")
        own = [row for row in rows[name] if name not in readers or row not in shared]
        text += f"\n## {name}\n\n{about}```sh\n{example.strip()}\n```\n\n{_table(headers, own)}"
    return text


def _errors() -> str:
    """The worst relative error over all headings, in ppm."""
    cases = [(lat, metres) for metres in (100, 1e4, 1e6) for lat in (0, 50, 80)]
    rows = {name: [f"`{name}`"] for name in METHODS}
    for lat, metres in cases:
        end = destination(lat, 0, np.arange(0, 181, 5), metres)
        for name, row in rows.items():
            ppm = 1e6 * np.abs(distance(lat, 0, *end, name) / metres - 1).max()
            row.append("0" if ppm < 0.005 else f"{ppm:.2f}" if ppm < 10 else f"{ppm:,.0f}")
    headers = [f"{metres / 1000:,g} km at {lat}°" for lat, metres in cases]
    return _table(["method", *headers], rows.values())


def methods_page() -> str:
    listed = methods_table(get_units("metric"))
    rows = [[f"`{row[0].strip()}`", *row[1:]] for row in listed.rows if len(row) > 1]
    return _filled("methods.md", methods=_table(listed.headers, rows), errors=_errors())


def input_page() -> str:
    formats = [
        (f"`{format.name}`", format.title, "yes" if format.in_folders else "no")
        for format in FORMATS
    ]
    writers = ", ".join(dialect.name for dialect in DIALECTS if not dialect.own)
    return _filled(
        "input.md",
        formats=_table(("`--input-format`", "format", "found in folders"), formats),
        dialects=textwrap.fill(f"Known writers: {writers}, and tracklog's own export.", 100) + "\n",
    )


def _filled(page: str, **parts: str) -> str:
    text = (DOCS / page).read_text(encoding="utf-8")
    for name, table in parts.items():
        start, end = f"<!-- generated: {name} -->\n", "<!-- end -->"
        text = re.sub(f"(?s){start}.*?{end}", f"{start}\n{table}\n{end}", text)
    return text


def files() -> dict[Path, str]:
    pages = {"cli.md": cli_reference, "methods.md": methods_page, "input.md": input_page}
    return {DOCS / name: page() for name, page in pages.items()}


if __name__ == "__main__":
    for path, content in files().items():
        path.write_text(content, encoding="utf-8")
