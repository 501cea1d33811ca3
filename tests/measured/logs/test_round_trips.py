"""A seeded trace, written in each form, comes back the same or is refused. It never differs."""

import bz2
import io
import json
import lzma
import re
import warnings

import numpy as np
import pandas as pd
import pytest

from ontime import InputError
from ontime.measured.logs.problems import Refusal

SEEDS = range(5)


def drawn(seed):
    """Bursty, and good at both ends, since a receiver cannot know of losses beyond them."""
    rng = np.random.default_rng(seed)
    stays = rng.geometric([rng.uniform(0.05, 0.5), rng.uniform(0.2, 0.9)], (rng.integers(8, 60), 2))
    return [*np.repeat(np.tile([True, False], len(stays)), stays.ravel()).tolist(), True]


def heard(trace, first=0):
    return [first + slot for slot, good in enumerate(trace) if good]


def each(trace, good, lost=None, first=0):
    """A line for each packet, or for each that arrived."""
    lines = [(good if ok else lost, first + slot) for slot, ok in enumerate(trace)]
    return "".join(
        line.format(n=n, ms=20 + n * 7 % 11, t=1_700_000_000 + n, wrapped=n % 65536) + "\n"
        for line, n in lines
        if line is not None
    )


def linux(trace, lost=None, stamp=""):
    reply = stamp + "64 bytes from gw (192.0.2.7): icmp_seq={wrapped} ttl=61 time={ms}.5 ms"
    return (
        f"PING gw (192.0.2.7) 56(84) bytes of data.\n{each(trace, reply, lost, first=1)}\n"
        f"--- gw ping statistics ---\n{len(trace)} packets transmitted, {sum(trace)} received, "
        "9% packet loss, time 9ms\n"
    )


def bsd(trace, name, lost=None):
    reply = f"64 bytes from 192.0.2.7: {name}={{n}} ttl=61 time={{ms}}.118 ms"
    return (
        f"PING 192.0.2.7 (192.0.2.7): 56 data bytes\n{each(trace, reply, lost)}\n"
        f"--- 192.0.2.7 ping statistics ---\n{len(trace)} packets transmitted, {sum(trace)} "
        "packets received, 9.0% packet loss\n"
    )


def windows(header, reply, lost, summary, encoding="utf-8"):
    def write(trace):
        counts = summary.format(len(trace), sum(trace), len(trace) - sum(trace))
        text = (
            f"\n{header}\n{each(trace, reply, lost)}\n{counts}\n    Min = 1ms, Max = 2ms, A = 1ms\n"
        )
        return text.replace("\n", "\r\n").encode(encoding)

    return write


def fping(trace, lost=None):
    reply = "[{t}.5] gw : [{n}], 64 bytes, {ms}.1 ms (20.0 avg, 0% loss)"
    return f"{each(trace, reply, lost)}\ngw : xmt/rcv/%loss = {len(trace)}/{sum(trace)}/9%\n"


def irtt(trace):
    trips = [
        {
            "seqno": n,
            "lost": "false" if good else ("true", "true_up", "true_down")[n % 3],
            "timestamps": {"client": {"send": {"wall": 17 * 10**17 + n * 10**7}}},
            "delay": {"rtt": 2 * 10**7} if good else {},
        }
        for n, good in enumerate(trace)
    ]
    return json.dumps(
        {"version": {"irtt": "0.9"}, "stats": {"n": 1}, "round_trips": trips}, indent=1
    )


