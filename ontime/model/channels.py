"""Channels with memory, as Markov chains that take one step in every slot, used or idle."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ontime import limits
from ontime.arrays import Floats
from ontime.errors import InputError


@dataclass(frozen=True, eq=False)
class Phases:
    """A channel's states. They are called phases because "state" belongs to the packet."""

    success: Floats  # the chance that a slot in each phase succeeds
    move: Floats  # from this slot's phase (row) to the next slot's (column)
    stationary: Floats

    @classmethod
    def independent(cls, p: float) -> Self:
        return cls(np.array([p]), np.ones((1, 1)), np.ones(1))

    @property
    def win(self) -> Floats:
        """The chance of a success together with each move."""
        return self.success[:, None] * self.move

    @property
    def lose(self) -> Floats:
        """The chance of a loss together with each move."""
        return (1 - self.success[:, None]) * self.move


@dataclass(frozen=True)
class GilbertElliott:
    """Bursty loss: the channel alternates between a good and a bad phase.

    The scenario's p fixes the share of time in the bad phase, (p_good − p) / (p_good − p_bad).
    With the defaults, `burst` is the mean length of a run of losses, and burst = 1/p gives
    independent losses.

    Attributes:
        burst: The mean stay in the bad phase, in slots.
        p_good: The chance that a slot succeeds in the good phase.
        p_bad: The same in the bad phase.
    """

    burst: float
    p_good: float = 1.0
    p_bad: float = 0.0

    def __post_init__(self) -> None:
        for name, limit in (
            ("burst", limits.BURST),
            ("p_good", limits.PROBABILITY),
            ("p_bad", limits.SHARE),
        ):
            object.__setattr__(self, name, limit.check(name, getattr(self, name)))
        if self.p_bad >= self.p_good:
            raise InputError(f"p_bad ({self.p_bad:g}) must be below p_good ({self.p_good:g})")

    def phases(self, p: float) -> Phases:
        """The good and the bad phase, for a mean success probability p."""
        bad_share = (self.p_good - p) / (self.p_good - self.p_bad)
        recover = 1 / self.burst
        fade = min(recover * bad_share / (1 - bad_share), 1.0)
        return Phases(
            success=np.array([self.p_good, self.p_bad]),
            move=np.array([[1 - fade, fade], [recover, 1 - recover]]),
            stationary=np.array([1 - bad_share, bad_share]),
        )
