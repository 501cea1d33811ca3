"""Joins the chunks of a sweep."""

import logging
from collections.abc import Iterable

import pandas as pd


def merge(chunks: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The points in the order of the grid, however it was split."""
    joined = pd.concat(chunks).sort_values("point", ignore_index=True)
    notes = joined["note"][joined["note"] != ""]
    if len(notes):
        logging.getLogger(__name__).warning(
            "%d points have a note, such as: %s", len(notes), notes.iloc[0]
        )
    return joined
