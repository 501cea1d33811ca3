"""The output of ping and fping, as records with the columns run, host, seq, received and time."""

import re
from collections.abc import Callable, Iterator
from typing import IO

import numpy as np
import pyarrow as pa

from ontime.errors import InputError
from ontime.logs.formats import ping_unix, ping_windows
from ontime.logs.formats.gathering import Batch, gather
from ontime.logs.formats.lines import Span
from ontime.logs.formats.ping_runs import Run, checked
from ontime.logs.options import Options
from ontime.logs.records import Records

Dialect = tuple[str, Callable[[IO[str], Span, list[str]], Iterator[Run]]]

_ROWS = 200_000


def dialect(head: str) -> Dialect | None:
    text = "\n".join(line[:300].strip() for line in head.split("\n", 1000)[:1000])
    if re.search(rf"{ping_unix.PING_LINE}|packets transmitted, \d", text):
        return "ping", ping_unix.ping
    is_fping = re.search(ping_unix.FPING_LINE, text) or ping_unix.FPING_SUMMARY.search(text)
    listed = ping_unix.FPING_LIST.search if "fping" in text else ping_unix.FPING_LIST.match
    if is_fping or listed(head.lstrip()):
        return "fping", ping_unix.fping
    if ping_windows.is_shown_by(text):
        return "Windows ping", ping_windows.runs
    return ("ping", ping_unix.ping) if ping_unix.HEADER.search(text) else None


def read(found: Dialect, text: IO[str], options: Options) -> Records:
    name, runs_of = found
    doubts: list[str] = []
    runs = [run for run in runs_of(text, options.lines, doubts) if len(run.packets) or run.summary]
    has_replies = any(run.summary and run.summary.received for run in runs)
    if not any(len(run.packets) for run in runs) and (has_replies or not runs):
        raise InputError(
            f"it is the output of {name}, but with no line for each packet; run it again without "
            "the options for quiet or flood"
        )
    runs = [part for run in runs for part in checked(run, doubts)]
    return Records(gather(_batches(runs), options), [f"the output of {name}"], doubts, is_ping=True)


def _batches(runs: list[Run]) -> Iterator[Batch]:
    packets = np.concatenate([run.packets for run in runs]) if len(runs) > 1 else runs[0].packets
    ends = np.cumsum([len(run.packets) for run in runs])
    hosts = pa.array([run.host for run in runs])
    runs.clear()  # to let go of their packets
    for start in range(0, len(packets), _ROWS):
        part = packets[start : start + _ROWS]
        owners = np.searchsorted(ends, start + np.arange(len(part)), "right")
        columns = {
            "run": pa.array(owners + 1),
            "host": hosts.take(owners),
            "seq": pa.array(part["number"].copy()),
            "received": pa.array(part["is_reply"].astype(np.int8)),
            "time": pa.array(part["time"].round(6), from_pandas=True),
        }
        yield part["line"], {name: c.cast(pa.string()).fill_null("") for name, c in columns.items()}