SENT = {  # These know of every packet that was sent.
    "linux": linux,
    "linux -D -O": lambda t: linux(t, "[{t}.9] no answer yet for icmp_seq={n}", "[{t}.1] "),
    "linux, unreachable": lambda t: linux(t, "From 192.0.2.1 icmp_seq={n} Time to live exceeded"),
    "linux, dated": lambda t: linux(t, stamp="Mon May 27 11:16:48 UTC 2024: "),
    "linux, German": lambda t: (
        linux(t).replace("packets transmitted", "Pakete übertragen").replace("time=", "Zeit=")
    ),
    "linux, truncated": lambda t: re.sub("time=.*", "(truncated)", linux(t)),
    "linux, no TTL and no time": lambda t: re.sub(" ttl=.*", "", linux(t)),
    "linux, bad checksums": lambda t: linux(t, PLAIN_REPLY + " (BAD CHECKSUM!)"),
    "openbsd, truncated": lambda t: re.sub("time=.*", "(TRUNC!)", bsd(t, "icmp_seq")),
    "arping": lambda t: (
        "ARPING 192.0.2.7\n"
        + each(t, "60 bytes from 02:00:00:00:00:07 (192.0.2.7): index=0 time=4 msec", "Timeout")
        + f"{len(t)} packets transmitted, {sum(t)} packets received,  9% unanswered (0 extra)"
    ),
    "PowerShell": lambda t: (
        "\nPing Latency Status\n        (ms)\n---- ------- ------\n"
        + each(t, "{n:4} {ms:7} Success", "{n:4}       0 TimedOut", first=1)
    ),
    "PowerShell, one column": lambda t: "Status\n------\n" + each(t, "Success", "TimedOut"),
    "a blank between spaces": lambda t: (
        "n rtt a b\n" + each(t, "{n} {ms} 1 2", "{n} -1 1 2").replace(" -1 1 ", " -1  ", 3)
    ),
    "a blank in aligned columns": lambda t: (
        "   n  rtt  a  b\n"
        + each(t, "{n:4}   {ms}  1  2", "{n:4}   -1  1  2").replace("-1  1", "-1   ", 3)
    ),
    "a word left out between spaces": lambda t: (
        "n rtt cell b\n" + each(t, "{n} {ms} x 2", "{n} -1 x 2").replace(" -1 x ", " -1 ", 3)
    ),
    "macos": lambda t: bsd(t, "icmp_seq", "Request timeout for icmp_seq {n}"),
    "busybox": lambda t: bsd(t, "seq"),
    "fping": fping,
    "fping, timeouts": lambda t: fping(t, "gw : [{n}], timed out (NaN avg, 9% loss)"),
    "fping -C": lambda t: "gw  : " + " ".join("1.25" if good else "-" for good in t),
    "windows": windows(
        "(c) Microsoft Corporation. All rights reserved.\nC:\\>ping gw\n"
        "Pinging gw [192.0.2.7] with 32 bytes of data:",
        "Reply from 192.0.2.7: bytes=32 time={ms}ms TTL=61",
        "Reply from 192.0.2.1: Destination host unreachable.",
        "Ping statistics for 192.0.2.7:\nPackets: Sent = {0}, Received = {0}, Lost = 0 (0% loss),",
        "utf-16",
    ),
    "windows, IPv6, stamped": windows(
        "Pinging 2001:db8::7 with 32 bytes of data:",
        "5/27/2024 1:16:48 PM - Reply from 2001:db8::7: time<1ms",
        "5/27/2024 1:16:48 PM - Request timed out.",
        "Packets: Sent = {}, Received = {}, Lost = {} (9% loss),",
    ),
    "windows, French": windows(
        "Envoi d'une requête 'Ping'  192.0.2.7 avec 32 octets de données\u00a0:",
        "Réponse de 192.0.2.7\u00a0: octets=32 temps={ms} ms TTL=61",
        "Délai d'attente de la demande dépassé.",
        "Statistiques Ping pour 192.0.2.7:\n Paquets : envoyés = {}, reçus = {}, perdus = {} (9%),",
        "cp850",
    ),
    "windows, Russian": windows(
        "Обмен пакетами с 192.0.2.7 по с 32 байтами данных:",  # noqa: RUF001
        "Ответ от 192.0.2.7: число байт=32 время={ms}мс TTL=61",
        "Превышен интервал ожидания для запроса.",
        "Пакетов: отправлено = {}, получено = {}, потеряно = {}\n    (9% потерь)",
        "cp866",
    ),
    "windows, Chinese": windows(
        "正在 Ping 192.0.2.7 具有 32 字节的数据:",
        "来自 192.0.2.7 的回复: 字节=32 时间={ms}ms TTL=61",
        "请求超时。",
        "数据包: 已发送 = {}\uff0c已接收 = {}\uff0c丢失 = {} (9% 丢失)\uff0c",
        "gbk",
    ),
    "windows, Japanese": windows(
        "192.0.2.7 に ping を送信しています 32 バイトのデータ:",
        "192.0.2.7 からの応答: バイト数 =32 時間 ={ms}ms TTL=61",
        "要求がタイムアウトしました。",
        "パケット数: 送信 = {}、受信 = {}、損失 = {} (9% の損失)、",
        "cp932",
    ),
    "windows, stamps behind": lambda t: each(
        t,
        "Antwort von 192.0.2.7: Bytes=68 (gesendet 999) Zeit={ms}ms TTL=61 2024-05-01 10:00:00",
        "Zeitüberschreitung der Anforderung. 2024-05-01 10:00:00",
    ),
    "linux, a loss with a time": lambda t: linux(t, "No response: icmp_seq={n} time=1000 ms"),
    "fping -C, typed": lambda t: "$ fping -C 9 -q gw\n" + SENT["fping -C"](t),
    "fping --json": lambda t: each(
        t, '{{"resp": {{"seq": {n}, "rtt": {ms}}}}}', '{{"timeout": {{"seq": {n}}}}}'
    ),
    "irtt": irtt,
    "irtt, console": lambda t: (
        each(t, "seq={n} rtt={ms}ms rd=1ms sd=1ms ipdv=n/a")
        + f"  packets sent/received: {len(t)}/{sum(t)} (9% loss)"
    ),
    "one ping at a time": lambda t: each(
        t,
        "16 bytes from ::1: icmp_seq={n} hlim=64\n1 packets transmitted, 1 packets received. 0%",
        "1 packets transmitted, 0 packets received. 100%",
        first=7,
    ),
    "denied losses": lambda t: "status\n" + each(t, "NOT_LOST", "lost"),
    "up and down": lambda t: "time,status\n" + each(t, "10:00:00,UP", "10:00:00,DOWN"),
    "a timeout at the top": lambda t: "at,ping\n" + each(t, "10:00:00,{ms}", "10:00:01,timed out"),
    "times alone": lambda t: "rtt\n" + each(t, "{ms}", "timeout"),
    "times of pandas": lambda t: pd.Series([2.5 if g else None for g in t], name="rtt").to_csv(
        index=False
    ),
    "ragged and quoted": lambda t: "seq,x,rtt\n" + each(t, '{n}, "a, b",{ms},,', '{n},"c\nd"'),
    "prefixed events": lambda t: "type,seq\n" + each(t, "PKT_TX,{n}\nPKT_RX,{n}", "PKT_TX,{n}"),
    "empty time": lambda t: "seq,RTT (ms)\n" + each(t, "{n},{ms}", "{n},"),
    "no cell for the time": lambda t: "seq,latency\n" + each(t, "{n},{ms}", "{n}"),
    "NaN time": lambda t: "time;delay_ms\n" + each(t, "{t};{ms},5", "{t};NaN"),
    "negative time": lambda t: "id rtt\n" + each(t, "{n} {ms}", "{n} -1.0"),
    "word for a time": lambda t: "seq,ping\n" + each(t, "{n},{ms} ms", "{n},timeout"),
    "status": lambda t: "when,result\n" + each(t, "May {n},OK", "May {n},Timed out"),
    "status alone": lambda t: each(t, "success", "failed"),
    "loss flag": lambda t: "seq,dropped\n" + each(t, "{n},False", "{n},True"),
    "events": lambda t: "event,node,seq\n" + each(t, "TX,1,{n}\nRX,2,{n}", "TX,1,{n}"),
    "events in blocks": lambda t: (
        "seq,ev\n" + each(t, "{n},send", "{n},send") + each(t, "{n},recv")
    ),
    "tshark": lambda t: (
        "ip.src\ticmp.type\ticmp.seq\trtp.seq\n"
        + each(t, "a\t8\t{n}\t\nb\t0\t{n}\t", "a\t8\t{n}\t\nrouter\t3\t{n}\t")
    ),
    "Cooja": lambda t: (
        "boot\n"
        + each(
            t,
            "{n}\tID:2\tSending seq {n}\n{n}\tID:1\tDATA recv seq {n} from 2",
            "{n}\tID:2\tSending seq {n}",
        )
    ),
    "labels": lambda t: each(t, "{t} seq={n} rtt={ms}ms", "{t} seq={n} rtt=-1"),
    "bits": lambda t: "".join("01"[good] + "\n" * (n % 40 == 39) for n, good in enumerate(t)),
    "JSON values": json.dumps,
    "JSON of pandas": lambda t: pd.DataFrame({"ok": t}).to_json(),
    "JSON flags": lambda t: pd.DataFrame({"ok": t}).to_json(orient="records", lines=True),
    "npy": lambda t: saved(np.save, np.array(t)),
    "npy of floats": lambda t: saved(np.save, np.array([t], ">f4")),
    "parquet": lambda t: pd.DataFrame({"a": [{"rtt": 1.5 if g else None} for g in t]}).to_parquet(),
    "xlsx": lambda t: saved(pd.DataFrame({"received": t}).to_excel, startrow=2, startcol=1),
    "DataFrame": lambda t: pd.DataFrame({"rtt": pd.to_timedelta([1 if g else None for g in t])}),
}
ASKED = {  # These are refused, and need the options below or those that the refusal offers.
    "time 0": lambda t: "seq,rx_time\n" + each(t, "{n},{n}.5", "{n},0"),
    "a timeout for a time": lambda t: "seq,rtt\n" + each(t, "{n},{ms}", "{n},1000"),
    "no bytes": lambda t: "seq,bytes\n" + each(t, "{n},64", "{n},0"),
    "status codes": lambda t: "seq,code\n" + each(t, "{n},200", "{n},504"),
    "unknown events": lambda t: "dir,seq\n" + each(t, "out,{n}\nin,{n}", "out,{n}"),
    "events of unnamed numbers": lambda t: "event,uid\n" + each(t, "Tx,{n}\nRx,{n}", "Tx,{n}"),
    "ping -c 1 in a loop": lambda t: "".join(linux([good]) for good in t),
    "fping in a loop": lambda t: each(t, "gw is alive", "gw is unreachable"),
    "hosts in turn": lambda t: (
        "ip,rtt\n" + each(t, "192.0.2.7,{ms}\n192.0.2.8,5", "192.0.2.7,\n192.0.2.8,5")
    ),
    "unknown name": lambda t: "Nr;Laufzeit\n" + each(t, "{n};{ms}", "{n};"),
    "no header": lambda t: each(t, "{n},{ms},a", "{n},-1,a"),
    "unknown word": lambda t: "seq,Ergebnis\n" + each(t, "{n},OK", "{n},Zeitfehler"),
    "error text": lambda t: "seq,x,error\n" + each(t, "{n},5,", "{n},5,timeout"),
    "no signal": lambda t: "seq,rssi\n" + each(t, "{n},-{ms}", "{n},0"),
    "blank flag": lambda t: "seq,ok\n" + each(t, "{n},1", "{n},"),
    "unknown flag": lambda t: each(
        t, '{{"seq": {n}, "valid": true}}', '{{"seq": {n}, "valid": 0}}'
    ),
    "two receivers": lambda t: (
        "event,node,seq\n" + each(t, "TX,1,{n}\nRX,2,{n}", "TX,1,{n}") + f"RX,3,{heard(t)[0]}\n"
    ),
}
ANSWERS = {
    "time 0": {"lost": {"rx_time": 0}},
    "a timeout for a time": {"lost": {"rtt": 1000}},
    "no bytes": {"lost": {"bytes": 0}},
    "status codes": {"received": {"code": 200}},
    "unknown events": {"received": {"dir": "in"}},
    "events of unnamed numbers": {"column": "uid"},
    "unknown name": {"lost": {"Laufzeit": ""}},
    "no header": {"lost": {2: -1}},
    "unknown word": {"received": {"Ergebnis": "OK"}},
    "error text": {"received": {"error": ""}},
    "no signal": {"lost": {"rssi": 0}},
    "blank flag": {"received": {"ok": 1}},
    "unknown flag": {"column": "valid"},
    "two receivers": {"received": {"event": "RX", "node": 2}},
    "devices with the same numbers": {"where": {"name": "a"}},
    "wrap": {"wrap": 65536},
}


