import warnings

import numpy as np
import pytest
from scipy import stats

import ontime
from ontime import GilbertElliott, Scenario, Trace
from ontime.errors import OntimeWarning
from ontime.links import uncertainty
from ontime.links.confidence import confidence, supported_design
from ontime.model.goal import Goal

BURSTY = Scenario(0.9, 4, 2, channel=GilbertElliott(10))


def bursty(rng, slots):
    """Runs of 90 good and 10 lost slots on average, as in BURSTY."""
    runs = rng.geometric([1 / 90, 1 / 10], (slots // 20, 2)).ravel()
    return Trace(np.repeat(np.arange(len(runs)) % 2 == 0, runs)[500 : 500 + slots])


@pytest.mark.parametrize("misses_in_a_batch", [0, 3, 50])
def test_misses_that_do_not_cluster_get_the_binomial_interval(misses_in_a_batch):
    good = np.tile(np.arange(50) >= misses_in_a_batch, 20)
    exact = stats.binomtest(int(good.sum()), len(good)).proportion_ci()
    assert uncertainty.interval(good, burst=1) == pytest.approx(tuple(exact))


def test_the_interval_covers_a_bursty_link_and_its_halves_seldom_differ():
    rng, exact = np.random.default_rng(0), ontime.rate(BURSTY, "edf").rate
    with warnings.catch_warnings(action="ignore", category=OntimeWarning):
        found = [confidence(bursty(rng, 10_000), BURSTY, "edf") for _ in range(300)]
    assert np.mean([each.ci_low <= exact <= each.ci_high for each in found]) >= 0.92
    assert np.mean([each.halves_differ for each in found]) <= 0.04
    spread = np.std([(each.first_half + each.second_half) / 2 for each in found])
    assert np.median([each.ci_high - each.ci_low for each in found]) < 1.5 * 2 * 1.96 * spread


def test_a_link_that_changes_gets_a_warning():
    trace = Trace(np.random.default_rng(0).random(8000) < np.repeat([0.8, 0.6], 4000))
    with pytest.warns(OntimeWarning, match="more than chance"):
        found = confidence(trace, Scenario(trace.p, 1, 0), "EDF")
    halves = [trace.outcomes[:4000].mean(), trace.outcomes[4000:].mean()]
    assert [found.first_half, found.second_half] == halves


def test_one_packet_has_an_interval_but_no_halves():
    found = confidence(Trace([1]), Scenario(1, 1, 0), "edf")
    assert (found.ci_low, found.ci_high, found.first_half) == (pytest.approx(0.025), 1, None)


@pytest.mark.parametrize(("outcomes", "longest"), [([1], 0), ([0], 1), ([0, 0, 1, 0, 0, 0], 3)])
def test_longest_outage(outcomes, longest):
    assert uncertainty.longest_outage(Trace(outcomes).outcomes) == longest


def test_the_supported_delta_is_the_first_whose_interval_reaches_the_rate():
    trace, goal = bursty(np.random.default_rng(1), 50_000), Goal.checked(0.99, None, None, None)
    delta = supported_design(trace, BURSTY, "edf", goal, "delta").value
    below, at = (confidence(trace, Scenario(0.9, 4, d), "edf").ci_low for d in (delta - 1, delta))
    assert below < 0.99 <= at
    assert delta >= ontime.design(BURSTY, 0.99, "edf").value


def test_availability_without_survival_is_supported_like_the_rate():
    trace = bursty(np.random.default_rng(1), 50_000)
    goals = [(0.99, None, None, None), (None, None, 0, 0.99), (None, None, 3, 0.99)]
    by_rate, same, with_survival = (
        supported_design(trace, BURSTY, "edf", Goal.checked(*goal), "delta").value for goal in goals
    )
    assert by_rate == same > with_survival


@pytest.mark.parametrize(("slots", "supported"), [(3686, None), (3688, 0)])
def test_three_nines_take_3688_packets_without_a_miss(slots, supported):
    assert 0.999**3688 < 0.025 < 0.999**3686
    goal = Goal.checked(0.999, None, None, None)
    found = supported_design(Trace([1] * slots), Scenario(1, 1, 0), "edf", goal, "delta")
    assert found.value == supported
    assert ("too short for that many nines" in (found.reason or "")) == (supported is None)
