"""Follows a counter through a log: its wraps, its stray numbers, and where it starts again."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ontime.errors import InputError
from ontime.model.aliases import Flags, Ints

LOCAL = 16  # rows may overtake each other by this many numbers
_SWAPPED = 4  # and by this many without a second look
_LOOK_AHEAD = 1000  # rows
_YEAR_2001 = 1e9  # seconds since 1970


@dataclass(frozen=True)
class Packets:
    """The rows of one link. A field that a log doesn't have is None."""

    numbers: Ints
    places: NDArray[Any]  # in the file
    received: Flags | None = None
    times: NDArray[np.float64] | None = None
    lanes: NDArray[Any] | None = None  # which gateway, or which kind of event
    runs: NDArray[Any] | None = None  # which run of ping

    @property
    def is_chronological(self) -> bool:
        return self.times is not None and bool(np.all(self.times[1:] >= self.times[:-1]))

    def __getitem__(self, rows: Any) -> "Packets":
        return Packets(*(None if a is None else a[rows] for a in vars(self).values()))  # type: ignore[arg-type]


@dataclass(frozen=True)
class Counter:
    """What is known of the counter, and where to write the account."""

    title: str
    by_guess: bool
    unit: str
    notes: list[str]
    doubts: list[str]


def short_steps(numbers: Ints, wrap: int | None) -> Ints:
    """The steps between rows, each taken the short way round."""
    steps = np.diff(numbers)
    return (steps + wrap // 2) % wrap - wrap // 2 if wrap else steps


def in_order(packets: Packets, wrap: int | None) -> Packets:
    """Oldest first, as far as the file or its times say."""
    steps = short_steps(packets.numbers, wrap)
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0):
        packets = packets[::-1]
    times = packets.times
    if times is None or np.isnan(times).any() or packets.is_chronological:
        return packets
    # A clock that counts from the start-up goes back along with the counter.
    is_jumbled = _share_falling(np.diff(times)) > 0.25
    if is_jumbled or times.min() > _YEAR_2001:
        by_time = packets[np.argsort(times, kind="stable")]
        falls, before = (_share_falling(short_steps(p.numbers, wrap)) for p in (by_time, packets))
        if falls < 0.1 and (is_jumbled or falls < before):
            return by_time
    return packets


def _share_falling(steps: NDArray[Any]) -> float:
    return float(np.mean(steps < 0))


def unwrapped(numbers: Ints, wrap: int) -> Ints:
    if numbers.max() >= wrap:
        raise InputError(f"the counter reaches {numbers.max()}, so it cannot wrap at {wrap}")
    steps = short_steps(numbers, wrap)
    # A lasting rise of over half a wrap is an outage. A late row is followed by a rise back.
    for at in np.flatnonzero((steps < -LOCAL) & (np.diff(numbers) > 0)):
        if steps[at + 1 : at + 4].max(initial=0) < -steps[at] / 2 and at + 2 < len(numbers):
            steps[at] += wrap * (steps[max(at - 3, 0) : at].max(initial=0) < -steps[at] / 2)
    return numbers[0] + np.concatenate([[0], np.cumsum(steps)])


def distinct(numbers: Ints) -> Ints:
    """Sorting is several times faster than np.unique, and needs less memory."""
    if np.all(numbers[1:] > numbers[:-1]):
        return numbers
    ordered = np.sort(numbers)
    return ordered[np.concatenate([[True], ordered[1:] != ordered[:-1]])]


def is_shuffled(numbers: Ints) -> bool:
    steps = np.diff(numbers)
    back = np.count_nonzero(steps < 0)
    if back > 2 and np.count_nonzero(steps < -LOCAL) > len(steps) / 10:
        return True
    is_wild = back > 2 and 4 * back > np.count_nonzero(steps)
    return bool(is_wild and np.median(np.abs(steps[steps != 0])) > np.ptp(numbers) / 10)


def has_a_lagging_copy(numbers: Ints) -> bool:
    """Whether a second receiver, always a little behind, repeats numbers from first to last."""
    falls = np.flatnonzero(numbers[1:] < numbers[:-1])
    if len(falls) < 4:
        return False
    depths, landings = numbers[falls] - numbers[falls + 1], numbers[falls + 1]
    if np.any(np.diff(landings) <= 0) or depths.max() > 2 * np.median(depths) + _SWAPPED:
        return False
    repeats = np.unique(numbers, return_counts=True)[1]
    return bool(repeats.max() == repeats[:_SWAPPED].max() == repeats[-_SWAPPED:].max() == 2)


def is_in_order_by_lane(packets: Packets) -> bool:
    """Whether each gateway on its own hears one session."""
    if packets.lanes is None:
        return False
    lanes = (packets.numbers[packets.lanes == lane] for lane in np.unique(packets.lanes))
    return not any(is_shuffled(numbers) or len(restarts(numbers)) for numbers in lanes)


def strays(numbers: Ints) -> Flags:
    """Marks one or two numbers that are far from their neighbours, which go on as before."""
    is_new = np.concatenate([[True], numbers[1:] != numbers[:-1]])
    values = numbers if is_new.all() else numbers[is_new]
    falls = np.flatnonzero(values[1:] < values[:-1] - _SWAPPED)
    found = np.zeros(len(values), np.bool_)
    for size in (1, 2):
        for start in (falls + 1 - size, falls + 1):  # too high, and too low
            start = start[(start > 0) & (start + size < len(values))]
            before, after = values[start - 1], values[start + size]
            inside = np.stack([values[start], values[start + size - 1]])
            away = np.maximum(
                inside - np.maximum(before, after), np.minimum(before, after) - inside
            )
            goes_on = (after > before - LOCAL) & (away.min(axis=0) > np.abs(after - before))
            start = start[goes_on & ~found[start - 1] & ~found[start + size]]
            found[start] = found[start + size - 1] = True
    return found if is_new.all() else found[np.cumsum(is_new) - 1]


def restarts(numbers: Ints) -> list[int]:
    """The rows at which the counter starts again, rather than a few rows being late."""
    falls = np.flatnonzero(numbers[1:-1] < numbers[:-2] - 1) + 1
    lowest = max(int(numbers.min()), 0)
    lasting = falls[numbers[falls + 1] < numbers[falls - 1]].tolist()
    return [at for at in lasting if _restarts_at(numbers, at, lowest)]


def _restarts_at(numbers: Ints, at: int, lowest: int) -> bool:
    top, ahead = numbers[at - 1], numbers[at : at + _LOOK_AHEAD]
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


def is_one_log_in_pieces(numbers: Ints, breaks: list[int]) -> bool:
    """Whether the stretches between the breaks fit together, or are copies of one another."""
    edges = [0, *breaks, len(numbers)]
    pieces = [distinct(numbers[start:end]) for start, end in itertools.pairwise(edges)]
    merged = distinct(numbers)
    if len(merged) == sum(map(len, pieces)):
        return bool(np.diff(merged).max() <= max(np.diff(piece).max(initial=1) for piece in pieces))
    # A counter that started again would not lose the very same numbers twice.
    density = len(merged) / (merged[-1] - merged[0] + 1)
    return all(len(piece) == len(merged) for piece in pieces) and density ** len(merged) < 1e-3
