"""The outcomes of a channel's slots, 64 to a word: bit k of word w is slot 64·w + k."""

from collections.abc import Iterator

import numpy as np

from ontime.arrays import Flags, Words
from ontime.compiled import compiled
from ontime.model.scenario import Scenario, phases_of

BLOCK_WORDS = 4096  # small enough for the processor's cache, and keeps memory flat
_ALL = np.uint64(2**64 - 1)


def draw(scenario: Scenario, rng: np.random.Generator, expected_slots: float) -> Iterator[Words]:
    """Endless blocks of slots. `expected_slots` only sizes them."""
    count = min(int(expected_slots / 60) + 1, BLOCK_WORDS)
    if scenario.channel is None:
        while True:
            yield _coin_flips(rng, scenario.p, count)
    phases = phases_of(scenario)
    is_bad = bool(rng.random() < phases.stationary[1])
    while True:
        fades, recovers, in_good, in_bad = (
            _coin_flips(rng, chance, count)
            for chance in (phases.move[0, 1], phases.move[1, 0], *phases.success)
        )
        bad, is_bad = _bad_slots(fades, recovers, is_bad)
        yield in_bad & bad | in_good & ~bad


def pack(outcomes: Flags) -> Words:
    octets = np.packbits(outcomes, bitorder="little")
    return np.pad(octets, (0, -len(octets) % 8)).view("<u8")


def unpack(words: Words) -> Flags:
    return np.unpackbits(words.astype("<u8").view(np.uint8), bitorder="little").view(np.bool_)


def _coin_flips(rng: np.random.Generator, chance: float, count: int) -> Words:
    if chance in (0, 1):
        return np.full(count, _ALL if chance else 0, np.uint64)
    words, filled = np.empty(count, np.uint64), 0
    digits = np.uint64(int(chance * 2**64))
    while filled < count:
        noise = rng.integers(2**64, size=8 * (count - filled) + 64, dtype=np.uint64)
        filled += _compare(noise, digits, words[filled:])
    return words


@compiled
def _compare(noise: Words, digits: np.uint64, words: Words) -> int:
    """Compare 64 uniform numbers with a chance at once, drawing their digits only as needed.

    Each digit decides half of the open comparisons, so a word takes about 7 draws and not 64.
    """
    used = filled = 0
    while filled < len(words) and used + 64 <= len(noise):
        below, undecided, remaining = np.uint64(0), _ALL, digits
        while undecided and remaining:
            digit = _ALL if remaining >> np.uint64(63) else np.uint64(0)
            below |= undecided & digit & ~noise[used]
            undecided &= ~(noise[used] ^ digit)
            remaining <<= np.uint64(1)
            used += 1
        words[filled] = below
        filled += 1
    return filled


@compiled
def _bad_slots(fades: Words, recovers: Words, is_bad: bool) -> tuple[Words, bool]:
    """Mark the slots that are spent in the bad phase."""
    bad = np.zeros(len(fades), np.uint64)
    for index in range(len(fades)):
        for position in range(64):
            bit = np.uint64(1) << np.uint64(position)
            if is_bad:
                bad[index] |= bit
                is_bad = not recovers[index] & bit
            else:
                is_bad = bool(fades[index] & bit)
    return bad, is_bad
