from dataclasses import replace

import numpy as np
import pytest

import ontime
from ontime import GilbertElliott, Scenario, Trace


def test_the_tolerance_for_nine_packets_in_ten():
    scenario = Scenario(0.2, 10, 0)
    assert [ontime.design(scenario, 0.9, name).value for name in ("mdp", "edf")] == [6, 5]


@pytest.mark.parametrize("scheduler", ["mdp", "edf"])
@pytest.mark.parametrize("channel", [None, GilbertElliott(6, 0.95, 0.05)])
@pytest.mark.parametrize(("find", "step"), [("delta", 1), ("target", 1), ("p", 1e-6)])
def test_the_answer_reaches_the_rate_and_the_one_below_does_not(scheduler, channel, find, step):
    scenario = Scenario(0.4, 4, 6, channel=channel)
    value = ontime.design(scenario, 0.85, scheduler, find=find).value
    below, at = (
        ontime.rate(replace(scenario, **{find: v}), scheduler) for v in (value - step, value)
    )
    assert below.rate < 0.85 <= at.rate + 1e-9


def test_nine_nines_match_the_closed_form():
    # 0.5^29 > 1e-9 > 0.5^31
    assert ontime.design(Scenario(0.5, 100, 0), 1 - 1e-9, "edf").value == 15


def test_a_wide_answer_is_found_by_bisection():
    # At pT = 1, edf misses about 1 packet in δ.
    scenario = Scenario(0.2, 5, 0)
    delta = ontime.design(scenario, 0.999, "edf").value
    misses = [ontime.rate(replace(scenario, delta=d), "edf").miss for d in (delta - 1, delta)]
    assert misses[0] > 0.001 >= misses[1] * (1 - 1e-9)


def test_a_trace_gets_the_first_delta_that_reaches_the_rate():
    trace = Trace(np.random.default_rng(0).random(2000) < 0.3)
    rates = [ontime.replay(trace, Scenario(trace.p, 5, delta)).rate for delta in range(30)]
    found = ontime.design(Scenario(trace.p, 5, 0), 0.9, trace=trace)
    assert found.value == next(delta for delta, rate in enumerate(rates) if rate >= 0.9)


@pytest.mark.parametrize(
    ("setting", "rate", "scheduler", "find", "reason"),
    [
        ((0.2, 4, 0), 0.9, "edf", "delta", "no sender beats p·T = 0.8"),
        ((0.2, 4, 0), 0.8, "edf", "delta", "only approached"),
        ((0.2, 10, 0), 1, "edf", "delta", "unless p = 1"),
        ((0.2, 10, 0), 0.5, "random", "delta", "long-run rate is 0"),
        ((0.2, 1, 1), 0.5, "mdp", "target", "only 0.488 of the windows"),
        ((0.9, 33, 0), 0.9, "mdp", "delta", "raise max_delay"),
        ((0.2, 33, 1), 0.99, "mdp", "p", "--max-delay"),
        ((0.2, 5, 0), 0.99999, "edf", "delta", "no delta up to 10000"),
    ],
)
def test_an_unreachable_rate_gets_its_reason(setting, rate, scheduler, find, reason):
    found = ontime.design(Scenario(*setting), rate, scheduler, find=find)
    assert found.value is None
    assert reason in found.reason
