"""The paper's link budget (1) and the success probability (2) under Rayleigh fading."""

import math
from dataclasses import dataclass

from ontime.model import limits


@dataclass(frozen=True)
class LinkBudget:
    """SNR = γ·power / (distance^path_loss · noise), where the gain γ has mean 1 / fading_rate.

    The defaults are the paper's, in watts and metres; `fading_rate` is its λ.

    >>> round(LinkBudget().threshold(0.2), 4)
    0.8047
    """

    power: float = 1.0
    distance: float = 100.0
    path_loss: float = 2.0
    noise: float = 1e-4
    fading_rate: float = 2.0

    def __post_init__(self) -> None:
        for name in ("power", "distance", "noise", "fading_rate"):
            limits.POSITIVE.check(name, getattr(self, name))
        limits.PATH_LOSS.check("path_loss", self.path_loss)
        limits.POSITIVE.check("the link budget's mean SNR", self.mean_snr)

    @property
    def mean_snr(self) -> float:
        return self.power / self.distance**self.path_loss / self.noise / self.fading_rate

    @property
    def mean_snr_db(self) -> float:
        return 10 * math.log10(self.mean_snr)

    def success_probability(self, threshold: float) -> float:
        """p = exp(−λ·V_T·d^η·σ² / P_t) for the linear SNR threshold V_T."""
        return math.exp(-limits.NON_NEGATIVE.check("threshold", threshold) / self.mean_snr)

    def threshold(self, p: float) -> float:
        """The linear SNR threshold at which a slot succeeds with probability p."""
        return abs(math.log(limits.PROBABILITY.check("p", p))) * self.mean_snr
