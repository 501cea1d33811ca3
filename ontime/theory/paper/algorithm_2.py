"""Algorithm 2: the most on-time packets that can be expected among M, equations (46) to (48).

The printed algorithm goes backwards from the last packet, with one Bellman backup for each of the
M packets. This one gives the same total, and departs from it in four ways:

- The backup uses the model's structure in place of the matrices; see `bellman.py`. It counts
  misses, as Algorithm 1 does, so it takes a minimum where the paper takes a maximum.
- Beside the value it adds up the early, late and dropped packets and the transmissions.
- Far from the last packet the best actions stop changing. The backups end there, and the packets
  that remain are summed under that fixed policy, in a time that hardly depends on M.
- The range of states grows until its edges no longer change the answer.

`as_printed.backward_induction` is the printed loop. Its other output, the total V' of random
transmission, equals Theorem 1's by Remark 1, and comes from `theorem_1.py`.
"""

import numpy as np

from ontime.model.scenario import Scenario
from ontime.support import progress
from ontime.support.aliases import Floats
from ontime.theory.chains import state_range, totals
from ontime.theory.chains.chain import Chain, PacketOutcome, StateRange
from ontime.theory.chains.look_ahead import LookAhead
from ontime.theory.paper.bellman import TIE
from ontime.theory.paper.decision_problem import TOLERANCE, DecisionProblem


def best_means(scenario: Scenario, states: StateRange, packets: int) -> tuple[Chain, Floats]:
    """The chain of the first packet's best actions, and the mean of each `PacketOutcome`.

    The mean of `ON_TIME` is the paper's V_M(T) / M.
    """
    return state_range.with_backlog_if_exact(
        scenario,
        states,
        lambda tried: _backwards(DecisionProblem(scenario, tried, packets), packets),
    )


def _backwards(problem: DecisionProblem, packets: int) -> tuple[Chain, Floats]:
    # For the last `done` packets, from each state: the misses, less those from the first packet's
    # state, and the total of each outcome.
    value = np.zeros(problem.states.size)
    counts = np.zeros((problem.states.size, 1, len(PacketOutcome)))
    cost, chain = problem.best_actions(value)
    look_ahead = LookAhead(problem.best_actions, problem.backup_work, packets, TOLERANCE, TIE)

    done = 0
    with progress.task("solving", "backups") as advance:
        while done < packets - 1 and chain.backlog_is_exact and not _has_settled(cost, value):
            if final := look_ahead.final_chain(chain, value, done):
                chain = final
                break
            counts = chain.outcomes + chain.expect(counts)
            value = cost - cost[chain.start]
            cost, best = problem.best_actions(value)
            chain = chain if chain.acts_like(best) else best  # keeps what it has computed
            done += 1
            advance(1)
    if not chain.backlog_is_exact:
        return chain, np.empty(0)  # the caller tries again without a backlog

    # Each earlier packet takes the same actions, and adds this much from each state.
    gains = chain.outcomes + chain.expect(counts) - counts
    return chain, (chain.at_start(counts) + totals.total(chain, gains, packets - done)) / packets


def _has_settled(cost: Floats, value: Floats) -> bool:
    """Whether one more packet adds the same cost in every state, so that no choice will change.

    Actions that tie differ by a tiny share of their cost, and may take turns for ever.
    """
    return bool(np.ptp(cost - value) <= TOLERANCE + 4 * TIE * abs(value).max())
