"""Finds the rows that stand for lost packets, by the options or by what a column plainly says."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ontime.errors import InputError
from ontime.logs.interpret import columns
from ontime.logs.interpret.columns import Roles
from ontime.logs.interpret.stand_ins import is_surely_no_time, no_time
from ontime.logs.options import LogOptions
from ontime.logs.problems import Refusal, listing
from ontime.logs.records import cells, names
from ontime.logs.records.column import Column
from ontime.logs.records.table import Records
from ontime.model.aliases import Flags, Ints
from ontime.text.formatting import counted

NAME_LOSSES = "Name the losses with --lost COLUMN=VALUE, where a blank is COLUMN="
NAME_DELIVERIES = "Name the deliveries with --received COLUMN=VALUE"
OR_RECEPTIONS = ", or if every row is a reception, give --kind sequence"


@dataclass(frozen=True)
class Marked:
    received: Flags
    meaning: str
    column: Column
    are_events: bool = False  # a packet has a row when it is sent, and another if it arrives


def find(records: Records, roles: Roles, options: LogOptions) -> Marked | None:
    """None if no row is marked, so that only the counter shows losses."""
    if options.has_marks:
        return as_given(records, roles.counter, options)
    if roles.outcomes:
        return _in_column(records, roles.outcomes, roles.counter, options.kind)
    if options.kind == "sequence":
        return None
    others = candidates(records, roles.counter)
    is_complete = roles.counter is None or columns.rarely_skips(roles.counter.whole_numbers)
    flawless = None
    for marked in _plain_marks(records, others, roles.counter, is_complete):
        if not marked.received.all():
            return marked
        flawless = flawless or marked
    if roles.counter or (flawless and flawless.column.is_flag):
        return flawless
    flags = [c for c in others if c.is_varying_flag and not c.is_named(names.PROPERTY)]
    if len(flags) != 1 or not flags[0].name:
        raise columns.nothing_found(records)
    if flags[0].name.lower() != "ack":
        records.account.doubts.append(
            f"{flags[0].title} is taken for the outcomes only because it holds 0s and 1s; "
            "confirm it with --column"
        )
    return _flags(records, flags[0], is_loss=False)


def candidates(records: Records, counter: Column | None) -> list[Column]:
    """The columns that could mark losses. A server nests what the packet carries."""
    is_server = counter and columns.is_from_a_server(records, counter)
    return [
        column
        for column in records.columns
        if column is not counter
        and (column.sample or column.is_named(names.ARRIVAL))
        and not names.is_content(column.name)
        and not column.is_named(names.SENDER, names.STREAM, names.GATEWAY)
        and not (counter and is_server and column.name.count(".") > counter.name.count("."))
    ]


def are_events(numbers: Ints, received: Flags) -> bool:
    """Whether the packets that were received have another row too."""
    if not 0 < np.count_nonzero(received) < 0.6 * len(received):
        return False
    return bool(np.isin(numbers[received], numbers[~received]).mean() > 0.9)


def _in_column(
    records: Records, column: Column, counter: Column | None, kind: str | None
) -> Marked:
    if kind or column.holds(cells.truth):
        if kind is None and column.is_named(names.LOSS):
            raise _which_way_round(column)
        marked: Marked | None = _flags(records, column, is_loss=kind == "losses")
    else:
        marked = next(_plain_marks(records, [column], counter, is_complete=True), None)
    empty = counted(records.empty_lines, "empty line")
    if marked is None:
        problem = f"{column.title} is no counter, and no row is plainly a loss: it has "
        problem += column.contents + f", and {empty}" * bool(records.empty_lines)
        raise records.refusal(problem, f"{NAME_LOSSES}, or for a counter give --kind sequence")
    if records.empty_lines and marked.received.all():
        records.account.doubts.append(
            f"no row is a loss, but {empty} went unused; if those are losses, add --lost "
            f"{column.key}="
        )
    return marked


def _plain_marks(
    records: Records, found: list[Column], counter: Column | None, is_complete: bool
) -> Iterator[Marked]:
    """The surest first: a flag for success, events, a flag for loss, words, and missing times.

    Beside a counter with gaps, the last three may speak of something else, so they are refused.
    """
    or_else = OR_RECEPTIONS * (counter is not None)
    named = [c for c in found if c.is_named(names.SUCCESS) and c.holds(cells.truth)]
    checksums = [c for c in found if c.is_named(names.CHECKSUM) and c.is_flag]
    named = named or [c for c in checksums if cells.truth(next(iter(c.counts)))]  # mostly 1
    if len(named) > 1:
        raise columns.which_column(named, "outcomes")
    yield from (_flags(records, column, is_loss=False) for column in named)
    yield from filter(None, (_events(records, column, counter) for column in found))
    for column in found:
        if column.is_named(names.LOSS) and column.is_flag and any(map(cells.truth, column.counts)):
            if not (is_complete and column.is_named(names.PLAIN_LOSS)):
                raise _which_way_round(column)
            yield _flags(records, column, is_loss=True)
    for column in found:
        said, is_status = column.statuses, column.is_named(names.STATUS, names.STATE)
        if said == {"sent"} and is_complete and column.is_named(names.STATE, names.DIRECTION):
            raise InputError(f"by {column.title}, it shows only packets being sent{or_else}")
        is_letters = all(len(text) < 2 for text in column.counts)
        is_direction = "down" in map(str.lower, column.counts) and (
            column.is_named(names.DIRECTION) or not (is_complete or is_status)
        )
        if column.is_numeric or column.is_flag or is_direction or (is_letters and not is_status):
            continue
        is_plain = is_complete and (is_status or len(found) == 1)
        if said and said <= {"received", "lost"} and is_plain:
            good = column.words_for("received")
            meaning = f"{listing(map(repr, good)) or 'no word'} for a success"
            yield Marked(column.rows_among(good), meaning, column)
        elif "lost" in said and (is_status or len(column.counts) > 1):
            problem = f"{column.title} may mark losses: it has {column.contents}"
            raise Refusal(problem, NAME_DELIVERIES + or_else)
    for column in found:
        if column.is_named(names.ARRIVAL) and (column.sample or is_complete):
            marks = no_time(column)
            shown = listing((repr(text) if text else "a blank" for text in marks), 4)
            if marks and is_complete and column.sample and all(map(is_surely_no_time, marks)):
                yield Marked(~column.rows_among(marks), f"{shown} for a loss", column)
            elif marks:
                rows = counted(int(column.rows_among(marks).sum()), "row")
                problem = f"{column.title} may mark losses: it has {shown} in {rows}"
                raise Refusal(problem, NAME_LOSSES + or_else)


def _flags(records: Records, column: Column, is_loss: bool) -> Marked:
    true = column.rows_where(cells.truth) | column.rows_among(["1"])
    known = true | column.rows_where(lambda text: cells.truth(text) is False)
    if not known.all():
        advice = f"{NAME_DELIVERIES}, or leave out a footer with --lines FIRST:LAST"
        raise records.stray(column, int(known.argmin()), "an outcome (0/1, true/false)", advice)
    meaning = f"outcomes, 1 or true for a {'loss' if is_loss else 'success'}"
    return Marked(true ^ is_loss, meaning, column)


def _which_way_round(column: Column) -> Refusal:
    return Refusal(
        f"by its name, a 1 in {column.title} may mean a loss",
        "If it does, give --kind losses; if not, name the counter or the outcomes with --column "
        "and --kind",
    )


def _events(records: Records, column: Column, counter: Column | None) -> Marked | None:
    if column.name == "icmp.type" and "8" in column.counts:
        return Marked(column.rows_with("0"), "a request with no reply is lost", column, True)
    if not {"sent", "received"} <= column.statuses:
        return None
    if counter is None:
        problem = f"{column.title} has rows for sending and receiving, but no name is a counter's"
        raise records.refusal(problem, "Name the counter with --column")
    received, numbers = column.rows_among(column.words_for("received")), counter.whole_numbers
    if np.isin(numbers[received], numbers[~received]).mean() < 0.9:
        raise Refusal(
            f"by {column.title}, it has receptions of packets that it does not show being sent",
            "To read the receptions alone",
            ("where", f"{column.key}={column.words_for('received')[0]}"),
        )
    return Marked(received, "a packet that is sent and not received is lost", column, True)


def as_given(records: Records, counter: Column | None, options: LogOptions) -> Marked:
    """As --lost and --received say."""
    good, meanings = np.ones(len(records.table), np.bool_), []
    for marks, what in ((options.received, "success"), (options.lost, "loss")):
        for name, values in marks.items():
            column = records.find(name)
            rows = np.any([column.rows_with(value) for value in values], axis=0)
            good &= rows if what == "success" else ~rows
            meanings += [f"{name}={value} for a {what}" for value in values]
            if not rows.any():
                wanted = " or ".join(map(repr, values))
                problem = f"no row has {wanted} in {column.title}; it has {column.contents}"
                if what == "success" and len(column.counts) != 1:  # a slip, not a dead link
                    raise InputError(problem)
                records.account.doubts.append(problem)
    for column in map(records.find, options.lost):
        others = column.words_for("lost") + no_time(column) * column.is_named(names.ARRIVAL)
        # A time of 0, or a round one, may be a real time if the user leaves it out.
        others = [t for t in dict.fromkeys(others) if is_surely_no_time(t) or t.startswith("9999")]
        if left := [text for text in others[:100] if good[column.rows_among([text])].any()]:
            problem = f"{column.title} also has {listing(map(repr, left))}"
            raise Refusal(problem, "Give --lost for each value, or name the rest with --received")
    column = records.find(next(iter({**options.received, **options.lost})))
    in_pairs = counter is not None and are_events(counter.whole_numbers, good)
    return Marked(good, ", ".join(meanings), column, in_pairs)
