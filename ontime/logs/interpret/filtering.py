"""Keeps the rows that --where asks for, and of those, the ones that are packets."""

import re

import numpy as np

from ontime.errors import InputError
from ontime.logs.interpret import columns
from ontime.logs.options import ANY, LogOptions
from ontime.logs.problems import Refusal
from ontime.logs.records import cells, names, numbers
from ontime.logs.records.column import Column
from ontime.logs.records.table import Records
from ontime.model.aliases import Flags

_NO_UPLINK = re.compile(r"(?i).*(down|join).*|dl|ack|txack|error|log")


def filtered(records: Records, options: LogOptions) -> Records:
    kept = np.ones(len(records.table), np.bool_)
    for name, wanted in options.where.items():
        if (name, wanted) == ("sheet", records.sheet):
            continue
        column = records.find(name)
        if wanted != ANY:
            # "01" and "1" may be two devices, so the very spelling comes first.
            is_exact = (
                wanted and wanted in column.counts and cells.SEVERAL not in "".join(column.counts)
            )
            kept &= column.rows_among([wanted]) if is_exact else column.rows_with(wanted)
        if not kept.any():
            others = " along with the other filters" * bool(column.rows_with(wanted).any())
            raise InputError(
                f"no row has {wanted!r} in {column.title}{others}; it has {column.contents}"
            )
    return records.keep(kept)


def numbered_packets(records: Records, counter: Column) -> Flags:
    """The rows that are packets of the counter's, as against joins, downlinks and other events."""
    kept = ~counter.rows_among([""])
    if counter.is_labelled:
        kept &= counter.each(
            lambda text: text.astype(object).str.match(numbers.LABEL).to_numpy(bool)
        )
    if counter.is_named(names.FRAME_COUNTER):
        for column in records.named(names.DIRECTION):
            others = column.rows_where(_NO_UPLINK.fullmatch)
            kept &= ~others | others.all()
    for column in records.filled:
        if column.name == "icmp.type":  # an error quotes the number of the request
            kept &= column.rows_among(["8", "0"])
    return kept


def are_the_rest_lost(records: Records, counter: Column, kept: Flags, options: LogOptions) -> bool:
    """Whether the rows with no number are the lost packets. If not, they are other events."""
    is_blank = counter.rows_among([""])
    if (
        counter.is_labelled
        or (is_blank == kept).any()
        or columns.is_from_a_server(records, counter)
    ):
        return False
    rows, steps = np.diff(np.flatnonzero(kept)), np.diff(counter.whole_numbers[kept])
    steps = (steps % options.wrap if options.wrap else steps) // max(np.gcd.reduce(steps), 1)
    if (rows > 1).any() and np.array_equal(np.abs(steps), rows):  # they fill the counter's gaps
        return True
    problem = f"{np.count_nonzero(is_blank):,} rows have nothing in {counter.title}"
    # Dropping them loses nothing if the counter shows the losses, or if they are of another kind.
    if (steps != 0).all() and columns.rarely_skips(np.cumsum(steps)) and options.kind != "sequence":
        if options.lost or not _are_of_another_kind(records, is_blank):
            if options.has_marks:
                return True
            raise Refusal(
                f"{problem}, which itself shows no losses",
                "If they are lost packets, name them with --lost COLUMN=, or if they are other "
                "events, give --kind sequence",
            )
    if options.kind != "sequence":
        records.account.doubts.append(f"{problem}, and are left out")
    return False


def _are_of_another_kind(records: Records, rows: Flags) -> bool:
    """Whether they have a type or a field of their own, and nothing in them speaks of a loss."""
    own = []
    for column in records.filled:
        is_filled = ~column.rows_among([""])
        if column.is_named(names.DIRECTION):
            own += [column] * (not np.isin(column.codes()[rows], column.codes()[~rows]).any())
        elif not is_filled[~rows].any():
            own.append(column)
    return bool(own) and not any(c.is_named(names.LOSS) or c.words_for("lost") for c in own)
