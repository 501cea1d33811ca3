"""The schedulers that a user can ask for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ontime.errors import InputError
from ontime.model import limits
from ontime.model.limits import BEST
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.support import checks

Copies = int | Literal["best"] | None


@dataclass(frozen=True)
class Blind:
    """The sender that never listens, and sends `copies` of each packet.

    None is all that fit, at one stride. `BEST` is as many, in slots that suit the scenario's
    channel, unless they are already `chosen`. `placement.offsets_of` gives the slots of either.
    """

    copies: Copies = None
    chosen: Sequence[int] = ()

    def __str__(self) -> str:
        return "blind"

    def fits(self, scenario: Scenario) -> bool:
        """Whether each copy can have a slot of its own inside its window."""
        return not isinstance(self.copies, int) or self.copies <= _most_copies(scenario)

    def strided(self, scenario: Scenario) -> range:
        """The slots of a packet's copies at one stride, counted from its target slot.

        They begin when the window opens. Their stride is the largest at which they fit in the
        window and no two packets share a slot, which spreads them across a burst.

        >>> list(Blind().strided(Scenario(0.9, target=4, delta=24)))
        [-24, -9, 6, 21]
        """
        target, delta, most = scenario.target, scenario.delta, _most_copies(scenario)
        if not self.fits(scenario):
            raise InputError(
                f"copies (--copies) can be at most {most:,}, not {self.copies:,}: each needs a "
                f"slot of its own, and a packet has {target:,} and its window {2 * delta + 1:,}"
            )
        copies = self.copies if isinstance(self.copies, int) else most
        stride = 2 * delta // (copies - 1) if copies > 1 else 1
        while target // math.gcd(stride, target) < copies:  # two copies would be a whole T apart
            stride -= 1
        return range(-delta, -delta + copies * stride, stride)


Scheduler = str | Policy | Blind


def checked_scheduler(scheduler: object, copies: object = None) -> Scheduler:
    """A policy as it is, "blind" with its copies, or another name in lower case."""
    if isinstance(scheduler, Policy | Blind):
        chosen: Scheduler = scheduler
    else:
        chosen = checks.one_of("scheduler", scheduler, limits.SCHEDULERS)
    if chosen == "blind":
        if isinstance(copies, str):
            if copies.casefold() != BEST:
                raise InputError(f"copies must be a number or {BEST!r}, not {copies!r}")
            return Blind(BEST)
        return Blind(None if copies is None else limits.COPIES.check("copies", copies))
    if copies is not None:
        raise InputError("copies (--copies) belongs to the scheduler blind")
    return chosen


def _most_copies(scenario: Scenario) -> int:
    return min(scenario.target, 2 * scenario.delta + 1)
