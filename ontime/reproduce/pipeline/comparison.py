"""Compares rebuilt tables with the committed ones."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ontime.storage.tables import DIFFERENCES, load_table

TOLERANCE = 1e-8  # relative; a number on a rounding boundary may differ in its last stored digit
_OF_A_DIFFERENCE = 1e-9  # absolute


def table_names(results: Path) -> set[Path]:
    """The tables and policies in a results folder, without the sweeps."""
    paths = [*results.glob("*.parquet"), *results.glob("policies/*.parquet")]
    return {path.relative_to(results) for path in paths}


def differences(committed: Path, rebuilt: Path) -> Iterator[str]:
    """One line for each table that differs, about its first difference."""
    old, new = table_names(committed), table_names(rebuilt)
    for name in sorted(old | new):
        if name not in old or name not in new:
            yield f"{name}: {f'missing from {rebuilt}' if name in old else 'not committed'}"
        elif found := _first_difference(load_table(committed / name), load_table(rebuilt / name)):
            yield f"{name}: {found}"


def _first_difference(old: pd.DataFrame, new: pd.DataFrame) -> str | None:
    if old.attrs != new.attrs:
        return "the settings differ"
    if not old.dtypes.equals(new.dtypes) or len(old) != len(new):
        return "the columns or the number of rows differ"
    for name in old.select_dtypes(float):
        floor = _OF_A_DIFFERENCE if name in DIFFERENCES else 0
        new[name] = new[name].mask(np.isclose(new[name], old[name], TOLERANCE, floor), old[name])
    changes = old.compare(new).stack(0).dropna(how="all")
    if changes.empty:
        return None
    (row, name), (was, now) = changes.index[0], changes.iloc[0]
    return f"{name} in row {row} was {was} and is now {now}"
