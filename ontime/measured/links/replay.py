"""Plays a scheduler over the slots of a trace."""

import numpy as np

from ontime.errors import InputError, require_type
from ontime.measured.links.trace import Trace
from ontime.model.goal import checked_survival
from ontime.model.performance import Performance
from ontime.model.scenario import Scenario
from ontime.model.schedulers import Scheduler, checked_scheduler
from ontime.simulation import slots
from ontime.simulation.outages import OutageCounter
from ontime.simulation.run import Run, performance_of_tally
from ontime.simulation.simulate import run_for
from ontime.support.aliases import Flags
from ontime.theory.extensions.cost_of_caps import warn_of_caps


def replay(
    trace: Trace,
    scenario: Scenario,
    scheduler: Scheduler = "mdp",
    *,
    survival: int | None = None,
    copies: int | None = None,
) -> Performance:
    """Play out a scheduler over a trace. A packet not delivered when it ends counts as late.

    The scenario's p matters only to `mdp`, which plans for it; usually it is `trace.p`.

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


def _run_over(trace: Trace, scenario: Scenario, scheduler: Scheduler) -> Run:
    require_type("trace", trace, Trace)
    require_type("scenario", scenario, Scenario)
    packets = trace.packets(scenario.target, scenario.delta)
    if not packets:
        raise InputError(
            f"the trace has {trace.slots:,} slots, and one packet needs target + delta = "
            f"{scenario.target + scenario.delta:,}"
        )
    return run_for(scenario, checked_scheduler(scheduler), packets)
