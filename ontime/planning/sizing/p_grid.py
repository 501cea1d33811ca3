"""The values of p that a search can give, numbered from the smallest up.

In the lower half of the range, p has six significant digits. In the upper half, its distance from
the top has six. The top is 1, so that this distance is the loss, or a bursty channel's `p_good`.
A sampled result is too coarse for six digits, so a search among those asks for fewer.
No value has over 15 decimals, so both p and its loss can be printed and typed back exactly.
"""

import math
from bisect import bisect_left, bisect_right
from decimal import Decimal
from functools import partial

from ontime.model.channels import GilbertElliott

NEAREST = 1e-12  # the least distance from an end, since p holds only four digits of such a loss

_UNITS = 10**15  # in 1


class PGrid:
    """The places `first` to `last`, for independent losses or for bursts.

    >>> grid = PGrid(None)
    >>> [grid.p(grid.place(p) + 1) for p in (1e-9, 0.5, 0.999)]
    [1.00001e-09, 0.500001, 0.999000001]
    """

    def __init__(self, bursts: GilbertElliott | None, digits: int = 6) -> None:
        self._distance = partial(_distance, digits)
        self._top = math.floor(Decimal(repr(bursts.p_good)) * _UNITS) if bursts else _UNITS
        places = range(10 ** (digits + 2))
        self._middle = bisect_right(places, (self._top - 1) // 2, key=self._distance) - 1
        self.last = self._middle + bisect_right(places, self._top // 2, key=self._distance)
        self.first = self.place(max(_least_p(bursts), NEAREST) if bursts else NEAREST)

    def p(self, place: int) -> float:
        if place <= self._middle:
            return self._distance(place) / _UNITS
        return (self._top - self._distance(self.last - place)) / _UNITS

    def place(self, p: float) -> int:
        """The place of the first value that is at least p, or of the top."""
        return bisect_left(range(self.last), p, key=self.p)

    def coarse(self) -> list[int]:
        """The places of values that are a tenth apart, with both ends."""
        places = [self.first]
        while places[-1] < self.last:
            places.append(self.place(1.1 * self.p(places[-1])))
        return places


def _least_p(bursts: GilbertElliott) -> float:
    """The p at which the good phase lasts one slot. In decimal, a round one stays round."""
    burst, good, bad = (Decimal(repr(x)) for x in (bursts.burst, bursts.p_good, bursts.p_bad))
    return float((good + burst * bad) / (1 + burst))


def _distance(digits: int, place: int) -> int:
    """In units: 0, and then the numbers from `NEAREST` up that have this many digits."""
    if not place:
        return 0
    count = place - 1 + round(NEAREST * _UNITS)
    least = 10 ** (digits - 1)
    zeros = max((count - least) // (9 * least), 0)
    return (count - 9 * least * zeros) * 10**zeros
