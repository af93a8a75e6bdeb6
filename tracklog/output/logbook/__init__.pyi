from .places_file import places_toml as places_toml
from .writing import (
    LOGBOOK_FORMATS as LOGBOOK_FORMATS,
    logbook_text as logbook_text,
    save_logbook as save_logbook,
    write_logbook as write_logbook,
)
