"""Finds the smallest δ, T or p that reaches a wanted on-time rate or availability."""

import warnings
from dataclasses import replace

from ontime.errors import require_type
from ontime.measured.links.trace import Trace
from ontime.model import limits
from ontime.model.goal import Goal
from ontime.model.scenario import Scenario, require_markov
from ontime.model.schedulers import checked_scheduler
from ontime.planning.sizing import on_a_trace
from ontime.planning.sizing.candidates import Candidates
from ontime.planning.sizing.smallest import Design, smallest
from ontime.support import checks
from ontime.theory.extensions.cost_of_caps import warn_of_caps

UNKNOWNS = ("delta", "target", "p")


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
    copies: int | None = None,
) -> Design:
    """Vary "delta", "target" or "p" of a scenario until its long run reaches a goal.

    The goal is a `rate` or a `miss`, an `availability` (1 − unavailability) for a `survival`
    time, or both. The scenario's own value of the unknown is ignored. With a `trace`, the results
    are replayed. If it is too short for the goal, a warning says so, and gives the value that the
    channel fitted to it needs.

    >>> design(Scenario(p=0.2, target=10, delta=0), 0.9, "edf").value
    5
    >>> design(Scenario(0.9, 10, 0), scheduler="edf", survival=1, availability=0.999999).value
    1
    """
    require_type("scenario", scenario, Scenario)
    require_markov(scenario)
    if trace is not None:
        require_type("trace", trace, Trace)
    goal = Goal.checked(rate, miss, survival, availability)
    sender = checked_scheduler(checks.one_of("scheduler", scheduler, limits.SCHEDULERS), copies)
    find = checks.one_of("find", find, UNKNOWNS)
    found = smallest(Candidates(scenario, goal, sender, find, trace))
    if found.value is None:
        return found
    answer = replace(scenario, **{find: found.value})  # type: ignore[arg-type]
    if trace is not None and (shortness := on_a_trace.too_short(trace, answer, goal)):
        fitted = on_a_trace.fitted_design(trace, scenario, sender, goal, find)
        message = on_a_trace.doubt(shortness, sender, find, found.value, fitted)
        warnings.warn(message, on_a_trace.ShortTraceWarning, stacklevel=2)
        found = replace(found, fitted=fitted)
    warn_of_caps(answer, sender)
    return found
