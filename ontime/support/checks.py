"""Checks numbers and words that a user gives, and says what is wrong with them."""

import difflib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real

from ontime.errors import InputError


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
