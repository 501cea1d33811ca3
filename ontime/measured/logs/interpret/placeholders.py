"""The values that a sender writes where a lost packet leaves nothing to measure."""

import re

import numpy as np

from ontime.measured.logs.records import cells, names
from ontime.measured.logs.records.column import Column
from ontime.measured.logs.records.numbers import real_number, real_numbers_of


def placeholders(column: Column) -> list[str]:
    """Blanks, words and a lone negative number. Also 0, for a time, a size or an RSSI."""
    is_time, odd = column.is_named(names.ARRIVAL), column.oddities
    if not column.is_numeric:  # of dates, say, or with hardly any reply
        return [text for text in odd if is_surely_no_time(text)] if is_time else []
    values = {text: real_number(text) for text in odd}
    found = [text for text in odd if values[text] is None and not text.startswith(("<", "0"))]
    negatives = {text: value for text, value in values.items() if value and value < 0}
    if column.is_named(names.DIFFERENCE):  # which the first row lacks
        return found if column.rows_among(found)[1:].any() else []
    if "rssi" in column.name.lower() and len(negatives) > 1:  # in dBm
        return [text for text in odd if not -200 < negatives.get(text, 0) < 0]
    # Unlike a round trip, a one-way delay can be below 0 where the clocks differ.
    is_lone = len(set(negatives.values())) == 1 and (is_time or len(set(column.sample)) > 1)
    is_round_trip = re.search("(?i)rtt|round.?trip", column.name)
    if is_round_trip or (is_lone and not column.is_named(names.SIGNAL)):
        found += [text for text in negatives if is_time or negatives[text] % 1 == 0]
    zeros = [text for text in odd if values[text] == 0]
    is_rounded_down = "1" in column.counts or not any(map(real_number, column.sample))
    if column.is_named(names.ARRIVAL, names.SIZE) and not is_rounded_down:
        found += zeros * bool(column.rows_among(zeros)[int(is_time) :].any())
    return found + (_timeout(column) if is_time else [])


def _timeout(column: Column) -> list[str]:
    """The highest time, if it is 9999, or is round, repeats and stands out."""
    times = column.each(lambda text: np.nan_to_num(real_numbers_of(text)).astype(np.float32))
    text, highest = column.values.iloc[int(times.argmax())], times.max()
    usual = np.array([n for n in map(real_number, column.sample) if n and n > 0] or [1])
    is_round = highest % 500 == 0 or (highest % 1 == 0 and np.mean(usual % 1 > 0) > 0.3)
    at_it, near_it = np.count_nonzero(times == highest), np.count_nonzero(times > 0.98 * highest)
    stands_out = at_it > max(1, near_it / 2) and highest > 2 * usual.min()
    return [text] if (is_round and stands_out) or re.fullmatch(r"9{4,}([.,]\d*)?", text) else []


def is_surely_no_time(text: str) -> bool:
    return cells.is_missing(text) or cells.status(text) == "lost" or (real_number(text) or 0) < 0
