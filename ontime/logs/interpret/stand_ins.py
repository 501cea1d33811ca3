"""The values that a sender writes where a lost packet leaves nothing to measure."""

import re

import numpy as np

from ontime.logs.records import cells, names
from ontime.logs.records.column import Column
from ontime.logs.records.numbers import real_number, real_numbers_of


def _blanks(column: Column) -> list[str]:
    """What stands in a column of numbers and is none."""
    if not column.is_numeric:  # of dates, say, or with hardly any reply
        return [t for t in column.oddities if cells.is_missing(t) or cells.status(t) == "lost"]
    return [t for t in column.oddities if real_number(t) is None and not t.startswith(("<", "0"))]


def _negatives(column: Column) -> list[str]:
    return [text for text in column.oddities if (real_number(text) or 0) < 0]


def no_time(column: Column) -> list[str]:
    """The values that stand in for a time: blanks, words, negative numbers, 0 and a timeout."""
    marks, negatives = _blanks(column), _negatives(column)
    # Unlike a round trip, a one-way delay can be below 0 where the clocks differ.
    if len(set(map(real_number, negatives))) == 1 or re.search("rtt|round", column.name.lower()):
        marks += negatives
    zeros = [text for text in column.oddities if real_number(text) == 0]
    if "1" not in column.counts and column.rows_among(zeros)[1:].any():  # not rounded down to 0
        marks += zeros * any(map(real_number, column.sample))
    return marks + (_ceiling(column) if column.is_numeric else [])


def _ceiling(column: Column) -> list[str]:
    """The highest time, if it is 9999, or is round, repeats and stands out, as a timeout does."""
    times = column.each(lambda text: np.nan_to_num(real_numbers_of(text)).astype(np.float32))
    text, highest = column.values.iloc[int(times.argmax())], times.max()
    if highest <= 0:
        return []
    usual = np.array([n for n in map(real_number, column.sample) if n and n > 0] or [highest])
    is_round = highest % 500 == 0 or (highest % 1 == 0 and np.mean(usual % 1 > 0) > 0.3)
    at_it, near_it = np.count_nonzero(times == highest), np.count_nonzero(times > 0.98 * highest)
    stands_out = at_it > max(1, near_it / 2) and highest > 2 * usual.min()
    return [text] if (is_round and stands_out) or re.fullmatch(r"9{4,}([.,]\d*)?", text) else []


def is_surely_no_time(text: str) -> bool:
    return cells.is_missing(text) or cells.status(text) == "lost" or (real_number(text) or 0) < 0


def no_measurement(column: Column) -> list[str]:
    """The same for any column of numbers: blanks, one negative number, no bytes or no RSSI."""
    marks, negatives = _blanks(column), _negatives(column)
    if column.is_named(names.DIFFERENCE) and not column.rows_among(marks)[1:].any():
        return []
    if "rssi" in column.name.lower() and len(negatives) > 1:  # in dBm
        marks += [t for t in column.counts if not -200 < (real_number(t) or 0) < 0]
    elif len(negatives) == 1 < len(set(column.sample)) and not column.is_named(names.SIGNAL):
        marks += [text for text in negatives if (real_number(text) or 0) % 1 == 0]
    elif column.is_named(names.SIZE) and len(column.counts) > 1 and "0" in column.counts:
        marks += ["0"]
    return list(dict.fromkeys(marks))
