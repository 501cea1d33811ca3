"""The entrance to the computed results: picks the method for a scheduler and a channel."""

import math
import warnings

from ontime.errors import InputError, SamplingWarning, require_type
from ontime.model import limits
from ontime.model.doppler import DopplerChannel
from ontime.model.goal import checked_survival
from ontime.model.performance import Performance
from ontime.model.policy import SEND_AT_ONCE, Policy
from ontime.model.scenario import Scenario
from ontime.model.schedulers import Blind, Copies, Scheduler, checked_scheduler
from ontime.theory.chains.evaluation import evaluate
from ontime.theory.extensions import blind, bounds, edf, moving, random_bursty
from ontime.theory.extensions.cost_of_caps import warn_of_caps
from ontime.theory.extensions.outages import add_outages
from ontime.theory.extensions.placement import offsets_of
from ontime.theory.paper import optimum, theorem_1


def rate(
    scenario: Scenario,
    scheduler: Scheduler = "mdp",
    packets: int | None = None,
    *,
    survival: int | None = None,
    copies: Copies = None,
) -> Performance:
    """The expected on-time rate of equation (4), and what becomes of the other packets.

    For "random" this is Theorem 1. For "mdp" on independent losses it is the value of Algorithm 2,
    (46)–(48), or its limit. On a bursty channel it is the value of the paper's policy, which knows
    p but not the bursts. All of these are exact. Under Doppler fading the result is sampled, always
    from the same seed, and only for "edf" and "blind".

    Parameters
    ----------
    scenario : Scenario
        The link and the schedule, in slots.
    scheduler : {"mdp", "random", "edf", "blind"} or Policy
        The sender.
    packets : int, optional
        M, the number of packets; None for the long run.
    survival : int, optional
        The misses in a row, in packets, that the application outlives. It adds the outages of the
        long run.
    copies : int or "best", optional
        For "blind": the copies of each packet, at one stride; by default min(T, 2δ + 1). "best"
        sends that many in the slots that suit the channel.

    Returns
    -------
    Performance
        The shares of all packets. Under Doppler fading it also has the 95% intervals `ci_low` to
        `ci_high`, `miss_low` to `miss_high`, and `unavailability_low` to `unavailability_high`. If
        its `bounds` is true, they run between bounds, and the other fields hold the safe one.

    Raises
    ------
    InputError
        If an argument is wrong or past a limit, `survival` comes with `packets`, or the scheduler
        has no answer under Doppler fading.
    ConvergenceError
        If an iteration uses up its budget.

    Warns
    -----
    CapsWarning
        If the caps hold "mdp" down.
    SamplingWarning
        If the sampler cannot reach its precision.

    Examples
    --------
    >>> scenario = Scenario(p=0.2, target=5, delta=2)
    >>> [round(rate(scenario, name, 10_000).rate, 4) for name in ("random", "mdp", "edf")]
    [0.0088, 0.4857, 0.6723]
    >>> round(rate(Scenario(p=0.5, target=2, delta=2), "edf", survival=2).unavailability, 9)
    0.00625
    """
    require_type("scenario", scenario, Scenario)
    sender, survival = checked_scheduler(scheduler, copies), checked_survival(survival)
    if packets is not None:
        packets = limits.PACKETS.check("packets", packets)
        if survival is not None:
            raise InputError(
                "outages are exact in the long run only: with survival (--survival), leave out "
                "packets (--packets), or simulate that many"
            )
    if isinstance(scenario.channel, DopplerChannel):
        sampled = moving.performance(scenario, sender, packets, survival)
        if sampled.caveat:
            warnings.warn(f"for {sender}, {sampled.caveat}", SamplingWarning, stacklevel=2)
        return sampled
    if sender in ("random", "mdp") and math.isinf(1 / scenario.p):
        raise InputError(f"p = {scenario.p:.3g} is too small: 1/p transmissions would overflow")
    result = _performance(scenario, sender, packets)
    if survival is not None:
        result = _with_outages(result, scenario, sender, survival)
    warn_of_caps(scenario, sender, packets, result)
    return result


def _performance(scenario: Scenario, sender: Scheduler, packets: int | None) -> Performance:
    match sender:
        case Policy():
            return evaluate(scenario, sender, packets)
        case "random":
            return _random(scenario, packets)
        case "mdp":
            return optimum.performance(scenario, packets)
        case "edf":
            return edf.performance(scenario, packets)
        case Blind():
            return blind.performance(scenario, offsets_of(scenario, sender), packets)
    raise InputError(f"{sender} has no exact rate; simulate it instead")


def _with_outages(
    result: Performance, scenario: Scenario, sender: Scheduler, survival: int
) -> Performance:
    match sender:
        case "random":
            return add_outages(result, scenario, SEND_AT_ONCE, survival)
        case "mdp" if scenario.channel is not None:
            return add_outages(result, scenario, optimum.followed_policy(scenario), survival)
        case Blind():
            offsets = offsets_of(scenario, sender)
            return result.with_outages(*blind.outages(scenario, offsets, survival))
        case Policy() | "mdp" | "edf":
            return add_outages(result, scenario, sender, survival)
    raise InputError(f"{sender} has no exact outages; simulate them instead")


def _random(scenario: Scenario, packets: int | None) -> Performance:
    """What random transmission achieves. Its lateness is a random walk, so the long run is 0."""
    if packets is not None:
        method = theorem_1 if scenario.channel is None else random_bursty
        return method.performance(scenario, packets)
    pace = scenario.p * scenario.target
    if pace == 1 and bounds.is_certain(scenario):
        return evaluate(scenario, SEND_AT_ONCE)
    # A walk with no drift spends half of its time on each side.
    early = 0.5 if math.isclose(pace, 1) and scenario.target > 1 else float(pace > 1)
    return Performance(
        rate=0.0, early=early, late=1 - early, dropped=0.0, transmissions=1 / scenario.p
    )
