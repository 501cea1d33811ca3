"""Finds the column that holds the times of a log's rows, and reads it."""

import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from ontime.measured.logs.records import names
from ontime.measured.logs.records.column import Column
from ontime.measured.logs.records.numbers import floats, real_number, real_numbers_of
from ontime.measured.logs.records.table import Records
from ontime.support.aliases import Floats

Parser = Callable[["pd.Series[str]"], Floats]

_UNITS = {"ns": 1e-9, "nano": 1e-9, "us": 1e-6, "µs": 1e-6, "micro": 1e-6, "ms": 1e-3}
_UNITS |= {"milli": 1e-3, "s": 1, "sec": 1, "relative": 1}
_SPANS = (("days", 86_400), ("h", 3600), ("min", 60), ("s", 1), ("ms", 1e-3), ("µs", 1e-6))


@dataclass(frozen=True)
class Clock:
    title: str
    in_seconds: bool  # or else in a unit that the log doesn't name

    def span(self, length: float) -> str:
        if not self.in_seconds:
            return f"{length:.3g} units"
        unit, size = next((pair for pair in _SPANS if abs(length) >= 0.9995 * pair[1]), _SPANS[3])
        return f"{length / size:.3g} {unit}"


def find_clock(records: Records) -> tuple[Clock, Floats] | None:
    """The first column that is a clock, which "time" for a round trip is not."""
    stamps = [c for c in records.filled if c.holds(partial(re.match, r"\d{4}-\d\d-\d\d.\d\d:"))]
    columns = [c for c in (*records.named(names.TIME), *stamps) if len(set(c.sample)) > 2]
    columns.sort(key=lambda c: (not re.search("sen[dt]|tx", c.name.lower()), c.name.count(".")))
    for column in columns:
        if not (found := _parser(column)):
            continue
        parse, unit = found
        start = parse(column.values.iloc[:1000].astype("str"))
        steps = np.diff(start[~np.isnan(start)])
        is_steady = min(np.sum(steps > 0), np.sum(steps < 0)) <= 0.1 * len(steps)
        is_date = not column.is_numeric or bool(np.all(start * (unit or 0) > 1e9))
        if (is_steady or is_date or records.is_ping) and len(column.sample) > 2:
            times = column.each(parse)
            times *= unit or 1
            title = "its time stamps" if records.is_ping else column.title
            return Clock(title, bool(unit) or records.is_ping), times
    return None


def _parser(column: Column) -> tuple[Parser, float | None] | None:
    """How to read its cells, and their unit in seconds if it is known."""
    first = column.sample[0]
    if column.is_numeric:
        size = abs(real_number(first) or 0)
        since_1970 = [unit for unit in (1, 1e-3, 1e-6, 1e-9) if 1e9 < size * unit < 4e9]
        words = re.findall(r"[a-zµ]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.name).lower())
        named = _UNITS.get(re.sub(r"(?<=..)(seconds|onds|s)$", "", words[-1])) if words else None
        return real_numbers_of, named or next(iter(since_1970), None)
    if re.fullmatch(r"\d+:\d\d(:\d\d)?([.,]\d+)?", first):
        return _clock_times, 1
    with warnings.catch_warnings(action="ignore"):
        forms = {guess_datetime_format(first, dayfirst=day) for day in (False, True)}
    parsers = [partial(_dates, form=form) for form in ["ISO8601", *sorted(filter(None, forms))]]
    read = [(parse(pd.Series(column.sample, dtype="str")), parse) for parse in parsers]
    # The wrong order of day and month fails, or spreads the rows over months.
    spans = [(np.ptp(times), at) for at, (times, _) in enumerate(read) if not np.isnan(times).any()]
    return (parsers[min(spans)[1]], 1) if spans else None


def _clock_times(text: "pd.Series[str]") -> Floats:
    text = text.astype("str").str.replace(",", ".")
    text = text.str.replace(r"^(\d+:\d\d\.\d+)$", r"0:\1", regex=True)
    text = text.str.replace(r"^(\d+:\d\d)$", r"\1:00", regex=True)
    return floats(pd.to_timedelta(text, errors="coerce").dt.total_seconds())


def _dates(text: "pd.Series[str]", form: str) -> Floats:
    dates = pd.to_datetime(text.astype("str"), format=form, errors="coerce", utc=True, cache=False)
    return floats((dates - pd.Timestamp(0, unit="s", tz="UTC")).dt.total_seconds())
