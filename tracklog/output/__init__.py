"""Tables to people and files.

`terminal` lays out text, `report` draws pages and figures, and `export` writes points. Beneath them
lie safe text, safe writing, and records as JSON or CSV.
"""

from typing import TYPE_CHECKING

from ..lazy import export_lazily

if TYPE_CHECKING:
    from .files import (
        check_writable as check_writable,
        descriptor_of as descriptor_of,
        format_of as format_of,
        write_stream as write_stream,
        write_text as write_text,
    )
    from .records import frame_to_csv as frame_to_csv, to_csv as to_csv, to_json as to_json
    from .text import printable as printable

export_lazily(__name__)
