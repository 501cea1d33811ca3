"""The senders, acting out their rules over given slots, whether drawn or measured."""

from dataclasses import dataclass

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ontime.arrays import Flags, Ints, Words
from ontime.compiled import compiled
from ontime.model.performance import Performance
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario

# The entries of a run's tally. Any other finished packet was late.
ON_TIME, EARLY, DROPPED, TRANSMISSIONS = range(4)


@dataclass(eq=False)
class Run:
    """One sequence of packets under way. `policy` is None for `edf`."""

    scenario: Scenario
    policy: Policy | None
    packets: int

    def __post_init__(self) -> None:
        policy = self.policy
        self.visits = np.zeros(len(policy.drop) if policy else 0, np.int64)
        self.repeats_made = np.zeros(policy.repeats.max() + 1 if policy else 0, np.int64)
        self.restart()

    def restart(self) -> None:
        """Begin a new sequence. The two histograms go on counting."""
        self.tally = np.zeros(4, np.int64)
        self.finished = 0
        self._slots_seen = 0
        self._clock = 1  # the next slot that the sender may use
        self._allowed = -1  # the repeats allowed to the packet on the air, if there is one
        self._made = 0

    def feed(self, words: Words, slots: int) -> None:
        """Play through the next `slots` slots, or until the packets run out."""
        first = self._slots_seen + 1
        self._slots_seen += slots
        schedule = (self.scenario.target, self.scenario.delta, self.packets)
        block, policy = (words, first, first + slots), self.policy
        if policy is None:
            self.finished, self._clock = _earliest_deadline_first(
                *schedule, *block, self.finished, self._clock, self.tally
            )
        else:
            self.finished, self._clock, self._allowed, self._made = _follow_policy(
                *schedule,
                *block,
                policy.lowest,
                policy.drop,
                policy.delay,
                policy.repeats,
                self.finished,
                self._clock,
                self._allowed,
                self._made,
                self.tally,
                self.visits,
                self.repeats_made,
            )


def performance_of(tally: Ints, packets: int) -> Performance:
    """A packet that was still undelivered when the slots ran out counts as late."""
    on_time, early, dropped, transmissions = tally.tolist()
    return Performance(
        rate=on_time / packets,
        early=early / packets,
        late=(packets - on_time - early - dropped) / packets,
        dropped=dropped / packets,
        transmissions=transmissions / packets,
    )


@compiled
def _next_success(words: Words, first: int, end: int, slot: int) -> int:
    """The first good slot from `slot` on, or `end` if this block has none."""
    while slot < end:
        offset = np.uint64(slot - first)
        ahead = words[offset >> np.uint64(6)] >> (offset & np.uint64(63))
        if ahead:
            return slot + int(np.int64(trailing_zeros(ahead)))
        slot += 64 - ((slot - first) & 63)
    return end


@compiled
def _follow_policy(
    target: int,
    delta: int,
    packets: int,
    words: Words,
    first: int,
    end: int,
    lowest: int,
    drop: Flags,
    delay: Ints,
    repeats: Ints,
    finished: int,
    clock: int,
    allowed: int,
    made: int,
    tally: Ints,
    visits: Ints,
    repeats_made: Ints,
) -> tuple[int, int, int, int]:
    on_time = early = dropped = transmissions = 0
    while finished < packets:
        due = (finished + 1) * target
        if allowed < 0:
            row = np.uint64(min(max(due - clock + 1 - lowest, 0), len(drop) - 1))
            visits[row] += 1
            if drop[row]:
                dropped += 1
                finished += 1
                continue
            clock += delay[row]
            allowed, made = repeats[row], 0

        arrival = _next_success(words, first, end, clock)
        if arrival == end:
            transmissions += max(end - clock, 0)
            clock = max(clock, end)
            break
        transmissions += arrival + 1 - clock
        clock = arrival + 1
        if allowed:
            if made < allowed and arrival < due - delta:
                made += 1
                continue
            repeats_made[made] += 1
        on_time += abs(arrival - due) <= delta
        early += arrival < due - delta
        finished += 1
        allowed = -1

    tally[ON_TIME] += on_time
    tally[EARLY] += early
    tally[DROPPED] += dropped
    tally[TRANSMISSIONS] += transmissions
    return finished, clock, allowed, made


@compiled
def _earliest_deadline_first(
    target: int,
    delta: int,
    packets: int,
    words: Words,
    first: int,
    end: int,
    finished: int,
    clock: int,
    tally: Ints,
) -> tuple[int, int]:
    while finished < packets:
        due = (finished + 1) * target
        clock = max(clock, due - delta)
        closed = due + delta + 1
        stop = min(closed, end)
        arrival = _next_success(words, first, stop, clock)
        delivered = arrival < stop
        resume = max(min(arrival + 1, stop), clock)
        tally[TRANSMISSIONS] += resume - clock
        clock = resume
        if not delivered and clock < closed:
            break
        tally[ON_TIME if delivered else DROPPED] += 1
        finished += 1
    return finished, clock
