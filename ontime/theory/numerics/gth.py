"""Gaussian elimination for small Markov chains, after Grassmann, Taksar and Heyman (1985).

A pivot is the sum of the chances of leaving a state, never 1 minus the chance of staying. Nothing
is subtracted, so even the rarest states keep all their digits.
"""

import numpy as np

from ontime.model.aliases import Floats, Numbers


def steady_state(moves: Floats) -> Floats:
    """The stationary distribution of an irreducible transition matrix.

    >>> steady_state(np.array([[0.9, 0.1], [0.4, 0.6]]))
    array([0.8, 0.2])
    """
    table, weights = moves.copy(), np.ones(len(moves))
    _eliminate(table, len(moves) - 1, rewards=0)
    for state in range(1, len(moves)):
        weights[state] = weights[:state] @ table[:state, state]
    return weights / weights.sum()


def until_exit(rewards: Numbers, exits: Numbers, moves: Numbers) -> tuple[Numbers, Numbers]:
    """The expected total of each reward, and the chance of leaving by each exit, from each start.

    The three arguments have the same rows: first the starts, to which nothing leads, and then
    the states, which are also the columns of `moves`. A row of `exits` and `moves` adds up to 1.
    """
    table, states = np.hstack([rewards, exits, moves]), moves.shape[1]
    _eliminate(table, states, rewards.shape[1])
    totals, chances = np.hsplit(table[:-states, :-states], [rewards.shape[1]])
    return totals.copy(), chances.copy()


def _eliminate(table: Numbers, states: int, rewards: int) -> None:
    """Substitute the last rows into those above. The first columns are rewards, not chances."""
    for back in range(1, states + 1):
        table[:-back, -back] /= table[-back, rewards:-back].sum()
        table[:-back, :-back] += np.outer(table[:-back, -back], table[-back, :-back])
