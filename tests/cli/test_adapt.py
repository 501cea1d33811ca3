import json
import math

import pytest

ADAPT = "adapt --target 5 --delta 2 --miss 1e-5"


def test_the_policy_and_its_mix_are_printed(run):
    assert run(f"{ADAPT} --p 0.2 --power-db 0:30:3").out.splitlines()[2:] == [
        "slots left  mode",
        "5 to 4      6 dB",
        "3           9 dB",
        "2           15 dB",
        "1           21 dB with chance 0.561997, or 24 dB with chance 0.438003",
        "",
        "cost    miss   fixed_cost  fixed_mode",
        "7.0066  1e-05  17.5428     12 dB",
    ]


def test_a_long_policy_is_printed_whole_in_a_few_lines(run):
    line = "adapt -p 0.2 -T 2 --delta 50 --miss 1e-9 --power-db 0:30:0.25"
    text, rules = run(line).out, json.loads(run(f"{line} --json").out)["policy"]
    assert len(text.splitlines()) < 15 < len(rules) == text.count(" dB") - 1


@pytest.mark.parametrize(
    ("options", "field", "value"),
    [
        ("-p 20% --power-db -6:1:3", "power_db", [-6, -3, 0]),
        ("-p 0.2 --power-db 0:0.3:0.1", "power_db", [0, 0.1, 0.2, 0.3]),
        ("-p 0.2 --power-db 12", "power_db", [12]),
        ("-p 0.2 --power-db 0,3:5 --power-db 20", "power_db", [0, 3, 4, 5, 20]),
        ("--loss 10% --bits 1:6:1 --miss 0.1%", "cost", pytest.approx(0.04086547)),
        ("-p 0.5 --links 4 -T 2 --miss 1e-4", "fixed_cost", pytest.approx(3.4282286)),
        ("--mode 60%:1 --mode 0.99:5", "fixed_cost", pytest.approx(5 / 0.99 * (1 - 1e-5))),
        ("--mode 0.6:1", "cost", None),
        ("--mode 0.6:1", "least_miss", pytest.approx(0.4**5)),
    ],
)
def test_json(run, options, field, value):
    assert json.loads(run(f"{ADAPT} {options} --json").out)[field] == value


def test_an_unreachable_limit_is_an_answer(run):
    assert "the least possible miss is 0.32768\n" in run(f"{ADAPT} -p 0.2 --power-db 0").out


@pytest.mark.parametrize(
    "snr", ["--snr-db 0", "--power 1 --distance 100 --path-loss 2 --noise 5e-5 --mean-gain 0.5"]
)
def test_fading_uses_its_own_p_at_the_raised_snr(run, snr):
    line = f"{ADAPT} --fading nakagami --m 2 --threshold-db 0 {snr} --power-db 10 --json"
    mode = json.loads(run(line).out)["fixed_mode"]
    assert mode["success"] == pytest.approx(1.2 * math.exp(-0.2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-p 0.5 --links 2 --burst 4", "needs independent slots"),
        ("--links 2 --channel link.json", "needs independent slots"),
        ("-p 0.5", "give the modes"),
        ("--links 2", "give the link"),
        ("-p 0.5 --links 2 --mode 0.5:1", "--links cannot go with --mode"),
        ("-p 0.5 --mode 0.5:1", "--p cannot go with --mode"),
        ("-p 0.5 --power-db 0:3:30", "type 0:30:3"),
        ("-p 0.5 --power-db 30:0:3", "rising"),
        ("-p 0.5 --power-db 0:30:0", "positive step"),
        ("-p 0.5 --power-db 0:30:3:1", "FROM:TO:STEP"),
        ("-p 0.5 --power-db 0:30:1e-9", "past the limit of 1,000"),
        ("-p 0.5 --bits 0:6", "--bits 0:6: must be in (0, 64]"),
        ("--mode 0.5", "SUCCESS:COST"),
        ("--mode 0.5:-1", "the cost must be"),
    ],
)
def test_bad_input_gets_one_message(run, options, message):
    printed = run(f"{ADAPT} {options}", status=2)
    assert message in printed.err
    assert (printed.out, printed.err.count("\n")) == ("", 1)
