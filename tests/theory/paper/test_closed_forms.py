import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from oracles import duration_distribution, on_time_under_policy, slot_patterns

import ontime
from ontime import Action, Policy, Scenario
from ontime.theory.paper import propositions_2_3, theorem_1

SLOTS = 10
ACTIONS = [Action(), Action(drop=True), Action(delay=2), Action(repeats=1), Action(repeats=3)]


@pytest.mark.slow
@pytest.mark.parametrize("p", [0.25, 1.0])
@pytest.mark.parametrize("delta", [0, 2])
@pytest.mark.parametrize("action", ACTIONS)
def test_transitions_and_rewards_match_enumeration(p, delta, action):
    scenario = Scenario(p, 4, delta)
    for state in range(-3, SLOTS - delta + 1):
        exact = duration_distribution(p, SLOTS, state, delta, action)
        slots = np.arange(-1, SLOTS + 1)
        computed = propositions_2_3.transition(scenario, state, action, state - slots + 4)
        assert computed == pytest.approx([float(exact[s]) for s in slots], abs=1e-15)
        hit = 0 if action.drop else sum(exact[s] for s in range(state - delta, state + delta + 1))
        assert propositions_2_3.reward(scenario, state, action) == pytest.approx(
            float(hit), abs=1e-15
        )


@pytest.mark.parametrize(
    ("target", "delta", "repeats"),
    [(8, 1, 2), (8, 1, 0), (8, 1, 6), (5, 1, 9), (2, 1, 3), (1, 0, 3), (2, 4, 1)],
)
def test_repeat_ccdf_matches_enumeration_in_all_three_regimes(target, delta, repeats):
    exact = duration_distribution(0.25, SLOTS, target, delta, Action(repeats=repeats))
    slots = np.arange(-2, SLOTS + 1)
    expected = [float(1 - sum(exact[s] for s in range(y + 1))) for y in slots]
    computed = ontime.repeat_ccdf(Scenario(0.25, target, delta), repeats, slots - target)
    assert computed == pytest.approx(expected, abs=1e-15)


def test_repeat_ccdf_keeps_its_far_tail():
    tail = ontime.repeat_ccdf(Scenario(0.2, 20, 1), 20, 2000)
    assert tail == pytest.approx(0.8**2002, rel=1e-11, abs=0)


@pytest.mark.parametrize("p", [Fraction(1, 4), Fraction(1)])
@pytest.mark.parametrize(("target", "delta"), [(3, 1), (1, 0), (1, 2), (2, 3), (3, 0)])
def test_proposition_1_and_theorem_1_match_enumeration(p, target, delta):
    scenario, packets = Scenario(float(p), target, delta), 3
    chances = [0] * packets
    for pattern, chance in slot_patterns(p, packets * target + delta):
        for packet in on_time_under_policy(pattern, scenario, Policy.always(Action()), packets):
            chances[packet - 1] += chance
    computed = ontime.packet_probability(scenario, [1, 2, 3])
    assert computed == pytest.approx([float(c) for c in chances], abs=1e-15)
    assert theorem_1.expected_on_time(scenario, 3) == pytest.approx(float(sum(chances)))


@pytest.mark.parametrize(
    ("p", "target", "packet"), [(0.2, 5, 10**6), (0.2, 3, 1500), (0.2, 33, 100), (0.201, 5, 10**6)]
)
def test_packet_probability_keeps_its_digits_far_out(p, target, packet):
    with mpmath.workdps(50):
        exact = sum(
            mpmath.binomial(k - 1, packet - 1)
            * mpmath.mpf(p) ** packet
            * (1 - mpmath.mpf(p)) ** (k - packet)
            for k in range(packet * target - 2, packet * target + 3)
        )
    computed = ontime.packet_probability(Scenario(p, target, 2), packet)
    assert computed == pytest.approx(float(exact), rel=1e-8, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting", [(0.2, 5, 2), (0.21, 5, 300), (0.999, 1, 10), (1, 2, 900), (0.5, 2, 0)]
)
def test_summing_by_quadrature_equals_summing_every_packet(setting):
    scenario, packets = Scenario(*setting), 40_000
    one_by_one = ontime.packet_probability(scenario, np.arange(1, packets + 1)).mean()
    assert ontime.rate(scenario, "random", packets).rate == pytest.approx(one_by_one, rel=1e-10)


def test_random_follows_the_local_limit_theorem_at_a_billion_packets():
    sigma = math.sqrt(0.8) / 0.2
    expected = 2 * 5 / (sigma * math.sqrt(2 * math.pi * 1e9))
    assert ontime.rate(Scenario(0.2, 5, 2), "random", 10**9).rate == pytest.approx(expected, 1e-3)


@pytest.mark.parametrize(
    ("p", "target", "rate", "early"),
    [(1, 1, 1, 0), (0.2, 5, 0, 0.5), (0.2, 6, 0, 1), (0.2, 4, 0, 0)],
)
def test_random_in_the_long_run(p, target, rate, early):
    result = ontime.rate(Scenario(p, target, 2), "random")
    assert (result.rate, result.early, result.late) == (rate, early, 1 - rate - early)
    assert result.transmissions == pytest.approx(1 / p)


def test_the_propositions_refuse_what_they_do_not_cover():
    plain, bursty = Scenario(0.2, 5, 2), Scenario(0.2, 5, 2, channel=ontime.GilbertElliott(9))
    for call, message in (
        (lambda: ontime.packet_probability(bursty, 1), "independent losses"),
        (lambda: ontime.repeat_ccdf(bursty, 1, 0), "independent losses"),
        (lambda: ontime.packet_probability(plain, [1, 0]), "packet must be from 1"),
        (lambda: ontime.repeat_ccdf(plain, 1, 0.5), "excess must be a whole number"),
    ):
        with pytest.raises(ontime.InputError, match=message):
            call()
