"""Unwraps a counter. The difficulty is that a late row looks like an outage of nearly a wrap."""

import numpy as np

from ontime.errors import InputError
from ontime.logs.numbering.restarts import LOCAL
from ontime.model.aliases import Flags, Ints


def short_steps(numbers: Ints, wrap: int | None) -> Ints:
    """The steps between rows, each taken the short way round."""
    steps = np.diff(numbers)
    return (steps + wrap // 2) % wrap - wrap // 2 if wrap else steps


def unwrapped(numbers: Ints, wrap: int, latest: int = 0) -> Ints:
    """A step back is an outage, unless it is by `latest` at most or the rows show it to be late."""
    if numbers.max(initial=0) >= wrap:
        raise InputError(f"the counter reaches {numbers.max()}, so it cannot wrap at {wrap}")
    steps = short_steps(numbers, wrap)
    falls = np.flatnonzero(steps < -latest)
    if len(falls):
        steps[falls[~_are_late(steps, falls, wrap)]] += wrap
    return np.cumsum(np.concatenate([numbers[:1], steps]))


def _are_late(steps: Ints, falls: Ints, wrap: int) -> Flags:
    """A row that is out of place leaves a fall and a leap, which cancel out.

    Losses can make such a leap too. So it must be a rare one, unless rows are late all the time.
    """
    rises = np.sort(steps[steps > 0])
    if not len(rises):
        return np.zeros(len(falls), np.bool_)
    totals = np.concatenate([[0], np.cumsum(steps)])
    usual = rises[len(rises) // 4]
    is_cancelled, chance = np.zeros(len(falls), np.bool_), np.ones(len(falls))
    for side in (-1, 1):
        leaps = np.zeros(len(falls), np.int64)
        for distance in (1, 2, 3):
            other = np.clip(falls + side * distance, 0, len(steps) - 1)
            net = totals[np.maximum(falls, other) + 1] - totals[np.minimum(falls, other)]
            cancels = (
                (net >= 0) & (net <= 4 * (usual + distance)) & (2 * steps[other] > -steps[falls])
            )
            leaps = np.maximum(leaps, steps[other] * cancels)
        is_cancelled |= leaps > 0
        chance *= 1 - np.searchsorted(rises, leaps) / len(rises)
    is_dense = np.median(np.diff(np.sort(totals))) <= max(1, wrap / 32)
    if is_dense and is_cancelled.sum() >= max(4, 0.8 * len(falls)):
        return is_cancelled | (steps[falls] >= -min(LOCAL, wrap // 8))
    return chance < 0.1


def resets_at_wrap(numbers: Ints, wrap: int) -> list[int]:
    """The rows at which a gap far longer than the others ends just as the counter wraps."""
    steps = np.diff(numbers)
    crosses = np.diff(numbers // wrap) > 0
    usual = int(steps[~crosses & (steps < wrap // 2)].max(initial=1))
    is_long = steps > min(max(min(LOCAL, wrap // 8), 3 * usual), wrap // 2)
    is_at_start = numbers[1:] % wrap <= max(2, min(usual, wrap // 16))
    return (np.flatnonzero(crosses & is_long & is_at_start) + 1).tolist()
