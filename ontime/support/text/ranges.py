"""Evenly spaced numbers, as options and configs give them."""

from decimal import Decimal

from ontime.errors import InputError


def spaced(first: float, last: float, step: float, most: int) -> list[float]:
    """The numbers from `first` to `last` at a positive `step`. More than `most` are refused.

    They are added up as decimals, so that steps of 0.1 reach the last one.

    >>> spaced(0.1, 0.3, 0.1, most=10)
    [0.1, 0.2, 0.3]
    """
    start, end, stride = (Decimal(repr(number)) for number in (first, last, step))
    count = int((end - start) / stride) + 1 if end >= start else 0
    if count > most:
        raise InputError(f"has {count:,} values, past the limit of {most:,}")
    return [float(start + index * stride) for index in range(count)]
