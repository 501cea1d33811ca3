"""Refuses to merge several links, whether a column's name or only its values tell them apart."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ontime.logs.interpret.outcomes import NAME_DELIVERIES, Marked, are_events
from ontime.logs.options import ANY, LogOptions
from ontime.logs.problems import Refusal
from ontime.logs.records import cells, names
from ontime.logs.records.column import Column
from ontime.logs.records.numbers import whole_number
from ontime.logs.records.table import Records
from ontime.model.aliases import Flags, Ints

_HOST = re.compile(r"(?i)\d+(\.\d+){3}|([\da-f]{0,4}:){3,7}[\da-f]+|\S+\.[a-z]{2,}/?")
_MOST_LINKS = 200  # that a column is searched for, if its name says nothing


def check_single(
    records: Records, counter: Column | None, outcomes: Marked | None, options: LogOptions
) -> None:
    """Refuse a log in which some column tells several senders or streams apart."""
    asked = [name for name in (*options.where, *options.received) if name != "sheet"]
    settled = [*map(records.find, asked), counter, outcomes.column if outcomes else None]
    named = records.named(names.SENDER)
    if not (named and counter and counter.is_named(names.FRAME_COUNTER)):
        named += records.named(names.STREAM) + records.named(names.ADDRESS) * (not named)
    named = [c for c in named if c not in settled and not c.is_named(names.GATEWAY)]
    named = [column for column in named if not _is_a_reading(column)]
    if counter and outcomes and outcomes.are_events:
        _check_events(named, counter, outcomes)
        return
    for column in named:
        if len(values := _values(column)) > 1:
            # In a capture of ping the requests are all there, so the replies are the fewer.
            is_echo = counter is not None and "icmp" in counter.name and "src" in column.name
            raise _several(column, values[-1 if is_echo else 0], "may be another link")
    if counter is None and outcomes:
        _check_unnumbered(records, outcomes.received, settled)
    elif counter and not (options.any_order or records.is_ping):
        _check_unnamed(records, counter.whole_numbers, settled, outcomes is not None)


def _is_a_reading(column: Column) -> bool:
    """A column named "sensor" may hold what was measured and not who measured it."""
    seldom_repeats = len(set(column.sample)) > max(10, len(column.sample) / 2)
    is_sensor = seldom_repeats and column.name.lower() == "sensor"
    return column.is_numeric and (is_sensor or not column.holds(whole_number))


def _check_events(named: list[Column], counter: Column, outcomes: Marked) -> None:
    """The sender writes one row and the receiver the other, so a filter must keep both."""
    heard = outcomes.received
    senders = [column for column in named if len(_values(column, ~heard)) > 1]
    receivers = [column for column in named if len(_values(column, heard)) > 1]
    for column in senders:
        value = _values(column, ~heard)[0]
        rows = column.rows_among([value])
        is_link = are_events(counter.whole_numbers[rows], heard[rows]) and "node" not in column.name
        if is_link or not heard.any():
            raise _several(column, value, "may be another link")
    if senders:
        problem = f"{senders[0].title} has {senders[0].contents}, so it mixes links"
        raise Refusal(problem, "Keep the receptions of one link with --where COLUMN=VALUE")
    if receivers:
        problem = f"by {receivers[0].title}, it has several receivers"
        raise Refusal(problem, f"{NAME_DELIVERIES}, once for the event and once for the receiver")


def _check_unnamed(
    records: Records, numbers: Ints, settled: list[Column | None], has_outcomes: bool
) -> None:
    """Any column tells links apart if the counter is in order only within each of its values."""
    disorder = _disorder(numbers)
    if disorder < max(3, len(numbers) / 20):
        return
    tidying = [c for c in records.filled if 10 * _disorder_within(c, numbers) < disorder]
    if not tidying or any(column in settled or _are_gateways(column) for column in tidying):
        return
    # A column of many values, such as the RSSI, parts the rows by chance.
    column = min(tidying, key=lambda c: (len(c.counts), not c.is_named(*names.MEASUREMENTS)))
    if column.is_named(*names.MEASUREMENTS):
        return
    commonest, *others = column.counts
    sent = numbers[column.rows_among([commonest])]
    may_be_events = not has_outcomes and len(others) == 1 and np.all(np.abs(np.diff(sent)) == 1)
    if may_be_events and are_events(numbers, column.rows_among(others)):
        raise Refusal(
            f"{column.title} has {column.contents}, and the first has every number",
            f"{NAME_DELIVERIES}, or if they are two links, pick one with --where COLUMN=VALUE",
        )
    raise _several(column, commonest, "has its own run of numbers")


def _are_gateways(column: Column) -> bool:
    by_values = all(names.is_named(names.GATEWAY, text) for text in column.counts)
    return by_values or column.is_named(names.GATEWAY)


def _check_unnumbered(records: Records, received: Flags, settled: list[Column | None]) -> None:
    """With no counter, links show as names that take turns, or addresses with their own losses."""
    for column in records.filled:
        values = _values(column) if column.counts else []
        is_known = (
            column in settled
            or column.is_named(*names.MEASUREMENTS)
            or names.is_content(column.name)
        )
        are_addresses = all(map(_HOST.fullmatch, values))
        is_identifier = column.name.lower().endswith("id")
        are_names = are_addresses or is_identifier or not any(map(cells.is_value, values))
        if is_known or not are_names or not 1 < len(values) <= len(received) / 2:
            continue
        codes, turn = column.codes(), len(values)
        take_turns = np.mean(codes[turn:] == codes[:-turn]) > np.mean(codes[1:] == codes[:-1]) + 0.5
        tells_outcome = not np.intersect1d(codes[received], codes[~received]).size
        if take_turns or (are_addresses and not tells_outcome):
            raise _several(column, values[0], "may be another link")
        if not tells_outcome:
            records.account.doubts.append(
                f"{column.title} is not used; it has {column.contents}. If it tells links apart, "
                "pick one with --where"
            )


def source_ids(
    records: Records, outcomes: Marked | None, options: LogOptions
) -> NDArray[Any] | None:
    """A number for each gateway or kind of event, which may report packets in its own order."""
    merged = [records.find(name) for name, value in options.where.items() if value == ANY]
    events = [outcomes.column] if outcomes and outcomes.are_events else []
    codes = [
        c.codes() for c in (*events, *merged, *records.named(names.GATEWAY)) if len(c.counts) > 1
    ]
    if len(codes) < 2:
        return codes[0] if codes else None
    return codes[0].astype(np.int32) * (int(codes[1].max()) + 1) + codes[1]


def _values(column: Column, rows: Flags | None = None) -> list[str]:
    """Commonest first."""
    part = column if rows is None else replace(column, values=column.values[rows])
    return [
        text for text in part.counts or dict.fromkeys(part.sample) if not cells.is_missing(text)
    ]


def _several(column: Column, value: str, why: str) -> Refusal:
    return Refusal(
        f"{column.title} has {column.contents}, and each {why}",
        f"If they are all one, such as gateways that hear one device, give {ANY} for the value. "
        "To read one",
        ("where", f"{column.key}={value}"),
    )


def _disorder(numbers: Ints) -> int:
    """The steps that don't go the counter's main way."""
    forwards = np.count_nonzero(numbers[1:] > numbers[:-1])
    return len(numbers) - 1 - int(max(forwards, np.count_nonzero(numbers[1:] < numbers[:-1])))


def _disorder_within(column: Column, numbers: Ints) -> float:
    if not 1 < len(column.counts) <= min(_MOST_LINKS, len(numbers) / 3):
        return np.inf
    codes = column.codes()
    return sum(_disorder(numbers[codes == code]) for code in np.unique(codes))
