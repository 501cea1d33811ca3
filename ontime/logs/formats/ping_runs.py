"""One run of ping: the packets that its lines tell of, checked against its summary."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ontime.errors import InputError
from ontime.model.aliases import Flags, Ints

ADDRESS = r"(\d+\.\d+\.\d+\.\d+|(?:[\da-f:]*::|(?:[\da-f]+:){7})[\da-f:]*[\da-f](?:%\w+)?)"

# One line about a packet. `host` is the place of the host that replied in a list of their names.
PACKET = np.dtype(
    {
        "names": ["line", "number", "is_reply", "time", "is_duplicate", "host"],
        "formats": ["u4", "i8", "?", "f8", "?", "i4"],
    }
)
Packets = NDArray[Any]

_WRAP = 65_536
_LATEST = 8192  # packets by which a line can be late
_OVERTAKEN = 16  # replies by which a reply can be


def numbered(outcomes: list[tuple[int, bool, float]]) -> Packets:
    """The packets of a program that prints no numbers, from their lines, replies and times."""
    rows = [(line, n, reply, time, False, 0) for n, (line, reply, time) in enumerate(outcomes)]
    return np.array(rows, PACKET)


@dataclass(frozen=True)
class Summary:
    line: int
    sent: int
    received: int


@dataclass(frozen=True)
class Run:
    host: str = ""
    packets: Packets = field(default_factory=lambda: numbered([]))
    first: int | None = None  # the number of the first packet, if the header or summary says
    summary: Summary | None = None
    has_header: bool = False


def checked(run: Run, doubts: list[str]) -> Iterator[Run]:
    """Unwrapped and with both its ends. There are several if their headers were cut out."""
    packets = _without_corrupt(run.packets, doubts)
    numbers = _unwrapped(packets["number"])
    starts = np.flatnonzero(_starts_again(packets, numbers, run.has_header))
    packets["number"] = numbers
    for at, part in enumerate(np.split(packets, starts)):
        summary = run.summary if at == len(starts) else None
        if at:
            part["number"] -= part["number"][0] // _WRAP * _WRAP
        first = run.first if summary or (run.has_header and not at) else None
        yield _with_ends(replace(run, packets=part, first=first, summary=summary), doubts)


def _without_corrupt(packets: Packets, doubts: list[str]) -> Packets:
    """A reply is corrupt if it leaps far ahead, and the numbers then go on as before."""
    numbers = packets["number"]
    leaps = 1 + np.flatnonzero(np.diff(numbers[:-1]) > 4 * _OVERTAKEN)
    before, after = numbers[leaps - 1], numbers[leaps + 1]
    is_late = (before - numbers[leaps]) % _WRAP <= np.minimum(leaps, _LATEST)  # across the wrap
    goes_on = (after > before) & (after <= before + _OVERTAKEN)
    corrupt = leaps[goes_on & ~is_late & packets["is_reply"][leaps]]
    doubts += [f"the number on line {n} is left out as corrupt" for n in packets["line"][corrupt]]
    return np.delete(packets, corrupt) if len(corrupt) else packets


def _unwrapped(numbers: Ints) -> Ints:
    steps = np.diff(numbers, prepend=0)
    steps[1:] = (steps[1:] + _LATEST) % _WRAP - _LATEST
    unwrapped = np.cumsum(steps, out=steps)
    # No line is so late that it comes from before the start. That is an outage of nearly a wrap.
    unwrapped[np.maximum.accumulate(unwrapped < 0)] += _WRAP
    return unwrapped


def _starts_again(packets: Packets, numbers: Ints, has_header: bool) -> Flags:
    """A late reply answers a packet that had none, and is not far behind the reply before it."""
    printed, is_reply = packets["number"], packets["is_reply"]
    falls = np.zeros(len(numbers), np.bool_)
    if not has_header:  # far back, and not from where the counter wraps
        falls[1:] = (np.diff(printed) < -_LATEST) & (printed[:-1] % _WRAP < _WRAP - _LATEST)
    goes_back = np.zeros_like(falls)
    goes_back[1:] = (numbers[1:] <= numbers[:-1]) & ~packets["is_duplicate"][1:]
    if not goes_back.any():
        return falls
    answered = pd.Series(numbers).where(is_reply)
    behind = answered.ffill().shift().to_numpy() - numbers
    is_repeated = is_reply & answered.duplicated().to_numpy()
    is_far = (behind > _OVERTAKEN) | ((behind >= 0) & (numbers <= 1))
    is_new = is_repeated & is_far if has_header else is_repeated | is_far
    return np.asarray(falls | (goes_back & is_new))


def _with_ends(run: Run, doubts: list[str]) -> Run:
    """Adds the first packet and the last, if they have no line."""
    packets, numbers, summary = run.packets, run.packets["number"], run.summary
    if run.first is None:
        if not packets["is_reply"].any() and len(numbers) <= np.ptp(numbers):
            raise InputError("it has only some lines of ping's output, and no reply; give them all")
        return run
    first, highest = int(numbers.min(initial=run.first)), int(numbers.max(initial=-1))
    last = first + summary.sent - 1 if summary else highest
    replies = np.sort(numbers[packets["is_reply"]])
    heard = np.count_nonzero(np.diff(replies, prepend=-1))
    if summary and (heard != summary.received or highest > max(last, 0)):
        doubts.append(
            f"the summary on line {summary.line} counts {summary.received:,} replies to "
            f"{summary.sent:,} packets, but the lines above it show {heard:,} replies, to "
            f"numbers up to {max(highest, 0)}, so the summary is not used"
        )
        return run
    if len(numbers) and last - highest >= _WRAP:
        doubts.append(
            f"{last - highest:,} losses are put after the last reply, but an outage longer than "
            "the counter's wrap may have come earlier"
        )
    lines = packets["line"] if len(packets) else [summary.line if summary else 0]
    before, after = (
        [(line, end, False, np.nan, False, 0)] * (end not in numbers and last >= first)
        for line, end in ((lines[0], first), (lines[-1], last))
    )
    if before or after:
        packets = np.concatenate([np.array(before, PACKET), packets, np.array(after, PACKET)])
    return replace(run, packets=packets)
