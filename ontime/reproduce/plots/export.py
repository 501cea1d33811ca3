"""Saves a figure as PDF and PNG, with the same bytes every time."""

import io
from pathlib import Path

from matplotlib.figure import Figure

from ontime.storage.files import write_whole

_UNVARYING = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}


def write_figure(figure: Figure, *paths: Path) -> None:
    if engine := figure.get_layout_engine():  # lay it out once, not twice for each format
        engine.execute(figure)
        figure.set_layout_engine(None)
    for path in paths:
        buffer, kind = io.BytesIO(), path.suffix[1:]
        figure.savefig(buffer, format=kind, metadata=_UNVARYING[kind])
        write_whole(path, buffer.getvalue())
