"""Joins the chunks of a sweep."""

import logging

from ontime.tables import Settings, Table


def merge(settings: Settings, **chunks: Table) -> Table:
    """The points in the order of the grid, however it was split."""
    parts = list(chunks.values())
    joined = Table({name: [v for t in parts for v in t.columns[name]] for name in parts[0].columns})
    if notes := [note for note in joined.columns["note"] if note]:
        logging.getLogger(__name__).warning(
            "%d points have a note, such as: %s", len(notes), notes[0]
        )
    return joined.take(joined["point"].argsort().tolist())
