"""Compares rebuilt tables with the committed ones."""

import math
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from ontime.storage.tables import load_table, records

# Another processor rounds differently, and the solver stops within 1e-10.
RELATIVE_TOLERANCE = 1e-8
ABSOLUTE_TOLERANCE = 1e-9


def table_names(results: Path) -> set[Path]:
    """The tables and policies in a results folder, without the sweeps."""
    paths = [*results.glob("*.parquet"), *results.glob("policies/*.parquet")]
    return {path.relative_to(results) for path in paths}


def differences(committed: Path, rebuilt: Path) -> Iterator[str]:
    """One line for each table that differs, about its first difference."""
    old, new = table_names(committed), table_names(rebuilt)
    for name in sorted(old | new):
        if name not in old or name not in new:
            yield f"{name}: only in {committed if name in old else rebuilt}"
        elif found := _first_difference(load_table(committed / name), load_table(rebuilt / name)):
            yield f"{name}: {found}"


def _first_difference(old: pd.DataFrame, new: pd.DataFrame) -> str | None:
    if old.attrs != new.attrs:
        return "the settings differ"
    if list(old.columns) != list(new.columns) or len(old) != len(new):
        return "the columns or the number of rows differ"
    for row, (before, after) in enumerate(zip(records(old), records(new), strict=True)):
        for name, was in before.items():
            if not _same(was, after[name]):
                return f"{name} in row {row} was {was} and is now {after[name]}"
    return None


def _same(was: object, now: object) -> bool:
    if isinstance(was, float) and isinstance(now, float):
        return math.isclose(was, now, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
    return was == now
