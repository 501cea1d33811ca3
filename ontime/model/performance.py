"""What becomes of a scheduler's packets."""

import math
from dataclasses import dataclass, field, replace
from typing import Self


@dataclass(frozen=True, kw_only=True)
class Performance:
    """Shares of all packets, and their cost.

    Attributes:
        rate: The share that is on time.
        miss: early + late + dropped. Unlike 1 − rate, it keeps its digits when it is tiny.
        early: The share whose last delivery came before the window.
        late: The share delivered after the window.
        dropped: The share never delivered: dropped by `mdp`, or given up by `edf`.
        transmissions: The mean number of slots in which a packet is on the air.
        unavailability: With a survival time of N packets, the share that are the (N + 1)-th or
            later in a run of misses. None if no survival time was given.
        packets_between_failures: The packets for each run of more than N misses; infinite if
            there is no such run. None if no survival time was given.
    """

    rate: float
    miss: float = field(init=False)
    early: float
    late: float
    dropped: float
    transmissions: float
    unavailability: float | None = None
    packets_between_failures: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "miss", min(self.early + self.late + self.dropped, 1.0))

    def with_outages(self, unavailability: float, failures: float) -> Self:
        """A copy with the outages filled in, given the number of failures per packet."""
        between = 1 / failures if failures else math.inf
        return replace(self, unavailability=unavailability, packets_between_failures=between)
