"""Slow, plain answers that share no code with the product."""

import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

import ontime
from ontime import Scenario

scenarios = st.builds(
    Scenario,
    p=st.sampled_from([0.15, 0.2, 0.35, 0.5, 0.8, 1.0]),
    target=st.integers(1, 9),
    delta=st.integers(0, 5),
    max_delay=st.integers(0, 8),
    max_repeats=st.integers(0, 4),
)


def unpack(words):
    """The outcomes in the simulator's words, slot by slot."""
    return np.unpackbits(words.astype("<u8").view(np.uint8), bitorder="little").view(np.bool_)


def slot_patterns(p, slots):
    """Every sequence of outcomes, with its exact probability."""
    for pattern in itertools.product((False, True), repeat=slots):
        yield pattern, p ** sum(pattern) * (1 - p) ** (slots - sum(pattern))


def duration(pattern, state, delta, action):
    """The slots that one packet takes, or None if the pattern ends first."""
    if action.drop:
        return 0
    left = action.repeats
    for slot in range(action.delay + 1, len(pattern) + 1):
        if pattern[slot - 1]:
            if slot >= state - delta or not left:
                return slot
            left -= 1
    return None


def duration_distribution(p, slots, state, delta, action):
    chances = Counter()
    for pattern, chance in slot_patterns(Fraction(p), slots):
        chances[duration(pattern, state, delta, action)] += chance
    return chances


def on_time_under_policy(pattern, scenario, policy, packets):
    """The numbers of the packets that are on time."""
    used, hits = 0, []
    for packet in range(1, packets + 1):
        state = packet * scenario.target - used
        action = policy.action(state)
        slots = duration(pattern[used:], state, scenario.delta, action)
        if slots is None:
            break
        if not action.drop and abs(slots - state) <= scenario.delta:
            hits.append(packet)
        used += slots
    return hits


def maximum_matching(pattern, target, delta, packets):
    """The most packets that can each have a good slot of their own window."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import maximum_bipartite_matching

    due = target * np.arange(1, packets + 1)[:, None]
    usable = (np.abs(np.arange(1, len(pattern) + 1) - due) <= delta) & np.asarray(pattern)
    return int((maximum_bipartite_matching(csr_matrix(usable), perm_type="column") >= 0).sum())


def policy_for(scenario, scheduler):
    """The policy that a scheduler follows; None for `edf`."""
    if scheduler == "mdp":
        return ontime.solve(scenario)
    return ontime.Policy.always(ontime.Action()) if scheduler == "random" else None
