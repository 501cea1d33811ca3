"""The ways in which a column can mark a loss: a flag, a word, a missing event, a missing time."""

import re
from dataclasses import dataclass

import numpy as np

from ontime.errors import InputError
from ontime.logs import cells
from ontime.logs.column import Column
from ontime.logs.interpret import names
from ontime.logs.interpret.roles import nothing_found
from ontime.logs.interpret.stand_ins import is_surely_no_time, no_measurement, no_time
from ontime.logs.problems import Refusal, listing
from ontime.logs.records import Records
from ontime.model.aliases import Flags, Ints
from ontime.text.formatting import counted


@dataclass(frozen=True)
class Log:
    """The columns that may mark losses, and what the counter says of them."""

    records: Records
    columns: list[Column]
    counter: Column | None
    is_complete: bool  # it has a row for each packet that was sent, by the look of it

    @property
    def or_else(self) -> str:
        return " (if every row is a reception, give --kind sequence)" * (self.counter is not None)


@dataclass(frozen=True)
class Outcomes:
    received: Flags
    meaning: str
    column: Column
    are_events: bool = False  # a packet has a row when it is sent, and another if it arrives


def flags(records: Records, column: Column, is_loss: bool) -> Outcomes:
    true = column.rows_where(cells.outcome) | column.rows_among(["1"])
    known = true | column.rows_where(lambda text: cells.outcome(text) is False)
    if known.all():
        meaning = f"outcomes, 1 or true for a {'loss' if is_loss else 'success'}"
        return Outcomes(true ^ is_loss, meaning, column)
    row, expected = int(known.argmin()), "an outcome (0/1, true/false)"
    if is_loss or row == len(known) - 1 or not cells.is_missing(column.values.iloc[row]):
        raise records.stray(column, row, expected)
    cause = records.describe(column, row, expected)
    success = next((text for text in column.counts if cells.outcome(text)), "1")
    raise Refusal(f"{cause}. If such a row is a loss", {"received": [f"{column.key}={success}"]})


def which_way_round(column: Column) -> Refusal:
    return Refusal(
        f"by its name, a 1 in {column.title} may mean a loss (if it means a success, give --kind "
        "outcomes). If it does",
        {"column": column.key, "kind": "losses"},
    )


def success_flag(log: Log) -> Outcomes | None:
    named = [c for c in log.columns if c.is_named(names.SUCCESS) and c.holds(cells.outcome)]
    checksums = [c for c in log.columns if c.is_named(names.CHECKSUM) and c.is_flag]
    # A checksum that is mostly 0 may flag the errors.
    named = named or [c for c in checksums if cells.outcome(next(iter(c.counts)))]
    if len(named) > 1:
        titles = " or ".join(column.title for column in named)
        raise Refusal(f"{titles} could hold the outcomes. For the first", {"column": named[0].key})
    return flags(log.records, named[0], is_loss=False) if named else None


def said_by(column: Column) -> set[str | None]:
    """What its words say of packets, with None for any that is not known."""
    return set(map(cells.status, column.counts)) if len(column.counts) < 50 else set()


def are_events(numbers: Ints, received: Flags) -> bool:
    """Whether the packets that were received have another row too."""
    if not 0 < np.count_nonzero(received) < 0.6 * len(received):
        return False
    return bool(np.isin(numbers[received], numbers[~received]).mean() > 0.9)


def events(log: Log) -> Outcomes | None:
    for column in log.columns:
        said = said_by(column)
        if column.name == "icmp.type" and "8" in column.counts:
            return Outcomes(column.rows_with("0"), "a request with no reply is lost", column, True)
        is_event = column.is_named(names.STATUS, names.DIRECTION)
        if said == {"sent"} and is_event and log.is_complete:
            raise InputError(f"by {column.title}, it shows only packets being sent{log.or_else}")
        if not {"sent", "received"} <= said:
            continue
        if log.counter is None:
            raise nothing_found(log.records, f"{column.title} has rows for sending and receiving")
        words = [text for text in column.counts if cells.status(text) == "received"]
        received, numbers = column.rows_among(words), log.counter.whole_numbers
        if np.isin(numbers[received], numbers[~received]).mean() < 0.9:
            raise Refusal(
                f"by {column.title}, it has receptions of packets that it does not show being "
                "sent. To read the receptions alone",
                {"where": [f"{column.key}={words[0]}"]},
            )
        return Outcomes(received, "a packet that is sent and not received is lost", column, True)
    return None


