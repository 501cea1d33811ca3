"""Times, frequencies and speeds as people type them. They are held exactly, as fractions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ontime.errors import InputError
from ontime.support import checks
from ontime.support.text.numbers import read_number

Units = Mapping[str, Fraction]  # the size of each, in SI units

SPEEDS = {"m/s": Fraction(1), "km/h": Fraction(5, 18), "mph": Fraction("0.44704")}
FREQUENCIES = {name: Fraction(1000) ** n for n, name in enumerate(("Hz", "kHz", "MHz", "GHz"))}
TIMES = {name: Fraction(1000) ** -n for n, name in enumerate(("s", "ms", "us", "ns"))}
TIMES |= {"min": Fraction(60), "h": Fraction(3600)}

_SPELLINGS = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "km/hr": "km/h", "mi/h": "mph"}
_SPELLINGS |= dict.fromkeys(("sec", "secs", "second", "seconds"), "s")
_SPELLINGS |= {"msec": "ms", "usec": "us", "µs".casefold(): "us"}  # which joins the two µ signs


@dataclass(frozen=True)
class Quantity:
    """A `size` in SI units, which prints as the `text` that was typed."""

    size: Fraction
    text: str

    def __str__(self) -> str:
        return self.text


def read_quantity(limit: checks.Interval, units: Units, text: str) -> Quantity | None:
    """A number within a limit and then one of these units, in any letter case; None with no such.

    >>> read_quantity(checks.Interval(0, 1000), TIMES, "0.3 ms").size
    Fraction(3, 10000)
    """
    parts = re.fullmatch(r"(.*[\d.])(\D*)", text, re.DOTALL)
    typed = "".join(parts[2].split()).casefold() if parts else ""
    size = {unit.casefold(): size for unit, size in units.items()}.get(_SPELLINGS.get(typed, typed))
    if not parts or size is None:
        return None
    try:
        number = read_number(limit, parts[1])
    except InputError as error:  # without its unit, what it advises would be read as slots
        raise InputError(f"{error}, before the unit {parts[2].strip()}") from None
    return Quantity(size * Fraction(repr(number)), text.strip())


def time_in_words(seconds: Fraction) -> str:
    """A time with all its digits, in the largest of s, ms and µs that it fills.

    >>> [time_in_words(Fraction(text)) for text in ("0.017", "0.0000625", "120", "0")]
    ['17 ms', '62.5 µs', '120 s', '0 s']
    """
    unit = next((unit for unit in ("s", "ms") if seconds >= TIMES[unit] or not seconds), "us")
    count = seconds / TIMES[unit]
    return f"{Decimal(count.numerator) / count.denominator:f} {unit.replace('u', 'µ')}"
