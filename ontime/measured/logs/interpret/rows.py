"""All that the records say of one link, as arrays, so that the text can be let go."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ontime.measured.logs.interpret.clock import Clock
from ontime.measured.logs.records.column import Column
from ontime.support.aliases import Flags, Floats, Ints


@dataclass(frozen=True)
class LinkRows:
    """What a log doesn't have is None. With no counter, the numbers count the rows."""

    numbers: Ints
    places: NDArray[Any]  # in the file
    received: Flags | None
    times: Floats | None
    source_ids: NDArray[Any] | None  # which gateway, or which kind of event
    runs: Ints | None  # which run of ping
    counter: Column | None  # for its name alone
    clock: Clock | None

    @property
    def is_chronological(self) -> bool:
        return self.times is not None and bool(np.all(self.times[1:] >= self.times[:-1]))

    @property
    def slots(self) -> int:
        return int(np.ptp(self.numbers)) + 1

    def outcomes(self) -> Flags:
        """From the lowest number to the highest. A slot is good if any of its rows is."""
        outcomes = np.zeros(self.slots, np.bool_)
        heard = self.numbers if self.received is None else self.numbers[self.received]
        outcomes[heard - self.numbers.min()] = True
        return outcomes

    def __getitem__(self, rows: Any) -> "LinkRows":
        arrays: dict[str, Any] = {k: v for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        return replace(self, **{name: array[rows] for name, array in arrays.items()})
