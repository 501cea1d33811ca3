"""Tells rows that are only out of order from a counter that starts again, or from no counter."""

import itertools
import math

import numpy as np

from ontime.measured.logs.interpret.rows import LinkRows
from ontime.measured.logs.numbering import LOCAL, SWAPPED, restarts, short_steps
from ontime.measured.logs.problems import Refusal
from ontime.measured.logs.records import names
from ontime.support.aliases import Ints

ENOUGH = 20  # rows, to judge by
_YEAR_2001 = 1e9  # seconds since 1970


def distinct(numbers: Ints) -> Ints:
    """The numbers, sorted and each once. This is faster than np.unique, and needs less memory."""
    if np.all(numbers[1:] > numbers[:-1]):
        return numbers
    ordered = np.sort(numbers)
    return ordered[np.concatenate([[True], ordered[1:] != ordered[:-1]])]


def oldest_first(rows: LinkRows, wrap: int | None) -> LinkRows:
    """The rows, reversed or sorted by time if that puts the counter in order."""
    steps = short_steps(rows.numbers, wrap)
    rises = np.count_nonzero(steps > 0)
    if np.count_nonzero(steps < 0) > rises * (3 if wrap else 1):  # an outage may look like a fall
        rows = rows[::-1]
    times = rows.times
    if times is None or np.isnan(times).any() or rows.is_chronological:
        return rows
    # A clock that counts from the start-up goes back along with the counter.
    is_jumbled = np.mean(np.diff(times) < 0) > 0.25
    if is_jumbled or times.min() > _YEAR_2001:
        by_time = rows[np.argsort(times, kind="stable")]
        falls, before = (np.mean(short_steps(r.numbers, wrap) < 0) for r in (by_time, rows))
        if falls < 0.1 and (is_jumbled or falls < before):
            return by_time
    return rows


def is_shuffled(numbers: Ints) -> bool:
    steps = np.diff(numbers)
    back = np.count_nonzero(steps < 0)
    if back > 2 and np.count_nonzero(steps < -LOCAL) > len(steps) / 10:
        return True
    is_wild = back > 2 and 4 * back > np.count_nonzero(steps)
    return bool(is_wild and np.median(np.abs(steps[steps != 0])) > np.ptp(numbers) / 10)


def check_shuffled(rows: LinkRows) -> None:
    """Refuse numbers in no order, unless they are closer or repeat less than random ones."""
    assert rows.counter
    ids = rows.source_ids
    numbers = rows.numbers if ids is None else rows.numbers[ids == np.bincount(ids).argmax()]
    values, repeats = np.unique(numbers, return_counts=True)
    span, most = int(np.ptp(numbers)) + 1, int(repeats.max())
    density, neighbours = len(values) / span, np.diff(values) == 1
    lags = range(1, min(32, len(numbers) // 5) + 1)
    follows = sum(np.count_nonzero(numbers[lag:] == numbers[:-lag] + 1) for lag in lags)
    is_nearly_sorted = most == 1 and neighbours.mean() > 0.5 and np.diff(values).max() <= LOCAL
    mean = len(numbers) / span  # of the Poisson law by which random numbers would repeat
    beyond = 1 - sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(min(most, 9) + 1))
    is_short = len(numbers) <= ENOUGH and rows.counter.is_named(names.COUNTER)
    is_dense = repeats.min() == most and density > (0.1 if is_short else 1 / 3 if most == 1 else 1)
    is_clustered = most <= 3 and neighbours.mean() > 2 * density + 0.1
    repeat_evenly = repeats.mean() <= 2 or (repeats.min() == most and span >= ENOUGH)
    why = "its values come in no order"
    if follows > 0.8 * np.sum(repeats[1:][neighbours]) > 8 and not is_nearly_sorted:
        why = "it leaps between runs of numbers, as if the file mixes links"
    elif repeat_evenly and (is_dense or is_clustered or span * beyond >= 5):
        return
    raise Refusal(
        f"{rows.counter.title} doesn't look like a counter: {why}",
        "Name another with --column, or if its rows are only out of order, give --any-order",
    )


def has_a_lagging_copy(numbers: Ints) -> bool:
    """Whether a second receiver, always a little behind, repeats numbers from first to last."""
    falls = np.flatnonzero(numbers[1:] < numbers[:-1])
    if len(falls) < 4:
        return False
    depths, landings = numbers[falls] - numbers[falls + 1], numbers[falls + 1]
    if np.any(np.diff(landings) <= 0) or depths.max() > 2 * np.median(depths) + SWAPPED:
        return False
    repeats = np.unique(numbers, return_counts=True)[1]
    return bool(repeats.max() == repeats[:SWAPPED].max() == repeats[-SWAPPED:].max() == 2)


def is_in_order_by_source(rows: LinkRows) -> bool:
    """Whether each gateway on its own hears one session."""
    if rows.source_ids is None:
        return False
    each = (rows.numbers[rows.source_ids == source] for source in np.unique(rows.source_ids))
    return not any(is_shuffled(numbers) or restarts(numbers) for numbers in each)


def is_only_out_of_order(rows: LinkRows, breaks: list[int]) -> bool:
    """Whether the stretches between the breaks fit together, or are copies of one another."""
    numbers, at = rows.numbers, np.array(breaks)
    if rows.is_chronological and np.any(numbers[at] < numbers[at - 1] - LOCAL):
        return False  # the clock goes on while the counter goes far back
    edges = [0, *breaks, len(numbers)]
    pieces = [distinct(numbers[start:end]) for start, end in itertools.pairwise(edges)]
    merged = distinct(numbers)
    if len(merged) == sum(map(len, pieces)):
        fits = np.diff(merged).max() <= max(np.diff(piece).max(initial=1) for piece in pieces)
    else:  # a counter that started again would not lose the very same numbers twice
        chance = (len(merged) / rows.slots) ** len(merged)
        fits = all(len(piece) == len(merged) for piece in pieces) and chance < 1e-3
    return bool(fits) or is_in_order_by_source(rows)
