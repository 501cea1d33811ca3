"""Finds the rows that stand for lost packets.

Every column that could mark a loss is either understood or a reason to ask. A counter with no gap
is the sign of a log with one row for each sent packet, whose losses must be marked somewhere.
"""

import numpy as np

from ontime.errors import InputError
from ontime.logs import cells
from ontime.logs.column import Column
from ontime.logs.interpret import loss_marks, names
from ontime.logs.interpret.loss_marks import Log, Outcomes, are_events
from ontime.logs.interpret.roles import Roles, nothing_found, unnamed_counters
from ontime.logs.interpret.stand_ins import is_surely_no_time, no_time
from ontime.logs.options import Marks, Options
from ontime.logs.problems import Refusal, as_typed, listing
from ontime.logs.records import Records
from ontime.model.aliases import Flags
from ontime.text.formatting import counted


def find(records: Records, roles: Roles, options: Options) -> Outcomes | None:
    """None if every row is a reception."""
    counter = roles.counter
    if options.lost or options.received:
        return _as_marked(records, counter, options)
    if roles.outcomes:
        marked = _in_column(records, roles.outcomes, counter, options.kind)
        if records.empty_lines and marked.received.all():
            records.doubts.append(
                f"no row is a loss, but {counted(records.empty_lines, 'empty line')} went unused; "
                f"if those are losses, add {as_typed({'lost': [f'{marked.column.key}=']})}"
            )
        return marked
    is_lorawan = counter is not None and counter.is_named(names.FRAME_COUNTER)
    is_complete = counter is None or _has_no_gap(counter)
    if options.kind == "sequence" or (is_lorawan and records.is_json and _has_devices(records)):
        return None
    others = [
        column
        for column in records.columns
        if column is not counter
        and (column.sample or (is_complete and column.is_named(names.ARRIVAL)))
        and not names.is_content(column.name)
        and not column.is_named(names.SENDER, names.STREAM, names.GATEWAY)
    ]
    log = Log(records, others, counter, is_complete)
    found = loss_marks.success_flag(log) or loss_marks.events(log) or loss_marks.losses(log)
    if found:
        return found
    if counter is None:
        if found := _unnamed_flag(log):
            return found
        loss_marks.ask_about_numbers(log)
        _ask_if_nothing_is_lost(log)
        raise nothing_found(records)
    if is_complete and not is_lorawan:
        loss_marks.ask_about_numbers(log)
    if options.column is None and (is_complete or not records.is_json):
        _unnamed_flag(log)
    if is_complete:
        _doubt_a_perfect_link(records, others)
    if is_complete and roles.by_guess and options.column is None and counter.name:
        records.doubts.append(f"{counter.title} has next to no gaps, so it may only count the rows")
    return None


def _has_devices(records: Records) -> bool:
    """The mark of a network server's log, which holds only what was received."""
    return bool(records.named(names.SENDER, names.ADDRESS))


def _has_no_gap(counter: Column) -> bool:
    numbers = counter.whole_numbers
    steps = np.diff(numbers)
    if min(np.count_nonzero(steps > 1), np.count_nonzero(steps < -1)) > len(steps) / 10:
        steps = np.diff(np.sort(numbers))
    rises = np.count_nonzero(steps > 0) >= np.count_nonzero(steps < 0)
    # A sender's log may skip a number now and then.
    return bool(np.count_nonzero(steps > 1 if rises else steps < -1) <= len(steps) / 200)


def _in_column(
    records: Records, column: Column, counter: Column | None, kind: str | None
) -> Outcomes:
    if kind is None and not column.holds(cells.outcome):
        log = Log(records, [column], counter, is_complete=True)
        if found := loss_marks.events(log) or loss_marks.losses(log):
            return found
        loss_marks.ask_about_numbers(log)
        if loss_marks.said_by(column) == {"received"}:
            return Outcomes(np.ones(len(column.values), np.bool_), "all successes", column)
        if records.empty_lines:
            problem = f"{column.title} has {counted(records.empty_lines, 'empty line')}"
            raise Refusal(f"{problem}. If those are losses", {"lost": [f"{column.key}="]})
        raise InputError(
            f"{column.title} is no counter, and no row of it marks a loss; it has {column.contents}"
        )
    if kind is None and column.is_named(names.LOSS):
        raise loss_marks.which_way_round(column)
    return loss_marks.flags(records, column, is_loss=kind == "losses")


