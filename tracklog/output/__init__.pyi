from .files import (
    STANDARD_OUTPUT as STANDARD_OUTPUT,
    check_writable as check_writable,
    descriptor_of as descriptor_of,
    format_of as format_of,
    remove_drafts as remove_drafts,
    write_stream as write_stream,
    write_text as write_text,
)
from .records import frame_to_csv as frame_to_csv, to_csv as to_csv, to_json as to_json
from .text import printable as printable
