"""The secret from which the cut around each hidden place is derived. A stored format."""

import os
import re
import secrets
import time
from pathlib import Path

from ..errors import OutputError, notify

_FORMAT = re.compile(rb"[0-9a-f]{64}")

_PATIENCE_S = 1
"""How long another run may take between creating the file and filling it."""


def secret_path() -> Path:
    """The secret's file: in `$TRACKLOG_CONFIG_DIR`, else in the user's configuration folder.

    >>> secret_path().name
    'privacy-secret'
    """
    from platformdirs import user_config_path

    folder = os.environ.get("TRACKLOG_CONFIG_DIR") or user_config_path("tracklog")
    return Path(folder, "privacy-secret")


def _create(path: Path) -> None:
    """Write a new secret that only the user can read."""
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


def _read_once_filled(path: Path) -> bytes:
    """Wait for another run that has created the file and not yet written to it."""
    deadline = time.monotonic() + _PATIENCE_S
    content = path.read_bytes()
    while not content and time.monotonic() < deadline:
        time.sleep(_PATIENCE_S / 50)
        content = path.read_bytes()
    return content


def privacy_secret() -> bytes:
    """The user's secret, as 64 hexadecimal digits. It is made on first use.

    A damaged one raises `OutputError` and is never replaced, since a new one would move each cut.
    """
    path = secret_path()
    try:
        if not os.path.lexists(path):
            _create(path)
        secret = _read_once_filled(path).strip()
    except OSError as error:
        raise OutputError(
            f"{path}: cannot keep the privacy secret: {error.strerror}; "
            "set TRACKLOG_CONFIG_DIR to a folder that can be written"
        ) from None
    if not _FORMAT.fullmatch(secret):
        raise OutputError(f"{path}: the privacy secret is damaged; restore it, or delete it")
    return secret
