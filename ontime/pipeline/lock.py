"""Keeps two runs out of one output folder.

Snakemake's own lock outlives a killed run and must then be removed by hand. This one is held by
the operating system, and goes with the process.
"""

import fcntl
import os
from contextlib import suppress
from pathlib import Path

from ontime.errors import InputError


def hold(folder: Path) -> None:
    try:
        (folder / ".work").mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder / ".work" / "lock", os.O_CREAT | os.O_RDWR, 0o666)
    except OSError as error:
        raise InputError(f"cannot write in the output folder {folder}: {error.strerror}") from None
    with suppress(OSError):  # some network file systems have no locks
        try:
            fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"another run is using the output folder {folder}; wait for it, or set 'output'"
            ) from None
