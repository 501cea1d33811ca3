"""Reads a log as people save it, and says how it did.

There are two steps. `formats` makes records of a file, and `interpretation` makes a trace of them.
"""

import os
import warnings
from collections.abc import Mapping

import pandas as pd
import pyarrow as pa

from ontime.errors import InputError
from ontime.links.trace import Trace
from ontime.logs.formats import opening, tables
from ontime.logs.interpret.interpretation import link_of
from ontime.logs.options import Options, marks
from ontime.logs.problems import LogWarning, Refusal
from ontime.logs.records import Records
from ontime.text.formatting import printable

_MOST_WARNINGS = 10


def read_trace(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    column: str | int | None = None,
    where: Mapping[str, object] | None = None,
    kind: str | None = None,
    lines: tuple[int, int | None] = (1, None),
    wrap: int | None = None,
    max_gap: int | None = None,
    any_order: bool = False,
    delimiter: str | None = None,
    encoding: str | None = None,
    lost: Mapping[str, object] | None = None,
    received: Mapping[str, object] | None = None,
    session: int | str | None = None,
) -> Trace:
    """Read a log of a link: from ping, a network server, a receiver or a sender.

    Where a log is ambiguous this raises `InputError` and names the option that settles it. Where
    something in it speaks against the trace, it gives a `LogWarning`.

    Args:
        path: A file, "-" for standard input, or a DataFrame.
        column: The column's name, or its number from 1.
        where: Keep only the rows that have these values in these columns; "*" merges all.
        kind: "outcomes" (1 is a success), "losses" (1 is a loss) or "sequence".
        lines: The first and last line to read; None for the end.
        wrap: The modulus at which the counter wraps.
        max_gap: The longest run of missing numbers to believe.
        any_order: Don't take a counter that starts again for a wrap or a reset.
        delimiter: "comma", "semicolon", "tab", "pipe", "space" or "none".
        encoding: Any that Python knows.
        lost: The value, or the list of values, that marks a lost packet in a column.
        received: The same for a delivered packet.
        session: Where the counter starts again: a number from 1, "longest", or "all" to join them.
    """
    options = Options(
        column=None if column is None else str(column),
        where={str(name): str(value).strip() for name, value in (where or {}).items()},
        kind=kind,
        lines=lines,
        wrap=wrap,
        max_gap=max_gap,
        any_order=any_order,
        delimiter=delimiter,
        encoding=encoding,
        lost=marks(lost),
        received=marks(received),
        session=session,
    )
    name = "the DataFrame" if isinstance(path, pd.DataFrame) else os.fspath(path)
    name = "standard input" if name == "-" else name
    try:
        link = link_of(_records(path, options), options)
        pa.default_memory_pool().release_unused()  # the records took most of it
        outcomes = link.outcomes(options)
    except Refusal as refusal:
        raise Refusal(f"cannot read {name}: {refusal.problem}", refusal.fix) from None
    except InputError as error:
        raise InputError(printable(f"cannot read {name}: {error}")) from None
    for doubt in link.counter.doubts[:_MOST_WARNINGS]:
        warnings.warn(printable(f"{name}: {doubt}"), LogWarning, stacklevel=2)
    return Trace(outcomes, tuple(map(printable, link.counter.notes)))


def _records(path: str | os.PathLike[str] | pd.DataFrame, options: Options) -> Records:
    if isinstance(path, pd.DataFrame):
        return tables.frame(path, options)
    return opening.read(os.fspath(path), options)
