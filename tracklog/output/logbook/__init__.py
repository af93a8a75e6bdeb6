"""The logbook as text, JSON, CSV, a workbook or a PDF to sign."""

from typing import TYPE_CHECKING

from ...lazy import export_lazily

if TYPE_CHECKING:
    from .guard import lost_entries as lost_entries
    from .places_file import places_toml as places_toml
    from .writing import (
        LOGBOOK_FORMATS as LOGBOOK_FORMATS,
        logbook_text as logbook_text,
        save_logbook as save_logbook,
        write_logbook as write_logbook,
    )

export_lazily(__name__)
