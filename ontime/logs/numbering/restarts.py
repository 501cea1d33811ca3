"""Finds stray numbers, and the rows at which a counter starts again."""

import numpy as np

from ontime.model.aliases import Flags, Ints

LOCAL = 16  # rows may overtake each other by this many numbers
SWAPPED = 4  # and by this many without a second look
_LOOK_AROUND = 1000  # rows


def strays(numbers: Ints) -> Flags:
    """Marks one or two numbers that are far from their neighbours, which go on as before."""
    is_new = np.ones(len(numbers), np.bool_)
    is_new[1:] = numbers[1:] != numbers[:-1]
    values = numbers if is_new.all() else numbers[is_new]
    falls = np.flatnonzero(values[1:] < values[:-1] - SWAPPED)
    found = np.zeros(len(values), np.bool_)
    for size in (1, 2):
        for start in (falls + 1 - size, falls + 1):  # too high, and too low
            start = start[(start > 0) & (start + size < len(values))]
            before, after = values[start - 1], values[start + size]
            inside = np.stack([values[start], values[start + size - 1]])
            above, below = inside - np.maximum(before, after), np.minimum(before, after) - inside
            away = np.maximum(above, below).min(axis=0)
            goes_on = (after > before - LOCAL) & (away > np.abs(after - before))
            start = start[goes_on & ~found[start - 1] & ~found[start + size]]
            found[start] = found[start + size - 1] = True
    return found if is_new.all() else found[np.cumsum(is_new) - 1]


def restarts(numbers: Ints, may_repeat: bool = True) -> list[int]:
    """The rows at which the counter starts again, rather than a few rows being late.

    In a log that has no duplicates, any number that comes again is such a row.
    """
    falls = np.flatnonzero(numbers[1:-1] < numbers[:-2] - 1) + 1
    lowest = max(int(numbers.min()), 0) if len(falls) else 0
    lasting = falls[numbers[falls + 1] < numbers[falls - 1]].tolist()
    found = {at for at in lasting if _restarts_at(numbers, at, lowest)}
    start = 0
    for at in [] if may_repeat else (np.flatnonzero(numbers[1:] <= numbers[:-1]) + 1).tolist():
        if at in found or numbers[at] in numbers[max(start, at - _LOOK_AROUND) : at]:
            found.add(start := at)
    return sorted(found)


def _restarts_at(numbers: Ints, at: int, lowest: int) -> bool:
    top, ahead = numbers[at - 1], numbers[at : at + _LOOK_AROUND]
    depth, is_at_start = top - ahead[0], ahead[0] <= lowest + 2
    is_past = ahead > top
    size = int(is_past.argmax()) if is_past.any() else len(ahead)  # of the stretch that lags
    leap = ahead[size] - ahead[size - 1] if size < len(ahead) else 0
    resumes = 2 * leap > depth and ahead[size] <= top + LOCAL
    if resumes and (size <= 2 or not is_at_start):
        return False
    if depth > LOCAL:
        return True
    stretch = np.split(ahead[:size], np.flatnonzero(np.diff(ahead[:size]) < 0)[:1] + 1)[0]
    if len(stretch) < min(len(ahead), 3) or (len(stretch) < 6 and not is_at_start):
        return False
    return bool(np.isin(stretch[:LOCAL], numbers[max(at - 4 * LOCAL, 0) : at]).mean() >= 0.25)
