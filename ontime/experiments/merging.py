"""Joins the chunks of a sweep."""

from ontime.tables import Settings, Table


def merge(settings: Settings, **chunks: Table) -> Table:
    """The points in the order of the grid, however it was split."""
    parts = list(chunks.values())
    joined = Table({name: [v for t in parts for v in t.columns[name]] for name in parts[0].columns})
    return joined.take(joined["point"].argsort().tolist())