def saved(save, *arguments, **options):
    save(data := io.BytesIO(), *arguments, **options)
    return data.getvalue()


def things_stack(trace, wrap=lambda event: event):
    device = {"end_device_ids": {"device_id": "a"}}
    events = [device | {"join_accept": {"session_key_id": "k"}}]
    for n in heard(trace):
        uplink = {"f_port": 1, "decoded_payload": {"counter": 3 * n, "ok": n % 2 == 0}}
        events += [device | {"uplink_message": uplink | ({"f_cnt": n} if n else {})}]
        events += [device | {"downlink_sent": {"f_cnt": 900 + n}}] * (n % 7 == 0)
    events += [device | {"uplink_message": {"f_port": 1, "f_cnt": 999}, "simulated": True}]
    return list(map(wrap, events))


def chirpstack(trace):
    events = []
    for n in heard(trace):
        events += [{"devEUI": "01", "fPort": 2, "adr": n % 3 == 0} | ({"fCnt": n} if n else {})]
        events += [{"devEUI": "01", "fCnt": n + 1, "acknowledged": True}] * (n % 5 == 0)
    return events


def lines(events, prefix=""):
    return "".join(f"{prefix}{json.dumps(event)}\n" for event in events)


HEARD = {  # These know only of the packets that arrived.
    "things stack": lambda t: lines(things_stack(t)),
    "things stack, storage": lambda t: lines(things_stack(t, lambda event: {"result": event})),
    "things stack, console": lambda t: json.dumps(
        things_stack(t, lambda event: {"name": "as.up", "data": event})[::-1], indent=2
    ),
    "things stack, MQTT": lambda t: lines(things_stack(t), "v3/app/devices/a/up "),
    "things network 2": lambda t: lines({"dev_id": "a", "counter": n} for n in heard(t)),
    "chirpstack 3": lambda t: json.dumps({"totalCount": 9, "result": chirpstack(t)}),
    "chirpstack 3, device log": lambda t: json.dumps([{"payload": e} for e in chirpstack(t)]),
    "Arduino": lambda t: each(t, "10:00:00.1 -> Received packet 'hello {n}' with RSSI -{ms}"),
    "packet numbers": lambda t: "packet_id,rssi\n" + each(t, "{n},-{ms}"),
    "ping, cut short": lambda t: each(t, PLAIN_REPLY) + f"64 bytes from a: icmp_seq={len(t)} tt",
    "a gateway that lags": lambda t: (
        "seq\n"
        + "".join(f"{n}\n" for _, n in sorted((n + lag, n) for n in heard(t) for lag in (0, 20.5)))
    ),
    "helium": lambda t: lines(
        [{"dev_eui": "A", "fcnt": 0, "type": "join"}]
        + [{"dev_eui": "A", "fcnt": n, "type": "uplink"} for n in heard(t, 5)]
    ),
    "ns-3": lambda t: each(
        t, "TraceDelay: RX 12 bytes from 10.1.1.1 Sequence Number: {n} Uid: {t}"
    ),
    "Meshtastic": lambda t: "from,rx snr,payload\n" + each(t, '7,{ms},"seq {n}"\n8,1,<POSITION>'),
    "hexadecimal labels": lambda t: each(t, "rx seq={n:04X} len=64", first=0xAA),
    "hexadecimal labels with 0x": lambda t: each(t, "rx seq: {n:#x}"),
    "hexadecimal alone": lambda t: each(t, "{n:x}", first=0xFA),
    "hexadecimal in a table": lambda t: "seq,rssi\n" + each(t, "{n:02x},-{ms}", first=0xAA),
    "bzip2": lambda t: bz2.compress(each(t, "{n}").encode()),
    "xz": lambda t: lzma.compress(each(t, "{n}").encode()),
    "ping, no header": lambda t: each(
        t, "64 bytes from ::1: icmp_seq={wrapped} ttl=1", first=65500
    ),
    "gateways in turn": lambda t: "seq,gw\n" + each(t, "{n},a\n{n},b"),
    "gateways in blocks": lambda t: (
        "seq,gateway\n"
        + "".join(
            f"{n},{g}\n" for g in (2, 3) for n in heard(t) if n % g or (g == 3 and n % 2 == 0)
        )
        + "".join(f"{n},4\n" for n in heard(t)[::2])
    ),
    "header flags": lambda t: "fcnt,adr\n" + "".join(f"{n},{n % 2}\n" for n in heard(t)),
    "both directions": lambda t: "fcnt,Direction\n" + each(t, "{n},up\n{ms},down"),
    "no-break spaces": lambda t: (
        "seq\n" + "".join(f"{n:,}\n" for n in heard(t, 990)).replace(",", "\u202f")
    ),
    "a corrupt number": lambda t: "\n".join(map(str, [*heard(t)[:5], 70_000, *heard(t)[5:]])),
    "overlapping exports": lambda t: "seq,time\n" + each(t[:30], "{n},{t}") + each(t, "{n},{t}"),
    "index of a DataFrame": lambda t: pd.DataFrame({"rssi": -80}, pd.Index(heard(t), name="seq")),
}
MIXED = {  # The first device, or the longest session, is the trace.
    "devices": lambda t: "dev_eui,fcnt\n" + each(t, "A,{n}") + each(t[:9], "B,{n}", "B,{n}"),
    "devices, unnamed": lambda t: "who,seq\n" + each(t, "a,{n}\nb,{t}"),
    "devices with the same numbers": lambda t: (
        "name,seq,rssi\n"
        + "".join(f"{d},{n},-{n % 31}\n" for n in heard(t) for d in "ab"[: 1 + n % 2])
    ),
    "runs, one header": lambda t: (
        linux([True] * 9).partition("\n\n")[0] + "\n" + each(t, PLAIN_REPLY, first=1)
    ),
    "hosts": lambda t: linux(t) + linux([True] * 3).replace("2.7", "2.8"),
    "runs": lambda t: linux([True, False, True]) + linux(t),
    "runs, no header": lambda t: each([True] * 4, PLAIN_REPLY) + each(t, PLAIN_REPLY),
    "reset": lambda t: "seq\n" + each(t[:15], "{n}", "{n}") + each(t, "{n}"),
    "reset, newest first": lambda t: "\n".join(map(str, [*range(20), *heard(t)][::-1])),
    "reset, other gateway": lambda t: (
        "seq,gw,time\n" + "".join(f"{n},a,{n}\n" for n in range(20)) + each(t, "{n},b,{t}")
    ),
    "wrap": lambda t: "seq\n" + each(t, "{wrapped}", first=65536 - heard(t)[9]),
    "sheets": lambda t: workbook({"notes": pd.DataFrame({"a": [1]}), "b": pd.DataFrame({"ok": t})}),
}
PLAIN_REPLY = "64 bytes from 192.0.2.7: icmp_seq={n} ttl=61 time=1 ms"


