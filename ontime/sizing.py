"""Finds the smallest δ, T or p that reaches a wanted on-time rate or availability."""

import math
import warnings
from dataclasses import dataclass, field, replace

from ontime.errors import InputError, OntimeError, OntimeWarning, require_type
from ontime.links.replay import replay
from ontime.links.trace import Trace
from ontime.model import caps, limits
from ontime.model.channels import MarkovChannel
from ontime.model.goal import Goal, Share
from ontime.model.performance import Performance
from ontime.model.scenario import Scenario
from ontime.runtime import search
from ontime.theory import rates
from ontime.theory.extensions import bounds, obstacles
from ontime.theory.extensions.cost_of_caps import warn_of_caps

UNKNOWNS = ("delta", "target", "p")
_P_STEPS = 10**6  # p is found to six decimals


@dataclass(frozen=True)
class Design:
    """The smallest `value` that reaches the goal, and its `performance`; or else the `reason`."""

    value: float | None
    performance: Performance | None = None
    reason: str | None = None


def design(
    scenario: Scenario,
    rate: float | None = None,
    scheduler: str = "mdp",
    *,
    find: str = "delta",
    trace: Trace | None = None,
    miss: float | None = None,
    survival: int | None = None,
    availability: float | None = None,
) -> Design:
    """Vary "delta", "target" or "p" of a scenario until its long run reaches a goal.

    The goal is a `rate` or a `miss`, an `availability` (1 − unavailability) for a `survival`
    time, or both. The scenario's own value of the unknown is ignored. With a `trace`, the results
    are replayed.

    >>> design(Scenario(p=0.2, target=10, delta=0), 0.9, "edf").value
    5
    >>> design(Scenario(0.9, 10, 0), scheduler="edf", survival=1, availability=0.999999).value
    1
    """
    require_type("scenario", scenario, Scenario)
    if trace is not None:
        require_type("trace", trace, Trace)
    goal = Goal.checked(rate, miss, survival, availability)
    scheduler = limits.one_of("scheduler", scheduler, limits.SCHEDULERS)
    find = limits.one_of("find", find, UNKNOWNS)
    problem = _Problem(scenario, goal, scheduler, find, trace)
    low, high = problem.steps()
    if trace is None:
        reason = obstacles.in_the_long_run(scenario, goal, scheduler, find)
    else:
        reason = obstacles.lack_of_slots(trace.p * scenario.target, goal, find)
    if reason:
        return Design(None, reason=reason)
    with caps.suppress_caps_warning():
        step = search.first(problem.reaches, low, high, dense=find != "p")
        if step is None:
            return Design(None, reason=_not_found(problem, high))
        performance = problem.tried[step]
        if goal.survival is not None and goal.available is None:
            performance = problem.measure(problem.candidate(step), scheduler, goal.survival)
    if unknown := [other for other in problem.refused if other < step]:
        message = f"a smaller {find} may do as well: {problem.refusal(max(unknown))}"
        warnings.warn(message, OntimeWarning, stacklevel=2)
    warn_of_caps(problem.candidate(step), scheduler)
    return Design(problem.value(step), performance)


