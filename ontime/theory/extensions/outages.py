"""The long-run outages of an application that outlives N misses in a row.

Let Q be the part of a chain's transitions in which the packet misses, h the chance that a packet
is on time, and π the long-run distribution of states and phases. A packet is unavailable if it
ends N + 1 misses in a row, and every failure ends with N + 1 misses and then a hit. So

    unavailability = π·Q^(N+1)·1,     failures per packet = π·Q^(N+1)·h.

Nothing is subtracted, so both keep their digits however small they are, down to 1e-200.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ontime.errors import InputError
from ontime.model.aliases import Floats
from ontime.model.performance import Performance
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.runtime import progress
from ontime.theory import averages, drift, effort, evaluation, solver
from ontime.theory.chain import Chain, Column
from ontime.theory.extensions import caps, edf
from ontime.theory.medium import medium_of
from ontime.theory.paper.bellman import Choices
from ontime.theory.state_range import StateRange

SMALLEST = 1e-200  # a share below this is reported as 0
_LONGEST_RUN = 1e250  # packets: so many that the first ones weigh far less than that
_TOLERANCE = 1e-10  # relative, on what the edges of the range may change


class _Shares(NamedTuple):
    """Long-run means per packet. The last two count touches of the range's edges."""

    unavailable: float
    failures: float
    on_time: float
    below: float
    above: float


_Measure = Callable[[Chain], _Shares]


def add_outages(
    result: Performance, scenario: Scenario, sender: str | Policy, survival: int
) -> Performance:
    """Complete the long-run `result` of a policy, of `edf`, or of the paper's optimum."""
    if result.rate == 0:
        return result.with_outages(1.0, 0.0)  # one outage, which never ends
    # A sender that changes its ways later still must be followed only for as long as its rate was.
    for length in (_LONGEST_RUN, averages.LONG_RUN):
        shares = _of_sender(scenario, sender, partial(_shares, survival=survival, length=length))
        if math.isclose(shares.on_time, result.rate, rel_tol=1e-6, abs_tol=1e-12):
            return result.with_outages(min(shares.unavailable, 1.0), shares.failures)
    raise InputError(
        "this sender changes its ways only after an astronomical number of packets, so its "
        "outages have no useful long run; simulate them instead"
    )


def _of_sender(scenario: Scenario, sender: str | Policy, measure: _Measure) -> _Shares:
    if isinstance(sender, Policy):
        chain = evaluation.wide_enough_chain(scenario, sender, None)
        states = StateRange(chain.lowest, chain.lowest + chain.size - 1, chain.backlog)
        return _widening(partial(_policy_chain, scenario, sender), states, measure)
    if sender == "edf":
        return measure(edf.chain_of(scenario))
    optimum = partial(solver.optimal_chain, caps.trimmed(scenario), discount=1.0)
    return _widening(optimum, StateRange.around_window(scenario), measure)


def _policy_chain(scenario: Scenario, policy: Policy, states: StateRange) -> Chain:
    """An edge through which the sender drifts off for good keeps it, and all its packets miss."""
    states.check(scenario)
    listed = policy.between(states.lowest, states.highest)
    choices = Choices(listed.drop, listed.delay, listed.repeats)
    medium = medium_of(scenario, int(listed.delay.max()))
    chain = Chain(scenario, medium, states.lowest, choices, backlog=states.backlog)
    ends = ((Column.BELOW, listed.lowest), (Column.ABOVE, listed.highest))
    tails = [drift.Tail.of(scenario, edge, state, listed.action(state)) for edge, state in ends]
    return drift.absorbing(chain, tails)


def _widening(
    chain_on: Callable[[StateRange], Chain], states: StateRange, measure: _Measure
) -> _Shares:
    """An edge cuts runs of misses short, so it must be touched far more rarely than they occur.

    A sender that may drift off for good touches an edge however far it is. Then the range is wide
    enough when doubling it changes nothing.
    """
    previous = None
    while True:
        shares = measure(chain_on(states))
        below, above = (
            edge > _TOLERANCE * shares.failures for edge in (shares.below, shares.above)
        )
        current = [shares.unavailable, shares.failures, shares.below + shares.above]
        if not (below or above) or (previous and np.allclose(current, previous, _TOLERANCE, 0)):
            return shares
        previous, size = current, states.size
        states = states.covering(states.lowest - below * size, states.highest + above * size)


def _shares(chain: Chain, survival: int, length: float) -> _Shares:
    outcomes = chain.outcomes()[:, :, [Column.ON_TIME, Column.BELOW, Column.ABOVE]]
    runs = np.stack([np.ones(outcomes.shape[:2]), outcomes[:, :, 0]], axis=2)
    longest = max(effort.affordable(effort.of_sweep(chain, runs.shape[2])) - 1, 0)
    if survival > longest:
        raise InputError(f"this scenario is too large for a survival time above {longest}")
    after_a_miss = _missing(chain)
    with progress.task("following runs of misses", "packets", survival + 1) as advance:
        for _ in range(survival + 1):
            runs = after_a_miss(runs)
            advance(1)
    rewards = np.concatenate([runs, outcomes], axis=2)
    means = chain.at_start(averages.long_run(chain, rewards, length))
    return _Shares(*np.where(means < SMALLEST, 0, means).tolist())


def _missing(chain: Chain) -> Callable[[Floats], Floats]:
    """Q, as a function. `edf` misses by losing every slot; otherwise the next state tells."""
    if chain.gives_up:
        return replace(chain, medium=chain.medium._replace(win=0 * chain.medium.win)).expect
    rows = np.arange(chain.size + 1)  # one more, for packets that are early beyond the range
    outside = (np.abs(rows - chain.start) > chain.scenario.delta)[:, None, None]
    return lambda values: chain.expect(outside * values.take(rows, 0, mode="clip"), values)
