"""Plays a scheduler over the slots of a trace."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ontime.errors import InputError, require_type
from ontime.measured.links.gilbert_fit import fit_bursts
from ontime.measured.links.trace import Trace
from ontime.model.goal import checked_survival
from ontime.model.limits import BEST
from ontime.model.performance import Performance
from ontime.model.scenario import Scenario
from ontime.model.schedulers import Blind, Copies, Scheduler, checked_scheduler
from ontime.simulation import slots
from ontime.simulation.outages import OutageCounter
from ontime.simulation.run import Run, performance_of_tally
from ontime.simulation.simulate import run_for
from ontime.support.aliases import Flags
from ontime.theory.extensions.cost_of_caps import warn_of_caps
from ontime.theory.extensions.placement import offsets_of

_remembered_bursts = lru_cache(maxsize=1)(fit_bursts)


def replay(
    trace: Trace,
    scenario: Scenario,
    scheduler: Scheduler = "mdp",
    *,
    survival: int | None = None,
    copies: Copies = None,
) -> Performance:
    """Play out a scheduler over a trace, and count its on-time rate, as in equation (4).

    Parameters
    ----------
    trace : Trace
        The outcome of each slot.
    scenario : Scenario
        The schedule, in slots. Its p matters only to "mdp", which plans for it; usually it is
        `trace.p`.
    scheduler : {"mdp", "random", "edf", "blind"} or Policy
        The sender.
    survival : int, optional
        The misses in a row, in packets, that the application outlives. It adds the outages seen.
    copies : int or "best", optional
        For "blind": the copies of each packet, at one stride; by default min(T, 2δ + 1). "best"
        sends that many in the slots that suit the scenario's channel, or else `fit_bursts(trace)`.

    Returns
    -------
    Performance
        The shares of the packets whose windows close within the trace. One that is not delivered
        when the trace ends counts as late.

    Raises
    ------
    InputError
        If an argument is wrong, or the trace is too short for one packet.

    Examples
    --------
    >>> trace = Trace([0, 1, 0, 0, 0, 0, 1])
    >>> replay(trace, Scenario(trace.p, target=3, delta=1), "edf").rate
    1.0
    """
    scheduler, survival = checked_scheduler(scheduler, copies), checked_survival(survival)
    run = _run_over(trace, scenario, scheduler)
    warn_of_caps(scenario, scheduler)
    if survival is None:
        run.feed(slots.pack(trace.outcomes), trace.slots)
        return performance_of_tally(run.tally, run.packets)
    outages = OutageCounter(survival, run.packets)
    for block in slots.blocks(trace.outcomes):
        outages.add(run.feed_and_list(*block))
    outages.end_sequence()
    return performance_of_tally(run.tally, run.packets).with_outages(*outages.shares())


def on_time_packets(trace: Trace, scenario: Scenario, scheduler: Scheduler = "mdp") -> Flags:
    """Which packets of a `replay` were on time.

    >>> on_time_packets(Trace([0, 1, 0, 0, 0, 1]), Scenario(0.5, target=2, delta=0), "edf")
    array([ True, False,  True])
    """
    run = _run_over(trace, scenario, scheduler)
    on_time = np.zeros(run.packets, np.bool_)
    for block in slots.blocks(trace.outcomes):
        on_time[run.feed_and_list(*block)] = True
    return on_time


def suited_to(trace: Trace, scenario: Scenario, scheduler: Scheduler) -> Scheduler:
    """The scheduler, with any "best" copies placed for the trace's bursts, or the scenario's."""
    if scheduler != Blind(BEST):
        return scheduler
    if scenario.channel is None and (bursts := _remembered_bursts(trace)):
        scenario = replace(scenario, p=trace.p, channel=bursts)
    return Blind(BEST, offsets_of(scenario, Blind(BEST)))


def _run_over(trace: Trace, scenario: Scenario, scheduler: Scheduler) -> Run:
    require_type("trace", trace, Trace)
    require_type("scenario", scenario, Scenario)
    packets = trace.packets(scenario.target, scenario.delta)
    if not packets:
        raise InputError(
            f"the trace has {trace.slots:,} slots, and one packet needs target + delta = "
            f"{scenario.target + scenario.delta:,}"
        )
    return run_for(scenario, suited_to(trace, scenario, checked_scheduler(scheduler)), packets)
