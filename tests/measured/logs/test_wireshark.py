"""Wireshark's list of packets: made-up exports, in the forms that people save."""

import numpy as np
import pandas as pd
import pytest

from ontime.measured.logs.problems import LogWarning, Refusal

pytestmark = pytest.mark.filterwarnings("error")

HERE, THERE, OTHER = "192.0.2.1", "192.0.2.7", "192.0.2.8"
GOOD = [True, *(np.random.default_rng(0).random(58) < 0.75).tolist(), True]
SENT = [False, *GOOD, False]  # a sender also knows of the losses at the ends
COLUMNS = ["No.", "Time", "Source", "Destination", "Protocol", "Length", "Info"]


def echoes(trace, host=THERE, first=1, step=1, ident=7, delay=0.03, note=""):
    rows = []
    for slot, good in enumerate(trace):
        fields = f"id={ident:#06x}, seq={(first + step * slot) % 65536}/0, ttl=64"
        rows += [(slot, HERE, host, "ICMP", f"Echo (ping) request  {fields}{note * good}")]
        rows += [(slot + delay, host, HERE, "ICMP", f"Echo (ping) reply    {fields}")] * good
    return rows


def voice(trace, ssrc=0xAB, first=700):
    info = "PT=ITU-T G.711 PCMA, SSRC=0x{:X}, Seq={}, Time=0, Mark"
    slots = np.flatnonzero(trace)
    return [(n, HERE, THERE, "RTP", info.format(ssrc, (first + n) % 65536)) for n in slots]


def listed(rows):
    table = pd.DataFrame(sorted(rows), columns=COLUMNS[1:5] + COLUMNS[6:]).assign(Length=74)
    return table.assign(**{"No.": table.index + 1})[COLUMNS]


def export(rows):
    return listed(rows).to_csv(index=False, quoting=1)


NOISE = [(n + 0.5, OTHER, HERE, "TCP", f"80 > 9 [ACK] Seq={n} Ack=1") for n in range(200)]
SAME = {
    "echoes among other traffic": (export(echoes(SENT) + NOISE), SENT),
    "replies that come late": (export(echoes(SENT, delay=5.5)), SENT),
    "every packet seen twice": (export(echoes(SENT) * 2), SENT),
    "a wrap": (export(echoes(SENT, first=65520)), SENT),
    "only requests": (export(r for r in echoes(SENT, note=" (reply in 9)") if r[1] == HERE), SENT),
    "only replies": (export(row for row in echoes(GOOD) if row[1] == THERE), GOOD),
    "no loss": (export(echoes([True] * 30)), [True] * 30),
    "no reply": (export(echoes([False] * 30)), [False] * 30),
    "other columns": (listed(echoes(SENT))[["Info", "No."]].assign(ch6=1).to_csv(sep=";"), SENT),
    "a DataFrame": (listed(echoes(SENT)), SENT),
    "RTP that wraps": (export(voice(GOOD, first=65500) + NOISE), GOOD),
    "RTP with no loss": (export(voice([True] * 30)), [True] * 30),
}


@pytest.mark.parametrize("name", SAME)
def test_an_export_needs_no_option(read, name):
    content, trace = SAME[name]
    assert read(content).outcomes.tolist() == trace


def test_other_traffic_is_counted_and_a_damaged_row_is_reported(read):
    content = export(voice(GOOD) + NOISE)
    assert f"{sum(GOOD)} rows of ping or RTP in column Info, 200 of other" in read(content).notes[1]
    with pytest.warns(LogWarning, match="1 line that may be data"):
        read(content.replace("Seq=759,", "Seq="))


@pytest.mark.parametrize(
    ("rows", "trace"),
    [
        (echoes(SENT) + echoes([True] * 30, OTHER), SENT),
        (echoes(SENT) + echoes([True] * 30, ident=8), SENT),
        (echoes(SENT, step=2) + echoes(SENT[::-1], OTHER, first=2, step=2), SENT),  # one counter
        (voice(GOOD) + voice([True] * 30, ssrc=0xCD), GOOD),
        (voice(GOOD) + echoes([True] * 30), GOOD),
    ],
)
def test_several_streams_are_listed_for_where(read, rows, trace):
    with pytest.raises(Refusal, match=r"'stream' has '.*rows\), '.*rows\), and each") as refusal:
        read(export(rows))
    where = dict([refusal.value.choice[1].split("=")])
    assert read(export(rows), where=where).outcomes.tolist() == trace


@pytest.mark.parametrize("size", [1, 5])
def test_runs_of_ping_are_joined_if_they_are_said_to_be_one_link(read, size):
    runs = {at: echoes(SENT[at : at + size], ident=at) for at in range(0, len(SENT), size)}
    rows = [(at + time, *rest) for at, run in runs.items() for time, *rest in run]
    with pytest.raises(Refusal, match=r"\* for"):
        read(export(rows))
    assert read(export(rows), where={"stream": "*"}).outcomes.tolist() == SENT


def test_an_export_with_neither_shows_a_whole_row_and_blames_no_column(read):
    rows = [*NOISE[:20], (30, OTHER, HERE, "ICMP", "Destination unreachable (Host unreachable)")]
    with pytest.raises(Refusal, match=r'(?s)in full: .*Seq=0 Ack=1"\n.*Decode As') as refusal:
        read(export(rows))
    assert "may mark losses" not in str(refusal.value)