def workbook(sheets):
    with pd.ExcelWriter(data := io.BytesIO()) as writer:
        for name, table in sheets.items():
            table.to_excel(writer, sheet_name=name, index=False)
    return data.getvalue()


@pytest.fixture
def read_back(read):
    """If it is `asked`, the log must be refused first, naming the option that is then added."""

    def read_back(content, asked=None):
        if asked is None:
            return read(content).outcomes.tolist()
        with pytest.raises(Refusal) as refusal:
            read(content)
        if asked in ANSWERS:
            assert refusal.value.choice is None
            assert any(f"--{name}" in refusal.value.advice for name in ANSWERS[asked])
            return read(content, **ANSWERS[asked]).outcomes.tolist()
        option, value = refusal.value.choice
        value = dict([value.split("=", 1)]) if option == "where" else value
        return read(content, **{option: value}).outcomes.tolist()

    return read_back


@pytest.mark.slow
@pytest.mark.parametrize("form", [*SENT, *ASKED])
def test_a_senders_log_comes_back_with_the_losses_at_its_ends(read_back, form):
    for seed in SEEDS:
        trace = [False] * (seed % 3) + drawn(seed) + [False] * (seed % 4)
        with warnings.catch_warnings(action="error"):
            assert (
                read_back((SENT | ASKED)[form](trace), form if form in ASKED else None) == trace
            ), seed


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*left out as corrupt")
@pytest.mark.parametrize("form", [*HEARD, *MIXED])
def test_a_receivers_log_comes_back(read_back, form):
    for seed in SEEDS:
        trace = drawn(seed)
        assert read_back((HEARD | MIXED)[form](trace), form if form in MIXED else None) == trace, (
            seed
        )


