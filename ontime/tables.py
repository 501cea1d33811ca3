"""The tidy table that experiments make and plots read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Row = dict[str, Any]
Settings = dict[str, Any]


@dataclass(frozen=True)
class Table:
    """Named columns of one length, and the settings that they were computed from.

    >>> table = Table.from_rows([{"x": 1, "y": 0.5}, {"x": 2, "y": 0.25}])
    >>> table.where(x=2).only("y")
    0.25
    """

    columns: dict[str, list[Any]]
    settings: Settings = field(default_factory=dict)

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]]) -> Self:
        columns: dict[str, list[Any]] = {}
        for row in rows:
            for name, value in row.items():
                plain = value.item() if isinstance(value, np.generic | np.ndarray) else value
                columns.setdefault(name, []).append(plain)
        return cls(columns)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, name: str) -> NDArray[Any]:
        return np.array(self.columns[name])

    def rows(self) -> Iterator[Row]:
        for values in zip(*self.columns.values(), strict=True):
            yield dict(zip(self.columns, values, strict=True))

    def take(self, rows: Iterable[int]) -> Self:
        rows = list(rows)
        taken = {name: [column[row] for row in rows] for name, column in self.columns.items()}
        return type(self)(taken, self.settings)

    def where(self, **wanted: object) -> Self:
        rows: Iterable[int] = range(len(self))
        for name, value in wanted.items():
            rows = [row for row in rows if self.columns[name][row] == value]
        return self.take(rows)

    def distinct(self, name: str) -> list[Any]:
        """A column's values, in the order of their first rows."""
        return list(dict.fromkeys(self.columns[name]))

    def only(self, name: str) -> Any:
        """The value of a column that has just one."""
        (value,) = self.distinct(name)
        return value
