from .exporting import (
    EXPORT_FORMATS as EXPORT_FORMATS,
    TABLE_FORMATS as TABLE_FORMATS,
    export as export,
    export_steps as export_steps,
)
