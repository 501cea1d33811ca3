"""The Markov chain that a fixed policy makes of the packets' states and the channel's phases.

Arrays are indexed [state, phase, column], where each column is a quantity of its own. Slots are
indexed by their state, from lowest − T upwards. A packet still unsent at the lowest slot that is
followed, the *floor*, leaves the next one in the lowest state. That means one of three things:

- For `edf`, it is giving up.
- For any policy of the paper's, it can be the edge of the range, where the chain is cut short.
- For one that drops every very late packet, it can be a *backlog*, which loses nothing. The lowest
  state then stands for itself and all below it, and its phase is the one at the floor. Its packet
  is dropped, and the next T slots of the transmission that caused it decide the next state. So
  the size of the chain doesn't depend on how long a run of losses can be.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from ontime.model.aliases import Floats, Ints
from ontime.model.scenario import Scenario
from ontime.theory.matrices import powers
from ontime.theory.medium import Medium
from ontime.theory.paper.bellman import Choices
from ontime.theory.sweep import Layout, Worth, sweep


class Column(IntEnum):
    """What `Chain.outcomes` counts for one packet."""

    ON_TIME = 0
    EARLY = 1
    LATE = 2
    DROPPED = 3
    TRANSMISSIONS = 4
    BELOW = 5  # the next state was under the range
    ABOVE = 6


def without_losses(scenario: Scenario, lowest: int, choices: Choices) -> Ints:
    """The state to which each state leads if every slot is good. No loss leads higher up."""
    states = lowest + np.arange(len(choices.drop))
    repeats = np.minimum(choices.repeats, (states - scenario.delta - 1).clip(0))
    return states + scenario.target - choices.delay - repeats - ~choices.drop


@dataclass(frozen=True, eq=False)
class Chain:
    scenario: Scenario
    medium: Medium
    lowest: int
    choices: Choices
    gives_up: bool = False
    backlog: bool = False

    @property
    def size(self) -> int:
        return len(self.choices.drop)

    @property
    def start(self) -> int:
        """The row of the first packet's state."""
        return self.scenario.target - self.lowest

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.scenario.target, int(self.backlog), self.start + self.scenario.delta + 1)

    @cached_property
    def work(self) -> int:
        """The state-action pairs in one sweep."""
        early = max(self.size + self.scenario.target - self.layout.opening, 0)
        return self.size + self.scenario.target + early * int(self.choices.repeats.max())

    @cached_property
    def floor_move(self) -> Floats:
        return self.medium.idle[0] if self.backlog else self.medium.floor_move

    @cached_property
    def backlog_moves(self) -> Floats:
        """[row]: the move from the backlog to each of the T + 1 lowest states."""
        losses = powers(self.medium.lose, self.scenario.target)[::-1]
        return np.concatenate([losses[:1], losses[1:] @ self.medium.win])

    def at_start(self, values: Floats) -> Floats:
        """Each column's value for the first packet, with the channel in its steady state."""
        return self.medium.stationary @ values[self.start]

    def expect(self, values: Floats, if_dropped: Floats | None = None) -> Floats:
        """The expectation of `values` at the next packet, from each state and phase."""
        dropped = values if if_dropped is None else if_dropped
        floor = self.floor_move @ values[0]
        return self._sweep(Worth(values, dropped, floor, np.zeros(values.shape[2])))

    def outcomes(self) -> Floats:
        """The expected `Column`s of one packet, from each state and phase."""
        delta, phases = self.scenario.delta, len(self.medium.win)
        # Indexed by the next state, up to T beyond the range.
        delivered, dropped = np.zeros((2, self.size + self.scenario.target, phases, len(Column)))
        first, last = self.start - delta, self.start + delta
        delivered[:first, :, Column.LATE] = 1
        delivered[first : last + 1, :, Column.ON_TIME] = 1
        delivered[last + 1 :, :, Column.EARLY] = 1
        dropped[:, :, Column.DROPPED] = 1
        delivered[self.size :, :, Column.ABOVE] = dropped[self.size :, :, Column.ABOVE] = 1

        floor = np.zeros((phases, len(Column)))
        floor[:, Column.DROPPED if self.gives_up else Column.LATE] = 1
        floor[:, Column.BELOW] = not (self.gives_up or self.backlog)
        floor[:, Column.TRANSMISSIONS] = self.medium.floor_tries
        per_try = np.eye(len(Column))[Column.TRANSMISSIONS]
        return self._sweep(Worth(delivered, dropped, floor, per_try))

    def _sweep(self, worth: Worth) -> Floats:
        result = sweep(self.layout, self.medium, self.choices, worth)
        if self.backlog:
            moves = self.backlog_moves
            result[0] = (moves @ worth.dropped[: len(moves)]).sum(axis=0)
        return result
