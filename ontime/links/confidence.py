"""How sure a replay is, and which design a trace is long enough to support."""

import math
import warnings
from dataclasses import replace

import numpy as np

from ontime.errors import OntimeError, OntimeWarning
from ontime.links import uncertainty
from ontime.links.replay import on_time_packets
from ontime.links.trace import Trace
from ontime.links.uncertainty import Confidence
from ontime.model import caps, limits
from ontime.model.aliases import Flags
from ontime.model.goal import Goal, Share
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.model.schedulers import checked_scheduler
from ontime.runtime import search
from ontime.sizing import Design


def confidence(trace: Trace, scenario: Scenario, scheduler: str | Policy = "mdp") -> Confidence:
    """A 95% interval for the rate of a `replay` that allows for bursts, and the halves' rates.

    It warns if the halves differ by more than chance; not for `random`, which drifts on any link.

    >>> trace = Trace(([1] * 90 + [0] * 10) * 200)
    >>> sure = confidence(trace, Scenario(trace.p, target=2, delta=0), "edf")
    >>> round(sure.ci_low, 2), round(sure.ci_high, 2), sure.halves_differ
    (0.89, 0.91, False)
    """
    scheduler = checked_scheduler(scheduler)
    on_time = on_time_packets(trace, scenario, scheduler)
    burst = uncertainty.longest_outage(trace.outcomes) / scenario.target
    found = uncertainty.confidence_in(on_time, burst)
    if scheduler == "random":
        return replace(found, halves_differ=False)
    if found.halves_differ:
        what = f"the rate of {scheduler}" if isinstance(scheduler, str) else "the rate"
        warnings.warn(found.change_in(what), OntimeWarning, stacklevel=2)
    return found


def supported_design(
    trace: Trace, scenario: Scenario, scheduler: str, goal: Goal, find: str
) -> Design:
    """The smallest δ or T, from the scenario's on, at which the whole interval meets the goal."""
    if reason := too_short(trace, scenario, goal):
        return Design(None, reason=reason)
    outage = uncertainty.longest_outage(trace.outcomes)

    def is_supported(value: int) -> bool | None:
        candidate = replace(scenario, **{find: value})  # type: ignore[arg-type]
        try:
            on_time = on_time_packets(trace, candidate, scheduler)
        except OntimeError:
            return None
        good = (on_time, _available(on_time, goal.survival or 0))
        lows = (uncertainty.interval(flags, outage / candidate.target)[0] for flags in good)
        rate, availability = (Share(low, 1 - low) for low in lows)
        return goal.is_met(rate, availability, trace.p)

    first = getattr(scenario, find)
    last = max(first, min(max(trace.slots // 10, search.ONE_BY_ONE), limits.DELTA.high))
    with caps.suppress_caps_warning():
        value = search.first(is_supported, first, last, dense=True)
    if value is None:
        return Design(None, reason=f"the interval supports no {find} up to {last:,}")
    return Design(value)


def too_short(trace: Trace, scenario: Scenario, goal: Goal) -> str | None:
    """Why not even a replay without a miss could support the goal, if that is so."""
    burst = uncertainty.longest_outage(trace.outcomes) / scenario.target
    allowed = min(share.bad for share in (goal.on_time, goal.available) if share)
    packets = trace.packets(scenario.target, scenario.delta)
    needed = uncertainty.packets_needed(allowed, burst)
    if packets >= needed:
        return None
    if math.isinf(needed):
        return "any trace is too short to show that no packet is ever missed"
    return (
        f"the trace is too short for that many nines: it holds {packets:,} packets, and even "
        f"with no miss it would take about {float(f'{needed:.2g}'):,.0f}"
    )


def _available(on_time: Flags, survival: int) -> Flags:
    """Which packets are on time, or follow one that is by no more than `survival`."""
    place = np.arange(len(on_time), dtype=np.int32)
    return place - np.maximum.accumulate(np.where(on_time, place, -1)) <= survival
