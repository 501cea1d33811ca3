"""Gaussian elimination for small Markov chains, after Grassmann, Taksar and Heyman (1985).

A pivot is the sum of the chances of leaving a state, never 1 minus the chance of staying. Nothing
is subtracted, so even the rarest states keep all their digits.
"""

import numpy as np

from ontime.model.aliases import Floats, Numbers

_PANEL = 32  # states whose effect on all the others is applied in one matrix product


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
    """From each state, the expected total of each reward and the chance of leaving by each exit.

    Each argument has a row for every state. Scaling a state's three rows alike changes nothing.
    """
    states, ends = len(moves), rewards.shape[1] + exits.shape[1]
    starts = np.eye(states, ends + states, ends)  # extra rows, each of which leads to one state
    table = np.vstack([starts, np.hstack([rewards, exits, moves])])
    _eliminate(table, states, rewards.shape[1])
    totals, chances = np.hsplit(table[:states, :ends], [rewards.shape[1]])
    return totals.copy(), chances.copy()


def _eliminate(table: Numbers, states: int, rewards: int) -> None:
    """Substitute the last rows into those above. The first columns are rewards, not chances."""
    for done in range(0, states, _PANEL):
        end = min(done + _PANEL, states)
        for back in range(done + 1, end + 1):
            table[:-back, -back] /= table[-back, rewards:-back].sum()
            table[-end:-back, :-back] += np.outer(table[-end:-back, -back], table[-back, :-back])
            table[:-end, -end:-back] += np.outer(table[:-end, -back], table[-back, -end:-back])
        panel = slice(-end, -done or None)
        table[:-end, :-end] += table[:-end, panel] @ table[panel, :-end]
