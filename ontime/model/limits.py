"""The limits on every input, shared by the API, the command line and the config."""

import difflib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real

from ontime.errors import InputError

DEFAULT_SCHEDULERS = ("random", "mdp", "edf")  # those that are shown if none is named
SCHEDULERS = (*DEFAULT_SCHEDULERS, "blind")
TRACE_KINDS = ("outcomes", "losses", "sequence")
FADING_MODELS = ("rayleigh", "rician", "nakagami")

MAX_STATES = 2_000_000
MAX_STATE_ACTION_PAIRS = 2 * 10**9
MAX_ITERATION_WORK = 10**11  # arithmetic operations in one exact computation
MAX_SIMULATED_SLOTS = 10**12
MAX_TRACE_SLOTS = 10**8
MAX_PHASES = 8
MAX_DOPPLER_FIT_SLOTS = 2 * 10**7
LEAST_DOPPLER_FIT_FADES = 500
MAX_GRID_POINTS = 10_000
MAX_SWEEP_POINTS = 1_000_000


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name} must be a number, not {value!r}")
    if isinstance(value, Integral):
        return int(value)
    if not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value}")
    return float(value)


@dataclass(frozen=True)
class Whole:
    """A whole number from `low` to `high`."""

    low: int
    high: int

    def check(self, name: str, value: object) -> int:
        number = _number(name, value)
        if number != int(number):
            raise InputError(f"{name} must be a whole number, not {value}")
        if not self.low <= number <= self.high:
            raise InputError(f"{name} must be from {self.low:,} to {self.high:,}, not {value}")
        return int(number)

    def check_all(self, name: str, values: Iterable[object]) -> None:
        for value in values:
            self.check(name, value)


@dataclass(frozen=True)
class Interval:
    """A real number from `low` to `high`."""

    low: float
    high: float
    open_low: bool = False

    def check(self, name: str, value: object) -> float:
        number = _number(name, value)
        if not self.low <= number <= self.high or (self.open_low and number == self.low):
            bracket = "(" if self.open_low else "["
            raise InputError(
                f"{name} must be in {bracket}{self.low:g}, {self.high:g}], not {value}"
            )
        return float(number)


PROBABILITY = Interval(0, 1, open_low=True)
SHARE = Interval(0, 1)
POSITIVE = Interval(1e-30, 1e30)
NON_NEGATIVE = Interval(0, 1e30)
DECIBELS = Interval(-300, 300)
PATH_LOSS = Interval(0, 10)
K_FACTOR = Interval(0, 10_000)
NAKAGAMI_M = Interval(0.5, 10_000)
BURST = Interval(1, 10_000)
DOPPLER = Interval(1e-5, 1e6)
DISCOUNT = Interval(0, 0.999999, open_low=True)
TARGET = Whole(1, 10_000)
DELTA = Whole(0, 10_000)
CAP = Whole(0, 10_000)
COPIES = Whole(1, 10_000)
PACKETS = Whole(1, 10**9)
REPLICATIONS = Whole(2, 10**6)
SURVIVAL = Whole(0, 1000)
OFFSET = Whole(-100_000, 100_000)
WRAP = Whole(2, 2**62)
GAP = Whole(0, 2**62)
SEED = Whole(0, 2**63 - 1)
STATE_SPAN = Whole(1, MAX_STATES // 4)


def simulated_slots(p: float, target: int, packets: int, replications: int) -> float:
    """About how many slots a simulation draws."""
    return max(target, 1 / p) * packets * replications


def check_simulation(p: float, target: int, packets: int, replications: int) -> None:
    """Refuse a simulation that needs too many slots."""
    slots = simulated_slots(p, target, packets, replications)
    if slots > MAX_SIMULATED_SLOTS:
        raise InputError(
            f"packets × replications needs about {slots:.2g} slots, past the limit of "
            f"{MAX_SIMULATED_SLOTS:.0e}"
        )


def check_bursts(p: float, burst: float, p_good: float, p_bad: float) -> None:
    """Refuse a Gilbert–Elliott channel that cannot have the mean success probability p."""
    if not p_bad < p <= p_good:
        raise InputError(
            f"p must be above p_bad ({p_bad:g}) and at most p_good ({p_good:g}), not {p:g}"
        )
    shortest = (p_good - p) / (p - p_bad)
    if burst < shortest * (1 - 1e-12):
        raise InputError(
            f"burst must be at least {shortest:.6g} for p = {p:g}, not {burst:g}: "
            "shorter bursts cannot add up to that much loss"
        )


def one_of(name: str, value: object, choices: Iterable[str]) -> str:
    """The choice that a value names in any letter case, as it is spelled in `choices`."""
    choices = list(choices)
    for choice in choices:
        if isinstance(value, str) and value.casefold() == choice.casefold():
            return choice
    raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def suggestion(word: str, valid: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest valid one, or all of them."""
    valid = list(valid)
    nearest = difflib.get_close_matches(word.lower(), valid, n=1, cutoff=0.5)
    return f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(valid)}"


def complement(share: float) -> float:
    """1 − share as it was typed: in binary, 1 − 0.999999999 has only seven digits of 1e-9.

    >>> complement(0.8), complement(0.999999999)
    (0.2, 1e-09)
    """
    return float(1 - Decimal(repr(share)))


def parse_number(text: str) -> int | float:
    """The whole or real number that a text spells.

    >>> [parse_number(text) for text in ("10_000", "1e-4", "1e6", "010")]
    [10000, 0.0001, 1000000.0, 10]
    """
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    raise InputError(f"must be a number, not {text!r}")
