"""Checks a counter against the clock, and says how long a slot is."""

from dataclasses import dataclass

import numpy as np

from ontime.logs.interpret.clock import Clock
from ontime.logs.interpret.rows import LinkRows
from ontime.logs.records.table import Account
from ontime.model.aliases import Floats, Ints

_SLACK = 10  # slots by which one gap may differ from the clock


@dataclass(frozen=True)
class _Steps:
    """From each timed number to the next."""

    numbers: Ints
    waits: Floats
    slot: float
    tick: float  # of a clock too coarse to time one slot
    echo: float  # the longest time between two receptions of one number

    @classmethod
    def of(cls, rows: LinkRows) -> "_Steps | None":
        if rows.times is None:
            return None
        numbers, times = rows.numbers, rows.times
        if np.isnan(times).any():
            numbers, times = numbers[~np.isnan(times)], times[~np.isnan(times)]
        echo = 0.0
        if not np.all(numbers[1:] > numbers[:-1]):
            order = np.argsort(numbers, kind="stable")
            numbers, times = numbers[order], times[order]
            is_new = np.diff(numbers, prepend=numbers[0] - 1) > 0
            if rows.received is None:
                echo = np.abs(np.diff(times)[~is_new[1:]]).max(initial=0)
            numbers, times = numbers[is_new], times[is_new]
        if len(numbers) < 4 or times[-1] <= times[0]:
            return None
        waits = np.diff(times)
        every = len(waits) // 100_000 + 1
        some, counts = waits[::every], (numbers[1::every] - numbers[:-1:every])
        if np.mean(some == 0) > 0.1:
            tick = float(np.median(waits[waits > 0]))
            usual = waits < 5 * tick
            slot = waits[usual].sum() / np.diff(numbers)[usual].sum()
        else:
            slot, tick = float(np.median(some / counts)), 0
        return cls(numbers, waits, slot, tick, echo) if slot > 0 else None


def vouch_for(rows: LinkRows, before: int, after: int) -> bool:
    """Whether the time between two numbers fits the packets that are missing between them."""
    steps = _Steps.of(rows)
    if steps is None:
        return False
    at = int(np.searchsorted(steps.numbers, before))
    if steps.numbers[at : at + 2].tolist() != [before, after]:
        return False
    return bool(abs(steps.waits[at] / (steps.slot * (after - before)) - 1) < 0.1)


def check(sessions: list[LinkRows], clock: Clock, account: Account) -> None:
    """Note the length of a slot, and doubt a counter that doesn't keep to the clock."""
    found = list(filter(None, map(_Steps.of, sessions)))
    if not found:
        return
    main = max(found, key=lambda steps: len(steps.waits))
    account.notes.append(f"a slot lasts {clock.span(main.slot)}, by {clock.title}")
    echo = max(steps.echo for steps in found)
    if echo > max(_SLACK * main.slot, 2 * main.tick, 2 * clock.in_seconds):
        account.doubts.append(
            f"one number comes twice, {clock.span(echo)} apart, and is counted as a duplicate; "
            "the counter may have started again"
        )
    account.doubts.extend(_misfits(found, main, clock))


def _misfits(found: list[_Steps], main: _Steps, clock: Clock) -> list[str]:
    uneven, misfits, doubts = 0, [], []
    for steps in found:
        expected = np.diff(steps.numbers) * main.slot
        off = np.abs(steps.waits - expected)
        off -= steps.tick
        uneven += int(np.count_nonzero(off > 0.5 * expected))
        expected *= 0.25
        rows = np.flatnonzero((off > _SLACK * main.slot) & (off > expected))
        misfits += [(off[at], steps, at) for at in rows[np.argsort(-off[rows])][:1000]]
    share = uneven / sum(len(steps.waits) for steps in found)
    if share > 0.2:
        doubts.append(
            f"packets are unevenly spaced, so a row may not be a slot: {share:.0%} of the steps "
            f"are far from the usual {clock.span(main.slot)}"
        )
    if misfits and (share <= 0.2 or len(misfits) < 5):
        _, steps, at = max(misfits, key=lambda misfit: misfit[0])
        before, after = steps.numbers[at : at + 2]
        doubts.append(
            f"a gap in time doesn't fit the gap in the counter: from packet {before} to {after} "
            f"takes {clock.span(steps.waits[at])}, or {steps.waits[at] / main.slot:,.0f} slots of "
            f"{clock.span(main.slot)}. The sender paused, or an outage was longer than the "
            "counter's wrap, and the trace leaves that out"
            + f" ({len(misfits) - 1:,} more gaps don't fit)"
            * (len(misfits) > 1)
        )
    return doubts
