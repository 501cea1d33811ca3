"""The options that reach what no rule foresees, and what a refusal shows."""

import json
import pickle

import pandas as pd
import pytest
from project import ROOT

from ontime import InputError, read_trace

HEARD = [0, 1, 3, 4, 7, 8, 9, 10, 12]
TRACE = [n in HEARD for n in range(13)]


def rows(template):
    return "".join(template.format(n) + "\n" for n in HEARD)


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        (rows("boot\n[RX] #{} (ok)"), r"\[(RX|rx)\] #(?P<n>\d+) [(]"),
        (rows("é {}"), r"\pL (?P<seq>[[:digit:]]+)"),
        (rows("\x1b[32m  id={:#x}\x1b[0m\r"), r"^  id=(?P<seq>\w+)$"),
        ("".join("took 5 ms\n" if g else "gave up\n" for g in TRACE), r"(?P<rtt>\d+) ms|gave up"),
    ],
)
def test_a_pattern_reads_any_text(read, text, pattern):
    assert read(text, pattern=pattern).outcomes.tolist() == TRACE


def test_the_account_says_how_many_lines_matched():
    path = ROOT / "examples" / "synthetic_console.txt"
    lines = path.read_text().splitlines()
    heard = sum("got #" in line for line in lines)
    trace = read_trace(path, pattern=r"got #(?P<seq>\d+)")
    assert trace.good_slots == heard
    assert f"{heard} of {len(lines)} lines match" in trace.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pattern": "(?P<seq>"}, "not a regular expression"),
        ({"pattern": r"A (\d+)"}, "no named group"),
        ({"pattern": r"B (?P<seq>\d+)"}, "matches none of its 9 lines\n  line 1  A 0"),
        ({"pattern": r"(?P<n>A) (?P<n>\d+)"}, "the same name"),
        ({"pattern": "(?P<n>.)", "records": "a"}, "cannot go with"),
    ],
)
def test_a_pattern_that_cannot_serve_gets_a_plain_message(read, options, message):
    with pytest.raises(InputError, match=message):
        read(rows("A {}"), **options)


def test_a_table_takes_no_pattern(read):
    with pytest.raises(InputError, match="a table already"):
        read(pd.DataFrame({"seq": HEARD}), pattern="(?P<n>.)")


@pytest.mark.parametrize(
    ("document", "options"),
    [
        ({"a": {"b.c": [{"runs": [{"n": n} for n in HEARD]}]}}, {"records": "a.b.c.runs"}),
        ({"rtt": [1.5 if good else None for good in TRACE]}, {"records": "rtt"}),
        ({"by_id": {f"k{n}": {"seq": n} for n in HEARD}}, {"records": "by_id"}),
        ([[5, n] for n in HEARD], {"records": ".", "column": 2}),
        ([{"seq": 1, "r": [{"ok": good} for good in TRACE]}], {"records": "r"}),
        (
            [{"host": host, "r": [{"ok": g or host == "b"} for g in TRACE]} for host in "ab"],
            {"records": "r", "where": {"host": "a"}},
        ),
    ],
)
def test_records_names_the_list_of_rows(read, document, options, monkeypatch):
    monkeypatch.setattr("ontime.measured.logs.formats.json_logs._BLOCK", 50)
    monkeypatch.setattr("ontime.measured.logs.formats.json_logs._LARGEST_RECORD", 60)
    assert read(json.dumps(document, indent=1), **options).outcomes.tolist() == TRACE


def test_a_wrong_path_lists_the_lists(read):
    with pytest.raises(InputError, match=r"no list 'b'; its lists are 'a\.c'"):
        read('{"a": {"c": [1]}}', records="b")


@pytest.mark.parametrize("stamp", ["10:00:00,", "1700000000.5,", "10:00:00.123 -> ", "[10:00:00] "])
def test_a_named_column_is_found_in_a_header_with_a_time_stamp(read, stamp):
    text = f"{stamp}Index,Rate\n" + rows(stamp + "{},2")
    assert read(text, column="index").outcomes.tolist() == TRACE


@pytest.mark.parametrize("form", ["{:.1E}", "{:.6e}", "{:.18e}"])
def test_a_counter_with_exponents_is_read_where_it_is_exact(read, form):
    assert read("seq\n" + rows(form).replace(".0E", "E")).outcomes.tolist() == TRACE
    with pytest.raises(InputError, match=r"'1E\+01'"):
        read("seq\n" + rows("{:.0E}"))


def test_a_refusal_shows_what_was_read_and_guesses_nothing(read):
    with pytest.raises(InputError) as error:
        read("when;a;b\n" + rows("\x1b{0};{0},5;"))
    _, *shown, advice = str(error.value).split("\n")
    assert shown == [
        "  semicolon-separated, a header, data from line 2, utf-8",
        "  column  1      2    3",
        "  name    when   a    b",
        "  line 2  \\x1b0  0,5",
        "  line 3  \\x1b1  1,5",
        "  line 4  \\x1b3  3,5",
    ]
    assert "--lost COLUMN=VALUE" in advice
    assert error.value.choice is None
    assert str(pickle.loads(pickle.dumps(error.value))) == str(error.value)
