"""Numbers and names as people type them, and as they expect to read them."""

import json

import pytest

from ontime.model import limits
from ontime.support import checks
from ontime.support.text.formatting import aligned, cell
from ontime.support.text.numbers import read_number


@pytest.mark.parametrize(
    "line",
    [
        "rate -p 20% -T 5 --delta 2 --scheduler edf",
        "rate --loss 0.8 -T5 --delta 2 --scheduler EDF",
        "Rate --LOSS '80 %' --Target 5 --delta 2 --scheduler Edf",
    ],
)
def test_other_spellings_give_the_same_answer(run, line):
    plain = run("rate --p 0.2 --target 5 --delta 2 --scheduler edf --json").out
    assert run(f"{line} --json").out == plain


def test_a_percentage_is_exactly_the_decimal_that_was_meant():
    for tenths in range(1, 1000):
        assert read_number(limits.SHARE, f"{tenths / 10}%") == float(f"0.{tenths:03}")
    assert read_number(limits.SHARE, "99.9999999%") == 0.999999999


def test_a_name_in_any_case_gives_its_own_spelling(run):
    assert checks.one_of("scheduler", "EDF", limits.SCHEDULERS) == "edf"
    line = "rate --fading RAYLEIGH --snr-db 3 --threshold-db 3 -T 5 --delta 0 --json"
    assert json.loads(run(line).out)[0]["p"] == pytest.approx(0.367879, abs=1e-6)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("--rate 99.9", "type 99.9% or 0.999"),
        ("--rate 99,9%", "type 99.9%"),
        ("--rate 0.99999999999999999", "more nines"),
        ("--rate 120%", "from 0% to 100%"),
        ("--rate nan%", "from 0% to 100%"),
        ("--p 0,2", "type 0.2"),
        ("--p 0,200", "type 0.200"),
        ("--p 1/4", "type 0.25"),
        ("--loss 10^-3", "type 1e-3"),
        ("--loss 100%", "below 1"),
        ("--loss 1e-20", "from 1e-12"),
        ("--loss 0.1 --p 0.9", "--p cannot go with --loss"),
        ("--target 10ms", "add --slot"),
        ("--target 1,000", "type 1000"),
        ("--target 1.000", "is read as 1; for thousands, type 1000"),
        ("--target 2k", "type 2e3"),
        ("--target 20%", "only a share"),
        ("--burst 1,500", "type 1500 or 1.500"),
        ("--snr-db 10dB", "the number alone"),
    ],
)
def test_a_number_that_is_not_clear_gets_told_what_to_type(run, typed, advice):
    assert advice in run(f"design --rate 0.9 {typed}", status=2).err


@pytest.mark.parametrize(
    ("miss", "rate"),
    [(0.0, "1"), (4e-7, "0.9999996"), (1e-10, "0.9999999999"), (3.2e-20, "1-3.2e-20")],
)
@pytest.mark.parametrize("column", ["rate", "theory"])
def test_only_a_rate_without_misses_prints_as_1(column, miss, rate):
    assert aligned([{column: 1 - miss, "miss": miss}]).split()[2] == rate


def test_nines_survive_in_headings_and_tables(run):
    assert cell(1 - 1e-14) == "1-1e-14"
    heading, _, _, row = run("rate --loss 1e-10 -T 1 --delta 0 --scheduler edf").out.splitlines()
    assert heading.startswith("p = 0.9999999999,")
    assert row.split()[:3] == ["edf", "0.9999999999", "1e-10"]
    assert " miss " in run("simulate -p 0.5 -T 2 --delta 1 --packets 100").out
