"""The generating function of a chain's rewards, with no upper edge to its states.

A sender that cannot wait may stray tens of thousands of slots ahead, and a long burst may still
bring it back. But above some state, the *top*, all packets act alike and none is on time. There
the state falls by one in each slot and rises by T with each delivery, so `first_passage` sums up
all those states at once. It tells in which *stage* a packet comes back to the top: with how many
repeats, or slots of delay, still left. From then on it is like a new packet with that action.

What remains is a small system of the states up to the top, and the stages.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ontime.support.aliases import Floats, Numbers
from ontime.support.numerics import first_passage, gth
from ontime.theory.chains.chain import Chain, PacketOutcome, StateRange
from ontime.theory.chains.tails import Tail

_MOST_ENTRIES = 2 * 10**7  # of the matrix of moves from the small system
_COLUMNS_AT_ONCE = 256  # of that matrix, while it is built


def work_of_one_point(chain: Chain, tail: Tail) -> float:
    """The operations for one value of the generating function; inf if it won't fit in memory."""
    (rows, marks), target, phases = _sizes(chain, tail), chain.scenario.target, chain.phases
    unknowns = rows * phases + marks
    if unknowns * (rows + target) * phases > _MOST_ENTRIES:
        return math.inf
    in_the_tail = (30 * math.sqrt(target) * phases**2 + 12 * phases**3) * marks**3
    return in_the_tail + unknowns**2 * (unknowns / 5 + 100)  # matrix products are quick


def generating_function(chain: Chain, rewards: Floats, tail: Tail) -> Callable[[complex], Numbers]:
    """The function from `stop` to each column's expected total until stopped, from the start.

    The columns are the `PacketOutcome`s, and then any that depend on the state alone.
    """
    (rows, marks), target, phases = _sizes(chain, tail), chain.scenario.target, chain.phases
    near = rows * phases
    moves, earned = _up_to_the_top(chain, rewards, tail, rows)
    stays, leaves = np.hsplit(moves.astype(complex), [near])
    in_slot, delivers, sends = _one_slot_in_the_tail(chain, tail)
    # The rewards for a delivery and for a transmission in the tail.
    per_count = np.zeros((2, rewards.shape[2]))
    per_count[0, len(PacketOutcome) :] = rewards[-1, 0, len(PacketOutcome) :]
    per_count[[0, 1], [PacketOutcome.EARLY, PacketOutcome.TRANSMISSIONS]] = 1

    def total_until_stopped(stop: complex) -> Numbers:
        back = first_passage.descents(in_slot, delivers, stop, target)
        counts = first_passage.totals_on_the_way(back, delivers, stop, sends).reshape(-1, 2)
        stages = back[1:].reshape(-1, marks)
        counted = (1 - stop) * (leaves @ counts)
        system = (1 - stop) * np.hstack([stays, leaves @ stages])
        values, _ = gth.until_exit(
            earned + counted @ per_count, stop * (1 + counted[:, :1]), system
        )
        values = np.vstack([values[:near], counts @ per_count + stages @ values[near:]])
        return chain.at_start(values.reshape(rows + target, phases, -1))

    return total_until_stopped


def _sizes(chain: Chain, tail: Tail) -> tuple[int, int]:
    """The number of states up to the top, and of pairs of a stage and a phase."""
    rows = tail.state - chain.scenario.target - chain.states.lowest + 1
    return rows, (tail.action.delay + tail.action.repeats + 1) * chain.phases


def _up_to_the_top(chain: Chain, rewards: Floats, tail: Tail, rows: int) -> tuple[Floats, Floats]:
    """The chance of each next state and phase, up to T above the top, and the rewards on the way.

    There is a row for each state and phase up to the top, and then for each stage and phase.
    """
    lowest, reached = chain.states.lowest, (rows + chain.scenario.target) * chain.phases
    states = StateRange(lowest, lowest + rows - 1, chain.states.backlog)
    low = replace(chain, states=states, choices=chain.choices.first(rows))
    stages, earned = [], [rewards[:rows]]
    for left in range(tail.action.delay + tail.action.repeats + 1):
        choices = chain.choices.first(rows)
        (choices.delay if tail.action.delay else choices.repeats)[-1] = left
        staged, reward = replace(low, choices=choices), rewards[rows - 1].copy()
        reward[:, : PacketOutcome.BELOW] = staged.outcomes[-1, :, : PacketOutcome.BELOW]
        stages.append(staged)
        earned.append(reward)
    moves = []
    for first in range(0, reached, _COLUMNS_AT_ONCE):
        columns = min(_COLUMNS_AT_ONCE, reached - first)
        each = np.eye(reached, columns, -first).reshape(-1, chain.phases, columns)
        parts = [low.expect(each), *(staged.expect(each)[-1] for staged in stages)]
        moves.append(np.vstack([part.reshape(-1, columns) for part in parts]))
    return np.hstack(moves), np.vstack([part.reshape(-1, rewards.shape[2]) for part in earned])


def _one_slot_in_the_tail(chain: Chain, tail: Tail) -> tuple[Numbers, Numbers, Numbers]:
    """For each stage and phase: its moves, its chances of a last delivery, and 1 if it sends."""
    win, lose = chain.channel.win, chain.channel.lose
    stages = tail.action.delay + tail.action.repeats + 1
    is_last, onwards = np.eye(stages, 1), np.eye(stages, k=-1)
    sends = np.maximum(is_last, tail.action.repeats > 0)
    after_a_loss = np.where(sends, np.eye(stages), onwards)  # a slot of delay passes either way
    moves = np.kron(onwards, win) + np.kron(after_a_loss, lose)
    return moves, np.kron(is_last, win), sends.repeat(chain.phases)
