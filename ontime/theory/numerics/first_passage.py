"""How a walk that falls by one level at a time, and sometimes jumps up, comes down again.

Each step lowers the level by one. It also either moves the walk's *mark* by the matrix A, or jumps
up by h levels and starts afresh with one of a few marks, by the matrix B. The walk cannot skip a
level on its way down, so one matrix G gives its mark on first reaching the level below:

    G = A + B·X_h,     where X_j is the rows of G^j for the fresh marks.

This is Neuts's equation for chains of M/G/1 type. It is solved by iteration from X_h = 0, which
needs no subtraction. Totals along the way are further marks, whose rows of A only keep them.
"""

import numpy as np

from ontime.errors import ConvergenceError
from ontime.model.aliases import Ints, Numbers, Words
from ontime.runtime.compiled import compiled

_TOLERANCE = 1e-15  # on the last change of each entry, relative to the entry


def descents(moves: Numbers, jumps: Numbers, fresh: Ints, height: int, most_rounds: int) -> Numbers:
    """X_1, …, X_h, indexed [j − 1, fresh mark, mark], where A is `moves` and B is `jumps`."""
    both = np.hstack([moves, jumps]).astype(complex)
    rows, columns = (np.ascontiguousarray(axis, np.uint64) for axis in both.nonzero())
    found = np.zeros((height + 1, len(fresh), len(moves)), complex)
    found[0, np.arange(len(fresh)), fresh] = 1
    if not _iterate(rows, columns, both[rows, columns], found, most_rounds):
        raise ConvergenceError("a first passage has not converged")
    return found[1:]


@compiled
def _iterate(
    rows: Words, columns: Words, entries: Numbers, found: Numbers, most_rounds: int
) -> bool:
    """Update `found` in place, and tell whether it converged. [A, B] is given by its entries."""
    levels, fresh, marks = found.shape
    stepped = np.empty(marks + fresh, np.complex128)
    for _ in range(most_rounds):
        converged = True
        for start in range(fresh):
            for level in range(1, levels):
                stepped[:] = 0
                for entry in range(len(entries)):
                    stepped[columns[entry]] += found[level - 1, start, rows[entry]] * entries[entry]
                for jump in range(fresh):
                    chance = stepped[marks + jump]
                    for mark in range(marks):
                        stepped[mark] += chance * found[levels - 1, jump, mark]
                for mark in range(marks):
                    if converged and level == levels - 1:
                        change = abs(stepped[mark] - found[level, start, mark])
                        converged = change <= _TOLERANCE * abs(stepped[mark]) + 1e-30
                    found[level, start, mark] = stepped[mark]
        if converged:
            return True
    return False
