"""Warns when `max_delay` and `max_repeats` hold the paper's sender down."""

import warnings
from dataclasses import replace
from functools import lru_cache

from ontime.errors import CapsWarning, OntimeError
from ontime.model import caps
from ontime.model.performance import Performance
from ontime.model.scenario import Scenario, without_doppler
from ontime.theory.paper import optimum
from ontime.theory.paper.decision_problem import TOLERANCE

_remembered_performance = lru_cache(maxsize=1024)(optimum.performance)


def warn_of_caps(
    scenario: Scenario,
    scheduler: object,
    packets: int | None = None,
    known: Performance | None = None,
) -> None:
    """Give `caps_advice` as a warning to the caller's caller, if anyone would see it."""
    if (
        scheduler == "mdp"
        and caps.warning_is_shown()
        and (advice := caps_advice(scenario, packets, known))
    ):
        warnings.warn(advice, CapsWarning, stacklevel=3)


def caps_advice(
    scenario: Scenario, packets: int | None = None, known: Performance | None = None
) -> str | None:
    """A message if the caps cost `mdp` over 1% of its long-run rate, or cause 1% of its misses.

    It quotes the misses on the scenario's own channel, and over `packets` if they show the cost.
    For Doppler fading, which has no exact misses, it quotes those on independent losses. A
    caller that has the scenario's result over `packets` gives it as `known`, to save the work.
    """
    if caps.can_wait(scenario):
        return None
    if caps.runs_away(scenario):
        return caps.runaway_message(scenario)
    scenario = without_doppler(scenario)
    try:
        advice = _comparison(scenario, None, None if packets else known)
        if advice and packets:
            return _comparison(scenario, packets, known) or advice
        return advice
    except OntimeError:
        return "this scenario is too large to check whether the caps hold mdp down"


def _comparison(scenario: Scenario, packets: int | None, known: Performance | None) -> str | None:
    """The misses with these caps and with caps that never bind, if they differ enough."""
    capped = known or _remembered_performance(scenario, packets)
    free = _remembered_performance(replace(scenario, max_delay=scenario.target - 1), packets)
    if capped.miss - free.miss <= max(0.01 * min(capped.miss, free.rate), TOLERANCE):
        return None
    link = "this channel" if scenario.channel else "independent losses"
    which = f"{packets:,} packets" if packets else "packets in the long run"
    return (
        f"the caps hold mdp down: on {link} it misses {capped.miss:.3g} of {which}, against "
        f"{free.miss:.3g} with max_delay (--max-delay) {scenario.target - 1}"
    )