@dataclass(frozen=True)
class _Problem:
    """The search's steps are whole numbers. It keeps what each gave, or why it gave nothing."""

    scenario: Scenario
    goal: Goal
    scheduler: str
    find: str
    trace: Trace | None
    tried: dict[int, Performance] = field(default_factory=dict)
    refused: dict[int, OntimeError] = field(default_factory=dict)

    def steps(self) -> tuple[int, int]:
        scenario, trace = self.scenario, self.trace
        if self.find == "p":
            return _steps_of_p(scenario, trace)
        limit = limits.DELTA if self.find == "delta" else limits.TARGET
        if trace is None:
            return limit.low, limit.high
        # A wider window leaves fewer packets in a trace, which alone would raise their rate.
        spare = trace.slots - (scenario.target if self.find == "delta" else scenario.delta)
        widest = min(limit.high, spare, max(trace.slots // 10, search.ONE_BY_ONE))
        return limit.low, max(widest, limit.low)

    def value(self, step: int) -> float:
        return step / _P_STEPS if self.find == "p" else step

    def candidate(self, step: int) -> Scenario:
        return replace(self.scenario, **{self.find: self.value(step)})  # type: ignore[arg-type]

    def measure(self, candidate: Scenario, scheduler: str, survival: int | None) -> Performance:
        if self.trace is not None:
            packets = self.trace.packets(candidate.target, candidate.delta)
            # The first N packets are available even on a dead link.
            if self.goal.available and 0 < packets <= 2 * (survival or 0):
                raise InputError(
                    f"the trace's {packets} packets are too few for this survival time"
                )
            return replay(self.trace, candidate, scheduler, survival=survival)
        if scheduler == "mdp" and caps.runs_away(candidate):
            candidate = replace(candidate, channel=None)  # the same rate of 0, with no solving
        return rates.rate(candidate, scheduler, survival=survival)

    def reaches(self, step: int) -> bool | None:
        survival = self.goal.survival if self.goal.available else None
        try:
            candidate = self.candidate(step)
            if self._is_hopeless(candidate):
                return False
            found = self.tried[step] = self.measure(candidate, self.scheduler, survival)
        except OntimeError as error:
            self.refused[step] = error
            return None
        return self.goal.is_met(*_shares(found), candidate.p)

    def refusal(self, step: int) -> str:
        return f"{self.find} = {self.value(step):g} could not be computed ({self.refused[step]})"

    def _is_hopeless(self, candidate: Scenario) -> bool:
        """Bounds settle most candidates, among them the slowest to compute."""
        goal = self.goal
        if self.trace is None:
            on_time = bounds.ceiling(candidate, self.scheduler)
            available = bounds.ceiling(candidate, self.scheduler, goal.survival or 0)
            return not goal.is_met(on_time, available, candidate.p)
        if self.scheduler == "mdp" and goal.on_time:
            on_time, _ = _shares(self.measure(candidate, "edf", None))
            return not on_time.reaches(goal.on_time, candidate.p)
        return False


def _shares(found: Performance) -> tuple[Share, Share]:
    unavailable = found.unavailability or 0.0
    return Share(found.rate, found.miss), Share(1 - unavailable, unavailable)


def _steps_of_p(scenario: Scenario, trace: Trace | None) -> tuple[int, int]:
    bursts = scenario.channel
    if trace is not None:
        raise InputError("a trace has its own p; find delta or target instead")
    if isinstance(bursts, MarkovChannel):
        raise InputError("a Markov channel has its own p; find delta or target instead")
    if bursts is None:
        return 1, _P_STEPS
    least = (bursts.p_good + bursts.burst * bursts.p_bad) / (1 + bursts.burst)
    return math.ceil(least * _P_STEPS), math.floor(round(bursts.p_good * _P_STEPS, 6))


def _not_found(problem: _Problem, high: int) -> str:
    find, tried = problem.find, problem.tried
    if problem.refused:
        first = min(problem.refused)
        if not tried and problem.trace is not None:
            raise problem.refused[first]
        reason = f"no {find} that was tried reaches it, but {problem.refusal(first)}"
    else:
        reason = f"no {find} up to {problem.value(high):g} reaches it"
        if not tried:
            return f"{reason}: too few slots are good, or too many windows hold none"
    if tried:
        best = min(tried, key=lambda step: (tried[step].unavailability or 0, tried[step].miss))
        found = tried[best]
        reason += f"; the best rate seen was {found.rate:.6g} (miss {found.miss:.3g}"
        if found.unavailability is not None:
            reason += f", unavailability {found.unavailability:.3g}"
        reason += f"), at {find} = {problem.value(best):g}"
        if problem.scheduler == "mdp" and not caps.can_wait(problem.candidate(max(tried))):
            reason += "; a max_delay (--max-delay) as large as the target may help"
    return reason
