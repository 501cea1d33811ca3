"""What every simulated sender shares: it is fed slots, and keeps a tally of its packets."""

from abc import ABC, abstractmethod

import numpy as np

from ontime.model.performance import Performance
from ontime.model.scenario import Scenario
from ontime.support.aliases import Ints, Words

# The entries of a tally. A packet that is in none of the first three was late. The last one counts
# the packets whose state lay outside the policy's list.
ON_TIME, EARLY, DROPPED, TRANSMISSIONS, UNLISTED = _ENTRIES = range(5)


class Run(ABC):
    """One sequence of packets under way. A subclass supplies the sender's rules in `_play`."""

    keeps_pace = True  # whether it spends about T slots on a packet even if the link is better

    def __init__(self, scenario: Scenario, packets: int) -> None:
        self.scenario, self.packets = scenario, packets
        self.restart()

    def restart(self) -> None:
        """Begin a new sequence."""
        self._tally = np.zeros(len(_ENTRIES), np.int64)
        self.finished = 0  # packets
        self._slots_seen = 0

    @property
    def tally(self) -> Ints:
        """The counts so far, indexed by `ON_TIME` and the names beside it."""
        return self._tally.copy()

    def feed(self, words: Words, slots: int, hits: Ints | None = None) -> None:
        """Play through the next `slots` slots, or until the packets run out."""
        first = self._slots_seen + 1
        self._slots_seen += slots
        self._play(words, first, first + slots, hits)

    def feed_and_list(self, words: Words, slots: int) -> Ints:
        """`feed`, and return the packets that were on time in these slots, counted from 0."""
        hits, before = np.empty(min(slots, self.packets) + 1, np.int64), self._tally[ON_TIME]
        self.feed(words, slots, hits)
        return hits[: self._tally[ON_TIME] - before]

    @abstractmethod
    def _play(self, words: Words, first: int, end: int, hits: Ints | None) -> None:
        """Act in the slots from `first` to just before `end`, whose outcomes are the `words`.

        Update `finished` and the tally. Unless `hits` is None, list the on-time packets in it.
        """


def performance_of_tally(tally: Ints, packets: int) -> Performance:
    """The tally as shares. A packet that was undelivered when the slots ran out counts as late."""
    on_time, early, dropped, transmissions, _ = tally.tolist()
    return Performance(
        rate=on_time / packets,
        early=early / packets,
        late=(packets - on_time - early - dropped) / packets,
        dropped=dropped / packets,
        transmissions=transmissions / packets,
    )
