"""The records of a log, in whatever format it came: what one step of reading hands to the next."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from ontime.errors import InputError
from ontime.logs.column import Column
from ontime.logs.problems import Refusal, listing
from ontime.model.aliases import Flags


@dataclass(frozen=True, eq=False)
class Records:
    """A table of text, whose index says where each row is in the file."""

    table: pd.DataFrame
    notes: list[str]  # the account of the reading, which each step adds to
    doubts: list[str] = field(default_factory=list)  # the same, for warnings
    unit: str = "line"  # of the index
    ragged: list[int] = field(default_factory=list)  # lines whose cells may have shifted
    empty_lines: int = 0  # in a file of one column, where they may be empty cells
    is_ping: bool = False  # so its counter is unwrapped and checked, and a column numbers its runs
    sheet: str | None = None

    @property
    def is_json(self) -> bool:
        return self.unit == "record"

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

    def describe(self, column: Column, row: int, expected: str) -> str:
        return (
            f"{self.unit} {self.table.index[row]} has {column.values.iloc[row][:40]!r} in "
            f"{column.title}, which is not {expected}"
        )

    def stray(self, column: Column, row: int, expected: str) -> InputError:
        """The refusal of one cell. Only rows at the end can be left out without making a loss."""
        problem, index = self.describe(column, row, expected), self.table.index
        if row < max(len(index) - 5, len(index) // 2, 1):
            return InputError(f"{problem}; correct it")
        return Refusal(
            f"{problem}. If the log ends there", {"lines": f"{index[0]}:{index[row] - 1}"}
        )

    def listing(self) -> str:
        if any(self.table.columns):
            return f"the columns are {listing(map(repr, self.table.columns), 30)}"
        return f"there is no header, so give a number from 1 to {len(self.columns)}"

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
        raise InputError(f"there is no column {wanted!r}; {self.listing()}")
