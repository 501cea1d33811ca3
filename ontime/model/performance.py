"""What becomes of a scheduler's packets."""

from dataclasses import dataclass, field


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
    """

    rate: float
    miss: float = field(init=False)
    early: float
    late: float
    dropped: float
    transmissions: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "miss", min(self.early + self.late + self.dropped, 1.0))
