"""Times and frequencies give the answers of the plain numbers that they stand for."""

import json
import shlex

import pytest

import ontime
from ontime.errors import InputError
from ontime.model import limits
from ontime.support.text.numbers import read_number

LOG = "examples/synthetic_log.csv"
TIMED, PLAIN = "--slot 0.1ms -T 0.7ms --delta 300us", "-T 7 --delta 3"


@pytest.mark.parametrize(
    ("command", "timed", "plain"),
    [
        ("rate --p 0.9", "--burst 0.25ms --survival 1.4ms", "--burst 2.5 --survival 2"),
        ("rate --p 0.9", "--burst 3 --survival 2", "--burst 3 --survival 2"),
        ("policy --p 0.9", "--max-delay 0.0003s", "--max-delay 3"),
        ("simulate --p 0.5 --packets 500 --scheduler edf", "--doppler 0.2kHz", "--doppler 0.02"),
        ("design --miss 1e-3 --scheduler edf", "--survival 0ms", "--survival 0"),
        ("adapt --p 0.9 --miss 1e-3 --links 2", "", ""),
        pytest.param(f"replay {LOG}", "--survival 700µs", "--survival 1", marks=pytest.mark.slow),
    ],
)
def test_every_command_converts_exactly(run, command, timed, plain):
    printed = run(f"{command} {TIMED} {timed} --json")
    assert printed == run(f"{command} {PLAIN} {plain} --json")
    assert "target = 7 (700 µs), delta = 3 (300 µs)" in run(f"{command} {TIMED} {timed}").out


def test_what_is_rounded_down_says_so(run):
    line = "rate --p 0.9 --slot 1ms -T 4 --delta 2.9ms --max-delay 3.5ms --survival 11ms"
    printed = run(f"{line} --scheduler edf --json")
    row = json.loads(printed.out)
    assert (row["delta"], row["max_delay"], row["survival"]) == (2, 3, 2)
    assert printed.err.splitlines() == [
        "Warning: --delta 2.9ms is rounded down to 2 slots of 1 ms",
        "Warning: --max-delay 3.5ms is rounded down to 3 slots of 1 ms",
        "Warning: --survival 11ms is rounded down to 2 target intervals of 4 ms",
    ]


def test_a_survival_time_counts_intervals_and_the_answer_has_its_time(run):
    line = "design --loss 1% --burst 4 -T 16 --availability 99.999999% --scheduler edf"
    assert " 17 (2.125 ms) " in run(f"{line} --survival 2ms --slot 125us").out


@pytest.mark.slow
@pytest.mark.parametrize(("slots", "miss"), [(20, 0.3), (300, 0.06)])
def test_a_survival_time_holds_fewer_packets_as_the_unknown_target_grows(run, slots, miss):
    def at(target):
        scenario = ontime.Scenario(0.3, target, 40, channel=ontime.GilbertElliott(30))
        return ontime.rate(scenario, "blind", survival=slots // target)

    line = "design --p 0.3 --burst 30 --delta 40 --scheduler blind --slot 1ms --json"
    row = json.loads(run(f"{line} --survival {slots}ms --miss {miss} --availability 0.9").out)
    first = next(t for t in range(1, 99) if at(t).miss <= miss and at(t).unavailability <= 0.1)
    assert (row["target"], row["survival"]) == (first, slots // first)
    assert row["unavailability"] == at(first).unavailability


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("--survival 2ms", "--survival 2ms has a unit, so add --slot"),
        ("--doppler 97Hz", "--doppler 97Hz has a unit, so add --slot"),
        ("--slot 0.3ms -T 1ms", "no whole number of slots of 300 µs; the nearest is 900µs or 1.2"),
        ("--slot 1ms -T 1min", "--target 1min, converted to slots, must be from 1 to 10,000"),
        ("--slot 1ms --burst 0.5ms", "--burst 0.5ms, converted to slots, must be in [1"),
        ("--slot 1ms --delta -1ms", "--delta must be in [0"),
        ("--slot 1ms --delta 1,5ms", "type 1.5, with a decimal point, before the unit ms"),
        ("--slot 1ms --delta 5Hz", "convert it to slots"),
        ("--slot 1ms --packets 5s", "convert it to packets"),
        ("--slot 1", "with its unit"),
        ("--slot 0ms", "--slot must be in"),
    ],
)
def test_refusals_name_the_cause(run, typed, said):
    message = run(f"rate --p 0.9 -T 5 --delta 2 {typed}", status=2).err
    assert said in message
    assert message.count("\n") == 1


@pytest.mark.parametrize(
    ("limit", "text", "advice"),
    [
        (limits.SURVIVAL, "2ms", "convert it to packets"),
        (limits.DOPPLER, "97Hz", "convert it to F .the shift in Hz times a slot's length in s"),
        (limits.POSITIVE, "0.5ms", "convert it to W, m, Hz, s"),
        (limits.K_FACTOR, "6dB", "convert it to a linear ratio"),
    ],
)
def test_a_config_is_told_what_a_value_counts(limit, text, advice):
    with pytest.raises(InputError, match=advice):
        read_number(limit, text)


@pytest.mark.slow
def test_the_command_in_a_logs_refusal_keeps_its_units(run):
    line = f"replay tests/measured/logs/samples/two_devices.csv {TIMED} --scheduler edf"
    command = run(line, status=2).err.partition("run: ontime ")[2].splitlines()[0]
    assert {"0.1ms", "0.7ms", "300us"} <= set(shlex.split(command))
    assert "target = 7 (700 µs)" in run(command).out
