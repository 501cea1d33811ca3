"""The generating function of a chain's rewards, with no upper edge to its states.

A sender that cannot wait may stray tens of thousands of slots ahead, and a long burst may still
bring it back. But above some state, the *top*, all packets act alike and none is on time. There
the state falls by one in each slot and rises by T with each delivery, so `first_passage` sums up
all those states at once. It tells in which *stage* a packet comes back to the top: with how many
repeats, or slots of delay, still left. From then on it is like a new packet with that action.

What remains is a small system of the states up to the top, and the stages.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ontime.errors import ConvergenceError
from ontime.model.aliases import Floats, Numbers
from ontime.theory.chains.chain import Chain, PacketOutcome, StateRange
from ontime.theory.chains.tails import Tail
from ontime.theory.numerics import first_passage, gth
from ontime.theory.numerics.inversion import USUAL_POINTS

_MOST_ENTRIES = 2 * 10**7  # of the matrix from the small system to the states that it leads to


def generating_function(
    chain: Chain, rewards: Floats, tail: Tail, budget: float
) -> Callable[[complex], Numbers]:
    """The function from `stop` to each column's expected total until stopped, from the start.

    The columns are the `PacketOutcome`s, and then any that depend on the state alone. It raises
    `ConvergenceError` if the points of an inversion would take more work than the budget.
    """
    target, phases = chain.scenario.target, chain.phases
    rows = tail.state - target - chain.states.lowest + 1  # of the states up to the top
    marks = (tail.action.delay + tail.action.repeats + 1) * phases
    near, entries = rows * phases, (rows * phases + marks) * (rows + target) * phases
    rounds = int(budget / USUAL_POINTS / (20 * target * marks * phases**2))
    if 3 * USUAL_POINTS * (near + marks) ** 3 > budget or entries > _MOST_ENTRIES:
        raise ConvergenceError("too many states lie below the tail")

    moves, earned = _up_to_the_top(chain, rewards, tail, rows)
    in_slot, delivers = _one_slot_in_the_tail(chain, tail)
    # The rewards of one finished packet and of one transmission, which the tail counts.
    per_count = np.zeros((2, rewards.shape[2]))
    per_count[0, len(PacketOutcome) :] = rewards[-1, 0, len(PacketOutcome) :]
    per_count[[0, 1], [PacketOutcome.EARLY, PacketOutcome.TRANSMISSIONS]] = 1
    is_packet = np.arange(len(moves))[:, None] > 0  # the first row only places the first packet

    def total_until_stopped(stop: complex) -> Numbers:
        fresh = np.arange(marks - phases, marks)
        back = first_passage.descents(in_slot, (1 - stop) * delivers, fresh, target, rounds)
        onwards = (1 - stop * is_packet) * moves
        stages, counts = np.hsplit(onwards[:, near:] @ back.reshape(-1, marks + 2), [marks])
        stopped = stop * (is_packet + counts[:, :1])
        system = np.hstack([onwards[:, :near], stages])
        return gth.until_exit(earned + counts @ per_count, stopped, system)[0][0]

    return total_until_stopped


def _up_to_the_top(chain: Chain, rewards: Floats, tail: Tail, rows: int) -> tuple[Floats, Floats]:
    """The chance of each next state and phase, up to T above the top, and the rewards on the way.

    There is a row for the start, for each state and phase up to the top, and for each stage.
    """
    lowest, reached = chain.states.lowest, (rows + chain.scenario.target) * chain.phases
    states = StateRange(lowest, lowest + rows - 1, chain.states.backlog)
    low = replace(chain, states=states, choices=chain.choices.first(rows))
    each = np.eye(reached).reshape(-1, chain.phases, reached)
    moves, earned = [chain.at_start(each), low.expect(each)], [0 * rewards[0, 0], rewards[:rows]]
    for left in range(tail.action.delay + tail.action.repeats + 1):
        choices = chain.choices.first(rows)
        (choices.delay if tail.action.delay else choices.repeats)[-1] = left
        staged, reward = replace(low, choices=choices), rewards[rows - 1].copy()
        reward[:, : PacketOutcome.BELOW] = staged.outcomes[-1, :, : PacketOutcome.BELOW]
        moves.append(staged.expect(each)[-1])
        earned.append(reward)
    return (
        np.vstack([part.reshape(-1, reached) for part in moves]),
        np.vstack([part.reshape(-1, rewards.shape[2]) for part in earned]),
    )


def _one_slot_in_the_tail(chain: Chain, tail: Tail) -> tuple[Floats, Floats]:
    """The moves among the stages and phases in a slot, and the chances of a last delivery.

    Two more rows and columns count the finished packets and the transmissions.
    """
    win, lose = chain.channel.win, chain.channel.lose
    stages = tail.action.delay + tail.action.repeats + 1
    sends = (np.arange(stages) == 0) | (tail.action.repeats > 0)
    next_stage = np.eye(stages, k=-1)
    marks = stages * chain.phases
    moves, delivers = np.eye(marks + 2), np.zeros((marks + 2, chain.phases))
    moves[:marks, :marks] = np.kron(next_stage, win) + np.kron(
        np.diag(sends) + next_stage * ~sends[:, None], lose
    )
    delivers[: chain.phases] = win
    moves[:marks, marks] = delivers[:marks].sum(axis=1)
    moves[:marks, marks + 1] = sends.repeat(chain.phases)
    return moves, delivers