def _unnamed_flag(log: Log) -> Outcomes | None:
    """A flag whose name says nothing is the outcome only if nothing else can be."""
    records, counter = log.records, log.counter
    flags = [c for c in log.columns if c.is_varying_flag and not c.is_named(names.PROPERTY)]
    if not flags:
        return None
    if counter is None and len(flags) == 1 and flags[0].name:
        if flags[0].name.lower() != "ack":
            records.doubts.append(
                f"{flags[0].title} is taken for the outcomes only because it holds 0s and 1s; "
                "confirm it with --column"
            )
        return loss_marks.flags(records, flags[0], is_loss=False)
    titles = " or ".join(column.title for column in [*flags, *filter(None, [counter])])
    problem = f"{titles} could hold the trace; choose with --column. "
    if counter and not log.is_complete:
        raise Refusal(f"{problem}If every row is a reception", {"column": counter.key})
    raise Refusal(f"{problem}If 1 in {flags[0].title} is a success", {"column": flags[0].key})


def _ask_if_nothing_is_lost(log: Log) -> None:
    """With no counter, a log of successes alone may be a receiver's, which shows no losses."""
    for column in log.records.named(names.STATUS):
        if loss_marks.said_by(column) == {"received"} and not unnamed_counters(log.records):
            raise Refusal(
                f"it has no counter, and {column.title} shows no loss. If a lost packet would "
                "have had a row too",
                {"received": [f"{column.key}={text}" for text in column.counts]},
            )


def _doubt_a_perfect_link(records: Records, columns: list[Column]) -> None:
    for column in columns:
        is_known = column.is_named(*names.MEASUREMENTS)
        is_a_choice = column.is_flag or not column.holds(cells.number)
        if (
            is_a_choice
            and not is_known
            and 1 < len(column.counts) <= min(4, len(column.values) / 2)
        ):
            records.doubts.append(
                f"the counter has next to no gaps, and {column.title} is not used; it has "
                f"{column.contents}. If it marks losses, give --lost or --received"
            )


def _as_marked(records: Records, counter: Column | None, options: Options) -> Outcomes:
    """As --lost and --received say."""
    good = np.ones(len(records.table), np.bool_)
    for rows in _rows(records, options.lost, is_loss=True):
        good &= ~rows
    for rows in _rows(records, options.received, is_loss=False):
        good &= rows
    for name in options.lost:
        column = records.find(name)
        marks = [text for text in column.counts if cells.status(text) == "lost"]
        marks += no_time(column) if column.is_named(names.ARRIVAL) else []
        # A time of 0, or a round one, may be a real time if the user leaves it out.
        marks = [text for text in marks if is_surely_no_time(text) or text.startswith("9999")]
        left = [text for text in marks if good[column.rows_among([text])].any()]
        if left := list(dict.fromkeys(left))[:20]:
            raise Refusal(
                f"{column.title} also has {listing(map(repr, left))}. If those are losses too",
                {"lost": [f"{name}={text}" for text in left]},
            )
    meanings = [
        f"{name}={value} for a {what}"
        for given, what in ((options.received, "success"), (options.lost, "loss"))
        for name, values in given.items()
        for value in values
    ]
    column = records.find(next(iter({**options.received, **options.lost})))
    in_pairs = counter is not None and are_events(counter.whole_numbers, good)
    return Outcomes(good, ", ".join(meanings), column, in_pairs)


def _rows(records: Records, marks: Marks, is_loss: bool) -> list[Flags]:
    """For each column, the rows that have one of its values."""
    found = []
    for name, values in marks.items():
        column = records.find(name)
        found.append(np.any([column.rows_with(value) for value in values], axis=0))
        if found[-1].any():
            continue
        wanted = " or ".join(map(repr, values))
        problem = f"no row has {wanted} in {column.title}; it has {column.contents}"
        if not is_loss and len(column.counts) != 1:  # a slip of the pen, rather than a dead link
            raise InputError(problem)
        records.doubts.append(problem)
    return found
