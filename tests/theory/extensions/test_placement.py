"""The best slots for blind's copies, against brute force."""

import itertools
import json
from types import SimpleNamespace

import numpy as np
import pytest

import ontime
from ontime import DopplerChannel, GilbertElliott, MarkovChannel, Scenario, Trace
from ontime.cli.main import main
from ontime.model.scenario import phases_of
from ontime.model.schedulers import Blind
from ontime.theory.extensions import placement

THREE = MarkovChannel([1, 0.5, 0], [[0.9, 0.08, 0.02], [0.3, 0.6, 0.1], [0.05, 0.05, 0.9]])
FLICKERING = MarkovChannel([1, 0.1], [[0.2, 0.8], [0.9, 0.1]])


@pytest.fixture(autouse=True)
def nothing_remembered():
    yield
    placement._best_offsets.cache_clear()


def best_slots(scenario):
    return [offset + scenario.delta for offset in placement.offsets_of(scenario, Blind("best"))]


def all_lost(scenario, slots):
    phases = phases_of(scenario)
    chances = phases.stationary
    for slot in range(max(slots) + 1):
        chances = chances @ (phases.lose if slot in slots else phases.move)
    return chances.sum()


@pytest.mark.parametrize(
    ("p", "target", "slots"),
    [(0.99, 6, (0, 4, 9, 13, 17, 20)), (0.9, 8, (0, 3, 6, 10, 13, 15, 17, 20))],
)
def test_known_optima(p, target, slots):
    scenario = Scenario(p, target, 10, channel=GilbertElliott(3))
    found = ontime.rate(scenario, "blind", copies="best")
    assert found.miss == pytest.approx(all_lost(scenario, slots), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("searches", [False, True])
@pytest.mark.parametrize("channel", [GilbertElliott(3), GilbertElliott(9, 0.95), THREE, FLICKERING])
@pytest.mark.parametrize(("target", "delta"), [(2, 5), (3, 7), (4, 3), (5, 6), (6, 7), (9, 2)])
def test_it_comes_near_brute_force(monkeypatch, searches, channel, target, delta):
    if searches:  # as if there were too many placements to try them all
        monkeypatch.setattr(placement, "math", SimpleNamespace(prod=lambda _: 10**99))
    scenario = Scenario(getattr(channel, "p", 0.9), target, delta, channel=channel)
    width, slots = 2 * delta + 1, best_slots(scenario)
    count = min(target, width)
    allowed = [
        some
        for some in itertools.combinations(range(width), count)
        if len({slot % target for slot in some}) == count
    ]
    assert tuple(slots) in allowed
    least = min(all_lost(scenario, some) for some in allowed)
    assert all_lost(scenario, slots) <= (1.25 if searches else 1 + 1e-8) * least


@pytest.mark.slow
@pytest.mark.parametrize(("target", "delta"), [(30, 40), (100, 3000), (3000, 2000)])
def test_large_placements_are_allowed_and_no_worse_than_the_default(target, delta):
    scenario = Scenario(0.1, target, delta, channel=GilbertElliott(1000))
    slots = best_slots(scenario)
    assert 0 <= slots[0] < slots[-1] <= 2 * delta
    assert sorted(slot % target for slot in slots) == list(range(target))
    assert ontime.rate(scenario, "blind", copies="best").miss <= ontime.rate(scenario, "blind").miss


@pytest.mark.parametrize(("target", "delta"), [(6, 10), (12, 24)])
def test_rounding_noise_does_not_change_the_slots(target, delta):
    bursts = (GilbertElliott(3 + noise) for noise in (0, 1e-14, -3e-14))
    found = {tuple(best_slots(Scenario(0.9, target, delta, channel=each))) for each in bursts}
    assert len(found) == 1


def test_the_first_packets_and_the_outages_of_uneven_slots():
    scenario = Scenario(THREE.p, 4, 6, channel=THREE)
    sent = [{4 * m - 6 + slot for slot in best_slots(scenario)} for m in range(1, 6)]
    first = [{slot for slot in used if slot >= 1} for used in sent]
    found = ontime.rate(scenario, "blind", 5, copies="best")
    assert found.miss == pytest.approx(np.mean([all_lost(scenario, used) for used in first]))
    outages = ontime.rate(scenario, "blind", survival=1, copies="BEST")
    assert outages.unavailability == pytest.approx(all_lost(scenario, sent[3] | sent[4]))

    trace = Trace(np.random.default_rng(0).random(26) < 0.2)
    replayed = ontime.replay(trace, scenario, "blind", copies="best")
    assert replayed.rate == np.mean([any(trace.outcomes[s - 1] for s in used) for used in first])
    assert replayed.transmissions == pytest.approx(np.mean(list(map(len, first))))


def test_on_a_trace_the_copies_are_placed_for_its_bursts():
    trace = Trace(([1] * 40 + [0] * 7) * 50)
    scenario = Scenario(trace.p, 6, 10)
    assert ontime.replay(trace, scenario, "blind").miss > 0
    assert ontime.replay(trace, scenario, "blind", copies="best").miss == 0


@pytest.mark.slow
def test_under_doppler_fading_it_comes_near_the_whole_window():
    scenario = Scenario(0.99, 6, 10, channel=DopplerChannel(0.99, 0.02))
    best = ontime.rate(scenario, "blind", copies="best").miss
    assert best < 1.25 * ontime.rate(scenario, "edf").miss_low < ontime.rate(scenario, "blind").miss


def test_the_commands_show_the_slots_and_mention_them_where_they_help(capsys):
    def run(line):
        assert main(f"{line} --p 0.99 --burst 3 -T 6 --scheduler blind".split()) == 0
        return capsys.readouterr()

    slots = best_slots(Scenario(0.99, 6, 10, channel=GilbertElliott(3)))
    row = json.loads(run("rate --delta 10 --copies best --json").out)
    assert (row["copies"], row["stride"], row["copy_slots"]) == (6, None, slots)
    assert str(slots)[1:-1] in " ".join(run("rate --delta 10 --copies Best").out.split())
    assert "--copies best" in run("rate --delta 10").err
    assert not run("rate --delta 13").err  # a stride of 5 fits there
    needed = json.loads(run("design --miss 1e-5 --copies best --json").out)["delta"]
    assert f"at delta = {needed}" in run("design --miss 1e-5").err
    assert main(["rate", "--copies", "good"]) == 2
    assert "a number or best" in capsys.readouterr().err
