"""One packet's step back along a chain: the recursions of `bellman` for a fixed policy.

With p and 1 − p replaced by the channel's matrices, and c the worth of one transmission,

    W(k) = c + win·V(k − 1 + T) + lose·W(k − 1),
    U_n(k) = c + win·U_{n−1}(k − 1) + lose·U_n(k − 1).

Arrays are indexed [state or slot, phase, column], and slot k + T belongs to the state in row k.
Unsigned indices spare the inner loops Numba's test for negative ones.
"""

from typing import NamedTuple

import numpy as np

from ontime.model.aliases import Floats
from ontime.runtime.compiled import compiled, step
from ontime.theory.medium import Medium
from ontime.theory.paper.bellman import Choices


class Layout(NamedTuple):
    """Where things lie among a chain's slots."""

    target: int
    floor: int
    opening: int  # the slot in which the window opens


class Worth(NamedTuple):
    """What each event of a packet counts for."""

    delivered: Floats  # by the next state
    dropped: Floats  # by the next state
    floor: Floats  # being still unsent there
    per_try: Floats


class _OnAir(NamedTuple):
    sending: Floats
    repeating: Floats  # [this slot or the last, phase, repeats left × columns]: flat, to vectorise
    tries: Floats  # c for each of those with a repeat left


def sweep(layout: Layout, medium: Medium, choices: Choices, worth: Worth) -> Floats:
    """The expected worth of one packet, from each state and phase."""
    size, (phases, columns) = len(choices.drop), worth.floor.shape
    sending, result = (np.zeros((rows, phases, columns)) for rows in (size + layout.target, size))
    sending[: layout.floor + 1] = worth.floor
    _send(layout, medium, worth, sending)
    _drop_or_delay(medium, choices, worth.dropped, sending, result)
    if most := choices.repeats.max():
        repeating = np.empty((2, phases, most + 1, columns))
        repeating[:] = sending[layout.opening, :, None]
        on_air = _OnAir(sending, repeating.reshape(2, phases, -1), np.tile(worth.per_try, most))
        _repeat(layout, medium, choices, on_air, result)
    return result


@compiled
def _send(layout: Layout, medium: Medium, worth: Worth, sending: Floats) -> None:
    """W, from the floor up."""
    (slots, phases, columns), delivered = sending.shape, worth.delivered
    for slot in range(layout.floor + 1, slots):
        now, before = np.uint64(slot), np.uint64(slot - 1)
        following = np.uint64(min(slot, len(delivered)) - 1)
        for a in range(phases):
            for b in range(phases):
                won, lost = medium.win[a, b], medium.lose[a, b]
                for c in range(columns):
                    mixed = won * delivered[following, b, c] + lost * sending[before, b, c]
                    sending[now, a, c] = mixed + (sending[now, a, c] if b else worth.per_try[c])


@compiled
def _drop_or_delay(
    medium: Medium, choices: Choices, dropped: Floats, sending: Floats, result: Floats
) -> None:
    """Each state's result if it makes no repeats. Plain sending is a delay of 0."""
    size, phases, columns = result.shape
    for row in range(size):
        slot, wait = row + len(sending) - size, choices.delay[row]
        for a in range(phases):
            if choices.drop[row]:
                for c in range(columns):
                    result[row, a, c] = dropped[np.uint64(min(slot, len(dropped) - 1)), a, c]
                continue
            for b in range(phases):
                weight, start = medium.idle[wait, a, b], np.uint64(max(slot - wait, 0))
                for c in range(columns):
                    result[row, a, c] += weight * sending[start, b, c]


@compiled
def _repeat(
    layout: Layout, medium: Medium, choices: Choices, on_air: _OnAir, result: Floats
) -> None:
    """U, from the opening up, and the result of each state that repeats."""
    sending, repeating, tries = on_air
    slots, phases, columns = sending.shape
    for slot in range(layout.opening + 1, slots):
        now, row = slot & 1, slot - layout.target
        for a in range(phases):
            for c in range(columns):
                repeating[now, a, c] = sending[slot, a, c]
            _try_with_repeats(medium, tries, repeating, now, a)
            if row >= 0 and choices.repeats[row]:
                for c in range(columns):
                    result[row, a, c] = repeating[now, a, choices.repeats[row] * columns + c]


@step
def _try_with_repeats(medium: Medium, tries: Floats, repeating: Floats, now: int, a: int) -> None:
    columns, last = repeating.shape[2] - len(tries), np.uint64(1 - now)
    for b in range(len(medium.win)):
        won, lost = medium.win[a, b], medium.lose[a, b]
        for fewer in range(len(tries)):
            same = np.uint64(fewer + columns)
            mixed = won * repeating[last, b, fewer] + lost * repeating[last, b, same]
            repeating[now, a, same] = mixed + (repeating[now, a, same] if b else tries[fewer])
