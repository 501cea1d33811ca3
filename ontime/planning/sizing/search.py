"""Searches over whole numbers, when results need not improve steadily and some cannot be had.

Both searches try a rising list of `coarse` numbers, and then look between two neighbours in it.
"""

from collections.abc import Callable, Sequence
from functools import cache

from ontime.support import progress

ONE_BY_ONE = 64

Test = Callable[[int], bool | None]  # None if it cannot tell


def coarse_range(low: int, high: int) -> list[int]:
    """Every number up to `ONE_BY_ONE`, and then numbers a tenth apart, with both ends.

    >>> coarse_range(62, 90)
    [62, 63, 64, 70, 77, 84, 90]
    """
    numbers = [low]
    while (last := numbers[-1]) < high:
        numbers.append(min(last + (1 if last < ONE_BY_ONE else last // 10), high))
    return numbers


def first(test: Test, coarse: Sequence[int]) -> int | None:
    """The first number that passes, by bisection below the first coarse number that does."""
    test, below = cache(test), coarse[0] - 1
    with progress.task("searching", "candidates") as advance:
        for number in coarse:
            advance(1)
            meets_a_limit = test(number) is None and number > coarse[0] and test(below) is False
            if test(number) or meets_a_limit:
                found = _bisect(test, below, number)
                if test(found):
                    return found
            below = number
    return None


def minimum(
    cost: Callable[[int], float], bound: Callable[[int], float], coarse: Sequence[int]
) -> int:
    """The number of least cost. A lower `bound` on the cost spares computing most of them."""
    cost, bound = cache(cost), cache(bound)

    def better(best: int, other: int) -> int:
        may_win = (bound(other), other) < (cost(best), best)
        return other if may_win and (cost(other), other) < (cost(best), best) else best

    best, *others = sorted(coarse, key=bound)
    with progress.task("searching", "candidates") as advance:
        for number in others:
            advance(1)
            best = better(best, number)
    if best in (coarse[0], coarse[-1]):
        return best
    below, above = (coarse[coarse.index(best) + side] for side in (-1, 1))
    while above - below > 2:
        middle = (below + best) // 2 if best - below > above - best else (best + above) // 2
        left, right = sorted((best, middle))
        best = better(best, middle)
        below, above = (below, right) if best == left else (left, above)
    return best


def _bisect(test: Test, below: int, above: int) -> int:
    """Treat a value that can't be computed as too large, until one passes."""
    while above - below > 1:
        middle = (below + above) // 2
        if test(middle) or (test(middle) is None and test(above) is None):
            above = middle
        else:
            below = middle
    return above
