"""Keeps two builds out of one output folder.

Snakemake's own lock outlives a killed run and must then be removed by hand. This one is held by
the operating system, and ends with the process.
"""

import os
from pathlib import Path

from ontime.errors import InputError

_FILE = ".work/lock"


def hold(folder: Path) -> None:
    """Lock the folder until this process ends, or refuse if another build has locked it."""
    try:
        (folder / _FILE).parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder / _FILE, os.O_CREAT | os.O_RDWR, 0o666)
    except OSError as error:
        raise InputError(f"cannot write in the output folder {folder}: {error.strerror}") from None
    try:
        os.lockf(descriptor, os.F_TLOCK, 0)
    except (BlockingIOError, PermissionError):
        raise InputError(
            f"another run is using the output folder {folder}; wait for it, or set 'output'"
        ) from None
    except OSError:  # some network file systems have no locks
        pass
