"""One entrance to the exact performance of every scheduler."""

import math
import warnings
from dataclasses import replace
from functools import lru_cache

from ontime.errors import CapsWarning, InputError, OntimeError, require_type
from ontime.model import limits
from ontime.model.goal import checked_survival
from ontime.model.performance import Performance
from ontime.model.policy import Action, Policy
from ontime.model.scenario import Scenario
from ontime.theory import solver
from ontime.theory.evaluation import evaluate
from ontime.theory.extensions import bounds, caps, edf, random_bursty
from ontime.theory.extensions.outages import add_outages
from ontime.theory.optimality import TOLERANCE
from ontime.theory.paper import proposition_1

_SEND = Policy.always(Action())


def rate(
    scenario: Scenario,
    scheduler: str | Policy = "mdp",
    packets: int | None = None,
    *,
    survival: int | None = None,
) -> Performance:
    """The exact expectation over `packets` packets, or with None the long run.

    For `mdp` on independent losses this is the value of Algorithm 2, or its limit. On a bursty
    channel it is the value of the paper's policy, which knows p but not the bursts. `survival`,
    the misses in a row that the application outlives, adds its outages in the long run.

    >>> scenario = Scenario(p=0.2, target=5, delta=2)
    >>> [round(rate(scenario, name, 10_000).rate, 4) for name in ("random", "mdp", "edf")]
    [0.0088, 0.4857, 0.6723]
    >>> round(rate(Scenario(p=0.5, target=2, delta=2), "edf", survival=2).unavailability, 9)
    0.00625
    """
    require_type("scenario", scenario, Scenario)
    scheduler, survival = checked_scheduler(scheduler), checked_survival(survival)
    if packets is not None:
        packets = limits.PACKETS.check("packets", packets)
        if survival is not None:
            raise InputError(
                "outages are exact in the long run only: with survival (--survival), leave out "
                "packets (--packets), or simulate that many"
            )
    if scheduler != "edf" and math.isinf(1 / scenario.p):
        raise InputError(f"p = {scenario.p:.3g} is too small: 1/p transmissions would overflow")
    with caps.suppress_caps_warning():
        sender = scheduler
        if scheduler == "mdp" and scenario.channel is not None:
            sender = solver.followed_policy(scenario)
        result = _performance(scenario, sender, packets)
        if survival is not None:
            sender = _SEND if sender == "random" else sender
            result = add_outages(result, scenario, sender, survival)
    warn_of_caps(scenario, scheduler)
    return result


def checked_scheduler(scheduler: object) -> str | Policy:
    if isinstance(scheduler, Policy):
        return scheduler
    return limits.one_of("scheduler", scheduler, limits.SCHEDULERS)


def _performance(scenario: Scenario, sender: str | Policy, packets: int | None) -> Performance:
    if isinstance(sender, Policy):
        return evaluate(scenario, sender, packets)
    if sender == "edf":
        return edf.performance(scenario, packets)
    if sender == "mdp":
        return solver.optimum(scenario, packets)
    if packets is None:
        return _random_in_the_long_run(scenario)
    theory = proposition_1 if scenario.channel is None else random_bursty
    return theory.performance(scenario, packets)


def _random_in_the_long_run(scenario: Scenario) -> Performance:
    """Its lateness is a random walk, which even with no drift spends half its time on each side."""
    pace = scenario.p * scenario.target
    if pace == 1 and bounds.is_certain(scenario):
        return evaluate(scenario, _SEND)
    early = 0.5 if math.isclose(pace, 1) and scenario.target > 1 else float(pace > 1)
    return Performance(
        rate=0.0, early=early, late=1 - early, dropped=0.0, transmissions=1 / scenario.p
    )


def warn_of_caps(scenario: Scenario, scheduler: str | Policy) -> None:
    """Warn the caller's caller. The check solves two long runs, so it is skipped if unheard."""
    if scheduler == "mdp" and caps.is_watched() and (advice := caps_advice(scenario)):
        warnings.warn(advice, CapsWarning, stacklevel=3)


def caps_advice(scenario: Scenario) -> str | None:
    """A warning if the caps cost `mdp` over 1% of its long-run rate, or cause 1% of its misses."""
    if caps.can_wait(scenario):
        return None
    if caps.runs_away(scenario):
        return caps.runaway_message(scenario)
    return _cost_of_caps(replace(scenario, channel=None))


@lru_cache(maxsize=1024)
def _cost_of_caps(scenario: Scenario) -> str | None:
    try:
        capped = solver.optimum(scenario, None)
        free = solver.optimum(replace(scenario, max_delay=scenario.target - 1), None)
    except OntimeError:
        return "this scenario is too large to check whether the caps hold mdp down"
    if capped.miss - free.miss <= max(0.01 * min(capped.miss, free.rate), TOLERANCE):
        return None
    return (
        f"the caps hold mdp down: on independent losses it misses {capped.miss:.3g} of packets in "
        f"the long run, against {free.miss:.3g} with max_delay (--max-delay) {scenario.target - 1}"
    )
