"""Chooses a finite range of states that doesn't change the answer.

The true states are all the integers. Probability that would leave the range stays on its edge
and is counted. An edge that is touched moves out: at once to where no packet comes back from, if
that is known, or else by doubling until the answer stops changing. A range that ends in a backlog
(see `chain`) needs no lower edge.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self, TypeVar

import numpy as np

from ontime.errors import InputError
from ontime.model import limits
from ontime.model.aliases import Floats
from ontime.model.scenario import Scenario, phases_of
from ontime.theory import effort
from ontime.theory.chain import Column
from ontime.theory.extensions import caps
from ontime.theory.medium import persistence

NEGLIGIBLE = 1e-15  # touches of an edge per packet
_LONGEST_GUESS = 2000  # states beyond the window, on either side

Result = TypeVar("Result")


@dataclass(frozen=True)
class StateRange:
    lowest: int
    highest: int
    backlog: bool = False

    @classmethod
    def around_window(cls, scenario: Scenario) -> Self:
        """A first guess: down to a run of losses that is never seen, up to the earliest hit."""
        tail = _guess(scenario)
        top = scenario.target + scenario.delta
        return cls(-scenario.delta - tail, top if caps.can_wait(scenario) else top + tail)

    @property
    def size(self) -> int:
        return self.highest - self.lowest + 1

    def covering(self, lowest: float, highest: float) -> Self:
        lowest, highest = min(self.lowest, lowest), max(self.highest, highest)
        return replace(self, lowest=math.floor(lowest), highest=math.ceil(highest))

    def check(self, scenario: Scenario, packets: int | None = None) -> None:
        if self.size > limits.MAX_STATES:
            raise InputError(
                f"this needs {self.size:,} states, past the limit of {limits.MAX_STATES:,}: "
                f"{effort.cause(scenario, self.lowest, self.highest)}"
                + (", or ask for fewer packets" if packets else "")
            )


def longest_loss_run(scenario: Scenario) -> float:
    """The length beyond which a run of losses is a thousand times rarer than negligible."""
    staying = persistence(phases_of(scenario))
    if staying >= 1:
        return math.inf
    return 2 + math.ceil(math.log(NEGLIGIBLE / 1000) / math.log(max(staying, 1e-300)))


def _guess(scenario: Scenario) -> int:
    return int(min(longest_loss_run(scenario), _LONGEST_GUESS))


def on_wide_enough_range(
    scenario: Scenario,
    states: StateRange,
    compute: Callable[[StateRange], tuple[Result, Floats]],
    far_enough: Callable[[Column], float] = lambda edge: math.inf,
) -> tuple[Result, Floats]:
    """Run `compute`, which returns a result and its mean `Column`s, on ever wider ranges.

    `far_enough` gives the state to which an edge has to move, or inf if that is not known.
    """
    previous = None
    while True:
        result, means = compute(states)
        wider = widened(scenario, states, means, far_enough)
        answer = np.delete(means, [Column.BELOW, Column.ABOVE])
        if wider == states or (previous is not None and np.allclose(answer, previous, 1e-9, 1e-13)):
            return result, means
        previous, states = answer, wider


def widened(
    scenario: Scenario, states: StateRange, means: Floats, far_enough: Callable[[Column], float]
) -> StateRange:
    """The range after moving each edge that these `Column`s touch."""
    for edge in (Column.BELOW, Column.ABOVE):
        if means[edge] > NEGLIGIBLE:
            states = _moved(scenario, states, edge, far_enough(edge))
    return states


def _moved(scenario: Scenario, states: StateRange, edge: Column, state: float) -> StateRange:
    if math.isfinite(state):
        return states.covering(state, state)
    if edge == Column.ABOVE:
        room = max(states.highest - scenario.delta, _guess(scenario))
        return replace(states, highest=states.highest + room)
    return replace(states, lowest=2 * states.lowest + scenario.delta - scenario.target)
