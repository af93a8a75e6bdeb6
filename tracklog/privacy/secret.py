"""The secret from which the cut around each hidden place is derived. A stored format."""

import os
import re
import secrets
import time
from pathlib import Path

from ..errors import OutputError, notify

_AS_WRITTEN = re.compile(rb"[0-9a-f]{64}")
_PATIENCE_S = 1
"""How long another run may take between creating the file and filling it."""


def secret_path() -> Path:
    from platformdirs import user_config_path

    folder = os.environ.get("TRACKLOG_CONFIG_DIR") or user_config_path("tracklog")
    return Path(folder, "privacy-secret")


def _create(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except FileExistsError:
        return  # another run was first: its secret stands
    try:
        with open(descriptor, "w") as file:
            file.write(secrets.token_hex(32) + "\n")
            file.flush()
            os.fsync(descriptor)
    except BaseException:
        path.unlink()
        raise
    notify(
        f"a new privacy secret was made: {path}. Keep it and back it up: another secret cuts "
        "elsewhere, and two cuts narrow a place down"
    )


def privacy_secret() -> bytes:
    path, deadline = secret_path(), time.monotonic() + _PATIENCE_S
    try:
        if not os.path.lexists(path):
            _create(path)
        while not (secret := path.read_bytes()) and time.monotonic() < deadline:
            time.sleep(_PATIENCE_S / 50)
    except OSError as error:
        raise OutputError(
            f"{path}: cannot keep the privacy secret: {error.strerror}; "
            "set TRACKLOG_CONFIG_DIR to a folder that can be written"
        ) from None
    if not _AS_WRITTEN.fullmatch(secret := secret.strip()):
        raise OutputError(f"{path}: the privacy secret is damaged; restore it, or delete it")
    return secret
