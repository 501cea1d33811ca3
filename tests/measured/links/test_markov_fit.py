import itertools
import math

import numpy as np
import pytest
from measured_traces import MEASURED, needs_measured_traces

import ontime
from ontime import MarkovChannel, Scenario, Trace
from ontime.measured.links import likelihood
from ontime.measured.links.markov_fit import fit_channel

TWO = MarkovChannel([0.9, 0.1], [[0.98, 0.02], [0.1, 0.9]])
THREE = MarkovChannel([0.95, 0.3, 0], [[0.97, 0.029, 0.001], [0.3, 0.7, 0], [0.01, 0, 0.99]])


def peer(channel, **options):
    hmm = pytest.importorskip("hmmlearn.hmm", reason="hmmlearn has no wheel for this Python")
    count, success = len(channel.success), np.array(channel.success)
    model = hmm.CategoricalHMM(count, n_features=2, init_params="", params="te", **options)
    model.startprob_, model.transmat_ = np.full(count, 1 / count), np.array(channel.move)
    model.emissionprob_ = np.column_stack([1 - success, success])
    return model


def drawn(channel, slots):
    return Trace(peer(channel).sample(slots, random_state=0)[0].ravel())


def column(trace):
    return trace.outcomes.astype(int)[:, None]


@pytest.mark.parametrize("slots", [2, 9, 16, 1003])
def test_likelihood_and_counts_equal_hmmlearns(slots):
    trace, phases = drawn(THREE, slots), THREE.phases()
    steps = np.stack([phases.lose, phases.win])
    log_likelihood, counts = likelihood.PackedOutcomes(trace.outcomes).expectation(steps)
    expected, posterior = peer(THREE).score_samples(column(trace))
    assert log_likelihood == pytest.approx(expected, rel=1e-10)
    assert counts[1].sum(axis=1) == pytest.approx(posterior[trace.outcomes].sum(axis=0))
    moves = counts.sum(axis=0) - np.outer(posterior[-1], posterior[0])
    stepped = peer(THREE, n_iter=1).fit(column(trace)).transmat_
    assert moves == pytest.approx(stepped * posterior[:-1].sum(axis=0)[:, None], abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("channel", [MarkovChannel([0.6], [[1]]), TWO, THREE])
def test_the_fit_finds_the_phases_and_climbs_as_high_as_hmmlearn_from_the_truth(channel):
    trace = drawn(channel, 30_000)
    fitted = fit_channel(trace)
    assert fitted == fit_channel(Trace(trace.outcomes.copy()))
    assert fitted.success == pytest.approx(channel.success, abs=0.05)
    best = peer(channel, n_iter=30, implementation="scaling").fit(column(trace))
    # The move from the last slot to the first, which only our fit counts, may cost a little.
    assert peer(fitted).score(column(trace)) > best.score(column(trace)) - 1


@pytest.mark.slow
@pytest.mark.parametrize("frame", ["1100", "110", "111000", "1110100", "11110000", "11011000"])
def test_a_fixed_frame_is_fitted_as_its_cycle(frame):
    trace = Trace([int(bit) for bit in frame] * 2000)
    fitted = fit_channel(trace)
    assert sorted(fitted.success) == pytest.approx(sorted(map(int, frame)), abs=1e-4)
    scenario = Scenario(fitted.p, 17, 1, channel=fitted)
    replayed = ontime.replay(trace, scenario, "edf").miss
    assert ontime.rate(scenario, "edf").miss == pytest.approx(replayed, abs=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize("phases", range(3, 9))
@pytest.mark.parametrize("stay", [0.01, 0.1])
def test_a_noisy_cycle_is_fitted_as_well_as_by_its_own_channel(phases, stay):
    success = np.random.default_rng(phases).permutation(np.linspace(0.05, 0.95, phases))
    move = stay * np.eye(phases) + (1 - stay) * np.roll(np.eye(phases), 1, axis=1)
    channel = MarkovChannel(success, move)
    trace = drawn(channel, 10_000)
    fitted, true = (peer(each).score(column(trace)) for each in (fit_channel(trace), channel))
    assert fitted > true - 10  # the least gain for which a cycle is taken


@pytest.mark.slow
def test_a_cycle_is_not_taken_at_the_cost_of_the_outages():
    outcomes = np.random.default_rng(0).random(16_000) < np.tile([0.9] * 5 + [0.2] * 3, 2000)
    outcomes[4000:4100] = outcomes[9000:9150] = False
    trace = Trace(outcomes)
    fitted = fit_channel(trace)
    scenario = Scenario(fitted.p, 4, 16, channel=fitted)
    replayed = ontime.replay(trace, scenario, "edf").miss
    assert ontime.rate(scenario, "edf").miss == pytest.approx(replayed, rel=0.3)


@pytest.mark.slow
def test_a_long_trace_keeps_its_few_long_outages():
    outcomes = np.random.default_rng(0).random(3_000_000) < 0.9
    for start in (50_000, 1_234_567, 2_900_000):
        outcomes[start : start + 300] = False
    fitted = fit_channel(Trace(outcomes))
    assert fitted.success == pytest.approx((0.9, 0), abs=1e-3)
    # Each length of the ordinary runs of losses, 1 to 7, passes for about 0.01 of an outage.
    assert [1 / fitted.move[0][1], 1 / fitted.move[1][0]] == pytest.approx([1e6, 300], rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(
    "outcomes",
    [
        *(bits for n in range(1, 5) for bits in itertools.product((0, 1), repeat=n) if any(bits)),
        [1] * 5000,
        [1, 0] * 500,
        [1, 1, 0] * 500,
        [1] * 2000 + [0] * 2000,
        [0] * 9999 + [1],
        [0] + [1] * 9999,
    ],
)
def test_any_live_trace_gets_a_valid_channel_with_its_own_p(outcomes):
    trace = Trace(outcomes)
    assert fit_channel(trace).p == pytest.approx(trace.p, rel=1e-9)


def test_a_dead_trace_is_refused():
    with pytest.raises(ontime.InputError, match="no slot"):
        fit_channel(Trace([0] * 50))


@pytest.mark.slow
@needs_measured_traces
@pytest.mark.parametrize(
    "name",
    [
        "lorawan_d1d1e80000000033_refugegouter.csv.gz",
        "roofnet_23635-23734-1.csv",
        "roofnet_23740-41123-1.csv",
        "roofnet_23740-26093-1.csv",
    ],
)
def test_predicted_misses_are_within_twice_the_replayed_ones(name):
    trace = ontime.read_trace(MEASURED / name)
    channel, target, ratios = fit_channel(trace), math.ceil(2 / trace.p), []
    for delta in (1, 2, 4, 8, 16, 32):
        scenario = Scenario(channel.p, target, delta, channel=channel)
        shifted = (Trace(trace.outcomes[offset:]) for offset in range(target))
        replayed = np.mean([ontime.replay(each, scenario, "edf").miss for each in shifted])
        if replayed * trace.packets(target, delta) >= 20:
            ratios.append(ontime.rate(scenario, "edf").miss / replayed)
    assert 0.5 < min(ratios) <= max(ratios) < 2
