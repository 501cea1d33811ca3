"""The records of a log, in whatever format it came, and the account of how it is read."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ontime.errors import InputError
from ontime.logs.problems import Refusal, listing
from ontime.logs.records.column import Column
from ontime.model.aliases import Flags
from ontime.text.formatting import printable

_WIDTH, _CELL_WIDTH, _MOST_SHOWN = 96, 28, 40  # of a preview: characters, and columns


@dataclass(frozen=True)
class Account:
    """What the user is told, which each step adds to. The first note is the format."""

    notes: list[str]
    doubts: list[str] = field(default_factory=list)
    unit: str = "line"  # in which places in the file are counted


@dataclass(frozen=True, eq=False)
class Records:
    """A table of text, whose index says where each row is in the file."""

    table: pd.DataFrame
    account: Account
    ragged: list[int] = field(default_factory=list)  # lines whose cells may have shifted
    empty_lines: int = 0  # in a file of one column, where they may be empty cells
    is_ping: bool = False  # so its counter is unwrapped and checked, and a column numbers its runs
    sheet: str | None = None
    last_resort: str = "--pattern REGEX reads any other text"  # if the columns are wrong

    @cached_property
    def columns(self) -> list[Column]:
        uses = Counter(self.table.columns)
        return [
            Column(str(name), position, values, uses[str(name)] == 1)
            for position, (name, values) in enumerate(self.table.items(), start=1)
        ]

    @cached_property
    def filled(self) -> list[Column]:
        return [column for column in self.columns if column.sample]

    def named(self, *patterns: re.Pattern[str]) -> list[Column]:
        return [column for column in self.filled if column.is_named(*patterns)]

    def keep(self, rows: Flags) -> "Records":
        return self if rows.all() else replace(self, table=self.table[rows])

    def find(self, wanted: str) -> Column:
        """A column by its name, in any case, by the end of its dotted name, or by its number."""
        wanted = wanted.strip()
        for found in (
            [c for c in self.columns if c.name == wanted],
            [c for c in self.columns if c.name.casefold() == wanted.casefold()],
            [c for c in self.columns if str(c.position) == wanted],
            [c for c in self.columns if c.name.casefold().endswith(f".{wanted.casefold()}")],
        ):
            if len(found) > 1:
                keys = " or ".join(column.key for column in found)
                raise InputError(f"several columns are named {wanted!r}; give {keys}")
            if found:
                return found[0]
        known = listing(map(repr, filter(None, self.table.columns)), 100)
        problem = f"the columns are {known}" if known else "there is no header"
        raise self.refusal(f"there is no column {wanted!r}; {problem}", "Give a name or a number")

    def refusal(self, problem: str, advice: str) -> Refusal:
        """For a problem that may come of a wrong idea of the columns."""
        return Refusal(problem, "; ".join(filter(None, [advice, self.last_resort])))

    def stray(self, column: Column, rows: Flags, expected: str, advice: str) -> Refusal:
        row = int(rows.argmax())
        place = f"{self.account.unit} {self.table.index[row]} has {column.values.iloc[row][:40]!r}"
        advice += ", or leave out a title or footer with --lines FIRST:LAST"
        return self.refusal(f"{place} in {column.title}, which is not {expected}", advice)

    def check_cells(self, used: list[Column | None]) -> None:
        """Between spaces, a missing or extra cell shifts all but the first."""
        shifted = np.intersect1d(self.ragged, self.table.index) if self.ragged else []
        if len(shifted) and any(column and column.position > 1 for column in used):
            problem = f"line {shifted[0]} does not have {len(self.columns)} cells like the others"
            raise self.refusal(problem, "Correct it, or name another --delimiter")

    def preview(self) -> list[str]:
        """The format, and the first three rows under their columns' numbers and names."""
        labels = ["column", "name", *(f"{self.account.unit} {at}" for at in self.table.index[:3])]
        bands = [labels]
        for column in self.columns[:_MOST_SHOWN]:
            values = (text[:_CELL_WIDTH] + "…" * (len(text) > _CELL_WIDTH) for text in column.head)
            texts = [printable(text) for text in (str(column.position), column.name[:99], *values)]
            width = max(map(len, bands[-1]))
            if bands[-1] is not labels and width + 2 + max(map(len, texts)) > _WIDTH:
                bands.append(labels)
                width = max(map(len, labels))
            bands[-1] = [f"{a:{width}}  {b}" for a, b in zip(bands[-1], texts, strict=True)]
        lines = [line.rstrip() for band in bands for line in band if line.strip() != "name"]
        hidden = len(self.columns) - _MOST_SHOWN
        return [self.account.notes[0], *lines, *[f"and {hidden:,} more columns"] * (hidden > 0)]
