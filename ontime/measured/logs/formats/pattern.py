"""Any text, by --pattern. Each line that matches is a record, and the named groups are columns."""

import re
from collections.abc import Iterator
from typing import IO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ontime.errors import InputError
from ontime.measured.logs.formats import lines
from ontime.measured.logs.formats.gathering import Batch, gather
from ontime.measured.logs.options import LogOptions
from ontime.measured.logs.records import cells, numbers
from ontime.measured.logs.records.table import Account, Records
from ontime.support.text.formatting import counted

# An escape, a set of characters, or else the start of a group with no name.
_TOKEN = re.compile(r"\\Q.*?\\E|\\.|\[\^?\]?(?:\\.|\[:\w+:\]|[^\]\\])*+\]|(\()(?!\?)")


def read(text: IO[str], options: LogOptions) -> Records:
    pattern, total = _checked(options.pattern or ""), 0
    loose = pattern.replace(r"\d", r"\w").replace("0-9", r"\w")  # also fits a damaged number
    unread: list[int] = []
    losses: list[int] = []

    def batches() -> Iterator[Batch]:
        nonlocal total
        has_matched = False
        for block in lines.raw_blocks(text, options.lines):
            found = pc.extract_regex(pa.chunked_array(block).combine_chunks(), pattern)
            if not has_matched:
                _check_digits(block.iloc[:200], pattern, loose)
            matches = np.asarray(found.is_valid())
            total, has_matched = total + len(block), has_matched or bool(matches.any())
            rest = block[~matches]
            near = rest[np.asarray(pc.match_substring_regex(pa.chunked_array(rest), loose))]
            unread.extend(near.index[near.str.contains(r"\d")])
            losses.extend(rest.index[rest.str.contains(lines.SPEAKS_OF_A_LOSS)])
            groups = (pc.utf8_trim(c, cells.PADDING) for c in found.drop_null().flatten())
            yield block.index.to_numpy()[matches], dict(zip(found.type.names, groups, strict=True))
        if not has_matched:
            raise InputError(f"--pattern matches none of its {counted(total, 'line')}")

    table = gather(batches(), options)
    note = f"text, where {len(table):,} of {counted(total, 'line')} match the pattern"
    account = Account([note])
    account.warn_of_unread(unread)
    return Records(table, account, loss_lines=losses, last_resort="")


def _check_digits(first: "pd.Series[str]", pattern: str, loose: str) -> None:
    """Refuse a group of decimal digits where the text has hexadecimal numbers."""
    taken, written = (first.str.extract(form).fillna("") for form in (pattern, loose))
    for name in written:
        cut = written[name][written[name] != taken[name]]
        if len(cut) and numbers.are_hexadecimal(filter(None, written[name])):
            problem = f"line {cut.index[0]} has the hexadecimal number {cut.iloc[0]!r}"
            raise InputError(rf"{problem}; to take all its digits, write (?P<{name}>\w+)")


def _checked(pattern: str) -> str:
    """The pattern as pyarrow takes it, which is with no unnamed groups."""
    pattern = _TOKEN.sub(lambda token: "(?:" if token[1] else token[0], pattern)
    try:
        groups = pc.extract_regex(pa.array([""]), pattern).type.names
    except (pa.ArrowInvalid, UnicodeError) as error:
        cause = str(error).removeprefix("Invalid regular expression: ").replace("(?:", "(")
        raise InputError(f"--pattern is not a regular expression that RE2 takes: {cause}") from None
    if not groups:
        raise InputError(r"--pattern has no named group; name each column, as in (?P<seq>\d+)")
    if len(set(groups)) < len(groups):
        raise InputError("--pattern gives two groups the same name")
    return pattern
