"""Cuts the rows of a link into sessions, wherever its counter starts again."""

import itertools
from dataclasses import replace

import numpy as np

from ontime.logs.interpret import plausibility, sessions, times
from ontime.logs.interpret.sessions import LOCAL, Counter, Packets
from ontime.logs.options import Options
from ontime.logs.problems import Refusal, listing
from ontime.model.aliases import Flags


def into_sessions(packets: Packets, counter: Counter, options: Options) -> list[Packets]:
    """Oldest first, unwrapped, and without corrupt numbers."""
    if packets.runs is not None:
        return _cut(packets, (np.flatnonzero(np.diff(packets.runs)) + 1).tolist())
    packets = packets if options.any_order else sessions.in_order(packets, options.wrap)
    if options.wrap:
        packets = replace(packets, numbers=sessions.unwrapped(packets.numbers, options.wrap))
        packets = _with_long_outages(packets, options.wrap)
    numbers = packets.numbers
    if options.any_order or sessions.has_a_lagging_copy(numbers):
        return [packets]
    if sessions.is_shuffled(numbers):
        if options.kind != "sequence" and not sessions.is_in_order_by_lane(packets):
            lanes = packets.lanes
            lane = slice(None) if lanes is None else lanes == np.bincount(lanes).argmax()
            plausibility.check_shuffled(numbers[lane], counter.title)
        return [packets]
    is_stray = sessions.strays(numbers)
    steady = packets[~is_stray] if is_stray.any() else packets
    breaks = sessions.restarts(steady.numbers)
    if breaks and _is_only_out_of_order(steady, breaks):
        breaks = []
    if options.wrap and options.max_gap is None:
        breaks += _resets_that_look_like_wraps(steady, options.wrap)
    elif breaks and not options.wrap and options.session is None:
        _ask_if_it_wraps(steady, breaks, counter)
    if not is_stray.any():
        return _cut(packets, breaks)
    breaks = np.flatnonzero(~is_stray)[breaks].tolist()
    parts = zip(_cut(packets, breaks), np.split(is_stray, sorted(set(breaks))), strict=True)
    return [_without_corrupt(part, stray, counter) for part, stray in parts]


def _cut(packets: Packets, breaks: list[int]) -> list[Packets]:
    edges = [0, *sorted(set(breaks)), len(packets.numbers)]
    return [packets[start:end] for start, end in itertools.pairwise(edges)]


def _with_long_outages(packets: Packets, wrap: int) -> Packets:
    """A step back is an outage of over half a wrap, if it takes just as long as one."""
    steps = np.diff(packets.numbers, prepend=packets.numbers[0])
    slot = times.slot_of(packets[: int(np.argmax(steps < -LOCAL))])
    if slot is None or packets.times is None:
        return packets
    waits = np.diff(packets.times, prepend=packets.times[0])
    is_outage = (steps < -LOCAL) & (np.abs(waits / slot - steps - wrap) < 0.02 * wrap)
    return replace(packets, numbers=packets.numbers + wrap * np.cumsum(is_outage))


def _is_only_out_of_order(packets: Packets, breaks: list[int]) -> bool:
    """If the clock goes on while the counter goes far back, it did start again."""
    numbers, rows = packets.numbers, np.array(breaks)
    if packets.is_chronological and np.any(numbers[rows] < numbers[rows - 1] - LOCAL):
        return False
    return sessions.is_one_log_in_pieces(numbers, breaks) or sessions.is_in_order_by_lane(packets)


def _without_corrupt(session: Packets, is_stray: Flags, counter: Counter) -> Packets:
    """A stray number beyond the others is corrupt, unless rows are out of place anyway."""
    steady = session.numbers[~is_stray]
    steps, low, high = np.diff(steady), steady.min(), steady.max()
    is_tidy = len(steps) > LOCAL and steps.min() >= 0
    margin = steps.max() if is_tidy else high - low + 4 * LOCAL
    corrupt = (session.numbers < low - margin) | (session.numbers > high + margin)
    if corrupt.any():
        pairs = zip(session.numbers[corrupt], session.places[corrupt], strict=True)
        found = listing((f"{number} ({counter.unit} {place})" for number, place in pairs), 4)
        counter.doubts.append(f"left out as corrupt, being far from all other numbers: {found}")
    return session[~corrupt]


def _resets_that_look_like_wraps(packets: Packets, wrap: int) -> list[int]:
    """An outage far longer than all others would not happen to end just as the counter wraps."""
    numbers = packets.numbers
    steps = np.diff(numbers)
    crosses = np.diff(numbers // wrap) > 0
    usual = int(steps[~crosses].max(initial=1))
    is_odd = (
        crosses & (steps > max(min(LOCAL, wrap // 8), 3 * usual)) & (numbers[1:] % wrap <= usual)
    )
    rows = (np.flatnonzero(is_odd) + 1).tolist()
    return [at for at in rows if not times.vouch_for(packets, numbers[at - 1], numbers[at])]


def _ask_if_it_wraps(packets: Packets, breaks: list[int], counter: Counter) -> None:
    numbers = packets.numbers
    wrap = 1 << int(numbers.max()).bit_length()
    usual = int(np.diff(numbers).max(initial=1))
    for at in breaks:
        if wrap > LOCAL and numbers[at] + wrap - numbers[at - 1] <= min(2 * usual, wrap // 4):
            raise Refusal(
                f"at {counter.unit} {packets.places[at]} the counter goes from {numbers[at - 1]} "
                f"to {numbers[at]} (if it was reset, choose with --session). If it wraps",
                {"wrap": wrap},
            )
