import itertools

import numpy as np
import pytest
from measured_traces import MEASURED, needs_measured_traces
from oracles import unpack

import ontime
from ontime import GilbertElliott, Scenario, Trace
from ontime.simulation import slots

LORAWAN = "lorawan_d1d1e80000000033_refugegouter.csv.gz"
RIGHT = {"where": {"Gateway": "MTCD_Refuge_du_Gouter_RightSide"}}


@pytest.mark.slow
@needs_measured_traces
@pytest.mark.parametrize(
    ("name", "options", "schedule", "expected"),
    [
        (LORAWAN, {}, (5, 2), (30635, 8373, 6126, 3906, 0)),
        (LORAWAN, RIGHT, (5, 2), (30635, 8340, 6126, 3896, 0)),
        ("roofnet_23651-23740-1.csv", {}, (5, 2), (7100, 1637, 1419, 999, 0)),
        ("roofnet_23740-41123-1.csv", {}, (5, 2), (7110, 2894, 1421, 992, 0)),
        ("roofnet_23740-41123-1.csv", {}, (3, 4), (7110, 2894, 2368, 1688, 2)),
        ("roofnet_41112-43220-1.csv", {}, (5, 2), (7158, 3850, 1431, 1422, 0)),
    ],
)
def test_measured_logs_give_their_known_counts(name, options, schedule, expected):
    trace = ontime.read_trace(MEASURED / name, **options)
    scenario, packets = Scenario(trace.p, *schedule), trace.packets(*schedule)
    hits = [round(ontime.replay(trace, scenario, s).rate * packets) for s in ("edf", "random")]
    assert (trace.slots, trace.good_slots, packets, *hits) == expected


def test_a_packet_undelivered_at_the_end_is_a_miss():
    result = ontime.replay(Trace([0, 1, 0, 0, 0, 0]), Scenario(0.5, 2, 0), "random")
    assert (result.rate, result.late) == (1 / 3, 2 / 3)


def drawn(scenario):
    blocks = slots.draw(scenario, np.random.default_rng(0), 10**6)
    return Trace(unpack(np.concatenate(list(itertools.islice(blocks, 4)))))


@pytest.mark.parametrize("channel", [GilbertElliott(15, 0.8), GilbertElliott(1.2), None])
def test_the_fit_recovers_the_channel_that_made_a_trace(channel):
    fitted = ontime.fit_bursts(drawn(Scenario(0.6, 5, 2, channel=channel)))
    assert vars(fitted) == pytest.approx(vars(channel or GilbertElliott(1 / 0.6)), rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("length", range(1, 8))
def test_every_short_trace_gets_a_possible_fit_or_none(length):
    for outcomes in itertools.product((0, 1), repeat=length):
        trace = Trace(outcomes)
        fitted = ontime.fit_bursts(trace)
        assert (fitted is None) == (trace.p in (0, 1))
        if fitted:
            assert Scenario(trace.p, 1, 0, channel=fitted).channel.burst <= length
