"""The schedulers that a user can name."""

from ontime.model import limits
from ontime.model.policy import Policy

Scheduler = str | Policy


def checked_scheduler(scheduler: object) -> Scheduler:
    """The policy itself, or the scheduler's name in lower case. Anything else is refused."""
    if isinstance(scheduler, Policy):
        return scheduler
    return limits.one_of("scheduler", scheduler, limits.SCHEDULERS)
