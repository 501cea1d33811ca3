"""Gaussian elimination for small Markov chains, after Grassmann, Taksar and Heyman (1985).

A pivot is the sum of the chances of leaving a state, never 1 minus the chance of staying. Nothing
is subtracted, so even the rarest states keep all their digits.
"""

import numpy as np

from ontime.support.aliases import Floats, Numbers


def steady_state(moves: Floats) -> Floats:
    """The stationary distribution of an irreducible transition matrix.

    >>> steady_state(np.array([[0.9, 0.1], [0.4, 0.6]]))
    array([0.8, 0.2])
    """
    # The weights are the expected visits to each state between two visits to the first.
    visits, _ = until_exit(np.eye(len(moves) - 1), moves[1:, :1], moves[1:, 1:])
    weights = np.append(1, moves[0, 1:] @ visits)
    return weights / weights.sum()


def until_exit(rewards: Numbers, exits: Numbers, moves: Numbers) -> tuple[Numbers, Numbers]:
    """From each state, the expected total of each reward and the chance of leaving by each exit.

    Each argument has a row for every state. Scaling a state's three rows alike changes nothing.
    """
    if len(moves) <= 1:
        pivot = exits.sum()
        return rewards / pivot, exits / pivot
    # Solve the upper half of the states with the lower half as further exits, and substitute it.
    half = len(moves) // 2
    stay, rise = moves[:half, :half], moves[:half, half:]
    fall, upper = moves[half:, :half], moves[half:, half:]
    earned, ends = until_exit(rewards[half:], np.hstack([fall, exits[half:]]), upper)
    back, out = ends[:, :half], ends[:, half:]
    totals, chances = until_exit(
        rewards[:half] + rise @ earned, exits[:half] + rise @ out, stay + rise @ back
    )
    return np.vstack([totals, earned + back @ totals]), np.vstack([chances, out + back @ chances])
