"""The analysed points as CSV, Parquet, GPX or GeoJSON."""

from typing import TYPE_CHECKING

from ...lazy import export_lazily

if TYPE_CHECKING:
    from .exporting import (
        EXPORT_FORMATS as EXPORT_FORMATS,
        TABLE_FORMATS as TABLE_FORMATS,
        export as export,
        export_steps as export_steps,
    )

export_lazily(__name__)
