"""Finds which column counts the packets, or which the user has named for the outcomes."""

import re
from dataclasses import dataclass

import numpy as np

from ontime.logs.options import LogOptions
from ontime.logs.problems import Refusal
from ontime.logs.records import cells, names
from ontime.logs.records.column import Column
from ontime.logs.records.table import Records
from ontime.model.aliases import Ints


@dataclass(frozen=True)
class Roles:
    """With no counter, the rows are the slots. Other columns may still mark losses."""

    counter: Column | None
    outcomes: Column | None = None
    by_guess: bool = False  # only its values, and not its name, suggest the counter


def choose(records: Records, options: LogOptions) -> Roles:
    if options.column is not None:
        roles = _around(records.find(options.column), records, options)
    elif len(records.filled) == 1 and not options.has_marks:
        roles = _around(records.filled[0], records, options)
    elif options.kind in ("outcomes", "losses"):
        roles = _around(_flags_of_kind(records, options.kind), records, options)
    else:
        roles = _by_names(records, options)
    if roles.counter is None and (unused := _counters_with_gaps(records.filled)):
        records.account.doubts.append(
            f"{unused[0].title} is not used, but looks like a counter with gaps; if it is one, "
            "name it with --column"
        )
    return roles


def nothing_found(records: Records, problem: str = "no name says where the trace is") -> Refusal:
    return records.refusal(
        problem,
        "Name the counter or the outcomes with --column, or the losses with --lost COLUMN=VALUE",
    )


def which_column(found: list[Column], what: str) -> Refusal:
    titles = " or ".join(column.title for column in found)
    return Refusal(f"{titles} could hold the {what}", "Choose with --column")


def rarely_skips(numbers: Ints) -> bool:
    """Whether at most one step in 200 skips a number, as if each packet sent had a row."""
    steps = np.diff(numbers)
    if min(np.count_nonzero(steps > 1), np.count_nonzero(steps < -1)) > len(steps) / 10:
        steps = np.diff(np.sort(numbers))
    rises = np.count_nonzero(steps > 0) >= np.count_nonzero(steps < 0)
    return bool(np.count_nonzero(steps > 1 if rises else steps < -1) <= len(steps) / 200)


def is_from_a_server(records: Records, counter: Column | None) -> bool:
    """A LoRaWAN server has many fields that come and go, and no record of a lost packet."""
    return bool(counter and counter.is_named(names.FRAME_COUNTER) and records.named(names.LORAWAN))


def _by_names(records: Records, options: LogOptions) -> Roles:
    flags = records.named(names.SUCCESS, names.PLAIN_LOSS)
    has_outcomes = options.has_marks or any(column.is_flag for column in flags)
    counters = _named_counters(records, has_outcomes)
    if len(counters) == 1:
        return Roles(counters[0])
    if counters and (options.kind or not has_outcomes):
        raise which_column(counters, "counter")
    if not has_outcomes and len(found := _counters_with_gaps(records.named(names.PACKET_ID))) == 1:
        return Roles(found[0], by_guess=True)
    if options.kind or (
        not (counters or options.has_marks) and _counters_with_gaps(records.filled)
    ):
        raise nothing_found(records)
    return Roles(None)


def _around(column: Column, records: Records, options: LogOptions) -> Roles:
    """The roles, given the one column that holds the trace."""
    is_counter = column.is_named(names.COUNTER, names.SLOT)
    holds_outcomes = (
        column.holds(cells.truth)
        or column.holds(cells.status)
        or column.is_named(names.ARRIVAL)
        or column in map(records.find, (*options.lost, *options.received))
        or (column.is_numeric and not column.is_whole)
    )
    if options.kind == "sequence" or (options.kind is None and (is_counter or not holds_outcomes)):
        return Roles(column, by_guess=options.kind is None and not is_counter)
    counters = [other for other in _named_counters(records, True) if other is not column]
    return Roles(counters[0] if len(counters) == 1 else None, column)


def _flags_of_kind(records: Records, kind: str) -> Column:
    flags = [column for column in records.filled if column.is_flag]
    named = [c for c in flags if c.is_named(names.LOSS if kind == "losses" else names.SUCCESS)]
    found = named or [c for c in flags if c.is_varying_flag and not c.is_named(names.PROPERTY)]
    if not found:
        raise nothing_found(records, f"--kind {kind} needs a column of 0s and 1s")
    if len(found) > 1:
        raise which_column(found, kind)
    return found[0]


def _named_counters(records: Records, has_outcomes: bool) -> list[Column]:
    """The best kind that there is: slots, then LoRaWAN's uplink counter, then any other."""
    slots = [column for column in records.named(names.SLOT) if column.is_whole]
    counters = records.named(names.COUNTER)
    if slots and (has_outcomes or not counters):
        return slots
    frames = [c for c in counters if c.is_named(names.FRAME_COUNTER) and "down" not in c.name]
    if frames:  # a server repeats the counter in the raw frame, further down
        depth = min(column.name.count(".") for column in frames)
        uplinks = [column for column in frames if "uplink_message." in column.name]
        full = [column for column in frames if column.name.endswith("full_f_cnt")]
        return uplinks or full or [c for c in frames if c.name.count(".") == depth]
    labelled = [column for column in records.filled if column.is_labelled]
    return [column for column in counters if column.is_whole] or counters or labelled


def _counters_with_gaps(columns: list[Column]) -> list[Column]:
    """Those of whole numbers that mostly move one way, often by 1, and sometimes by more."""
    found = []
    for column in columns:
        if column.is_named(*names.MEASUREMENTS, names.CAPTURE_NUMBER) or column.is_flag:
            continue
        is_time = re.fullmatch(r"1[4-9]\d{8}(\d{3})?", column.sample[0])  # since 1970
        if is_time or not column.is_whole:
            continue
        steps = np.diff(column.whole_numbers[column.whole_numbers >= 0])
        steps = steps[steps != 0] * (1 if np.sum(steps > 0) >= np.sum(steps < 0) else -1)
        is_steady = len(steps) > len(column.values) / 8 and np.mean(steps > 0) > 0.8
        if is_steady and np.mean(steps == 1) > 0.05 and np.abs(steps).max() > 1:
            found.append(column)
    return found
