"""The two cases in which a file's date matters to a build.

Snakemake has no record of an output that came with a clone or was copied in, and then judges it by
its date alone. Every rule therefore has the empty file `MARKER` among its inputs, which is dated
just after such outputs. Its content never changes, so it reruns no job that has a record.

Snakemake also refuses to build from a file that is dated in the future, as from an archive.
"""

import logging
import os
import time
from contextlib import suppress
from pathlib import Path

from ontime.errors import InputError
from ontime.reproduce.pipeline import provenance, seals

MARKER = Path(".snakemake/rebuild_unsealed")
OUTPUT_FOLDERS = ("results", "figures", ".work/chunks", ".work/pages")
_CLOCK_SKEW = 2  # seconds


def date_marker(folder: Path) -> None:
    """Make sure that the marker is newer than every output in `folder` that has no seal."""
    sealed = {Path(name) for seal in seals.stored() for name in seal.outputs}
    dates = [date for path, date in _output_dates(folder).items() if path not in sealed]
    newest, now = max(dates, default=0), time.time()
    try:
        if not MARKER.exists():
            MARKER.parent.mkdir(exist_ok=True)
            MARKER.touch()
        if MARKER.stat().st_mtime <= newest:
            date = now if newest < now else newest + 1
            os.utime(MARKER, (date, date))
    except OSError as error:
        # Not a refusal, since a read-only folder can still be inspected.
        logging.getLogger(__name__).warning(
            "Outputs that were not made here may pass as current: cannot write %s: %s",
            MARKER,
            error.strerror,
        )


def move_from_future(folder: Path) -> None:
    """Move dates in the future to the past, keeping the marker newer than those outputs."""
    now = time.time()
    late = [path for path, date in _output_dates(folder).items() if date > now + _CLOCK_SKEW]
    dates = dict.fromkeys(late, now - 2 * _CLOCK_SKEW)
    if MARKER.stat().st_mtime > now:
        dates[MARKER] = now - _CLOCK_SKEW
    for path, date in dates.items():
        try:
            os.utime(path, (date, date))
        except OSError as error:
            raise InputError(
                f"{path} is dated in the future, and its date cannot be changed: {error.strerror}"
            ) from None


def _output_dates(folder: Path) -> dict[Path, float]:
    dates = {}
    for path in (path for name in OUTPUT_FOLDERS for path in (folder / name).rglob("[!.]*.*")):
        with suppress(FileNotFoundError):  # a running build replaces its outputs
            dates[path] = path.stat().st_mtime
    dates.pop(folder / provenance.FILE, None)
    return dates
