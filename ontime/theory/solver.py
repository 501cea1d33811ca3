"""The paper's optimum: Algorithm 1's policy, Algorithm 2's total and their long-run limit."""

from dataclasses import replace

import numpy as np

from ontime.errors import InputError, require_type
from ontime.model import limits
from ontime.model.aliases import Floats
from ontime.model.performance import Performance
from ontime.model.policy import Action, Policy
from ontime.model.scenario import Scenario
from ontime.theory import averages, horizon
from ontime.theory.chain import Chain, Column
from ontime.theory.drift import Tail
from ontime.theory.evaluation import performance_of
from ontime.theory.excursions import round_trip
from ontime.theory.extensions import caps
from ontime.theory.optimality import Problem, backlog_is_exact
from ontime.theory.state_range import StateRange, longest_loss_run, on_wide_enough_range

PAPER_DISCOUNT = 0.999
PAPER_SPAN = 500
SMALLEST_P = 1e-6  # the actions' costs differ by about p, which must stay far above rounding


def solve(
    scenario: Scenario, *, discount: float = PAPER_DISCOUNT, span: int = PAPER_SPAN
) -> Policy:
    """The `mdp` policy: the solution of Algorithm 1's discounted problem.

    It covers at least the states −span, …, span, and more wherever those would change the
    answer. Like the paper's, it assumes independent losses whatever the scenario's channel.

    >>> policy = solve(Scenario(p=0.2, target=5, delta=2))
    >>> [policy.action(state).kind for state in (-5, 2, 10, 40)]
    ['drop', 'send', 'delay', 'repeat']
    """
    require_type("scenario", scenario, Scenario)
    discount = limits.DISCOUNT.check("discount", discount)
    span = limits.STATE_SPAN.check("span", span)
    if scenario.channel is not None:
        scenario = replace(scenario, channel=None)
    core = scenario.delta + 1 + max(scenario.target, scenario.max_delay)
    highest = max(span, core + 2 * scenario.target)
    if span < scenario.target and caps.can_wait(scenario):  # no packet gets past the earliest hit
        core = highest = scenario.target + scenario.delta
    listed = StateRange.around_window(scenario).covering(-span, highest)

    def compute(states: StateRange) -> tuple[Chain, Floats]:
        chain = optimal_chain(scenario, states, discount)
        return chain, averages.discounted_mean(chain, chain.outcomes(), discount)

    chain, _ = on_wide_enough_range(scenario, listed, compute)
    caps.warn_if_runs_away(scenario)
    # The edges bend the choices next to them, and a policy's ends stand for all states beyond.
    trusted = (core - chain.lowest + chain.size) // 2
    for column in chain.choices:
        column[trusted:] = column[trusted]
        column[0] = 0
    chain.choices.drop[0] = True
    rows = np.arange(min(listed.lowest - chain.lowest, 0), chain.size).clip(0)
    return Policy(min(listed.lowest, chain.lowest), *(column[rows] for column in chain.choices))


def followed_policy(scenario: Scenario) -> Policy:
    """`solve`'s policy wherever a packet can be. Large caps don't make it slow to find."""
    return solve(caps.trimmed(scenario), span=1) if caps.can_wait(scenario) else solve(scenario)


def optimum(scenario: Scenario, packets: int | None) -> Performance:
    """The best that the paper's sender can do over M packets (Algorithm 2), or in the long run."""
    scenario = caps.trimmed(scenario)
    slowest, top = caps.slowest_action(scenario)[0], scenario.target + scenario.delta
    if packets is None and caps.runs_away(scenario):
        return performance_of(Tail.of(scenario, Column.ABOVE, top, slowest).far_away())
    if not caps.can_wait(scenario):
        extremes = Action(delay=scenario.max_delay), Action(repeats=scenario.max_repeats)
        reach = round_trip(scenario, packets or averages.LONG_RUN, slowest, *extremes)
        top += scenario.target + int(reach)

    def compute(states: StateRange) -> tuple[None, Floats]:
        if packets is not None:
            return None, _best_total(scenario, states, packets) / packets
        chain = optimal_chain(scenario, states, discount=1.0)
        return None, averages.mean(chain, chain.outcomes(), None)

    states = replace(StateRange.around_window(scenario), highest=top)
    _, means = on_wide_enough_range(
        scenario, states, compute, lambda edge: top if edge == Column.ABOVE else float("inf")
    )
    return performance_of(means)


def optimal_chain(scenario: Scenario, states: StateRange, discount: float) -> Chain:
    chains = (
        Problem(scenario, tried).optimal_chain(discount) for tried in _ranges(scenario, states)
    )
    return next(filter(backlog_is_exact, chains))


def _best_total(scenario: Scenario, states: StateRange, packets: int) -> Floats:
    problems = (Problem(scenario, tried, packets) for tried in _ranges(scenario, states))
    totals = (horizon.best_total(problem, packets) for problem in problems)
    return next(total for total in totals if total is not None)


def _ranges(scenario: Scenario, states: StateRange) -> list[StateRange]:
    """First with a backlog under two rounds of hopeless states, if losses can reach that far."""
    if scenario.p < SMALLEST_P:
        raise InputError(
            f"mdp needs a p of at least {SMALLEST_P:g}, not {scenario.p:.3g}: below that, rounding "
            "hides which action is best; choose another scheduler"
        )
    if longest_loss_run(scenario) <= min(2 * scenario.target, -scenario.delta - states.lowest):
        return [states]
    return [StateRange(-scenario.delta - 2 * scenario.target, states.highest, backlog=True), states]
