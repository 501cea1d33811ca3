"""Finds which column counts the packets, and which says what became of them."""

import re
from dataclasses import dataclass

import numpy as np

from ontime.errors import InputError
from ontime.logs import cells
from ontime.logs.column import Column
from ontime.logs.interpret import names
from ontime.logs.options import Options
from ontime.logs.problems import Refusal
from ontime.logs.records import Records


@dataclass(frozen=True)
class Roles:
    """With no counter, the rows are the slots. Other columns may still mark losses."""

    counter: Column | None
    outcomes: Column | None = None
    by_guess: bool = False  # only its values, not a name or an option, suggest the counter


def choose(records: Records, options: Options) -> Roles:
    if options.column is not None:
        return _around(records.find(options.column), records, options)
    is_marked = bool(options.lost or options.received)
    if len(records.filled) == 1 and not is_marked:
        return _around(records.filled[0], records, options)
    if options.kind in ("outcomes", "losses"):
        return _around(_flags_of_kind(records, options.kind), records, options)
    has_outcomes = is_marked or any(
        c.is_flag for c in records.named(names.SUCCESS, names.PLAIN_LOSS)
    )
    counters = _named_counters(records, has_outcomes)
    if len(counters) > 1 and options.kind is None and has_outcomes:
        return Roles(None)
    if len(counters) > 1:
        titles = " or ".join(column.title for column in counters)
        best = max(reversed(counters), key=_missing_numbers)
        raise Refusal(f"{titles} could be the counter. For {best.title}", {"column": best.key})
    if counters:
        return Roles(counters[0])
    with_gaps = [c for c in unnamed_counters(records, names.PACKET_NUMBER) if _missing_numbers(c)]
    if len(with_gaps) == 1 and not has_outcomes:
        return Roles(with_gaps[0], by_guess=True)
    if options.kind == "sequence" or (not is_marked and counter_with_gaps(records)):
        raise nothing_found(records)
    return Roles(None)


def counter_with_gaps(records: Records) -> Column | None:
    """A column that looks like a counter and would show losses, whatever its name."""
    return next(filter(_missing_numbers, unnamed_counters(records)), None)


def nothing_found(records: Records, problem: str = "no name says where the trace is") -> InputError:
    """The refusal of a log whose counter, if it has one, must be named."""
    found = sorted(unnamed_counters(records), key=_missing_numbers)
    if not found:
        return InputError(f"{problem}, and no column looks like a counter; {records.listing()}")
    return Refusal(
        f"{problem}; choose the outcomes or sequence numbers with --column; {records.listing()}. "
        f"If {found[-1].title} is the sender's counter, and not just that of the rows",
        {"column": found[-1].key},
    )


def _around(column: Column, records: Records, options: Options) -> Roles:
    """The roles, given the one column that holds the trace."""
    is_counter = column.is_named(names.COUNTER, names.SLOT)
    marked = [records.find(name).position for name in (*options.lost, *options.received)]
    holds_outcomes = (
        column.holds(cells.outcome)
        or column.holds(cells.status)
        or column.is_named(names.ARRIVAL)
        or column.position in marked
        or (column.holds(cells.number) and not column.holds(cells.whole_number))
    )
    if options.kind == "sequence" or (options.kind is None and (is_counter or not holds_outcomes)):
        return Roles(column, by_guess=options.kind is None and not is_counter)
    counters = [other for other in _named_counters(records, True) if other is not column]
    return Roles(counters[0] if len(counters) == 1 else None, column)


def _flags_of_kind(records: Records, kind: str) -> Column:
    flags = [column for column in records.filled if column.is_flag]
    named = [c for c in flags if c.is_named(names.LOSS if kind == "losses" else names.SUCCESS)]
    found = named or [c for c in flags if c.is_varying_flag and not c.is_named(names.PROPERTY)]
    if len(found) == 1:
        return found[0]
    if not found:
        raise InputError(f"--kind {kind} needs a column of 0s and 1s; {records.listing()}")
    titles = " or ".join(column.title for column in found)
    raise Refusal(f"{titles} could hold the {kind}. For the first", {"column": found[0].key})


def _named_counters(records: Records, has_outcomes: bool) -> list[Column]:
    """The best kind that there is: slots, then LoRaWAN's uplink counter, then any other."""
    labelled = [c for c in records.filled if c.is_labelled]
    slots = [c for c in records.named(names.SLOT) if c.holds(cells.whole_number)]
    counters = records.named(names.COUNTER)
    if slots and (has_outcomes or not counters):
        return slots
    frames = [c for c in counters if c.is_named(names.FRAME_COUNTER) and "down" not in c.name]
    if frames:  # a server repeats the counter in the raw frame, further down
        depth = min(column.name.count(".") for column in frames)
        uplinks = [column for column in frames if "uplink_message." in column.name]
        full = [column for column in frames if column.name.endswith("full_f_cnt")]
        return uplinks or full or [c for c in frames if c.name.count(".") == depth]
    return [c for c in counters if c.holds(cells.whole_number)] or counters or labelled


def unnamed_counters(records: Records, *named: re.Pattern[str]) -> list[Column]:
    """The columns of whole numbers that mostly move on by a little, and often by 1."""
    found = []
    for column in records.named(*named) if named else records.filled:
        other = (*names.MEASUREMENTS, names.CAPTURE_NUMBER)
        if column.is_named(*other) or not column.holds(cells.whole_number) or column.is_flag:
            continue
        if re.fullmatch(r"1[4-9]\d{8}(\d{3})?", column.sample[0]):  # a time since 1970
            continue
        steps = np.diff(column.whole_numbers)
        steps = steps[steps != 0] * (1 if np.count_nonzero(steps > 0) >= np.sum(steps < 0) else -1)
        is_steady = len(steps) > len(column.values) / 8 and np.mean(steps > 0) > 0.8
        if is_steady and np.mean(steps == 1) > 0.05:
            found.append(column)
    return found


def _missing_numbers(column: Column) -> int:
    numbers = column.whole_numbers
    return int(np.count_nonzero(np.abs(np.diff(numbers[numbers >= 0])) > 1))