def losses(log: Log) -> Outcomes | None:
    """By a loss flag, by status words, or by a time that only a delivered packet has."""
    for column in log.columns:
        is_set = any(map(cells.outcome, column.counts))
        if is_set and column.is_named(names.LOSS) and column.is_flag:
            if log.is_complete and column.is_named(names.PLAIN_LOSS):
                return flags(log.records, column, is_loss=True)
            raise which_way_round(column)
    for column in log.columns:
        if found := _words(column, log):
            return found
    for column in log.columns:
        if column.is_named(names.ARRIVAL) and (marks := no_time(column)):
            if not (log.is_complete and column.sample and all(map(is_surely_no_time, marks))):
                raise _ask_if_lost(log, column, marks)
            meaning = f"{listing((repr(m) if m else 'a blank' for m in marks), 4)} for a loss"
            return Outcomes(~column.rows_among(marks), meaning, column)
    return None


def _words(column: Column, log: Log) -> Outcomes | None:
    said, is_status = said_by(column), column.is_named(names.STATUS)
    is_letters = all(len(text) < 2 for text in column.counts) and not is_status
    is_direction = "down" in map(str.lower, column.counts) and (
        column.is_named(names.DIRECTION) or not (log.is_complete or is_status)
    )
    if column.holds(cells.number) or column.is_flag or is_letters or is_direction:
        return None
    is_puzzling = (is_status or "received" in said) and None in said and len(column.counts) > 1
    if "lost" not in said and not (is_puzzling and log.is_complete):
        return None
    good = [text for text in column.counts if cells.status(text) == "received"]
    if log.is_complete and said <= {"received", "lost"} and (is_status or len(log.columns) == 1):
        meaning = f"{listing(map(repr, good)) or 'no word'} for a success"
        return Outcomes(column.rows_among(good), meaning, column)
    if not good and [text for text in column.counts if not cells.status(text)] == [""]:
        good = [""]  # no error
    raise _ask_for_success(log, column, good)


def _ask_for_success(log: Log, column: Column, good: list[str]) -> InputError:
    problem = f"{column.title} may mark losses: it has {column.contents}{log.or_else}. "
    if not good:
        return InputError(f"{problem}Name a delivery with --received {column.key}=VALUE")
    fix = {"received": [f"{column.key}={text}" for text in good]}
    return Refusal(f"{problem}If all but {listing(map(repr, good))} are lost", fix)


def _ask_if_lost(log: Log, column: Column, marks: list[str]) -> Refusal:
    values = dict.fromkeys("" if cells.is_missing(text) else text for text in marks)
    return Refusal(
        f"{column.title} has {listing(map(repr, marks), 4)} in "
        f"{counted(int(column.rows_among(marks).sum()), 'row')}{log.or_else}. If those are losses",
        {"lost": [f"{column.key}={text}" for text in list(values)[:20]]},
    )


def ask_about_numbers(log: Log) -> None:
    """A status code, a count of losses, or a measurement that some rows lack."""
    for column in log.columns:
        if not column.holds(re.compile(r"[-−]?\d").match) or column.is_varying_flag:
            continue
        if column.is_named(names.STATUS) and 1 < len(column.counts) < 20:
            raise _ask_for_success(log, column, ["200"] * ("200" in column.counts))
        if column.is_named(names.LOSS_COUNT) and len(column.counts) != 1:
            raise InputError(
                f"{column.title} counts losses, but a trace needs the outcome of each "
                f"packet{log.or_else}"
            )
        if marks := no_measurement(column):
            raise _ask_if_lost(log, column, marks)
