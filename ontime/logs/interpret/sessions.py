"""Cuts the rows of a link into sessions, wherever its counter starts again."""

import itertools
from dataclasses import replace

import numpy as np

from ontime.logs.interpret import order, times
from ontime.logs.interpret.rows import LinkRows
from ontime.logs.numbering.restarts import LOCAL, restarts, strays
from ontime.logs.numbering.wraps import resets_at_wrap, short_steps, unwrapped
from ontime.logs.options import LogOptions
from ontime.logs.problems import Refusal, listing
from ontime.logs.records.table import Account
from ontime.model.aliases import Flags


def into_sessions(rows: LinkRows, options: LogOptions, account: Account) -> list[LinkRows]:
    """Oldest first, unwrapped, and without corrupt numbers."""
    if rows.runs is not None:
        return _cut(rows, (np.flatnonzero(np.diff(rows.runs)) + 1).tolist())
    rows = rows if options.any_order else order.oldest_first(rows, options.wrap)
    if options.wrap:
        rows = _unwrapped(rows, options.wrap, options, account)
    if options.any_order or order.has_a_lagging_copy(rows.numbers):
        return [rows]
    if order.is_shuffled(rows.numbers):
        if options.kind != "sequence" and not order.is_in_order_by_source(rows):
            order.check_shuffled(rows)
        return [rows]
    is_stray = strays(rows.numbers)
    steady = rows[~is_stray] if is_stray.any() else rows
    breaks = restarts(steady.numbers)
    if breaks and order.is_only_out_of_order(steady, breaks):
        breaks = []
    for at in resets_at_wrap(steady.numbers, options.wrap) if options.wrap else []:
        before, after = steady.numbers[at - 1 : at + 1]
        if after - before - 1 > (options.max_gap or 0) and not times.vouch_for(
            steady, before, after
        ):
            breaks.append(at)
    if not is_stray.any():
        return _cut(rows, breaks)
    breaks = np.flatnonzero(~is_stray)[breaks].tolist()
    parts = zip(_cut(rows, breaks), np.split(is_stray, sorted(set(breaks))), strict=True)
    return [_without_corrupt(part, stray, account) for part, stray in parts]


def _cut(rows: LinkRows, breaks: list[int]) -> list[LinkRows]:
    edges = [0, *sorted(set(breaks)), len(rows.numbers)]
    return [rows[start:end] for start, end in itertools.pairwise(edges)]


def _unwrapped(rows: LinkRows, wrap: int, options: LogOptions, account: Account) -> LinkRows:
    """The clock, if there is one, has the last word on whether a step back is an outage."""
    short = short_steps(rows.numbers, wrap)
    steps = np.diff(unwrapped(rows.numbers, wrap, latest=wrap // 4 * options.any_order))
    is_timed = np.zeros(len(steps), np.bool_)
    if rows.times is not None:
        waits = np.diff(rows.times)
        usable = (short > 0) & ~np.isnan(waits)
        if usable.any() and (slot := np.median(waits[usable] / short[usable])) > 0:
            share = waits / slot / (short + wrap)  # of the time that such an outage takes
            is_timed = (short <= 0) & ((share < 0.5) | (np.abs(share - 1) < 0.1))
            steps[is_timed] = (short + wrap * (share > 0.5))[is_timed]
    numbers = np.cumsum(np.concatenate([rows.numbers[:1], steps]))
    is_slight = (short < 0) & (short >= -max(min(LOCAL, wrap // 8), wrap // 64))
    doubtful = np.flatnonzero(is_slight & (steps > 0) & ~is_timed) + 1
    for at in np.setdiff1d(doubtful, resets_at_wrap(numbers, wrap)) if not options.max_gap else []:
        problem = (
            f"at {account.unit} {rows.places[at]} the counter goes back from {rows.numbers[at - 1]} "
            f"to {rows.numbers[at]}"
        )
        if at == len(short) or short[at - 1 : at + 3].sum() > 0:  # it soon passes where it was
            advice = (
                f"If rows are out of order, give --any-order; for outages, --max-gap {wrap - 1}"
            )
            raise Refusal(
                f"{problem}, which may be a late row or an outage of nearly a wrap", advice
            )
        account.doubts.append(
            f"{problem}, which is taken for {steps[at - 1] - 1:,} losses; if rows are only out of "
            "order, give --any-order"
        )
    return replace(rows, numbers=numbers)


def _without_corrupt(session: LinkRows, is_stray: Flags, account: Account) -> LinkRows:
    """A stray number beyond the others is corrupt, unless rows are out of place anyway."""
    steady = session.numbers[~is_stray]
    steps, low, high = np.diff(steady), steady.min(), steady.max()
    is_tidy = len(steps) > LOCAL and steps.min() >= 0
    margin = steps.max() if is_tidy else high - low + 4 * LOCAL
    corrupt = (session.numbers < low - margin) | (session.numbers > high + margin)
    if corrupt.any():
        pairs = zip(session.numbers[corrupt], session.places[corrupt], strict=True)
        found = listing((f"{number} ({account.unit} {place})" for number, place in pairs), 4)
        account.doubts.append(f"left out as corrupt, being far from all other numbers: {found}")
    return session[~corrupt]
