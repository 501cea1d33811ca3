"""Keeps the rows that --where asks for, and of those, the ones that are packets."""

import re

import numpy as np

from ontime.errors import InputError
from ontime.logs import cells
from ontime.logs.column import Column
from ontime.logs.interpret import names
from ontime.logs.options import ANY, Options
from ontime.logs.records import Records
from ontime.model.aliases import Flags

_NO_UPLINK = re.compile(r"(?i).*(down|join).*|dl|ack|txack|error|log")


def filtered(records: Records, options: Options) -> Records:
    """The rows that --where asks for."""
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


def packets(records: Records, counter: Column) -> Flags:
    """The rows that are packets of the counter's, as against joins, downlinks and other events."""
    kept = ~counter.rows_among([""])
    if counter.is_labelled:
        kept &= counter.each(lambda text: text.astype(object).str.match(cells.LABEL).to_numpy(bool))
    if counter.is_named(names.FRAME_COUNTER):
        for column in records.named(names.DIRECTION):
            others = column.rows_where(_NO_UPLINK.fullmatch)
            kept &= ~others | others.all()
    for column in records.filled:
        if column.name == "icmp.type":  # an error quotes the number of the request
            kept &= column.rows_among(["8", "0"])
    return kept