def test_a_long_ping_wraps_and_has_long_outages(read_back):
    trace = [False] * 3 + drawn(0) + [False] * 40_000 + drawn(1) + [False] * 30_000 + drawn(2)
    assert read_back(linux([*trace, False])) == [*trace, False]
    trace = drawn(0) + [False] * 60_000 + drawn(1)
    assert read_back(linux(trace)) == trace


@pytest.mark.slow
@pytest.mark.parametrize(
    "form", ["empty time", "JSON flags", "irtt", "bits", "events", "ragged and quoted", "macos"]
)
def test_a_log_comes_back_when_it_is_read_in_many_pieces(read_back, form, monkeypatch):
    for module, size in (("delimited", 12_000), ("json_logs", 500), ("bits", 50), ("lines", 9000)):
        monkeypatch.setattr(f"ontime.measured.logs.formats.{module}._BLOCK", size)
    monkeypatch.setattr("ontime.measured.logs.formats.json_logs._LARGEST_RECORD", 2000)
    monkeypatch.setattr("ontime.measured.logs.formats.gathering._ROWS", 1500)
    trace = [True] * 2500 + [good for seed in SEEDS for good in drawn(seed)]
    assert read_back(SENT[form](trace)) == trace


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_numbers_that_are_no_counter_are_refused(read_back, seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(30, 500)
    for numbers in (
        rng.integers(0, rng.choice([16, 256, 65536]), size),
        rng.normal(80, 5, size).astype(int),
        np.cumsum(rng.choice([1448, 1448, 517], size)),
    ):
        with pytest.raises(InputError, match="counter"):
            read_back("seq\n" + "\n".join(map(str, numbers)))


def test_a_log_comes_back_when_its_payloads_are_let_go(read_back, monkeypatch):
    monkeypatch.setattr("ontime.measured.logs.formats.gathering._ROOM", -1)
    trace = [good for seed in range(20) for good in drawn(seed)]
    assert read_back("payload,seq\n" + each(trace, "x{t}{t},{n}")) == trace
