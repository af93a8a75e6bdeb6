from .files import (
    check_writable as check_writable,
    descriptor_of as descriptor_of,
    format_of as format_of,
    write_stream as write_stream,
    write_text as write_text,
)
from .records import frame_to_csv as frame_to_csv, to_csv as to_csv, to_json as to_json
from .text import printable as printable
