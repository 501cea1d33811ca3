"""Reading long logs: the time and peak memory of `ontime replay`, each in a new process."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Fact, agree
from benchmarks.processes import time_and_memory
from ontime.measured.logs.reader import read_trace
from ontime.support.aliases import Flags

SLOTS = 10**7
JSON_BYTES = 500 * 10**6


def rows(scratch: Path) -> Iterator[Fact]:
    good = np.random.default_rng(0).random(SLOTS) < 0.9
    good[[0, -1]] = True
    for write, what in (
        (_outcomes, "10⁷ outcomes"),
        (_receiver_log, "10⁷ slots in a log of 9 × 10⁶ rows"),
        (_timed_log, "10⁷ slots in a log with ISO times"),
        (_ping, "10⁶ slots of `ping -D`"),
        (_things_stack, "500 MB of JSON from The Things Stack"),
    ):
        path = scratch / "log"
        written = write(path, good)
        agree(f"Reading {what}", np.array_equal(read_trace(path).outcomes, written), True, 0)
        line = f"replay {path} --target 5 --delta 2"
        yield Fact(f"`ontime replay`, {what}", time_and_memory(line))
        path.unlink()


def _outcomes(path: Path, good: Flags) -> Flags:
    path.write_bytes(np.where(good, b"1\n", b"0\n").tobytes())
    return good


def _receiver_log(path: Path, good: Flags) -> Flags:
    with path.open("w") as log:
        log.write("seq,gateway,rssi\n")
        log.writelines(f"{number},north,-90.5\n" for number in np.flatnonzero(good).tolist())
    return good


def _timed_log(path: Path, good: Flags) -> Flags:
    with path.open("w") as log:
        log.write("time,seq\n")
        for numbers in np.array_split(np.flatnonzero(good), 100):
            times = np.datetime_as_string(np.datetime64("2024-01-01", "ms") + 200 * numbers)
            log.writelines(map("{}Z,{}\n".format, times.tolist(), numbers.tolist()))
    return good


def _ping(path: Path, good: Flags) -> Flags:
    good = good[: 10**6]
    reply = "[{:.6f}] 64 bytes from 192.0.2.7: icmp_seq={} ttl=61 time=20.5 ms\n"
    with path.open("w") as log:
        log.write("PING 192.0.2.7 (192.0.2.7) 56(84) bytes of data.\n")
        numbers = (1 + np.flatnonzero(good)).tolist()
        log.writelines(reply.format(1.7e9 + number / 5, number % 65_536) for number in numbers)
        log.write(f"{len(good)} packets transmitted, {good.sum()} received, 10% packet loss\n")
    return good


def _things_stack(path: Path, good: Flags) -> Flags:
    """Uplinks that six gateways hear, until the file is full."""
    heard = [
        {
            "gateway_ids": {"gateway_id": f"gateway-{n}"},
            "rssi": -100 - n,
            "snr": 4.5,
            "token": "x" * 90,
        }
        for n in range(6)
    ]
    uplink = {"f_port": 1, "f_cnt": "COUNT", "frm_payload": "PAYLOAD", "rx_metadata": heard}
    record = {"end_device_ids": {"device_id": "a"}, "received_at": "TIME", "uplink_message": uplink}
    template, size = json.dumps(record) + "\n", 0
    with path.open("w") as log:
        for number in np.flatnonzero(good).tolist():
            time = np.datetime64("2024-01-01T00:00:00") + 60 * number
            line = template.replace('"COUNT"', str(number)).replace("TIME", f"{time}Z")
            size += log.write(line.replace("PAYLOAD", f"{number:032x}"))
            if size >= JSON_BYTES:
                break
    return good[: number + 1]
