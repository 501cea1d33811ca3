"""Whether a fitted channel predicts the misses of the trace that it was fitted to."""

import math
from contextlib import suppress

from ontime.errors import OntimeError
from ontime.links import uncertainty
from ontime.links.replay import on_time_packets
from ontime.links.trace import Trace
from ontime.model.channels import MarkovChannel
from ontime.model.scenario import Scenario
from ontime.theory.rates import rate

_CLEAR_RATIO = 1.5  # between the odds of a miss; on a long trace, even a good fit errs measurably
_DELTAS = (1, 2, 4, 8, 16, 32)


def disagreement(trace: Trace, scenario: Scenario, scheduler: str, predicted: float) -> str | None:
    """A warning if the `predicted` miss is outside the replay's interval, and far from its miss."""
    if scheduler == "random":  # it drifts, so one replay says little about its mean
        return None
    on_time = on_time_packets(trace, scenario, scheduler)
    replayed = 1 - float(on_time.mean())
    lower, higher = sorted([predicted * (1 - replayed), replayed * (1 - predicted)])
    if higher <= _CLEAR_RATIO * lower:
        return None
    burst = uncertainty.longest_outage(trace.outcomes) / scenario.target
    low, high = uncertainty.interval(on_time, burst)
    if low <= 1 - predicted <= high:
        return None
    return (
        f"the fitted channel predicts a miss of {predicted:.3g} for {scheduler} at target = "
        f"{scenario.target}, delta = {scenario.delta}, but the replay has {replayed:.3g}: believe "
        "the replay, since the losses may follow a pattern that the fit cannot"
    )


def first_disagreement(trace: Trace, channel: MarkovChannel) -> str | None:
    """The same for `edf` with two good slots a packet, at tolerances from narrow to wide."""
    with suppress(OntimeError):  # the trace is too short for the wider windows
        for delta in _DELTAS:
            scenario = Scenario(channel.p, math.ceil(2 / trace.p), delta, channel=channel)
            if warning := disagreement(trace, scenario, "edf", rate(scenario, "edf").miss):
                return warning
    return None
