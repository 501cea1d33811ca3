import gzip
import random

import pytest

from ontime import InputError

OUTCOMES = [1, *random.Random(0).choices((0, 1), k=198), 1]
RECEIVED = [1000 + slot for slot, good in enumerate(OUTCOMES) if good]


def rows(template, numbers=RECEIVED):
    return "".join(template.format(number) + "\n" for number in numbers)


def flags(no, yes):
    return "".join(f"{(no, yes)[good]}\n" for good in OUTCOMES)


LOG = "Gerät;Seq. No.;SNR\n" + rows("Goûter;{};-8,5")
NUMBERED = [f"{slot},{good}\n" for slot, good in enumerate(OUTCOMES)]
SAME = {
    "bare": (flags(0, 1), {}),
    "words": ("ok\n" + flags("FALSE", "True"), {}),
    "german words": (flags("FALSCH", "WAHR"), {}),
    "decimals": (flags("0.0", "1.0"), {}),
    "decimal commas": ("received\n" + flags("0,0", "1,0"), {}),
    "numpy.savetxt": (flags(f"{0:.18e}", f"{1:.18e}"), {}),
    "trailing separator": (flags("0,", "1,"), {}),
    "old mac line ends": (flags(0, 1).replace("\n", "\r"), {}),
    "title and blanks": ("Link test, day 2\n\nok\n" + flags("0\n", "1"), {}),
    "losses": ("lost\n" + flags(1, 0), {"kind": "losses"}),
    "outcomes by slot, reversed": ("slot,ok\n" + "".join(NUMBERED[::-1] + NUMBERED[:2]), {}),
    "counter alone": (rows("{}"), {}),
    "grouped digits": ("seq;x\n" + rows("{:,};a"), {}),
    "a flag that is never set": ("fcnt,ack\n" + rows("{},false"), {}),
    "ack as the outcome": ("rssi,ack\n" + flags("-90,0", "-80,1"), {}),
    "hexadecimal": ("fcnt\n" + rows("{:#x}"), {}),
    "log": (LOG, {}),
    "utf-8 mark": (LOG.encode("utf-8-sig"), {}),
    "utf-16": (LOG.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"), {}),
    "unmarked utf-16": (LOG.encode("utf-16-be"), {}),
    "code page": (LOG.encode("cp1252"), {"where": {"gerät": "Goûter"}}),
    "other code page": (
        LOG.replace("Goûter", "Шлюз").replace("ä", "a").encode("cp1251"),
        {"where": {"1": "Шлюз"}, "encoding": "cp1251"},
    ),
    "gzip": (gzip.compress(LOG.encode("utf-16")), {}),
    "padded title": ("Export 2024;;\n;;\n" + LOG, {}),
    "spaces and decimal commas": (rows("  {}   -8,5"), {"column": 1}),
    "commented header": ("# seq rssi\n" + rows("{} -80") + "# 5000 -80\n", {}),
    "commented-out row": (LOG + "#x;1300;0\n", {}),
    "quotes": ('"note","seq"\n' + rows('"a, b\nc","{}"'), {}),
    "newest first": ("seq\n" + rows("{}", RECEIVED[::-1]), {}),
    "shuffled with duplicates": (
        "seq\n" + rows("{}", random.Random(1).sample(RECEIVED * 2, 2 * len(RECEIVED))),
        {},
    ),
    "saved twice": (LOG + LOG, {}),
    "halves swapped": ("seq\n" + rows("{}", RECEIVED[50:] + RECEIVED[:50]), {}),
    "filter": (LOG + rows("other;{};1", range(40)), {"where": {"Gerät": "Goûter"}}),
    "wrap": ("seq\n" + rows("{}", [number % 64 for number in RECEIVED]), {"wrap": 64}),
    "one part": (LOG + rows("x;{};1", range(40)), {"lines": (1, 1 + len(RECEIVED))}),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it_reads_like_a_clean_one(read, name):
    content, options = SAME[name]
    assert read(content, **options).outcomes.tolist() == OUTCOMES


REFUSED = {
    "empty": ("", "holds no data"),
    "header only": ("seq,rssi\n", "holds no data"),
    "no header": (rows("{} 7"), "space-separated, no header"),
    "two counters": ("tx_seq,rx_seq\n" + rows("{0},{0}"), "'tx_seq' or column 'rx_seq'"),
    "a flag beside a counter": ("fcnt,ack\n" + rows("{},0") + "1200,1\n", "with --column"),
    "which way round": ("lost\n" + flags(0, 1), "--kind losses"),
    "one number or two": (flags("0,0", "1,0"), "--delimiter"),
    "stray value": (flags(0, 1) + "2\n", "line 201 has '2'"),
    "bad first value": ("NaN\n" + flags(0, 1), "line 1 has 'NaN'"),
    "spreadsheet error": (flags(0, 1) + "#DIV/0!\n1\n", "line 201 has '#DIV/0!'"),
    "spreadsheet error first": ("#N/A\n" + flags(0, 1), "line 1 has '#N/A'"),
    "bad first row": ("seq,x\nabc,1\n" + rows("{},5"), "line 2 has 'abc'"),
    "rounded by a spreadsheet": ("seq\n" + "4.69762E+08\n" * 30, "written in full"),
    "shifted cells": ("snr,seq\n" + rows("-7,{}") + "-8,5,1200\n", "has 3 cells, not 2"),
    "wrap": ("seq\n" + rows("{}", [number % 64 for number in RECEIVED]), "--wrap"),
    "lossless wrap": ("seq\n" + rows("{}", list(range(256)) * 3), "from 255 to 0"),
    "one wrap": ("seq\n65534\n65535\n0\n1\n", "--wrap"),
    "reset": (LOG + rows("x;{};1", range(1000, 1100)), "--session"),
    "short reset": ("seq\n" + rows("{}", [1, 2, 3, 5, 6, 7, 9, 1, 2, 4]), "from 9 to 1"),
    "jump": (LOG + "x;99999999999999;1\n", "jumps from 1199 to 99999999999999"),
    "too long": (rows("{}", range(1, 10**9, 10**7 + 1)), "past the limit"),
    "not a counter": (rows("{}", [5, 9, 7, 5, 9] * 20), "doesn't look like a counter"),
    "stray quotation mark": (LOG + 'x;1200;"1\nx;1201;1\n', "swallows the rows"),
    "stray value far down": (flags(0, 1) * 9 + "2\n", "line 1801 has '2'"),
    "spreadsheet": (b"PK\x03\x04rest", "save it as CSV"),
    "binary": (bytes(range(256)) * 9, "not a text file"),
    "cut gzip": (gzip.compress(LOG.encode())[:-9], "damaged or cut short"),
    "one endless line": ("0 1 " * 100_000, "one row per line"),
    "control characters": (flags(0, 1) + "\x1b[2J\n", r"\x1b[2J"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", REFUSED)
def test_an_ambiguous_or_broken_file_is_refused_with_its_cause(read, name):
    content, message = REFUSED[name]
    with pytest.raises(InputError) as error:
        read(content)
    assert message in str(error.value)


def test_the_options_named_in_messages_settle_them(read):
    assert read("seq\n1\n2\n5000\n", max_gap=4997).slots == 5000
    assert read(REFUSED["reset"][0], any_order=True).slots == 200
    assert read(flags("0,0", "1,0"), delimiter="none").outcomes.tolist() == OUTCOMES


def test_it_says_how_it_read_the_file(read):
    notes = "\n".join(read(gzip.compress((LOG + "x;1000;0\n").encode("cp1252"))).notes)
    for fact in (
        "semicolon",
        "gzip, cp1252",
        "column 'Seq. No.': sequence numbers",
        "1 duplicates",
    ):
        assert fact in notes


def test_a_wrong_column_or_filter_lists_what_there_is(read):
    with pytest.raises(InputError, match="the columns are 'Gerät'"):
        read(LOG, column="number")
    with pytest.raises(InputError, match="it has 'Goûter'"):
        read(LOG, where={"Gerät": "x"})
